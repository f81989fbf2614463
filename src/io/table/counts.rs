//! The counts of vertices and edges that textbooks, contests and the OR-Library put above a list.

use std::ops::Range;

use crate::io::error::ReadError;
use crate::io::labels::{NAMED, Names};
use crate::io::limits::check_size;
use crate::io::number::whole;
use crate::io::sample::{SampleRow, labels};
use crate::model::instance::Instance;

/// A count of edges that is this large does not match the rows by chance.
const MANY: u64 = 8;

#[derive(Clone, Copy)]
pub(super) enum Counts {
    /// One number, which counts the vertices or the edges.
    Either(u64),
    /// The number of vertices and the number of edges, whichever the file has first.
    Both(u64, u64),
}

impl Counts {
    /// The counts in `rows`, if they are `N`, `N M`, `N M OTHER` or a matrix's `N N M`, and the
    /// vertices of `body` are within them.
    pub fn in_rows(rows: &[SampleRow<'_>], body: &[SampleRow<'_>]) -> Option<Self> {
        let cells = rows.iter().flat_map(|row| &row.cells);
        let numbers: Vec<u64> = cells.map(|cell| whole(cell)).collect::<Option<_>>()?;
        let greatest = labels(body).filter_map(whole).max().unwrap_or(0);
        let is_like_an_edge =
            body.first().is_some_and(|row| row.cells.len() == numbers.len()) && rows.len() == 1;
        let (vertices, edges) = match numbers[..] {
            [count] => return (body.len() > 1).then_some(Self::Either(count)),
            [rows, columns, edges] if rows == columns && edges >= body.len() as u64 => {
                (rows, edges)
            }
            [edges, vertices]
                if edges == body.len() as u64 && vertices == greatest && !is_like_an_edge =>
            {
                (vertices, edges)
            }
            [vertices, edges] | [vertices, edges, _] => (vertices, edges),
            _ => return None,
        };
        let is_numbered = || labels(body).all(|label| whole(label).is_some());
        let may_fit = !is_like_an_edge || (edges >= body.len() as u64 && is_numbered());
        (greatest <= vertices && may_fit).then_some(Self::Both(vertices, edges))
    }

    /// Checks the counts against a table whose ends are still keys, and returns the range of vertex numbers
    /// that they declare. If their row `could_be_edge`, a small table must match them exactly.
    pub fn check(
        self,
        table: &Instance,
        names: &Names,
        could_be_edge: bool,
    ) -> Result<Range<u32>, ReadError> {
        let numbers = table.sources.iter().chain(&table.targets).filter(|&&key| key < NAMED);
        let first = u32::from(!numbers.clone().any(|&number| number == 0));
        let needed = numbers.max().map_or(0, |&greatest| u64::from(greatest + 1 - first))
            + names.len() as u64;
        let rows = table.edges() as u64;
        let vertices = match self {
            Self::Either(count) if count == rows || count == needed => needed.min(count),
            Self::Either(count) => return Err(ReadError::count("edges or vertices", count, rows)),
            Self::Both(_, edges) if edges != rows => {
                return Err(ReadError::count("edges", edges, rows));
            }
            Self::Both(vertices, _)
                if vertices < needed || (could_be_edge && rows < MANY && vertices > needed) =>
            {
                return Err(ReadError::count("vertices", vertices, needed));
            }
            Self::Both(vertices, _) => vertices,
        };
        check_size(vertices, rows)?;
        let is_declared =
            matches!(self, Self::Both(..)) && names.len() == 0 && vertices < NAMED.into();
        Ok(if is_declared { first..first + vertices as u32 } else { 0..0 })
    }
}
