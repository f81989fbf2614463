//! Union-find that remembers when each link was made.

use std::hint::select_unpredictable;

use crate::platform::pages;
use crate::platform::prefetch::prefetch;

/// The time of a link that has not been made.
const NEVER: u16 = u16::MAX;

/// Disjoint sets that can also say which items were in one set at any earlier time.
///
/// Paths are never compressed, so the times of the links rise towards the root, and a climb can
/// stop at the first link that is too late. Union by size keeps every path within `log n` steps.
pub struct TimedUnionFind {
    nodes: Vec<TimedLink>,
}

#[derive(Clone, Copy)]
struct TimedLink {
    /// The parent, or for a root the size of its set.
    link: u32,
    /// When the item was linked to its parent, or `NEVER` for a root.
    time: u16,
}

impl TimedUnionFind {
    pub fn new(len: usize) -> Self {
        Self { nodes: pages::filled(TimedLink { link: 1, time: NEVER }, len) }
    }

    #[inline]
    pub fn prefetch(&self, item: u32) {
        prefetch(&self.nodes, item);
    }

    #[inline]
    pub fn prefetch_parent(&self, item: u32) {
        prefetch(&self.nodes, self.nodes[item as usize].link);
    }

    /// The root of `item` under the links made before `time`.
    #[inline]
    pub fn root_before(&self, mut item: u32, time: u16) -> u32 {
        while self.nodes[item as usize].time < time {
            item = self.nodes[item as usize].link;
        }
        item
    }

    #[inline]
    pub fn root(&self, item: u32) -> u32 {
        self.root_before(item, NEVER)
    }

    /// Joins two different roots. No link so far may have a later time.
    #[inline]
    pub fn link(&mut self, a: u32, b: u32, time: u16) {
        debug_assert!(a != b && self.root(a) == a && self.root(b) == b && time < NEVER);
        let size_a = self.nodes[a as usize].link;
        let size_b = self.nodes[b as usize].link;
        let (large, small) = select_unpredictable(size_a >= size_b, (a, b), (b, a));
        self.nodes[large as usize].link = size_a + size_b;
        self.nodes[small as usize] = TimedLink { link: large, time };
    }
}
