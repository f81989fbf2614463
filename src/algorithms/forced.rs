//! Asking the forced edges in bulk, where the intervals say so little that most queries are forced.
//!
//! An edge is *forced* if every feasible query set holds it. Let `β` be the true bottleneck between
//! the ends of an unknown edge, in the graph without that edge. The edge is forced if `L < β < U`,
//! and both inequalities can be seen without walking a tree path:
//!
//! - `β < U` if some upper limit tree leaves the edge out.
//! - `L < β` if its ends are still apart when it comes up in lazy Kruskal.

use super::listed_kruskal::{ListedKruskal, Spared};
use super::window::Window;
use crate::model::interval::Interval;
use crate::reduce::{GrowingForest, Part};
use crate::structures::NONE;
use crate::structures::sorted_index::sorted;
use crate::structures::workers::Workers;
use crate::tuning::kruskal::{
    MIN_FORCED_EDGES, NESTING_SAMPLE, PAIRS_PER_NESTING, SQUARED_SAMPLE_PER_EDGE,
};

/// Whether a round is likely to find many forced edges, judging by a sample of a sorted part.
///
/// The lower and the upper limit tree can differ only where one interval contains another. That is
/// rare among intervals of similar widths, but true of half of all pairs if the lower limits say
/// nothing about the upper ones.
pub fn is_promising(part: &Part) -> bool {
    if !part.is_graph() || part.len() < MIN_FORCED_EDGES {
        return false;
    }
    let size = NESTING_SAMPLE.min((SQUARED_SAMPLE_PER_EDGE * part.len()).isqrt());
    let sample = part.indices().step_by(part.len().div_ceil(size));
    let sample: Vec<Interval> = sample.map(|index| part.limits(index)).collect();
    // The sample is sorted by lower key, so an interval can contain only those that follow it.
    let nested =
        sample.iter().enumerate().filter(|(_, outer)| !outer.is_known()).map(|(place, outer)| {
            sample[place + 1..].iter().filter(|&&inner| outer.contains(inner)).count()
        });
    PAIRS_PER_NESTING * nested.sum::<usize>() > sample.len() * (sample.len() - 1) / 2
}

/// Starts one round on a sorted part of a graph.
pub fn round<'a>(part: Part<'a>, window: Option<Window>, workers: Workers) -> ListedKruskal<'a> {
    // The round ends once the last edge has come up, so an edge whose answer is above that edge's
    // lower limit need not come up again.
    let limit = part.limits(part.len() as u32 - 1).lower.next_up();
    let spared = irreplaceable(&part, workers);
    let forest = GrowingForest::new(&part.shape);
    ListedKruskal::new(part, forest, limit, window).sparing(spared)
}

/// The edges that every upper limit tree holds. They need not be forced, so the round must not
/// query them.
fn irreplaceable(part: &Part, workers: Workers) -> Spared {
    let key = |index| part.limits(index).upper_key();
    let order = sorted(part.len(), |index| part.limits(index).upper, |index| (key(index), index));
    let tree = part.greedy(order.iter().copied());
    let mut edges = tree.clone();
    let mut bridges = tree.clone();
    // Another upper limit tree leaves out an edge of this one if the lightest chord across its cut
    // has the same upper key. An edge with no chord across its cut is a bridge.
    let forest = part.rooted(&tree);
    let chords = order.iter().filter(|&&edge| !tree[edge as usize]);
    let mut first = vec![NONE; part.vertices()];
    forest.cover(chords.map(|&chord| (chord, part.ends[chord as usize])), |place, chord| {
        first[place] = chord
    });
    let ties = workers.map(first.len(), |place| {
        (first[place] != NONE).then(|| key(forest.edge[place]) == key(first[place]))
    });
    for (&edge, is_tied) in forest.edge.iter().zip(ties) {
        if let Some(is_tied) = is_tied {
            edges.set(edge as usize, !is_tied);
            bridges.remove(edge as usize);
        }
    }
    Spared { edges, bridges }
}
