//! A session of either kind.

use std::sync::{Mutex, MutexGuard, TryLockError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use umst::driver::Driven;

use crate::arrays;
use crate::errors::{CallError, InputError, to_exception, with_message};
use crate::items::{self, CallbackException};
use crate::options::options;
use crate::problem::Arrays;
use crate::questions;
use crate::replies::ReplyReader;
use crate::tables::{Array, Counts, TableRow, counts, table};

enum AnySession {
    Edges(Box<umst::Session<'static>>),
    Items(Box<umst::items::Session<'static>>),
}

/// Compiles one expression for both kinds.
macro_rules! either {
    ($either:expr, $session:ident => $body:expr) => {
        match $either {
            AnySession::Edges($session) => $body,
            AnySession::Items($session) => $body,
        }
    };
}

/// A table of answers, as `TableRow::into_words` writes it.
type Words<'py> = Array<'py, u64>;

/// The fields of `umst.Solution`.
type SolutionFields<'py> =
    (Array<'py, u32>, Words<'py>, bool, f64, Option<f64>, Counts, Array<'py, u32>);

/// The fields of `umst.Clustering`, with the linkage matrix flat.
type ClusteringFields<'py> =
    (Array<'py, f64>, Words<'py>, Words<'py>, bool, f64, Counts, Array<'py, f64>);

#[pyclass(frozen)]
pub struct Session {
    /// `None` once it is closed.
    session: Mutex<Option<AnySession>>,
    exception: CallbackException,
    reader: ReplyReader,
}

impl Session {
    fn new(session: AnySession, exception: CallbackException) -> Self {
        Self { session: Mutex::new(Some(session)), exception, reader: ReplyReader::default() }
    }

    /// Refuses a call that overlaps another, as one from a callback does.
    fn enter(&self) -> PyResult<MutexGuard<'_, Option<AnySession>>> {
        match self.session.try_lock() {
            Ok(session) => Ok(session),
            // Its answers are still worth having after a panic.
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "the session is inside another call: wait for that call to return",
            )),
        }
    }

    /// Does `work` on the open session, and turns its error into an exception.
    fn with<T>(&self, work: impl FnOnce(&mut AnySession) -> Result<T, CallError>) -> PyResult<T> {
        let mut entered = self.enter()?;
        let session = entered.as_mut().ok_or_else(closed)?;
        work(session).map_err(|stop| match stop {
            CallError::Python(error) => error,
            CallError::Session(error) => (self.exception.replace(None)).unwrap_or_else(|| {
                with_message(&error, either!(session, inner => inner.explain(&error)))
            }),
        })
    }

    fn with_edges<T>(
        &self,
        work: impl FnOnce(&mut umst::Session<'static>) -> Result<T, CallError>,
    ) -> PyResult<T> {
        self.with(|session| match session {
            AnySession::Edges(session) => work(session),
            AnySession::Items(_) => Err(InputError::new_err("this session is on items").into()),
        })
    }
}

fn closed() -> PyErr {
    InputError::new_err("the session is closed: make a new one")
}

#[pymethods]
impl Session {
    #[staticmethod]
    fn on_edges(arrays: &Arrays, keywords: &Bound<'_, PyDict>) -> PyResult<Self> {
        let problem = arrays.0.clone();
        let options = options(keywords)?;
        let session = keywords.py().detach(|| umst::Session::owning(problem, &options));
        let session = Box::new(session.map_err(to_exception)?);
        Ok(Self::new(AnySession::Edges(session), CallbackException::default()))
    }

    #[staticmethod]
    fn on_items(
        items: &Bound<'_, PyAny>,
        watch: Py<PyAny>,
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let exception = CallbackException::default();
        let mut options = options(keywords)?;
        if items.get_item(0)?.eq("function")? {
            // Another thread would wait for the interpreter's lock, which this one holds.
            options.threads = 1;
        }
        let items = items::read(items, watch, &exception)?;
        let session = umst::items::Session::new(items, &options).map_err(to_exception)?;
        Ok(Self::new(AnySession::Items(Box::new(session)), exception))
    }

    fn ask(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.with(|session| either!(session, inner => questions::to_list(py, inner.try_ask()?)))
    }

    fn ask_more(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.with(
            |session| either!(session, inner => questions::to_list(py, inner.try_ask_more()?)),
        )
    }

    fn tell(&self, question: &Bound<'_, PyAny>, reply: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(|session| either!(session, inner => questions::tell(&mut **inner, question, reply, &self.reader)))
    }

    fn tell_all(&self, replies: Vec<(Bound<'_, PyAny>, Bound<'_, PyAny>)>) -> PyResult<()> {
        self.with(|session| {
            either!(session, inner => questions::tell_all(&mut **inner, &replies, &self.reader))
        })
    }

    fn is_finished(&self) -> PyResult<bool> {
        self.with(|session| either!(session, inner => Ok(inner.is_finished())))
    }

    fn run(&self, function: &Bound<'_, PyAny>, report: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(|session| either!(session, inner => questions::run(&mut **inner, function, report, &self.reader)))
    }

    fn run_arrays(
        &self,
        oracle: &Bound<'_, PyAny>,
        convert: &Bound<'_, PyAny>,
        report: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        self.with_edges(|session| arrays::run(session, oracle, convert, report))
    }

    fn tell_array(
        &self,
        edges: PyReadonlyArray1<'_, u32>,
        weights: PyReadonlyArray1<'_, f64>,
    ) -> PyResult<()> {
        let edges = edges.as_slice()?;
        let weights = weights.as_slice()?;
        self.with_edges(|session| arrays::tell(session, edges, weights))
    }

    fn recall(&self, columns: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(|session| either!(session, inner => Ok(inner.recall(&TableRow::from_columns(columns)?)?)))
    }

    fn set_budget(&self, budget: f64) -> PyResult<()> {
        self.with(|session| either!(session, inner => Ok(inner.set_budget(budget)?)))
    }

    fn answers<'py>(&self, py: Python<'py>) -> PyResult<Words<'py>> {
        self.with(|session| either!(session, inner => Ok(table(py, inner.copy_answers()?))))
    }

    fn refused<'py>(&self, py: Python<'py>) -> PyResult<Words<'py>> {
        self.with(|session| either!(session, inner => Ok(table(py, inner.refused()))))
    }

    fn statistics(&self) -> PyResult<Counts> {
        self.with(|session| either!(session, inner => Ok(counts(inner.statistics()))))
    }

    fn warnings(&self) -> PyResult<Vec<String>> {
        self.with(
            |session| either!(session, inner => Ok(questions::warnings(&**inner, &self.reader))),
        )
    }

    fn solution<'py>(&self, py: Python<'py>) -> PyResult<SolutionFields<'py>> {
        let found = self.with_edges(|session| Ok(py.detach(|| session.solution())))?;
        let tree = PyArray1::from_vec(py, found.tree);
        let answers = table(py, found.answers);
        Ok((
            tree,
            answers,
            found.certain,
            found.max_excess,
            found.tree_weight,
            counts(found.statistics),
            PyArray1::from_vec(py, found.violations),
        ))
    }

    fn clustering<'py>(&self, py: Python<'py>) -> PyResult<ClusteringFields<'py>> {
        let found = self.with(|session| match session {
            AnySession::Items(session) => Ok(session.clustering()),
            AnySession::Edges(_) => Err(InputError::new_err("this session is on edges").into()),
        })?;
        let linkage = PyArray1::from_vec(py, found.linkage().into_flattened());
        let forest = table(py, found.forest);
        let distances = table(py, found.distances);
        let counts = counts(found.statistics);
        let cores = PyArray1::from_vec(py, found.core_distances);
        Ok((linkage, forest, distances, found.certain, found.exact_below, counts, cores))
    }

    /// Closes the session, and returns every answer that was paid for, the refused ones last.
    fn take_paid<'py>(&self, py: Python<'py>) -> PyResult<Words<'py>> {
        Ok(either!(self.enter()?.take().ok_or_else(closed)?, inner => {
            let mut paid = inner.into_paid();
            paid.accepted.reserve_exact(paid.refused.len());
            paid.accepted.append(&mut paid.refused);
            table(py, paid.accepted)
        }))
    }

    fn close(&self) -> PyResult<()> {
        *self.enter()? = None;
        Ok(())
    }
}
