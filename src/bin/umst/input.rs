//! The flags that say how to read an instance.

use std::path::PathBuf;

use clap::builder::BoolishValueParser;
use umst::Instance;
use umst::generate::{Placement, widen};
use umst::io::{self, Format, ReadOptions};

use crate::exit::{Exit, note, warn};
use crate::record::Widening;

#[derive(clap::Args)]
#[command(next_help_heading = "Input")]
pub struct InputArgs {
    /// An instance table or a weighted graph, which may be gzipped; `-` is standard input
    #[arg(help_heading = None)]
    pub file: PathBuf,
    /// Find a maximum forest, as for similarities. Every number keeps its sign
    #[arg(long, help_heading = None)]
    pub maximize: bool,
    /// Put an interval D times as wide as the weight around each plain weight
    #[arg(long, value_name = "D", allow_negative_numbers = true)]
    pub width: Option<f64>,
    /// Where the weight lies in that interval: uniform (the default), extremal, or drawn again
    #[arg(long, requires = "width")]
    pub placement: Option<Placement>,
    /// The seed of those intervals, and of RANDOM's bounds [default: 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
    /// csv, edge-list, distance-matrix, tsplib, dimacs, steinlib, matrix-market, metis or pbbs
    /// [default: found from the content]
    #[arg(long)]
    format: Option<Format>,
    /// The columns of a table, such as source,target,weight,_ where _ skips one
    #[arg(long, value_name = "NAMES")]
    columns: Option<String>,
    /// The encoding of a file with no byte-order mark, such as windows-1251
    #[arg(long, value_name = "NAME")]
    encoding: Option<String>,
    /// What separates the cells of a table: a character, `tab` or `space`
    #[arg(long, value_name = "CHAR", value_parser = delimiter)]
    delimiter: Option<char>,
    /// The decimal mark of a table: . or ,
    #[arg(long, value_name = "CHAR")]
    decimal: Option<char>,
    /// Pass over the first N lines of the file
    #[arg(long, value_name = "N", default_value_t = 0)]
    skip: usize,
    /// Whether a row of a table that starts with # or % is a comment
    #[arg(long, value_name = "yes|no", value_parser = BoolishValueParser::new(), hide_possible_values = true)]
    comments: Option<bool>,
    /// Read a pair that is listed in both directions as one edge
    #[arg(long)]
    merge_mirrors: bool,
    /// A weight that means that there is no edge, such as -1, 0 or NA
    #[arg(long, value_name = "VALUE", allow_hyphen_values = true, value_parser = absent)]
    absent: Option<String>,
    /// Keep the fractions of TSPLIB's Euclidean distances
    #[arg(long)]
    unrounded: bool,
    /// Move a weight or an answer onto its limit if it is at most this far outside
    #[arg(long, value_name = "EPS", default_value_t = 0.0, allow_negative_numbers = true)]
    pub tolerance: f64,
    /// Set by the commands that have `--soft-limits`.
    #[arg(skip)]
    pub soft_limits: bool,
    /// Threads to use; 0 is one for each core. No result depends on it
    #[arg(long, value_name = "N", default_value_t = 0, help_heading = None)]
    pub threads: usize,
}

impl InputArgs {
    /// How plain weights get their intervals, if they do.
    pub fn widening(&self) -> Option<Widening> {
        let placement = self.placement.unwrap_or_default();
        let seed = self.seed.unwrap_or(0);
        self.width.map(|width| Widening { width, placement: placement.to_string(), seed })
    }

    /// Reads the instance. Unless the limits are soft, each of its weights is within them, or NaN.
    pub fn load(&self) -> Result<Instance, Exit> {
        let mut instance = self.load_as_given()?;
        if self.tolerance > 0.0 {
            instance.weights = moved_onto_limits(&instance, self.tolerance);
        }
        Ok(instance)
    }

    /// Reads the instance, whose weights may be outside their limits as far as the flags allow.
    pub fn load_as_given(&self) -> Result<Instance, Exit> {
        let in_file = |message: String| Exit::in_file(&self.file, message);
        let input =
            io::read(&self.file, &self.options()).map_err(|error| in_file(error.to_string()))?;
        input.notes.iter().filter(|it| !input.warnings.contains(it)).for_each(note);
        input.warnings.iter().for_each(warn);
        let mut instance = input.instance;
        match (self.width, input.has_intervals) {
            (Some(_), true) => {
                return Err(in_file("it has intervals of its own: leave out --width".into()));
            }
            (Some(width), false) => {
                let placement = self.placement.unwrap_or_default();
                widen(&mut instance, width, placement, self.seed.unwrap_or(0))?;
            }
            (None, true) => {}
            (None, false) => note(
                "the file has plain weights, so every edge is known and nothing is queried: \
                 add --width 0.065, say, to put intervals around them",
            ),
        }
        Ok(instance)
    }

    fn options(&self) -> ReadOptions {
        let mut options = ReadOptions::default();
        options.format = self.format;
        options.columns.clone_from(&self.columns);
        options.encoding.clone_from(&self.encoding);
        options.delimiter = self.delimiter;
        options.decimal = self.decimal;
        options.skip = self.skip;
        options.comments = self.comments;
        options.merge_mirrors = self.merge_mirrors;
        options.absent.clone_from(&self.absent);
        options.maximize = self.maximize;
        options.soft_limits = self.soft_limits;
        options.unrounded = self.unrounded;
        options.tolerance = self.tolerance;
        options.threads = self.threads;
        options
    }
}

/// The instance's weights. Each that is outside its limits by no more than the tolerance is moved onto them.
pub fn moved_onto_limits(instance: &Instance, tolerance: f64) -> Vec<f64> {
    let moved = |(&weight, (&lower, &upper)): (&f64, (&f64, &f64))| {
        let is_near = (lower - tolerance..=upper + tolerance).contains(&weight);
        if is_near { weight.clamp(lower, upper) } else { weight }
    };
    instance.weights.iter().zip(instance.lower.iter().zip(&instance.upper)).map(moved).collect()
}

/// A value may start with a minus, so a forgotten one would swallow the next flag.
fn absent(text: &str) -> Result<String, &'static str> {
    let is_flag = text.strip_prefix("--").is_some_and(|name| name.starts_with(char::is_alphabetic));
    if is_flag {
        Err("give the weight that stands for no edge, such as -1")
    } else {
        Ok(text.into())
    }
}

fn delimiter(text: &str) -> Result<char, &'static str> {
    match text {
        "tab" | "\\t" => Ok('\t'),
        "space" => Ok(' '),
        _ => text.parse().map_err(|_| "give one character, `tab` or `space`"),
    }
}
