//! Why a study, a report or a comparison could not be made.

use std::fmt::Display;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub enum StudyError {
    /// Bad usage or input, or a file that cannot be read or written.
    #[error("{0}")]
    Usage(String),
    /// A run gave a wrong result.
    #[error("{0}")]
    Wrong(String),
}

impl StudyError {
    pub(super) fn in_file(path: &Path, what: impl Display) -> Self {
        Self::Usage(format!("{}: {what}", path.display()))
    }

    /// The same fault, with its place in front.
    pub(super) fn at(self, place: impl Display) -> Self {
        match self {
            Self::Usage(what) => Self::Usage(format!("{place}: {what}")),
            Self::Wrong(what) => Self::Wrong(format!("{place}: {what}")),
        }
    }
}

impl From<umst::Error> for StudyError {
    fn from(error: umst::Error) -> Self {
        Self::Usage(error.to_string())
    }
}
