//! Heavy-path decomposition: any path in a forest as `O(log n)` ranges of numbers.

use std::ops::Range;

use super::NONE;
use super::rooted_forest::RootedForest;

/// Numbers a forest's places in preorder, the child with the most descendants first.
pub struct HeavyPaths<'a> {
    forest: &'a RootedForest,
    /// The number of each place.
    pub number: Vec<u32>,
    /// The highest place on each place's heavy path.
    head: Vec<u32>,
}

impl<'a> HeavyPaths<'a> {
    pub fn new(forest: &'a RootedForest) -> Self {
        let len = forest.parent.len();
        let (size, heavy) = subtrees(forest);
        let (mut number, mut head) = (vec![0; len], vec![0; len]);
        // The next free number in the subtree of each place, and after all trees so far.
        let (mut free, mut free_for_roots) = (vec![0; len], 0);
        for place in (0..len).rev() {
            let parent = forest.parent[place] as usize;
            if heavy[parent] == place as u32 {
                (number[place], head[place]) = (number[parent] + 1, head[parent]);
            } else {
                let next = if parent == place { &mut free_for_roots } else { &mut free[parent] };
                (number[place], head[place]) = (*next, place as u32);
                *next += size[place];
            }
            free[place] = number[place] + 1 + size.get(heavy[place] as usize).unwrap_or(&0);
        }
        Self { forest, number, head }
    }

    /// Calls `each` with the numbers of the places whose edges form the path between two vertices.
    pub fn ranges(&self, ends: [u32; 2], mut each: impl FnMut(Range<usize>)) {
        let [mut a, mut b] = self.forest.places(ends).map(|place| place as usize);
        let number = |place: usize| self.number[place] as usize;
        while self.head[a] != self.head[b] {
            if self.head[a] > self.head[b] {
                std::mem::swap(&mut a, &mut b);
            }
            let head = self.head[a] as usize;
            each(number(head)..number(a) + 1);
            a = self.forest.parent[head] as usize;
        }
        each(number(a.max(b)) + 1..number(a.min(b)) + 1);
    }
}

/// The size of each place's subtree, and its child with the largest.
fn subtrees(forest: &RootedForest) -> (Vec<u32>, Vec<u32>) {
    let len = forest.parent.len();
    let (mut size, mut heavy) = (vec![1; len], vec![NONE; len]);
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
