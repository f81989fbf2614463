//! Asking the forced edges in bulk, where the intervals say so little that most queries are forced.
//!
//! An unknown edge is forced if `L < β < U`, where `β` is the true bottleneck between its ends
//! without it. The second half holds if some upper limit tree leaves the edge out. The first holds
//! if lazy Kruskal finds its ends apart, so no tree paths are needed.

use super::listed_kruskal::{ListedKruskal, Spared};
use super::window::Window;
use crate::model::interval::Interval;
use crate::reduce::{Growth, Part};
use crate::structures::NONE;
use crate::structures::sorted_index::sorted;
use crate::structures::workers::Workers;
use crate::tuning::kruskal::{MIN_FORCED_EDGES, NESTING_SAMPLE, PAIRS_PER_NESTING};

/// Whether a round is likely to find many edges. The two trees can differ only where one interval
/// holds another. That is rare among intervals of like widths, and holds for half of the pairs if
/// the lower limits say nothing of the upper ones.
pub fn is_promising(part: &Part) -> bool {
    if !part.is_graph() || part.len() < MIN_FORCED_EDGES {
        return false;
    }
    let sample =
        part.indices().step_by(part.len().div_ceil(NESTING_SAMPLE.min((2 * part.len()).isqrt())));
    let sample: Vec<Interval> = sample.map(|index| part.limits(index)).collect();
    let nested =
        sample.iter().enumerate().filter(|(_, outer)| !outer.is_known()).map(|(place, outer)| {
            sample[place + 1..].iter().filter(|&&inner| outer.contains(inner)).count()
        });
    PAIRS_PER_NESTING * nested.sum::<usize>() > sample.len() * (sample.len() - 1) / 2
}

/// One round, on a sorted part of a graph.
pub fn round<'a>(part: Part<'a>, window: Option<Window>, workers: Workers) -> ListedKruskal<'a> {
    // The round ends with the last edge's lower limit, so a greater weight would never matter.
    let limit = part.limits(part.len() as u32 - 1).lower.next_up();
    let spared = irreplaceable(&part, workers);
    let forest = Growth::new(&part.shape);
    ListedKruskal::new(part, forest, limit, window).sparing(spared)
}

/// The edges that every upper limit tree holds.
fn irreplaceable(part: &Part, workers: Workers) -> Spared {
    let key = |index| part.limits(index).upper_key();
    let order = sorted(part.len(), |index| part.limits(index).upper, |index| (key(index), index));
    let tree = part.greedy(order.iter().copied());
    let mut edges = tree.clone();
    let mut bridges = tree.clone();
    // An edge of this tree is replaceable if the first other edge across its cut has the same key.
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
