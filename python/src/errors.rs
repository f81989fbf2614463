//! The library's errors as Python's exceptions.

use pyo3::exceptions::PyMemoryError;
use pyo3::prelude::*;
use umst::Error;

pyo3::import_exception!(umst._errors, InputError);
pyo3::import_exception!(umst._errors, AnswerError);
pyo3::import_exception!(umst._errors, JournalError);
pyo3::import_exception!(umst._errors, ForeignJournalError);

pub fn raised(error: Error) -> PyErr {
    with_message(&error, error.to_string())
}

pub fn with_message(error: &Error, message: String) -> PyErr {
    match error {
        Error::Answer { .. }
        | Error::Inexact { .. }
        | Error::Stalled { .. }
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

/// Why a call has stopped. Only the session can say all about an error of its own.
pub enum Stop {
    Session(Error),
    Python(PyErr),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Session(error)
    }
}

impl From<PyErr> for Stop {
    fn from(error: PyErr) -> Self {
        Self::Python(error)
    }
}
