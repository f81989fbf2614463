//! Reads a row of bare ASCII labels and numbers in one pass, as nearly all large files have them.
//!
//! This is only a short cut: it gives up on whatever the general reader might read otherwise.

use super::columns::{ParsedEdge, Role};
use super::layout::Layout;
use crate::io::cells::BLANKS;
use crate::io::labels::{NameList, leading_number};
use crate::io::number::Notation;
use crate::io::rounding::{RoundedNumbers, is_large};
use crate::io::text::after_line_end;

/// Whether the short cut can be used. It cannot if vertices must be renamed, or if the delimiter is also the
/// decimal mark, so that a number would run on into the next cell.
pub(super) fn applies_to(layout: &Layout) -> bool {
    let has_commas = matches!(layout.notation, Notation::Found(',') | Notation::Given(','));
    !(layout.declared.is_bipartite || (has_commas && layout.delimiter == b','))
}

/// Fills `row` from the first row of `text`, and returns the text after it.
#[inline(always)]
pub(super) fn row<'t>(
    layout: &Layout,
    mut text: &'t [u8],
    row: &mut ParsedEdge,
    names: &mut NameList,
    rounded: &mut RoundedNumbers,
) -> Option<&'t [u8]> {
    let delimiter = layout.delimiter;
    let mut named = [None; 2];
    for (column, &role) in layout.columns.0.iter().enumerate() {
        if column > 0 {
            let (&byte, rest) = text.split_first()?;
            text = separates(byte, delimiter).then_some(rest)?;
        }
        let length = match role {
            Role::Source | Role::Target => match leading_number(text) {
                Some((number, length)) if ends_cell(&text[length..], delimiter) => {
                    row.ends[role as usize] = number;
                    length
                }
                _ => {
                    let name = bare_text(text, delimiter)?;
                    named[usize::from(named[0].is_some())] = Some((role, name));
                    name.len()
                }
            },
            Role::Skipped => bare_text(text, delimiter)?.len(),
            _ => {
                let (number, length) = layout.notation.leading(text)?;
                if is_large(number) {
                    check_large(role, &text[..length], number, rounded)?;
                }
                row.numbers[role as usize] = number;
                length
            }
        };
        text = &text[length..];
    }
    let rest = after_line_end(text)?;
    for (role, name) in named.into_iter().flatten() {
        row.ends[role as usize] = names.push(name);
    }
    Some(rest)
}

/// Gives up on a NaN, which the general reader explains, and records a number that was rounded.
#[cold]
fn check_large(role: Role, cell: &[u8], number: f64, rounded: &mut RoundedNumbers) -> Option<()> {
    if number.is_finite() && role.decides_the_forest() {
        rounded.check(cell, number);
    }
    (!number.is_nan()).then_some(())
}

#[inline(always)]
fn separates(byte: u8, delimiter: u8) -> bool {
    byte == delimiter || (delimiter, byte) == (BLANKS, b'\t')
}

#[inline(always)]
fn ends_cell(text: &[u8], delimiter: u8) -> bool {
    text.first().is_none_or(|&byte| separates(byte, delimiter) || byte == b'\n' || byte == b'\r')
}

/// The cell that `text` starts with, if it is printable ASCII without padding, quotes or a comment's sign.
#[inline]
fn bare_text(text: &[u8], delimiter: u8) -> Option<&str> {
    let is_inside = |&&byte: &&u8| (b' '..=b'~').contains(&byte) && byte != delimiter;
    let cell = &text[..text.iter().take_while(is_inside).count()];
    let is_bare = cell.first()?.is_ascii_alphanumeric() && !cell.ends_with(b" ");
    str::from_utf8(cell).ok().filter(|_| is_bare)
}
