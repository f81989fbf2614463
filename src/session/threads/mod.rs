//! Answering a session of either kind from a function that is called on several threads at once.
//!
//! The threads only call the function. The session stays on the caller's thread, where a matroid's test
//! and a report of progress belong.

mod exchange;

use std::any::Any;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

use exchange::{Call, Exchange};

use super::driven::Driven;
use super::oracle::answer_in_turn;
use super::run::Run;
use super::solution::Warning;
use crate::algorithms::engine::{Engine, Question};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::structures::workers::{Workers, thread_count};

/// How an oracle is called on threads.
pub struct OracleThreads {
    /// 0 is one for each core.
    pub count: usize,
    /// Whether the rest of a [small batch](Run::has_small_batches) is still begun after a call has failed.
    pub finishes_small_batch: bool,
}

impl OracleThreads {
    /// Answers for as long as there are questions. `watch` sees the session before new questions are paid
    /// for, and can stop the run. After a failure the calls that have begun are waited for, and their
    /// answers are kept.
    pub fn answer<S: Driven, R: Reply, E: From<Error> + Send>(
        self,
        session: &mut S,
        oracle: impl Fn(S::Name) -> Result<R, E> + Sync,
        mut watch: impl FnMut(&S) -> Result<(), E>,
    ) -> Result<(), E> {
        warn_if_idle(session.core_mut(), self.count);
        let count = thread_count(self.count).min(session.core().batch_size);
        if count > 1 && !session.try_ask()?.is_empty() {
            let finishes_batch = self.finishes_small_batch
                && session.core().has_small_batches()
                && !session.is_asynchronous();
            let exchange = Exchange::new();
            let serve = || exchange.serve(|name| oracle(name).map(Reply::into_interval));
            let lead = || Leader::new(session, &exchange, finishes_batch).lead(&mut watch);
            if let Some(outcome) = Workers::beside(count, serve, lead) {
                return outcome;
            }
        }
        answer_in_turn(session, oracle, watch)
    }
}

/// What `run_parallel` does for both kinds of session.
pub fn run_parallel<S: Driven, R: Reply>(
    session: &mut S,
    count: usize,
    oracle: impl Fn(S::Name) -> R + Sync,
) -> Result<(), Error> {
    let threads = OracleThreads { count, finishes_small_batch: true };
    threads.answer(session, |name| Ok(oracle(name)), |_| Ok(()))
}

/// Warns if the oracle's threads would have nothing to do.
pub fn warn_if_idle(run: &mut Run<impl Engine>, threads: usize) {
    if threads != 1 && run.batch_size == 1 {
        run.warn(Warning::IdleOracleThreads);
    }
}

/// The caller's thread, which hands questions to the other threads and takes their answers.
struct Leader<'s, S: Driven, E> {
    session: &'s mut S,
    exchange: &'s Exchange<S::Name, E>,
    /// How many questions have been sent and have not come back.
    open: usize,
    /// The accepted answers of the present batch, each with the position of its question. They are
    /// used in that order once the batch is over, so that no result depends on which call was faster.
    accepted: Vec<(usize, Question<S::Name>, Interval)>,
    /// Whether the questions that have been sent are still begun after a failure.
    finishes_batch: bool,
    first_failure: Option<E>,
    panic: Option<Box<dyn Any + Send>>,
}

impl<'s, S: Driven, E: From<Error>> Leader<'s, S, E> {
    fn new(session: &'s mut S, exchange: &'s Exchange<S::Name, E>, finishes_batch: bool) -> Self {
        Self {
            session,
            exchange,
            open: 0,
            accepted: Vec::new(),
            finishes_batch,
            first_failure: None,
            panic: None,
        }
    }

    fn lead(mut self, watch: &mut impl FnMut(&S) -> Result<(), E>) -> Result<(), E> {
        loop {
            if self.first_failure.is_none() && self.panic.is_none() {
                self.guard(|leader| leader.send_questions(watch));
            }
            if self.open == 0 {
                break;
            }
            self.take_calls();
        }
        self.exchange.close();
        if let Some(panic) = self.panic {
            resume_unwind(panic);
        }
        self.first_failure.map_or(Ok(()), Err)
    }

    /// Sends the next batch once the last is over, or in an asynchronous run whatever new questions
    /// there are.
    fn send_questions(&mut self, watch: &mut impl FnMut(&S) -> Result<(), E>) -> Result<(), E> {
        let is_asynchronous = self.session.is_asynchronous();
        let mut count = if is_asynchronous { self.session.try_ask_more()?.len() } else { 0 };
        if self.open == 0 && !self.session.try_ask()?.is_empty() {
            count = self.session.list_waiting().len();
        }
        if count > 0 {
            watch(self.session)?;
            // The questions that were listed last are at the end of those that wait.
            let waiting = self.session.core().batch.waiting_questions();
            self.exchange.send(&waiting[waiting.len() - count..]);
            self.open += count;
        } else if self.session.core().is_finished() {
            // The threads stay, since a call that is under way may yet bring a violation, and so more questions.
            self.open -= self.exchange.withdraw();
        }
        Ok(())
    }

    /// Waits for calls to end. All that have ended by then share one sync of the journal.
    fn take_calls(&mut self) {
        let calls = self.exchange.receive();
        let doubtful = calls.iter().filter(|call| call.is_doubtful).count();
        self.open -= calls.len();
        self.session.core_mut().is_telling_many = true;
        for call in calls {
            self.guard(|leader| leader.take_call(call));
        }
        self.session.core_mut().is_telling_many = false;
        self.exchange.resume(doubtful);
        self.guard(|leader| Ok(leader.session.sync_journal()?));
        if self.open == 0 {
            self.guard(Self::use_accepted);
        }
    }

    fn take_call(&mut self, call: Call<S::Name, E>) -> Result<(), E> {
        let Call { position, question, outcome, .. } = call;
        let reply = outcome.unwrap_or_else(|panic| resume_unwind(panic))?;
        if self.session.is_asynchronous() {
            return Ok(self.session.tell(question.name, reply)?);
        }
        let value = self.session.core_mut().accept(&question, reply)?;
        self.accepted.push((position, question, value));
        Ok(self.session.core().check_violations()?)
    }

    fn use_accepted(&mut self) -> Result<(), E> {
        self.accepted.sort_unstable_by_key(|&(position, ..)| position);
        let run = self.session.core_mut();
        for (_, question, value) in self.accepted.drain(..) {
            run.batch.bring_to_front(question.name);
            run.use_new(&question, value);
        }
        Ok(())
    }

    /// Takes a step that may fail or panic, as the oracle and the bounds of items may. Neither must take
    /// the answers of other calls with it, so both are passed on only once all calls have ended.
    fn guard(&mut self, step: impl FnOnce(&mut Self) -> Result<(), E>) {
        match catch_unwind(AssertUnwindSafe(|| step(self))) {
            Ok(Ok(())) => return,
            Ok(Err(failure)) => _ = self.first_failure.get_or_insert(failure),
            Err(panic) => _ = self.panic.get_or_insert(panic),
        }
        if !self.finishes_batch {
            self.open -= self.exchange.close();
        }
    }
}
