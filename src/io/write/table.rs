//! Instances and lists of edges as CSV, which the table reader reads back.

use std::borrow::Cow;
use std::io::{self, Write};

use super::{KnownLimits, invalid};
use crate::model::answer::Answer;
use crate::model::instance::Instance;

/// Writes an instance file. Reading it back gives the same labels and numbers, bit for bit.
///
/// A table lists only edges, so a vertex that has none is lost.
///
/// ```
/// use umst::io::{ReadOptions, read_from, write_instance};
///
/// let input = read_from("a b 0.1\n".as_bytes(), &ReadOptions::default())?;
/// let mut file = Vec::new();
/// write_instance(&mut file, &input.instance)?;
/// assert_eq!(file, b"source,target,lower,upper,weight\na,b,0.1,0.1,0.1\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails, or the instance's arrays differ in length.
pub fn write_instance(out: impl Write, instance: &Instance) -> io::Result<()> {
    let problem = instance.problem();
    problem
        .check_lengths()
        .and(problem.check_length("weights", &instance.weights))
        .map_err(invalid)?;
    let mut columns =
        vec![("lower", &instance.lower), ("upper", &instance.upper), ("weight", &instance.weights)];
    columns.extend(instance.costs.as_ref().map(|costs| ("cost", costs)));
    columns.extend(instance.predictions.as_ref().map(|guesses| ("prediction", guesses)));
    let mut table = EdgeCsv::new(out, instance);
    table.header(["source", "target"].into_iter().chain(columns.iter().map(|column| column.0)))?;
    for edge in 0..instance.edges() {
        table.finish_row(edge, columns.iter().map(|(_, numbers)| numbers[edge]))?;
    }
    table.csv.flush()
}

/// Writes `edges` (a tree, the queries, or the edges to measure next) as CSV for a spreadsheet.
///
/// The columns are `edge,source,target,lower,upper,weight`, and `cost` if the instance has costs.
/// A weight is shown only if it was known at the start or is among `answers`. An answer that is an
/// interval replaces the limits. A label that a spreadsheet would alter is written as `="007"`.
///
/// ```
/// use umst::io::{ReadOptions, read_from, write_edges};
/// use umst::{Answer, Interval};
///
/// let file = "source,target,lower,upper,weight\na,b,1,3,2\nb,c,2,4,3.5\n";
/// let instance = read_from(file.as_bytes(), &ReadOptions::default())?.instance;
/// let mut tree = Vec::new();
/// write_edges(&mut tree, &instance, &[0, 1], &[Answer { edge: 1, value: Interval::exact(3.5) }])?;
/// assert_eq!(tree, b"edge,source,target,lower,upper,weight\n0,a,b,1,3,\n1,b,c,2,4,3.5\n");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
///
/// If `out` fails, or the instance lacks one of `edges`.
pub fn write_edges(
    mut out: impl Write,
    instance: &Instance,
    edges: &[u32],
    answers: &[Answer],
) -> io::Result<()> {
    let known_limits = KnownLimits::new(instance, edges, answers)?;
    if !instance.labels.text.is_ascii() {
        // Without a byte-order mark, Excel takes UTF-8 for the local code page.
        out.write_all("\u{feff}".as_bytes())?;
    }
    let mut table = EdgeCsv::new(out, instance);
    let names = ["edge", "source", "target", "lower", "upper", "weight"];
    table.header(names.into_iter().chain(instance.costs.as_ref().map(|_| "cost")))?;
    for &edge in edges {
        let (limits, weight) = match known_limits.now(edge) {
            now if now.is_known() => (known_limits.at_start(edge), now.lower),
            now => (now, f64::NAN),
        };
        let cost = instance.costs.as_ref().map(|costs| costs[edge as usize]);
        table.cell(itoa::Buffer::new().format(edge))?;
        table.finish_row(
            edge as usize,
            [limits.lower, limits.upper, weight].into_iter().chain(cost),
        )?;
    }
    table.csv.flush()
}

struct EdgeCsv<'a, W: Write> {
    csv: csv::Writer<W>,
    instance: &'a Instance,
}

impl<'a, W: Write> EdgeCsv<'a, W> {
    fn new(out: W, instance: &'a Instance) -> Self {
        Self { csv: csv::WriterBuilder::new().buffer_capacity(1 << 16).from_writer(out), instance }
    }

    fn header<'n>(&mut self, names: impl IntoIterator<Item = &'n str>) -> io::Result<()> {
        self.csv.write_record(names).map_err(as_io_error)
    }

    fn cell(&mut self, text: &str) -> io::Result<()> {
        self.csv.write_field(text).map_err(as_io_error)
    }

    /// Writes the ends of `edge` and then `numbers`, of which NaN is an empty cell.
    fn finish_row(&mut self, edge: usize, numbers: impl Iterator<Item = f64>) -> io::Result<()> {
        for end in [self.instance.sources[edge], self.instance.targets[edge]] {
            self.cell(&text_cell(&self.instance.label(end)))?;
        }
        let mut digits = zmij::Buffer::new();
        for number in numbers {
            let text = if number.is_nan() { "" } else { digits.format(number) };
            self.cell(text.strip_suffix(".0").unwrap_or(text))?;
        }
        self.csv.write_record(None::<&str>).map_err(as_io_error)
    }
}

/// Keeps the kind of an I/O error, by which a closed pipe is told from a full disk.
fn as_io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), error),
        _ => error.into(),
    }
}

/// A cell that a spreadsheet shows as `name`, and never runs or turns into a number or a date.
///
/// The result still needs CSV's quoting.
pub fn text_cell(name: &str) -> Cow<'_, str> {
    let breaks = hidden_formulas(name);
    if is_shown_unchanged(name) && breaks.clone().next().is_none() {
        return name.into();
    }
    let pieces = [0].into_iter().chain(breaks.clone()).zip(breaks.chain([name.len()]));
    let pieces: Vec<String> =
        pieces.map(|(start, end)| name[start..end].replace('"', "\"\"")).collect();
    format!("=\"{}\"", pieces.join("\"&\"")).into()
}

/// Where a formula would start if `name` were split at a semicolon, a tab or a line end. Quotes do
/// not prevent that: to a spreadsheet that splits at semicolons, they are in the middle of a cell.
/// So the text is joined from pieces there, as in `="a;"&"=1+1"`.
fn hidden_formulas(name: &str) -> impl Iterator<Item = usize> + Clone {
    let starts = name.match_indices([';', '\t', '\n', '\r']).map(|(at, _)| at + 1);
    starts.filter(|&at| name[at..].trim_start_matches([' ', '"']).starts_with(['=', '+', '-', '@']))
}

/// Whether a spreadsheet shows `name` as it is, and not as a number, a date, a truth value or a formula.
fn is_shown_unchanged(name: &str) -> bool {
    const MONTHS: [&str; 12] = [
        "january",
        "february",
        "march",
        "april",
        "may",
        "june",
        "july",
        "august",
        "september",
        "october",
        "november",
        "december",
    ];
    if name.bytes().all(|byte| byte.is_ascii_digit()) {
        // Twelve digits are shown with an exponent.
        return name.len() < 12 && (name == "0" || !name.starts_with('0'));
    }
    let lower = name.to_lowercase();
    let (word, rest) =
        lower.split_at(lower.find(|c: char| !c.is_alphabetic()).unwrap_or(lower.len()));
    let is_month = word.len() >= 3 && MONTHS.iter().any(|month| month.starts_with(word));
    let is_date = is_month && rest.contains(|letter: char| letter.is_ascii_digit());
    !(word.is_empty() || is_date || lower == "true" || lower == "false")
}
