//! Answering many edges at once, from NumPy's arrays.

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1, PyUntypedArrayMethods};
use pyo3::prelude::*;
use umst::Session;
use umst::driver::Driven;

use crate::errors::{CallError, InputError};
use crate::tables::counts;

pub fn tell(session: &mut Session, edges: &[u32], weights: &[f64]) -> Result<(), CallError> {
    if weights.len() != edges.len() {
        let found = weights.len();
        let wanted = edges.len();
        let message = format!("there are {found} weights for {wanted} edges: give one for each");
        return Err(InputError::new_err(message).into());
    }
    Ok(session.tell_all(edges.iter().copied().zip(weights.iter().copied()))?)
}

/// Calls `oracle` for one batch after another. `convert` checks a result that is not a plain array of
/// `float64`. For one that is, no Python code runs before it is kept, so Ctrl-C cannot lose it.
pub fn run(
    session: &mut Session<'static>,
    oracle: &Bound<'_, PyAny>,
    convert: &Bound<'_, PyAny>,
    report: &Bound<'_, PyAny>,
) -> Result<(), CallError> {
    let py = oracle.py();
    loop {
        let edges = py.detach(|| session.try_ask().map(<[u32]>::to_vec))?;
        report.call1((counts(session.statistics()),))?;
        if edges.is_empty() {
            return Ok(());
        }
        // NumPy would convert any other type each time that it is used as an index.
        let indices = PyArray1::from_vec(py, edges.iter().map(|&edge| edge as isize).collect());
        let result = oracle.call1((indices,))?;
        let weights: PyReadonlyArray1<'_, f64> = match result.cast_exact::<PyArray1<f64>>() {
            Ok(array) if array.is_contiguous() && array.is_aligned() => array.readonly(),
            _ => convert.call1((&result,))?.extract()?,
        };
        tell(session, &edges, weights.as_slice().map_err(PyErr::from)?)?;
    }
}
