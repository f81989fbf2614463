//! Reads instances and graphs from files, and writes results for people and spreadsheets.
//!
//! A reader never guesses where a wrong guess would change the tree. It stops with a [`ReadError`]
//! that names the line and the remedy.
//!
//! ```
//! use umst::io::{self, Format, ReadOptions};
//!
//! let sheet = "From;To;Min;Max\ndepot;north;1,5;3\nnorth;007;2;inf\n";
//! let input = io::read_from(sheet.as_bytes(), &ReadOptions::default())?;
//! assert_eq!(input.format, Format::Csv);
//! assert_eq!(input.instance.lower, [1.5, 2.0]);
//! assert_eq!(input.instance.label(input.instance.targets[1]), "007");
//! # Ok::<(), io::ReadError>(())
//! ```

mod absent;
mod cells;
mod decode;
mod dimacs;
mod error;
mod format;
mod labels;
mod limits;
mod matrix;
mod matrix_market;
mod metis;
mod mirrors;
mod number;
mod numbered;
mod pbbs;
mod readings;
mod rounding;
mod sample;
mod similar_labels;
mod steinlib;
mod table;
mod text;
mod tsplib;
mod write;

use std::fs::File;
use std::io::Read;
use std::path::Path;

pub use error::{ReadError, ReadErrorKind};
pub use format::Format;
pub use write::{replace_file, write_dot, write_edges, write_instance};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use {
    labels::formula_text,
    rounding::rounding_warning,
    write::{remove_drafts, text_cell},
};

use crate::model::instance::Instance;
use absent::Absent;
use rounding::RoundedNumbers;
use text::Text;

/// What a file held.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Input {
    /// The graph and its numbers. A weight that is neither given nor known is NaN.
    pub instance: Instance,
    /// The format that it was read as.
    pub format: Format,
    /// Whether the file gave limits. If not, both limits of each edge equal its weight.
    pub has_intervals: bool,
    /// What the user should know about how the file was read.
    pub notes: Vec<String>,
    /// Those of the notes which say that a result may be wrong.
    #[doc(hidden)]
    pub warnings: Vec<String>,
    rounded: RoundedNumbers,
}

impl Input {
    fn new(instance: Instance, format: Format, rounded: RoundedNumbers) -> Self {
        let notes = Vec::new();
        let warnings = Vec::new();
        Self { instance, format, has_intervals: false, notes, warnings, rounded }
    }
}

/// Settles what a file leaves open. The default finds everything from the content.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ReadOptions {
    /// The format.
    pub format: Option<Format>,
    /// The columns of a table, such as `source,target,weight,_`, where `_` skips one.
    pub columns: Option<String>,
    /// The encoding of a file with no byte-order mark, such as `windows-1251` or `shift_jis`.
    pub encoding: Option<String>,
    /// What separates the cells of a table. A space stands for any run of spaces and tabs.
    pub delimiter: Option<char>,
    /// The decimal mark of a table, `.` or `,`. The other one may then group thousands.
    pub decimal: Option<char>,
    /// Whether TSPLIB's `EUC_2D` and `EUC_3D` distances keep their fractions.
    pub unrounded: bool,
    /// How far a weight may lie outside its limits, where it is kept as given, and how far the two
    /// halves of a distance matrix may differ.
    pub tolerance: f64,
    /// The threads that parse a table: 1 by default, and 0 for one on each core.
    pub threads: usize,
    /// How many lines at the top of the file are passed over.
    pub skip: usize,
    /// Whether a row of a table that starts with `#` or `%` is a comment.
    pub comments: Option<bool>,
    /// Whether a row and its mirror, with the same limits and cost, are one edge.
    pub merge_mirrors: bool,
    /// A weight that means that there is no edge, such as `-1` or `NA`. A number matches by its value.
    pub absent: Option<String>,
    /// Whether the instance is that of a maximum forest. Only then is a matrix of similarities read.
    pub maximize: bool,
    /// Whether a weight may lie anywhere outside its limits, where it is kept as given.
    pub soft_limits: bool,
}

impl Default for ReadOptions {
    fn default() -> Self {
        Self {
            format: None,
            columns: None,
            encoding: None,
            delimiter: None,
            decimal: None,
            unrounded: false,
            tolerance: 0.0,
            threads: 1,
            skip: 0,
            comments: None,
            merge_mirrors: false,
            absent: None,
            maximize: false,
            soft_limits: false,
        }
    }
}

/// What the readers of tables and matrices need beside the text. It dereferences to the options.
struct Context<'a> {
    options: &'a ReadOptions,
    absent: Absent<'a>,
    /// How many lines were skipped at the top of the file. Errors add them to their line numbers.
    lines_above: u64,
}

impl std::ops::Deref for Context<'_> {
    type Target = ReadOptions;

    fn deref(&self) -> &ReadOptions {
        self.options
    }
}

/// Reads the file at `path`, or standard input if that is `-`. Either may be gzipped.
///
/// # Errors
///
/// If the file cannot be read, is damaged or ambiguous, or is too large. The error leaves it to
/// the caller to name the path.
pub fn read(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Input, ReadError> {
    if is_standard_stream(path.as_ref()) {
        return read_from(std::io::stdin(), options);
    }
    let file = File::open(path)?;
    let bytes = file.metadata()?.len();
    read_sized(file, bytes, options)
}

/// Reads a file's content from `reader`, which needs no buffer.
///
/// # Errors
///
/// As [`read`].
pub fn read_from(reader: impl Read + Send, options: &ReadOptions) -> Result<Input, ReadError> {
    read_sized(reader, 0, options)
}

/// `bytes` is the size of the file, or 0 if that is unknown. It only saves growing the arrays.
fn read_sized(
    reader: impl Read + Send,
    bytes: u64,
    options: &ReadOptions,
) -> Result<Input, ReadError> {
    if options.tolerance.is_nan() || options.tolerance < 0.0 {
        return Err(ReadError::usage("--tolerance must be at least 0"));
    }
    let mut text = Text::new(decode::decoded(reader, options.encoding.as_deref())?);
    let head = text.head(options.skip)?;
    let absent = Absent::new(options.absent.as_deref());
    let context = Context { options, absent, lines_above: text.lines_above };
    let format = options.format.map_or_else(|| Format::of(&head, options), Ok)?;
    let mut input = match format {
        Format::Csv | Format::EdgeList => readings::read(text, &head, bytes, &context),
        Format::DistanceMatrix => matrix::read(&text.into_bytes()?, &context),
        Format::Metis => metis::read(text),
        Format::Pbbs => pbbs::read(text),
        Format::Tsplib => tsplib::read(text, options.unrounded),
        Format::Dimacs => dimacs::read(text),
        Format::SteinLib => steinlib::read(text),
        Format::MatrixMarket => matrix_market::read(text),
    }?;
    input.instance.maximize = options.maximize;
    absent.remove(&mut input);
    if options.merge_mirrors {
        mirrors::merge(&mut input)?;
    } else {
        input.notes.extend(mirrors::note(&input.instance));
    }
    input.notes.extend(ineffective_flags(options, input.format));
    input.warnings.extend(input.rounded.warning(options.absent.as_deref()));
    input.warnings.extend(warning_of_no_edges(options).filter(|_| input.instance.edges() == 0));
    input.notes.extend(input.warnings.iter().cloned());
    Ok(input)
}

/// An empty forest is certain, so the user must hear of it if a flag may have removed every edge.
fn warning_of_no_edges(options: &ReadOptions) -> Option<String> {
    let flags = [
        ("--absent", options.absent.is_some()),
        ("--skip", options.skip > 0),
        ("--comments", options.comments == Some(true)),
        ("--columns", options.columns.is_some()),
    ];
    let given: Vec<&str> = flags.iter().filter(|(_, is_given)| *is_given).map(|it| it.0).collect();
    (!given.is_empty())
        .then(|| format!("no edge is left, so the forest is empty: check {}", given.join(" and ")))
}

/// A note for each flag that was given and does not apply to `format`.
fn ineffective_flags(options: &ReadOptions, format: Format) -> impl Iterator<Item = String> {
    let is_table = matches!(format, Format::Csv | Format::EdgeList | Format::DistanceMatrix);
    let flags = [
        (
            "--columns",
            options.columns.is_some() && !matches!(format, Format::Csv | Format::EdgeList),
        ),
        ("--comments", options.comments.is_some() && !is_table),
        ("--delimiter", options.delimiter.is_some() && !is_table),
        ("--decimal", options.decimal.is_some() && !is_table),
        ("--unrounded", options.unrounded && format != Format::Tsplib),
    ];
    let ineffective = flags.into_iter().filter(|&(_, is_ineffective)| is_ineffective);
    ineffective.map(move |(flag, _)| format!("{flag} has no effect on the format {format}"))
}

fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}
