//! The scale for numbers that come in clusters, or often, or span many orders of magnitude.

use std::hint::select_unpredictable;

const KNOTS: usize = 32;

/// A non-decreasing map from numbers to levels, which goes by rank and not by size.
///
/// Its *knots* are quantiles of a sample, and between two knots it interpolates. So a few numbers
/// far from the others take no levels away from them. The knots are densest among the least
/// numbers, since in a dense graph only those matter. Each knot has a level to itself, and so
/// has a number that comes often.
pub struct QuantileScale {
    /// Ascending from minus infinity, and filled up with infinity.
    knots: [f64; KNOTS],
    segments: [Segment; KNOTS],
    /// Each knot starts `2^bits` levels.
    bits: u32,
}

impl QuantileScale {
    /// A scale of `2^bits` levels, where `bits` is from 7 to 31, for numbers like a sorted sample.
    pub fn new(sample: &[f64], bits: u32) -> Self {
        let knots = knots(sample);
        let bits = bits - KNOTS.ilog2();
        let end = |knot: usize| knots.get(knot + 1).copied().unwrap_or(f64::INFINITY);
        let segments = std::array::from_fn(|knot| Segment::new(knots[knot], end(knot), bits));
        Self { knots, segments, bits }
    }

    /// The level of a number moved by an infinitesimal step in the direction -1, 0 or 1. It must
    /// not move below minus infinity.
    #[inline(always)]
    pub fn level(&self, number: f64, direction: i32) -> u32 {
        let mut knot = 0;
        for step in [16, 8, 4, 2, 1] {
            knot = select_unpredictable(self.knots[knot + step] <= number, knot + step, knot);
        }
        let Segment { start, slope, is_logarithmic } = self.segments[knot];
        // The product is NaN only where one level serves all numbers up to the next knot.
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
    /// The position of the first knot, and the levels for each unit of position after it.
    start: f64,
    slope: f64,
    /// The knots are orders of magnitude apart, as in a heavy tail.
    is_logarithmic: bool,
}

impl Segment {
    fn new(start: f64, end: f64, bits: u32) -> Self {
        let ratio = end / start;
        let is_logarithmic = ratio.is_normal() && ratio > 0.0 && !(0.25..4.0).contains(&ratio);
        let [start, end] = [start, end].map(|knot| position(knot, is_logarithmic));
        Self { start, slope: f64::from((1u32 << bits) - 1) / (end - start), is_logarithmic }
    }
}

/// The number itself, or its bits, which grow like its logarithm.
#[inline(always)]
fn position(number: f64, is_logarithmic: bool) -> f64 {
    let logarithm = (number.abs().to_bits() as i64 as f64).copysign(number);
    select_unpredictable(is_logarithmic, logarithm, number)
}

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
