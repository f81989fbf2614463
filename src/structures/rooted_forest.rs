//! A fixed forest, rooted without adjacency lists or recursion.

use super::NONE;
use crate::platform::pages;
use crate::platform::prefetch::prefetch;
use crate::tuning::memory::PREFETCH_DISTANCE;

/// A forest whose vertices are numbered so that each child comes before its parent. Those numbers
/// are called *places*.
///
/// Of two different places, the lesser is thus never an ancestor of the greater. So a climb to
/// their common ancestor needs no depths: it always moves the lesser one up.
pub struct RootedForest {
    /// The place of each vertex.
    pub place: Vec<u32>,
    /// The parent of each place. A root is its own parent.
    pub parent: Vec<u32>,
    /// The edge from each place to its parent, or `NONE` at a root.
    pub edge: Vec<u32>,
    /// For each vertex, what peeling has left of its edges, which is the one to its parent.
    stars: Vec<Star>,
}

/// The edges at a vertex, in place of an adjacency list: their count, and the exclusive or of their
/// numbers and of their far ends. Once all edges but one have been removed, those two fields are
/// the last edge and its far end.
#[derive(Clone, Copy, Default)]
struct Star {
    degree: u32,
    neighbour: u32,
    edge: u32,
}

impl Star {
    /// Adds an edge, or removes it if it has been added.
    #[inline]
    fn toggle(&mut self, neighbour: u32, edge: u32) {
        self.neighbour ^= neighbour;
        self.edge ^= edge;
    }
}

impl RootedForest {
    /// Roots the forest of the given edges and their ends, by peeling off leaves.
    pub fn new(vertices: usize, edges: impl Iterator<Item = (u32, [u32; 2])>) -> Self {
        let mut stars = pages::filled(Star::default(), vertices);
        edges.for_each(|(edge, [u, v])| {
            for (end, other) in [(u, v), (v, u)] {
                stars[end as usize].degree += 1;
                stars[end as usize].toggle(other, edge);
            }
        });
        Self::peel(stars)
    }

    /// Removes one leaf after another. A vertex's place is its turn, and its parent is the last
    /// neighbour that it has.
    fn peel(mut stars: Vec<Star>) -> Self {
        let vertices = stars.len();
        let mut place = pages::filled(0, vertices);
        let mut edge = vec![NONE; vertices];
        // Every vertex is written to the queue, but the end moves on only for a leaf. That avoids
        // an unpredictable branch.
        let mut queue = vec![0; vertices + 1];
        let mut end = 0;
        for (vertex, star) in stars.iter().enumerate() {
            queue[end] = vertex as u32;
            end += usize::from(star.degree <= 1);
        }
        for next in 0..vertices {
            let vertex = queue[next];
            let leaf = stars[vertex as usize];
            place[vertex as usize] = next as u32;
            if leaf.degree == 1 {
                let above = &mut stars[leaf.neighbour as usize];
                above.degree -= 1;
                above.toggle(vertex, leaf.edge);
                queue[end] = leaf.neighbour;
                end += usize::from(above.degree == 1);
                queue[next] = leaf.neighbour;
                edge[next] = leaf.edge;
            } else {
                stars[vertex as usize].edge = NONE;
            }
        }
        // The loop has overwritten each vertex in the queue with its parent. A root has stayed.
        queue.pop();
        queue.iter_mut().for_each(|parent| *parent = place[*parent as usize]);
        Self { place, parent: queue, edge, stars }
    }

    #[inline]
    pub fn places(&self, ends: [u32; 2]) -> [u32; 2] {
        ends.map(|end| self.place[end as usize])
    }

    /// The parent of a vertex, and the edge to it, which is `NONE` at a root.
    #[inline]
    pub fn above(&self, vertex: usize) -> (u32, u32) {
        (self.stars[vertex].neighbour, self.stars[vertex].edge)
    }

    /// For each tree edge, finds the first of `chords` whose cycle holds it, and calls
    /// `first(place, chord)` with the place below that edge. A chord is a value for the caller with
    /// two vertices of one tree.
    ///
    /// Edges that an earlier chord has covered are skipped by union-find, so the time is
    /// near-linear.
    pub fn cover<T: Copy>(
        &self,
        chords: impl Iterator<Item = (T, [u32; 2])>,
        mut first: impl FnMut(usize, T),
    ) {
        // Looking the places up in a loop of their own lets their cache misses overlap.
        let chords: Vec<_> = chords.map(|(chord, ends)| (chord, self.places(ends))).collect();
        let mut skip = Shortcuts::new(self.parent.len());
        for (index, &(chord, places)) in chords.iter().enumerate() {
            if let Some((_, later)) = chords.get(index + PREFETCH_DISTANCE) {
                later.iter().for_each(|&place| skip.prefetch(place));
                later.iter().for_each(|&place| prefetch(&self.parent, place));
            }
            let mut a = skip.highest(places[0]);
            let mut b = skip.highest(places[1]);
            while a != b {
                (a, b) = (a.min(b), a.max(b));
                first(a as usize, chord);
                let parent = self.parent[a as usize];
                skip.merge_into(a, parent);
                a = skip.highest(parent);
            }
        }
    }

    /// Contracts every edge, except those above the places for which `stays` is true. Returns the
    /// new vertex of each place, and the number of new vertices.
    pub fn contract(&self, stays: impl Fn(usize) -> bool) -> (Vec<u32>, u32) {
        let mut supervertex = vec![0; self.parent.len()];
        let mut supervertices = 0;
        for (place, &parent) in self.parent.iter().enumerate().rev() {
            let is_new = (parent as usize == place) | stays(place);
            supervertex[place] = std::hint::select_unpredictable(
                is_new,
                supervertices,
                supervertex[parent as usize],
            );
            supervertices += u32::from(is_new);
        }
        (supervertex, supervertices)
    }
}

/// Union-find over places. Unlike `UnionFind` it does not choose a root by size, because a climb needs
/// the highest place of each set.
pub struct Shortcuts {
    next: Vec<u32>,
}

impl Shortcuts {
    pub fn new(places: usize) -> Self {
        Self { next: (0..places as u32).collect() }
    }

    #[inline]
    pub fn prefetch(&self, place: u32) {
        prefetch(&self.next, place);
    }

    /// The highest place in the set of `place`.
    #[inline]
    pub fn highest(&mut self, mut place: u32) -> u32 {
        while self.next[place as usize] != place {
            let onward = self.next[self.next[place as usize] as usize];
            self.next[place as usize] = onward;
            place = onward;
        }
        place
    }

    /// Puts the set whose highest place is `place` into the set of `higher`.
    #[inline]
    pub fn merge_into(&mut self, place: u32, higher: u32) {
        self.next[place as usize] = higher;
    }
}
