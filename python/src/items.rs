//! Items whose lower bounds come from Python.

use std::sync::{Arc, Mutex, PoisonError};

use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::items::Items;

use crate::errors::InputError;

/// The exception of `lower`, on its way past the library.
#[derive(Clone, Default)]
pub struct Thrown(Arc<Mutex<Option<PyErr>>>);

impl Thrown {
    pub fn replace(&self, error: Option<PyErr>) -> Option<PyErr> {
        std::mem::replace(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner), error)
    }
}

/// `lower` gives a contiguous array of `float64`.
pub fn from_function(count: u32, lower: Py<PyAny>, thrown: Thrown) -> Items<'static> {
    Items::fallible(count, move |item, others, bounds| {
        Python::attach(|py| fill(lower.bind(py), item, others, bounds)).map_err(|error| {
            thrown.replace(Some(error));
            String::new()
        })
    })
}

fn fill(lower: &Bound<'_, PyAny>, item: u32, others: &[u32], bounds: &mut [f64]) -> PyResult<()> {
    lower.py().check_signals()?;
    // NumPy would convert any other type each time that it is used as an index.
    let others = PyArray1::from_vec(lower.py(), others.iter().map(|&it| it as isize).collect());
    let found: PyReadonlyArray1<'_, f64> = lower.call1((item, others))?.extract()?;
    let (found, wanted) = (found.as_slice()?, bounds.len());
    if found.len() != wanted {
        let found = found.len();
        return Err(InputError::new_err(format!(
            "item {item}: `lower` gave {found} bounds for {wanted} others: give one for each"
        )));
    }
    bounds.copy_from_slice(found);
    Ok(())
}
