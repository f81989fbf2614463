//! Statuses, their messages, and the guard that keeps panics inside the library.

use std::cell::Cell;
use std::ffi::c_char;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;

use super::strings::copy_text;
use crate::Error;
use crate::platform::floats::in_default;
use crate::platform::loading;
use crate::structures::workers::HAS_STARTED_THREADS;

/// Whether a call worked.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    /// It worked.
    UmstOk = 0,
    /// An argument is NULL or out of range, or an option does not go with the algorithm.
    UmstErrorUsage = 1,
    /// The problem is faulty: a vertex, limit, cost, weight, length or edge number.
    UmstErrorInput = 2,
    /// An answer does not fit its edge or another answer, or answers have stopped narrowing it.
    UmstErrorAnswer = 3,
    /// The oracle or another callback reported a failure.
    UmstErrorCallback = 4,
    /// The session is inside another call, or is not waiting for this answer.
    UmstErrorState = 5,
    /// A file or journal cannot be read, written or used.
    UmstErrorFile = 6,
    /// This build of the library leaves the feature out.
    UmstErrorUnsupported = 7,
    /// A defect in the library. A session that met one still gives its answers.
    UmstErrorInternal = 8,
    /// The work would not fit in memory, or no further answer would. Those so far are kept.
    UmstErrorMemory = 9,
    /// A callback asked to stop.
    UmstCancelled = -2,
}

/// Why a call did not work.
#[derive(Clone, Debug)]
pub(super) struct Fault {
    pub status: Status,
    pub message: String,
}

impl Fault {
    pub fn new(status: Status, message: impl ToString) -> Self {
        Self { status, message: message.to_string() }
    }

    pub fn usage(message: impl ToString) -> Self {
        Self::new(Status::UmstErrorUsage, message)
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let status = match error {
            Error::Usage(_) => Status::UmstErrorUsage,
            Error::Answer { .. }
            | Error::Inexact { .. }
            | Error::Stalled { .. }
            | Error::TooManyViolations { .. }
            | Error::Contradiction { .. }
            | Error::Distance { .. }
            | Error::JournalDistance { .. }
            | Error::PairContradiction { .. } => Status::UmstErrorAnswer,
            Error::Oracle { .. } | Error::Callback(_) => Status::UmstErrorCallback,
            Error::NotAsked { .. } | Error::PairNotAsked { .. } => Status::UmstErrorState,
            Error::Journal { .. } => Status::UmstErrorFile,
            Error::Memory { .. } | Error::TooManyItems { .. } | Error::OutOfMemory { .. } => {
                Status::UmstErrorMemory
            }
            _ => Status::UmstErrorInput,
        };
        Self::new(status, error)
    }
}

const MESSAGE_BYTES: usize = 2048;

thread_local! {
    // An array needs no destructor, so it can be used at exit and does not hold up `dlclose`.
    static LAST_ERROR: Cell<[c_char; MESSAGE_BYTES]> = const { Cell::new([0; MESSAGE_BYTES]) };
}

/// Runs the body of an exported function, and turns its fault or panic into a status.
pub(super) fn guard(body: impl FnOnce() -> Result<(), Fault>) -> Status {
    let outcome = in_default(|| catch_panic(body));
    if HAS_STARTED_THREADS.load(Relaxed) {
        loading::stay_loaded();
    }
    match outcome {
        Ok(()) => Status::UmstOk,
        Err(fault) => {
            LAST_ERROR.set(copy_text(&fault.message));
            fault.status
        }
    }
}

/// Turns a panic in `work` into a fault.
pub(super) fn catch_panic<T>(work: impl FnOnce() -> Result<T, Fault>) -> Result<T, Fault> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let owned = panic.downcast_ref::<String>().map(String::as_str);
        let text = owned.or(panic.downcast_ref::<&str>().copied()).unwrap_or("no message");
        let message = format!("a defect in umst ({text}): please report it, with the input");
        Err(Fault::new(Status::UmstErrorInternal, message))
    })
}

/// The version of the library, as "MAJOR.MINOR.PATCH". The string is static.
#[unsafe(no_mangle)]
pub extern "C" fn umst_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}

/// The message of this thread's last call that did not return `UMST_OK`, or "" if there was none.
/// It is valid until the thread's next such call.
#[unsafe(no_mangle)]
pub extern "C" fn umst_last_error() -> *const c_char {
    LAST_ERROR.with(|message| message.as_ptr().cast_const().cast())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn last_error() -> String {
        let bytes = LAST_ERROR.get().map(|byte| byte.to_ne_bytes()[0]);
        std::ffi::CStr::from_bytes_until_nul(&bytes).unwrap().to_str().unwrap().to_owned()
    }

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("lost an edge")), Status::UmstErrorInternal);
        assert!(last_error().contains("lost an edge"));
    }

    #[test]
    fn a_long_message_is_cut_between_characters() {
        guard(|| Err(Fault::usage("é".repeat(MESSAGE_BYTES))));
        assert_eq!(last_error(), "é".repeat(MESSAGE_BYTES / 2 - 1));
    }
}
