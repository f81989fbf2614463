//! The session on listed edges. To the shared bookkeeping it adds early ends, trees and restarts.

pub mod driver;
mod early_end;
mod objective;
mod restart;
mod result;
mod soft;
mod start;

use std::path::PathBuf;

use super::admission::Admission;
use super::driven::{Driven, Paid};
use super::run::{Pace, Run};
use super::solution::{Statistics, Warning};
use super::stopping::excess::ExcessSchedule;
use super::stopping::proof::ProofSchedule;
use super::violations::ViolationList;
use crate::model::answer::{Answer, Reply};
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::problem::{Problem, Shared};
use early_end::EarlyEnd;
use objective::Objective;

/// A run that its caller drives: ask what to query, and tell the answers.
///
/// ```
/// use umst::{Graph, Options, Problem, Session};
///
/// let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
/// let mut session = Session::new(&problem, &Options::default())?;
/// while let Some(&edge) = session.ask().first() {
///     session.tell(edge, [2.9, 2.1][edge as usize])?;
/// }
/// assert_eq!(session.into_solution().tree, [1]);
/// # Ok::<(), umst::Error>(())
/// ```
pub struct Session<'a> {
    run: Run<Objective<'a>>,
    owner: Shared<'a>,
    proof_schedule: ProofSchedule,
    /// It is `None` unless the option `max_excess` or `max_relative_excess` is set.
    excess_schedule: Option<ExcessSchedule>,
    /// Whether answers have been recalled since questions were last asked for.
    has_news: bool,
    early_end: Option<EarlyEnd>,
    /// Whether a fresh engine is to replace a stale one as soon as no question is waiting.
    has_pass_ended: bool,
    /// How many queries the solves before this one have made.
    earlier_queries: usize,
    /// The answers outside soft limits. The list catches up with the record only when it is read,
    /// or when answers are recalled.
    violations: ViolationList,
}

impl Session<'_> {
    /// The edges that wait for an answer: one, or with the option `batch` up to that many.
    ///
    /// The same edges come again until they are answered. There are none once the run has
    /// [finished](Self::is_finished), or while the budget does not cover the next query. Nor are there
    /// any while memory for their answers is lacking, which [`Warning::OutOfMemory`] then says, or
    /// after too many violations, which [`Warning::TooManyViolations`] says.
    #[inline]
    pub fn ask(&mut self) -> &[u32] {
        if self.advance_or_warn(Pace::Batches) { self.run.waiting() } else { &[] }
    }

    /// New edges to query, so that up to [`batch`](crate::Options::batch) are open. Call it in place
    /// of [`ask`](Self::ask), at first and after each answer. It returns each edge once.
    ///
    /// If it returns none and none is open, the run has finished or the budget is spent. The
    /// guarantees hold for any order of the answers.
    ///
    /// ```
    /// use umst::generate::{Family, Recipe};
    /// use umst::{Options, Session};
    ///
    /// let instance = Recipe::new(Family::Grid, 1000).generate(1)?;
    /// let mut options = Options::default();
    /// options.batch = Some(8);
    /// let mut session = Session::new(&instance.problem(), &options)?;
    /// let mut open = session.ask_more().to_vec();
    /// while let Some(edge) = open.pop() {
    ///     session.tell(edge, instance.weights[edge as usize])?;
    ///     open.extend(session.ask_more());
    /// }
    /// assert!(session.into_solution().certain);
    /// # Ok::<(), umst::Error>(())
    /// ```
    pub fn ask_more(&mut self) -> &[u32] {
        if self.advance_or_warn(Pace::Asynchronous) { self.run.batch.list_new() } else { &[] }
    }

    /// Gives the answer for an edge that waits for one.
    ///
    /// Infinity, for an edge whose upper limit is infinite, says that there is no such edge. For a maximum that
    /// is minus infinity. The forest leaves the edge out. An edge that is never asked is taken to exist.
    ///
    /// # Errors
    ///
    /// If the edge is not waiting, or the reply is an error, does not fit its limits or contradicts
    /// a recalled answer: the edge still waits then. After [`Error::Journal`] the session has the
    /// answer, and tries again to write it with the next one. It also has it after
    /// [`Error::TooManyViolations`].
    #[inline]
    pub fn tell(&mut self, edge: u32, reply: impl Reply) -> Result<(), Error> {
        self.run.tell(edge, reply)
    }

    /// Takes the answers of an earlier run, to be used in place of asking again. Those that are new
    /// go into the journal.
    ///
    /// Each counts as a query when the run comes to need it, so the run replays exactly. But before
    /// it asks for a new answer, and now and then while it has unused ones, it looks whether all
    /// that it has prove a tree, and if so finishes there.
    ///
    /// # Errors
    ///
    /// If an edge does not exist, or an answer contradicts another or is outside limits that are
    /// not soft. None is taken then. [`Error::Journal`] is as in [`tell`](Self::tell).
    pub fn recall(&mut self, answers: &[Answer]) -> Result<(), Error> {
        let problem = self.owner.problem();
        let admission = &self.run.answers.admission;
        answers.iter().try_for_each(|answer| check_fit(&problem, answer, admission))?;
        self.has_news = true;
        let first = self.answers().len();
        let outcome = self.run.recall(answers, limits_in(problem), Vec::new());
        self.note_recalled(first);
        if self.run.engine.is_repeated() {
            self.run.engine.catch_up(self.run.answers.all())?;
        }
        outcome
    }

    /// Sets the budget for the whole run, queries so far included.
    ///
    /// # Errors
    ///
    /// If it is negative or NaN.
    pub fn set_budget(&mut self, budget: f64) -> Result<(), Error> {
        self.run.set_budget(budget)
    }

    /// Whether [`ask`](Self::ask) has found that no more answers are needed.
    pub fn is_finished(&self) -> bool {
        self.run.is_finished()
    }

    /// Every answer that the session has, told or recalled, in the order in which it got them.
    pub fn answers(&self) -> &[Answer] {
        self.run.answers.all()
    }

    /// The answers that were refused because they do not fit their limits or the algorithm, for the
    /// edges that have had no other since. If the limits were at fault, a new session can recall them.
    pub fn refused(&self) -> Vec<Answer> {
        self.run.answers.refused()
    }

    /// Counts and times so far. A recalled answer counts once the run has used it.
    pub fn statistics(&self) -> Statistics {
        self.run.statistics()
    }

    /// What the user should know before paying for a query.
    pub fn warnings(&self) -> &[Warning] {
        self.run.warnings()
    }

    /// Whether the answers go into a journal.
    #[doc(hidden)]
    pub fn has_journal(&self) -> bool {
        self.run.answers.journal.is_some()
    }

    /// Ends a session whose answers from position `first` on cannot be trusted. They are moved from
    /// the journal, if there is one, to the file that is returned.
    #[doc(hidden)]
    pub fn withdraw(mut self, first: usize) -> Result<Option<PathBuf>, Error> {
        let journal = self.run.answers.journal.take();
        journal.map(|journal| journal.withdraw(self.answers().len() - first)).transpose()
    }

    /// Hands out questions, and returns whether the run goes on. An error becomes a warning.
    #[inline]
    fn advance_or_warn(&mut self, pace: Pace) -> bool {
        match self.advance(pace) {
            Ok(()) => {}
            Err(Error::TooManyViolations { .. }) => {
                self.run.warn(Warning::TooManyViolations);
                return false;
            }
            // With listed edges, nothing else can make a step fail.
            Err(_) => self.run.warn(Warning::OutOfMemory),
        }
        !self.is_finished()
    }
}

/// Fails unless an answer is for an edge of the problem, and one that its limits allow.
fn check_fit(problem: &Problem, answer: &Answer, admission: &Admission<u32>) -> Result<(), Error> {
    let Answer { edge, value } = *answer;
    problem.check_exists(edge)?;
    let limits = problem.limits(edge as usize);
    admission.fit(value, limits, 0.0).map(drop).ok_or(Error::Answer { edge, answer: value, limits })
}

fn limits_in(problem: Problem<'_>) -> impl Fn(u32) -> Option<Interval> {
    move |edge| Some(problem.limits(edge as usize))
}

/// The limits of an edge before any answer, and the cost of its query.
fn terms(problem: Problem<'_>) -> impl Fn(u32) -> (Interval, f64) {
    move |edge| (problem.limits(edge as usize), problem.cost(edge as usize))
}

impl<'a> Driven for Session<'a> {
    type Name = u32;
    type Engine = Objective<'a>;

    #[inline]
    fn core(&self) -> &Run<Self::Engine> {
        &self.run
    }

    #[inline]
    fn core_mut(&mut self) -> &mut Run<Self::Engine> {
        &mut self.run
    }

    #[inline]
    fn advance(&mut self, pace: Pace) -> Result<(), Error> {
        if self.run.answers.record.has_recalled()
            | self.excess_schedule.is_some()
            | self.run.engine.is_repeated()
            | self.run.engine.is_stale()
            | self.run.answers.admission.is_soft
        {
            return self.advance_through_passes(pace);
        }
        self.run.hand_out(pace)
    }

    #[inline]
    fn tell(&mut self, edge: u32, reply: impl Reply) -> Result<(), Error> {
        Session::tell(self, edge, reply)
    }

    fn recall(&mut self, answers: &[Answer]) -> Result<(), Error> {
        Session::recall(self, answers)
    }

    fn into_paid(self) -> Paid<Answer> {
        drop(self.run.engine);
        Paid { refused: self.run.answers.refused(), accepted: self.run.answers.record.into_all() }
    }
}
