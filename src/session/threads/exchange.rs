//! The queues through which questions reach the oracle's threads, and their calls come back.
//!
//! The standard library's channel has only one receiver, and would allocate a handle for the caller's
//! thread that valgrind reports as lost.

use std::collections::VecDeque;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;

use crate::algorithms::engine::Question;
use crate::model::interval::Interval;

/// What an oracle has returned: an error that stops the run, or a reply that may hold a message.
type Returned<E> = Result<Result<Interval, String>, E>;

/// One call of the oracle that has ended.
pub struct Call<N, E> {
    /// The position of its question among those that were sent together.
    pub position: usize,
    pub question: Question<N>,
    /// An error here is the oracle's panic.
    pub outcome: thread::Result<Returned<E>>,
    /// Whether it gave anything but a weight within the limits. Such a call may end the run, so no thread
    /// begins another until the session has seen it.
    pub is_doubtful: bool,
}

struct Queues<N, E> {
    questions: VecDeque<(usize, Question<N>)>,
    calls: Vec<Call<N, E>>,
    /// How many doubtful calls the session has not seen yet.
    doubtful: usize,
    is_closed: bool,
}

pub struct Exchange<N, E> {
    queues: Mutex<Queues<N, E>>,
    has_questions: Condvar,
    has_calls: Condvar,
}

impl<N: Copy, E> Exchange<N, E> {
    pub fn new() -> Self {
        let queues =
            Queues { questions: VecDeque::new(), calls: Vec::new(), doubtful: 0, is_closed: false };
        Self {
            queues: Mutex::new(queues),
            has_questions: Condvar::new(),
            has_calls: Condvar::new(),
        }
    }

    /// The work of one thread: it calls `oracle` for one question after another, until `close`.
    pub fn serve(&self, oracle: impl Fn(N) -> Returned<E>) {
        while let Some((position, question)) = self.next_question() {
            let outcome = catch_unwind(AssertUnwindSafe(|| oracle(question.name)));
            let is_doubtful = !matches!(
                outcome, Ok(Ok(Ok(value))) if value.is_known() && question.limits.contains(value)
            );
            let mut queues = self.lock();
            queues.doubtful += usize::from(is_doubtful);
            queues.calls.push(Call { position, question, outcome, is_doubtful });
            if queues.calls.len() == 1 {
                self.has_calls.notify_one();
            }
        }
    }

    pub fn send(&self, questions: &[Question<N>]) {
        self.lock().questions.extend(questions.iter().copied().enumerate());
        match questions.len() {
            1 => self.has_questions.notify_one(),
            _ => self.has_questions.notify_all(),
        }
    }

    /// Waits until a call has ended, and returns all that have.
    pub fn receive(&self) -> Vec<Call<N, E>> {
        let queues = self.has_calls.wait_while(self.lock(), |queues| queues.calls.is_empty());
        std::mem::take(&mut queues.unwrap_or_else(PoisonError::into_inner).calls)
    }

    /// Says that the session has seen so many doubtful calls.
    pub fn resume(&self, doubtful: usize) {
        if doubtful > 0 {
            self.lock().doubtful -= doubtful;
            self.has_questions.notify_all();
        }
    }

    /// Drops the questions that no thread has begun, and returns their number.
    pub fn withdraw(&self) -> usize {
        std::mem::take(&mut self.lock().questions).len()
    }

    /// Does the same, and lets the threads end.
    pub fn close(&self) -> usize {
        let withdrawn = self.withdraw();
        self.lock().is_closed = true;
        self.has_questions.notify_all();
        withdrawn
    }

    fn next_question(&self) -> Option<(usize, Question<N>)> {
        let must_wait = |queues: &mut Queues<N, E>| {
            !queues.is_closed && (queues.questions.is_empty() || queues.doubtful > 0)
        };
        let queues = self.has_questions.wait_while(self.lock(), must_wait);
        queues.unwrap_or_else(PoisonError::into_inner).questions.pop_front()
    }

    fn lock(&self) -> MutexGuard<'_, Queues<N, E>> {
        self.queues.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
