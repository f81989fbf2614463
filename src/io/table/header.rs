//! Finds a header that names both ends of an edge.

use super::columns::{Role, suggested};
use super::names::are_default_names;
use crate::io::cells::Cell;
use crate::io::number::{is_number, is_value};
use crate::io::sample::{Dialect, SAMPLE, SampleRow};
use crate::io::text::split_line;

/// Finds the header and its dialect. If several dialects give one, that with the most known names wins.
pub(super) fn find<'a>(text: &'a [u8], dialects: &[Dialect]) -> Option<(Dialect, SampleRow<'a>)> {
    let found = dialects.iter().filter_map(|&dialect| {
        Some((dialect, header_row(text, dialect).or_else(|| header_comment(text, dialect))?))
    });
    found.min_by_key(|(_, header)| {
        let known = suggested(&header.cells).iter().filter(|&&role| role != Role::Skipped).count();
        std::cmp::Reverse((known, header.text.len()))
    })
}

pub(super) fn names_both_ends(cells: &[Cell<'_>]) -> bool {
    let roles = suggested(cells);
    roles.contains(&Role::Source) && roles.contains(&Role::Target)
}

/// A row that names both ends, unless it may be an edge between vertices such as `u` and `v`. R's
/// `V1` and `V2` alone name nothing, since R gives them to any table.
fn header_row(text: &[u8], dialect: Dialect) -> Option<SampleRow<'_>> {
    let mut above: Vec<SampleRow<'_>> = Vec::new();
    for row in dialect.rows(text).take(SAMPLE) {
        let names_a_number = || suggested(&row.cells).iter().any(|role| role.is_number());
        let has_no_value = || !row.cells.iter().any(|cell| !cell.is_empty() && is_value(cell));
        if names_both_ends(&row.cells) && (names_a_number() || has_no_value()) {
            let is_like_an_edge = |title: &SampleRow<'_>| {
                let count = title.cells.len();
                count == row.cells.len() && (count == 2 || is_number(&title.cells[count - 1]))
            };
            let names = &row.cells[usize::from(row.cells[0].is_empty())..];
            return (!above.iter().any(is_like_an_edge)
                && (names.len() >= 4 || !are_default_names(names)))
            .then_some(row);
        }
        above.push(row);
    }
    None
}

/// A comment such as NumPy's `# source target weight`, if it fits the rows below it.
fn header_comment(text: &[u8], dialect: Dialect) -> Option<SampleRow<'_>> {
    let first = dialect.rows(text).next()?;
    let mut rest = text;
    while rest.len() > first.text.len() {
        let (line, next) = split_line(rest);
        let marks = line.iter().take_while(|byte| b"#% ".contains(byte)).count();
        let names = dialect.rows(&line[marks..]).next().map_or_else(Vec::new, |row| row.cells);
        let roles = suggested(&names);
        let names_weights = roles.contains(&Role::Weight) || roles.contains(&Role::Lower);
        if names.len() == first.cells.len() && names_both_ends(&names) && names_weights {
            return Some(SampleRow { text: rest, rest: next, cells: names, ..first });
        }
        rest = next;
    }
    None
}
