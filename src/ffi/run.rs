//! A session on edges or on items, with what C adds to it: progress reports, cancelling, callbacks that fail,
//! and panics. Both the single calls and the handles drive their session through this.

use super::options::COptions;
use super::status::{Fault, catch_panic};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::platform::floats::Environment;
use crate::session::driven::Driven;
use crate::session::threads::{OracleThreads, warn_if_idle};

/// A kind of session, with the callbacks that the solver calls on its own: a matroid's independence test, or
/// the bounds of items. The solver cannot carry their status codes, so those are kept aside and fetched here.
pub(super) trait SessionKind: Driven {
    type Callbacks;

    /// Fails if a callback has failed in a way that leaves the session unusable.
    fn check(_: &Self::Callbacks) -> Result<(), Fault> {
        Ok(())
    }

    /// Prepares the callbacks for a call into the session from the present thread.
    fn begin_step(_: &Self::Callbacks) {}

    /// The fault with which a callback has stopped the present step, if one has.
    fn take_fault(_: &Self::Callbacks) -> Option<Fault> {
        None
    }
}

/// Why a step has stopped. An error of the session is kept as it is, so that the session can explain it.
pub(super) enum Stop {
    Session(Error),
    Caller(Fault),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Session(error)
    }
}

impl From<Fault> for Stop {
    fn from(fault: Fault) -> Self {
        Self::Caller(fault)
    }
}

pub(super) struct GuardedSession<S: SessionKind> {
    pub session: S,
    pub callbacks: S::Callbacks,
    options: COptions,
    /// The panic that has broken the session, if one has. Its answers can still be read.
    defect: Option<Fault>,
}

impl<S: SessionKind> GuardedSession<S> {
    pub fn new(mut session: S, callbacks: S::Callbacks, options: COptions) -> Self {
        warn_if_idle(session.core_mut(), options.oracle_threads);
        Self { session, callbacks, options, defect: None }
    }

    /// Calls `work` on the session, unless a panic or a callback has broken it. It also fails if that happens
    /// during `work`.
    pub fn step<T>(&mut self, work: impl FnOnce(&mut S) -> Result<T, Error>) -> Result<T, Fault> {
        self.guarded(|run| Ok(work(&mut run.session)?))
    }

    /// Answers batch after batch, until none is left or something fails. `oracle` gets the floating-point
    /// environment of the thread that called the library.
    pub fn finish<R: Reply>(
        &mut self,
        oracle: impl Fn(S::Name, Environment) -> Result<R, Fault> + Sync,
    ) -> Result<(), Fault> {
        let host = Environment::of_host();
        let oracle = |name| oracle(name, host).map_err(Stop::Caller);
        self.guarded(|Self { session, callbacks, options, .. }| {
            let watch = |session: &S| {
                S::check(callbacks)?;
                Ok(options.progress.report(|| session.core().statistics())?)
            };
            let count = options.oracle_threads;
            OracleThreads { count, finishes_small_batch: false }.answer(session, oracle, watch)
        })
    }

    fn guarded<T>(&mut self, work: impl FnOnce(&mut Self) -> Result<T, Stop>) -> Result<T, Fault> {
        self.defect.clone().map_or_else(|| S::check(&self.callbacks), Err)?;
        S::begin_step(&self.callbacks);
        let outcome =
            catch_panic(|| Ok(work(self))).inspect_err(|it| self.defect = Some(it.clone()))?;
        S::check(&self.callbacks)?;
        outcome.map_err(|stop| match stop {
            Stop::Caller(fault) => fault,
            Stop::Session(error) => S::take_fault(&self.callbacks)
                .unwrap_or_else(|| Fault { message: self.session.explain(&error), ..error.into() }),
        })
    }
}
