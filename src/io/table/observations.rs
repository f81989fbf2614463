//! What the parser notices about labels and rows that it can read, but perhaps not as they were meant.

use super::comments::CommentedEdge;
use super::dropped::DroppedRows;
use crate::io::error::ReadError;
use crate::io::rounding::RoundedNumbers;

/// How many comments that read as edges are kept as evidence.
const MOST_COMMENTS: usize = 16;

/// These become notes or errors once the whole table has been read.
#[derive(Default)]
pub(super) struct Observations {
    /// The first line with a label that is UTF-8 beyond ASCII.
    utf8: Option<u64>,
    /// The first line with a label that is not UTF-8.
    not_utf8: Option<u64>,
    /// The first line with a label that holds the replacement character.
    replaced: Option<u64>,
    /// The first line that starts like a comment, and is read as an edge.
    pub marked: Option<u64>,
    /// Whether any label starts like a comment.
    pub has_marked_label: bool,
    pub comments: Vec<CommentedEdge>,
    pub rounded: RoundedNumbers,
    pub dropped: DroppedRows,
}

impl Observations {
    /// Records the encoding of a label's cell.
    pub fn record_encoding(&mut self, cell: &[u8], line: u64) {
        if cell.is_ascii() {
            return;
        }
        let sort = match str::from_utf8(cell) {
            Ok(text) if text.contains(char::REPLACEMENT_CHARACTER) => &mut self.replaced,
            Ok(_) => &mut self.utf8,
            Err(_) => &mut self.not_utf8,
        };
        sort.get_or_insert(line);
    }

    pub fn record_comment(&mut self, as_edge: impl FnOnce() -> Option<CommentedEdge>) {
        if self.comments.len() < MOST_COMMENTS {
            self.comments.extend(as_edge());
        }
    }

    /// Adds the observations of a block that starts after `lines` lines.
    pub fn add(&mut self, later: Self, lines: u64) {
        let first = |own: Option<u64>, later: Option<u64>| own.or(later.map(|line| lines + line));
        self.utf8 = first(self.utf8, later.utf8);
        self.not_utf8 = first(self.not_utf8, later.not_utf8);
        self.replaced = first(self.replaced, later.replaced);
        self.marked = first(self.marked, later.marked);
        self.has_marked_label |= later.has_marked_label;
        self.rounded.extend(&later.rounded);
        self.dropped.add(&later.dropped, lines);
        for edge in later.comments {
            self.record_comment(|| Some(CommentedEdge { line: lines + edge.line, ..edge }));
        }
    }

    /// What to tell the user. A mix of encodings is an error, as it could split a vertex in two.
    pub fn notes(&self) -> Result<impl Iterator<Item = String> + use<>, ReadError> {
        if let (Some(line), Some(other)) = (self.not_utf8, self.utf8) {
            let message = format!(
                "a label is not UTF-8, though one in line {other} is: \
                 retype it, or name the file's encoding with --encoding"
            );
            return Err(ReadError::usage(message).on_line(line));
        }
        let notes = [
            (
                self.not_utf8,
                "is not UTF-8 and is read as Windows-1252: give --encoding if it is not",
            ),
            (
                self.replaced,
                "has a letter that was lost in decoding: check the file and --encoding",
            ),
            (
                self.marked,
                "starts like a comment, but its row is read as an edge: delete it if it is none",
            ),
        ];
        Ok(notes
            .into_iter()
            .filter_map(|(line, note)| Some(format!("line {}: a label {note}", line?))))
    }
}
