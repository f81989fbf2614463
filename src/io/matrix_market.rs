//! Matrix Market files. Each stored entry is an edge: a zero too, and a loop on the diagonal.

use super::error::{ReadError, excerpt};
use super::numbered::{NumberedGraph, check_count, count, expected, missing, words};
use super::text::Text;
use super::{Format, Input, mirrors};

const BANNER: &str = "a banner such as `%%MatrixMarket matrix coordinate real symmetric`";

/// Whether this lower-case line is a banner. Some collections write it with one `%`.
pub(super) fn is_banner(line: &str) -> bool {
    line.starts_with('%') && line.trim_start_matches(['%', ' ']).starts_with("matrixmarket")
}

pub(super) fn read(text: Text<'_>) -> Result<Input, ReadError> {
    let mut banner = None;
    let mut matrix = None::<Matrix>;
    text.for_each_line(|line| match (banner, &mut matrix) {
        (None, _) => Banner::parse(line).map(|parsed| banner = Some(parsed)),
        _ if line.starts_with('%') => Ok(()),
        (Some(banner), None) => Matrix::sized(banner, line).map(|sized| matrix = Some(sized)),
        (_, Some(matrix)) => matrix.read_entry(line),
    })?;
    let matrix = matrix.ok_or_else(|| missing("line with the size of the matrix"))?;
    check_count("entries", matrix.declared, matrix.found)?;
    let mut input = matrix.graph.finish(Format::MatrixMarket);
    if !matrix.banner.is_symmetric {
        mirrors::merge(&mut input)?;
    }
    Ok(input)
}

#[derive(Clone, Copy)]
struct Banner {
    is_dense: bool,
    is_pattern: bool,
    is_symmetric: bool,
}

impl Banner {
    fn parse(line: &str) -> Result<Self, ReadError> {
        let lower = line.to_ascii_lowercase();
        let ["matrixmarket", "matrix", storage @ ("coordinate" | "array"), field, symmetry] =
            words(lower.trim_start_matches('%'))[..]
        else {
            return Err(expected(BANNER, line));
        };
        let is_dense = storage == "array";
        let is_pattern = field == "pattern" && !is_dense;
        if !is_pattern && !matches!(field, "real" | "double" | "integer") {
            return Err(no_weights(field, "real, integer or pattern"));
        }
        if !matches!(symmetry, "general" | "symmetric") {
            return Err(no_weights(symmetry, "general or symmetric"));
        }
        Ok(Self { is_dense, is_pattern, is_symmetric: symmetry == "symmetric" })
    }
}

fn no_weights(kind: &str, allowed: &str) -> ReadError {
    ReadError::syntax(format!(
        "a {} matrix does not give an edge one real weight: save it as {allowed}",
        excerpt(kind)
    ))
}

struct Matrix {
    banner: Banner,
    graph: NumberedGraph,
    declared: u64,
    found: u64,
    /// The row and column of the next entry of a dense matrix.
    next: (u32, u32),
}

impl Matrix {
    fn sized(banner: Banner, line: &str) -> Result<Self, ReadError> {
        let (rows, columns, entries) = match (banner.is_dense, &words(line)[..]) {
            (false, [rows, columns, entries]) => (count(rows)?, count(columns)?, count(entries)?),
            (true, [rows, columns]) => (count(rows)?, count(columns)?, 0),
            (false, _) => return Err(expected("`ROWS COLUMNS ENTRIES`", line)),
            (true, _) => return Err(expected("`ROWS COLUMNS`", line)),
        };
        if rows != columns {
            return Err(ReadError::syntax(format!(
                "a matrix of {rows} rows and {columns} columns is not an adjacency matrix: \
                 give a square one, or an edge list"
            )));
        }
        let declared = match (banner.is_dense, banner.is_symmetric) {
            (false, _) => entries,
            (true, false) => rows.saturating_mul(rows),
            (true, true) => rows.saturating_mul(rows).saturating_add(rows) / 2,
        };
        Ok(Self {
            banner,
            graph: NumberedGraph::new(rows, declared)?,
            declared,
            found: 0,
            next: (0, 0),
        })
    }

    fn read_entry(&mut self, line: &str) -> Result<(), ReadError> {
        self.found += 1;
        if self.banner.is_dense {
            return self.read_dense_entry(line);
        }
        match (self.banner.is_pattern, &words(line)[..]) {
            (true, &[row, column]) => self.graph.parse_edge([row, column], None),
            (false, &[row, column, value]) => self.graph.parse_edge([row, column], Some(value)),
            (true, _) => Err(expected("`ROW COLUMN`, as the banner says `pattern`", line)),
            (false, _) => Err(expected("`ROW COLUMN VALUE`", line)),
        }
    }

    /// Entries run down each column. In a symmetric matrix a column starts on the diagonal.
    fn read_dense_entry(&mut self, line: &str) -> Result<(), ReadError> {
        if self.found > self.declared {
            return Ok(()); // Only counted, for the error at the end.
        }
        let (row, column) = self.next;
        let top = if self.banner.is_symmetric { column + 1 } else { 0 };
        self.next =
            if row + 1 < self.graph.vertices() { (row + 1, column) } else { (top, column + 1) };
        let edge = self.found as usize - 1;
        let weight = self.graph.parse_weight(line).map_err(|error| error.on_edge(edge))?;
        self.graph.push(row, column, weight)
    }
}
