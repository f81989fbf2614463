//! Answers, distances and counts on their way to and from NumPy.

use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::PyMemoryError;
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
pub trait TableRow: Copy {
    /// The rows of the tuple of arrays that `_arrays.columns` makes.
    fn from_columns(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>>;

    /// The rows as 64-bit words, which `_arrays.table` reads. They reuse the memory of the list, so that the
    /// answers can still be returned when memory has run out.
    fn into_words(rows: Vec<Self>) -> Vec<u64>;
}

pub fn table<R: TableRow>(py: Python<'_>, rows: Vec<R>) -> Array<'_, u64> {
    PyArray1::from_vec(py, R::into_words(rows))
}

type Column<'py, T> = PyReadonlyArray1<'py, T>;

fn try_collect<R>(rows: impl ExactSizeIterator<Item = R>) -> PyResult<Vec<R>> {
    let count = rows.len();
    let mut list = Vec::new();
    list.try_reserve_exact(count).map_err(|_| {
        PyMemoryError::new_err(format!("there is no memory for a copy of {count} answers"))
    })?;
    list.extend(rows);
    Ok(list)
}

impl TableRow for Answer {
    fn from_columns(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let (edges, lower, upper): (Column<u32>, Column<f64>, Column<f64>) = columns.extract()?;
        let limits = lower.as_slice()?.iter().zip(upper.as_slice()?);
        let answer = |(&edge, (&lower, &upper))| Self { edge, value: Interval { lower, upper } };
        try_collect(edges.as_slice()?.iter().zip(limits).map(answer))
    }

    fn into_words(rows: Vec<Self>) -> Vec<u64> {
        let row =
            |Self { edge, value }| [edge.into(), value.lower.to_bits(), value.upper.to_bits()];
        rows.into_iter().map(row).collect::<Vec<_>>().into_flattened()
    }
}

impl TableRow for Distance {
    fn from_columns(columns: &Bound<'_, PyAny>) -> PyResult<Vec<Self>> {
        let (first, second, values): (Column<u32>, Column<u32>, Column<f64>) = columns.extract()?;
        let pairs = first.as_slice()?.iter().zip(second.as_slice()?);
        let distance = |((&first, &second), &value)| Self { pair: [first, second], value };
        try_collect(pairs.zip(values.as_slice()?).map(distance))
    }

    fn into_words(rows: Vec<Self>) -> Vec<u64> {
        let row = |Self { pair, value }| {
            // The two items share a word, and the first must come first in memory.
            let [low, high] =
                if cfg!(target_endian = "little") { pair } else { [pair[1], pair[0]] };
            [u64::from(high) << 32 | u64::from(low), value.to_bits()]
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
