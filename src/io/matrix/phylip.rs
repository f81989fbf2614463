//! PHYLIP's rows, which may run over several lines, and whose names may hold spaces.
//!
//! Only the count in the first line says where such a row ends. So each form is tried, and a wrong
//! one shows within the first rows, which then do not end with a line.

use super::rows::MatrixRow;
use crate::io::Context;
use crate::io::cells::Cell;
use crate::io::limits::MAX_CELLS;
use crate::io::number::{Notation, is_number, whole};
use crate::io::text::filled_lines;

/// The width of a name in the strict format, which needs no space after it.
const NAME_BYTES: usize = 10;

/// How many distances row `i` of `n` has: square, lower and upper, with or without the diagonal.
const FORMS: [fn(usize, usize) -> usize; 5] =
    [|_, n| n, |i, _| i, |i, _| i + 1, |i, n| n - 1 - i, |i, n| n - i];

/// Splits the first line of a row into its name and the rest.
type Naming = fn(&[u8]) -> (&[u8], &[u8]);

/// The count in the first line, if the second starts with a name and goes on with numbers.
pub(super) fn declared(text: &[u8]) -> Option<u64> {
    let mut lines = filled_lines(text).map(|(_, line)| line);
    let count = whole(lines.next()?.trim_ascii())?;
    let second = lines.next()?;
    let is_a_row = |(name, rest): (&[u8], &[u8])| {
        name.iter().any(u8::is_ascii_alphabetic) && words(rest).all(is_number)
    };
    (is_a_row(relaxed(second)) || is_a_row(strict(second))).then_some(count)
}

/// The rows of each form that fits the whole text, and whether they have names.
pub(super) fn rows<'a>(
    text: &'a [u8],
    context: &Context<'_>,
) -> impl Iterator<Item = (Vec<MatrixRow<'a>>, bool)> {
    let count = filled_lines(text)
        .next()
        .and_then(|(_, line)| usize::try_from(whole(line.trim_ascii())?).ok());
    let named = [relaxed as Naming, before_tab, strict]
        .into_iter()
        .flat_map(|naming| FORMS.map(|form| (Some(naming), form)));
    let ways = named.chain([(None, FORMS[0])]);
    ways.filter_map(move |(naming, form)| {
        Some((
            joined_rows(text, count.filter(|&count| count < MAX_CELLS)?, naming, form, context)?,
            naming.is_some(),
        ))
    })
}

/// Joins the lines of each row, or gives up if the text does not fit this naming and this form.
fn joined_rows<'a>(
    text: &'a [u8],
    count: usize,
    naming: Option<Naming>,
    form: fn(usize, usize) -> usize,
    context: &Context<'_>,
) -> Option<Vec<MatrixRow<'a>>> {
    let mut lines = filled_lines(text).skip(1);
    let mut rows = Vec::new();
    for item in 0..count {
        let (number, line) = lines.next()?;
        let (name, rest) = naming.map(|naming| naming(line)).unzip();
        let mut cells: Vec<Cell<'_>> =
            name.into_iter().chain(words(rest.unwrap_or(line))).map(Cell::from).collect();
        let wanted = form(item, count) + usize::from(name.is_some());
        while cells.len() < wanted {
            cells.extend(words(lines.next()?.1).map(Cell::from));
        }
        let row = MatrixRow::new(
            context.lines_above + number,
            &cells,
            Notation::Found('.'),
            context.absent,
        );
        rows.push((cells.len() == wanted && row.words == 0).then_some(row)?);
    }
    lines.next().is_none().then_some(rows)
}

fn words(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).take(MAX_CELLS)
}

/// A name ends at a tab, or else before the first number after its first word.
fn relaxed(line: &[u8]) -> (&[u8], &[u8]) {
    let line = line.trim_ascii();
    let starts_a_number =
        |&at: &usize| line[at] == b' ' && words(&line[at..]).next().is_some_and(is_number);
    let end = memchr::memchr(b'\t', line).or_else(|| (0..line.len()).find(starts_a_number));
    line.split_at(end.unwrap_or(line.len()))
}

/// A name ends only at a tab or at the end of the line, so it may hold numbers.
fn before_tab(line: &[u8]) -> (&[u8], &[u8]) {
    let line = line.trim_ascii();
    line.split_at(memchr::memchr(b'\t', line).unwrap_or(line.len()))
}

fn strict(line: &[u8]) -> (&[u8], &[u8]) {
    line.split_at(NAME_BYTES.min(line.len()))
}
