//! Finds a table's header, delimiter, columns and notation from its first lines.

use super::cells::{BLANKS, Cell, filled, is_marked, split_row};
use super::columns::{Columns, Role, suggested};
use super::comments::Declared;
use super::number::{Notation, is_number, is_value};
use crate::io::error::{ReadError, excerpt};
use crate::io::text::{lines_of, split_line};
use crate::io::{Format, ReadOptions};

/// In order of preference: a comma may also be a decimal mark, and a space part of a label.
const DELIMITERS: [u8; 5] = [b'\t', b';', b',', b'|', BLANKS];

/// How many rows are searched for a header, and how many are sampled for the delimiter.
const SAMPLE: usize = 50;

/// How the rows of a table are to be read.
pub(super) struct Layout {
    pub delimiter: u8,
    pub columns: Columns,
    pub notation: Notation,
    pub has_header: bool,
    /// Whether a row that starts with `#` or `%` is a comment even if it looks like an edge.
    pub has_comments: bool,
    pub declared: Declared,
    /// Where the first edge may start.
    pub start: usize,
}

/// A row of the head that is not empty.
struct Row<'a> {
    /// The text from this row on.
    text: &'a [u8],
    /// The text after this row.
    rest: &'a [u8],
    cells: Vec<Cell<'a>>,
}

/// The rows of `text`, with comments left out. Those that cannot be split have no cells.
fn rows(mut text: &[u8], delimiter: u8) -> impl Iterator<Item = Row<'_>> {
    std::iter::from_fn(move || {
        while !text.is_empty() {
            let mut row = Row { text, rest: split_line(text).1, cells: Vec::new() };
            let split = split_row(text, delimiter, &mut row.cells).map(|rest| row.rest = rest);
            row.cells.truncate(if split.is_ok() { filled(&row.cells) } else { 0 });
            text = row.rest;
            if !is_marked(row.text) && (split.is_err() || !row.cells.is_empty()) {
                return Some(row);
            }
        }
        None
    })
}

impl Layout {
    pub fn of(
        head: &[u8],
        options: &ReadOptions,
        notes: &mut Vec<String>,
    ) -> Result<Self, ReadError> {
        let listed = options.columns.as_deref().map(Columns::listed).transpose()?;
        let (text, delimiters) = possible_delimiters(head, options.delimiter)?;
        let offset = |rest: &[u8]| head.len() - rest.len();
        let line = |row: &Row<'_>| lines_of(&head[..offset(row.text)]).count() as u64 + 1;
        let may_have_header = options.format != Some(Format::EdgeList);
        let header = may_have_header.then(|| find_header(text, &delimiters)).flatten();
        let delimiter = header.as_ref().map_or_else(|| best_delimiter(text, &delimiters), |h| h.0);
        let mut header = header.map(|(_, header)| header);
        let first = rows(text, delimiter).next();
        let top = header.as_ref().or(first.as_ref()).ok_or_else(no_rows)?;
        let declared =
            Declared::in_comments(&text[..text.len() - first.as_ref().unwrap_or(top).text.len()]);
        let columns = match (listed, &header) {
            (Some(columns), _) => Ok(columns),
            (None, Some(header)) => named_columns(header, delimiter, notes),
            (None, None) => split_row(top.text, delimiter, &mut Vec::new())
                .map_err(ReadError::from)
                .and_then(|_| Columns::unnamed(top.cells.len(), declared.is_konect)),
        };
        let columns = columns.map_err(|error| error.on_line(line(top)))?;
        let (top_line, top_text) = (line(top), top.text);
        match first {
            Some(first) if first.text.len() > top_text.len() => {
                notes.push(format!("the text above the header in line {top_line} is skipped"));
            }
            Some(first) if header.is_none() && may_have_header => {
                header = unknown_header(first, &columns, delimiter, options.columns.is_some());
                notes.extend(header.as_ref().map(|_| {
                    format!(
                        "line {top_line} is taken for a header: {}",
                        excerpt(split_line(top_text).0)
                    )
                }));
            }
            _ => {}
        }
        let body = header.as_ref().map_or(top_text, |header| header.rest);
        Ok(Self {
            notation: options
                .decimal
                .map_or_else(|| Ok(notation(body, delimiter, &columns)), Notation::given)?,
            has_header: header.is_some(),
            has_comments: header.is_none() || is_marked(top_text) || delimiter == BLANKS,
            start: offset(body),
            delimiter,
            columns,
            declared,
        })
    }
}

fn no_rows() -> ReadError {
    ReadError::syntax(
        "the file is empty, or starts with nothing but comments: check how it was exported \
         (a graph with no edges still has the header `source,target,lower,upper`)",
    )
}

/// The delimiters to try, and the text after Excel's line `sep=;` if there is one.
fn possible_delimiters(head: &[u8], given: Option<char>) -> Result<(&[u8], Vec<u8>), ReadError> {
    let (text, hinted) = match split_line(head) {
        (&[b's', b'e', b'p', b'=', hinted], rest) => (rest, Some(char::from(hinted))),
        _ => (head, None),
    };
    match given.or(hinted) {
        None => Ok((text, DELIMITERS.to_vec())),
        Some('"' | '.' | '-' | '+') => Err(bad_delimiter()),
        Some(mark @ (' ' | '\t')) => Ok((text, vec![mark as u8])),
        Some(mark) if mark.is_ascii_punctuation() => Ok((text, vec![mark as u8])),
        Some(_) => Err(bad_delimiter()),
    }
}

fn bad_delimiter() -> ReadError {
    ReadError::usage(
        "--delimiter must be a tab, a space, or a sign such as , ; | that no number holds",
    )
}

/// The first header, with the delimiter that shows the most known names in it.
fn find_header<'a>(text: &'a [u8], delimiters: &[u8]) -> Option<(u8, Row<'a>)> {
    let found = delimiters.iter().filter_map(|&delimiter| {
        Some((delimiter, header_row(text, delimiter).or_else(|| header_comment(text, delimiter))?))
    });
    found.min_by_key(|(_, header)| {
        let known = suggested(&header.cells).iter().filter(|&&role| role != Role::Skipped).count();
        std::cmp::Reverse((known, header.text.len()))
    })
}

fn names_both_ends(cells: &[Cell<'_>]) -> bool {
    let roles = suggested(cells);
    roles.contains(&Role::Source) && roles.contains(&Role::Target)
}

/// A row that names both ends, unless it may be an edge between vertices such as `u` and `v`.
fn header_row(text: &[u8], delimiter: u8) -> Option<Row<'_>> {
    let mut above: Vec<Row<'_>> = Vec::new();
    for row in rows(text, delimiter).take(SAMPLE) {
        let names_a_number = || suggested(&row.cells).iter().any(|role| role.is_number());
        let has_no_value = || !row.cells.iter().any(|cell| !cell.is_empty() && is_value(cell));
        if names_both_ends(&row.cells) && (names_a_number() || has_no_value()) {
            let is_like_an_edge = |title: &Row<'_>| {
                let count = title.cells.len();
                count == row.cells.len() && (count == 2 || is_number(&title.cells[count - 1]))
            };
            return (!above.iter().any(is_like_an_edge)).then_some(row);
        }
        above.push(row);
    }
    None
}

/// A comment such as NumPy's `# source target weight`, if it fits the rows below it.
fn header_comment(text: &[u8], delimiter: u8) -> Option<Row<'_>> {
    let first = rows(text, delimiter).next()?;
    let mut rest = text;
    while rest.len() > first.text.len() {
        let (line, next) = split_line(rest);
        let marks = line.iter().take_while(|byte| b"#% ".contains(byte)).count();
        let names = rows(&line[marks..], delimiter).next().map_or_else(Vec::new, |row| row.cells);
        let roles = suggested(&names);
        let names_weights = roles.contains(&Role::Weight) || roles.contains(&Role::Lower);
        if names.len() == first.cells.len() && names_both_ends(&names) && names_weights {
            return Some(Row { text: rest, rest: next, cells: names });
        }
        rest = next;
    }
    None
}

/// A first row of names that mean nothing here, in a table whose columns are known all the same.
fn unknown_header<'a>(
    first: Row<'a>,
    columns: &Columns,
    delimiter: u8,
    are_listed: bool,
) -> Option<Row<'a>> {
    let is_header = if columns.has_weights() {
        let is_word =
            |cell: &[u8]| !is_value(cell) && !cell.first().is_some_and(u8::is_ascii_digit);
        are_listed
            && columns.numbers(&first.cells).next().is_some()
            && columns.numbers(&first.cells).all(is_word)
    } else {
        let numbers = |row: &Row<'_>| row.cells.iter().filter(|cell| is_number(cell)).count();
        let below: Vec<_> = rows(first.rest, delimiter).take(SAMPLE).collect();
        numbers(&first) == 0
            && !below.is_empty()
            && below.iter().all(|row| numbers(row) == row.cells.len())
    };
    is_header.then_some(first)
}

fn named_columns(
    header: &Row<'_>,
    delimiter: u8,
    notes: &mut Vec<String>,
) -> Result<Columns, ReadError> {
    let mut columns = Columns::named(&header.cells, notes)?;
    if !columns.has_weights() && header.cells.iter().all(|name| name.len() == 1) {
        let names = excerpt(split_line(header.text).0);
        notes.push(format!(
            "{names} is taken for a header: give --format edge-list if it is an edge"
        ));
    }
    // R's `write.table` starts each row with its quoted number, and gives that column no name.
    let starts_with_its_number = |row: Row<'_>| {
        row.cells.len() == header.cells.len() + 1
            && row.text.starts_with(b"\"")
            && is_number(&row.cells[0])
    };
    let mut names = Vec::new();
    let is_padded =
        split_row(header.text, delimiter, &mut names).is_ok() && names.len() > header.cells.len();
    if !is_padded && rows(header.rest, delimiter).next().is_some_and(starts_with_its_number) {
        columns.0.insert(0, Role::Skipped);
    }
    Ok(columns)
}

/// The delimiter that makes the most rows look like weighted edges, or else like edges.
fn best_delimiter(text: &[u8], delimiters: &[u8]) -> u8 {
    let score = |delimiter: u8| {
        let sample: Vec<_> = rows(text, delimiter).take(SAMPLE).map(|row| row.cells).collect();
        let weighted =
            sample.iter().filter(|cells| cells.iter().skip(2).any(|cell| is_number(cell)));
        let weighted = weighted.count();
        // A few labels that end in a number, such as `Route 66`, are no column of weights.
        let weighted = if 2 * weighted > sample.len() { weighted } else { 0 };
        (weighted, sample.iter().filter(|cells| cells.len() >= 2).count())
    };
    let best = delimiters.iter().min_by_key(|&&delimiter| std::cmp::Reverse(score(delimiter)));
    best.copied().unwrap_or(BLANKS)
}

fn notation(body: &[u8], delimiter: u8, columns: &Columns) -> Notation {
    let shown =
        rows(body, delimiter).find_map(|row| Notation::shown_by(columns.numbers(&row.cells)));
    shown.unwrap_or(if delimiter == b';' { Notation::Unsure } else { Notation::Found('.') })
}
