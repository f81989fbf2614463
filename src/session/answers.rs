//! The one way in for an answer: it is checked, then kept, and only then used.
//!
//! One rule holds for an answer that does not fit its limits, wherever it comes from. It is never used and
//! never lost, the error names it, and its question stays open until another answer replaces it.
//!
//! With soft limits every finite number fits, and `passes/` deals with the consequences. Otherwise:
//!
//! - A told answer that does not fit is *refused*, and kept apart from the record.
//! - A recalled one is in the record already, and is marked as a *misfit* there. The other recalled answers
//!   may be as wrong, so none is used or added to the journal until every misfit has been replaced.

use std::collections::BTreeMap;

use super::admission::Admission;
use super::journal::Journal;
use super::options::Options;
use super::record::Record;
use super::totals::Totals;
use super::violations::ViolationCount;
use crate::algorithms::engine::{Engine, Question};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::items::rounding_error;
use crate::model::name::{Name, Refusal};
use crate::platform::memory::is_available;
use crate::tuning::memory::{
    ANSWERS_PER_CHECK, GROWTH_PER_CHECK, RECALLED_BYTES, SPARE_BYTES_PER_ANSWER,
};

pub struct Answers<N: Name> {
    pub record: Record<N>,
    /// The totals of the used answers.
    pub totals: Totals,
    pub journal: Option<Journal<N>>,
    pub admission: Admission<N>,
    /// How many answers were violations. Its counts stay 0 unless the limits are soft.
    pub violation_count: ViolationCount,
    /// The last refused answer for each question that has had no accepted one since.
    refused: BTreeMap<N, Interval>,
    /// The position of each misfit in the record, and the error that names it.
    misfits: BTreeMap<N, (usize, Error)>,
    /// The positions of the recalled answers that misfits have kept out of the journal, ascending.
    held_back: Vec<usize>,
    /// The answers that the tolerance has moved by more than a rounding error, as they were paid for.
    pub moved: Vec<N::Answer>,
    /// How many used answers the last check of the memory has allowed for.
    allowed: usize,
}

impl<N: Name> Answers<N> {
    pub fn new(options: &Options, admission: Admission<N>) -> Self {
        let max_share = options.max_violations;
        Self {
            record: Record::new(),
            totals: Totals::default(),
            journal: None,
            admission,
            violation_count: ViolationCount { answers: 0, violations: 0, max_share },
            refused: BTreeMap::new(),
            misfits: BTreeMap::new(),
            held_back: Vec::new(),
            moved: Vec::new(),
            allowed: ANSWERS_PER_CHECK,
        }
    }

    /// Every answer of the record, used or not, in the order in which they came.
    #[inline]
    pub fn all(&self) -> &[N::Answer] {
        self.record.all()
    }

    pub fn refused(&self) -> Vec<N::Answer> {
        self.refused.iter().map(|(name, &value)| name.answer(value)).collect()
    }

    pub fn refused_count(&self) -> usize {
        self.refused.len()
    }

    pub fn newly_queried(&self) -> usize {
        self.totals.queries - self.totals.recalled
    }

    /// Whether the last check of the memory has allowed for `more` answers.
    #[inline]
    pub fn has_room_for(&self, more: usize) -> bool {
        self.totals.queries + more <= self.allowed
    }

    /// Makes sure that `more` answers can be kept, before anyone pays for them.
    #[cold]
    pub fn reserve(&mut self, more: usize) -> Result<(), Error> {
        let more = more + (self.all().len() / GROWTH_PER_CHECK).max(ANSWERS_PER_CHECK);
        if !self.record.reserve(more) {
            return Err(self.out_of_memory());
        }
        self.check_memory(SPARE_BYTES_PER_ANSWER * more as u64)?;
        self.allowed = self.totals.queries + more;
        Ok(())
    }

    /// Fails unless so many bytes are free, beside those that a result needs for the answers so far.
    pub fn check_memory(&self, bytes: u64) -> Result<(), Error> {
        let for_result = SPARE_BYTES_PER_ANSWER * self.all().len() as u64;
        if is_available(bytes + for_result) { Ok(()) } else { Err(self.out_of_memory()) }
    }

    pub fn out_of_memory(&self) -> Error {
        Error::OutOfMemory { answers: self.all().len() }
    }

    /// Checks a reply, and adds it to the journal. Returns the value to use. A write or a sync of the
    /// journal must follow.
    #[inline]
    pub fn accept(
        &mut self,
        question: &Question<N>,
        reply: impl Reply,
        engine: &impl Engine<Name = N>,
    ) -> Result<Interval, Error> {
        let name = question.name;
        let paid = reply.into_interval().map_err(|message| name.error(Refusal::Failed(message)))?;
        let value = self.admission.admit(question, paid, engine);
        let value = value.map_err(|refusal| self.refuse(name, paid, refusal))?;
        let value = self.record.reconciled(name, value, &self.admission)?;
        self.keep(name, paid, value);
        if self.admission.is_soft {
            self.violation_count.answers += 1;
            self.violation_count.violations +=
                usize::from(self.admission.is_violation(question, value));
        }
        Ok(value)
    }

    /// Adds an accepted answer to the record, as used.
    #[inline(always)]
    pub fn use_new(&mut self, question: &Question<N>, value: Interval) {
        self.record.add_told(question.name, value);
        if !self.refused.is_empty() {
            self.forget_refused(question.name);
        }
        self.count(question, value);
    }

    #[cold]
    fn forget_refused(&mut self, name: N) {
        self.refused.remove(&name);
    }

    /// Why a reply that nobody is waiting for is refused. A recalled answer may have taken its place, and
    /// then it is more useful to know whether the two contradict each other.
    #[cold]
    pub fn unasked(&self, name: N, reply: impl Reply) -> Error {
        let value = reply.into_interval().ok().filter(|value| value.is_valid());
        let compared = value.map(|it| self.record.reconciled(name, it, &self.admission));
        compared.and_then(Result::err).unwrap_or_else(|| name.error(Refusal::NotAsked))
    }

    /// Waits until the disk has all answers of the journal, if there is one.
    #[inline]
    pub fn sync(&mut self) -> Result<(), Error> {
        self.journal.as_mut().map_or(Ok(()), Journal::sync)
    }

    /// Takes the answers of an earlier run. Each is moved onto its `limits` as the tolerance
    /// allows, and `misfits` has the errors for those that do not fit. None is taken if two
    /// contradict each other. A sync of the journal must follow.
    pub fn recall(
        &mut self,
        answers: &[N::Answer],
        limits: impl Fn(N) -> Option<Interval>,
        misfits: Vec<(N, Error)>,
    ) -> Result<(), Error> {
        if !self.record.reserve_recalled(answers.len()) {
            return Err(self.out_of_memory());
        }
        self.check_memory(RECALLED_BYTES * answers.len() as u64)?;
        let (corrections, others): (Vec<_>, Vec<_>) =
            answers.iter().copied().map(N::split).partition(|&(name, _)| self.can_correct(name));
        let first = self.all().len();
        let mut news = Vec::new();
        let moved =
            |name, paid| limits(name).and_then(|limits| self.admission.fit(paid, limits, 0.0));
        let values = others.iter().map(|&(name, paid)| (name, moved(name, paid).unwrap_or(paid)));
        self.record.add_recalled(values, &self.admission, |number| news.push(number))?;
        for (name, value) in corrections {
            if let Some((position, _)) = self.misfits.remove(&name) {
                self.record.correct(position, value);
            }
        }
        misfits.into_iter().for_each(|(name, error)| self.mark_misfit(name, error));
        self.release_held_back();
        for (position, number) in (first..).zip(news) {
            let (name, paid) = others[number];
            self.refused.remove(&name);
            match self.has_misfits() {
                true => self.held_back.push(position),
                false => self.keep(name, paid, N::split(self.all()[position]).1),
            }
        }
        Ok(())
    }

    #[inline]
    pub fn has_misfits(&self) -> bool {
        !self.misfits.is_empty()
    }

    /// The error for the first misfit, if there is one.
    #[inline]
    pub fn check_misfits(&self) -> Result<(), Error> {
        self.misfits.values().next().map_or(Ok(()), |(_, error)| Err(error.clone()))
    }

    /// The error for this question's recalled answer, if that is a misfit.
    pub fn misfit(&self, name: N) -> Option<&Error> {
        self.misfits.get(&name).map(|(_, error)| error)
    }

    /// Whether a question has a misfit that another answer can replace. One that is in the journal cannot be
    /// replaced, since the journal would then contradict itself.
    #[inline]
    pub fn can_correct(&self, name: N) -> bool {
        self.misfits.get(&name).is_some_and(|(position, _)| {
            self.journal.is_none() || self.held_back.binary_search(position).is_ok()
        })
    }

    /// Whether an unused answer can stand for this query.
    pub fn covers(&self, question: &Question<N>) -> bool {
        self.record.unused_count() > 0 && self.find_unused(question).is_some()
    }

    /// Uses a recalled answer to the question and returns its value, if there is one. It fails if only now
    /// that answer turns out to be a misfit.
    pub fn use_recalled(
        &mut self,
        question: &Question<N>,
        engine: &impl Engine<Name = N>,
    ) -> Result<Option<Interval>, Error> {
        let Some((position, value)) = self.find_unused(question) else { return Ok(None) };
        if let Err(refusal) = self.admission.admit(question, value, engine) {
            let error = question.name.error(refusal);
            self.mark_misfit(question.name, error.clone());
            return Err(error);
        }
        self.record.mark_used(question.name, position);
        self.totals.recalled += 1;
        self.count(question, value);
        Ok(Some(value))
    }

    /// The totals as if the run had asked for the unused answers too. `terms` gives the limits of an edge
    /// and the cost of its query.
    pub fn totals_with_unused(&self, terms: impl Fn(N) -> (Interval, f64)) -> Totals {
        let mut totals = self.totals;
        for (name, value) in self.record.unused().into_iter().map(N::split) {
            let (limits, cost) = terms(name);
            totals.add::<N>(value, limits, cost);
            totals.recalled += 1;
        }
        totals
    }

    /// Counts the unused answers as used.
    pub fn use_all(&mut self, terms: impl Fn(N) -> (Interval, f64)) {
        if self.record.unused_count() > 0 {
            self.totals = self.totals_with_unused(terms);
            self.record.mark_all_used();
        }
    }

    /// The position and the value of the oldest unused answer that the question can take. A run of another
    /// algorithm may have left some that it cannot, such as intervals where it needs a weight.
    fn find_unused(&self, question: &Question<N>) -> Option<(usize, Interval)> {
        let Question { name, limits, .. } = *question;
        self.record.unused_for(name).find_map(|(position, value)| {
            if value.is_known() {
                return Some((position, value));
            }
            // An interval that is wider than what the run knows by now would waste a query.
            let is_outdated = value != limits && value.contains(limits);
            let value = limits.revised(value);
            let is_usable = !is_outdated && self.admission.check_narrowing(name, value).is_ok();
            is_usable.then_some((position, value))
        })
    }

    /// The journal gets the answer as it was `paid` for, and the record its `value` after any move.
    #[inline]
    fn keep(&mut self, name: N, paid: Interval, value: Interval) {
        if paid != value && value.is_known() {
            self.note_move(name, paid, value.lower);
        }
        if let Some(journal) = &mut self.journal {
            journal.add(name, paid);
        }
    }

    #[cold]
    fn note_move(&mut self, name: N, paid: Interval, weight: f64) {
        let nearest = weight.clamp(paid.lower, paid.upper);
        if (nearest - weight).abs() > rounding_error(weight) {
            self.moved.push(name.answer(Interval::exact(nearest)));
        }
    }

    #[cold]
    fn refuse(&mut self, name: N, value: Interval, refusal: Refusal) -> Error {
        if N::is_possible(value) {
            self.refused.insert(name, value);
            self.journal.iter_mut().for_each(|journal| journal.set_aside(name, value));
        }
        name.error(refusal)
    }

    fn mark_misfit(&mut self, name: N, error: Error) {
        if let Some((position, _)) = self.record.unused_for(name).last() {
            self.misfits.insert(name, (position, error));
        }
    }

    /// Adds the answers that were held back to the journal, once no misfit is left.
    fn release_held_back(&mut self) {
        if !self.has_misfits() {
            for position in std::mem::take(&mut self.held_back) {
                let (name, value) = N::split(self.all()[position]);
                self.keep(name, value, value);
            }
        }
    }

    #[inline]
    fn count(&mut self, question: &Question<N>, value: Interval) {
        self.totals.add::<N>(value, question.limits, question.cost);
        if !value.is_known() {
            self.admission.count_narrowing(question.name);
        }
    }
}
