//! Changing Python's handler for Ctrl-C without disturbing a program that embeds Python.

use pyo3::prelude::*;

/// Calls `signal.signal(SIGINT, handler)`, but leaves the system's own handler as it is.
///
/// `signal.signal` also points the system at the interpreter, and Python cannot put back a handler that a host
/// program has set from C, since it does not know of it.
#[pyfunction]
pub fn set_interrupt_handler(handler: &Bound<'_, PyAny>) -> PyResult<()> {
    let signal = handler.py().import("signal")?;
    let number = signal.getattr("SIGINT")?;
    keeping_system_handler(|| signal.call_method1("signal", (number, handler)).map(drop))
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "only the C library can read and restore a handler with its flags")]
fn keeping_system_handler<T>(work: impl FnOnce() -> T) -> T {
    use std::ptr::{null, null_mut};

    let mut action = std::mem::MaybeUninit::<libc::sigaction>::zeroed();
    // SAFETY: this changes nothing, and writes the present action to memory of the right type.
    let is_saved = unsafe { libc::sigaction(libc::SIGINT, null(), action.as_mut_ptr()) } == 0;
    let result = work();
    if is_saved {
        // SAFETY: the action is the one that was in force a moment ago.
        unsafe { libc::sigaction(libc::SIGINT, action.as_ptr(), null_mut()) };
    }
    result
}

#[cfg(not(unix))]
fn keeping_system_handler<T>(work: impl FnOnce() -> T) -> T {
    work()
}
