//! A copy of the features as `f32` or as bytes, laid out so that vector instructions compare one row with a
//! *block* of 32 at a time.
//!
//! That rules most rows out. Only the others get their exact bound.

use super::norm::{Norm, greater};
use crate::structures::bit_masks::mask_where;
use crate::tuning::items::ORIGIN_SAMPLE;

/// The rows of a block.
pub const LANES: usize = 32;

/// Scaled numbers are cut off at this size, so that their squares fit an `f32`. That only lowers a difference.
const MAX_FLOAT: f64 = 1e15;
/// The least margin for rounding. Its square is still a normal `f32`.
const MIN_MARGIN: f64 = 1e-18;

/// The numbers, block by block and within a block column by column. They are moved to an origin, and scaled.
enum BlockColumns {
    Floats(Vec<[f32; LANES]>),
    /// Counts and the like fit a byte exactly. A scan then reads a quarter of the memory, and can rule out
    /// the many bounds that tie with its limit.
    Bytes(Vec<[u8; LANES]>),
}

pub struct Blocks {
    lanes: BlockColumns,
    norm: Norm,
    dimensions: usize,
    scale: f64,
}

/// The row that a search compares the blocks with.
#[derive(Clone, Copy)]
pub struct Probe {
    place: usize,
    /// How far rounding to `f32` can raise its scaled bound to a row near it. That goes by this row's own
    /// distance from the origin, so an outlier slows down no search but its own.
    margin: f64,
}

/// The factor that makes the rows whole numbers in the range of a byte, if there is one.
pub fn byte_scale(rows: &[f64], dimensions: usize, norm: Norm) -> Option<f64> {
    if norm == Norm::Euclidean {
        return None;
    }
    let least = column_minima(rows, dimensions);
    let above_least = rows.iter().zip(least.iter().cycle()).map(|(number, least)| number - least);
    let extent = above_least.fold(1e-150, f64::max);
    let greatest_scale = (255.0 / extent).log2().floor().exp2();
    let makes_whole = |&scale: &f64| {
        rows.iter().all(|it| (it * scale).fract() == 0.0 && (it * scale).abs() < 1e12)
    };
    // The least such factor keeps most sums below 255, where they would stop growing.
    let scales = std::iter::successors(Some(greatest_scale), |scale| Some(scale / 2.0));
    scales.take(8).take_while(makes_whole).last()
}

fn column_minima(rows: &[f64], dimensions: usize) -> Vec<f64> {
    let column = |dimension: usize| rows.iter().copied().skip(dimension).step_by(dimensions);
    (0..dimensions).map(|dimension| column(dimension).fold(f64::MAX, f64::min)).collect()
}

/// An origin amid most of the rows, and a factor that puts a typical row at about 1 from it. Both come from
/// medians, which outliers do not move.
fn origin_and_scale(rows: &[f64], dimensions: usize) -> (Vec<f64>, f64) {
    let step = (rows.len() / dimensions).div_ceil(ORIGIN_SAMPLE).max(1);
    let sample = rows.chunks(dimensions).step_by(step);
    let median_of_column = |at: usize| median(sample.clone().map(|row| row[at]).collect());
    let origin: Vec<f64> = (0..dimensions).map(|at| median_of_column(at).unwrap_or(0.0)).collect();
    let gap_to_origin =
        |row: &[f64]| row.iter().zip(&origin).fold(0.0, |most, (a, b)| (a - b).abs().max(most));
    let gaps = sample.clone().map(gap_to_origin).filter(|&gap| gap > 1e-150).collect();
    let scale = 1.0 / median(gaps).unwrap_or(1.0);
    (origin, scale)
}

fn median(mut numbers: Vec<f64>) -> Option<f64> {
    numbers.sort_unstable_by(f64::total_cmp);
    numbers.get(numbers.len() / 2).copied()
}

impl Blocks {
    pub fn new(rows: &[f64], dimensions: usize, norm: Norm, byte_scale: Option<f64>) -> Self {
        if let Some(scale) = byte_scale {
            let origin = column_minima(rows, dimensions);
            let lanes = BlockColumns::Bytes(transposed(rows, &origin, |gap| (gap * scale) as u8));
            return Self { lanes, norm, dimensions, scale };
        }
        let (origin, scale) = origin_and_scale(rows, dimensions);
        let shorten = |gap: f64| (gap * scale).clamp(-MAX_FLOAT, MAX_FLOAT) as f32;
        Self {
            lanes: BlockColumns::Floats(transposed(rows, &origin, shorten)),
            norm,
            dimensions,
            scale,
        }
    }

    pub fn probe(&self, place: usize) -> Probe {
        let BlockColumns::Floats(lanes) = &self.lanes else { return Probe { place, margin: 0.0 } };
        let numbers = self.block(lanes, place).iter().map(|column| column[place % LANES]);
        let size: f64 = numbers.map(|number| f64::from(number.abs())).sum();
        // Each number of both rows is off by at most half an epsilon of its size. The other row's numbers are
        // greater than these by at most the gaps, which the relative margin in `near` covers.
        Probe { place, margin: 2.0 * f64::from(f32::EPSILON) * size + MIN_MARGIN }
    }

    /// A bit for each row of the block that starts at `first` whose bound to the probe may be below `limit`.
    #[inline(always)]
    pub fn near(&self, first: usize, probe: Probe, limit: f64) -> u64 {
        match &self.lanes {
            BlockColumns::Bytes(lanes) => {
                // The bounds are whole numbers here, and one that equals the limit is not wanted.
                let most = (limit * self.scale).next_down() as u8;
                at_most(&self.byte_bounds(lanes, first, probe), most)
            }
            BlockColumns::Floats(lanes) => {
                // Each difference and each step of the sum may be off by half an epsilon of its size.
                let share = (self.dimensions + 6) as f64 * f64::from(f32::EPSILON);
                let most = (limit * self.scale + probe.margin) * (1.0 + share);
                let most = if self.norm == Norm::Euclidean { most * most } else { most };
                at_most(&self.float_bounds(lanes, first, probe), most as f32)
            }
        }
    }

    #[inline(always)]
    fn byte_bounds(&self, lanes: &[[u8; LANES]], first: usize, probe: Probe) -> [u8; LANES] {
        // `abs_diff` widens its bytes, so a vector would hold a quarter as many.
        let gap = |a: u8, b: u8| a.saturating_sub(b) | b.saturating_sub(a);
        match self.norm {
            Norm::Maximum => self.fold(lanes, first, probe, |most, a, b| most.max(gap(a, b))),
            _ => self.fold(lanes, first, probe, |sum, a, b| sum.saturating_add(gap(a, b))),
        }
    }

    /// Euclidean bounds are left squared.
    #[inline(always)]
    fn float_bounds(&self, lanes: &[[f32; LANES]], first: usize, probe: Probe) -> [f32; LANES] {
        match self.norm {
            Norm::Sum => self.fold(lanes, first, probe, |sum, a, b| sum + (a - b).abs()),
            Norm::Euclidean => self.fold(lanes, first, probe, |sum, a, b| sum + (a - b) * (a - b)),
            Norm::Maximum => {
                self.fold(lanes, first, probe, |most, a, b| greater(most, (a - b).abs()))
            }
        }
    }

    /// For each row of a block, folds `step` over its numbers and those of the probe.
    #[inline(always)]
    fn fold<T: Copy + Default>(
        &self,
        lanes: &[[T; LANES]],
        first: usize,
        probe: Probe,
        step: impl Fn(T, T, T) -> T,
    ) -> [T; LANES] {
        let mut sums = [T::default(); LANES];
        let probe_columns = self.block(lanes, probe.place);
        for (column, probe_column) in self.block(lanes, first).iter().zip(probe_columns) {
            let number = probe_column[probe.place % LANES];
            for lane in 0..LANES {
                sums[lane] = step(sums[lane], column[lane], number);
            }
        }
        sums
    }

    /// The columns of the block that has the row at `place`.
    #[inline(always)]
    fn block<'l, T>(&self, lanes: &'l [[T; LANES]], place: usize) -> &'l [[T; LANES]] {
        &lanes[place / LANES * self.dimensions..][..self.dimensions]
    }
}

/// A bit for each of `sums` that is at most `limit`.
#[inline(always)]
fn at_most<T: Copy + PartialOrd>(sums: &[T; LANES], limit: T) -> u64 {
    // Most blocks have no such row, and that is faster to tell.
    let has_any = sums.iter().fold(false, |any, &sum| any | (sum <= limit));
    if has_any { mask_where(sums, |&sum| sum <= limit) } else { 0 }
}

/// The rows in the layout of `BlockColumns`. `convert` gets each number's difference from the origin.
fn transposed<T: Copy + Default>(
    rows: &[f64],
    origin: &[f64],
    convert: impl Fn(f64) -> T,
) -> Vec<[T; LANES]> {
    let dimensions = origin.len();
    let blocks = (rows.len() / dimensions).div_ceil(LANES);
    let mut lanes = vec![[T::default(); LANES]; blocks * dimensions];
    for (place, row) in rows.chunks(dimensions).enumerate() {
        let columns = &mut lanes[place / LANES * dimensions..];
        for ((column, number), origin) in columns.iter_mut().zip(row).zip(origin) {
            column[place % LANES] = convert(number - origin);
        }
    }
    lanes
}
