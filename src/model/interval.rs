//! What is known of a weight, and the two orders in which edges are compared.

use std::fmt;

/// The limits of a weight: an open interval, or a known weight if they are equal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    /// The lower limit. May be `-inf`.
    pub lower: f64,
    /// The upper limit. May be `inf`.
    pub upper: f64,
}

/// A limit as an integer, and a bit that stands for the paper's `ε`.
pub(crate) type Key = (i64, bool);

impl Interval {
    /// The interval of a known weight.
    #[inline]
    pub fn exact(weight: f64) -> Self {
        Self { lower: weight, upper: weight }
    }

    /// Whether the weight is known.
    #[inline]
    pub fn is_known(self) -> bool {
        self.lower == self.upper
    }

    /// Whether some finite weight fits. Written without branches, so that loops over it vectorise.
    #[inline]
    pub(crate) fn is_valid(self) -> bool {
        (self.lower <= self.upper) & (self.lower < f64::INFINITY) & (self.upper > f64::NEG_INFINITY)
    }

    /// Whether `other` is valid and lies within these limits.
    #[inline]
    pub(crate) fn contains(self, other: Self) -> bool {
        other.is_valid() && self.lower <= other.lower && other.upper <= self.upper
    }

    /// This interval moved within `limits`, unless it is further outside than the tolerance.
    pub(crate) fn moved_within(self, limits: Self, tolerance: f64) -> Option<Self> {
        let allowed = Self { lower: limits.lower - tolerance, upper: limits.upper + tolerance };
        allowed.contains(self).then(|| self.clamped(limits))
    }

    /// This interval with each end moved to the nearest number within `limits`.
    pub(crate) fn clamped(self, limits: Self) -> Self {
        let moved = |end: f64| end.clamp(limits.lower, limits.upper);
        Self { lower: moved(self.lower), upper: moved(self.upper) }
    }

    /// The weights within both intervals. It is not valid if there are none.
    pub(crate) fn intersection(self, other: Self) -> Self {
        Self { lower: self.lower.max(other.lower), upper: self.upper.min(other.upper) }
    }

    /// What is known once a `later` answer follows this one: their intersection, or the later one alone if
    /// the two have no weight in common.
    pub(crate) fn revised(self, later: Self) -> Self {
        let both = self.intersection(later);
        if both.is_valid() { both } else { later }
    }

    /// Whether this is the answer of infinity, of either sign, which says that there is no such edge.
    #[inline]
    #[doc(hidden)]
    pub fn is_absent(self) -> bool {
        self.is_known() && self.lower.is_infinite()
    }

    /// Whether `answer` is infinite on a side on which these limits are infinite too.
    pub(crate) fn allows_absence(self, answer: Self) -> bool {
        answer.is_absent() && (answer.lower == self.lower || answer.upper == self.upper)
    }

    /// `L + ε`: a known weight comes before an open interval that starts there.
    #[inline]
    pub(crate) fn lower_key(self) -> Key {
        (ordered(self.lower), !self.is_known())
    }

    /// `U − ε`: a known weight comes after an open interval that ends there.
    #[inline]
    pub(crate) fn upper_key(self) -> Key {
        (ordered(self.upper), self.is_known())
    }

    /// The interval of the negated weight.
    #[inline]
    pub(crate) fn negated(self) -> Self {
        Self { lower: -self.upper, upper: -self.lower }
    }

    /// A finite guess at the weight: the middle, or else the finite limit, or else 0.
    pub(crate) fn middle(self) -> f64 {
        let middle = self.lower.midpoint(self.upper);
        [middle, self.lower, self.upper].into_iter().find(|x| x.is_finite()).unwrap_or(0.0)
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        // Comparing bits lets a NaN weight print as one number.
        if self.lower.to_bits() == self.upper.to_bits() {
            write!(out, "{:?}", self.lower)
        } else {
            write!(out, "({:?}, {:?})", self.lower, self.upper)
        }
    }
}

/// Maps a number to an integer of the same order. Both zeros map to 0.
#[inline]
pub(crate) fn ordered(number: f64) -> i64 {
    let bits = number.to_bits() as i64;
    if bits < 0 { -(bits & i64::MAX) } else { bits }
}

/// Undoes [`ordered`].
#[inline]
pub(crate) fn from_ordered(key: i64) -> f64 {
    f64::from_bits(key.unsigned_abs() | key as u64 & 1 << 63)
}

/// `a + b`, rounded upwards, so that an upper bound stays one.
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum - a < b || sum - b < a { sum.next_up() } else { sum }
}

/// `a + b`, rounded downwards.
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    -add_up(-a, -b)
}
