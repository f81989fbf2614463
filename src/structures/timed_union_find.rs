//! Union-find that remembers when each link was made.

use std::hint::select_unpredictable;

/// The time of a link that has not been made.
const NEVER: u16 = u16::MAX;

/// Disjoint sets that can be asked about any earlier time.
///
/// Paths are never compressed, so the times rise towards the root. Union by size keeps every path
/// within `log n` steps.
pub struct TimedUnionFind {
    /// The parent of an item, or for a root the size of its set.
    links: Vec<u32>,
    times: Vec<u16>,
}

impl TimedUnionFind {
    pub fn new(len: usize) -> Self {
        Self { links: vec![1; len], times: vec![NEVER; len] }
    }

    /// The root of `item` under the links made before `time`.
    #[inline]
    pub fn root_before(&self, mut item: u32, time: u16) -> u32 {
        while self.times[item as usize] < time {
            item = self.links[item as usize];
        }
        item
    }

    #[inline]
    pub fn root(&self, item: u32) -> u32 {
        self.root_before(item, NEVER)
    }

    /// Joins two different roots. No earlier link may have a later time.
    #[inline]
    pub fn link(&mut self, a: u32, b: u32, time: u16) {
        let (size_a, size_b) = (self.links[a as usize], self.links[b as usize]);
        let (large, small) = select_unpredictable(size_a >= size_b, (a, b), (b, a));
        self.links[large as usize] = size_a + size_b;
        self.links[small as usize] = large;
        self.times[small as usize] = time;
    }
}
