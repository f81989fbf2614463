//! LB_Keogh, a bound on dynamic time warping: how far one series lies outside the envelope of another.
//!
//! A search first takes the same bound on the means of a few segments. By convexity that is no higher, and
//! it rules out most series for a small share of the time.

use super::norm::{Corners, Norm, greater};
use super::rounding::size_of_row;
use super::search::LeastBounds;
use crate::model::items::{Pair, rounding_error};
use crate::platform::memory::reserve;
use crate::platform::vectors::with_wide_vectors;
use crate::tuning::items::SEGMENTS;

/// For each item its series, and then its *envelope*: the least number within the radius of each step, and then
/// the greatest.
struct EnvelopedSeries {
    numbers: Vec<f64>,
    length: usize,
}

impl EnvelopedSeries {
    /// An empty list with room for so many series, if there is memory for that.
    fn with_room(count: usize, length: usize) -> Option<Self> {
        let mut numbers = Vec::new();
        reserve(&mut numbers, 3 * count * length).then_some(Self { numbers, length })
    }

    #[inline(always)]
    fn series(&self, item: u32) -> &[f64] {
        &self.numbers[3 * self.length * item as usize..][..self.length]
    }

    #[inline(always)]
    fn envelope(&self, item: u32) -> Corners<'_> {
        let start = 3 * self.length * item as usize + self.length;
        Corners::from_halves(&self.numbers[start..][..2 * self.length])
    }

    /// How far the first series lies outside the envelope of the second.
    #[inline(always)]
    fn outside(&self, [one, other]: Pair) -> f64 {
        Norm::Euclidean.gap(Corners::of_point(self.series(one)), self.envelope(other))
    }

    #[inline(always)]
    fn both_ways(&self, [one, other]: Pair) -> f64 {
        greater(self.outside([one, other]), self.outside([other, one]))
    }
}

pub struct Envelopes {
    exact: EnvelopedSeries,
    /// The same with one number for each segment: its sum over the root of its length. With that factor, the
    /// bound of two constant segments is the same in both forms.
    coarse: EnvelopedSeries,
    radius: usize,
    /// The greatest absolute value in each series.
    sizes: Vec<f64>,
}

impl Envelopes {
    /// The memory that `new` takes for so many series, at the most.
    pub fn bytes(count: u32, length: usize) -> u64 {
        let numbers_each = 3 * (length + SEGMENTS.min(length)) as u64 + 1;
        // One more series stands for the lists that each envelope is made in.
        (u64::from(count) + 1).saturating_mul(numbers_each * size_of::<f64>() as u64)
    }

    /// `None` if there is no memory for them.
    pub fn new(series: &[f64], length: usize, radius: usize) -> Option<Self> {
        let count = series.len() / length;
        let radius = radius.min(length);
        let mut exact = EnvelopedSeries::with_room(count, length)?;
        for series in series.chunks(length) {
            exact.numbers.extend_from_slice(series);
            exact.numbers.extend(sliding_extremes(series, radius, f64::min));
            exact.numbers.extend(sliding_extremes(series, radius, f64::max));
        }

        let segment = length.div_ceil(SEGMENTS);
        let mut coarse = EnvelopedSeries::with_room(count, length.div_ceil(segment))?;
        for steps in exact.numbers.chunks(length).flat_map(|numbers| numbers.chunks(segment)) {
            coarse.numbers.push(steps.iter().sum::<f64>() / (steps.len() as f64).sqrt());
        }
        let sizes = series.chunks(length).map(size_of_row).collect();
        Some(Self { exact, coarse, radius, sizes })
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

    /// Offers `least` those of the bounds from `item` to `others` that it may want.
    pub fn search(&self, item: u32, others: &[u32], least: &mut LeastBounds) {
        // Rounding in the sums of the segments must not put the coarse bound above the exact one.
        let error_per_size = rounding_error(self.error_terms());
        with_wide_vectors(
            #[inline(always)]
            || {
                let mut coarse_bounds = Vec::with_capacity(others.len());
                for &other in others {
                    let margin = error_per_size * greater(self.size_of(item), self.size_of(other));
                    coarse_bounds.push((self.coarse.both_ways([item, other]) - margin, other));
                }
                // The least coarse bounds go first, since their exact ones lower the limit for the rest.
                if least.count() < coarse_bounds.len() {
                    coarse_bounds.select_nth_unstable_by(least.count(), |a, b| a.0.total_cmp(&b.0));
                }
                for (bound, other) in coarse_bounds {
                    if bound < least.limit() {
                        least.offer(self.exact.both_ways([item, other]), other);
                    }
                }
            },
        )
    }

    /// Dynamic time warping within the radius, for checks. If the user's distance has a wider band, it is below
    /// this on nearly every pair, but only seldom below LB_Keogh.
    pub fn warping_distance(&self, pair: Pair) -> f64 {
        let [one, other] = pair.map(|item| self.exact.series(item));
        let length = self.exact.length;
        // The usual table of dynamic programming, of which one row is kept. `row[at + 1]` is the least cost of
        // matching the steps so far with those of `other` up to `at`.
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
fn sliding_extremes(series: &[f64], radius: usize, pick: fn(f64, f64) -> f64) -> Vec<f64> {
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
