//! A fixed forest, rooted without adjacency lists or recursion.

use super::NONE;
use crate::platform::pages;
use crate::platform::prefetch::prefetch;
use crate::tuning::memory::PREFETCH_DISTANCE;

/// A forest whose vertices are given *places*, each child before its parent.
///
/// So of two different places the lesser is never an ancestor of the other, which is all that a
/// climb to their common ancestor needs to know.
pub struct RootedForest {
    /// The place of each vertex.
    pub place: Vec<u32>,
    /// The parent of each place. A root is its own parent.
    pub parent: Vec<u32>,
    /// The edge from each place to its parent, or `NONE` at a root.
    pub edge: Vec<u32>,
    /// What is left at each vertex: the edge to its parent.
    stars: Vec<Star>,
}

/// The edges at a vertex, folded by exclusive or: when one is left, the fold is that edge.
#[derive(Clone, Copy, Default)]
struct Star {
    degree: u32,
    neighbour: u32,
    edge: u32,
}

impl Star {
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

    fn peel(mut stars: Vec<Star>) -> Self {
        let vertices = stars.len();
        let mut place = pages::filled(0, vertices);
        let mut edge = vec![NONE; vertices];
        // The queue is always written and only sometimes advanced: a branch here is a coin toss.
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
        // Each entry of the queue has been replaced by its parent.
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

    /// Calls `first(place, chord)` for the edge above each place, with the first of `chords` whose
    /// cycle holds it. Stretches that are covered already are skipped, so the time is near-linear.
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
            let [mut a, mut b] = places.map(|place| skip.highest(place));
            while a != b {
                (a, b) = (a.min(b), a.max(b));
                first(a as usize, chord);
                let parent = self.parent[a as usize];
                skip.lead(a, parent);
                a = skip.highest(parent);
            }
        }
    }

    /// Contracts every edge but those above the places that `stays` accepts. Returns the new
    /// vertex of each place, and the number of new vertices.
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
    pub fn lead(&mut self, place: u32, higher: u32) {
        self.next[place as usize] = higher;
    }
}
