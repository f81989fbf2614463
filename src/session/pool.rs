//! Oracle threads that each take a new question as soon as they have answered one.
//!
//! The session stays on the caller's thread, where a matroid's test and a report of progress belong.

use std::any::Any;
use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use super::driven::Driven;
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::structures::workers::Workers;

/// A question with its reply, unless the oracle has failed or panicked.
type Call<N, E> = (N, Result<Result<Result<Interval, String>, E>, Box<dyn Any + Send>>);

/// Answers until no question is left, or `watch` or a call fails. The calls that have begun by then
/// are waited for, and their answers kept. Returns nothing if the system gives no threads.
pub fn answer_all<S: Driven, R: Reply, E: From<Error> + Send>(
    session: &mut S,
    threads: usize,
    oracle: &(impl Fn(S::Name) -> Result<R, E> + Sync),
    watch: impl FnMut(&S) -> Result<(), E>,
) -> Option<Result<(), E>> {
    let questions = Channel::default();
    let calls = Channel::default();
    let serve = || {
        while let Some(name) = questions.receive() {
            let call = AssertUnwindSafe(|| oracle(name).map(Reply::into_interval));
            calls.send([(name, catch_unwind(call))]);
        }
    };
    Workers::beside(threads, serve, || {
        let led = catch_unwind(AssertUnwindSafe(|| lead(session, &questions, &calls, watch)));
        questions.close();
        led.unwrap_or_else(|panic| resume_unwind(panic))
    })
}

fn lead<S: Driven, E: From<Error>>(
    session: &mut S,
    questions: &Channel<S::Name>,
    calls: &Channel<Call<S::Name, E>>,
    mut watch: impl FnMut(&S) -> Result<(), E>,
) -> Result<(), E> {
    let first = session.list_waiting();
    let mut open = first.len();
    let mut outcome = Ok(());
    let mut panic = None;
    questions.send(first.iter().copied());
    while open > 0 {
        let (name, call) = calls.receive().expect("it is never closed");
        open -= 1;
        match call {
            Ok(reply) => {
                outcome = outcome.and(reply.and_then(|reply| Ok(session.tell(name, reply)?)))
            }
            Err(payload) => panic = Some(payload),
        }
        if outcome.is_ok() && panic.is_none() {
            // The function for the bounds of items may panic too, while calls are open.
            match catch_unwind(AssertUnwindSafe(|| send_more(session, questions, &mut watch))) {
                Ok(sent) => outcome = sent.map(|count| open += count),
                Err(payload) => panic = Some(payload),
            }
        }
        if outcome.is_err() || panic.is_some() || session.core().is_finished() {
            open -= questions.close();
        }
    }
    panic.map_or(outcome, |panic| resume_unwind(panic))
}

/// Gives the threads the session's new questions, and returns their number.
fn send_more<S: Driven, E: From<Error>>(
    session: &mut S,
    questions: &Channel<S::Name>,
    watch: &mut impl FnMut(&S) -> Result<(), E>,
) -> Result<usize, E> {
    let more = session.try_ask_more()?.to_vec();
    if !more.is_empty() {
        watch(session)?;
    }
    questions.send(more.iter().copied());
    Ok(more.len())
}

/// A queue between threads. The standard library's has one receiver, and would allocate a handle for
/// the caller's thread that valgrind reports as lost.
struct Channel<T> {
    /// Nothing once it is closed.
    items: Mutex<Option<VecDeque<T>>>,
    has_changed: Condvar,
}

impl<T> Default for Channel<T> {
    fn default() -> Self {
        Self { items: Mutex::new(Some(VecDeque::new())), has_changed: Condvar::new() }
    }
}

impl<T> Channel<T> {
    fn send(&self, items: impl IntoIterator<Item = T>) {
        for item in items {
            self.lock().as_mut().expect("nothing is sent after the end").push_back(item);
            self.has_changed.notify_one();
        }
    }

    /// Waits for an item, until the queue is closed.
    fn receive(&self) -> Option<T> {
        let is_empty =
            |items: &mut Option<VecDeque<T>>| items.as_ref().is_some_and(VecDeque::is_empty);
        let items = self.has_changed.wait_while(self.lock(), is_empty);
        items.unwrap_or_else(PoisonError::into_inner).as_mut()?.pop_front()
    }

    /// Drops the items that nobody has received, and returns their number.
    fn close(&self) -> usize {
        let dropped = self.lock().take().map_or(0, |items| items.len());
        self.has_changed.notify_all();
        dropped
    }

    fn lock(&self) -> MutexGuard<'_, Option<VecDeque<T>>> {
        self.items.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
