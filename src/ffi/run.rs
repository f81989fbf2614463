//! A run of either kind as both tiers drive it: a session, with progress, cancelling and failing callbacks.

use super::options::COptions;
use super::status::{Fault, contain};
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::platform::floats::Environment;
use crate::session::driven::Driven;
use crate::session::threads::{OracleThreads, warn_if_idle};

/// A kind of session, with the caller's functions that it calls by itself: a matroid's independence
/// test, or the bounds of items. Their faults reach the caller past the solver.
pub(super) trait Kind: Driven {
    type Callbacks;

    /// Fails if one of those functions has broken the session for good.
    fn check(_: &Self::Callbacks) -> Result<(), Fault> {
        Ok(())
    }

    /// Prepares them for a step that the present thread takes.
    fn begin_step(_: &Self::Callbacks) {}

    /// The fault with which one of them has stopped this step, if one has.
    fn take_fault(_: &Self::Callbacks) -> Option<Fault> {
        None
    }
}

/// Why a step has stopped. Only the session can say all about an error of its own.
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

pub(super) struct Run<S: Kind> {
    pub session: S,
    pub callbacks: S::Callbacks,
    options: COptions,
    /// The solver's state means nothing after a panic, but its answers do.
    defect: Option<Fault>,
}

impl<S: Kind> Run<S> {
    pub fn new(mut session: S, callbacks: S::Callbacks, options: COptions) -> Self {
        warn_if_idle(session.core_mut(), options.oracle_threads);
        Self { session, callbacks, options, defect: None }
    }

    /// Does `work`, unless the run is broken. Fails too if it breaks meanwhile.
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
            contain(|| Ok(work(self))).inspect_err(|it| self.defect = Some(it.clone()))?;
        S::check(&self.callbacks)?;
        outcome.map_err(|stop| match stop {
            Stop::Caller(fault) => fault,
            Stop::Session(error) => S::take_fault(&self.callbacks)
                .unwrap_or_else(|| Fault { message: self.session.explain(&error), ..error.into() }),
        })
    }
}
