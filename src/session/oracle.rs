//! Answering a session from a function, on the caller's thread or on several.
//!
//! In both, `watch` sees the session before each batch is paid for, and can stop the run.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Mutex, PoisonError};

use super::driven::Driven;
use super::pool;
use super::run::Run;
use super::solution::Warning;
use crate::algorithms::engine::{Engine, Question};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;
use crate::structures::workers::{Workers, thread_count};

/// Calls `oracle` for one question after another, for as long as there are any.
#[inline]
pub fn answer_in_turn<S: Driven, R: Reply, E: From<Error>>(
    session: &mut S,
    mut oracle: impl FnMut(S::Name) -> Result<R, E>,
    mut watch: impl FnMut(&S) -> Result<(), E>,
) -> Result<(), E> {
    while !session.try_ask()?.is_empty() {
        watch(session)?;
        while let Some(&name) = session.core().waiting().first() {
            session.tell(name, oracle(name)?)?;
        }
    }
    Ok(())
}

/// A function that is called on several threads at once.
pub struct Threaded<F> {
    pub oracle: F,
    /// 0 is one for each core.
    pub threads: usize,
    /// Whether the rest of a batch is still begun once one of its calls has failed.
    pub outlasts_failure: bool,
}

/// One call of an oracle. An answer that the journal could not take has an error beside it.
struct Call<N, E> {
    question: Question<N>,
    answer: Option<Interval>,
    outcome: Result<(), E>,
}

impl<F> Threaded<F> {
    /// Answers for as long as there are questions.
    pub fn answer<S: Driven, R: Reply, E: From<Error> + Send>(
        mut self,
        session: &mut S,
        mut watch: impl FnMut(&S) -> Result<(), E>,
    ) -> Result<(), E>
    where
        F: Fn(S::Name) -> Result<R, E> + Sync,
    {
        warn_if_idle(session.core_mut(), self.threads);
        self.threads = thread_count(self.threads).min(session.core().batch_size);
        while !session.try_ask()?.is_empty() {
            watch(session)?;
            let pooled = (session.is_asynchronous() && self.threads > 1)
                .then(|| pool::answer_all(session, self.threads, &self.oracle, &mut watch));
            pooled.flatten().unwrap_or_else(|| self.answer_batch(session.core_mut()))?;
        }
        Ok(())
    }

    /// Each answer is checked and kept as it arrives. They are used in the order of the questions,
    /// so that no result depends on which call was faster.
    fn answer_batch<G: Engine, R: Reply, E: From<Error> + Send>(
        &self,
        run: &mut Run<G>,
    ) -> Result<(), E>
    where
        F: Fn(G::Name) -> Result<R, E> + Sync,
    {
        let questions = run.batch.waiting_questions().iter();
        let mut calls: Vec<Call<G::Name, E>> =
            questions.map(|&question| Call { question, answer: None, outcome: Ok(()) }).collect();
        // An oracle that panics must not take the other calls' answers with it.
        let ended = catch_unwind(AssertUnwindSafe(|| self.call_all(&mut calls, run)));
        for call in &calls {
            if let Some(answer) = call.answer {
                run.batch.bring_to_front(call.question.name);
                run.use_new(&call.question, answer);
            }
        }
        ended.unwrap_or_else(|panic| resume_unwind(panic));
        calls.into_iter().try_for_each(|call| call.outcome)
    }

    fn call_all<G: Engine, R: Reply, E: From<Error> + Send>(
        &self,
        calls: &mut [Call<G::Name, E>],
        run: &mut Run<G>,
    ) where
        F: Fn(G::Name) -> Result<R, E> + Sync,
    {
        let answers = Mutex::new(&mut run.answers);
        let has_failed = AtomicBool::new(false);
        let make = |call: &mut Call<G::Name, E>| -> Result<(), E> {
            let reply = (self.oracle)(call.question.name)?;
            let mut answers = answers.lock().unwrap_or_else(PoisonError::into_inner);
            let answer = *call.answer.insert(answers.check(&call.question, reply)?);
            Ok(answers.keep(&[call.question.name.answer(answer)])?)
        };
        Workers::exactly(self.threads.min(calls.len()), |workers| {
            workers.each(calls, |call| {
                if self.outlasts_failure || !has_failed.load(Relaxed) {
                    call.outcome = make(call);
                    has_failed.fetch_or(call.outcome.is_err(), Relaxed);
                }
            });
        });
    }
}

/// Warns if the oracle's threads would have nothing to do.
pub(crate) fn warn_if_idle(run: &mut Run<impl Engine>, threads: usize) {
    if threads != 1 && run.batch_size == 1 {
        run.warn(Warning::IdleOracleThreads);
    }
}
