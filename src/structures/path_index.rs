//! Summaries of the paths of a fixed forest: a segment tree over its heavy paths.
//!
//! It answers what a link-cut tree does, several times as fast, but cannot link or cut.

use super::NONE;
use super::heavy_paths::HeavyPaths;
use super::link_cut::PathSummary;
use super::rooted_forest::RootedForest;
use crate::platform::prefetch::prefetch;

pub struct PathIndex<S> {
    paths: HeavyPaths,
    /// The segment tree. Node `i` summarises nodes `2i` and `2i + 1`. The second half are the
    /// leaves, which hold the edges in preorder.
    nodes: Vec<S>,
}

impl<S: PathSummary> PathIndex<S> {
    pub fn new(forest: &RootedForest, summary: impl Fn(u32) -> S) -> Self {
        let paths = HeavyPaths::new(forest);
        let len = forest.edge.len();
        let mut nodes = vec![S::EMPTY; 2 * len];
        for (&edge, &number) in
            forest.edge.iter().zip(&paths.number).filter(|(edge, _)| **edge != NONE)
        {
            nodes[len + number as usize] = summary(edge);
        }
        (1..len).rev().for_each(|node| nodes[node] = nodes[2 * node].join(&nodes[2 * node + 1]));
        Self { paths, nodes }
    }

    /// The summary of the path between two vertices of one tree, in `O(log² n)` time.
    pub fn summary(&self, ends: [u32; 2]) -> S {
        let mut sides = [S::EMPTY; 2];
        let len = self.nodes.len() / 2;
        self.paths.ranges(ends, |range| {
            let mut start = range.start + len;
            let mut end = range.end + len;
            while start < end {
                // An end of the range adds its node only if it is odd. An even one adds the empty
                // node 0 instead, which avoids an unpredictable branch.
                sides[0] = sides[0].join(&self.nodes[start * (start % 2)]);
                sides[1] = sides[1].join(&self.nodes[(end - 1) * (end % 2)]);
                start = start.div_ceil(2);
                end /= 2;
            }
        });
        sides[0].join(&sides[1])
    }

    /// Starts loading what a later path from `vertex` will read. Stage 0 loads the vertex's
    /// position. Stages 1 and 2 need that, and each loads four levels of the segment tree above the
    /// vertex's leaf. The levels further up are small enough to stay in the cache.
    #[inline]
    pub fn prefetch(&self, vertex: u32, stage: usize) {
        if stage == 0 {
            return self.paths.prefetch(vertex);
        }
        let leaf = (self.nodes.len() / 2) as u32 + self.paths.number_of(vertex);
        (0..4).for_each(|height| prefetch(&self.nodes, leaf >> (4 * (stage - 1) + height)));
    }

    /// Replaces the summary of the edge between two neighbours.
    pub fn change(&mut self, ends: [u32; 2], mut summary: S) {
        // An edge has the number of its lower end, which comes later in preorder.
        let mut node = self.nodes.len() / 2
            + self.paths.number_of(ends[0]).max(self.paths.number_of(ends[1])) as usize;
        while node > 0 {
            self.nodes[node] = summary;
            summary = summary.join(&self.nodes[node ^ 1]);
            node /= 2;
        }
    }
}
