//! The library's errors as Python's exceptions.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use umst::Error;

pyo3::import_exception!(umst._errors, InputError);
pyo3::import_exception!(umst._errors, AnswerError);
pyo3::import_exception!(umst._errors, JournalError);
pyo3::import_exception!(umst._errors, ForeignJournalError);

pub fn to_exception(error: Error) -> PyErr {
    with_message(&error, error.to_string())
}

/// The exception for this kind of error, with a message of the caller's.
pub fn with_message(error: &Error, message: String) -> PyErr {
    match error {
        Error::Answer { .. }
        | Error::Inexact { .. }
        | Error::Stalled { .. }
        | Error::TooManyViolations { .. }
        | Error::NotAsked { .. }
        | Error::Contradiction { .. }
        | Error::Distance { .. }
        | Error::PairNotAsked { .. }
        | Error::PairContradiction { .. } => AnswerError::new_err(message),
        Error::Journal { .. } => JournalError::new_err(message),
        Error::JournalDistance { .. } => ForeignJournalError::new_err(message),
        Error::Memory { .. } | Error::TooManyItems { .. } | Error::OutOfMemory { .. } => {
            PyMemoryError::new_err(message)
        }
        _ => InputError::new_err(message),
    }
}

/// Why a call on a session has failed. The library's error becomes an exception only later, since the
/// session adds to its message where a refused answer has gone.
pub enum CallError {
    Session(Error),
    Python(PyErr),
}

impl From<Error> for CallError {
    fn from(error: Error) -> Self {
        Self::Session(error)
    }
}

impl From<PyErr> for CallError {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}
