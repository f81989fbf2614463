//! Where TSPLIB's matrix layouts keep the weight of a pair.

use crate::io::error::ReadError;
use crate::io::numbered::expected;

/// An `EDGE_WEIGHT_FORMAT`. By symmetry, a triangle by columns is the other triangle by rows.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum WeightFormat {
    Full,
    Upper,
    UpperWithDiagonal,
    Lower,
    LowerWithDiagonal,
}

impl WeightFormat {
    pub fn named(name: &str) -> Result<Self, ReadError> {
        match name {
            "FULL_MATRIX" => Ok(Self::Full),
            "UPPER_ROW" | "LOWER_COL" => Ok(Self::Upper),
            "UPPER_DIAG_ROW" | "LOWER_DIAG_COL" => Ok(Self::UpperWithDiagonal),
            "LOWER_ROW" | "UPPER_COL" => Ok(Self::Lower),
            "LOWER_DIAG_ROW" | "UPPER_DIAG_COL" => Ok(Self::LowerWithDiagonal),
            _ => Err(expected("a layout such as FULL_MATRIX, UPPER_ROW or LOWER_DIAG_COL", name)),
        }
    }

    /// How many numbers a matrix on `n` vertices has.
    pub fn entries(self, n: u64) -> u64 {
        match self {
            Self::Full => n * n,
            Self::Upper | Self::Lower => pairs(n),
            Self::UpperWithDiagonal | Self::LowerWithDiagonal => pairs(n) + n,
        }
    }

    /// The position of the pair `i < j` among them.
    pub fn position(self, n: usize, i: usize, j: usize) -> usize {
        match self {
            Self::Full => i * n + j,
            Self::Upper => i * (2 * n - i - 1) / 2 + (j - i - 1),
            Self::UpperWithDiagonal => i * (2 * n - i + 1) / 2 + (j - i),
            Self::Lower => j * (j - 1) / 2 + i,
            Self::LowerWithDiagonal => j * (j + 1) / 2 + i,
        }
    }
}

/// The number of edges of the complete graph on `n` vertices.
pub(in crate::io) fn pairs(n: u64) -> u64 {
    n * n.saturating_sub(1) / 2
}
