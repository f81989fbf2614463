//! Where the numbers of some rows stand in a square matrix.

use std::collections::HashMap;

use super::rows::MatrixRow;
use crate::io::Context;
use crate::io::tsplib::pairs;

/// The share of a matrix's greatest entry that rounding may add to another, even in single precision.
pub(super) const ROUNDING: f64 = 1e-5;

const SUMMARIES: [&str; 9] =
    ["total", "sum", "all", "mean", "average", "avg", "median", "min", "max"];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Diagonal {
    /// As in a matrix of distances: every entry is empty, or else every entry is 0, infinite or absent.
    ZeroOrEmpty,
    /// Some entries are empty, and the others are 0, infinite or absent.
    PartlyEmpty,
    /// All entries are one number, and nothing in the matrix is greater, as with correlations.
    Constant,
    /// Each entry is the greatest of its row and column, as with mutual information.
    Greatest,
    Other,
}

/// One way of placing the rows in a square matrix. An *item* is what a row and a column stand for, and becomes
/// a vertex. Items are numbered from 0.
pub(super) struct Grid<'r> {
    pub rows: &'r [MatrixRow<'r>],
    pub is_labelled: bool,
    /// The row and the column of each item, if it has one.
    row_of: Vec<Option<usize>>,
    column_of: Vec<Option<usize>>,
    columns: usize,
    /// Whether the rows end in the last column, as those of an upper triangle do.
    is_right_aligned: bool,
    /// The name of each item, or nothing if they have no names.
    pub names: Vec<String>,
}

impl<'r> Grid<'r> {
    /// Column `i` is item `i`, and the rows follow in the same order. The first `rows_left_out` items have no
    /// row, as in a lower triangle without its diagonal.
    pub fn in_order(
        rows: &'r [MatrixRow<'r>],
        is_labelled: bool,
        items: usize,
        rows_left_out: usize,
    ) -> Self {
        let row_of = |item: usize| item.checked_sub(rows_left_out).filter(|&row| row < rows.len());
        let widths = rows.iter().map(|row| row.numbers.len() - usize::from(is_labelled));
        let is_right_aligned = rows.len() > 1
            && widths.rev().zip(0..).all(|(width, at)| {
                width == rows[rows.len() - 1].numbers.len() - usize::from(is_labelled) + at
            })
            && rows[rows.len() - 1].numbers.len() <= 1 + usize::from(is_labelled);
        Self {
            rows,
            is_labelled,
            row_of: (0..items).map(row_of).collect(),
            column_of: (0..items).map(Some).collect(),
            columns: items,
            is_right_aligned,
            names: rows.iter().filter(|_| is_labelled).map(MatrixRow::name).collect(),
        }
    }

    /// Rows and columns of the same name are the same item. All rows but one must have a column.
    pub fn by_name(rows: &'r [MatrixRow<'r>], header: &[String]) -> Option<Self> {
        let mut grid = Self::in_order(rows, true, 0, 0);
        let labels = std::mem::replace(&mut grid.names, header.to_vec());
        let column_of: HashMap<&String, usize> = header.iter().zip(0..).collect();
        let others: Vec<&String> =
            labels.iter().filter(|label| !column_of.contains_key(label)).collect();
        if others.len() > 1 || others.len() == labels.len() {
            return None;
        }
        let place = if others.first() == labels.first().as_ref() { 0 } else { header.len() };
        grid.names.splice(place..place, others.into_iter().cloned());
        let row_of: HashMap<&String, usize> = labels.iter().zip(0..).collect();
        grid.row_of = grid.names.iter().map(|name| row_of.get(name).copied()).collect();
        grid.column_of = grid.names.iter().map(|name| column_of.get(name).copied()).collect();
        grid.columns = header.len();
        (row_of.len() == labels.len()).then_some(grid)
    }

    pub fn items(&self) -> usize {
        self.row_of.len()
    }

    pub fn row(&self, item: usize) -> Option<&MatrixRow<'r>> {
        self.row_of[item].map(|row| &self.rows[row])
    }

    /// Drops the last column, and its row if it has one, if it is a summary. That is so if it holds the sum of
    /// each row, or if it has a name such as `Mean` and its diagonal entry differs from the first item's.
    pub fn drop_totals(&mut self) {
        let last = self.items() - 1;
        let is_summed = |item: usize| {
            let sum: f64 =
                (0..last).map(|other| self.entry(item, other)).filter(|it| it.is_finite()).sum();
            let total = self.entry(item, last);
            (sum != 0.0 && (sum - total).abs() <= 1e-3 * sum.abs())
                || (item == last && total.is_nan())
        };
        let is_named =
            self.names.get(last).is_some_and(|name| SUMMARIES.contains(&&*name.to_lowercase()))
                && self.entry(0, 0).is_finite()
                && self.entry(0, 0) != self.entry(last, last);
        if last > 2
            && self.rows.len() >= last
            && (is_named || (0..=last).filter(|&it| self.row(it).is_some()).all(is_summed))
            && self.row_of[last].is_none_or(|row| row == last)
        {
            self.rows = &self.rows[..last];
            self.row_of.pop();
            self.names.truncate(last);
        }
    }

    pub fn has_dropped_totals(&self) -> bool {
        self.row_of.len() < self.column_of.len()
    }

    fn numbers(&self, row: usize) -> &[f64] {
        &self.rows[row].numbers[usize::from(self.is_labelled)..]
    }

    pub fn has_column_for_each_row(&self) -> bool {
        self.column_of.iter().all(Option::is_some)
    }

    /// Whether each row is within the columns.
    pub fn fits_all_rows(&self) -> bool {
        (0..self.rows.len()).all(|row| self.numbers(row).len() <= self.columns)
    }

    /// The entry in the row of one item and the column of another, or NaN if there is none.
    pub fn entry(&self, one: usize, other: usize) -> f64 {
        let entry = || {
            let numbers = self.numbers(self.row_of[one]?);
            let first = if self.is_right_aligned { self.columns - numbers.len() } else { 0 };
            numbers.get(self.column_of[other]?.checked_sub(first)?).copied()
        };
        entry().unwrap_or(f64::NAN)
    }

    /// The entries on the diagonal, each with its item.
    fn diagonal_entries(&self) -> impl Iterator<Item = (usize, f64)> + Clone {
        let items = (0..self.items()).filter(|&item| self.row_of[item].is_some());
        items.map(|item| (item, self.entry(item, item)))
    }

    /// How far rounding may have moved an entry. The cap of 0.5 keeps 1 from passing for 0 in a matrix of
    /// large whole numbers.
    fn rounding(&self) -> f64 {
        let entries =
            (0..self.rows.len()).flat_map(|row| self.numbers(row)).filter(|it| it.is_finite());
        (ROUNDING * entries.fold(0.0, |most, entry| entry.abs().max(most))).min(0.5)
    }

    pub fn diagonal(&self, context: &Context<'_>) -> Diagonal {
        let mut own = self.diagonal_entries();
        let rounding = self.rounding();
        let is_zero_or_absent = |entry: f64| {
            entry.abs() <= rounding || entry.is_infinite() || context.absent.matches(entry)
        };
        if self.has_empty_diagonal() || own.clone().all(|(_, entry)| is_zero_or_absent(entry)) {
            return Diagonal::ZeroOrEmpty;
        } else if own.clone().all(|(_, entry)| is_zero_or_absent(entry) || entry.is_nan()) {
            return Diagonal::PartlyEmpty;
        }
        let is_greatest = |(item, own): (usize, f64)| {
            let others = (0..self.items())
                .flat_map(|other| [self.entry(item, other), self.entry(other, item)]);
            let mut edges =
                others.filter(|&entry| entry.is_finite() && !context.absent.matches(entry));
            own.is_finite() && edges.all(|entry| entry <= own + rounding)
        };
        let first = own.clone().next().map_or(0.0, |(_, entry)| entry);
        match own.clone().all(is_greatest) {
            true if own.all(|(_, entry)| (entry - first).abs() <= rounding) => Diagonal::Constant,
            true => Diagonal::Greatest,
            false => Diagonal::Other,
        }
    }

    pub fn has_empty_diagonal(&self) -> bool {
        self.diagonal_entries().all(|(_, entry)| entry.is_nan())
    }

    /// The entries above the diagonal, each with its mirror.
    pub fn mirrored(&self) -> impl Iterator<Item = [f64; 2]> {
        let row = move |i| (i + 1..self.items()).map(move |j| [self.entry(i, j), self.entry(j, i)]);
        (0..self.items()).flat_map(row)
    }

    /// Whether any cell off the diagonal holds a number, or the mark of an absent edge.
    pub fn has_entries(&self, context: &Context<'_>) -> bool {
        let is_given = |entry: f64| !entry.is_nan() || context.absent.matches(entry);
        let has_entry = |i| (0..self.items()).any(|j| i != j && is_given(self.entry(i, j)));
        self.diagonal_entries().any(|(item, _)| has_entry(item))
    }

    /// Whether it is square, and no pair has two different entries.
    pub fn is_symmetric(&self) -> bool {
        let rounding = self.rounding();
        self.rows.len() == self.items()
            && !self.mirrored().any(|[above, below]| (above - below).abs() > rounding)
    }

    /// Whether it is square, and nearer to being symmetric or triangular than chance makes a table.
    pub fn is_nearly_symmetric(&self) -> bool {
        let equal = self.mirrored().filter(|[above, below]| above == below).count() as u64;
        self.rows.len() == self.items()
            && (2 * equal > pairs(self.items() as u64) || self.has_zero_half())
    }

    /// Whether it has fractions where an edge list would have its vertices.
    pub fn has_fractions(&self) -> bool {
        self.mirrored().flatten().any(|entry| entry.fract().abs() > 0.0)
    }

    /// Whether all entries above the diagonal, or all below it, are 0.
    pub fn has_zero_half(&self) -> bool {
        self.items() > 2
            && [0, 1].into_iter().any(|half| self.mirrored().all(|pair| pair[half] == 0.0))
    }
}
