//! Which replies are answers that a run can use.

use foldhash::HashMap;

use super::options::Options;
use crate::algorithms::engine::Question;
use crate::model::interval::Interval;
use crate::model::name::{Name, Refusal};

pub struct Admission<N> {
    pub tolerance: f64,
    /// The most answers that may leave one edge unknown, if any may.
    max_answers: Option<u32>,
    /// How many answers have left each edge unknown.
    narrowings: HashMap<N, u32>,
}

impl<N: Name> Admission<N> {
    pub fn new(options: &Options) -> Self {
        let max_answers = options.algorithm.takes_intervals().then_some(options.max_answers);
        Self { tolerance: options.tolerance, max_answers, narrowings: HashMap::default() }
    }

    /// The value to keep of an answer, or why it cannot be used. `allowance` is the engine's for rounding.
    #[inline]
    pub fn admit(
        &self,
        question: &Question<N>,
        answer: Interval,
        allowance: impl FnOnce(Interval) -> f64,
    ) -> Result<Interval, Refusal> {
        let Interval { lower, upper } = question.limits;
        if answer.is_known() && lower < answer.lower && answer.lower < upper {
            return Ok(answer);
        }
        self.admit_unusual(question, answer, self.tolerance + allowance(answer))
    }

    /// Notes that an answer which leaves its edge unknown has been used.
    #[cold]
    pub fn count_narrowing(&mut self, name: N) {
        *self.narrowings.entry(name).or_default() += 1;
    }

    #[cold]
    fn admit_unusual(
        &self,
        question: &Question<N>,
        answer: Interval,
        tolerance: f64,
    ) -> Result<Interval, Refusal> {
        let Question { name, limits, .. } = *question;
        let answer =
            N::fit(answer, limits, tolerance).ok_or(Refusal::Outside { answer, limits })?;
        if !answer.is_known() {
            let most = self.max_answers.ok_or(Refusal::Inexact(answer))?;
            if self.narrowings.get(&name).is_some_and(|&answers| answers >= most) {
                return Err(Refusal::Stalled(most));
            }
        }
        Ok(answer)
    }
}
