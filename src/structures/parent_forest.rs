//! A changing forest on parent pointers, which skips the edges that are no longer live.
//!
//! Each edge has a key, and is *live* while that is above the *sweep line*. The line only rises and
//! keys only fall, so an edge that is not live never becomes live again. Pointers are therefore
//! shortened past such edges, as in union-find.
//!
//! Each operation takes time in proportion to the live edges that it walks. That is faster than a
//! link-cut tree while paths are short.

use super::NONE;
use super::rooted_forest::RootedForest;
use super::workers::Workers;
use crate::platform::prefetch::prefetch;
use crate::tuning::circuits::USUAL_PATH;

/// The bit of a tag that marks the vertices which a walk has visited. A caller's tags must not have
/// it.
const MARK: u32 = 1 << 30;
/// The key that a root has in place of an edge's. No edge may have it.
const ROOT: i64 = i64::MAX;

/// An edge, with all that a walk needs to know of it.
#[derive(Clone, Copy)]
pub struct Link {
    /// The edge is live while its key is above the sweep line. A key may only fall.
    pub key: i64,
    /// The caller's name for the edge.
    pub tag: u32,
    /// In the forest, this is the edge's upper end, or an ancestor of it that is reached without a
    /// live edge. In a path that has been listed, it is the edge's lower end.
    vertex: u32,
}

impl Link {
    #[inline]
    pub fn new(key: i64, tag: u32) -> Self {
        Self { key, tag, vertex: NONE }
    }
}

pub struct ParentForest {
    /// The edge above each vertex. Its pointer may skip edges that are not live.
    links: Vec<Link>,
    /// The position of the sweep line, which may only rise.
    line: i64,
    /// The edges that a walk has crossed from its second end. The list is kept to save allocating
    /// it.
    second_trail: Vec<Link>,
    /// The number of edges walked so far.
    pub steps: usize,
}

impl ParentForest {
    /// A copy of `forest`, with the sweep line below all keys. `link` gives each edge its key and
    /// tag.
    pub fn new(forest: &RootedForest, link: impl Fn(u32) -> Link + Sync, workers: Workers) -> Self {
        let links = workers.map(forest.place.len(), |vertex| match forest.above(vertex) {
            (_, NONE) => Link::new(ROOT, 0),
            (vertex, edge) => Link { vertex, ..link(edge) },
        });
        Self { links, line: i64::MIN, second_trail: Vec::with_capacity(USUAL_PATH), steps: 0 }
    }

    /// Starts loading the entry `height` pointers above `vertex`, for a later walk. The entries on
    /// the way there should have been prefetched before.
    #[inline]
    pub fn prefetch(&self, mut vertex: u32, height: usize) {
        for _ in 0..height {
            vertex = self.links.get(vertex as usize).map_or(NONE, |link| link.vertex);
        }
        prefetch(&self.links, vertex);
    }

    /// Raises the sweep line, and fills the empty `path` with the live edges between two vertices.
    /// Returns false if they are in different trees.
    #[inline]
    pub fn path(&mut self, ends: [u32; 2], line: i64, path: &mut Vec<Link>) -> bool {
        debug_assert!(line >= self.line, "the pointers skip edges that a lower line would need");
        debug_assert!(path.is_empty());
        self.line = line;
        let ends = [self.lift(ends[0]), self.lift(ends[1])];
        if ends[0] == ends[1] {
            return true;
        }
        let mut second = std::mem::take(&mut self.second_trail);
        let (last, meeting) = self.meet(ends, [path, &mut second]);
        self.steps += path.len() + second.len();
        let marked = path.iter().chain(&second).map(|link| link.vertex).chain(last);
        marked.for_each(|vertex| self.links[vertex as usize].tag &= !MARK);
        // The climb that reached the common ancestor first may have gone on beyond it.
        if let Some((overshot, vertex)) = meeting {
            let trail = if overshot == 0 { &mut *path } else { &mut second };
            trail.truncate(
                trail.iter().position(|link| link.vertex == vertex).unwrap_or(usize::MAX),
            );
            path.extend_from_slice(&second);
        }
        second.clear();
        self.second_trail = second;
        meeting.is_some()
    }

    /// Gives an edge of the last path another key and tag, there and in the forest.
    #[inline]
    pub fn change(&mut self, edge: &mut Link, Link { key, tag, .. }: Link) {
        debug_assert!(key <= edge.key, "a key may only fall");
        edge.key = key;
        edge.tag = tag;
        let link = &mut self.links[edge.vertex as usize];
        link.key = key;
        link.tag = tag;
    }

    /// Removes a live edge of the last path.
    pub fn cut(&mut self, edge: Link) {
        self.links[edge.vertex as usize] = Link::new(ROOT, 0);
    }

    /// Adds an edge between two trees. The end that is nearer to its root becomes a child of the
    /// other end, because all pointers from there to that root must be reversed.
    pub fn link(&mut self, ends: [u32; 2], edge: Link) {
        let ends = [self.lift(ends[0]), self.lift(ends[1])];
        let mut at = ends;
        let mut side = 0;
        while let Some(next) = self.step(at[side]) {
            at[side] = next;
            side ^= 1;
            self.steps += 1;
        }
        let mut next = Some(ends[side]);
        let mut link = Link { vertex: ends[side ^ 1], ..edge };
        while let Some(vertex) = next {
            next = self.step(vertex);
            link = Link { vertex, ..std::mem::replace(&mut self.links[vertex as usize], link) };
        }
    }

    /// Climbs from both ends in turn, and records the edges in `trails`, until one climb reaches a
    /// vertex that the other has visited.
    ///
    /// Returns the two vertices at which the climbs stopped. If they met, it also returns the climb
    /// that came first to the common vertex, as 0 or 1, and that vertex.
    #[inline(always)]
    fn meet(
        &mut self,
        mut at: [u32; 2],
        trails: [&mut Vec<Link>; 2],
    ) -> ([u32; 2], Option<(usize, u32)>) {
        at.iter().for_each(|&vertex| self.links[vertex as usize].tag |= MARK);
        loop {
            let mut has_moved = false;
            for side in 0..2 {
                let Some(next) = self.step(at[side]) else { continue };
                let link = self.links[at[side] as usize];
                trails[side].push(Link { tag: link.tag & !MARK, vertex: at[side], ..link });
                at[side] = next;
                let tag = &mut self.links[next as usize].tag;
                if *tag & MARK != 0 {
                    return (at, Some((side ^ 1, next)));
                }
                *tag |= MARK;
                has_moved = true;
            }
            if !has_moved {
                return (at, None);
            }
        }
    }

    /// Crosses the live edge above `vertex`, and any edges after it that are not live. Returns the
    /// vertex that it reaches, or `None` at a root.
    #[inline(always)]
    fn step(&mut self, vertex: u32) -> Option<u32> {
        let link = self.links[vertex as usize];
        if link.key == ROOT {
            return None;
        }
        if self.links[link.vertex as usize].key > self.line {
            return Some(link.vertex);
        }
        let top = self.lift(link.vertex);
        self.links[vertex as usize].vertex = top;
        Some(top)
    }

    /// The first vertex from `start` upwards that is a root or has a live edge above it. The
    /// pointers on the way are shortened to lead straight there.
    #[inline(always)]
    fn lift(&mut self, start: u32) -> u32 {
        let mut top = start;
        while self.links[top as usize].key <= self.line {
            top = self.links[top as usize].vertex;
        }
        let mut vertex = start;
        while vertex != top {
            vertex = std::mem::replace(&mut self.links[vertex as usize].vertex, top);
        }
        top
    }
}
