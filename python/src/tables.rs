//! Answers, distances and counts on their way to and from NumPy.

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::prelude::*;
use umst::items::Distance;
use umst::{Answer, Interval, Statistics};

pub type Array<'py, T> = Bound<'py, PyArray1<T>>;

/// Loads the parts of NumPy's interface that its Rust binding would otherwise load at their first use. That
/// runs Python code, and the binding panics if Ctrl-C interrupts it.
#[pyfunction]
pub fn load_numpy(py: Python<'_>) {
    drop(PyArray1::from_vec(py, vec![0.0_f64]).readonly());
}

/// A row of one of the package's tables.
pub trait Row: Copy {
    fn read(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>>;

    /// The rows as words, which `_arrays.table` reads. They take the memory of the list, since there may
    /// be no other.
    fn words(rows: Vec<Self>) -> Vec<u64>;
}

pub fn table<R: Row>(py: Python<'_>, rows: Vec<R>) -> Array<'_, u64> {
    PyArray1::from_vec(py, R::words(rows))
}

type Column<'py, T> = PyReadonlyArray1<'py, T>;

impl Row for Answer {
    fn read(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let (edges, lower, upper): (Column<u32>, Column<f64>, Column<f64>) = columns.extract()?;
        let limits = lower.as_slice()?.iter().zip(upper.as_slice()?);
        let answer = |(&edge, (&lower, &upper))| Self { edge, value: Interval { lower, upper } };
        Ok(edges.as_slice()?.iter().zip(limits).map(answer).collect())
    }

    fn words(rows: Vec<Self>) -> Vec<u64> {
        let row =
            |Self { edge, value }| [edge.into(), value.lower.to_bits(), value.upper.to_bits()];
        rows.into_iter().map(row).collect::<Vec<_>>().into_flattened()
    }
}

impl Row for Distance {
    fn read(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let (first, second, values): (Column<u32>, Column<u32>, Column<f64>) = columns.extract()?;
        let pairs = first.as_slice()?.iter().zip(second.as_slice()?);
        let distance = |((&first, &second), &value)| Self { pair: [first, second], value };
        Ok(pairs.zip(values.as_slice()?).map(distance).collect())
    }

    fn words(rows: Vec<Self>) -> Vec<u64> {
        let row = |Self { pair, value }| {
            let [[a, b, c, d], [e, f, g, h]] = pair.map(u32::to_ne_bytes);
            [u64::from_ne_bytes([a, b, c, d, e, f, g, h]), value.to_bits()]
        };
        rows.into_iter().map(row).collect::<Vec<_>>().into_flattened()
    }
}

/// The fields of `umst.Statistics`.
pub type Counts = (usize, f64, usize, usize, usize, usize, usize);

pub fn counts(now: Statistics) -> Counts {
    let Statistics { queries, query_cost, rounds, recalled, on_limit, .. } = now;
    (queries, query_cost, rounds, recalled, on_limit, now.kernel_edges, now.decided_edges)
}
