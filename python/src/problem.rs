//! A problem on NumPy's arrays, and what is computed from one without queries.

use std::sync::Arc;

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::{Answer, AsProblem, Graph, Problem};

use crate::errors::to_exception;
use crate::tables::{Array, TableRow};

/// The entries of a NumPy array, with a reference that keeps the array alive.
struct SharedArray<T: 'static> {
    _array: Py<PyAny>,
    entries: &'static [T],
}

impl<T: Element> SharedArray<T> {
    #[allow(unsafe_code, reason = "a session must hold the caller's memory from call to call")]
    fn new(array: PyReadonlyArray1<'_, T>) -> PyResult<Self> {
        let entries: *const [T] = array.as_slice()?;
        // SAFETY: NumPy neither frees nor moves the memory of an array that has another reference, and
        // the slice is lent out no longer than `self` lives. That nobody writes to it meanwhile is the
        // documented rule of `umst.Problem`.
        let entries = unsafe { &*entries };
        Ok(Self { _array: array.as_any().clone().unbind(), entries })
    }
}

/// A problem whose arrays belong to Python.
pub struct SharedProblem {
    vertices: u32,
    ends: [SharedArray<u32>; 2],
    limits: [SharedArray<f64>; 2],
    costs: Option<SharedArray<f64>>,
    predictions: Option<SharedArray<f64>>,
    maximize: bool,
}

impl AsProblem for SharedProblem {
    fn problem(&self) -> Problem<'_> {
        let graph = Graph::new(self.vertices, self.ends[0].entries, self.ends[1].entries);
        let mut problem = Problem::new(graph, self.limits[0].entries, self.limits[1].entries);
        if let Some(costs) = &self.costs {
            problem = problem.with_costs(costs.entries);
        }
        if let Some(predictions) = &self.predictions {
            problem = problem.with_predictions(predictions.entries);
        }
        problem.with_maximize(self.maximize)
    }
}

/// The compiled part of `umst.Problem`.
#[pyclass(frozen)]
pub struct Arrays(pub Arc<SharedProblem>);

#[pymethods]
impl Arrays {
    #[new]
    fn new(
        vertices: u32,
        ends: (PyReadonlyArray1<'_, u32>, PyReadonlyArray1<'_, u32>),
        limits: (PyReadonlyArray1<'_, f64>, PyReadonlyArray1<'_, f64>),
        costs: Option<PyReadonlyArray1<'_, f64>>,
        predictions: Option<PyReadonlyArray1<'_, f64>>,
        maximize: bool,
    ) -> PyResult<Self> {
        Ok(Self(Arc::new(SharedProblem {
            vertices,
            ends: [SharedArray::new(ends.0)?, SharedArray::new(ends.1)?],
            limits: [SharedArray::new(limits.0)?, SharedArray::new(limits.1)?],
            costs: costs.map(SharedArray::new).transpose()?,
            predictions: predictions.map(SharedArray::new).transpose()?,
            maximize,
        })))
    }

    fn optimum<'py>(
        &self,
        weights: PyReadonlyArray1<'py, f64>,
        threads: usize,
    ) -> PyResult<(Array<'py, u32>, Array<'py, u32>, f64)> {
        let py = weights.py();
        let weights = weights.as_slice()?;
        let found = py
            .detach(|| umst::optimum(&self.0.problem(), weights, threads))
            .map_err(to_exception)?;
        Ok((PyArray1::from_vec(py, found.tree), PyArray1::from_vec(py, found.queries), found.cost))
    }

    fn verify(
        &self,
        tree: PyReadonlyArray1<'_, u32>,
        answers: &Bound<'_, PyAny>,
        threads: usize,
        soft_limits: bool,
    ) -> PyResult<Option<String>> {
        let py = tree.py();
        let tree = tree.as_slice()?;
        let answers = Answer::from_columns(answers)?;
        let witness = py.detach(|| match soft_limits {
            true => umst::verify_soft(&self.0.problem(), None, tree, &answers, threads),
            false => umst::verify(&self.0.problem(), tree, &answers, threads),
        });
        Ok(witness.map_err(to_exception)?.map(|witness| witness.to_string()))
    }
}
