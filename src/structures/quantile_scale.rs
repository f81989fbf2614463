//! The scale for numbers that lie in clusters, repeat often, or span many orders of magnitude.

use std::hint::select_unpredictable;

use crate::tuning::sorting::MIN_LOGARITHMIC_RATIO;

/// The binary search in [`QuantileScale::level`] is written for this number of knots.
const KNOTS: usize = 32;

/// A non-decreasing map from numbers to levels, which spreads the levels by rank and not by size.
///
/// Its *knots* are quantiles of a sample, and between two knots it interpolates. So a few numbers
/// far from the others take no levels away from them. The knots are densest among the least
/// numbers, since in a dense graph only the lightest edges matter.
///
/// Each knot has a level that no other number shares. A number that repeats often is likely to be a
/// knot, so edges of equal weight can be recognised by their level.
pub struct QuantileScale {
    /// The knots in ascending order. The first is minus infinity, and unused ones are infinite.
    knots: [f64; KNOTS],
    segments: [Segment; KNOTS],
    /// There are `2^bits` levels from one knot to the next.
    bits: u32,
}

impl QuantileScale {
    /// A scale of `2^bits` levels that is fitted to a sorted sample. `bits` is from 7 to 31.
    pub fn new(sample: &[f64], bits: u32) -> Self {
        let knots = knots(sample);
        let bits = bits - KNOTS.ilog2();
        let end = |knot: usize| knots.get(knot + 1).copied().unwrap_or(f64::INFINITY);
        let segments = std::array::from_fn(|knot| Segment::new(knots[knot], end(knot), bits));
        Self { knots, segments, bits }
    }

    /// See [`Scale::level_beside`](super::scale::Scale::level_beside).
    #[inline(always)]
    pub fn level(&self, number: f64, direction: i32) -> u32 {
        // A binary search without branches, for the last knot that is not above the number.
        let mut knot = 0;
        for step in [16, 8, 4, 2, 1] {
            knot = select_unpredictable(self.knots[knot + step] <= number, knot + step, knot);
        }
        let Segment { start, slope, is_logarithmic } = self.segments[knot];
        // Next to an infinite knot the product can be NaN, which converts to 0. All numbers of such
        // a segment then share one level.
        let offset = ((position(number, is_logarithmic) - start) * slope) as i32;
        let between = 1 + offset.min((1 << self.bits) - 2);
        let offset = select_unpredictable(number == self.knots[knot], direction, between);
        ((knot as i32) << self.bits).wrapping_add(offset) as u32
    }

    /// Whether only one number has this level.
    #[inline]
    pub fn is_exact(&self, level: u32) -> bool {
        level & ((1 << self.bits) - 1) == 0
    }
}

/// The numbers from one knot to the next.
#[derive(Clone, Copy)]
struct Segment {
    /// The [`position`] of the segment's first knot.
    start: f64,
    /// The number of levels for each unit of position.
    slope: f64,
    /// Whether the two knots are far apart by ratio, as in a heavy tail, so that the segment
    /// interpolates between their logarithms.
    is_logarithmic: bool,
}

impl Segment {
    fn new(start: f64, end: f64, bits: u32) -> Self {
        let ratio = end / start;
        let is_near = (1.0 / MIN_LOGARITHMIC_RATIO..MIN_LOGARITHMIC_RATIO).contains(&ratio);
        let is_logarithmic = ratio.is_normal() && ratio > 0.0 && !is_near;
        let [start, end] = [start, end].map(|knot| position(knot, is_logarithmic));
        Self { start, slope: f64::from((1u32 << bits) - 1) / (end - start), is_logarithmic }
    }
}

/// The coordinate in which a segment interpolates: the number itself, or its bit pattern, which
/// grows like its logarithm and is much faster to get.
#[inline(always)]
fn position(number: f64, is_logarithmic: bool) -> f64 {
    let logarithm = (number.abs().to_bits() as i64 as f64).copysign(number);
    select_unpredictable(is_logarithmic, logarithm, number)
}

/// Chooses the knots. If the sample has few distinct numbers, each is a knot. Otherwise the knots
/// are its quantiles at the cubes of evenly spaced fractions.
fn knots(sample: &[f64]) -> [f64; KNOTS] {
    let mut chosen: Vec<f64> =
        sample.chunk_by(|a, b| a == b).map(|run| run[0]).take(KNOTS).collect();
    if chosen.len() == KNOTS {
        let last = KNOTS - 2;
        let quantile = |knot: usize| sample[(sample.len() - 1) * knot.pow(3) / last.pow(3)];
        chosen = (0..=last).map(quantile).collect();
        chosen.dedup();
    }
    let mut finite = chosen.into_iter().filter(|knot| knot.is_finite());
    std::array::from_fn(|knot| match knot {
        0 => f64::NEG_INFINITY,
        _ => finite.next().unwrap_or(f64::INFINITY),
    })
}
