//! What is known of each weight of a problem, over all its solves and without any offset.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use crate::model::answer::Answer;
use crate::model::interval::Interval;
use crate::model::problem::Problem;

/// It takes 8 bytes an edge. Upper limits are read from the problem, since an answer is nearly always a
/// weight, which the lower limit holds.
pub struct Known {
    pub lower: Vec<f64>,
    is_answered: FixedBitSet,
    /// The upper limits of the answers that are intervals.
    narrowed: HashMap<u32, f64>,
    /// The edges that have an answer, each once.
    pub answered: Vec<u32>,
    /// How many of the session's answers it has caught up with.
    seen: usize,
}

impl Known {
    pub fn new(problem: &Problem) -> Self {
        let (narrowed, answered, seen) = Default::default();
        let is_answered = FixedBitSet::with_capacity(problem.edges());
        Self { lower: problem.lower.to_vec(), is_answered, narrowed, answered, seen }
    }

    #[inline(always)]
    pub fn limits(&self, problem: &Problem, edge: usize) -> Interval {
        let lower = self.lower[edge];
        let narrowed = (!self.narrowed.is_empty()).then(|| self.narrowed.get(&(edge as u32)));
        let answered = narrowed.flatten().copied().unwrap_or(lower);
        let upper =
            std::hint::select_unpredictable(self.is_answered[edge], answered, problem.upper[edge]);
        Interval { lower, upper }
    }

    /// Takes an answer that fits. It may have had it before.
    #[inline]
    pub fn learn(&mut self, problem: &Problem, Answer { edge, value }: Answer) {
        let limits = self.limits(problem, edge as usize).intersection(value);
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

    /// Those of all the session's answers that it has not been shown before.
    pub fn unseen<'a>(&mut self, answers: &'a [Answer]) -> &'a [Answer] {
        &answers[std::mem::replace(&mut self.seen, answers.len())..]
    }
}
