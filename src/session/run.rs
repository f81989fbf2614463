//! The bookkeeping that both kinds of session share: which questions wait, and what has been paid.

use std::time::Instant;

use super::admission::Admission;
use super::answers::Answers;
use super::batch::Batch;
use super::journal::{History, Journal};
use super::options::Options;
use super::solution::{Statistics, Warning};
use super::stopping::budget;
use crate::algorithms::engine::{Engine, Question};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;
use crate::tuning::batches::MAX_SMALL_BATCH;
use crate::tuning::memory::MIN_CHECKED_AGAINST_ULIMIT;

/// When a run hands out new questions.
#[derive(Clone, Copy, PartialEq)]
pub enum Pace {
    /// Once the whole batch has been answered.
    Batches,
    /// As soon as fewer than a batch are open.
    Asynchronous,
}

/// An engine at work, with its open questions and all answers.
pub struct Run<E: Engine> {
    pub(crate) engine: E,
    pub(crate) answers: Answers<E::Name>,
    pub(super) batch: Batch<E::Name>,
    pub(super) batch_size: usize,
    /// The pace that the options ask of oracle threads and programs.
    pub(super) pace: Pace,
    budget: f64,
    /// The counts and times that neither the answers nor the engine keep.
    pub(super) statistics: Statistics,
    /// Whether the next answer is the first since questions were handed out, and so counts as a round.
    is_round_new: bool,
    /// Whether more answers are about to be told, so that the journal can take them all at once.
    pub(super) is_telling_many: bool,
    pub(super) warnings: Vec<Warning>,
    began: Instant,
    /// How long the queries have taken, once the run has finished.
    seconds: Option<f64>,
    /// Whether the engine is new or the answers have grown, since its memory was last checked.
    must_check_memory: bool,
}

impl<E: Engine> Run<E> {
    pub(super) fn new(engine: E, options: &Options, admission: Admission<E::Name>) -> Self {
        Self {
            statistics: Statistics { kernel_edges: engine.undecided(), ..Statistics::default() },
            engine,
            answers: Answers::new(options, admission),
            batch: Batch::new(),
            batch_size: options.settings().batch.unwrap_or(1),
            pace: if options.asynchronous { Pace::Asynchronous } else { Pace::Batches },
            budget: options.budget,
            is_round_new: false,
            is_telling_many: false,
            warnings: Vec::new(),
            began: Instant::now(),
            seconds: None,
            must_check_memory: true,
        }
    }

    /// Recalls the answers that a journal has, and adds all later ones to it. `limits` is as in `recall`.
    pub(super) fn resume(
        &mut self,
        (journal, history): (Journal<E::Name>, History<E::Name>),
        limits: impl Fn(E::Name) -> Option<Interval>,
    ) -> Result<(), Error> {
        let recalled = self.answers.recall(&history.answers, limits, Vec::new());
        recalled.map_err(|error| journal.refusal(error))?;
        self.answers.journal = Some(journal);
        Ok(())
    }

    /// Drops the open questions, so that the run can go on with a fresh engine.
    pub(super) fn drop_questions(&mut self) {
        self.batch.clear();
        // The answers to part of a batch may not be on the disk yet. The next `tell` reports a failure.
        _ = self.answers.sync();
        self.reopen();
        self.must_check_memory = true;
    }

    /// Counts the time and the progress of a new solve, which has begun at the time `began`.
    pub(super) fn begin_solve(&mut self, began: Instant) {
        self.began = began;
        self.statistics.kernel_edges = self.engine.undecided();
    }

    /// Hands out what questions the pace, the budget and the engine allow. Recalled answers are used on
    /// the way.
    #[inline]
    pub(super) fn hand_out(&mut self, pace: Pace) -> Result<(), Error> {
        while !self.is_finished() {
            if pace == Pace::Asynchronous && !self.batch.unanswered().is_empty() {
                self.check_memory()?;
                // A failed sync is tried again with the next answer, whose `tell` can report it.
                _ = self.answers.sync();
                self.batch.top_up(self.batch_size, |questions| self.engine.ask_more(questions))?;
            } else if self.batch.is_answered() {
                self.check_memory()?;
                self.batch.refill(|questions| self.engine.ask(questions))?;
            } else {
                break;
            }
            let new = self.fill_batch()?;
            if new == 0 || self.answers.record.unused_count() == 0 {
                break;
            }
            self.use_recalled(new)?;
        }
        Ok(())
    }

    /// Makes sure that the engine can take its next steps, if that may have changed since the last check.
    #[inline]
    fn check_memory(&mut self) -> Result<(), Error> {
        if self.must_check_memory {
            // A chain of violations starts a tiny engine for each answer, which takes less time than a check.
            let bytes = self.engine.working_bytes();
            if bytes >= MIN_CHECKED_AGAINST_ULIMIT {
                self.answers.check_memory(bytes)?;
            }
            self.must_check_memory = false;
        }
        Ok(())
    }

    /// Hands out upcoming questions until the batch is full, and returns their number.
    #[inline]
    fn fill_batch(&mut self) -> Result<usize, Error> {
        let unanswered = self.batch.unanswered();
        if unanswered.is_empty() {
            self.finish();
            return Ok(0);
        }
        let wanted = &unanswered[..self.batch_size.min(unanswered.len())];
        let size = budget::affordable(self.budget, wanted, &self.answers);
        let new = size.saturating_sub(self.batch.waiting().len());
        if new > 0 {
            if !self.answers.has_room_for(size) {
                self.must_check_memory = true;
                self.answers.reserve(size)?;
            }
            self.batch.hand_out(new);
            self.is_round_new = true;
        }
        Ok(new)
    }

    #[cold]
    pub(super) fn finish(&mut self) {
        self.seconds.get_or_insert_with(|| self.began.elapsed().as_secs_f64());
    }

    /// Takes back a `finish`.
    pub(super) fn reopen(&mut self) {
        self.seconds = None;
    }

    #[inline]
    pub fn is_finished(&self) -> bool {
        self.seconds.is_some()
    }

    /// The questions that have been handed out and have no answer yet. A run that has finished early
    /// still takes their answers, since the caller may be paying for them.
    #[inline]
    pub fn waiting(&self) -> &[E::Name] {
        self.batch.waiting()
    }

    #[inline]
    pub(super) fn tell(&mut self, name: E::Name, reply: impl Reply) -> Result<(), Error> {
        let Some(question) = self.batch.bring_to_front(name) else {
            return Err(self.answers.unasked(name, reply));
        };
        let value = self.accept(&question, reply)?;
        self.use_new(&question, value);
        self.save()?;
        self.check_violations()
    }

    /// Fails if so many answers are outside their soft limits that the run should not pay for more.
    #[inline]
    pub(super) fn check_violations(&self) -> Result<(), Error> {
        if self.answers.admission.is_soft { self.answers.violation_count.check() } else { Ok(()) }
    }

    /// Checks a reply, and adds it to the journal. Returns the value that the run is to use.
    #[inline]
    pub(super) fn accept(
        &mut self,
        question: &Question<E::Name>,
        reply: impl Reply,
    ) -> Result<Interval, Error> {
        self.answers.accept(question, reply, &self.engine)
    }

    /// Puts the answers into the journal. The disk must have them before the next batch is asked, so the last
    /// answer of a batch waits for it. The others need only outlast the process.
    #[inline]
    fn save(&mut self) -> Result<(), Error> {
        match &mut self.answers.journal {
            None => Ok(()),
            Some(_) if self.is_telling_many => Ok(()),
            Some(journal) if self.batch.is_answered() => journal.sync(),
            Some(journal) => journal.write(),
        }
    }

    /// Takes the answers of an earlier run, and uses those that waiting questions want. An answer is moved onto
    /// its `limits`, if it has any, as the tolerance allows. `misfits` has the errors for those that do not fit their limits.
    pub(super) fn recall(
        &mut self,
        answers: &[<E::Name as Name>::Answer],
        limits: impl Fn(E::Name) -> Option<Interval>,
        misfits: Vec<(E::Name, Error)>,
    ) -> Result<(), Error> {
        let had_misfits = self.answers.has_misfits();
        self.answers.recall(answers, limits, misfits)?;
        if !self.answers.has_misfits() {
            // A misfit that shows only now is reported when the next question is asked for.
            _ = match had_misfits {
                true => self.use_recalled(self.waiting().len()),
                false => self.use_recalled_for(answers),
            };
        }
        self.answers.sync()
    }

    /// The answers that the tolerance has moved by more than a rounding error, as they were given.
    pub fn moved_answers(&self) -> &[<E::Name as Name>::Answer] {
        &self.answers.moved
    }

    pub fn refused_count(&self) -> usize {
        self.answers.refused_count()
    }

    /// Whether the options keep each batch so small that it is paid for whole, even after one of its answers
    /// has failed. A driver hands out a larger one bit by bit, and stops at the first failure.
    pub fn has_small_batches(&self) -> bool {
        self.batch_size <= MAX_SMALL_BATCH
    }

    pub fn set_budget(&mut self, budget: f64) -> Result<(), Error> {
        Options { budget, ..Options::default() }.check()?;
        self.budget = budget;
        Ok(())
    }

    pub fn statistics(&self) -> Statistics {
        let (undecided, query_seconds) = match self.seconds {
            Some(seconds) => (0, seconds),
            None => (self.engine.undecided(), self.began.elapsed().as_secs_f64()),
        };
        let decided_edges = self.statistics.kernel_edges.saturating_sub(undecided);
        self.answers.totals.counted_in(Statistics {
            decided_edges,
            query_seconds,
            ..self.statistics
        })
    }

    pub fn warnings(&self) -> &[Warning] {
        &self.warnings
    }

    pub(crate) fn warn(&mut self, warning: Warning) {
        if !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }

    /// Answers the last `count` waiting questions from the record, where it has unused answers for them.
    fn use_recalled(&mut self, count: usize) -> Result<(), Error> {
        // Answering a question reorders only those before it.
        for from_end in (1..=count).rev() {
            let waiting = self.batch.waiting_questions();
            self.answer_from_record(waiting[waiting.len() - from_end])?;
        }
        Ok(())
    }

    /// Does the same for the questions of some answers, without reading all that wait.
    fn use_recalled_for(&mut self, answers: &[<E::Name as Name>::Answer]) -> Result<(), Error> {
        if answers.len() >= self.waiting().len() {
            return self.use_recalled(self.waiting().len());
        }
        for &answer in answers {
            if let Some(question) = self.batch.find(E::Name::split(answer).0) {
                self.answer_from_record(question)?;
            }
        }
        Ok(())
    }

    fn answer_from_record(&mut self, question: Question<E::Name>) -> Result<(), Error> {
        if let Some(value) = self.answers.use_recalled(&question, &self.engine)? {
            self.batch.bring_to_front(question.name);
            self.pass_on(&question, value);
        }
        Ok(())
    }

    /// Uses a checked and kept answer to the question at the front of the batch.
    #[inline]
    pub(super) fn use_new(&mut self, question: &Question<E::Name>, value: Interval) {
        self.answers.use_new(question, value);
        self.pass_on(question, value);
    }

    #[inline]
    fn pass_on(&mut self, question: &Question<E::Name>, value: Interval) {
        self.batch.pop_front();
        self.statistics.rounds += usize::from(std::mem::take(&mut self.is_round_new));
        self.engine.tell(question, value);
    }
}
