//! How far rounding alone can put a bound that comes from rows of numbers above the distance.
//!
//! Such rows are often computed, as principal components are. Their errors then go by the size of the
//! numbers, and not by that of their difference. The allowance for a pair looks only at the pair's own two
//! rows, so that an outlier cannot excuse a wrong bound elsewhere.

/// The error of a row of doubles that has been computed, as a share of its greatest number.
const COMPUTING_ERROR: f64 = 1e-11;

/// A bound that is too high by more than this share of itself is wrong, however large the numbers are.
/// Otherwise a column of timestamps, or -999999 for "missing", would excuse any bound.
const MAX_SHARE_OF_BOUND: f64 = 1e-3;

/// The precision of the rows from which the bounds are computed.
#[derive(Clone, Copy)]
pub struct Rounding {
    /// The error of a bound, as a share of the greatest number in its two rows.
    share_of_size: f64,
    /// An error in the less significant half of the digits of 1, which even a bound of about 0 may have.
    floor: f64,
}

impl Rounding {
    /// `epsilon` is that of the type which the numbers first had. The errors of a row's numbers add up
    /// to at most `terms` times that of one.
    pub fn new(epsilon: f64, terms: f64) -> Self {
        Self { share_of_size: COMPUTING_ERROR + 8.0 * epsilon * terms, floor: epsilon.sqrt() }
    }

    /// How far below `bound` its `distance` may be, if no number of the two rows is greater than `size`.
    pub fn allowance(self, size: f64, bound: f64, distance: f64) -> f64 {
        // Two copies of one item have a bound that is nothing but the error of their rows.
        if distance == 0.0 { self.share_of_size * size } else { self.usual_allowance(size, bound) }
    }

    /// The same for two items that are no copies.
    pub fn usual_allowance(self, size: f64, bound: f64) -> f64 {
        (self.share_of_size * size).min(self.floor + MAX_SHARE_OF_BOUND * bound.abs())
    }
}

/// The greatest absolute value in a row.
pub fn size_of_row(row: &[f64]) -> f64 {
    row.iter().fold(0.0, |size, number| number.abs().max(size))
}
