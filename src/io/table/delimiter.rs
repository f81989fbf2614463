//! Finds the delimiter of a table whose header, if it has one, has no names that we know.

use super::preamble::titles;
use crate::io::cells::BLANKS;
use crate::io::number::is_number;
use crate::io::sample::{Column, Dialect, Row, usual_width};

/// The dialect that makes the most rows look like weighted edges, or else like edges. But a sign that
/// splits every row in two comes before blanks, so that `Well 1,Well 2` is one edge.
pub(super) fn best(text: &[u8], dialects: &[Dialect]) -> Dialect {
    let bodies = dialects.iter().map(|&dialect| {
        let mut sample = dialect.sample(text);
        let titles = sample.drain(..titles(&sample, dialect, false)).count();
        (dialect, titles, sample)
    });
    let bodies: Vec<_> = bodies.collect();
    let best =
        bodies.iter().min_by_key(|(_, titles, body)| std::cmp::Reverse(score(*titles, body)));
    let (best, _, rows) = best.expect("there is a delimiter to try");
    let splits_in_two = |(dialect, _, body): &&(Dialect, usize, Vec<Row<'_>>)| {
        best.delimiter == BLANKS
            && 2 * body.len() > rows.len()
            && body.iter().all(|row| row.cells.len() == 2)
            && !is_explained_by_blanks(dialect.delimiter, rows)
    };
    bodies.iter().find(splits_in_two).map_or(*best, |found| found.0)
}

fn score(titles: usize, body: &[Row<'_>]) -> (usize, usize) {
    let has_weight = |row: &&Row<'_>| row.cells.iter().skip(2).any(|cell| is_number(cell));
    let weighted = body.iter().filter(has_weight).count();
    // A few labels that end in a number, such as `Route 66`, are no column of weights.
    let weighted = if 2 * weighted > body.len() { titles + weighted } else { 0 };
    (weighted, titles + body.iter().filter(|row| row.cells.len() >= 2).count())
}

/// Whether `rows`, which are split at blanks, make a graph in which `sign` is only a blank, a decimal
/// comma or part of a label, as in `a b 0,5`.
fn is_explained_by_blanks(sign: u8, rows: &[Row<'_>]) -> bool {
    let [sources, targets, weights] = [0, 1, 2].map(|at| Column(rows, at));
    let is_weighted = usual_width(rows) == 3 && weights.is_numeric();
    let are_numbers = sources.is_numeric() && targets.is_numeric();
    targets.cells().any(|target| sources.has(target) && !is_number(target) && is_weighted)
        || (!targets.cells().all(|target| target.contains(&sign))
            && (are_numbers || (is_weighted && weights.has_decimals())))
}
