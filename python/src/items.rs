//! Items and their lower bounds, as Python gives them.

use std::sync::{Arc, Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::items::{Distance, Items, Norm};

use crate::errors::{InputError, raised};
use crate::tables::{Array, Row};

/// The exception of a callback, on its way past the library.
#[derive(Clone, Default)]
pub struct Thrown(Arc<Mutex<Option<PyErr>>>);

impl Thrown {
    pub fn replace(&self, error: Option<PyErr>) -> Option<PyErr> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), error)
    }

    /// Calls into Python, and keeps any exception.
    fn call(&self, callback: impl FnOnce(Python<'_>) -> PyResult<()>) -> Result<(), String> {
        Python::attach(|py| py.check_signals().and_then(|()| callback(py))).map_err(|error| {
            self.replace(Some(error));
            String::new()
        })
    }
}

/// `items` is a tuple that starts with the kind of bound. `watch` sees the progress of the first bounds.
pub fn read(
    items: &Bound<'_, PyAny>,
    watch: Py<PyAny>,
    thrown: &Thrown,
) -> PyResult<Items<'static>> {
    let items = match &*items.get_item(0)?.extract::<String>()? {
        "function" => {
            let (_, count, lower) = items.extract::<(String, u32, Py<PyAny>)>()?;
            let thrown = thrown.clone();
            Items::fallible(count, move |item, others, bounds| {
                thrown.call(|py| fill(lower.bind(py), item, others, bounds))
            })
        }
        "pivots" => items
            .extract()
            .map(|(_, count, pivots): (String, _, _)| Items::from_pivots(count, pivots))?,
        kind => {
            let (_, rows, columns, radius, epsilon): (String, PyReadonlyArray1<f64>, _, _, _) =
                items.extract()?;
            let rows = rows.as_slice()?;
            let norm = if kind == "sum" { Norm::Sum } else { Norm::Maximum };
            let built = match kind {
                "envelopes" => Items::from_envelopes(rows, columns, radius),
                "euclidean" => Items::from_features(rows, columns, Norm::Euclidean),
                _ => Items::from_features(rows, columns, norm),
            };
            built.map_err(raised)?.with_epsilon(epsilon)
        }
    };
    let thrown = thrown.clone();
    Ok(items.watched(move |done| thrown.call(|py| watch.call1(py, (done,)).map(drop))))
}

/// A label for each item's tree in a forest of those items.
#[pyfunction]
pub fn components<'py>(items: u32, forest: &Bound<'py, PyAny>) -> PyResult<Array<'py, u32>> {
    Ok(PyArray1::from_vec(forest.py(), umst::driver::components(items, &Distance::read(forest)?)))
}

/// `lower` gives a contiguous array of `float64`.
fn fill(lower: &Bound<'_, PyAny>, item: u32, others: &[u32], bounds: &mut [f64]) -> PyResult<()> {
    // NumPy would convert any other type each time that it is used as an index.
    let others = PyArray1::from_vec(lower.py(), others.iter().map(|&it| it as isize).collect());
    let found: PyReadonlyArray1<'_, f64> = lower.call1((item, others))?.extract()?;
    let found = found.as_slice()?;
    let wanted = bounds.len();
    if found.len() != wanted {
        let found = found.len();
        return Err(InputError::new_err(format!(
            "item {item}: `lower` gave {found} bounds for {wanted} others: give one for each"
        )));
    }
    bounds.copy_from_slice(found);
    Ok(())
}
