//! What the handles of the two kinds of session share.

use std::mem::MaybeUninit;
use std::ptr;
use std::sync::{Mutex, MutexGuard, TryLockError};

use super::pointers::required;
use super::result::CStatistics;
use super::run::{GuardedSession, SessionKind};
use super::status::{Fault, Status, guard};
use crate::model::error::Error;

/// `umst_session` or `umst_item_session`.
pub(super) trait Handle {
    type Session: SessionKind;

    fn state(&self) -> &Mutex<HandleState<Self::Session>>;
}

pub(super) struct HandleState<S: SessionKind> {
    pub run: GuardedSession<S>,
    /// A copy of the last batch, which the caller can read while it tells the answers.
    batch: Vec<S::Name>,
    /// The tree of the last summary.
    pub tree: Vec<u32>,
}

impl<S: SessionKind> HandleState<S> {
    pub fn new(run: GuardedSession<S>) -> Mutex<Self> {
        Mutex::new(Self { run, batch: Vec::new(), tree: Vec::new() })
    }
}

/// Locks a handle's state, and refuses a call that overlaps another.
///
/// It takes a raw pointer, because a reference would be `const` in the header, and a mutable one
/// would not allow for the overlapping calls that this refuses.
///
/// # Safety
///
/// `session` must be NULL, or stay live for `'a`.
pub(super) unsafe fn enter<'a, H: Handle + 'a>(
    session: *const H,
) -> Result<MutexGuard<'a, HandleState<H::Session>>, Fault> {
    // SAFETY: the caller vouches for the session.
    match required(unsafe { session.as_ref() }, "session")?.state().try_lock() {
        Ok(state) => Ok(state),
        // The run itself knows whether a panic broke it.
        Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
        Err(TryLockError::WouldBlock) => Err(Fault::new(
            Status::UmstErrorState,
            "the session is inside another call: wait for that call to return",
        )),
    }
}

/// The body of a function that takes one step and returns only its status.
///
/// # Safety
///
/// `session` must be NULL or live.
pub(super) unsafe fn step<H: Handle>(
    session: *const H,
    work: impl FnOnce(&mut H::Session) -> Result<(), Error>,
) -> Status {
    // SAFETY: the caller vouches for the session.
    guard(|| unsafe { enter(session) }?.run.step(work))
}

/// # Safety
///
/// `session` must be NULL, or be a live box that is not used again.
pub(super) unsafe fn free<H: Handle>(session: *mut H) -> Status {
    guard(|| {
        if !session.is_null() {
            // SAFETY: the caller vouches for the session.
            drop(unsafe { enter(session) }?);
            // SAFETY: it is a box, and no call is inside it.
            drop(unsafe { Box::from_raw(session) });
        }
        Ok(())
    })
}

/// The body of a function that lists questions. `name` is that of its output argument, for messages.
///
/// # Safety
///
/// `session` must be NULL or live, and `T` must be laid out as the name of a question is.
pub(super) unsafe fn list<H: Handle<Session = S>, S: SessionKind, T>(
    session: *const H,
    (name, questions): (&str, Option<&mut MaybeUninit<*const T>>),
    count: Option<&mut MaybeUninit<usize>>,
    ask: fn(&mut S) -> Result<&[S::Name], Error>,
) -> Status {
    guard(|| {
        let questions = required(questions, name).map(|first| first.write(ptr::null()));
        // A loop that ignores the status still ends.
        let count = required(count, "count")?.write(0);
        let questions = questions?;
        // SAFETY: the caller vouches for the session.
        let HandleState { run, batch, .. } = &mut *unsafe { enter(session) }?;
        run.step(|session| ask(session).map(|names| names.clone_into(batch)))?;
        *questions = batch.as_ptr().cast();
        *count = batch.len();
        Ok(())
    })
}

/// # Safety
///
/// `session` must be NULL or live.
pub(super) unsafe fn store_statistics<H: Handle<Session = S>, S: SessionKind>(
    session: *const H,
    statistics: Option<&mut MaybeUninit<CStatistics>>,
) -> Status {
    guard(|| {
        let statistics = required(statistics, "statistics")?;
        // SAFETY: the caller vouches for the session.
        statistics.write(unsafe { enter(session) }?.run.session.core().statistics().into());
        Ok(())
    })
}
