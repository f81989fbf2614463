//! The rows of a table of numbers, before it is known which are a header or start with a name.

use crate::io::Context;
use crate::io::absent::{self, Absent, NO_EDGE};
use crate::io::cells::{Cell, is_marked};
use crate::io::error::{ReadError, excerpt};
use crate::io::labels::label;
use crate::io::number::{Notation, is_number, is_value, whole};
use crate::io::rounding::RoundedNumbers;
use crate::io::sample::Dialect;

/// The most rows above a matrix: titles, a count and a header.
pub(super) const MOST_ABOVE: usize = 8;

/// A row that is not empty. A cell with no number is NaN.
#[derive(Default)]
pub(super) struct Row<'a> {
    pub line: u64,
    pub first: Cell<'a>,
    /// The first cell's too.
    pub numbers: Vec<f64>,
    /// Only a row near the top keeps them, since it may be a header.
    pub cells: Vec<Cell<'a>>,
    pub starts_with_word: bool,
    /// How many later cells are text.
    pub words: usize,
    /// The first later cell that cannot be read, and a first one that looks like a number.
    pub faults: [Option<String>; 2],
    /// The last cell that is not empty, and says that it has no number.
    pub gap: Cell<'a>,
    /// The later cells that were rounded. The first is apart, since it may be a name.
    pub rounded: RoundedNumbers,
}

impl<'a> Row<'a> {
    pub fn new(line: u64, cells: &[Cell<'a>], notation: Notation, absent: Absent<'_>) -> Self {
        let starts_with_word = !is_value(&cells[0]) && !absent.is_spelled(&cells[0]);
        let mut row = Self { line, first: cells[0].clone(), starts_with_word, ..Self::default() };
        row.numbers.reserve_exact(cells.len());
        for (column, cell) in cells.iter().enumerate() {
            row.numbers.push(match notation.parse(cell) {
                _ if absent.is_spelled(cell) => NO_EDGE,
                Ok(Some(number)) if !number.is_nan() => {
                    if column > 0 {
                        row.rounded.check(cell, number);
                    }
                    number
                }
                Ok(_) => {
                    row.gap = if cell.is_empty() { row.gap } else { cell.clone() };
                    f64::NAN
                }
                Err(error) => {
                    row.words += usize::from(column > 0 && !is_number(cell));
                    let fault = || error.adding(&absent::remedy(cell)).to_string();
                    row.faults[usize::from(column == 0)].get_or_insert_with(fault);
                    f64::NAN
                }
            });
        }
        row
    }

    pub fn name(&self) -> String {
        label(&self.first).into_owned()
    }

    /// The whole number that is all there is to the row, or that it gives for rows and columns alike.
    pub fn count(&self) -> Option<u64> {
        whole(&self.first).filter(|&count| {
            self.numbers.len() == 1 || (count > 2 && self.numbers == [count as f64; 2])
        })
    }

    /// Whether it may be a row of a matrix, perhaps with a slip.
    pub fn has_numbers(&self) -> bool {
        self.words == 0 || 2 * self.words < self.numbers.len() - 1
    }

    /// Whether it may be a title or a header.
    pub fn is_text(&self) -> bool {
        2 * (self.words + usize::from(self.starts_with_word)) >= self.numbers.len().min(6)
    }

    pub fn check(&self, is_labelled: bool) -> Result<(), ReadError> {
        let fault = self.faults[..2 - usize::from(is_labelled)].iter().flatten().next();
        fault.map_or(Ok(()), |fault| Err(ReadError::value(fault).on_line(self.line)))
    }

    pub fn shown(&self) -> String {
        excerpt(self.cells.join(&b' '))
    }
}

/// The rows of `text`, which comes after `lines` lines, unless they are too many for their width.
pub(super) fn split<'a>(
    text: &'a [u8],
    lines: u64,
    delimiter: u8,
    context: &Context<'_>,
) -> Option<Vec<Row<'a>>> {
    let all = Dialect { delimiter, has_comments: context.comments == Some(true) }.rows(text);
    let mut all = all.filter_map(|row| {
        let is_comment = is_marked(row.text) && context.comments.is_none() && !is_named(&row.cells);
        let cells = if row.cells.is_empty() { vec![row.first_line().into()] } else { row.cells };
        (!is_comment).then_some((lines + row.line, cells))
    });
    let top: Vec<_> = all.by_ref().take(2 * MOST_ABOVE).collect();
    let cells = top.iter().flat_map(|(_, cells)| cells).map(|cell| &**cell);
    let notation = Notation::of(cells, delimiter, context.decimal).ok()?;
    let mut rows = Vec::new();
    let mut widest = 0;
    for (line, cells) in top.into_iter().chain(all) {
        widest = cells.len().max(widest);
        if rows.len() > widest + MOST_ABOVE {
            return None;
        }
        let row = Row::new(line, &cells, notation, context.absent);
        rows.push(if rows.len() <= MOST_ABOVE { Row { cells, ..row } } else { row });
    }
    // PHYLIP's count is indented, and Mash indents it with a tab.
    let is_count = |cell: &[u8]| rows.len() > 3 && whole(cell) == Some(rows.len() as u64 - 1);
    if let Some(Row { line, cells, .. }) = rows.first().filter(|_| delimiter == b'\t')
        && matches!(&cells[..], [indent, count] if indent.is_empty() && is_count(count))
    {
        rows[0] = Row::new(*line, &cells[1..], notation, Absent::default());
    }
    Some(rows)
}

/// Whether a row that starts like a comment is a name such as `#12` and then only numbers.
fn is_named(cells: &[Cell<'_>]) -> bool {
    cells.len() > 2 && cells[0].len() > 1 && cells[1..].iter().all(|cell| is_value(cell))
}
