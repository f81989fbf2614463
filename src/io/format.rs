//! The formats, and how each is recognised.

use std::collections::HashSet;
use std::fmt;
use std::str::FromStr;

use super::error::{ReadError, excerpt};
use super::number::is_number;
use super::numbered::words;
use super::text::filled_lines;
use super::{ReadOptions, dimacs, matrix_market, pbbs, steinlib, tsplib};

/// A file format. It is parsed from, and shown as, the name that `--format` takes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// `csv`: a table whose header names the columns, with any delimiter.
    Csv,
    /// `edge-list`: a table with no header, as from SNAP and KONECT.
    EdgeList,
    /// `tsplib`: a symmetric TSPLIB 95 instance.
    Tsplib,
    /// `dimacs`: `p sp` or `p edge`.
    Dimacs,
    /// `steinlib`: STP, as from SteinLib and PACE 2018.
    SteinLib,
    /// `matrix-market`: a real square matrix.
    MatrixMarket,
    /// `distance-matrix`: a symmetric matrix or one triangle of it, as a table or from PHYLIP.
    DistanceMatrix,
    /// `metis`: the adjacency lists of METIS, KaHIP and the 10th DIMACS challenge.
    Metis,
    /// `pbbs`: the edge arrays and adjacency graphs of PBBS, Ligra and GBBS.
    Pbbs,
}

/// Each format with its name, and then the other names that people try.
const NAMES: [(Format, &[&str]); 9] = [
    (Format::Csv, &["csv", "tsv"]),
    (Format::EdgeList, &["edge-list", "edgelist", "edges", "snap", "konect"]),
    (Format::Tsplib, &["tsplib", "tsp"]),
    (Format::Dimacs, &["dimacs"]),
    (Format::SteinLib, &["steinlib", "stp", "pace"]),
    (Format::MatrixMarket, &["matrix-market", "mtx"]),
    (Format::DistanceMatrix, &["distance-matrix", "matrix", "phylip"]),
    (Format::Metis, &["metis"]),
    (Format::Pbbs, &["pbbs", "ligra"]),
];

/// The bytes of a line that are looked at.
const LONGEST: usize = 1000;

/// How files start that would otherwise be mistaken for a table.
const FOREIGN: [(&str, &[&str]); 7] = [
    ("XML or HTML", &["<?xml", "<graphml", "<gexf", "<!doctype", "<html"]),
    ("JSON", &["{\"", "[{", "[[", "{\n", "[\n"]),
    ("Pajek", &["*vertices", "*network"]),
    ("GML", &["graph [", "graph\n", "creator \""]),
    ("Graphviz", &["graph {", "digraph ", "strict graph", "strict digraph"]),
    ("NEXUS", &["#nexus\n", "#nexus [", "#nexus begin"]),
    ("MEGA", &["#mega\n", "#mega !"]),
];

impl Format {
    /// The format that a file which starts with `head` declares, or else [`Format::Csv`].
    pub(super) fn of(head: &[u8], options: &ReadOptions) -> Result<Self, ReadError> {
        let lines =
            filled_lines(head).map(|(_, line)| line[..line.len().min(LONGEST)].trim_ascii());
        let lines = lines.map(|line| String::from_utf8_lossy(line).to_ascii_lowercase());
        let Some(first) = lines.clone().next() else { return Ok(Self::Csv) };
        if matrix_market::is_banner(&first) {
            Ok(Self::MatrixMarket)
        } else if pbbs::recognises(&first) {
            Ok(Self::Pbbs)
        } else if steinlib::recognises(lines.clone()) {
            Ok(Self::SteinLib)
        } else if dimacs::recognises(lines.clone()) {
            Ok(Self::Dimacs)
        } else if tsplib::recognises(lines.clone()) {
            Ok(Self::Tsplib)
        } else if (options.comments, options.delimiter, &options.columns) == (None, None, &None)
            && is_lgl(lines)
        {
            Err(foreign("LGL"))
        } else {
            refuse_foreign(&(first + "\n")).map(|()| Self::Csv)
        }
    }
}

fn refuse_foreign(line: &str) -> Result<(), ReadError> {
    // The name of a Graphviz graph stands between the keyword and the brace.
    let line = if line.starts_with("graph ") && line.ends_with("{\n") { "graph {" } else { line };
    let found = FOREIGN.iter().find(|(_, starts)| starts.iter().any(|it| line.starts_with(it)));
    found.map_or(Ok(()), |(name, _)| Err(foreign(name)))
}

fn foreign(name: &str) -> ReadError {
    ReadError::syntax(format!(
        "the file looks like {name}, which is not read: export its edges as CSV or its distances \
         in PHYLIP's format, or give --format csv if it is a table"
    ))
}

/// LGL has a line `# VERTEX` above each vertex's lines `NEIGHBOUR WEIGHT`, which read as comments and
/// edges. But a comment above edges names no vertex, or one that those edges have, and two such lines at
/// the top are comments.
fn is_lgl(lines: impl Iterator<Item = String>) -> bool {
    let mut vertices = Vec::new();
    let mut neighbours = HashSet::new();
    for line in lines {
        match (&words(&line)[..], vertices.last()) {
            (["#", _], Some(_)) if neighbours.is_empty() => return false,
            (["#", vertex], _) => vertices.push(vertex.to_string()),
            ([neighbour, weight @ ..], Some(vertex))
                if neighbour != vertex
                    && weight.len() < 2
                    && weight.iter().all(|it| it != vertex && is_number(it.as_bytes())) =>
            {
                neighbours.insert(neighbour.to_string());
            }
            _ => return false,
        }
    }
    let is_name = |label: &String| {
        label.chars().all(|it| !",;|".contains(it)) && !is_number(label.as_bytes())
    };
    vertices.iter().any(|vertex| neighbours.contains(vertex))
        || (vertices.len() > 1 && !neighbours.is_empty() && neighbours.iter().all(is_name))
}

impl FromStr for Format {
    type Err = ReadError;

    fn from_str(name: &str) -> Result<Self, ReadError> {
        let lower = name.to_ascii_lowercase();
        let found = NAMES.iter().find(|(_, names)| names.contains(&lower.as_str()));
        found.map(|&(format, _)| format).ok_or_else(|| {
            let known = NAMES.map(|(_, names)| names[0]).join(", ");
            ReadError::usage(format!("--format {} is unknown: give one of {known}", excerpt(name)))
        })
    }
}

impl fmt::Display for Format {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.pad(NAMES[*self as usize].1[0])
    }
}
