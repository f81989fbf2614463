//! The rows above the edges of a table whose header, if it has one, has no names that we know.
//!
//! A row that cannot be an edge is a title, counts or a header. One that can is an edge, unless it
//! is of another type than the rest and names no vertex that they have.

use super::columns::Columns;
use super::counts::Counts;
use super::header::names_both_ends;
use super::names::{are_default_names, differ_in_last_letter, stem};
use crate::io::cells::{BLANKS, Cell};
use crate::io::number::{has_decimals, is_number, is_word, whole};
use crate::io::sample::{Column, Dialect, SampleRow, labels, usual_width};

/// If at least this many weights all have a fraction, a first row `0,1,2` is unlikely to be an edge.
const MANY: usize = 6;

/// The rows at the top of a sample that are no edges, in the order in which they may come.
#[derive(Default)]
pub(super) struct Preamble {
    pub titles: usize,
    pub counts: Option<Counts>,
    pub has_header: bool,
    /// The number of rows of all three kinds.
    pub rows: usize,
    /// What else the first row that reads as an edge may be.
    pub doubt: Option<OtherReading>,
    /// Whether that row is unusual enough for a note if it is read as an edge.
    pub is_unusual: bool,
}

pub(super) enum OtherReading {
    Counts(Counts),
    Heading,
}

impl Preamble {
    /// `listed` are the columns that the user has named.
    pub fn of(
        sample: &[SampleRow<'_>],
        dialect: Dialect,
        listed: Option<&Columns>,
        may_have_header: bool,
    ) -> Self {
        let width = usual_width(sample);
        let titles = titles(sample, dialect);
        let mut preamble = Self { titles, rows: titles, ..Self::default() };
        let odd = sample[titles..].iter().take_while(|row| row.cells.len() != width).count();
        let (top, body) = sample[titles..].split_at(odd);
        preamble.counts = Counts::in_rows(top, body);
        preamble.rows += preamble.counts.map_or(0, |_| odd);
        if let Some((row, body)) = sample[preamble.rows..].split_first().filter(|_| may_have_header)
        {
            preamble.classify(FirstRow { row, body, dialect }, listed);
        }
        preamble
    }

    /// Decides whether the first row of the usual width is a header, a title or an edge.
    fn classify(&mut self, first: FirstRow<'_, '_>, listed: Option<&Columns>) {
        self.has_header = listed.map_or_else(|| first.is_header(), |it| first.is_header_of(it));
        if self.has_header {
            self.rows += 1;
        } else if first.is_only_row_without_tabs()
            && first.is_text_above_numbers()
            && first.shares_no_vertex()
        {
            self.titles += 1;
            self.rows += 1;
        } else if listed.is_none() && self.counts.is_none() && !first.body.is_empty() {
            let counts = Counts::in_rows(std::slice::from_ref(first.row), first.body);
            let heading = || first.may_be_heading().then_some(OtherReading::Heading);
            self.doubt = counts.map(OtherReading::Counts).or_else(heading);
            self.is_unusual = first.is_unusual();
        }
    }
}

/// How many rows at the top are text that does not split as the edges below do.
pub(super) fn titles(sample: &[SampleRow<'_>], dialect: Dialect) -> usize {
    let width = usual_width(sample);
    let odd = sample.iter().take_while(|row| row.cells.len() != width).count();
    let (top, body) = sample.split_at(odd);
    let is_label = |cell: &Cell<'_>| labels(body).any(|label| label == &**cell);
    let has_names = !labels(body).all(is_number);
    let is_title = |row: &&SampleRow<'_>| match &row.cells[..] {
        cells if cells.iter().any(|cell| is_word(cell) && is_label(cell)) => false,
        [] => !row.first_line().contains(&dialect.delimiter) || !has_names,
        cells if !cells.iter().any(|cell| is_word(cell)) || has_row_names(row, body) => false,
        // Among tabs, an edge may have been typed with spaces.
        [_] => dialect.delimiter != b'\t' || !splits_into_an_edge(row.first_line(), width),
        [one, other] => body.len() > 1 && !is_label(one) && !is_label(other),
        [.., last] => !(has_names && is_number(last)),
    };
    top.iter().take_while(|row| width > 1 && is_title(row)).count()
}

fn splits_into_an_edge(line: &[u8], width: usize) -> bool {
    let row = Dialect { delimiter: BLANKS, has_comments: false }.rows(line).next();
    row.is_some_and(|row| row.cells.len() == width && row.cells[2..].iter().all(|c| is_number(c)))
}

/// Whether the rows start with a name or a number for which the header has no cell, as R's `write.table`
/// writes them.
pub(super) fn has_row_names(header: &SampleRow<'_>, body: &[SampleRow<'_>]) -> bool {
    body.first().is_some_and(|row| {
        let is_from_r = row.text.starts_with(b"\"") || are_default_names(&header.cells);
        let is_named = header.text.starts_with(b"\"")
            && names_both_ends(&header.cells)
            && !Column(body, 0).has_repeats();
        row.cells.len() == header.cells.len() + 1
            && (is_number(&row.cells[0]) || is_named)
            && is_from_r
    })
}

/// The first row that is as wide as an edge, and those below it.
struct FirstRow<'r, 'a> {
    row: &'r SampleRow<'a>,
    body: &'r [SampleRow<'a>],
    dialect: Dialect,
}

impl FirstRow<'_, '_> {
    fn is_header_of(&self, columns: &Columns) -> bool {
        let mut numbers = columns.numbers(&self.row.cells).peekable();
        (numbers.peek().is_some() && numbers.all(is_word))
            || (self.is_header() && self.shares_no_vertex())
    }

    /// Whether the row is certainly a header. Words above a column of numbers are one, whatever they are.
    fn is_header(&self) -> bool {
        let cells = &self.row.cells[..];
        let has_corner = cells.len() > 2 && cells[0].is_empty();
        let names = &cells[usize::from(has_corner)..];
        let has_unnamed_column = has_corner || has_row_names(self.row, self.body);
        let Some((last, others)) = names.split_last() else { return false };
        let is_above_numbers =
            |at: usize| self.is_name(&cells[at]) && Column(self.body, at).is_numeric();
        if self.body.is_empty() {
            return are_default_names(names) && !is_number(&names[0]);
        }
        if are_default_names(names) || (are_default_names(others) && is_word(last)) {
            return has_unnamed_column
                || is_word(last) && others.len() > 1
                || self.is_unlike_labels();
        }
        match others.iter().all(|name| !is_number(name)) {
            // pandas calls the values of a stacked table `0`.
            true if **last == *b"0" && cells.len() > 2 => has_corner || self.names_stacked_table(),
            true if !is_number(last) => {
                (has_unnamed_column && is_word(last))
                    || (2..cells.len()).any(is_above_numbers)
                    || ((0..cells.len()).any(is_above_numbers) && self.shares_no_vertex())
            }
            _ => false,
        }
    }

    /// Whether a cell is a word, and not a faulty weight such as `<0.001` or `ca. 1.5`. A name may have digits
    /// and signs too, but then its row touches no edge.
    fn is_name(&self, cell: &[u8]) -> bool {
        let has_sign = cell.iter().any(|byte| b"./!".contains(byte));
        let is_faulty = cell.iter().any(u8::is_ascii_digit)
            && (b"<>~".contains(&cell[0]) || (has_sign && !self.shares_no_vertex()));
        is_word(cell) && !is_faulty
    }

    /// Whether no label below is spelled like these default names.
    fn is_unlike_labels(&self) -> bool {
        let word = stem(&self.row.cells[0]).0;
        !labels(self.body).any(|label| match word.is_empty() {
            true => whole(label).is_some(),
            false => stem(label).0 == word,
        })
    }

    /// Whether a row that ends in `0` is the header that pandas gives a stacked table, and no edge of weight 0.
    fn names_stacked_table(&self) -> bool {
        let is_text =
            self.has_words_as_ends() && (self.is_text_above_numbers() || self.has_float_weights());
        (is_text || names_both_ends(&self.row.cells)) && self.shares_no_vertex()
    }

    /// Whether the row may be a title or a header, though it reads as an edge too.
    fn may_be_heading(&self) -> bool {
        let names = &self.row.cells[..];
        let has_long_word = self.row.ends().iter().any(|cell| is_word(cell) && cell.len() > 2);
        let is_only_pair = differ_in_last_letter(names)
            && self.has_words_as_ends()
            && names.get(2).is_none_or(|third| **third == *b"0")
            && !self.body.iter().any(|row| differ_in_last_letter(&row.cells))
            && !labels(self.body).any(|label| label.starts_with(&names[0][..names[0].len() - 1]));
        let is_far = labels(self.body).all(|label| whole(label).is_none_or(|number| number > 3));
        let stands_out = (has_long_word && self.is_text_above_numbers())
            || self.is_only_row_without_tabs()
            || is_only_pair
            || (self.is_from_pandas() && is_far);
        names.iter().skip(2).all(|cell| is_number(cell))
            && ((stands_out && self.shares_no_vertex())
                || (self.is_from_pandas() && self.has_only_decimal_weights()))
    }

    /// Whether a row that is read as an edge deserves a second look: it has pandas' default names, is
    /// not as wide as the rest, or is text that touches no other edge of a small file.
    fn is_unusual(&self) -> bool {
        let is_all = self.body.last().is_some_and(|last| last.rest.trim_ascii().is_empty());
        self.is_from_pandas()
            || self.row.cells.len() != usual_width(self.body)
            || (is_all
                && self.body.len() > 1
                && self.has_words_as_ends()
                && self.shares_no_vertex())
    }

    fn is_from_pandas(&self) -> bool {
        are_default_names(&self.row.cells) && self.dialect.delimiter != BLANKS
    }

    /// Whether a program has written the weights below as floats. One that writes `3.0` would not write `2`.
    fn has_float_weights(&self) -> bool {
        let weights = Column(self.body, 2);
        self.dialect.delimiter != BLANKS
            && weights.cells().all(has_decimals)
            && weights.cells().any(|weight| weight.ends_with(b".0"))
    }

    /// Whether the weights below are written so that the `2` of a first row `0,1,2` would not be one of them.
    fn has_only_decimal_weights(&self) -> bool {
        let fractions = Column(self.body, 2).cells().filter(|cell| has_decimals(cell)).count();
        self.has_float_weights() || fractions >= MANY.max(self.body.len())
    }

    /// Whether both ends are words of at least three letters.
    fn has_words_as_ends(&self) -> bool {
        self.row.ends().iter().all(|cell| is_word(cell) && cell.len() > 2)
    }

    fn is_text_above_numbers(&self) -> bool {
        self.row.ends().iter().any(|cell| is_word(cell))
            && self.body.iter().all(|row| row.cells.iter().all(|cell| is_number(cell)))
    }

    /// Whether this row has no tab, though all rows below have one.
    fn is_only_row_without_tabs(&self) -> bool {
        let has_tabs = |row: &SampleRow<'_>| row.first_line().contains(&b'\t');
        !has_tabs(self.row) && self.body.len() > 1 && self.body.iter().all(has_tabs)
    }

    /// Whether, as an edge, the row would touch no other in the first block of the file.
    fn shares_no_vertex(&self) -> bool {
        let touches =
            |other: SampleRow<'_>| other.ends().iter().any(|end| self.row.ends().contains(end));
        !self.dialect.rows(self.row.rest).any(touches)
    }
}
