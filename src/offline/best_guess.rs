//! The tree to return when the queries stop early, and how wrong it can be.

use fixedbitset::FixedBitSet;

use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::interval::add_up;
use crate::model::problem::Problem;
use crate::reduce::{Part, filter, reduce};
use crate::structures::workers::Workers;

/// The minimum tree for the middles of the intervals that `answers` leave, and the most by which
/// it can be heavier than a minimum tree.
pub fn best_guess(
    problem: &Problem,
    answers: &[Answer],
    workers: Workers,
) -> Result<(FixedBitSet, f64), Error> {
    let mut lower = problem.lower.to_vec();
    let mut upper = problem.upper.to_vec();
    for answer in answers {
        let lower = &mut lower[answer.edge as usize];
        let upper = &mut upper[answer.edge as usize];
        *lower = lower.max(answer.value.lower);
        *upper = upper.min(answer.value.upper);
    }
    let narrowed = Problem { lower: &lower, upper: &upper, ..*problem };
    let (part, tree) = filter(&narrowed.shared(), workers)?;
    Ok(complete(part, tree, workers))
}

/// The same for a sorted part, where `tree` has the edges that are in already.
pub fn complete(part: Part, mut tree: FixedBitSet, workers: Workers) -> (FixedBitSet, f64) {
    let part = reduce(part, &mut tree, workers);
    // An edge without an upper limit comes last, which keeps the bound finite where it can be.
    let midpoint = |index| {
        let midpoint = part.limits(index).lower.midpoint(part.limits(index).upper);
        if midpoint.is_nan() { 0.0 } else { midpoint }
    };
    let guess = part.greedy(part.order_by(midpoint, |index| index).iter().copied());
    tree.extend(part.ids(&guess));
    (tree, max_excess(&part, &guess))
}

/// A tree fares worst when its edges weigh their upper limits and all others their lower limits.
fn max_excess(part: &Part, guess: &FixedBitSet) -> f64 {
    let holds = |index: u32| guess[index as usize];
    let worst =
        |index| if holds(index) { part.limits(index).upper } else { part.limits(index).lower };
    let order = part.order_by(worst, |index| !holds(index));
    let best = part.greedy(order.iter().copied());
    // Pairing the edges that differ in order of weight keeps each term positive and free of inf − inf.
    let differing = order.iter().filter(|&&index| holds(index) != best[index as usize]);
    let (lost, gained): (Vec<u32>, Vec<u32>) = differing.partition(|&&index| holds(index));
    lost.into_iter().zip(gained).map(|(e, f)| add_up(worst(e), -worst(f))).fold(0.0, add_up)
}
