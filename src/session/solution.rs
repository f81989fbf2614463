//! What a run returns.

use std::fmt;

use super::violations::ViolationReport;
use crate::algorithms::settings::Algorithm;
use crate::algorithms::tree::Tree;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::subproblem::Outcome;

/// A spanning forest, and the answers that prove it minimum.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The edges of the forest, ascending. A graph has `vertices - tree.len()` components.
    pub tree: Vec<u32>,
    /// The answers, in the order in which the run used them. If it stopped before its algorithm
    /// had finished, the recalled answers that it had not reached follow, and count as queries.
    pub answers: Vec<Answer>,
    /// Whether the answers prove the forest minimum. False without a tree, after an early stop, and after a
    /// violation.
    pub certain: bool,
    /// How much heavier than the minimum the forest can be: 0 if it is certain.
    pub max_excess: f64,
    /// The weight of the forest, from a finished run of [`Algorithm::CutWeight`].
    pub tree_weight: Option<f64>,
    /// Counts and times.
    pub statistics: Statistics,
    /// What the user should know about the guarantee.
    pub warnings: Vec<Warning>,
    /// How the solve has ended, which for a [`Subproblem`](crate::Subproblem) may be without a tree.
    pub outcome: Outcome,
    /// With soft limits: the edges whose answers were outside their limits, ascending. If there is one,
    /// `max_excess` holds only if no edge that was never asked is outside its limits too.
    pub violations: Vec<u32>,
}

impl Solution {
    pub(crate) fn new(
        tree: Tree,
        (answers, statistics): (Vec<Answer>, Statistics),
        warnings: Vec<Warning>,
        violations: Vec<u32>,
    ) -> Self {
        let Tree { edges: tree, max_excess, weight: tree_weight, outcome, .. } = tree;
        let certain = max_excess == 0.0 && violations.is_empty();
        Self {
            tree,
            answers,
            certain,
            max_excess,
            tree_weight,
            statistics,
            warnings,
            outcome,
            violations,
        }
    }

    /// The queried edges, in order. With narrowing answers an edge may come more than once.
    pub fn queried(&self) -> impl ExactSizeIterator<Item = u32> + '_ {
        self.answers.iter().map(|answer| answer.edge)
    }
}

/// What one solve of a session has found. The fields that a [`Solution`] has too mean the same there.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Summary {
    /// The edges of the forest, ascending.
    pub tree: Vec<u32>,
    /// How much heavier than the minimum the forest can be.
    pub max_excess: f64,
    /// The weight of the forest with its offsets, from a finished run of [`Algorithm::CutWeight`].
    pub tree_weight: Option<f64>,
    /// How the solve has ended.
    pub outcome: Outcome,
    /// The number of answers that this solve has used, and no earlier one.
    pub queries: usize,
}

/// Counts and times of a run so far.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Statistics {
    /// The number of answers.
    pub queries: usize,
    /// Their total cost.
    pub query_cost: f64,
    /// The number of batches in which they were answered.
    pub rounds: usize,
    /// How many answers came from an earlier run and were not asked again.
    pub recalled: usize,
    /// How many answers were a weight on a limit, or were moved onto one. The ratios hold only if no weight is,
    /// queried or not.
    pub on_limit: usize,
    /// The edges left undecided before the first query. For the weight, unknown tree edges too.
    pub kernel_edges: usize,
    /// How many of those have been decided: the progress of the run.
    pub decided_edges: usize,
    /// Wall time to check the input, filter it and sort what is left.
    pub filter_seconds: f64,
    /// Wall time from there until the algorithm can ask.
    pub reduce_seconds: f64,
    /// Wall time since then, the oracle's included.
    pub query_seconds: f64,
}

/// A reason why a run may not be what its user expects. Unless it says otherwise, the forest is still right.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Warning {
    /// The costs differ, and this algorithm's ratio needs equal ones.
    UnequalCosts(Algorithm),
    /// The journal was begun with another seed or bound, which the run keeps.
    JournalSeed,
    /// The oracle may be called on several threads, but no batch has more than one edge.
    IdleOracleThreads,
    /// A run on items has resumed from a journal whose key is empty.
    JournalWithoutKey,
    /// The run has stopped asking, because there was no memory for more answers.
    OutOfMemory,
    /// The bounds of items rule out so few pairs that computing all distances is likely to be faster.
    WeakBound,
    /// The tolerance has moved answers onto their limits from further outside than rounding explains. If that
    /// can have changed the forest, it is not called certain.
    MovedAnswers,
    /// Some answers were outside their soft limits, so the forest is not certain.
    Violations(ViolationReport),
    /// The run has stopped asking, because the share of the answers outside their soft limits is
    /// above [`max_violations`](crate::Options::max_violations).
    TooManyViolations,
    /// A journal of format 1 was taken with new limits, and that format cannot show that its edges are the same.
    JournalEdgesUnchecked,
}

impl fmt::Display for Warning {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnequalCosts(algorithm) => write!(
                out,
                "the query costs differ, and the ratio of {algorithm} holds only for equal ones: \
                 balance and random keep theirs for any costs"
            ),
            Self::IdleOracleThreads => write!(
                out,
                "the oracle has threads, but is asked one edge at a time: set a batch to use them"
            ),
            Self::JournalWithoutKey => write!(
                out,
                "the journal has no key, so it would go unnoticed if it were that of other data or \
                 other settings of the distance: give each new journal a key that is a hash of both"
            ),
            Self::OutOfMemory => write!(
                out,
                "the run has stopped asking, because memory has run out: resume from its answers \
                 with more memory"
            ),
            Self::WeakBound => write!(
                out,
                "the bound rules out so few pairs that computing all distances is likely to be faster: \
                 find a tighter bound, and if many items are copies, keep one of each"
            ),
            Self::MovedAnswers => write!(
                out,
                "the tolerance has let in answers that miss their limits by more than a rounding error, so \
                 the limits are wrong, and the forest may be too: correct them, and lower the tolerance"
            ),
            Self::Violations(report) => report.fmt(out),
            Self::TooManyViolations => write!(
                out,
                "the run has stopped asking, because too many answers are outside their limits, so the units or the \
                 columns are probably wrong: correct them, or raise `max_violations`"
            ),
            Self::JournalEdgesUnchecked => write!(
                out,
                "the journal is from an earlier version, which cannot show that only the limits have changed: \
                 make sure that the edges are the same, and in the same order"
            ),
            Self::JournalSeed => write!(
                out,
                "the journal was begun with another seed or bound, and the run goes on with that one"
            ),
        }
    }
}

/// Why a run failed, and the answers that had been paid for by then.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub error: Error,
    /// Give these to [`Session::recall`](crate::Session::recall) to go on without asking them again.
    pub answers: Vec<Answer>,
    /// The answers that did not fit. If their limits were at fault, they can be recalled too.
    pub refused: Vec<Answer>,
    /// The text for the user. As a box it keeps the struct below the size at which Clippy warns.
    pub(super) message: Box<str>,
}

impl Failure {
    pub(super) fn at_start(error: Error) -> Self {
        Self { message: error.to_string().into(), error, answers: Vec::new(), refused: Vec::new() }
    }
}
