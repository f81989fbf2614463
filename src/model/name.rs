//! What names a question: the number of a listed edge, or a pair of items.

use std::hash::Hash;

use super::answer::Answer;
use super::error::{Error, Named};
use super::interval::Interval;
use super::items::{Distance, Pair, rounding_error};

/// Why a reply cannot be used.
pub enum Refusal {
    /// The oracle gave this message and no answer.
    Failed(String),
    Outside {
        answer: Interval,
        limits: Interval,
    },
    /// The answer is an interval, and the algorithm needs a weight.
    Inexact(Interval),
    /// So many answers have left the weight unknown already.
    Stalled(u32),
    NotAsked,
    Contradiction {
        first: Interval,
        second: Interval,
    },
}

/// All that a session needs to know of the things that it asks about.
pub trait Name: Copy + Ord + Hash + Send + Sync + 'static {
    /// An answer as the user sees it.
    type Answer: Copy + Send + Sync;

    /// The answer that gives this a value.
    fn answer(self, value: Interval) -> Self::Answer;

    /// The reverse of that.
    fn split(answer: Self::Answer) -> (Self, Interval);

    /// The name as a message gives it.
    fn describe(self) -> String;

    /// The value to keep of an answer, unless it is further outside `limits` than the tolerance.
    fn fit(answer: Interval, limits: Interval, tolerance: f64) -> Option<Interval>;

    /// Whether an accepted weight counts as lying on one of its limits.
    fn is_on_limit(weight: f64, limits: Interval) -> bool {
        weight.is_finite() && (weight == limits.lower || weight == limits.upper)
    }

    /// Whether a value that does not fit could be right under other limits, and so is worth keeping.
    fn is_possible(value: Interval) -> bool {
        value.is_valid() || value.is_absent()
    }

    /// The error that a user gets for a refusal.
    fn error(self, refusal: Refusal) -> Error;
}

impl Name for u32 {
    type Answer = Answer;

    #[inline]
    fn answer(self, value: Interval) -> Answer {
        Answer { edge: self, value }
    }

    #[inline]
    fn split(answer: Answer) -> (Self, Interval) {
        (answer.edge, answer.value)
    }

    fn describe(self) -> String {
        format!("edge {self}")
    }

    fn fit(answer: Interval, limits: Interval, tolerance: f64) -> Option<Interval> {
        answer.moved_within(limits, tolerance)
    }

    fn error(self, refusal: Refusal) -> Error {
        let edge = self;
        match refusal {
            Refusal::Failed(message) => Error::Oracle { edge, message },
            Refusal::Outside { answer, limits } => Error::Answer { edge, answer, limits },
            Refusal::Inexact(answer) => Error::Inexact { edge, answer },
            Refusal::Stalled(answers) => Error::Stalled { edge, answers },
            Refusal::NotAsked => Error::NotAsked { edge },
            Refusal::Contradiction { first, second } => {
                Error::Contradiction { edge, first, second }
            }
        }
    }
}

impl Name for Pair {
    type Answer = Distance;

    #[inline]
    fn answer(self, value: Interval) -> Distance {
        Distance { pair: self, value: value.lower }
    }

    #[inline]
    fn split(distance: Distance) -> (Self, Interval) {
        (distance.pair, Interval::exact(distance.value))
    }

    fn describe(self) -> String {
        Named(self).to_string()
    }

    /// A distance may be infinite, unless its upper limit is not. It is kept as it was paid for, since a later run may have other bounds.
    fn fit(answer: Interval, limits: Interval, tolerance: f64) -> Option<Interval> {
        let least = limits.lower - tolerance - rounding_error(limits.lower);
        let fits = (least..=limits.upper).contains(&answer.lower);
        (fits && answer.lower > f64::NEG_INFINITY).then_some(answer)
    }

    /// A distance that the tolerance has let in keeps its value, which is below the limit.
    fn is_on_limit(distance: f64, limits: Interval) -> bool {
        distance <= limits.lower || distance == limits.upper
    }

    fn is_possible(value: Interval) -> bool {
        value.is_valid() || value == Interval::exact(f64::INFINITY)
    }

    fn error(self, refusal: Refusal) -> Error {
        let pair = self;
        let failed = |why: &str| Error::Callback(format!("{}: {why}", Named(self)));
        match refusal {
            Refusal::Failed(message) => failed(&format!("the distance failed: {message}")),
            Refusal::Outside { answer, limits } => {
                Error::Distance { pair, distance: answer.lower, bound: limits.lower }
            }
            Refusal::Inexact(_) | Refusal::Stalled(_) => {
                failed("the answer is an interval: give the distance")
            }
            Refusal::NotAsked => Error::PairNotAsked { pair },
            Refusal::Contradiction { first, second } => {
                Error::PairContradiction { pair, first: first.lower, second: second.lower }
            }
        }
    }
}
