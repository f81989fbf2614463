//! What a run returns, as structs that C reads directly.

use std::ffi::{CString, c_char};

use super::pointers::{Owned, array};
use super::status::Fault;
use super::strings::c_lines;
use crate::{Answer, Interval, Outcome, Solution, Statistics};

/// What a query revealed: a weight, if the limits are equal, or else a narrower interval.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct CAnswer {
    /// The edge that was queried.
    pub edge: u32,
    /// Its weight is at least this.
    pub lower: f64,
    /// Its weight is at most this.
    pub upper: f64,
}

impl From<Answer> for CAnswer {
    fn from(Answer { edge, value }: Answer) -> Self {
        Self { edge, lower: value.lower, upper: value.upper }
    }
}

/// # Safety
///
/// `first` must be NULL or lead to `count` answers.
pub(super) unsafe fn read_answers(
    first: *const CAnswer,
    count: usize,
) -> Result<Vec<Answer>, Fault> {
    // SAFETY: the caller vouches for the answers, which are copied at once.
    let answers = unsafe { array(first, count, "answers") }?.iter();
    Ok(answers
        .map(|&CAnswer { edge, lower, upper }| Answer { edge, value: Interval { lower, upper } })
        .collect())
}

/// Counts and times of a run so far.
#[repr(C)]
#[derive(Clone, Copy, Debug, Default)]
pub struct CStatistics {
    /// The number of answers.
    pub queries: usize,
    /// Their total cost.
    pub query_cost: f64,
    /// The number of batches in which they were answered.
    pub rounds: usize,
    /// How many answers came from a journal or `umst_session_recall`.
    pub recalled: usize,
    /// How many answers were a weight on a limit. The ratios hold only if no weight is,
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
    /// Room for later versions.
    pub reserved: [u64; 8],
}

impl From<Statistics> for CStatistics {
    fn from(statistics: Statistics) -> Self {
        Self {
            queries: statistics.queries,
            query_cost: statistics.query_cost,
            rounds: statistics.rounds,
            recalled: statistics.recalled,
            on_limit: statistics.on_limit,
            kernel_edges: statistics.kernel_edges,
            decided_edges: statistics.decided_edges,
            filter_seconds: statistics.filter_seconds,
            reduce_seconds: statistics.reduce_seconds,
            query_seconds: statistics.query_seconds,
            reserved: [0; 8],
        }
    }
}

/// What a solve has found. The values from 2 to 4 come only from a subproblem, and have no tree.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum OutcomeCode {
    /// The tree is certainly minimum, and `UMST_CUT_WEIGHT` has its weight.
    UmstOutcomeCertain = 0,
    /// The solve has stopped before it has proven a tree, and the tree is the best guess.
    UmstOutcomeUncertain = 1,
    /// The minimum weight is at least the cutoff.
    UmstOutcomeCutOff = 2,
    /// The edges that are fixed in close a cycle, or one of them does not exist.
    UmstOutcomeCycle = 3,
    /// Without the edges that are fixed out, the graph has more components.
    UmstOutcomeDisconnected = 4,
    /// The tree is certainly minimum, but `UMST_CUT_WEIGHT` has stopped before it had the weight.
    UmstOutcomeWeightUnknown = 5,
    /// With soft limits, some answers were outside their limits. The tree is minimum unless an edge that
    /// was never asked is outside its limits too.
    UmstOutcomeLimitsViolated = 6,
}

impl From<Outcome> for OutcomeCode {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Certain => Self::UmstOutcomeCertain,
            Outcome::Uncertain => Self::UmstOutcomeUncertain,
            Outcome::CutOff => Self::UmstOutcomeCutOff,
            Outcome::Cycle => Self::UmstOutcomeCycle,
            Outcome::Disconnected => Self::UmstOutcomeDisconnected,
            Outcome::LimitsViolated => Self::UmstOutcomeLimitsViolated,
            Outcome::WeightUnknown => Self::UmstOutcomeWeightUnknown,
        }
    }
}

/// A spanning forest and the answers behind it. The library allocates it, and it owns its arrays.
#[repr(C)]
pub struct CResult {
    /// The edges of the forest, ascending. Empty if the outcome has no tree, and after a failed
    /// independence test, a defect or a lack of memory.
    pub tree: *const u32,
    /// Their number. With a tree, a graph has `vertices - tree_size` components.
    pub tree_size: usize,
    /// The answers in the order in which the run used them, and after an early stop the recalled
    /// ones that it had not reached.
    pub answers: *const CAnswer,
    /// Their number.
    pub answer_count: usize,
    /// Whether the answers prove the forest minimum. False without a tree, after an early stop, and after a
    /// violation of soft limits.
    pub certain: bool,
    /// How much heavier than the minimum the forest can be: 0 if it is certain, INFINITY without one.
    pub max_excess: f64,
    /// The weight of the forest after a finished run of `UMST_CUT_WEIGHT`, or else NAN.
    pub tree_weight: f64,
    /// What to know about the guarantee, one line for each warning, or "".
    pub warnings: *const c_char,
    /// Counts and times.
    pub statistics: CStatistics,
    /// What the solve has found.
    pub outcome: OutcomeCode,
    /// The answers that were paid for and did not fit. If their limits were at fault, a new session can
    /// recall them.
    pub refused: *const CAnswer,
    /// Their number.
    pub refused_count: usize,
    /// With soft limits: the edges whose answers were outside their limits, ascending.
    pub violations: *const u32,
    /// Their number.
    pub violation_count: usize,
}

type OwnedResult = Owned<CResult, ([Vec<u32>; 2], [Vec<CAnswer>; 2], CString)>;

/// The answers are converted in their own memory, since there may be no other.
pub(super) fn publish(solution: Solution, refused: Vec<Answer>) -> *mut CResult {
    let [answers, refused]: [Vec<CAnswer>; 2] =
        [solution.answers, refused].map(|list| list.into_iter().map(CAnswer::from).collect());
    let warnings = c_lines(&solution.warnings);
    let view = CResult {
        tree: solution.tree.as_ptr(),
        tree_size: solution.tree.len(),
        answers: answers.as_ptr(),
        answer_count: answers.len(),
        certain: solution.certain,
        max_excess: solution.max_excess,
        tree_weight: solution.tree_weight.unwrap_or(f64::NAN),
        warnings: warnings.as_ptr(),
        statistics: solution.statistics.into(),
        outcome: solution.outcome.into(),
        refused: refused.as_ptr(),
        refused_count: refused.len(),
        violations: solution.violations.as_ptr(),
        violation_count: solution.violations.len(),
    };
    OwnedResult::publish(view, ([solution.tree, solution.violations], [answers, refused], warnings))
}

/// Releases a result and its arrays.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_result_free(result: *mut CResult) {
    // SAFETY: by the header's rules it is NULL or a live result, and all come from `publish`.
    unsafe { OwnedResult::release(result) }
}
