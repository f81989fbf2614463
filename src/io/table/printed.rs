//! Edge lists as Python prints them: networkx's `a b {'weight': 7.5}`, and SciPy's `(0, 1)  2.0`.
//!
//! Each line is rewritten as a row of a plain table, which keeps its number for the messages.

use std::io::Write;

use super::layout::Layout;
use crate::io::error::ReadError;
use crate::io::number::is_number;
use crate::io::numbered::expected;
use crate::io::text::{Text, lines_of};
use crate::io::{Context, Input, ReadOptions, mirrors};

/// Each row gets a cell for every key, so further keys are ignored.
const MOST_KEYS: usize = 100;

/// The keys of an edge's attributes, with their values.
type Attributes<'a> = Vec<(&'a str, &'a str)>;

/// Whether the first line that may be an edge is printed in one of these ways.
pub(in crate::io) fn recognises(head: &[u8]) -> bool {
    let mut lines = lines_of(head).map(String::from_utf8_lossy);
    let first = lines.find(|line| !is_skipped(line.trim()));
    first.is_some_and(|line| edge(line.trim()).is_some())
}

pub(in crate::io) fn read(text: Text<'_>, context: &Context<'_>) -> Result<Input, ReadError> {
    let bytes = text.into_bytes()?;
    let text = crate::io::labels::decoded(&bytes);
    let mut keys = Vec::new();
    let mut rows = Vec::new();
    let mut declared = None;
    let mut is_matrix = false;
    for (line, number) in lines_of(text.as_bytes()).zip(context.lines_above + 1..) {
        let line = str::from_utf8(line).expect("the text was decoded").trim();
        declared = declared.or(stored_elements(line));
        if !is_skipped(line) {
            let (ends, attributes) = edge(line).ok_or_else(|| unlike(line).on_line(number))?;
            is_matrix |= line.starts_with('(') && !line.ends_with('}');
            write_row(&mut rows, ends, &attributes, &mut keys);
        }
        rows.push(b'\n');
    }
    let mut input = read_rows(&rows, &keys, declared, context)?;
    if is_matrix {
        mirrors::merge(&mut input)?;
    }
    Ok(input)
}

/// Reads rows whose columns are the two ends and `keys`, and which may stop short of the last.
fn read_rows(
    rows: &[u8],
    keys: &[String],
    declared: Option<u64>,
    context: &Context<'_>,
) -> Result<Input, ReadError> {
    let mut table = format!("source\ttarget\t{}\n", keys.join("\t")).into_bytes();
    for row in lines_of(rows) {
        table.extend(row);
        table.extend(std::iter::repeat_n(b'\t', keys.len()).chain([b'\n']));
    }
    let delimiter = Some('\t');
    let decimal = Some('.');
    let options = ReadOptions { delimiter, decimal, format: None, ..context.options.clone() };
    let context = Context { options: &options, ..*context };
    let mut text = Text::of(&table, 0);
    let head = text.peek()?;
    let mut layout = Layout::of(&head, &context)?;
    layout.lines_above = context.lines_above;
    layout.declared.edges = declared;
    layout.has_header = false;
    let names = ["", ""].into_iter().chain(keys.iter().map(|key| &**key));
    let names: Vec<_> = names.map(|name| name.as_bytes().into()).collect();
    layout.description = Some(layout.columns.describe(&names));
    super::read(text, &layout, &head, table.len() as u64, &context)
}

fn write_row(
    row: &mut Vec<u8>,
    ends: [&str; 2],
    attributes: &Attributes<'_>,
    keys: &mut Vec<String>,
) {
    for (key, _) in attributes {
        let is_wanted = keys.len() < MOST_KEYS || *key == "weight";
        if is_wanted && !keys.iter().any(|known| known == key) {
            keys.push((*key).to_owned());
        }
    }
    let value =
        |key: &String| attributes.iter().find(|pair| pair.0 == key).map_or("", |pair| pair.1);
    for cell in ends.into_iter().chain(keys.iter().map(value)) {
        _ = write!(row, "\"{}\"\t", cell.replace('"', "\"\""));
    }
}

fn unlike(line: &str) -> ReadError {
    let error = expected("an edge that is printed like the first", line);
    let is_shortened = line.starts_with(':');
    if is_shortened {
        error.adding("SciPy has left entries out: save it with `mmwrite`")
    } else {
        error
    }
}

/// Empty lines, comments, and SciPy's description of its matrix.
fn is_skipped(line: &str) -> bool {
    let is_comment = line.starts_with(['#', '%']) && !line.ends_with('}');
    let is_description =
        (line.starts_with('<') && line.contains(" sparse ")) || stored_elements(line).is_some();
    line.is_empty()
        || is_comment
        || is_description
        || line.split_whitespace().eq(["Coords", "Values"])
}

fn stored_elements(line: &str) -> Option<u64> {
    line.strip_prefix("with ")?.split_once(" stored element")?.0.parse().ok()
}

fn edge(line: &str) -> Option<([&str; 2], Attributes<'_>)> {
    with_attributes(line).or_else(|| entry(line))
}

/// `(0, 1)  2.0`, or the pair alone.
fn entry(line: &str) -> Option<([&str; 2], Attributes<'_>)> {
    let (pair, value) = line.strip_prefix('(')?.split_once(')')?;
    let [row, column] = outermost(pair, ',')[..] else { return None };
    let attributes = match value.trim() {
        "" => Vec::new(),
        value if is_number(value.as_bytes()) => vec![("weight", value)],
        _ => return None,
    };
    Some(([unquoted(row), unquoted(column)], attributes))
}

/// Two labels and a dictionary.
fn with_attributes(line: &str) -> Option<([&str; 2], Attributes<'_>)> {
    let (before, inside) = line.strip_suffix('}')?.split_once('{')?;
    let delimiter = before.chars().next_back()?;
    let labels = &before[..before.len() - delimiter.len_utf8()];
    let mut ends: Vec<&str> = labels.split(delimiter).filter(|end| !end.is_empty()).collect();
    // The vertices of a grid are tuples, which hold spaces.
    if ends.len() > 2 {
        ends = outermost(labels, delimiter);
    }
    // A multigraph's edge has its key after its ends.
    if ends.len() == 3 && ends[2].parse::<u32>().is_ok() {
        ends.pop();
    }
    let attribute = |pair| match outermost(pair, ':')[..] {
        [key, value] => Some((unquoted(key), unwrapped(value))),
        _ => None,
    };
    let attributes = outermost(inside, ',').into_iter().map(attribute).collect::<Option<_>>()?;
    Some((ends.try_into().ok()?, attributes))
}

/// The parts of `text` between those delimiters that are outside all brackets and quotes.
fn outermost(text: &str, delimiter: char) -> Vec<&str> {
    let mut depth = 0;
    let mut quote = None;
    let mut is_escaped = false;
    let is_delimiter = |letter: char| {
        match (quote, letter) {
            (Some(_), _) if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| letter != open),
            (None, '\'' | '"') => quote = Some(letter),
            (None, '(' | '[' | '{') => depth += 1,
            (None, ')' | ']' | '}') => depth -= 1,
            (None, _) => return depth == 0 && letter == delimiter,
        }
        false
    };
    text.split(is_delimiter).map(str::trim).filter(|part| !part.is_empty()).collect()
}

fn unquoted(text: &str) -> &str {
    text.trim_matches(['\'', '"'])
}

/// A value without the `np.float64(...)` that NumPy prints around it.
fn unwrapped(value: &str) -> &str {
    let inside = || value.strip_prefix("np.")?.strip_suffix(')')?.split_once('(');
    inside().map_or(unquoted(value), |(_, number)| number)
}
