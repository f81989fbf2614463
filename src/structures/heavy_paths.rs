//! Heavy-path decomposition: any path in a forest as `O(log n)` ranges of numbers.

use std::ops::Range;

use super::NONE;
use super::rooted_forest::RootedForest;
use crate::platform::prefetch::prefetch;

/// Numbers a forest's places in preorder, the child with the most descendants first.
pub struct HeavyPaths {
    /// The number of each place.
    pub number: Vec<u32>,
    /// Where each vertex lies.
    positions: Vec<Position>,
}

#[derive(Clone, Copy)]
struct Position {
    number: u32,
    /// The number of the highest vertex of its heavy path, and the vertex above that one.
    head: u32,
    above: u32,
}

impl HeavyPaths {
    pub fn new(forest: &RootedForest) -> Self {
        let len = forest.parent.len();
        let (size, heavy) = subtrees(forest);
        let mut number = vec![0; len];
        let mut head = vec![0; len];
        // The next free number in the subtree of each place, and after all trees so far.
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

    /// Calls `each` with the numbers of the places whose edges form the path between two vertices.
    #[inline]
    pub fn ranges(&self, ends: [u32; 2], mut each: impl FnMut(Range<usize>)) {
        let [mut a, mut b] = ends.map(|end| self.positions[end as usize]);
        while a.head != b.head {
            // The head that comes later in preorder is no ancestor of the other vertex.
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

/// The size of each place's subtree, and its child with the largest.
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
