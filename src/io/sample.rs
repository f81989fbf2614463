//! A text as rows of cells, before its layout is known.

use super::cells::{BLANKS, Cell, filled_width, split_row, starts_like_comment};
use super::number::{has_decimals, is_number, is_value, whole};
use super::text::{count_lines, skip_blank_lines, split_line};

/// How many rows are the evidence for the layout of a table.
pub(super) const SAMPLE: usize = 50;

/// A row that is not empty.
pub(super) struct SampleRow<'a> {
    /// Its first line, counted from 1 at the start of the text.
    pub line: u64,
    /// The text from this row on.
    pub text: &'a [u8],
    /// The text after this row.
    pub rest: &'a [u8],
    /// A row that cannot be split has none.
    pub cells: Vec<Cell<'a>>,
}

impl<'a> SampleRow<'a> {
    pub fn first_line(&self) -> &'a [u8] {
        split_line(self.text).0
    }

    /// The number of its cells, in which the empty weight of `a,b,` counts.
    pub fn width(&self, delimiter: u8) -> usize {
        let lacks_weight = self.cells.len() == 2
            && delimiter != BLANKS
            && self.first_line().ends_with(&[delimiter]);
        self.cells.len() + usize::from(lacks_weight)
    }

    /// The cells that would be the ends of an edge.
    pub fn ends(&self) -> &[Cell<'a>] {
        &self.cells[..self.cells.len().min(2)]
    }
}

/// One way of cutting a text into rows and cells.
#[derive(Clone, Copy)]
pub(super) struct Dialect {
    pub delimiter: u8,
    pub has_comments: bool,
}

impl Dialect {
    /// The rows of `text`, without its comments.
    pub fn rows(self, mut rest: &[u8]) -> impl Iterator<Item = SampleRow<'_>> {
        let mut lines = 0;
        let mut cells = Vec::new();
        std::iter::from_fn(move || {
            loop {
                let text = skip_blank_lines(rest, &mut lines);
                let line = lines + 1;
                let split = split_row(text, self.delimiter, &mut cells);
                rest = split.unwrap_or_else(|_| split_line(text).1);
                lines += count_lines(&text[..text.len() - rest.len()]);
                cells.truncate(if split.is_ok() { filled_width(&cells) } else { 0 });
                if text.is_empty() {
                    return None;
                }
                if !(self.has_comments && starts_like_comment(text))
                    && (split.is_err() || !cells.is_empty())
                {
                    return Some(SampleRow { line, text, rest, cells: cells.clone() });
                }
            }
        })
    }

    pub fn sample(self, text: &[u8]) -> Vec<SampleRow<'_>> {
        self.rows(text).take(SAMPLE).collect()
    }
}

/// The number of cells that most rows have. Among equals it is that of the later row, since rows of
/// another kind come first.
pub(super) fn usual_width(rows: &[SampleRow<'_>]) -> usize {
    let count = |width: &usize| rows.iter().filter(|row| row.cells.len() == *width).count();
    rows.iter().map(|row| row.cells.len()).max_by_key(count).unwrap_or(0)
}

/// The ends of all the edges that `rows` would be.
pub(super) fn labels<'r>(rows: &'r [SampleRow<'_>]) -> impl Iterator<Item = &'r [u8]> + Clone {
    rows.iter().flat_map(SampleRow::ends).map(|cell| &**cell)
}

/// The cells that `rows` have in one column.
#[derive(Clone, Copy)]
pub(super) struct Column<'r, 'a>(pub &'r [SampleRow<'a>], pub usize);

impl<'r> Column<'r, '_> {
    pub fn cells(self) -> impl Iterator<Item = &'r [u8]> {
        self.0.iter().filter_map(move |row| row.cells.get(self.1)).map(|cell| &**cell)
    }

    pub fn has(self, cell: &[u8]) -> bool {
        self.cells().any(|own| own == cell)
    }

    pub fn has_repeats(self) -> bool {
        self.cells().zip(1..).any(|(cell, next)| self.cells().skip(next).any(|later| later == cell))
    }

    /// Whether it holds numbers. Some may be missing, and a few mistyped.
    pub fn is_numeric(self) -> bool {
        let values = self.cells().filter(|cell| is_value(cell)).count();
        self.cells().any(is_number) && 2 * values > self.cells().count()
    }

    pub fn is_whole(self) -> bool {
        self.cells().all(|cell| whole(cell).is_some())
    }

    /// Whether it numbers the rows, from 0 or from 1.
    pub fn counts_up(self) -> bool {
        [0, 1]
            .into_iter()
            .any(|first| self.cells().zip(first..).all(|(cell, row)| whole(cell) == Some(row)))
    }

    pub fn has_decimals(self) -> bool {
        self.cells().any(has_decimals)
    }
}
