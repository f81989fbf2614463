//! Union-find on one flat array, for the hot loops.

use crate::platform::pages;
use crate::platform::prefetch::prefetch;

/// Disjoint sets of `0..len`, with union by size and path halving.
#[derive(Clone)]
pub struct UnionFind {
    /// The parent of an item, or for a root the negated size of its set.
    links: Vec<i32>,
}

impl UnionFind {
    pub fn new(len: usize) -> Self {
        Self { links: pages::filled(-1, len) }
    }

    /// Starts loading the entries of two items, for a later [`Self::find`].
    #[inline]
    pub fn prefetch(&self, items: [u32; 2]) {
        items.into_iter().for_each(|item| prefetch(&self.links, item));
    }

    pub fn is_root(&self, item: u32) -> bool {
        self.links[item as usize] < 0
    }

    #[inline]
    pub fn find(&mut self, mut item: u32) -> u32 {
        loop {
            let parent = self.links[item as usize];
            if parent < 0 {
                return item;
            }
            let grandparent = self.links[parent as usize];
            if grandparent < 0 {
                return parent as u32;
            }
            self.links[item as usize] = grandparent;
            item = grandparent as u32;
        }
    }

    /// Joins the sets of two items, and returns whether they were apart.
    #[inline(always)]
    pub fn union(&mut self, first: u32, second: u32) -> bool {
        let a = self.find(first) as usize;
        let b = self.find(second) as usize;
        if a == b {
            return false;
        }
        let size_a = self.links[a];
        let size_b = self.links[b];
        // The sizes are negated, so the lesser number is the larger set.
        let (large, small) = std::hint::select_unpredictable(size_a <= size_b, (a, b), (b, a));
        self.links[large] = size_a + size_b;
        self.links[small] = large as i32;
        true
    }
}
