//! What a Python function returns, as doubles.

use std::sync::OnceLock;

use pyo3::prelude::*;
use pyo3::types::PyInt;
use umst::Interval;

/// From this size on, not every whole number is a double.
const MIN_ROUNDED: f64 = (1_u64 << f64::MANTISSA_DIGITS) as f64;

/// Reads the replies of one session, and notes if one had more digits than a double holds.
///
/// The warning is given only after the answer has been kept, since a filter can turn it into an exception.
#[derive(Default)]
pub struct ReplyReader {
    warning: OnceLock<String>,
}

impl ReplyReader {
    /// The value of a reply that is one number. `describe` names its question.
    pub fn number(&self, reply: &Bound<'_, PyAny>, describe: impl Fn() -> String) -> Option<f64> {
        let value: f64 = reply.extract().ok()?;
        if value.abs() >= MIN_ROUNDED && is_rounded(reply, value).unwrap_or(false) {
            self.warning.get_or_init(|| {
                format!(
                    "{}: the answer {reply} has become {value:.0}, since a double holds whole numbers \
                     only up to 2**53, and the forest may be wrong: subtract a common base first",
                    describe()
                )
            });
        }
        Some(value)
    }

    /// The value of a reply that is a tuple of two numbers.
    pub fn interval(
        &self,
        reply: &Bound<'_, PyAny>,
        describe: impl Fn() -> String,
    ) -> Option<Interval> {
        let (lower, upper): (Bound<'_, PyAny>, Bound<'_, PyAny>) = reply.extract().ok()?;
        let lower = self.number(&lower, &describe)?;
        let upper = self.number(&upper, &describe)?;
        Some(Interval { lower, upper })
    }

    /// The warning about the first reply that was rounded.
    pub fn warning(&self) -> Option<String> {
        self.warning.get().cloned()
    }
}

/// Python compares an `int` with a `float` exactly, which NumPy's own types do not.
#[cold]
fn is_rounded(reply: &Bound<'_, PyAny>, value: f64) -> PyResult<bool> {
    reply.py().get_type::<PyInt>().call1((reply,))?.ne(value)
}
