//! What can go wrong, and where.

use std::fmt;
use std::path::PathBuf;

use crate::model::interval::Interval;
use crate::model::items::Pair;
use crate::platform::memory::is_available;

/// The most edges (or matroid elements) that a problem may have.
pub const MAX_EDGES: usize = 1_000_000_000;

/// A fault in a problem, an option or an answer. Its text names the place and the remedy.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
#[allow(missing_docs, reason = "each variant's message explains its fields")]
pub enum Error {
    /// An array does not have one entry for each edge.
    #[error("`{array}` has {found} entries for {expected} edges: give one for each edge")]
    Length { array: &'static str, expected: usize, found: usize },

    /// The problem has more than [`MAX_EDGES`] edges.
    #[error("{edges} edges are more than the limit of {MAX_EDGES}: split the problem")]
    TooLarge { edges: usize },

    /// An edge ends at a vertex that the graph does not have.
    #[error(
        "edge {edge}: vertex {vertex} is out of range for {vertices} vertices: \
         number the vertices from 0, or raise their count"
    )]
    Vertex { edge: u32, vertex: u32, vertices: u32 },

    /// An edge's limits are NaN, in the wrong order, or hold no finite weight.
    #[error(
        "edge {edge}: no finite weight lies between the limits {lower:?} and {upper:?}: \
         give lower <= upper, with -inf or inf for a side without a limit"
    )]
    Limits { edge: u32, lower: f64, upper: f64 },

    /// A query cost is negative or not finite.
    #[error("edge {edge}: the query cost is {cost:?}: give a finite cost of at least 0")]
    Cost { edge: u32, cost: f64 },

    /// A weight that was given in advance is missing or outside its limits.
    #[error("edge {edge}: the weight is {weight:?}: give a finite weight within {limits}")]
    Weight { edge: u32, weight: f64, limits: Interval },

    /// An answer is not a finite weight, or an interval, within the edge's limits.
    #[error(
        "edge {edge}: the answer {answer} is not a finite weight within {limits}: {}", remedy(*answer)
    )]
    Answer { edge: u32, answer: Interval, limits: Interval },

    /// An answer is an interval, and the algorithm needs a weight.
    #[error(
        "edge {edge}: the answer {answer} is an interval: answer with the weight, or use u-red"
    )]
    Inexact { edge: u32, answer: Interval },

    /// An edge was asked as often as the options allow, and is needed again.
    #[error(
        "edge {edge}: {answers} answers have not settled it: \
         make the oracle narrow it further, or allow more answers for each edge"
    )]
    Stalled { edge: u32, answers: u32 },

    /// The oracle gave no answer.
    #[error("edge {edge}: the oracle failed: {message}")]
    Oracle { edge: u32, message: String },

    /// An answer came for an edge that is not waiting for one.
    #[error("edge {edge} is not waiting for an answer: answer the edges that were asked for")]
    NotAsked { edge: u32 },

    /// A list names an edge that the problem does not have.
    #[error("there is no edge {edge}: the {edges} edges are numbered from 0")]
    NoSuchEdge { edge: u32, edges: usize },

    /// An option or argument is out of range, or does not go with another.
    #[error("{0}")]
    Usage(String),

    /// The journal cannot be used.
    #[error("journal {}: {message}", path.display())]
    Journal { path: PathBuf, message: String },

    /// No weight fits two answers for one edge.
    #[error(
        "edge {edge}: the answers {first} and {second} contradict each other: \
         correct or remove the wrong one"
    )]
    Contradiction { edge: u32, first: Interval, second: Interval },

    /// A step would not fit in memory, and has not begun. A session keeps its answers.
    #[error(
        "{edges} edges need about {:.2} GB of memory more than is in use, and that is not free: \
         raise the limit of the job, container or `ulimit`, or take fewer edges",
        *bytes as f64 / 1e9
    )]
    Memory { edges: usize, bytes: u64 },

    /// So many items would not fit in memory. Nothing has been asked yet.
    #[error(
        "{items} items need about {:.2} GB of memory, and that is not free: \
         raise the limit of the job, container or `ulimit`, or take fewer items",
        *bytes as f64 / 1e9
    )]
    TooManyItems { items: u32, bytes: u64 },

    /// The distance of two items is NaN, below its lower bound, or infinite where it cannot be.
    #[error("{}: {}", Named(*pair), misfit(*distance, *bound))]
    Distance { pair: Pair, distance: f64, bound: f64 },

    /// The lower bound for two items is NaN.
    #[error(
        "{}: the lower bound is NaN, or was not set: give a number, or -inf for no bound", Named(*pair)
    )]
    Bound { pair: Pair },

    /// A distance came for two items that are not waiting for one.
    #[error("{} are not waiting for a distance: answer the pairs that were asked for", Named(*pair))]
    PairNotAsked { pair: Pair },

    /// Two items have been given two distances.
    #[error(
        "{}: the distances {first:?} and {second:?} contradict each other: \
         correct or remove the wrong one", Named(*pair)
    )]
    PairContradiction { pair: Pair, first: f64, second: f64 },

    /// The function for the distances of items, or that for their bounds, has failed.
    #[error("{0}")]
    Callback(String),

    /// There is no memory for more answers. Those that were given are kept.
    #[error(
        "memory has run out after {answers} answers, which are kept: \
         raise the limit of the job, container or `ulimit`, and resume from them"
    )]
    OutOfMemory { answers: usize },

    /// With soft limits, most of many answers were outside their limits. The answers are kept.
    #[error(
        "{violations} of {answers} answers are outside their limits, so the units or the columns are probably \
         wrong: correct them, or allow a greater share (--max-violations 1, or the option `max_violations`)"
    )]
    TooManyViolations { violations: usize, answers: usize },

    /// A journal holds a distance that is below its lower bound, or infinite where it cannot be.
    #[error("journal {}: {}", path.display(), journal_misfit(*pair, *distance, *bound))]
    JournalDistance { path: PathBuf, pair: Pair, distance: f64, bound: f64 },
}

/// Checks that `bytes` more can be had now, for work on `edges` edges.
pub(crate) fn check_memory(edges: usize, bytes: u64) -> Result<(), Error> {
    if is_available(bytes) { Ok(()) } else { Err(Error::Memory { edges, bytes }) }
}

/// A pair as a message names it.
pub(crate) struct Named(pub Pair);

impl fmt::Display for Named {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "items {} and {}", self.0[0], self.0[1])
    }
}

const NEVER_INFINITE: &str = "but it must be finite. With envelopes, the likely cause is a function that gives up early, \
     as dtaidistance's `distance_fast` does unless it gets `use_pruning=False`. With pivots, both items reach a third, \
     so a metric joins them too. Make the function return the distance, and leave out any such inf that was stored";

fn journal_misfit(pair: Pair, distance: f64, bound: f64) -> String {
    let pair = Named(pair);
    if distance == f64::INFINITY {
        return format!("it has the distance inf for {pair}, {NEVER_INFINITE}");
    }
    format!(
        "it has the distance {distance:?} for {pair}, whose lower bound is {bound:?}: \
         if it is the journal of other items, start a new one with a key; \
         otherwise correct the bound or that line, or set a tolerance"
    )
}

fn misfit(distance: f64, bound: f64) -> String {
    if distance == f64::INFINITY {
        format!("the distance is inf, {NEVER_INFINITE}")
    } else if distance > f64::NEG_INFINITY {
        format!(
            "the distance {distance:?} is below its lower bound {bound:?}: \
             correct one of them, or set a tolerance if this is a rounding error"
        )
    } else {
        format!("the distance is {distance:?}: give a number, or inf if no edge joins them")
    }
}

/// What to do about an answer that does not fit its limits.
fn remedy(answer: Interval) -> &'static str {
    if answer.lower.is_nan() || answer.upper.is_nan() {
        "NaN means that the oracle's computation failed, or that it left a limit unset"
    } else if answer.lower > answer.upper {
        "give the lower limit first"
    } else if !answer.is_valid() {
        "give a finite weight. For an edge of a graph that does not exist, answer inf, or -inf for a \
         maximum forest; that needs an infinite limit on that side, or soft limits"
    } else {
        "correct the answer or the limits, set a tolerance if this is a rounding error, or make the limits \
         soft (--soft-limits, or the option `soft_limits`) if they are only estimates"
    }
}
