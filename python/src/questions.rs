//! Edges and pairs of items as Python sees them, and answering them from a Python function.

use std::time::{Duration, Instant};

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use umst::Interval;
use umst::driver::{Driven, Name, answer_in_turn};
use umst::items::Pair;

use crate::errors::CallError;
use crate::replies::ReplyReader;
use crate::tables::counts;

/// How often a run reports its counts.
const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// The name of a question, which in Python is an `int` for an edge, and a tuple for a pair of items.
pub trait PythonName: Name {
    fn from_python(question: &Bound<'_, PyAny>) -> PyResult<Self>;

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>>;

    /// Calls the user's oracle or distance for this question.
    fn call<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>>;

    /// The value in what that call has returned.
    fn read_reply(self, reply: &Bound<'_, PyAny>, reader: &ReplyReader) -> PyResult<Interval>;
}

impl PythonName for u32 {
    fn from_python(question: &Bound<'_, PyAny>) -> PyResult<Self> {
        question.extract()
    }

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        self.into_py_any(py)
    }

    fn call<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        function.call1((self,))
    }

    fn read_reply(self, reply: &Bound<'_, PyAny>, reader: &ReplyReader) -> PyResult<Interval> {
        let weight = reader.number(reply, || self.describe()).map(Interval::exact);
        weight.or_else(|| reader.interval(reply, || self.describe())).ok_or_else(|| {
            let kind = reply.get_type();
            PyTypeError::new_err(format!(
                "edge {self}: the answer is of {kind}: give a number, or for u-red a tuple of two"
            ))
        })
    }
}

impl PythonName for Pair {
    fn from_python(question: &Bound<'_, PyAny>) -> PyResult<Self> {
        question.extract::<(u32, u32)>().map(Self::from)
    }

    fn to_python(self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        (self[0], self[1]).into_py_any(py)
    }

    fn call<'py>(self, function: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        function.call1((self[0], self[1]))
    }

    fn read_reply(self, reply: &Bound<'_, PyAny>, reader: &ReplyReader) -> PyResult<Interval> {
        reader.number(reply, || self.describe()).map(Interval::exact).ok_or_else(|| {
            let pair = self.describe();
            let kind = reply.get_type();
            PyTypeError::new_err(format!("{pair}: the distance is of {kind}: give a number"))
        })
    }
}

pub fn to_list<N: PythonName>(py: Python<'_>, names: &[N]) -> Result<Vec<Py<PyAny>>, CallError> {
    Ok(names.iter().map(|name| name.to_python(py)).collect::<PyResult<_>>()?)
}

pub fn tell<S: Driven<Name: PythonName>>(
    session: &mut S,
    question: &Bound<'_, PyAny>,
    reply: &Bound<'_, PyAny>,
    reader: &ReplyReader,
) -> Result<(), CallError> {
    let name = S::Name::from_python(question)?;
    Ok(session.tell(name, name.read_reply(reply, reader)?)?)
}

/// Tells questions with their replies, for one sync of the journal. A faulty reply does not stop the others.
pub fn tell_all<S: Driven<Name: PythonName>>(
    session: &mut S,
    replies: &[(Bound<'_, PyAny>, Bound<'_, PyAny>)],
    reader: &ReplyReader,
) -> Result<(), CallError> {
    let mut unreadable = None;
    let mut answers = Vec::with_capacity(replies.len());
    for (question, reply) in replies {
        let name = S::Name::from_python(question)?;
        match name.read_reply(reply, reader) {
            Ok(value) => answers.push((name, value)),
            Err(error) => _ = unreadable.get_or_insert(error),
        }
    }
    let told = session.tell_all(answers);
    match unreadable {
        Some(error) => Err(error.into()),
        None => Ok(told?),
    }
}

/// The session's warnings, and the reader's.
pub fn warnings(session: &impl Driven, reader: &ReplyReader) -> Vec<String> {
    session.core().warnings().iter().map(ToString::to_string).chain(reader.warning()).collect()
}

/// Calls `function` for one question after another. `report` gets the counts and the warnings now and then,
/// and at once when the session has a new warning.
///
/// No Python code runs between a call and the keeping of its answer, so Ctrl-C cannot lose one.
pub fn run<S: Driven<Name: PythonName>>(
    session: &mut S,
    function: &Bound<'_, PyAny>,
    report: &Bound<'_, PyAny>,
    reader: &ReplyReader,
) -> Result<(), CallError> {
    let oracle = |name: S::Name| {
        // A compiled function would never notice a pending Ctrl-C.
        function.py().check_signals()?;
        Ok(name.read_reply(&name.call(function)?, reader)?)
    };
    let mut next_report = Instant::now();
    let mut reported_warnings = 0;
    answer_in_turn(session, oracle, |session| {
        let run = session.core();
        if Instant::now() >= next_report || run.warnings().len() > reported_warnings {
            report.call1((counts(run.statistics()), warnings(session, reader)))?;
            next_report = Instant::now() + REPORT_INTERVAL;
            reported_warnings = run.warnings().len();
        }
        Ok(())
    })
}
