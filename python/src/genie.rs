//! Genie (Gagolewski, Bartoszuk and Cena, 2016): the edges of a minimum spanning tree, merged in an order that
//! keeps the sizes of the clusters from growing too unequal.
//!
//! While their Gini index is at most a threshold, the lightest edge is next, as in single linkage. Otherwise it
//! is the lightest edge at one of the smallest clusters.

use std::collections::BTreeMap;

use numpy::PyArray1;
use pyo3::prelude::*;
use umst::items::{Distance, Pair};
use umst::structures::union_find::UnionFind;

use crate::tables::{Array, Row};

/// The positions of the edges that leave so many `clusters`. `tree` is sorted, and joins all items.
#[pyfunction]
pub fn genie_edges<'py>(
    tree: &Bound<'py, PyAny>,
    clusters: usize,
    threshold: f64,
) -> PyResult<Array<'py, usize>> {
    let pairs: Vec<Pair> = Distance::read(tree)?.into_iter().map(|edge| edge.pair).collect();
    Ok(PyArray1::from_vec(tree.py(), tree.py().detach(|| merge(&pairs, clusters, threshold))))
}

fn merge(tree: &[Pair], wanted: usize, threshold: f64) -> Vec<usize> {
    let mut clusters = Clusters::new(tree.len() + 1);
    let mut merged = Vec::new();
    let mut unused = Vec::from_iter(0..tree.len());
    let mut is_used = vec![false; tree.len()];
    // Clusters only grow, so an edge that is at none of the smallest stays so until those are all gone.
    let mut lightest = 0;
    let mut at_smallest = 0;
    let mut smallest = 1;
    while clusters.count > wanted.max(1) {
        let edge = if clusters.gini_index() <= threshold {
            lightest += is_used[lightest..].iter().take_while(|&&is_used| is_used).count();
            lightest
        } else {
            if clusters.smallest() != smallest {
                unused.retain(|&edge| !is_used[edge]);
                at_smallest = 0;
                smallest = clusters.smallest();
            }
            let is_passed =
                |&&edge: &&usize| is_used[edge] || !clusters.sizes(tree[edge]).contains(&smallest);
            at_smallest += unused[at_smallest..].iter().take_while(is_passed).count();
            unused[at_smallest]
        };
        clusters.join(tree[edge]);
        is_used[edge] = true;
        merged.push(edge);
    }
    merged
}

struct Clusters {
    sets: UnionFind,
    /// By root.
    sizes: Vec<u64>,
    count: usize,
    /// How many clusters there are of each size, and the sum of the differences in size over all pairs.
    by_size: BTreeMap<u64, u64>,
    differences: u64,
}

impl Clusters {
    fn new(items: usize) -> Self {
        let by_size = BTreeMap::from([(1, items as u64)]);
        Self {
            sets: UnionFind::new(items),
            sizes: vec![1; items],
            count: items,
            by_size,
            differences: 0,
        }
    }

    fn gini_index(&self) -> f64 {
        self.differences as f64 / ((self.count - 1) as f64 * self.sizes.len() as f64)
    }

    fn smallest(&self) -> u64 {
        self.by_size.first_key_value().map_or(0, |(&size, _)| size)
    }

    fn sizes(&mut self, pair: Pair) -> [u64; 2] {
        pair.map(|item| self.sizes[self.sets.find(item) as usize])
    }

    fn join(&mut self, pair: Pair) {
        let sizes = self.sizes(pair);
        for size in sizes {
            self.differences -= self.differences_to(size);
            if *self.by_size.entry(size).and_modify(|count| *count -= 1).or_default() == 0 {
                self.by_size.remove(&size);
            }
        }
        let size = sizes[0] + sizes[1];
        self.differences += self.differences_to(size);
        *self.by_size.entry(size).or_default() += 1;
        self.sets.union(pair[0], pair[1]);
        self.sizes[self.sets.find(pair[0]) as usize] = size;
        self.count -= 1;
    }

    fn differences_to(&self, size: u64) -> u64 {
        self.by_size.iter().map(|(other, count)| count * other.abs_diff(size)).sum()
    }
}
