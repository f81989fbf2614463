//! Norms, and the gaps that they measure between points and boxes.

use std::iter::zip;

/// How the difference of two rows of features becomes a bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Norm {
    /// The sum of the absolute differences: the norm 1.
    Sum,
    /// The root of the sum of their squares: the norm 2.
    Euclidean,
    /// The greatest of them: the norm ∞.
    Maximum,
}

/// A box whose sides are parallel to the axes, by its least and its greatest number in each dimension.
#[derive(Clone, Copy)]
pub struct Corners<'a> {
    pub least: &'a [f64],
    pub most: &'a [f64],
}

impl<'a> Corners<'a> {
    /// The box that is one point.
    #[inline(always)]
    pub fn of_point(point: &'a [f64]) -> Self {
        Self { least: point, most: point }
    }

    /// The box whose two corners are the halves of `numbers`.
    #[inline(always)]
    pub fn from_halves(numbers: &'a [f64]) -> Self {
        let (least, most) = numbers.split_at(numbers.len() / 2);
        Self { least, most }
    }
}

impl Norm {
    /// The norm of a row of so many ones.
    pub(super) fn of_ones(self, count: usize) -> f64 {
        match self {
            Self::Sum => count as f64,
            Self::Euclidean => (count as f64).sqrt(),
            Self::Maximum => 1.0,
        }
    }

    /// The least distance between two boxes. For two points that is their bound. Rounding is monotone, so even
    /// as it is computed, the gap between two boxes is never above that between two points within them.
    #[inline(always)]
    pub(super) fn gap(self, one: Corners, other: Corners) -> f64 {
        match self {
            Self::Sum => fold_gaps(one, other, |gap| gap, |a, b| a + b),
            Self::Euclidean => fold_gaps(one, other, |gap| gap * gap, |a, b| a + b).sqrt(),
            Self::Maximum => fold_gaps(one, other, |gap| gap, greater),
        }
    }
}

/// Takes the `term` of the gap in each dimension, and folds those with `join`. It keeps four partial results,
/// so that the loop vectorises.
#[inline(always)]
fn fold_gaps(
    one: Corners,
    other: Corners,
    term: impl Fn(f64) -> f64,
    join: impl Fn(f64, f64) -> f64,
) -> f64 {
    // Each argument is a box's least and greatest number in one dimension.
    let term = |one: [f64; 2], other: [f64; 2]| {
        term(greater(greater(other[0] - one[1], one[0] - other[1]), 0.0))
    };
    // Cutting all to one length spares the loops their comparisons of lengths.
    let dimensions = one.least.len();
    let (one_least, one_least_rest) = one.least.as_chunks::<4>();
    let (one_most, one_most_rest) = one.most[..dimensions].as_chunks::<4>();
    let (other_least, other_least_rest) = other.least[..dimensions].as_chunks::<4>();
    let (other_most, other_most_rest) = other.most[..dimensions].as_chunks::<4>();
    let mut sums = [0.0; 4];
    for (one, other) in zip(zip(one_least, one_most), zip(other_least, other_most)) {
        for (lane, sum) in sums.iter_mut().enumerate() {
            let term = term([one.0[lane], one.1[lane]], [other.0[lane], other.1[lane]]);
            *sum = join(*sum, term);
        }
    }
    let mut total = join(join(sums[0], sums[2]), join(sums[1], sums[3]));
    let rest = zip(zip(one_least_rest, one_most_rest), zip(other_least_rest, other_most_rest));
    for (one, other) in rest {
        total = join(total, term([*one.0, *one.1], [*other.0, *other.1]));
    }
    total
}

/// `f64::max` also handles NaN, which would keep the loops from vectorising.
#[inline(always)]
pub fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
