//! The rows above the edges of a table whose header, if it has one, has no names that we know.
//!
//! A row is no edge if it is of another type than the rest, and names no vertex that they have.

use super::columns::{Columns, Role, is_index, is_no_weight, plain, suggested};
use super::counts::Counts;
use super::default_names::{are_default_names, stem};
use super::header::names_both_ends;
use super::sample::{Dialect, Row, labels, usual_width};
use crate::io::cells::{BLANKS, Cell};
use crate::io::number::{is_number, is_value, is_word, whole};

/// This many weights with a fraction, and no other, make a first weight of `2` stand out.
const MANY: usize = 6;

/// The rows at the top of a sample that are no edges, in the order in which they may come.
#[derive(Default)]
pub(super) struct Preamble {
    pub titles: usize,
    pub counts: Option<Counts>,
    /// If there is a header, the number of columns of row numbers: 0 or 1.
    pub header: Option<usize>,
    /// The number of rows of all three kinds.
    pub rows: usize,
    /// What the next row may be, if it may also be an edge.
    pub doubt: Option<Doubt>,
    /// Whether it deserves a note if it is read as one.
    pub is_odd: bool,
}

pub(super) enum Doubt {
    Counts(Counts),
    Heading,
}

impl Preamble {
    /// `listed` are the columns that the user has named.
    pub fn of(
        sample: &[Row<'_>],
        dialect: Dialect,
        listed: Option<&Columns>,
        may_have_header: bool,
    ) -> Self {
        let width = usual_width(sample);
        let titles = titles(sample, dialect, listed.is_some());
        let mut preamble = Self { titles, rows: titles, ..Self::default() };
        let odd = sample[titles..].iter().take_while(|row| row.cells.len() != width).count();
        let (top, body) = sample[titles..].split_at(odd);
        preamble.counts = Counts::in_rows(top, body);
        preamble.rows += preamble.counts.map_or(0, |_| odd);
        if let Some((first, body)) =
            sample[preamble.rows..].split_first().filter(|_| may_have_header)
        {
            preamble.judge(FirstRow { row: first, body, dialect }, listed);
        }
        preamble
    }

    fn judge(&mut self, first: FirstRow<'_, '_>, listed: Option<&Columns>) {
        self.header = match listed {
            Some(columns) => first.is_header_of(columns).then_some(0),
            None => first.header(),
        };
        if self.header.is_some() {
            self.rows += 1;
        } else if first.is_title() {
            (self.titles, self.rows) = (self.titles + 1, self.rows + 1);
        } else if listed.is_none() && self.counts.is_none() && !first.body.is_empty() {
            let counts = Counts::in_rows(std::slice::from_ref(first.row), first.body);
            let heading = || first.may_be_heading().then_some(Doubt::Heading);
            self.doubt = counts.map(Doubt::Counts).or_else(heading);
            self.is_odd = first.is_odd();
        }
    }
}

/// How many rows at the top are text that does not split as the edges below do.
pub(super) fn titles(sample: &[Row<'_>], dialect: Dialect, are_columns_listed: bool) -> usize {
    let width = usual_width(sample);
    let odd = sample.iter().take_while(|row| row.cells.len() != width).count();
    let (top, body) = sample.split_at(odd);
    let is_label = |cell: &Cell<'_>| labels(body).any(|label| label == &**cell);
    let has_names = !labels(body).all(is_number);
    let is_title = |row: &&Row<'_>| match &row.cells[..] {
        cells if cells.iter().any(|cell| is_word(cell) && is_label(cell)) => false,
        [] => !row.line().contains(&dialect.delimiter) || !has_names,
        cells if !cells.iter().any(|cell| is_word(cell)) || names_rows(row, body) => false,
        // Among tabs, an edge may have been typed with spaces.
        [_] => dialect.delimiter != b'\t' || !splits_into_an_edge(row.line(), width),
        [one, other] => body.len() > 1 && !is_label(one) && !is_label(other),
        [.., last] => !(has_names && is_number(last)),
    };
    let has_edges = matches!(width, 2 | 3) || are_columns_listed;
    top.iter().take_while(|row| has_edges && is_title(row)).count()
}

fn splits_into_an_edge(line: &[u8], width: usize) -> bool {
    let row = Dialect { delimiter: BLANKS, has_comments: false }.rows(line).next();
    row.is_some_and(|row| row.cells.len() == width && row.cells[2..].iter().all(|c| is_number(c)))
}

/// R's `write.table` starts each row with its number, and gives that column no name.
pub(super) fn names_rows(header: &Row<'_>, body: &[Row<'_>]) -> bool {
    body.first().is_some_and(|row| {
        let is_from_r = row.text.starts_with(b"\"") || are_default_names(&header.cells);
        row.cells.len() == header.cells.len() + 1 && is_number(&row.cells[0]) && is_from_r
    })
}

/// Whether two names differ only in their last letter, as `Gene_A` and `Gene_B` do.
fn are_a_pair(names: &[Cell<'_>]) -> bool {
    let [one, other, ..] = names else { return false };
    let common = one.len().saturating_sub(1);
    is_word(one)
        && common > 0
        && one != other
        && other.len() == one.len()
        && one[..common] == other[..common]
}

/// The first row that is as wide as an edge, and those below it.
struct FirstRow<'r, 'a> {
    row: &'r Row<'a>,
    body: &'r [Row<'a>],
    dialect: Dialect,
}

impl FirstRow<'_, '_> {
    fn is_header_of(&self, columns: &Columns) -> bool {
        let mut numbers = columns.numbers(&self.row.cells).peekable();
        (numbers.peek().is_some() && numbers.all(is_word)) || self.header().is_some()
    }

    /// If the row is certainly a header, the number of columns before the ends.
    fn header(&self) -> Option<usize> {
        let is_unnamed = names_rows(self.row, self.body);
        let is_index = self.row.cells.first()?.is_empty() && self.row.cells.len() > 2;
        let (names, shift) =
            (&self.row.cells[usize::from(is_index)..], usize::from(is_unnamed || is_index));
        let is_header = match names {
            _ if self.body.is_empty() => are_default_names(names) && !is_number(&names[0]),
            _ if are_default_names(names) => shift > 0 || self.is_unlike_labels(names),
            [_, _] => {
                names.iter().all(|name| is_word(name)) && (shift > 0 || self.is_above_numbers())
            }
            [_, _, third] if **third == *b"0" => names_both_ends(names) && self.is_apart(),
            [_, _, third] => is_word(third) && self.may_name_an_edge(names, shift),
            _ => false,
        };
        is_header.then_some(shift)
    }

    /// Whether no label below is spelled like these default names.
    fn is_unlike_labels(&self, names: &[Cell<'_>]) -> bool {
        let word = stem(&names[0]).0;
        let is_alike = |label: &[u8]| match word.is_empty() {
            true => whole(label).is_some(),
            false => stem(label).0 == word,
        };
        (names.len() == 3 && is_word(&names[2])) || !labels(self.body).any(is_alike)
    }

    /// Whether three names may stand for two ends and a weight, in that order.
    fn may_name_an_edge(&self, names: &[Cell<'_>], shift: usize) -> bool {
        let column = |at: usize| self.body.iter().filter_map(move |row| row.cells.get(shift + at));
        let roles = suggested(names);
        let is_in_place = roles
            .iter()
            .zip([Role::Source, Role::Target, Role::Weight])
            .all(|(&role, usual)| role == usual || role == Role::Skipped);
        let [sources, targets] = [0, 1].map(|at| column(at).all(|cell| is_number(cell)));
        let is_shared = |label: &Cell<'_>| {
            column(0).chain(column(1)).filter(|other| *other == label).count() > 1
        };
        let are_letters = names[0].len() > 1 && names[1].len() == 1 && names[2].len() == 1;
        let is_id = |name: &Cell<'_>| plain(name).ends_with("id");
        let ends_come_later = !are_a_pair(names)
            && (are_a_pair(&names[1..]) || are_letters || (is_id(&names[0]) && !is_id(&names[1])));
        is_in_place
            && !is_index(&names[0], 0)
            && !is_no_weight(&names[2])
            && !ends_come_later
            && names[..2].iter().all(|name| is_word(name))
            && (shift > 0 || self.is_apart())
            && sources == targets
            && column(2).all(|cell| is_value(cell))
            && (are_a_pair(names)
                || roles[2] == Role::Weight
                || column(0).chain(column(1)).any(is_shared))
    }

    /// Whether the row is text that only happens to split into as many cells as an edge.
    fn is_title(&self) -> bool {
        self.lacks_the_tabs() && self.is_text_above_numbers() && self.is_apart()
    }

    /// Whether the row may be a title or a header, though it reads as an edge too.
    fn may_be_heading(&self) -> bool {
        let names = &self.row.cells[..];
        if !names.iter().skip(2).all(|cell| is_number(cell)) {
            return false;
        }
        let has_long_word = self.row.ends().iter().any(|cell| is_word(cell) && cell.len() > 2);
        let stands_out = (has_long_word && self.is_text_above_numbers())
            || self.lacks_the_tabs()
            || (are_a_pair(names)
                && names.get(2).is_none_or(|third| **third == *b"0")
                && !self.body.iter().any(|row| are_a_pair(&row.cells))
                && !labels(self.body)
                    .any(|label| label.starts_with(&names[0][..names[0].len() - 1])));
        let is_far = labels(self.body).all(|label| whole(label).is_none_or(|number| number > 3));
        let has_fraction =
            |row: &Row<'_>| row.cells.get(2).is_some_and(|cell| cell.contains(&b'.'));
        // A program that writes `3.0` would not write `2`.
        let is_unlike_two = self.body.len() >= MANY
            || self.body.iter().any(|row| row.line().trim_ascii_end().ends_with(b".0"));
        let is_from_pandas = are_default_names(names) && self.dialect.delimiter != BLANKS;
        ((stands_out || (is_from_pandas && is_far)) && self.is_apart())
            || (is_from_pandas && is_unlike_two && self.body.iter().all(has_fraction))
    }

    /// Whether a row that is read as an edge deserves a second look: it has pandas' default names, or
    /// is text that touches no other edge of a small file.
    fn is_odd(&self) -> bool {
        let is_all = self.body.last().is_some_and(|last| last.rest.trim_ascii().is_empty());
        let is_text = self.row.ends().iter().all(|cell| is_word(cell) && cell.len() > 2);
        (are_default_names(&self.row.cells) && self.dialect.delimiter != BLANKS)
            || (is_all && self.body.len() > 1 && is_text && self.is_apart())
    }

    fn is_above_numbers(&self) -> bool {
        self.body.iter().all(|row| row.cells.iter().all(|cell| is_number(cell)))
    }

    fn is_text_above_numbers(&self) -> bool {
        self.row.ends().iter().any(|cell| is_word(cell)) && self.is_above_numbers()
    }

    fn lacks_the_tabs(&self) -> bool {
        let has_tabs = |row: &Row<'_>| row.line().contains(&b'\t');
        !has_tabs(self.row) && self.body.len() > 1 && self.body.iter().all(has_tabs)
    }

    /// Whether, as an edge, the row would touch no other in the first block of the file.
    fn is_apart(&self) -> bool {
        let touches = |other: Row<'_>| other.ends().iter().any(|end| self.row.ends().contains(end));
        !self.dialect.rows(self.row.rest).any(touches)
    }
}
