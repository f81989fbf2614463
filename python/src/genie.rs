//! Genie (Gagolewski, Bartoszuk and Cena, 2016): the edges of a minimum spanning forest, merged in an order that
//! keeps the sizes of the clusters from growing too unequal.
//!
//! While their Gini index is at most a threshold, the lightest edge is next, as in single linkage. Otherwise it
//! is the lightest edge at one of the smallest clusters. A cluster that has become a whole tree of the forest can
//! merge no further, so it counts for neither rule.

use std::collections::BTreeMap;

use numpy::PyArray1;
use pyo3::prelude::*;
use umst::driver::components;
use umst::items::{Distance, Pair};
use umst::structures::union_find::UnionFind;

use crate::tables::{Array, TableRow};

/// The positions of the edges that leave so many `clusters`, or of all if the forest has more trees than that.
/// `forest` is sorted by distance.
#[pyfunction]
pub fn genie_edges<'py>(
    items: u32,
    forest: &Bound<'py, PyAny>,
    clusters: usize,
    threshold: f64,
) -> PyResult<Array<'py, usize>> {
    let py = forest.py();
    let forest = Distance::from_columns(forest)?;
    let merges = (items as usize).saturating_sub(clusters).min(forest.len());
    Ok(PyArray1::from_vec(py, py.detach(|| merge(items, &forest, merges, threshold))))
}

fn merge(items: u32, forest: &[Distance], merges: usize, threshold: f64) -> Vec<usize> {
    let mut clusters = Clusters::new(components(items, forest));
    let mut edges = EdgeCursors::new(forest);
    let merge_next = |_| {
        let edge = match clusters.gini_index() <= threshold {
            true => edges.lightest(),
            false => edges.lightest_at_smallest(&mut clusters),
        };
        edges.is_used[edge] = true;
        clusters.join(forest[edge].pair);
        edge
    };
    (0..merges).map(merge_next).collect()
}

/// Finds the next edge for either rule, without going over the same edges again and again.
struct EdgeCursors<'f> {
    forest: &'f [Distance],
    is_used: Vec<bool>,
    /// All edges before this one are used.
    lightest: usize,
    /// The edges that were unused when the smallest clusters came to have the size `smallest`.
    candidates: Vec<usize>,
    smallest: u64,
    /// No candidate before this one is at a cluster of that size. Clusters only grow, so none will be.
    next_candidate: usize,
}

impl<'f> EdgeCursors<'f> {
    fn new(forest: &'f [Distance]) -> Self {
        let is_used = vec![false; forest.len()];
        let candidates = (0..forest.len()).collect();
        Self { forest, is_used, lightest: 0, candidates, smallest: 1, next_candidate: 0 }
    }

    fn lightest(&mut self) -> usize {
        while self.is_used[self.lightest] {
            self.lightest += 1;
        }
        self.lightest
    }

    fn lightest_at_smallest(&mut self, clusters: &mut Clusters) -> usize {
        if clusters.smallest() != self.smallest {
            self.smallest = clusters.smallest();
            self.candidates.retain(|&edge| !self.is_used[edge]);
            self.next_candidate = 0;
        }
        loop {
            let edge = self.candidates[self.next_candidate];
            if !self.is_used[edge]
                && clusters.sizes(self.forest[edge].pair).contains(&self.smallest)
            {
                return edge;
            }
            self.next_candidate += 1;
        }
    }
}

struct Clusters {
    sets: UnionFind,
    /// The size of the cluster at each root.
    sizes: Vec<u64>,
    /// The tree of each item, and the size of each tree.
    trees: Vec<u32>,
    tree_sizes: Vec<u64>,
    /// The clusters that are not yet a whole tree.
    growing: SizeCounts,
}

impl Clusters {
    fn new(trees: Vec<u32>) -> Self {
        let mut tree_sizes = vec![0; trees.len()];
        trees.iter().for_each(|&tree| tree_sizes[tree as usize] += 1);
        let mut growing = SizeCounts::default();
        trees.iter().filter(|&&tree| tree_sizes[tree as usize] > 1).for_each(|_| growing.add(1));
        let sets = UnionFind::new(trees.len());
        Self { sets, sizes: vec![1; trees.len()], trees, tree_sizes, growing }
    }

    fn gini_index(&self) -> f64 {
        let SizeCounts { clusters, items, differences, .. } = self.growing;
        debug_assert!(clusters >= 2, "an unused edge joins two growing clusters");
        differences as f64 / ((clusters - 1) as f64 * items as f64)
    }

    fn smallest(&self) -> u64 {
        self.growing.by_size.first_key_value().map_or(0, |(&size, _)| size)
    }

    fn sizes(&mut self, pair: Pair) -> [u64; 2] {
        pair.map(|item| self.sizes[self.sets.find(item) as usize])
    }

    fn join(&mut self, pair: Pair) {
        let sizes = self.sizes(pair);
        sizes.into_iter().for_each(|size| self.growing.remove(size));
        let size = sizes[0] + sizes[1];
        if size < self.tree_sizes[self.trees[pair[0] as usize] as usize] {
            self.growing.add(size);
        }
        self.sets.union(pair[0], pair[1]);
        self.sizes[self.sets.find(pair[0]) as usize] = size;
    }
}

/// The sizes of some clusters, with the sums that their Gini index needs.
#[derive(Default)]
struct SizeCounts {
    /// How many clusters there are of each size.
    by_size: BTreeMap<u64, u64>,
    clusters: u64,
    items: u64,
    /// The sum of the differences in size over all pairs of clusters.
    differences: u64,
}

impl SizeCounts {
    fn add(&mut self, size: u64) {
        self.differences += self.differences_to(size);
        *self.by_size.entry(size).or_default() += 1;
        self.clusters += 1;
        self.items += size;
    }

    fn remove(&mut self, size: u64) {
        self.differences -= self.differences_to(size);
        let count = self.by_size.get_mut(&size).expect("a cluster has this size");
        *count -= 1;
        if *count == 0 {
            self.by_size.remove(&size);
        }
        self.clusters -= 1;
        self.items -= size;
    }

    fn differences_to(&self, size: u64) -> u64 {
        self.by_size.iter().map(|(other, count)| count * other.abs_diff(size)).sum()
    }
}
