//! A problem on NumPy's arrays, and what is computed from one without queries.

use std::sync::Arc;

use numpy::{Element, PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::{Answer, AsProblem, Graph, Problem};

use crate::errors::raised;
use crate::tables::{Array, Row};

/// The items of an array, which this keeps alive.
struct Shared<T: 'static> {
    _array: Py<PyAny>,
    items: &'static [T],
}

impl<T: Element> Shared<T> {
    #[allow(unsafe_code, reason = "a session must hold the caller's memory from call to call")]
    fn new(array: PyReadonlyArray1<'_, T>) -> PyResult<Self> {
        let items: *const [T] = array.as_slice()?;
        // SAFETY: NumPy neither frees nor moves the memory of an array that has another reference, and
        // the slice is lent out no longer than `self` lives. That nobody writes to it meanwhile is the
        // documented rule of `umst.Problem`.
        let items = unsafe { &*items };
        Ok(Self { _array: array.as_any().clone().unbind(), items })
    }
}

pub struct Held {
    vertices: u32,
    ends: [Shared<u32>; 2],
    limits: [Shared<f64>; 2],
    costs: Option<Shared<f64>>,
    predictions: Option<Shared<f64>>,
    maximize: bool,
}

impl AsProblem for Held {
    fn problem(&self) -> Problem<'_> {
        let graph = Graph::new(self.vertices, self.ends[0].items, self.ends[1].items);
        let problem = Problem::new(graph, self.limits[0].items, self.limits[1].items)
            .with_maximize(self.maximize);
        let problem =
            self.costs.iter().fold(problem, |problem, costs| problem.with_costs(costs.items));
        self.predictions
            .iter()
            .fold(problem, |problem, guesses| problem.with_predictions(guesses.items))
    }
}

#[pyclass(frozen)]
pub struct Arrays(pub Arc<Held>);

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
        Ok(Self(Arc::new(Held {
            vertices,
            ends: [Shared::new(ends.0)?, Shared::new(ends.1)?],
            limits: [Shared::new(limits.0)?, Shared::new(limits.1)?],
            costs: costs.map(Shared::new).transpose()?,
            predictions: predictions.map(Shared::new).transpose()?,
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
        let found =
            py.detach(|| umst::optimum(&self.0.problem(), weights, threads)).map_err(raised)?;
        Ok((PyArray1::from_vec(py, found.tree), PyArray1::from_vec(py, found.queries), found.cost))
    }

    fn verify(
        &self,
        tree: PyReadonlyArray1<'_, u32>,
        answers: &Bound<'_, PyAny>,
        threads: usize,
    ) -> PyResult<Option<String>> {
        let py = tree.py();
        let tree = tree.as_slice()?;
        let answers = Answer::read(answers)?;
        let witness = py.detach(|| umst::verify(&self.0.problem(), tree, &answers, threads));
        Ok(witness.map_err(raised)?.map(|witness| witness.to_string()))
    }
}
