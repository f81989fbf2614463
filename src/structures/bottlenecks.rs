//! The heaviest edge on the path between any two vertices of a minimum forest, in constant time.
//!
//! Kruskal's algorithm keeps each component as a list of its vertices. An edge joins two lists end
//! to end, and the *joint* between them gets its weight. That joint is at least as heavy as all
//! joints within the two lists. So the bottleneck between two vertices is the heaviest joint
//! between them in the final list, which a sparse table of range maxima finds.
//!
//! ```text
//!      forest:   a ─1─ b ─2─ c        list:   a ─1─ b ─2─ c ─5─ d
//!                      │
//!                      5              The heaviest joint between a and d weighs 5,
//!                      d              and that between a and c weighs 2.
//! ```

use super::NONE;
use super::union_find::UnionFind;

pub struct Bottlenecks {
    /// The position of each vertex in the final list.
    places: Vec<u32>,
    /// The sparse table, row after row. Row `r` has, for each position, the highest rank among the
    /// `2^r` joints that follow it. A joint's *rank* is the number of edges that were added before
    /// it.
    table: Vec<u32>,
    /// The weight for each rank. The last is infinite, and is that of the joints between
    /// components.
    weights: Vec<f64>,
}

/// Builds [`Bottlenecks`] by Kruskal's algorithm. The edges must be added by rising weight.
pub struct Builder {
    sets: UnionFind,
    /// The first and the last vertex of each root's list.
    lists: Vec<[u32; 2]>,
    /// The vertex after each one, and the rank of the joint between them.
    next: Vec<[u32; 2]>,
    weights: Vec<f64>,
}

impl Builder {
    pub fn new(vertices: usize) -> Self {
        Self {
            sets: UnionFind::new(vertices),
            lists: (0..vertices as u32).map(|vertex| [vertex; 2]).collect(),
            next: vec![[NONE; 2]; vertices],
            weights: Vec::with_capacity(vertices),
        }
    }

    /// Adds an edge unless it closes a cycle, and returns whether it was added.
    #[inline]
    pub fn add(&mut self, ends: [u32; 2], weight: f64) -> bool {
        let [a, b] = ends.map(|end| self.sets.find(end));
        if a == b {
            return false;
        }
        let [first, before] = self.lists[a as usize];
        let [after, last] = self.lists[b as usize];
        self.next[before as usize] = [after, self.weights.len() as u32];
        self.weights.push(weight);
        self.sets.union(a, b);
        self.lists[a as usize] = [first, last];
        self.lists[b as usize] = [first, last];
        true
    }

    pub fn finish(mut self) -> Bottlenecks {
        let vertices = self.next.len();
        let apart = self.weights.len() as u32;
        let rows = vertices.max(1).ilog2() as usize + 1;
        let mut places = vec![0; vertices];
        let mut table = vec![0; rows * vertices];
        let mut place = 0;
        for root in (0..vertices as u32).filter(|&vertex| self.sets.is_root(vertex)) {
            let mut vertex = self.lists[root as usize][0];
            while vertex != NONE {
                let [next, rank] = self.next[vertex as usize];
                places[vertex as usize] = place as u32;
                table[place] = rank.min(apart);
                vertex = next;
                place += 1;
            }
        }
        for row in 1..rows {
            let (above, below) = table[(row - 1) * vertices..].split_at_mut(vertices);
            let halves = above.iter().zip(&above[1 << (row - 1)..]);
            below
                .iter_mut()
                .zip(halves)
                .for_each(|(most, (&left, &right))| *most = left.max(right));
        }
        self.weights.push(f64::INFINITY);
        Bottlenecks { places, table, weights: self.weights }
    }
}

impl Bottlenecks {
    /// The weight of the heaviest edge on the path between two vertices. It is infinite if they are
    /// in different components, and minus infinity if they are the same vertex.
    #[inline(always)]
    pub fn between(&self, ends: [u32; 2]) -> f64 {
        let [a, b] = ends.map(|end| self.places[end as usize] as usize);
        let first = a.min(b);
        let last = a.max(b);
        let Some(row) = (last - first).checked_ilog2() else { return f64::NEG_INFINITY };
        let start = row as usize * self.places.len();
        let rank = self.table[start + first].max(self.table[start + last - (1 << row)]);
        self.weights[rank as usize]
    }

    /// The weights of the forest's edges, ascending.
    pub fn weights(&self) -> &[f64] {
        &self.weights[..self.weights.len() - 1]
    }

    /// The greatest bottleneck between any two vertices, which is infinite unless the forest is one
    /// tree.
    pub fn greatest(&self) -> f64 {
        let is_connected = self.weights.len() >= self.places.len();
        self.weights().last().copied().filter(|_| is_connected).unwrap_or(f64::INFINITY)
    }
}
