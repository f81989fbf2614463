//! CUT-WEIGHT (Algorithm 3, Theorems 6 and 8): the tree and its weight, at the least possible cost.
//!
//! There is only one optimal query set: the unknown edges whose ends are not joined by edges with
//! true weights up to their lower limit. Lazy Kruskal (`lazy_kruskal.rs`) queries exactly those.
//! This file has the rest: the order of ties, and the weight of the tree.

use fixedbitset::FixedBitSet;

use super::source::EdgeSource;
use crate::model::answer::Answer;
use crate::model::problem::Problem;
use crate::reduce::{Element, Part};
use crate::structures::compensated_sum::WeightSum;

/// The sort key, by their ends, of edges that have the same lower limit and no upper limit.
///
/// Their order matters where weights equal that lower limit. Each such answer joins two components
/// at once, which saves querying the other edges between them. Sorting by the difference between
/// the ends' numbers gives every vertex one edge before any vertex gets many, so the components
/// grow early. It also makes the queries independent of the order in which the edges are listed.
#[inline]
pub fn tie_key([one, other]: [u32; 2]) -> (u32, u32) {
    (one.abs_diff(other), one.min(other))
}

/// Sorts each run of edges with equal lower keys in a sorted part by [`tie_key`].
pub fn order_ties(part: &mut Part, source: &impl EdgeSource) {
    if !part.is_graph() {
        return;
    }
    let is_unbounded = |edge: &Element| edge.limits.upper == f64::INFINITY;
    let key = |edge: &Element| is_unbounded(edge).then(|| tie_key(source.given_ends(edge.id)));
    let mut start = 0;
    for tied in part.elements.chunk_by_mut(|a, b| a.limits.lower_key() == b.limits.lower_key()) {
        if tied.len() > 1 && tied.iter().any(is_unbounded) {
            let ends = &mut part.ends[start..][..tied.len()];
            let mut edges: Vec<_> = tied.iter().copied().zip(ends.iter().copied()).collect();
            edges.sort_by_cached_key(|(edge, _)| key(edge));
            tied.iter_mut()
                .zip(ends)
                .zip(edges)
                .for_each(|((edge, ends), new)| (*edge, *ends) = new);
        }
        start += tied.len();
    }
}

/// The unknown edges that the reduction has put in the tree. They must still be queried, because
/// the tree's weight depends on them. They are in descending order, to be popped from the end.
pub fn unweighed(tree: &FixedBitSet, source: &impl EdgeSource) -> Vec<u32> {
    let edges = tree.ones().rev().map(|edge| edge as u32);
    edges.filter(|&edge| !source.element(edge).limits.is_known()).collect()
}

/// The weight of a tree, if each of its edges is known or has its weight among `answers`. Otherwise the
/// error is the number of its edges that are still unknown.
pub fn tree_weight(
    problem: &Problem,
    tree: &FixedBitSet,
    answers: impl Iterator<Item = Answer>,
) -> Result<f64, usize> {
    let mut unweighed = tree.clone();
    let mut sum = WeightSum::default();
    let given = tree.ones().map(|edge| (edge, problem.limits(edge)));
    let answered = answers.map(|answer| (answer.edge as usize, answer.value));
    given.chain(answered).for_each(|(edge, value)| {
        if value.is_known() && unweighed[edge] {
            unweighed.remove(edge);
            sum = sum.plus(value.lower);
        }
    });
    if unweighed.is_clear() { Ok(sum.total()) } else { Err(unweighed.count_ones(..)) }
}
