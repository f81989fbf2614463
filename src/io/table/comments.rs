//! Which rows are comments, and what SNAP and KONECT declare in theirs.

use crate::io::cells::starts_like_comment;
use crate::io::error::{ReadError, excerpt};
use crate::io::labels::Names;
use crate::io::numbered::words;
use crate::io::text::lines_of;

/// Whether a row that starts with `#` or `%` is a comment.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Comments {
    Always,
    /// Yes, unless the file shows that labels start so.
    Likely,
    /// CSV has no comments, so there only a row that is no edge is one.
    UnlessEdge,
    Never,
}

impl Comments {
    pub fn of(given: Option<bool>, is_csv: bool) -> Self {
        match given {
            Some(true) => Self::Always,
            Some(false) => Self::Never,
            None if is_csv => Self::UnlessEdge,
            None => Self::Likely,
        }
    }
}

/// A comment that reads as an edge too, such as `#a b 1`.
#[derive(Clone)]
pub(super) struct CommentedEdge {
    pub line: u64,
    /// The labels, with the sign.
    pub ends: [String; 2],
}

/// Returns a note on comments that read as edges. It refuses the file if they probably are edges: if other
/// labels start with `#` or `%` too, or if several of them would join a new vertex to a known one.
pub(super) fn check(
    comments: &[CommentedEdge],
    names: &Names,
    has_marked_label: bool,
) -> Result<Option<String>, ReadError> {
    let Some(first) = comments.first() else { return Ok(None) };
    let is_new_name = |label: &str| label.get(1..).is_some_and(|bare| !names.contains(bare));
    let attaches =
        |edge: &&CommentedEdge| is_new_name(&edge.ends[0]) && names.contains(&edge.ends[1]);
    let has_two_marks =
        |edge: &CommentedEdge| edge.ends.iter().all(|end| starts_like_comment(end.as_bytes()));
    let label = excerpt(&first.ends[0]);
    if has_marked_label
        || comments.iter().any(has_two_marks)
        || comments.iter().filter(attaches).count() > 1
    {
        let message = format!(
            "the row is a comment (give --comments yes), or an edge whose label {label} starts \
             with that sign (give --comments no)"
        );
        return Err(ReadError::usage(message).on_line(first.line));
    }
    let line = first.line;
    Ok(Some(format!(
        "line {line} is taken for a comment: give --comments no if {label} is a label"
    )))
}

/// What the comments at the top of a SNAP or KONECT file say about its graph.
#[derive(Clone, Default)]
pub(super) struct Declared {
    pub is_konect: bool,
    /// Whether the rows are arcs, which may come in mirrored pairs.
    pub is_directed: bool,
    /// Whether sources and targets are numbered separately, each from 1.
    pub is_bipartite: bool,
    pub edges: Option<u64>,
}

impl Declared {
    pub fn in_comments(comments: &[u8]) -> Self {
        let mut declared = Self::default();
        for line in lines_of(comments) {
            match words(&String::from_utf8_lossy(line).to_ascii_lowercase())[..] {
                ["%", kind @ ("sym" | "asym" | "bip"), _] => {
                    declared.is_konect = true;
                    declared.is_directed = kind == "asym";
                    declared.is_bipartite = kind == "bip";
                }
                ["%" | "#", "directed", ..] => declared.is_directed = true,
                ["%", edges, _, _] if declared.is_konect && declared.edges.is_none() => {
                    declared.edges = edges.parse().ok();
                }
                ["#", "nodes:", _, "edges:", edges] => declared.edges = edges.parse().ok(),
                _ => {}
            }
        }
        declared
    }
}
