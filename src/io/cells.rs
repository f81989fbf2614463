//! Splits rows into cells, with the quoting of RFC 4180.
//!
//! The `csv` crate cannot split at runs of blanks or see a quote after a space, and it reads on
//! past a stray quote, which would silently fold the following rows into one label.

use std::borrow::Cow;

use memchr::memchr;

use crate::io::error::{ReadError, ReadErrorKind};
use crate::io::limits::MAX_CELLS;
use crate::io::text::{after_line_end, split_line, whole_lines};

/// The delimiter that stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// In order of preference: a comma may also be a decimal mark, and a space part of a label.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];

/// A cell without its quotes and the spaces around it.
pub(super) type Cell<'a> = Cow<'a, [u8]>;

/// Why a row cannot be split.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum BadRow {
    /// A quote is opened and never closed.
    Unclosed,
    /// Text follows a closing quote.
    Stray,
    TooWide,
}

impl From<BadRow> for ReadError {
    fn from(fault: BadRow) -> Self {
        let what = match fault {
            BadRow::Unclosed => "a quote is never closed",
            BadRow::Stray => "text follows a closing quote",
            BadRow::TooWide => {
                let message = format!(
                    "the row has more than {MAX_CELLS} cells, which no matrix within the limit on \
                     edges has: give each edge a line of its own"
                );
                return Self::new(ReadErrorKind::TooLarge, message);
            }
        };
        Self::syntax(format!("{what}: put quotes around the whole cell, and double those inside"))
    }
}

/// Whether the first row of `text` starts with `#` or `%`, or is a Markdown fence.
pub(super) fn starts_like_comment(text: &[u8]) -> bool {
    matches!(skip_blanks(text, BLANKS), [b'#' | b'%', ..] | [b'`', b'`', b'`', ..])
}

/// The delimiters to try, and the text after Excel's line `sep=;` if there is one.
pub(super) fn possible_delimiters(
    head: &[u8],
    given: Option<char>,
) -> Result<(&[u8], Vec<u8>), ReadError> {
    let (text, hinted) = match split_line(head) {
        (&[b's', b'e', b'p', b'=', hinted], rest) => (rest, Some(char::from(hinted))),
        _ => (head, None),
    };
    let is_allowed = |mark: char| mark.is_ascii_punctuation() && !"\".-+".contains(mark);
    match given.or(hinted) {
        None => Ok((text, DELIMITERS.to_vec())),
        Some(mark) if mark == ' ' || mark == '\t' || is_allowed(mark) => {
            Ok((text, vec![mark as u8]))
        }
        Some(_) => Err(ReadError::usage(
            "--delimiter must be a tab, a space, or a sign such as , ; | that no number holds",
        )),
    }
}

/// Refuses an enormous first line early: one that has too many cells under some delimiter, and that no other
/// delimiter splits. Only the first line of `head` can be longer than a block, and trying each layout on
/// it would take seconds.
pub(super) fn check_first_line(head: &[u8], given: Option<char>) -> Result<(), ReadError> {
    let mut is_too_wide = false;
    for delimiter in possible_delimiters(head, given)?.1 {
        let mut cells = Vec::new();
        match split_row(head, delimiter, &mut cells) {
            Err(BadRow::TooWide) => is_too_wide = true,
            Ok(_) if cells.len() == 1 => {}
            _ => return Ok(()),
        }
    }
    if is_too_wide { Err(ReadError::from(BadRow::TooWide).on_line(1)) } else { Ok(()) }
}

/// Puts the cells of the first row in `cells`, and returns the text after that row.
pub(super) fn split_row<'a>(
    text: &'a [u8],
    delimiter: u8,
    cells: &mut Vec<Cell<'a>>,
) -> Result<&'a [u8], BadRow> {
    cells.clear();
    if !starts_like_comment(text) {
        return split_cells(text, delimiter, cells);
    }
    // A comment may hold any quotes, and they do not reach into the next line.
    let (line, rest) = split_line(text);
    if split_cells(line, delimiter, cells).is_err() {
        cells.clear();
    }
    Ok(rest)
}

fn split_cells<'a>(
    mut text: &'a [u8],
    delimiter: u8,
    cells: &mut Vec<Cell<'a>>,
) -> Result<&'a [u8], BadRow> {
    let ends_cell = |byte: u8| {
        byte == delimiter || byte == b'\n' || byte == b'\r' || (delimiter, byte) == (BLANKS, b'\t')
    };
    loop {
        text = skip_blanks(text, delimiter);
        let cell;
        (cell, text) = match text {
            [b'"', inside @ ..] => quoted(inside)?,
            [b'#', b' ', ..] if delimiter == BLANKS && !cells.is_empty() => {
                return Ok(split_line(text).1);
            }
            _ => {
                let end = text.iter().position(|&byte| ends_cell(byte)).unwrap_or(text.len());
                (text[..end].trim_ascii_end().into(), &text[end..])
            }
        };
        cells.push(cell);
        if cells.len() > MAX_CELLS {
            return Err(BadRow::TooWide);
        }
        let next = skip_blanks(text, delimiter);
        text = match (after_line_end(next), next) {
            (Some(rest), _) => return Ok(rest),
            _ if delimiter == BLANKS && next.len() < text.len() => next,
            (_, [byte, rest @ ..]) if *byte == delimiter => rest,
            _ => return Err(BadRow::Stray),
        };
    }
}

/// The cell whose opening quote came just before `text`, and what follows its closing quote.
fn quoted(text: &[u8]) -> Result<(Cell<'_>, &[u8]), BadRow> {
    let mut end = memchr(b'"', text).ok_or(BadRow::Unclosed)?;
    if text.get(end + 1) != Some(&b'"') {
        return Ok((text[..end].trim_ascii().into(), &text[end + 1..]));
    }
    let mut cell = text[..end].to_vec();
    while text.get(end + 1) == Some(&b'"') {
        let start = end + 1;
        end = start + 1 + memchr(b'"', &text[start + 1..]).ok_or(BadRow::Unclosed)?;
        cell.extend(&text[start..end]);
    }
    Ok((cell.trim_ascii().to_vec().into(), &text[end + 1..]))
}

fn skip_blanks(text: &[u8], delimiter: u8) -> &[u8] {
    let is_blank = |byte: u8| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
    &text[text.iter().take_while(|&&byte| is_blank(byte)).count()..]
}

/// The number of cells up to the last that is not empty.
pub(super) fn filled_width(cells: &[Cell<'_>]) -> usize {
    cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

/// The length of the rows that are certainly complete. A line end between quotes ends no row.
pub(super) fn whole_rows(text: &[u8], delimiter: u8) -> usize {
    let lines = &text[..whole_lines(text)];
    let mut rest = lines;
    let mut cells = Vec::new();
    while let Some(quote) = memchr(b'"', rest) {
        // The lines before the next quote are rows of their own.
        rest = &rest[whole_lines(&rest[..=quote])..];
        match split_row(rest, delimiter, &mut cells) {
            Ok(next) => rest = next,
            Err(BadRow::Unclosed) => return lines.len() - rest.len(),
            Err(_) => break,
        }
    }
    lines.len()
}
