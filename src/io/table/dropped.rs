//! Rows that `--absent` removes from a table with limits, though they may be edges.
//!
//! In such a table an empty weight, or one like `NA`, also marks an edge that has not been measured yet.

use crate::io::error::{ReadError, excerpt};

/// Why a row that is removed may be an edge.
#[derive(Clone, Copy)]
pub(super) enum DropDoubt {
    /// It has valid limits, and only its weight is missing.
    MayBeUnmeasured,
    /// It has a weight, and only its limits say that it is absent.
    HasWeight,
}

/// The rows with one sort of doubt.
#[derive(Clone, Copy)]
struct DoubtfulLines {
    first: u64,
    count: u64,
}

#[derive(Default)]
pub(super) struct DroppedRows {
    /// Indexed by [`DropDoubt`].
    by_doubt: [Option<DoubtfulLines>; 2],
}

impl DroppedRows {
    pub fn record(&mut self, doubt: DropDoubt, line: u64) {
        self.by_doubt[doubt as usize]
            .get_or_insert(DoubtfulLines { first: line, count: 0 })
            .count += 1;
    }

    /// Adds those of a block that starts after `lines` lines.
    pub fn add(&mut self, later: &Self, lines: u64) {
        for (own, later) in self.by_doubt.iter_mut().zip(later.by_doubt) {
            if let Some(later) = later {
                let first = lines + later.first;
                own.get_or_insert(DoubtfulLines { first, count: 0 }).count += later.count;
            }
        }
    }

    /// A table that loses every edge for lack of a weight is a sheet that nobody has filled in, and is
    /// refused. If some edges are left, the flag may well be meant.
    pub fn warnings(&self, absent: &str, edges_left: usize) -> Result<Vec<String>, ReadError> {
        let flag = format!("--absent {}", excerpt(absent).replace('`', "'"));
        let mut warnings = Vec::new();
        if let Some(DoubtfulLines { first, count }) =
            self.by_doubt[DropDoubt::MayBeUnmeasured as usize]
        {
            let remedy = "if they are only unmeasured, leave out --absent, or mark the absent edges \
                          with another word, such as x";
            if edges_left == 0 {
                let message =
                    format!("{flag} removes every edge, since none has a weight yet: {remedy}");
                return Err(ReadError::usage(message).on_line(first));
            }
            warnings.push(format!(
                "line {first}: {flag} removes edges that have limits and no weight ({count} in all): {remedy}"
            ));
        }
        if let Some(DoubtfulLines { first, count }) = self.by_doubt[DropDoubt::HasWeight as usize] {
            warnings.push(format!(
                "line {first}: {flag} removes edges by their limits, though they have a weight \
                 ({count} in all): if they are edges, give them other limits, such as -inf and inf"
            ));
        }
        Ok(warnings)
    }
}
