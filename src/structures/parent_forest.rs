//! A changing forest on parent pointers, which contracts the edges that are no longer live.
//!
//! Each operation takes time in proportion to the live edges that it walks. That beats a link-cut
//! tree while paths are short.

use super::NONE;
use super::rooted_forest::RootedForest;
use super::workers::Workers;
use crate::platform::prefetch::prefetch;
use crate::tuning::circuits::USUAL_PATH;

/// The bit of a tag by which a walk marks its trail. A caller's tags must not have it.
const MARK: u32 = 1 << 30;
/// The key of a root, which no edge may have.
const ROOT: i64 = i64::MAX;

/// An edge, with all that a walk needs to know of it.
#[derive(Clone, Copy)]
pub struct Link {
    /// The edge is *live* while this is above the sweep line. It may only fall.
    pub key: i64,
    /// The caller's name for the edge.
    pub tag: u32,
    /// In the forest, a vertex above the edge. In a path, the vertex below it.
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
    /// The edges that a walk has crossed from its second end.
    second_trail: Vec<Link>,
    /// The number of edges walked so far.
    pub steps: usize,
}

impl ParentForest {
    /// A copy of `forest`, with the sweep line at its start.
    pub fn new(forest: &RootedForest, link: impl Fn(u32) -> Link + Sync, workers: Workers) -> Self {
        let links = workers.map(forest.place.len(), |vertex| match forest.above(vertex) {
            (_, NONE) => Link::new(ROOT, 0),
            (vertex, edge) => Link { vertex, ..link(edge) },
        });
        Self { links, line: i64::MIN, second_trail: Vec::with_capacity(USUAL_PATH), steps: 0 }
    }

    /// Starts loading what a later walk from `vertex` reads first, or `height` edges further up.
    #[inline]
    pub fn prefetch(&self, mut vertex: u32, height: usize) {
        for _ in 0..height {
            vertex = self.links.get(vertex as usize).map_or(NONE, |link| link.vertex);
        }
        prefetch(&self.links, vertex);
    }

    /// Moves the sweep line, and fills the empty `path` with the live edges between two vertices.
    /// Returns false if they are apart.
    #[inline]
    pub fn path(&mut self, ends: [u32; 2], line: i64, path: &mut Vec<Link>) -> bool {
        self.line = line;
        let ends = ends.map(|end| self.lift(end));
        if ends[0] == ends[1] {
            return true;
        }
        let mut second = std::mem::take(&mut self.second_trail);
        let (last, meeting) = self.meet(ends, [path, &mut second]);
        self.steps += path.len() + second.len();
        let marked = path.iter().chain(&second).map(|link| link.vertex).chain(last);
        marked.for_each(|vertex| self.links[vertex as usize].tag &= !MARK);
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

    /// Adds an edge between two trees, hanging from it the one whose root is nearer.
    pub fn link(&mut self, ends: [u32; 2], edge: Link) {
        let ends = ends.map(|end| self.lift(end));
        let mut at = ends;
        let mut side = 0;
        while let Some(next) = self.step(at[side]) {
            at[side] = next;
            side = side ^ 1;
            self.steps += 1;
        }
        let mut next = Some(ends[side]);
        let mut link = Link { vertex: ends[side ^ 1], ..edge };
        while let Some(vertex) = next {
            next = self.step(vertex);
            link = Link { vertex, ..std::mem::replace(&mut self.links[vertex as usize], link) };
        }
    }

    /// Climbs from both ends in turn, until one comes upon the other's trail. Returns where they
    /// stopped and, if they met, which of them came first to which vertex.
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

    /// Crosses the live edge above `vertex`, unless it is a root.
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

    /// The first vertex, going up, that is a root or lies below a live edge.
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
