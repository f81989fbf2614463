//! The one way in for an answer: it is checked, then kept, and only then used.

use std::collections::BTreeMap;

use super::admission::Admission;
use super::journal::Journal;
use super::options::Options;
use super::recalled::Recalled;
use super::solution::Statistics;
use crate::algorithms::engine::{Engine, Question};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::{Name, Refusal};
use crate::platform::memory::{is_available, reserve};
use crate::structures::compensated_sum::CompensatedSum;
use crate::tuning::memory::{
    ANSWERS_PER_CHECK, GROWTH_PER_CHECK, RECALLED_BYTES, SPARE_BYTES_PER_ANSWER,
};

/// The totals of the answers that a run has used.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    queries: usize,
    pub cost: CompensatedSum,
    on_limit: usize,
    recalled: usize,
}

impl Totals {
    pub fn counted_in(self, statistics: Statistics) -> Statistics {
        let Self { queries, cost, on_limit, recalled } = self;
        Statistics { queries, query_cost: cost.plain, on_limit, recalled, ..statistics }
    }

    #[inline]
    fn add(&mut self, Interval { lower, upper }: Interval, limits: Interval, cost: f64) {
        self.queries += 1;
        self.cost = self.cost.plus(cost);
        // A distance that the tolerance has let in keeps its value, which is below the limit.
        if lower <= limits.lower || upper == limits.upper {
            self.on_limit += usize::from(lower == upper);
        }
    }
}

pub struct Answers<N: Name> {
    /// In the order in which the run has used them.
    pub used: Vec<N::Answer>,
    pub totals: Totals,
    pub journal: Option<Journal<N>>,
    pub admission: Admission<N>,
    /// Nothing until an answer is recalled, which spares most runs the index.
    recalled: Option<Recalled<N>>,
    /// The answers that were paid for and refused. Their limits may be what is wrong.
    refused: BTreeMap<N, Interval>,
    /// How many used answers the last look at the memory has allowed for.
    allowed: usize,
}

impl<N: Name> Answers<N> {
    pub fn new(options: &Options) -> Self {
        Self {
            used: Vec::new(),
            totals: Totals::default(),
            journal: None,
            admission: Admission::new(options),
            recalled: None,
            refused: BTreeMap::new(),
            allowed: ANSWERS_PER_CHECK,
        }
    }

    /// Every answer, used or not, in the order in which they came.
    pub fn all(&self) -> &[N::Answer] {
        self.recalled.as_ref().map_or(&self.used, Recalled::all)
    }

    /// The same without a copy, for which there may be no memory.
    pub fn into_all(self) -> Vec<N::Answer> {
        self.recalled.map_or(self.used, Recalled::into_all)
    }

    /// The refused answers that no accepted one has replaced.
    pub fn refused(&self) -> Vec<N::Answer> {
        self.refused.iter().map(|(name, &value)| name.answer(value)).collect()
    }

    pub fn refused_count(&self) -> usize {
        self.refused.len()
    }

    /// Makes sure that `more` answers can be kept, before anyone pays for them.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<(), Error> {
        if self.used.len() + more <= self.allowed { Ok(()) } else { self.grow(more) }
    }

    #[cold]
    fn grow(&mut self, more: usize) -> Result<(), Error> {
        let answers = self.all().len();
        let more = more + (answers / GROWTH_PER_CHECK).max(ANSWERS_PER_CHECK);
        let fits = reserve(&mut self.used, more)
            && self.recalled.as_mut().is_none_or(|recalled| recalled.reserve(more))
            && is_available(SPARE_BYTES_PER_ANSWER * (answers + more) as u64);
        if !fits {
            return Err(Error::OutOfMemory { answers });
        }
        self.allowed = self.used.len() + more;
        Ok(())
    }

    /// The value in a reply, or why it cannot be used.
    #[inline]
    pub fn check(
        &mut self,
        question: &Question<N>,
        reply: impl Reply,
        engine: &impl Engine<Name = N>,
    ) -> Result<Interval, Error> {
        let name = question.name;
        let paid = reply.into_interval().map_err(|message| name.error(Refusal::Failed(message)))?;
        let value =
            self.admission.admit(question, paid, |it| engine.rounding_allowance(question, it));
        let value = value.map_err(|refusal| self.refuse(name, paid, refusal))?;
        match &self.recalled {
            Some(recalled) => recalled.reconciled(name, value, self.admission.tolerance),
            None => Ok(value),
        }
    }

    /// Checks a value, and puts it in the place of a recalled one that has been used and was wrong.
    pub fn replace(
        &mut self,
        question: &Question<N>,
        paid: Interval,
        engine: &impl Engine<Name = N>,
    ) -> Result<Interval, Error> {
        let name = question.name;
        let value =
            self.admission.admit(question, paid, |it| engine.rounding_allowance(question, it));
        let value = value.map_err(|refusal| self.refuse(name, paid, refusal))?;
        let all = self.recalled.iter_mut().flat_map(|recalled| recalled.overrule(name, value));
        let wrong = all.chain(&mut self.used).filter(|answer| N::split(**answer).0 == name);
        wrong.for_each(|answer| *answer = name.answer(value));
        self.refused.remove(&name);
        Ok(value)
    }

    #[cold]
    fn refuse(&mut self, name: N, value: Interval, refusal: Refusal) -> Error {
        if N::is_possible(value) {
            self.refused.insert(name, value);
            self.journal.iter_mut().for_each(|journal| journal.set_aside(name, value));
        }
        name.error(refusal)
    }

    /// Why a reply that nobody is waiting for is refused. A recalled answer may have taken its
    /// place, and then a contradiction is the more useful news.
    #[cold]
    pub fn unasked(&self, name: N, reply: impl Reply) -> Error {
        let value = reply.into_interval().ok().filter(|value| value.is_valid());
        let compared = (self.recalled.as_ref().zip(value))
            .map(|(recalled, value)| recalled.reconciled(name, value, self.admission.tolerance));
        compared.and_then(Result::err).unwrap_or_else(|| name.error(Refusal::NotAsked))
    }

    /// Adds a checked answer to the journal, if there is one. A write or a sync must follow.
    #[inline]
    pub fn keep(&mut self, name: N, value: Interval) {
        if let Some(journal) = &mut self.journal {
            journal.add(name, value);
        }
    }

    /// Waits until the disk has all answers of the journal, if there is one.
    #[inline]
    pub fn sync(&mut self) -> Result<(), Error> {
        self.journal.as_mut().map_or(Ok(()), Journal::sync)
    }

    /// Counts an answer that was queried, checked and kept.
    #[inline]
    pub fn use_new(&mut self, question: &Question<N>, value: Interval) {
        if let Some(recalled) = &mut self.recalled {
            recalled.add_used(question.name, value);
        }
        if !self.refused.is_empty() {
            self.refused.remove(&question.name);
        }
        self.count(question, value);
    }

    /// Those of `answers` that say something new, unless one contradicts another.
    pub fn news(&mut self, answers: &[N::Answer]) -> Result<Vec<N::Answer>, Error> {
        let unindexed = if self.recalled.is_some() { 0 } else { self.used.len() };
        if !is_available(RECALLED_BYTES * (unindexed + answers.len()) as u64) {
            return Err(Error::OutOfMemory { answers: self.all().len() });
        }
        match &self.recalled {
            Some(recalled) => recalled.news(answers, self.admission.tolerance),
            None => Recalled::<N>::new(&self.used).news(answers, self.admission.tolerance),
        }
    }

    /// Keeps the answers of an earlier run, which fit their limits. None is taken if two contradict
    /// each other.
    pub fn recall(&mut self, answers: &[N::Answer]) -> Result<(), Error> {
        let news = if answers.is_empty() { Vec::new() } else { self.news(answers)? };
        for (name, value) in news.iter().copied().map(N::split) {
            self.recalled.get_or_insert_with(|| Recalled::new(&self.used)).add_unused(name, value);
            self.refused.remove(&name);
            self.keep(name, value);
        }
        self.sync()
    }

    #[inline]
    pub fn has_recalled(&self) -> bool {
        self.recalled.is_some()
    }

    #[inline]
    pub fn has_unused(&self) -> bool {
        self.recalled.as_ref().is_some_and(Recalled::has_unused)
    }

    pub fn newly_queried(&self) -> usize {
        self.totals.queries - self.totals.recalled
    }

    /// Whether a recalled answer can stand for this query.
    pub fn covers(&self, question: &Question<N>) -> bool {
        self.recalled.as_ref().is_some_and(|held| held.find(question, &self.admission).is_some())
    }

    /// Counts and returns a recalled answer to the question, if there is one.
    pub fn use_recalled(&mut self, question: &Question<N>) -> Option<Interval> {
        let recalled = self.recalled.as_mut()?;
        let (position, value) = recalled.find(question, &self.admission)?;
        recalled.retire(question.name, position);
        self.totals.recalled += 1;
        self.count(question, value);
        Some(value)
    }

    /// The unused answers, and the totals as if the run had asked for them too. `terms` gives the
    /// limits of an edge and the cost of its query.
    pub fn unused(&self, terms: impl Fn(N) -> (Interval, f64)) -> (Vec<N::Answer>, Totals) {
        let unused = self.recalled.as_ref().map(Recalled::unused).unwrap_or_default();
        let mut totals = self.totals;
        for (name, value) in unused.iter().copied().map(N::split) {
            let (limits, cost) = terms(name);
            totals.add(value, limits, cost);
            totals.recalled += 1;
        }
        (unused, totals)
    }

    /// Counts the unused answers as used.
    pub fn use_all(&mut self, terms: impl Fn(N) -> (Interval, f64)) {
        if self.has_unused() {
            let (unused, totals) = self.unused(terms);
            self.used.extend(unused);
            self.totals = totals;
            self.recalled.iter_mut().for_each(Recalled::retire_all);
        }
    }

    #[inline]
    fn count(&mut self, question: &Question<N>, value: Interval) {
        self.used.push(question.name.answer(value));
        self.totals.add(value, question.limits, question.cost);
        if !value.is_known() {
            self.admission.count_narrowing(question.name);
        }
    }
}
