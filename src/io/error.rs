//! Why a file was refused, and where.

use std::{fmt, io};

/// A fault in a file or an option. Its text names the place and the remedy.
#[derive(Debug)]
#[non_exhaustive]
pub struct ReadError {
    /// What sort of fault it is.
    pub kind: ReadErrorKind,
    /// Its line, counted from 1.
    pub line: Option<u64>,
    /// Its edge, counted from 0 in the order of the file.
    pub edge: Option<u32>,
    message: String,
}

/// The sorts of [`ReadError`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ReadErrorKind {
    /// The bytes could not be read or unpacked.
    Io(io::ErrorKind),
    /// An option is invalid, or the file is ambiguous without one.
    Usage,
    /// The text breaks the rules of its format, or is in a format that is not read.
    Syntax,
    /// A vertex, limit, weight or cost is not allowed.
    Value,
    /// The file holds more or less than its header declares.
    Count,
    /// The graph or a line is past a limit, or past the memory of the machine.
    TooLarge,
}

impl ReadError {
    pub(super) fn new(kind: ReadErrorKind, message: impl Into<String>) -> Self {
        Self { kind, line: None, edge: None, message: message.into() }
    }

    pub(super) fn usage(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Usage, message)
    }

    pub(super) fn syntax(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Syntax, message)
    }

    pub(super) fn value(message: impl Into<String>) -> Self {
        Self::new(ReadErrorKind::Value, message)
    }

    /// The header declares `declared` `things`, and the file has `found`.
    pub(super) fn count(things: &str, declared: u64, found: u64) -> Self {
        let remedy = if found < declared { "fetch it again if it is cut off, or " } else { "" };
        let message = format!(
            "the header declares {declared} {things}, but the file has {found}: \
             {remedy}correct the header"
        );
        Self::new(ReadErrorKind::Count, message)
    }

    pub(super) fn adding(self, remedy: &str) -> Self {
        Self { message: format!("{}; {remedy}", self.message), ..self }
    }

    pub(super) fn on_line(self, line: u64) -> Self {
        Self { line: Some(line), ..self }
    }

    pub(super) fn on_edge(self, edge: usize) -> Self {
        Self { edge: Some(edge as u32), ..self }
    }

    /// Turns a place within a block into a place in the file.
    pub(super) fn after(self, lines: u64, edges: usize) -> Self {
        let line = self.line.map(|line| line + lines);
        Self { line, edge: self.edge.map(|edge| edge + edges as u32), ..self }
    }
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        Self::new(ReadErrorKind::Io(error.kind()), error.to_string())
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.line, self.edge) {
            (Some(line), Some(edge)) => write!(out, "line {line}, edge {edge}: ")?,
            (Some(line), None) => write!(out, "line {line}: ")?,
            (None, Some(edge)) => write!(out, "edge {edge}: ")?,
            (None, None) => {}
        }
        out.write_str(&self.message)
    }
}

impl std::error::Error for ReadError {}

/// Shows a piece of a file in a message: short, and with nothing that a terminal would obey.
pub(super) fn excerpt(text: impl AsRef<[u8]>) -> String {
    const MOST: usize = 60;
    let text = String::from_utf8_lossy(text.as_ref());
    let visible = |letter: char| if letter.is_control() { ' ' } else { letter };
    let shown: String = text.chars().take(MOST).map(visible).collect();
    format!("`{shown}{}`", if text.chars().nth(MOST).is_some() { "..." } else { "" })
}
