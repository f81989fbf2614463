//! Which replies are answers that a run can use.

use foldhash::HashMap;

use super::options::Options;
use crate::algorithms::engine::{Engine, Question};
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::{Name, Refusal};

pub struct Admission<N> {
    pub tolerance: f64,
    /// Whether an answer outside its limits is taken as it is.
    pub is_soft: bool,
    /// The answer that says that there is no such edge, if the edges are those of a listed graph.
    absence: Option<Interval>,
    /// The most answers that may leave one edge unknown, if any may.
    max_answers: Option<u32>,
    /// How many answers have left each edge unknown.
    narrowings: HashMap<N, u32>,
}

impl<N: Name> Admission<N> {
    pub fn new(options: &Options, absence: Option<Interval>) -> Self {
        let max_answers = options.algorithm.takes_intervals().then_some(options.max_answers);
        Self {
            tolerance: options.tolerance,
            is_soft: options.soft_limits,
            absence,
            max_answers,
            narrowings: HashMap::default(),
        }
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

    /// The value to keep of an answer, or `None` if these limits rule it out. It may be outside them by the
    /// tolerance and by an `allowance` for rounding, and is then moved onto them.
    pub fn fit(&self, answer: Interval, limits: Interval, allowance: f64) -> Option<Interval> {
        let is_taken_as_it_is = match Some(answer) == self.absence {
            true => self.is_soft || limits.allows_absence(answer),
            false => self.is_soft && answer.is_valid(),
        };
        N::fit(answer, limits, self.tolerance + allowance).or(is_taken_as_it_is.then_some(answer))
    }

    /// Checks a new answer, `second`, against what the earlier answers for its edge say, `first`.
    /// Returns it, moved by the tolerance if necessary, or an error if the two contradict each
    /// other. With soft limits an earlier interval is only an estimate, and contradicts nothing.
    pub fn reconciled(
        &self,
        name: N,
        first: Interval,
        second: Interval,
    ) -> Result<Interval, Error> {
        if first == second || first.intersection(second).is_valid() || first.allows_absence(second)
        {
            return Ok(second);
        }
        let moved = second.moved_within(first, self.tolerance).filter(|_| first.is_valid());
        let revised = (self.is_soft && !first.is_known()).then_some(second);
        moved.or(revised).ok_or_else(|| name.error(Refusal::Contradiction { first, second }))
    }

    /// Whether a value that has been admitted is a violation. Once an edge has been narrowed, the limits of its
    /// question are an earlier answer, which a later one need only overlap.
    #[inline(never)]
    pub fn is_violation(&self, question: &Question<N>, value: Interval) -> bool {
        let Question { name, limits, .. } = *question;
        if limits.contains(value) || limits.allows_absence(value) {
            return false;
        }
        !(self.narrowings.contains_key(&name) && limits.intersection(value).is_valid())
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
    #[inline(never)]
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
        let value = self.fit(answer, limits, allowance);
        let value = value.ok_or(Refusal::Outside { answer, limits })?;
        self.check_narrowing(name, value)?;
        Ok(value)
    }
}
