//! Reads blocks one after another, parses them side by side, and joins them in their order.
//!
//! Each thread takes its own block through all three steps, so the text is still in its cache when
//! it is parsed, and only one block for each thread is in memory.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::io::error::ReadError;
use crate::structures::workers::Workers;

/// `read` leaves its block empty at the end of the file. `join` gets the results in the order of the file,
/// errors included, and the first error that it returns ends the run. So that does not depend on the threads.
pub(super) fn run<T: Send>(
    workers: Workers,
    read: impl FnMut(&mut Vec<u8>) -> Result<(), ReadError> + Send,
    parse: impl Fn(&[u8]) -> Result<T, ReadError> + Sync,
    join: impl FnMut(Result<T, ReadError>) -> Result<(), ReadError> + Send,
) -> Result<(), ReadError> {
    let reader = Mutex::new((read, 0));
    let joiner = Mutex::new(Joiner { join, next: 0, early: BTreeMap::new(), outcome: Ok(()) });
    let has_failed = AtomicBool::new(false);
    workers.map(workers.count(), |_| {
        let mut block = Vec::new();
        while !has_failed.load(Ordering::Relaxed) {
            let (outcome, number) = {
                let (read, count) = &mut *lock(&reader);
                *count += 1;
                (read(&mut block), *count - 1)
            };
            if outcome.is_ok() && block.is_empty() {
                return;
            }
            let parsed = outcome.and_then(|()| parse(&block));
            let is_faulty = parsed.is_err();
            if !lock(&joiner).offer(number, parsed) || is_faulty {
                has_failed.store(true, Ordering::Relaxed);
            }
        }
    });
    joiner.into_inner().unwrap_or_else(PoisonError::into_inner).outcome
}

struct Joiner<T, J> {
    join: J,
    next: u64,
    /// Blocks that were parsed before their turn.
    early: BTreeMap<u64, Result<T, ReadError>>,
    outcome: Result<(), ReadError>,
}

impl<T, J: FnMut(Result<T, ReadError>) -> Result<(), ReadError>> Joiner<T, J> {
    /// Joins every block whose turn has come, and says whether all went well.
    fn offer(&mut self, number: u64, parsed: Result<T, ReadError>) -> bool {
        self.early.insert(number, parsed);
        while self.outcome.is_ok()
            && let Some(parsed) = self.early.remove(&self.next)
        {
            self.outcome = (self.join)(parsed);
            self.next += 1;
        }
        self.outcome.is_ok()
    }
}

/// A panic on another thread is passed on by the pool, so a poisoned lock needs no second one.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
