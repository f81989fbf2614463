//! The rows of a table of numbers, before it is known which are a header or start with a name.

use crate::io::Context;
use crate::io::absent::{self, Absent, NO_EDGE};
use crate::io::cells::{Cell, starts_like_comment};
use crate::io::error::{ReadError, excerpt};
use crate::io::labels::label;
use crate::io::number::{Notation, is_number, is_value, whole};
use crate::io::rounding::RoundedNumbers;
use crate::io::sample::Dialect;

/// The most rows above a matrix: titles, a count and a header.
pub(super) const MOST_ABOVE: usize = 8;

/// A row that is not empty. A cell with no number is NaN.
#[derive(Default)]
pub(super) struct MatrixRow<'a> {
    pub line: u64,
    pub first: Cell<'a>,
    /// A number for every cell, the first one included.
    pub numbers: Vec<f64>,
    /// The text of the cells. Only a row near the top keeps it, since that row may be a header.
    pub cells: Vec<Cell<'a>>,
    pub starts_with_word: bool,
    /// How many cells after the first are text.
    pub words: usize,
    /// Why the first cell is no number. That is an error only if the rows turn out to have no names.
    first_cell_error: Option<String>,
    /// The error of the first other cell that is no number.
    later_error: Option<String>,
    /// How the row spells a missing number, such as `NA`, for the advice to give `--absent`.
    pub missing_spelling: Cell<'a>,
    /// The cells after the first that were rounded. The first is left out, since it may be a name.
    pub rounded: RoundedNumbers,
}

impl<'a> MatrixRow<'a> {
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
                    row.missing_spelling =
                        if cell.is_empty() { row.missing_spelling } else { cell.clone() };
                    f64::NAN
                }
                Err(error) => {
                    row.words += usize::from(column > 0 && !is_number(cell));
                    let fault = || error.adding(&absent::remedy(cell)).to_string();
                    let slot =
                        if column == 0 { &mut row.first_cell_error } else { &mut row.later_error };
                    slot.get_or_insert_with(fault);
                    f64::NAN
                }
            });
        }
        row
    }

    pub fn name(&self) -> String {
        label(&self.first).into_owned()
    }

    /// The number of items, if the row is only that count, as `5`, or gives it for both sides, as `5 5`.
    pub fn count(&self) -> Option<u64> {
        whole(&self.first).filter(|&count| {
            self.numbers.len() == 1 || (count > 2 && self.numbers == [count as f64; 2])
        })
    }

    /// Whether most cells after the first are numbers, so that it may be a row of a matrix with a typing error.
    pub fn has_numbers(&self) -> bool {
        self.words == 0 || 2 * self.words < self.numbers.len() - 1
    }

    /// Whether it may be a title or a header.
    pub fn is_text(&self) -> bool {
        2 * (self.words + usize::from(self.starts_with_word)) >= self.numbers.len().min(6)
    }

    pub fn check(&self, is_labelled: bool) -> Result<(), ReadError> {
        let of_first_cell = self.first_cell_error.as_ref().filter(|_| !is_labelled);
        let fault = self.later_error.as_ref().or(of_first_cell);
        fault.map_or(Ok(()), |fault| Err(ReadError::value(fault).on_line(self.line)))
    }

    pub fn shown(&self) -> String {
        excerpt(self.cells.join(&b' '))
    }
}

/// Splits `text`, which comes after `lines` lines of the file. It gives up as soon as there are far more rows
/// than columns, so that a long edge list is not read in vain.
pub(super) fn split<'a>(
    text: &'a [u8],
    lines: u64,
    delimiter: u8,
    context: &Context<'_>,
) -> Option<Vec<MatrixRow<'a>>> {
    let all = Dialect { delimiter, has_comments: context.comments == Some(true) }.rows(text);
    let mut all = all.filter_map(|row| {
        let is_comment =
            starts_like_comment(row.text) && context.comments.is_none() && !is_named(&row.cells);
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
        let row = MatrixRow::new(line, &cells, notation, context.absent);
        rows.push(if rows.len() <= MOST_ABOVE { MatrixRow { cells, ..row } } else { row });
    }
    // PHYLIP's count is indented, and Mash indents it with a tab.
    let is_count = |cell: &[u8]| rows.len() > 3 && whole(cell) == Some(rows.len() as u64 - 1);
    if let Some(MatrixRow { line, cells, .. }) = rows.first().filter(|_| delimiter == b'\t')
        && matches!(&cells[..], [indent, count] if indent.is_empty() && is_count(count))
    {
        rows[0] = MatrixRow::new(*line, &cells[1..], notation, Absent::default());
    }
    Some(rows)
}

/// Whether a row that starts like a comment is a name such as `#12` and then only numbers.
fn is_named(cells: &[Cell<'_>]) -> bool {
    cells.len() > 2 && cells[0].len() > 1 && cells[1..].iter().all(|cell| is_value(cell))
}
