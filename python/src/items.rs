//! Items and their lower bounds, as Python gives them.

use std::sync::{Arc, Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::items::{Distance, Items, Norm};

use crate::errors::{InputError, to_exception};
use crate::tables::{Array, TableRow};

/// The exception that a callback has raised. The library passes on only a message, so the exception waits
/// here, and is raised in place of the library's error.
#[derive(Clone, Default)]
pub struct CallbackException(Arc<Mutex<Option<PyErr>>>);

impl CallbackException {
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

/// Reads the tuple that `ItemSession._native_items` makes, whose first entry names the kind of bound. `watch`
/// is told for how many items the first bounds have been found.
pub fn read(
    items: &Bound<'_, PyAny>,
    watch: Py<PyAny>,
    exception: &CallbackException,
) -> PyResult<Items<'static>> {
    let items = match &*items.get_item(0)?.extract::<String>()? {
        "function" => with_function(items, exception.clone())?,
        "pivots" => {
            let (_, count, pivots): (String, u32, usize) = items.extract()?;
            Items::from_pivots(count, pivots)
        }
        _ => with_rows(items)?,
    };
    let exception = exception.clone();
    Ok(items.watched(move |done| exception.call(|py| watch.call1(py, (done,)).map(drop))))
}

fn with_function(
    items: &Bound<'_, PyAny>,
    exception: CallbackException,
) -> PyResult<Items<'static>> {
    let (_, count, lower): (String, u32, Py<PyAny>) = items.extract()?;
    Ok(Items::fallible(count, move |item, others, bounds| {
        exception.call(|py| fill(lower.bind(py), item, others, bounds))
    }))
}

fn with_rows(items: &Bound<'_, PyAny>) -> PyResult<Items<'static>> {
    let (kind, rows, columns, radius, epsilon): (String, PyReadonlyArray1<f64>, usize, usize, f64) =
        items.extract()?;
    let rows = rows.as_slice()?;
    let items = match &*kind {
        "envelopes" => Items::from_envelopes(rows, columns, radius),
        "sum" => Items::from_features(rows, columns, Norm::Sum),
        "euclidean" => Items::from_features(rows, columns, Norm::Euclidean),
        _ => Items::from_features(rows, columns, Norm::Maximum),
    };
    Ok(items.map_err(to_exception)?.with_epsilon(epsilon))
}

/// A label for each item's tree in a forest of those items.
#[pyfunction]
pub fn components<'py>(items: u32, forest: &Bound<'py, PyAny>) -> PyResult<Array<'py, u32>> {
    Ok(PyArray1::from_vec(
        forest.py(),
        umst::driver::components(items, &Distance::from_columns(forest)?),
    ))
}

/// Fills `bounds` from the function `lower`, which returns a contiguous array of `float64`.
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
