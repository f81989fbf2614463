//! The caller's functions, as a Rust oracle, matroid and progress report.

use std::ffi::{c_int, c_void};
use std::sync::OnceLock;

use super::pointers::required;
use super::result::CStatistics;
use super::status::{Fault, Status};
use crate::matroid::Matroid;
use crate::platform::floats::Environment;
use crate::{Interval, Statistics};

/// Answers a query: stores the weight of `edge` in both `*lower` and `*upper`, and returns 0.
/// With `UMST_U_RED` it may store a narrower interval instead, and is then asked again if need be.
///
/// Returning `UMST_CANCELLED` ends the run with that status, and any other value ends it with
/// `UMST_ERROR_CALLBACK`.
pub type OracleFn = Option<
    unsafe extern "C" fn(data: *mut c_void, edge: u32, lower: *mut f64, upper: *mut f64) -> c_int,
>;

/// Defines a matroid: returns 1 if `set`, `size` distinct elements in any order, is independent,
/// and 0 if it is not.
///
/// Any other value ends the run as an oracle's does. The session then gives only its answers:
/// pass them to `umst_session_recall` of a new one.
pub type IndependenceFn =
    Option<unsafe extern "C" fn(data: *mut c_void, set: *const u32, size: usize) -> c_int>;

/// Is shown the statistics before each batch of queries. Returns 0 to go on, and anything else to
/// end the run with `UMST_CANCELLED`.
pub type ProgressFn =
    Option<unsafe extern "C" fn(data: *mut c_void, statistics: *const CStatistics) -> c_int>;

/// A function of the caller, with its data.
#[derive(Clone, Copy)]
pub(super) struct Callback<Function> {
    pub function: Function,
    pub data: *mut c_void,
}

// SAFETY: the library only hands `data` back to its function, on the thread that called the
// library. The one exception is an oracle that the caller has declared thread-safe.
unsafe impl<Function> Sync for Callback<Function> {}

// SAFETY: likewise. Owning the pointer on another thread does nothing with it.
unsafe impl<Function> Send for Callback<Function> {}

impl Callback<OracleFn> {
    pub fn oracle(function: OracleFn, data: *mut c_void) -> Result<Self, Fault> {
        required(function, "oracle")?;
        Ok(Self { function, data })
    }

    /// `host` is the environment of the thread that called the library.
    pub fn query(&self, edge: u32, host: Environment) -> Result<Interval, Fault> {
        let function = required(self.function, "oracle")?;
        // An oracle that leaves a limit unset is refused, not misread.
        let mut answer = Interval::exact(f64::NAN);
        // SAFETY: the caller gave the function and its data, and both limits outlive the call.
        let call = || unsafe { function(self.data, edge, &mut answer.lower, &mut answer.upper) };
        match host.call(call) {
            0 => Ok(answer),
            code => Err(callback_fault(code, &format!("edge {edge}: the oracle"))),
        }
    }
}

impl Callback<ProgressFn> {
    pub fn report(&self, statistics: impl FnOnce() -> Statistics) -> Result<(), Fault> {
        let Some(function) = self.function else { return Ok(()) };
        let statistics = CStatistics::from(statistics());
        // SAFETY: the caller gave the function and its data, and the statistics outlive the call.
        match Environment::of_host().call(|| unsafe { function(self.data, &statistics) }) {
            0 => Ok(()),
            _ => Err(callback_fault(Status::UmstCancelled as c_int, "the progress callback")),
        }
    }
}

/// A matroid whose independence test may fail. The trait has no way to report that, so the first failure is
/// kept for the caller. From then on every set counts as dependent, which lets the solver come to an end.
pub(super) struct CallbackMatroid {
    pub elements: usize,
    pub test: Callback<IndependenceFn>,
    pub failure: OnceLock<Fault>,
}

impl Matroid for CallbackMatroid {
    fn elements(&self) -> usize {
        self.elements
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        let (Some(function), None) = (self.test.function, self.failure.get()) else { return false };
        // SAFETY: the caller gave the function and its data, and the set outlives the call.
        let test = || unsafe { function(self.test.data, set.as_ptr(), set.len()) };
        let code = Environment::of_host().call(test);
        if code != 0 && code != 1 {
            self.failure.get_or_init(|| callback_fault(code, "the independence test"));
        }
        code == 1
    }
}

#[cold]
pub(super) fn callback_fault(code: c_int, who: &str) -> Fault {
    let remedy = "the answers so far are kept, and can be used to resume";
    if code == Status::UmstCancelled as c_int {
        Fault::new(Status::UmstCancelled, format!("{who} cancelled the run: {remedy}"))
    } else {
        Fault::new(Status::UmstErrorCallback, format!("{who} failed with code {code}: {remedy}"))
    }
}
