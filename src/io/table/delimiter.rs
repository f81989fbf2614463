//! Finds the delimiter of a table whose header, if it has one, has no names that we know.

use super::preamble::titles;
use crate::io::cells::BLANKS;
use crate::io::number::is_number;
use crate::io::sample::{Column, Dialect, SampleRow, usual_width};

/// Prefers a delimiter that splits every row into the same number of cells over blanks, so that
/// `Well 1,Well 2` is one edge. Failing that, it takes the dialect that makes the most rows look like edges.
pub(super) fn best(text: &[u8], dialects: &[Dialect]) -> Dialect {
    let (titles_by_blanks, by_blanks) = body(text, Dialect { delimiter: BLANKS, ..dialects[0] });
    let best = dialects.iter().min_by_key(|&&dialect| {
        let (titles, rows) = body(text, dialect);
        let are_alike = |one: &SampleRow<'_>, other: &SampleRow<'_>| {
            one.cells.len() == other.cells.len()
                || one.width(dialect.delimiter) == other.width(dialect.delimiter)
        };
        let is_even = rows.iter().all(|row| are_alike(row, &rows[0]));
        let has_weight =
            |row: &&SampleRow<'_>| row.cells.iter().skip(2).any(|cell| is_number(cell));
        // A few labels that end in a number, such as `Route 66`, are no column of weights.
        let weighted =
            Some(rows.iter().filter(has_weight).count()).filter(|it| 2 * it > rows.len());
        let comes_first = match usual_width(&rows) {
            _ if !is_even || dialect.delimiter == BLANKS || 2 * rows.len() <= by_blanks.len() => {
                false
            }
            2 => !is_explained_by_blanks(dialect.delimiter, &by_blanks),
            width => weighted.is_some() || (width > 2 && titles < titles_by_blanks),
        };
        let edges = rows.iter().filter(|row| row.cells.len() >= 2).count();
        std::cmp::Reverse((comes_first, weighted.map(|it| titles + it), titles + edges))
    });
    *best.expect("there is a delimiter to try")
}

/// The number of titles, and the first rows below them.
fn body(text: &[u8], dialect: Dialect) -> (usize, Vec<SampleRow<'_>>) {
    let mut rows = dialect.sample(text);
    let titles = if usual_width(&rows) <= 3 { titles(&rows, dialect) } else { 0 };
    (titles, rows.split_off(titles))
}

/// Whether `rows`, which are split at blanks, make a graph in which `sign` is only a blank, a decimal
/// comma or part of a label, as in `a b 0,5`.
fn is_explained_by_blanks(sign: u8, rows: &[SampleRow<'_>]) -> bool {
    let [sources, targets, weights] = [0, 1, 2].map(|at| Column(rows, at));
    let is_weighted = usual_width(rows) == 3 && weights.is_numeric();
    let are_numbers = sources.is_numeric() && targets.is_numeric();
    let is_between_ends = targets.cells().all(|target| target.contains(&sign));
    weights.is_numeric()
        && ((is_weighted && targets.cells().any(|target| sources.has(target)))
            || (!is_between_ends && (are_numbers || (is_weighted && weights.has_decimals()))))
}
