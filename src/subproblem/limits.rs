//! The present limits of every edge, as a flat array that the filter can read with vector instructions.
//!
//! This is an index of the session's record of answers, and knows nothing that the record does not. It is
//! built when a solve first needs it, and catches up with the record before each later use.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::model::answer::Answer;
use crate::model::interval::Interval;
use crate::model::negated::SignedAnswers;
use crate::model::problem::Problem;

/// It takes 8 bytes an edge, since it copies only the lower limits. An answer is nearly always a weight,
/// which the lower limit then holds, and an edge without an answer has its upper limit in the problem.
pub struct PresentLimits {
    /// The lower limit of each edge, without any offset.
    pub lower: Vec<f64>,
    is_answered: FixedBitSet,
    /// The upper limit of each edge whose answers are only intervals.
    narrowed: HashMap<u32, f64>,
    /// The edges that have an answer, each once.
    pub answered: Vec<u32>,
    /// How many of the record's answers it has caught up with.
    seen: usize,
}

impl PresentLimits {
    pub fn new(problem: &Problem) -> Self {
        Self {
            lower: problem.lower.to_vec(),
            is_answered: FixedBitSet::with_capacity(problem.edges()),
            narrowed: HashMap::default(),
            answered: Vec::new(),
            seen: 0,
        }
    }

    #[inline(always)]
    pub fn of(&self, problem: &Problem, edge: usize) -> Interval {
        let lower = self.lower[edge];
        let narrowed = (!self.narrowed.is_empty()).then(|| self.narrowed.get(&(edge as u32)));
        let answered = narrowed.flatten().copied().unwrap_or(lower);
        let upper =
            std::hint::select_unpredictable(self.is_answered[edge], answered, problem.upper[edge]);
        Interval { lower, upper }
    }

    /// Narrows an edge's limits by an answer. Doing that twice with one answer does no harm.
    #[inline]
    pub fn learn(&mut self, problem: &Problem, Answer { edge, value }: Answer) {
        let limits = self.of(problem, edge as usize).revised(value);
        debug_assert!(limits.is_valid(), "an absent edge never reaches this layer");
        self.lower[edge as usize] = limits.lower;
        if !self.is_answered.put(edge as usize) {
            self.answered.push(edge);
        }
        if !limits.is_known() {
            self.narrowed.insert(edge, limits.upper);
        } else if !self.narrowed.is_empty() {
            self.narrowed.remove(&edge);
        }
    }

    /// Given all answers of the record, returns those that it did not have at the last call.
    pub fn unseen<'a>(&mut self, answers: SignedAnswers<'a>) -> SignedAnswers<'a> {
        answers.after(std::mem::replace(&mut self.seen, answers.len()))
    }
}
