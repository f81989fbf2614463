//! Which replies are answers that a run can use.

use foldhash::HashMap;

use super::options::Options;
use crate::algorithms::engine::{Engine, Question};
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

    /// The value to keep of an answer to the engine's question, or why it cannot be used.
    #[inline]
    pub fn admit(
        &self,
        question: &Question<N>,
        answer: Interval,
        engine: &impl Engine<Name = N>,
    ) -> Result<Interval, Refusal> {
        let Interval { lower, upper } = question.limits;
        if answer.is_known() && lower < answer.lower && answer.lower < upper {
            return Ok(answer);
        }
        self.admit_unusual(question, answer, engine.rounding_allowance(question, answer))
    }

    /// Fails if a value would leave its edge unknown, and the algorithm can take no more such answers.
    pub fn check_narrowing(&self, name: N, value: Interval) -> Result<(), Refusal> {
        if value.is_known() {
            return Ok(());
        }
        let most = self.max_answers.ok_or(Refusal::Inexact(value))?;
        match self.narrowings.get(&name) {
            Some(&answers) if answers >= most => Err(Refusal::Stalled(most)),
            _ => Ok(()),
        }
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
        allowance: f64,
    ) -> Result<Interval, Refusal> {
        let Question { name, limits, .. } = *question;
        let value = N::fit(answer, limits, self.tolerance + allowance);
        let value = value.ok_or(Refusal::Outside { answer, limits })?;
        self.check_narrowing(name, value)?;
        Ok(value)
    }
}
