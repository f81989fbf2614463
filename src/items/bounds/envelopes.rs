//! LB_Keogh, a bound on dynamic time warping: how far one series lies outside the envelope of another.
//!
//! A search first takes the same bound on the means of a few segments. By convexity that is no higher, and
//! it rules out most series for a small share of the time.

use super::blocks::greater;
use super::features::fold_gaps;
use super::least::Least;
use super::rounding::size_of_row;
use crate::model::items::{Pair, rounding_error};
use crate::platform::vectors::with_wide_vectors;
use crate::tuning::items::SEGMENTS;

/// For each item a series, and then the least and the greatest of its numbers within the radius of each step.
struct Tubes {
    numbers: Vec<f64>,
    length: usize,
}

impl Tubes {
    #[inline(always)]
    fn of(&self, item: u32) -> (&[f64], (&[f64], &[f64])) {
        let tube = &self.numbers[3 * self.length * item as usize..][..3 * self.length];
        let (series, envelope) = tube.split_at(self.length);
        (series, envelope.split_at(self.length))
    }

    /// How far the first series lies outside the envelope of the second.
    #[inline(always)]
    fn outside(&self, [one, other]: Pair) -> f64 {
        fold_gaps(self.of(one).0, self.of(other).1, |gap| gap * gap, |a, b| a + b).sqrt()
    }

    #[inline(always)]
    fn both_ways(&self, [one, other]: Pair) -> f64 {
        greater(self.outside([one, other]), self.outside([other, one]))
    }
}

pub struct Envelopes {
    exact: Tubes,
    /// The sum of each segment over the root of its length, which keeps the norm.
    coarse: Tubes,
    radius: usize,
    /// The greatest absolute value in each series.
    sizes: Vec<f64>,
}

impl Envelopes {
    pub fn new(series: &[f64], length: usize, radius: usize) -> Self {
        let radius = radius.min(length);
        let mut numbers = Vec::with_capacity(3 * series.len());
        for series in series.chunks(length) {
            numbers.extend_from_slice(series);
            numbers.extend(running(series, radius, f64::min));
            numbers.extend(running(series, radius, f64::max));
        }
        let segment = length.div_ceil(SEGMENTS);
        let segments = numbers.chunks(length).flat_map(|numbers| numbers.chunks(segment));
        let sums = segments.map(|it| it.iter().sum::<f64>() / (it.len() as f64).sqrt()).collect();
        let coarse = Tubes { numbers: sums, length: length.div_ceil(segment) };
        let sizes = series.chunks(length).map(size_of_row).collect();
        Self { exact: Tubes { numbers, length }, coarse, radius, sizes }
    }

    pub fn bound(&self, pair: Pair) -> f64 {
        self.exact.both_ways(pair)
    }

    /// The greatest absolute value in an item's series.
    pub fn size_of(&self, item: u32) -> f64 {
        self.sizes[item as usize]
    }

    /// How many times the error of one number a bound can have.
    pub fn error_terms(&self) -> f64 {
        (self.exact.length as f64).sqrt()
    }

    pub fn search(&self, item: u32, others: &[u32], least: &mut Least) {
        // Rounding in the sums of the segments must not put the coarse bound above the exact one.
        let error_per_size = rounding_error(self.error_terms());
        with_wide_vectors(
            #[inline(always)]
            || {
                let mut rough = Vec::with_capacity(others.len());
                for &other in others {
                    let margin = error_per_size * greater(self.size_of(item), self.size_of(other));
                    rough.push((self.coarse.both_ways([item, other]) - margin, other));
                }
                // Taking the likely ones first lowers the limit for the rest.
                if least.count() < rough.len() {
                    rough.select_nth_unstable_by(least.count(), |a, b| a.0.total_cmp(&b.0));
                }
                for (bound, other) in rough {
                    if bound < least.limit() {
                        least.offer(self.exact.both_ways([item, other]), other);
                    }
                }
            },
        )
    }

    /// The distance that the bound is for. A user's distance that is below it has a wider band, which this
    /// shows on nearly any pair, where the bound itself would seldom be too high.
    pub fn warping_distance(&self, pair: Pair) -> f64 {
        let [one, other] = pair.map(|item| self.exact.of(item).0);
        let length = self.exact.length;
        let mut row = vec![f64::INFINITY; length + 1];
        row[0] = 0.0;
        for (step, number) in one.iter().enumerate() {
            let band = step.saturating_sub(self.radius)..length.min(step + self.radius + 1);
            let mut diagonal = std::mem::replace(&mut row[band.start], f64::INFINITY);
            for at in band {
                let cost = (number - other[at]).powi(2) + diagonal.min(row[at]).min(row[at + 1]);
                diagonal = std::mem::replace(&mut row[at + 1], cost);
            }
        }
        row[length].sqrt()
    }
}

/// The least or greatest number within `radius` of each step. Each pass doubles the reach.
fn running(series: &[f64], radius: usize, pick: fn(f64, f64) -> f64) -> Vec<f64> {
    let mut picked = series.to_vec();
    let mut reach = 0;
    let last = series.len() - 1;
    while reach < radius {
        let more = (reach + 1).min(radius - reach);
        let wider = |at: usize| pick(picked[at.saturating_sub(more)], picked[last.min(at + more)]);
        picked = (0..=last).map(|at| pick(picked[at], wider(at))).collect();
        reach += more;
    }
    picked
}
