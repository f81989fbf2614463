//! A session of either kind.

use std::sync::{Mutex, MutexGuard, TryLockError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;
use umst::driver::Driven;

use crate::arrays;
use crate::errors::{InputError, Stop, raised, with_message};
use crate::items::{self, Thrown};
use crate::options::options;
use crate::problem::Arrays;
use crate::questions;
use crate::tables::{Array, Counts, Row, counts, table};

enum Kind {
    Edges(Box<umst::Session<'static>>),
    Items(Box<umst::items::Session<'static>>),
}

/// Compiles one expression for both kinds.
macro_rules! either {
    ($kind:expr, $session:ident => $body:expr) => {
        match $kind {
            Kind::Edges($session) => $body,
            Kind::Items($session) => $body,
        }
    };
}

type Table<'py> = Array<'py, u64>;

/// The fields of `umst.Solution`.
type Solution<'py> = (Array<'py, u32>, Table<'py>, bool, f64, Option<f64>, Counts);

/// The fields of `umst.Clustering`, with the linkage matrix flat.
type Clustering<'py> =
    (Array<'py, f64>, Table<'py>, Table<'py>, bool, f64, Counts, Array<'py, f64>);

#[pyclass(frozen)]
pub struct Session {
    /// Nothing once it is closed.
    kind: Mutex<Option<Kind>>,
    thrown: Thrown,
}

impl Session {
    /// Refuses a call that overlaps another, as one from a callback does.
    fn enter(&self) -> PyResult<MutexGuard<'_, Option<Kind>>> {
        match self.kind.try_lock() {
            Ok(kind) => Ok(kind),
            // Its answers are still worth having after a panic.
            Err(TryLockError::Poisoned(poisoned)) => Ok(poisoned.into_inner()),
            Err(TryLockError::WouldBlock) => Err(PyRuntimeError::new_err(
                "the session is inside another call: wait for that call to return",
            )),
        }
    }

    fn with<T>(&self, work: impl FnOnce(&mut Kind) -> Result<T, Stop>) -> PyResult<T> {
        let mut entered = self.enter()?;
        let kind = entered.as_mut().ok_or_else(closed)?;
        work(kind).map_err(|stop| match stop {
            Stop::Python(error) => error,
            Stop::Session(error) => (self.thrown.replace(None))
                .unwrap_or_else(|| with_message(&error, either!(kind, it => it.explain(&error)))),
        })
    }

    fn with_edges<T>(
        &self,
        work: impl FnOnce(&mut umst::Session<'static>) -> Result<T, Stop>,
    ) -> PyResult<T> {
        self.with(|kind| match kind {
            Kind::Edges(session) => work(session),
            Kind::Items(_) => Err(InputError::new_err("this session is on items").into()),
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
        let held = arrays.0.clone();
        let options = options(keywords)?;
        let session = keywords.py().detach(|| umst::Session::owning(held, &options));
        let kind = Kind::Edges(Box::new(session.map_err(raised)?));
        Ok(Self { kind: Mutex::new(Some(kind)), thrown: Thrown::default() })
    }

    #[staticmethod]
    fn on_items(
        items: &Bound<'_, PyAny>,
        watch: Py<PyAny>,
        keywords: &Bound<'_, PyDict>,
    ) -> PyResult<Self> {
        let thrown = Thrown::default();
        let mut options = options(keywords)?;
        if items.get_item(0)?.eq("function")? {
            // Another thread would wait for the interpreter's lock, which this one holds.
            options.threads = 1;
        }
        let items = items::read(items, watch, &thrown)?;
        let session = umst::items::Session::new(items, &options).map_err(raised)?;
        Ok(Self { kind: Mutex::new(Some(Kind::Items(Box::new(session)))), thrown })
    }

    fn ask(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.with(|kind| either!(kind, it => questions::list(py, it.try_ask()?)))
    }

    fn ask_more(&self, py: Python<'_>) -> PyResult<Vec<Py<PyAny>>> {
        self.with(|kind| either!(kind, it => questions::list(py, it.try_ask_more()?)))
    }

    fn tell(&self, question: &Bound<'_, PyAny>, reply: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(|kind| either!(kind, it => questions::tell(&mut **it, question, reply)))
    }

    fn run(&self, function: &Bound<'_, PyAny>, report: &Bound<'_, PyAny>) -> PyResult<()> {
        self.with(|kind| either!(kind, it => questions::run(&mut **it, function, report)))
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
        self.with(|kind| either!(kind, it => Ok(it.recall(&Row::read(columns)?)?)))
    }

    fn set_budget(&self, budget: f64) -> PyResult<()> {
        self.with(|kind| either!(kind, it => Ok(it.set_budget(budget)?)))
    }

    fn answers<'py>(&self, py: Python<'py>) -> PyResult<Table<'py>> {
        self.with(|kind| either!(kind, it => Ok(table(py, it.copy_answers()?))))
    }

    fn refused<'py>(&self, py: Python<'py>) -> PyResult<Table<'py>> {
        self.with(|kind| either!(kind, it => Ok(table(py, it.refused()))))
    }

    fn statistics(&self) -> PyResult<Counts> {
        self.with(|kind| either!(kind, it => Ok(counts(it.statistics()))))
    }

    fn warnings(&self) -> PyResult<Vec<String>> {
        self.with(
            |kind| either!(kind, it => Ok(it.warnings().iter().map(ToString::to_string).collect())),
        )
    }

    fn solution<'py>(&self, py: Python<'py>) -> PyResult<Solution<'py>> {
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
        ))
    }

    fn clustering<'py>(&self, py: Python<'py>) -> PyResult<Clustering<'py>> {
        let found = self.with(|kind| match kind {
            Kind::Items(session) => Ok(session.clustering()),
            Kind::Edges(_) => Err(InputError::new_err("this session is on edges").into()),
        })?;
        let linkage = PyArray1::from_vec(py, found.linkage().into_flattened());
        let forest = table(py, found.forest);
        let distances = table(py, found.distances);
        let counts = counts(found.statistics);
        let cores = PyArray1::from_vec(py, found.core_distances);
        Ok((linkage, forest, distances, found.certain, found.exact_below, counts, cores))
    }

    /// Closes the session, and returns every answer that was paid for, the refused ones last.
    fn take_paid<'py>(&self, py: Python<'py>) -> PyResult<Table<'py>> {
        Ok(either!(self.enter()?.take().ok_or_else(closed)?, it => {
            let mut paid = it.into_paid();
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
