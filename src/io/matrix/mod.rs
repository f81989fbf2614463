//! Distance matrices: square or one triangle, bare or with names, and PHYLIP's.
//!
//! The evidence for a matrix is its diagonal. Each way of placing the rows is tried, and the first is
//! taken whose diagonal is all zero, all empty, or constant and greater than the rest.

mod graph;
mod grid;
mod phylip;
mod rows;

use super::cells::{BLANKS, possible_delimiters};
use super::error::ReadError;
use super::labels::label;
use super::text::count_lines;
use super::{Context, Format, Input};
use crate::structures::cold_sort;
use grid::{Diagonal, Grid};
use rows::{MOST_ABOVE, MatrixRow};

/// A file that has the shape of a matrix.
pub(super) struct FoundMatrix {
    pub outcome: Result<Input, ReadError>,
    /// Whether the shape rules out an edge list.
    pub is_sure: bool,
}

/// Whether a file that starts with `head` may be a matrix: it has no more rows than fit its columns.
pub(super) fn may_be(head: &[u8], context: &Context<'_>) -> bool {
    let Ok((text, delimiters)) = possible_delimiters(head, context.delimiter) else { return false };
    let splits = |&delimiter: &u8| rows::split(text, 0, delimiter, context).is_some();
    delimiters.iter().any(splits) || phylip::declared(text).is_some()
}

/// The matrix in `all`, or nothing if it has another shape.
pub(super) fn find(all: &[u8], context: &Context<'_>) -> Option<FoundMatrix> {
    let (text, delimiters) = possible_delimiters(all, context.delimiter).ok()?;
    let lines = context.lines_above + count_lines(&all[..all.len() - text.len()]);
    let occurs = |&delimiter: &u8| {
        delimiter == BLANKS
            || memchr::memchr(delimiter, text).is_some()
            || context.delimiter.is_some()
    };
    let in_table = delimiters.into_iter().filter(occurs).find_map(|delimiter| {
        let rows = rows::split(text, lines, delimiter, context).filter(|rows| is_dense(rows))?;
        let found = [true, false].into_iter().find_map(|needs| in_rows(&rows, needs, context))?;
        // The flag says that PHYLIP need not be tried. With a faulty matrix of bare numbers it must not be,
        // since it would take the first column for names.
        let has_names = rows.iter().any(|row| row.starts_with_word);
        Some((found.outcome.is_ok() || (found.is_sure && !has_names), found))
    });
    match in_table.unzip() {
        (Some(true), found) => found,
        (_, faulty) => in_phylip(text, context).or(faulty).or_else(|| cut_off_phylip(text)),
    }
}

/// Whether the rows fill a fair share of their rectangle, as a triangle does. Otherwise visiting every pair
/// would take quadratic time.
fn is_dense(rows: &[MatrixRow<'_>]) -> bool {
    let widths = rows.iter().map(|row| row.numbers.len());
    rows.len() * widths.clone().max().unwrap_or(0) <= 4 * widths.sum::<usize>() + 1_000_000
}

/// Reads a file that the user calls a matrix.
pub(super) fn read(all: &[u8], context: &Context<'_>) -> Result<Input, ReadError> {
    possible_delimiters(all, context.delimiter)?;
    let shape = "a square table or one triangle of it, with 0 or nothing on the diagonal";
    let other = || Err(ReadError::syntax(format!("the file is no distance matrix: give {shape}")));
    find(all, context).map_or_else(other, |found| found.outcome)
}

fn in_phylip(text: &[u8], context: &Context<'_>) -> Option<FoundMatrix> {
    phylip::rows(text, context).filter(|(rows, _)| rows.len() > 1).find_map(
        |(rows, is_labelled)| {
            let grid = Grid::in_order(&rows, is_labelled, rows.len(), 0);
            let kind = grid.diagonal(context);
            let is_matrix = kind == Diagonal::ZeroOrEmpty
                || (kind == Diagonal::Constant && grid.is_symmetric());
            is_matrix.then(|| FoundMatrix { outcome: grid.read(true, context), is_sure: true })
        },
    )
}

fn cut_off_phylip(text: &[u8]) -> Option<FoundMatrix> {
    let message = format!(
        "the file starts like a PHYLIP matrix of {} items, but its rows do not fit that count: \
         check that it is complete, and holds only one matrix",
        phylip::declared(text)?
    );
    Some(FoundMatrix { outcome: Err(ReadError::syntax(message)), is_sure: false })
}

/// Tries each row near the top as the first of the matrix. With `needs_diagonal` the diagonal must show that
/// it is one. Without, symmetry or the same names on both sides will do.
fn in_rows(
    rows: &[MatrixRow<'_>],
    needs_diagonal: bool,
    context: &Context<'_>,
) -> Option<FoundMatrix> {
    let is_asked_for = context.format == Some(Format::DistanceMatrix);
    let mut starts: Vec<usize> = (0..rows.len().min(MOST_ABOVE + 1)).collect();
    // A lone number that matches the rows below it is more likely their count than a triangle's first row.
    let counts_the_rest = |row: usize| {
        let below = (rows.len() - row - 1) as u64;
        rows[row].count().is_some_and(|count| count == below || count == below + 1)
    };
    // A row that has the first cell of each row below is their header, as pandas prints numbered items.
    let names_the_rest = |row: usize| {
        rows.len() > row + 3
            && rows[row].cells.iter().eq(rows[row + 1..].iter().map(|below| &below.first))
    };
    cold_sort::sort_by_key(&mut starts, |&start| {
        start == 0 || !(counts_the_rest(start - 1) || names_the_rest(start - 1))
    });
    starts.into_iter().find_map(|start| {
        let (above, body) = rows.split_at(start);
        let table = MatrixCandidate::new(above, body)?;
        table.grids(is_asked_for).into_iter().find_map(|(grid, is_confirmed)| {
            let looks_like_matrix =
                table.looks_like_matrix(&grid, is_confirmed, needs_diagonal, context);
            let found = looks_like_matrix.then(|| table.read(&grid, is_confirmed, context))?;
            // Any file with short rows has an empty diagonal. That is too little to report a faulty matrix.
            let is_by_chance = found.outcome.is_err()
                && !is_asked_for
                && table.header.is_empty()
                && grid.has_empty_diagonal()
                && !grid.is_nearly_symmetric();
            (!is_by_chance).then_some(found)
        })
    })
}

/// The number of rows in the matrix, if extra rows such as totals follow it. No column may have the name of
/// the first extra row. Below a triangle that row must be full, or it could be an item of a cut-off matrix.
fn rows_before_extras(rows: &[MatrixRow<'_>], header: &[String]) -> Option<usize> {
    let is_named = header.contains(&rows[0].name());
    let is_labelled =
        rows[0].starts_with_word || (is_named && rows[rows.len() - 1].starts_with_word);
    let widest = rows.iter().filter(|row| row.has_numbers()).map(|row| row.numbers.len()).max()?;
    let items = widest - usize::from(is_labelled);
    let next = rows.get(items).filter(|row| items > 1 && !header.contains(&row.name()))?;
    let [top, bottom, next] =
        [&rows[0], &rows[items - 1], next].map(|it| it.numbers.len() == widest);
    // An edge list has up to three columns.
    let is_no_list = widest > 3 || (is_labelled && is_named);
    (is_no_list && ((top && bottom) || (is_labelled && next && (top || bottom)))).then_some(items)
}

/// One way of splitting the rows into titles and a header, a matrix, and extra rows below it.
struct MatrixCandidate<'r> {
    above: &'r [MatrixRow<'r>],
    body: &'r [MatrixRow<'r>],
    /// The rows that do not fit the square, such as totals.
    below: &'r [MatrixRow<'r>],
    /// The cells of the row just above, unless that is a count.
    header: Vec<String>,
    count: Option<u64>,
}

impl<'r> MatrixCandidate<'r> {
    fn new(above: &'r [MatrixRow<'r>], body: &'r [MatrixRow<'r>]) -> Option<Self> {
        let (last, titles) = above.split_last().unzip();
        let count = last.and_then(MatrixRow::count);
        let names = last.iter().filter(|_| count.is_none()).flat_map(|row| &row.cells);
        let header: Vec<String> = names.map(|cell| label(cell).into_owned()).collect();
        let rows_before_extras = rows_before_extras(body, &header).filter(|_| count.is_none());
        let (body, below) = body.split_at(rows_before_extras.unwrap_or(body.len()));
        let starts_with_count =
            body[0].count().is_some() && body.iter().any(|row| row.starts_with_word);
        let are_titles = titles.into_iter().flatten().all(MatrixRow::is_text);
        (are_titles
            && body.iter().all(MatrixRow::has_numbers)
            && (count.is_some() || !starts_with_count))
            .then_some(Self { above, body, below, header, count })
    }

    /// Each way of placing the rows, the likeliest first, and whether a count or a header confirms it.
    /// `is_asked_for` says that the user has given `--format distance-matrix`.
    fn grids(&self, is_asked_for: bool) -> Vec<(Grid<'r>, bool)> {
        let corners = (0..2).rev().filter(|_| self.may_name_columns());
        let named = corners.filter_map(|corner| Grid::by_name(self.body, &self.header[corner..]));
        let (whole, partial): (Vec<_>, Vec<_>) = named.partition(Grid::has_column_for_each_row);
        let mut grids: Vec<_> = whole.into_iter().map(|grid| (grid, true)).collect();
        let is_labelled = self.body.iter().any(|row| row.starts_with_word);
        let in_order = [false, true][usize::from(is_labelled)..]
            .iter()
            .flat_map(|&labelled| self.in_order(labelled, is_asked_for));
        grids.extend(in_order.filter_map(|grid| self.matched_to_row_above(grid)));
        grids.extend(partial.into_iter().map(|grid| (grid, false)));
        // Two items with one number between them are more likely an edge list that was cut off.
        let is_enough = |grid: &Grid<'_>| {
            grid.items() > 2 || !self.above.is_empty() || !grid.has_empty_diagonal()
        };
        grids.retain(|(grid, _)| grid.fits_all_rows() && is_enough(grid));
        grids.iter_mut().filter(|_| self.count.is_none()).for_each(|(grid, _)| grid.drop_totals());
        grids
    }

    /// Whether this placement is evidence enough of a matrix.
    fn looks_like_matrix(
        &self,
        grid: &Grid<'_>,
        is_confirmed: bool,
        needs_diagonal: bool,
        context: &Context<'_>,
    ) -> bool {
        let is_asked_for = context.format == Some(Format::DistanceMatrix);
        match (grid.diagonal(context), grid.items()) {
            (Diagonal::ZeroOrEmpty, _) if needs_diagonal => {
                (grid.has_entries(context) || (is_asked_for && self.count.is_some()))
                    && (self.below.is_empty() || grid.is_symmetric())
            }
            (Diagonal::Constant, items) if needs_diagonal => {
                (items > 2 || !self.above.is_empty()) && grid.is_symmetric()
            }
            _ if needs_diagonal => false,
            (_, items) if is_confirmed && self.count.is_none() => items == grid.rows.len(),
            (Diagonal::Constant | Diagonal::Greatest, 3..) if grid.rows[0].starts_with_word => true,
            // Three rows may be edges, but hardly between vertices with fractions.
            (_, 3) => grid.is_nearly_symmetric() && grid.is_symmetric() && grid.has_fractions(),
            (_, items) => items > 3 && grid.is_nearly_symmetric(),
        }
    }

    /// Whether the row above the matrix may be a header: it is text, has an empty first cell, or holds the
    /// names of the rows.
    fn may_name_columns(&self) -> bool {
        let Some(top) = self.above.last().filter(|_| self.header.len() > 1 && self.body.len() > 1)
        else {
            return false;
        };
        let repeats_names =
            || self.body.iter().map(MatrixRow::name).eq(self.header.iter().cloned());
        // R prints a triangle without its first row and last column.
        let is_from_r = || {
            let names = self.body.iter().map(MatrixRow::name).take(self.body.len() - 1);
            self.body.iter().map(|row| row.numbers.len()).eq(2..self.body.len() + 2)
                && names.eq(self.header[1..].iter().cloned())
        };
        let is_unlike = top.words == self.header.len() - 1 || top.first.is_empty();
        let has_all_names = || self.body.iter().all(|row| self.header.contains(&row.name()));
        is_unlike
            || (top.starts_with_word && self.body.len() > 2 && has_all_names())
            || (self.body.len() > 2 && repeats_names())
            || is_from_r()
    }

    /// The placements that need no names: with the diagonal, and for a bare triangle without it.
    fn in_order(&self, is_labelled: bool, is_asked_for: bool) -> Vec<Grid<'r>> {
        let body = self.body;
        let rows = self.body.len();
        let width = |row: &MatrixRow<'_>| row.numbers.len() - usize::from(is_labelled);
        // A few whole numbers have the shape of a matrix by chance.
        let is_plausible = |least: usize| {
            let has_fraction =
                |row: &MatrixRow<'_>| row.numbers.iter().any(|number| number.fract() > 0.0);
            self.count.is_some()
                || rows >= least
                || (rows > 1 && (is_asked_for || body.iter().any(has_fraction)))
        };
        let mut grids = Vec::new();
        if is_plausible(if is_labelled && !body[0].starts_with_word { 3 } else { 2 }) {
            let items = body.iter().map(width).fold(rows, usize::max);
            grids.push(Grid::in_order(body, is_labelled, items, 0));
        }
        // If the rows of a triangle all start or end with one number, that is a diagonal, as of similarities.
        let differ = |side: fn(&[f64]) -> Option<&f64>| {
            rows < 3
                || is_asked_for
                || self.count.is_some()
                || body.iter().any(|row| side(&row.numbers) != side(&body[0].numbers))
        };
        if !is_labelled && is_plausible(3) {
            if body.iter().map(width).eq(1..=rows) && differ(<[f64]>::last) {
                grids.push(Grid::in_order(body, false, rows + 1, 1));
            } else if body.iter().rev().map(width).eq(1..=rows) && differ(<[f64]>::first) {
                grids.push(Grid::in_order(body, false, rows + 1, 0));
            }
        }
        grids
    }

    /// Checks a placement against the count or header above it, and takes the items' names from a header.
    /// Returns it with whether a count confirms it.
    fn matched_to_row_above(&self, mut grid: Grid<'r>) -> Option<(Grid<'r>, bool)> {
        let items = grid.items();
        if let Some(count) = self.count {
            return (count == items as u64).then_some((grid, items > 2));
        }
        let numbers: Option<Vec<u64>> = self.header.iter().map(|name| name.parse().ok()).collect();
        let rises = numbers.is_some_and(|numbers| numbers.is_sorted_by(|one, next| one < next));
        let numbers_the_items = rises && self.header.len() == items;
        if !(numbers_the_items || self.above.last().is_none_or(MatrixRow::is_text)) {
            return None;
        }
        if !grid.is_labelled && self.header.len() == items {
            grid.names.clone_from(&self.header);
        }
        (!self.has_numbers_for_names(&grid)).then_some((grid, false))
    }

    /// Whether the first row and column are really the names 0, 1, 2, ... or 1, 2, 3, .... With an empty
    /// corner, such a header looks like the first row of a matrix whose diagonal is empty.
    fn has_numbers_for_names(&self, grid: &Grid<'_>) -> bool {
        let top = &self.body[0].numbers;
        !grid.is_labelled
            && top.len() > 2
            && top[1] <= 1.0
            && top[1..].windows(2).all(|pair| pair[0] + 1.0 == pair[1])
            && grid.has_empty_diagonal()
            && self.body[1..].iter().map(|row| row.numbers[0]).eq(top[1..].iter().copied())
    }

    fn read(&self, grid: &Grid<'_>, is_confirmed: bool, context: &Context<'_>) -> FoundMatrix {
        let is_bare = self.above.is_empty() && !grid.is_labelled;
        let may_be_edges = is_bare && grid.items() == 3 && grid.is_nearly_symmetric();
        match grid.read(self.count.is_some(), context) {
            Ok(mut input) => {
                let is_header = self.count.is_some() || self.header.len() >= grid.items() - 1;
                let titles = &self.above[..self.above.len().saturating_sub(usize::from(is_header))];
                let title = |row: &MatrixRow<'_>| {
                    format!("line {} is taken for a title: {}", row.line, row.shown())
                };
                input.notes.extend(titles.first().map(title));
                let skipped = "does not fit the square, and is skipped with any after it";
                let below = self.body.get(grid.rows.len()).or(self.below.first());
                input.notes.extend(below.map(|row| format!("line {} {skipped}", row.line)));
                let totals = "the last column is taken for totals, and is skipped";
                input.notes.extend(grid.has_dropped_totals().then(|| totals.into()));
                let is_unlike_edges =
                    || grid.has_fractions() || grid.diagonal(context) == Diagonal::Constant;
                FoundMatrix {
                    outcome: Ok(input),
                    is_sure: is_confirmed || (may_be_edges && is_unlike_edges()),
                }
            }
            Err(error) if may_be_edges => {
                let error = error.adding("give --format edge-list if the rows are three edges");
                FoundMatrix { outcome: Err(error), is_sure: true }
            }
            Err(error) => FoundMatrix { outcome: Err(error), is_sure: is_confirmed },
        }
    }
}
