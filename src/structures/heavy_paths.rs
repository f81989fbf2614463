//! Heavy-path decomposition, which turns any path in a forest into `O(log n)` ranges of numbers.
//!
//! A vertex's *heavy* child is the one with the most descendants, and a *heavy path* follows heavy
//! children downwards. The vertices are numbered in preorder with the heavy child first, so each
//! heavy path has consecutive numbers. An edge has the number of its lower end.
//!
//! ```text
//!          0            The heavy paths are 0-1-2, 3 and 4-5.
//!        ╱   ╲          The path from 2 to 5 consists of the edges
//!       1     4         above 1 and 2, and those above 4 and 5.
//!      ╱ ╲    │
//!     2   3   5
//! ```

use std::ops::Range;

use super::NONE;
use super::rooted_forest::RootedForest;
use crate::platform::prefetch::prefetch;

/// The heavy paths of a [`RootedForest`].
pub struct HeavyPaths {
    /// The preorder number of each of the forest's places.
    pub number: Vec<u32>,
    /// For each vertex, where it lies on its heavy path.
    positions: Vec<Position>,
}

#[derive(Clone, Copy)]
struct Position {
    /// The preorder number of the vertex.
    number: u32,
    /// The preorder number of the *head*, which is the highest vertex of its heavy path.
    head: u32,
    /// The parent of the head, as a vertex.
    above: u32,
}

impl HeavyPaths {
    pub fn new(forest: &RootedForest) -> Self {
        let len = forest.parent.len();
        let (size, heavy) = subtrees(forest);
        let mut number = vec![0; len];
        let mut head = vec![0; len];
        // For each place, the number that its next child gets, other than the heavy one.
        let mut free = vec![0; len];
        let mut free_for_roots = 0;
        for place in (0..len).rev() {
            let parent = forest.parent[place] as usize;
            if heavy[parent] == place as u32 {
                number[place] = number[parent] + 1;
                head[place] = head[parent];
            } else {
                let next = if parent == place { &mut free_for_roots } else { &mut free[parent] };
                number[place] = *next;
                head[place] = place as u32;
                *next += size[place];
            }
            free[place] = number[place] + 1 + size.get(heavy[place] as usize).unwrap_or(&0);
        }
        let mut vertex_at = vec![0; len];
        (0..).zip(&forest.place).for_each(|(vertex, &place)| vertex_at[place as usize] = vertex);
        let position = |&place: &u32| {
            let head = head[place as usize] as usize;
            let above = vertex_at[forest.parent[head] as usize];
            Position { number: number[place as usize], head: number[head], above }
        };
        Self { positions: forest.place.iter().map(position).collect(), number }
    }

    /// Calls `each` with the ranges of edge numbers that make up the path between two vertices of
    /// one tree. The last range may be empty.
    #[inline]
    pub fn ranges(&self, ends: [u32; 2], mut each: impl FnMut(Range<usize>)) {
        let [mut a, mut b] = ends.map(|end| self.positions[end as usize]);
        while a.head != b.head {
            // The head that comes later in preorder cannot be an ancestor of the other vertex, so
            // the path leaves its heavy path at the top.
            if a.head < b.head {
                std::mem::swap(&mut a, &mut b);
            }
            each(a.head as usize..a.number as usize + 1);
            a = self.positions[a.above as usize];
        }
        each(a.number.min(b.number) as usize + 1..a.number.max(b.number) as usize + 1);
    }

    #[inline]
    pub fn number_of(&self, vertex: u32) -> u32 {
        self.positions[vertex as usize].number
    }

    #[inline]
    pub fn prefetch(&self, vertex: u32) {
        prefetch(&self.positions, vertex);
    }
}

/// For each place, the size of its subtree, and its heavy child or `NONE`.
fn subtrees(forest: &RootedForest) -> (Vec<u32>, Vec<u32>) {
    let len = forest.parent.len();
    let mut size = vec![1; len];
    let mut heavy = vec![NONE; len];
    for place in 0..len {
        let parent = forest.parent[place] as usize;
        if parent != place {
            size[parent] += size[place];
            if size.get(heavy[parent] as usize).is_none_or(|&most| most < size[place]) {
                heavy[parent] = place as u32;
            }
        }
    }
    (size, heavy)
}
