//! Edges and pairs of items as Python sees them, and answering them from a Python function.

use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use umst::Interval;
use umst::driver::{Driven, Name, answer_in_turn};
use umst::items::Pair;

use crate::errors::Stop;
use crate::tables::counts;

/// How often a run reports its counts.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

pub trait Question: Name {
    fn read(question: &Bound<'_, PyAny>) -> PyResult<Self>;

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>>;

    fn put_to<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>>;

    fn read_reply(self, reply: &Bound<'_, PyAny>) -> PyResult<Interval>;
}

impl Question for u32 {
    fn read(question: &Bound<'_, PyAny>) -> PyResult<Self> {
        question.extract()
    }

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.into_py_any(py)
    }

    fn put_to<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        function.call1((self,))
    }

    fn read_reply(self, reply: &Bound<'_, PyAny>) -> PyResult<Interval> {
        let limits = |_| reply.extract().map(|(lower, upper)| Interval { lower, upper });
        reply.extract().map(Interval::exact).or_else(limits).map_err(|_: PyErr| {
            let kind = reply.get_type();
            PyTypeError::new_err(format!(
                "edge {self}: the answer is of {kind}: give a number, or for u-red a tuple of two"
            ))
        })
    }
}

impl Question for Pair {
    fn read(question: &Bound<'_, PyAny>) -> PyResult<Self> {
        question.extract::<(u32, u32)>().map(Self::from)
    }

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        (self[0], self[1]).into_py_any(py)
    }

    fn put_to<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        function.call1((self[0], self[1]))
    }

    fn read_reply(self, reply: &Bound<'_, PyAny>) -> PyResult<Interval> {
        reply.extract().map(Interval::exact).map_err(|_| {
            let pair = self.describe();
            let kind = reply.get_type();
            PyTypeError::new_err(format!("{pair}: the distance is of {kind}: give a number"))
        })
    }
}

pub fn list<Q: Question>(py: Python<'_>, questions: &[Q]) -> Result<Vec<Py<PyAny>>, Stop> {
    Ok(questions.iter().map(|question| question.to_python(py)).collect::<PyResult<_>>()?)
}

pub fn tell<S: Driven<Name: Question>>(
    session: &mut S,
    question: &Bound<'_, PyAny>,
    reply: &Bound<'_, PyAny>,
) -> Result<(), Stop> {
    let question = S::Name::read(question)?;
    Ok(session.tell(question, question.read_reply(reply)?)?)
}

/// No Python code runs between a call and the keeping of its answer, so Ctrl-C cannot lose one.
/// `report` gets the counts now and then, and each new warning at once.
pub fn run<S: Driven<Name: Question>>(
    session: &mut S,
    function: &Bound<'_, PyAny>,
    report: &Bound<'_, PyAny>,
) -> Result<(), Stop> {
    let oracle = |question: S::Name| {
        // A compiled function would never notice a pending Ctrl-C.
        function.py().check_signals()?;
        Ok(question.read_reply(&question.put_to(function)?)?)
    };
    let mut due = Instant::now();
    let mut warned = session.core().warnings().len();
    answer_in_turn(session, oracle, |session| {
        let warnings = session.core().warnings();
        if Instant::now() >= due || warnings.len() > warned {
            let new: Vec<String> = warnings[warned..].iter().map(ToString::to_string).collect();
            report.call1((counts(session.core().statistics()), new))?;
            due = Instant::now() + REPORT_INTERVAL;
            warned = warnings.len();
        }
        Ok(())
    })
}
