//! Which columns are the ends and the weight, if no header names both ends.
//!
//! They come in that order, perhaps after an index that has no name. A table whose names or cells
//! speak against that order is refused.

use super::columns::{Columns, Role, suggested};
use super::names::{
    are_default_names, differ_in_last_letter, is_axis, is_index, is_neighbour, is_other_quantity,
    normalised,
};
use super::points;
use crate::io::cells::Cell;
use crate::io::error::ReadError;
use crate::io::number::is_number;
use crate::io::sample::{Column, SampleRow};

/// The columns of a table with `width` cells in a row. `names` are those of its header, if it has one.
pub(super) fn guess(
    names: &[Cell<'_>],
    body: &[SampleRow<'_>],
    width: usize,
) -> Result<Columns, ReadError> {
    let table = ColumnEvidence { names, body, shift: 0 };
    let shift = usize::from(table.has_index());
    let table = ColumnEvidence { names: &names[shift..], body, shift };
    let remedy = || Columns::remedy(&suggested(names), body, width);
    let usual = [Role::Source, Role::Target, Role::Weight];
    match width - shift {
        0 | 1 => Err(one_cell_error(body)),
        _ if table.names_axes() => Err(points::refusal(&remedy())),
        4.. => Err(ReadError::usage(format!(
            "the table has {width} columns, and no header that names `source` and `target`: {}; \
             if the rows are points, give the distances between them instead",
            remedy()
        ))),
        3 if !names.is_empty() && !table.is_in_usual_order() => Err(ReadError::value(format!(
            "the header does not show which columns are the ends and the weight: {}",
            remedy()
        ))),
        count => Ok(Columns(usual[..count].to_vec()).shifted(shift)),
    }
}

/// The error for rows of one cell. It suggests a character that every row has as the delimiter.
fn one_cell_error(body: &[SampleRow<'_>]) -> ReadError {
    let sign =
        b":/&=~^!@>".iter().find(|sign| body.iter().all(|row| row.first_line().contains(sign)));
    let flag = sign
        .map_or("--delimiter, or --format distance-matrix for a triangle".into(), |&sign| {
            format!("--delimiter '{}'", sign as char)
        });
    ReadError::usage(format!(
        "the row has one cell, and an edge needs two ends: give {flag}, or start a comment with #"
    ))
}

/// The header and the first rows of a table, without its first `shift` columns.
struct ColumnEvidence<'r, 'a> {
    names: &'r [Cell<'a>],
    body: &'r [SampleRow<'a>],
    shift: usize,
}

impl<'r, 'a> ColumnEvidence<'r, 'a> {
    fn columns(&self) -> [Column<'r, 'a>; 3] {
        [0, 1, 2].map(|at| Column(self.body, self.shift + at))
    }

    fn names_a_weight(&self) -> bool {
        suggested(self.names).get(2) == Some(&Role::Weight)
    }

    /// Whether two columns after the first are named like coordinates, as in `id,x,y` and `x,y,z`.
    fn names_axes(&self) -> bool {
        self.names.iter().skip(1).filter(|name| is_axis(name)).count() > 1
    }

    /// Whether an unnamed first column is an index. It is an end if dropping it would turn weights into
    /// vertices, as in pandas' `,variable,value`.
    fn has_index(&self) -> bool {
        let [first, second, third] = self.columns();
        let are_alike = second.is_numeric() == third.is_numeric();
        match self.names {
            [index, next, _, ..] if !index.is_empty() || next.is_empty() => false,
            [_, _, _, _, ..] => are_alike || first.is_whole(),
            [_, _, _] if self.lists_neighbours() => false,
            [_, _, _] if differ_in_last_letter(&self.names[1..]) => are_alike || first.is_whole(),
            [_, _, _] => {
                let is_numbered_pair =
                    first.counts_up() && third.is_whole() && !self.names_a_weight();
                !third.is_numeric()
                    || is_numbered_pair
                    || (first.is_whole() && self.may_end_in_third())
            }
            _ => false,
        }
    }

    /// Whether three columns are each item, its nearest neighbour and their distance. The two items that
    /// are nearest of all name each other, with one distance.
    fn lists_neighbours(&self) -> bool {
        let [_, second, third] = self.columns();
        let are_mutual = |one: &SampleRow<'_>, other: &SampleRow<'_>| {
            matches!((&one.cells[..], &other.cells[..]), ([a, b, there], [c, d, back])
                if a != b && a == d && b == c && there == back)
        };
        let has_mutual_pair =
            || self.body.iter().any(|one| self.body.iter().any(|it| are_mutual(one, it)));
        let names = &self.names[1..];
        third.is_numeric()
            && match differ_in_last_letter(names) {
                true => are_default_names(names) && second.is_whole() && third.has_decimals(),
                false => is_neighbour(&names[0]) || has_mutual_pair(),
            }
    }

    /// Whether the first column may be an index, and the next two the ends. A list of nearest neighbours is
    /// told apart by its second column, whose values all occur in the first while those of the third do not.
    fn may_end_in_third(&self) -> bool {
        let [first, second, third] = self.columns();
        let [is_second_listed, is_third_listed] =
            [second, third].map(|column| column.cells().all(|cell| first.has(cell)));
        let shares_vertices = third.cells().any(|cell| second.has(cell));
        !first.has_repeats()
            && (third.is_whole() || second.has_decimals())
            && !self.names_a_weight()
            && (!second.is_numeric() || (shares_vertices && (is_third_listed || !is_second_listed)))
    }

    /// Whether three named columns may be two ends and a weight, in that order.
    fn is_in_usual_order(&self) -> bool {
        let names = self.names;
        let roles = suggested(self.names);
        let [first, second, third] = self.columns();
        if are_default_names(names) || names[1].is_empty() {
            return true;
        }
        let is_other_number = roles[2].is_number() || is_other_quantity(&names[2]);
        let is_id = |name: &[u8]| is_index(name, 0) || normalised(name).ends_with("id");
        let are_ends_later = (third.is_whole()
            && differ_in_last_letter(&names[1..])
            && !differ_in_last_letter(names))
            || (is_id(&names[0])
                && !is_id(&names[1])
                && first.is_numeric()
                && self.may_end_in_third()
                && !self.lists_neighbours())
            || (0..2).any(|at| roles[at].is_number() && self.columns()[at].is_numeric());
        // A row for each item, with a name beside a number, is a record such as `name,age,height`.
        let has_number = |column: Column<'_, '_>| column.cells().any(is_number);
        let is_record = has_number(first) != has_number(second) && !first.has_repeats();
        if self.names_a_weight() {
            return !(is_record && names[0].is_empty() && first.is_whole());
        }
        third.is_numeric() && !is_other_number && !are_ends_later && !is_record
    }
}
