//! Why a study, a report or a comparison could not be made.

use std::fmt::Display;
use std::path::Path;

#[derive(Debug, thiserror::Error)]
pub enum Fault {
    /// Bad usage or input, or a file that cannot be read or written.
    #[error("{0}")]
    Usage(String),
    /// A run gave a wrong result.
    #[error("{0}")]
    Wrong(String),
}

impl Fault {
    pub(super) fn in_file(path: &Path, what: impl Display) -> Self {
        Self::Usage(format!("{}: {what}", path.display()))
    }
}
