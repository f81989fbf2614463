//! The edges that were nearly light enough in an earlier solve, in order of their slack.
//!
//! An edge's *slack* is its lower limit less the bottleneck between its ends in the upper forest. Answers
//! only raise lower limits. So in a later solve it has lost at most the *drift*: the greatest rise of a
//! bottleneck plus the greatest fall of an offset. An edge with more slack than that is still out.

use super::shifted::Shifted;
use super::upper_forest::UpperForest;
use crate::platform::vectors::with_wide_vectors;
use crate::reduce::Edges;
use crate::structures::bit_masks::{WORD, filter_mask, mask_where, set_bits};
use crate::structures::sorted_index::counts_to_starts;
use crate::tuning::repeats::{REFERENCE_COST, SLACK_BUCKETS};

/// An edge with all that a solve reads of it, so that reading many does not jump through memory.
#[derive(Clone, Copy, Default)]
#[repr(C, packed(4))]
pub struct Candidate {
    /// The edge's lower limit when the reference was taken, without offsets.
    pub lower: f64,
    pub ends: [u32; 2],
    pub edge: u32,
}

pub struct Reference {
    /// The ends and the upper limit of each edge of its forest.
    forest: Vec<([u32; 2], f64)>,
    /// A bound on the absolute values of the numbers in it, which gives the margin for rounding.
    magnitude: f64,
    /// The edges whose slack is at most the horizon, in buckets by slack.
    pub candidates: Vec<Candidate>,
    /// The position of the first candidate of each bucket.
    starts: Vec<u32>,
    /// The most slack that a candidate has. The reference serves a solve only if the drift is no greater.
    horizon: f64,
    /// The solves that it has served, and the candidates that those have read.
    pub solves: usize,
    read: usize,
}

impl Reference {
    /// `horizon` is positive.
    pub fn new(graph: &Shifted, upper: &UpperForest, horizon: f64) -> Self {
        let mut found = Vec::new();
        let mut starts = vec![0; SLACK_BUCKETS + 2];
        within(graph, upper, horizon, |edge, slack| {
            let bucket = bucket(slack, horizon);
            found.push((edge, bucket as u32));
            starts[bucket] += 1;
        });
        let mut candidates = vec![Candidate::default(); counts_to_starts(&mut starts)];
        let mut next = starts.clone();
        for (edge, bucket) in found {
            debug_assert!(
                next[bucket as usize] < starts[bucket as usize + 1],
                "a bucket overflows"
            );
            let lower = graph.limits.lower[edge as usize];
            let ends = graph.graph.ends(edge as usize);
            candidates[next[bucket as usize] as usize] = Candidate { lower, ends, edge };
            next[bucket as usize] += 1;
        }
        let ends = upper.edges.iter().map(|&edge| graph.graph.ends(edge as usize));
        let forest = ends.zip(upper.bottlenecks.weights().iter().copied()).collect();
        let magnitude = upper.magnitude() + graph.offsets.magnitude;
        Self { forest, magnitude, candidates, starts, horizon, solves: 0, read: 0 }
    }

    /// The most slack that an edge can have lost, with a margin for rounding.
    ///
    /// A path of the old forest can be followed in the new one, edge by edge. So no bottleneck has risen by
    /// more than one between the ends of an old edge has, even if that edge is fixed out by now.
    pub fn drift(&self, graph: &Shifted, upper: &UpperForest) -> f64 {
        let bounded = self.forest.iter().filter(|(_, before)| *before < f64::INFINITY);
        let rises = bounded.map(|&(ends, before)| upper.bottlenecks.between(ends) - before);
        let rise = rises.fold(f64::MIN, f64::max);
        let fall = graph.offsets.fall();
        let sizes = self.magnitude + upper.magnitude() + graph.offsets.magnitude + fall.abs();
        let drift = rise + fall + 16.0 * f64::EPSILON * (sizes + rise.abs());
        if drift.is_nan() { f64::INFINITY } else { drift }
    }

    /// The candidates that a solve must read, unless a new reference is needed or would pay.
    ///
    /// It would pay once one solve reads more than the solves so far have cost on average, the
    /// reference included.
    pub fn serve(&mut self, drift: f64, edges: usize) -> Option<&[Candidate]> {
        let count =
            (drift <= self.horizon).then(|| self.starts[bucket(drift, self.horizon) + 1])?;
        let spent = REFERENCE_COST * edges as f64 + self.read as f64;
        if f64::from(count) * self.solves as f64 > spent {
            return None;
        }
        debug_assert!(
            self.starts.is_sorted() && self.starts.last() == Some(&(self.candidates.len() as u32)),
            "the candidates are in the order of their buckets, so those within the drift come first"
        );
        self.solves += 1;
        self.read += count as usize;
        Some(&self.candidates[..count as usize])
    }
}

/// The bucket for some slack. More slack never gives a lower bucket, whatever the rounding, so the buckets
/// up to that of the drift hold every edge whose slack is within the drift.
#[inline(always)]
fn bucket(slack: f64, horizon: f64) -> usize {
    ((slack / horizon * SLACK_BUCKETS as f64) as usize).min(SLACK_BUCKETS)
}

/// An edge's slack, given its lower limit with offsets. It is 0 if it would be negative, or NaN
/// because both numbers are infinite.
#[inline(always)]
pub fn slack(lower: f64, ends: [u32; 2], upper: &UpperForest) -> f64 {
    let slack = if lower < f64::MAX { lower } else { f64::MAX } - upper.bottlenecks.between(ends);
    if slack > 0.0 { slack } else { 0.0 }
}

/// Calls `each` with every edge whose slack is at most `horizon`, and that slack.
#[inline(always)]
pub fn within(graph: &Shifted, upper: &UpperForest, horizon: f64, mut each: impl FnMut(u32, f64)) {
    let greatest = upper.bottlenecks.greatest();
    with_wide_vectors(
        #[inline(always)]
        || {
            let [mut lower, mut slacks] = [[0.0; WORD]; 2];
            for first in (0..graph.len()).step_by(WORD) {
                let lower = &mut lower[..WORD.min(graph.len() - first)];
                graph.rough_lower_limits(first..first + lower.len(), lower);
                // Most edges are far above even the greatest bottleneck. Vector instructions rule those out, so
                // that only the others need the bottleneck between their own ends.
                let is_near =
                    |&lower: &f64| (lower - greatest <= horizon) | (lower == f64::INFINITY);
                let near = filter_mask(mask_where(lower, is_near), |bit| {
                    slacks[bit] = slack(lower[bit], graph.graph.ends(first + bit), upper);
                    slacks[bit] <= horizon
                });
                set_bits(near).for_each(|bit| each((first + bit) as u32, slacks[bit]));
            }
        },
    )
}
