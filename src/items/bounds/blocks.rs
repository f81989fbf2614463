//! Rows of features in short numbers, laid out so that vector instructions compare one row with 32 at a time.
//!
//! That rules most rows out. Only the others get their exact bound.

use super::Norm;
use crate::structures::bit_masks::mask_where;

/// The rows of a block.
pub const LANES: usize = 32;

/// Block by block and then dimension by dimension: the rows, moved to start at 0, and scaled.
enum Lanes {
    /// From 0 to 1.
    Floats(Vec<[f32; LANES]>),
    /// Counts and the like fit a byte exactly. A scan then reads a quarter of the memory, and can rule out
    /// the many bounds that tie with its limit.
    Bytes(Vec<[u8; LANES]>),
}

pub struct Blocks {
    lanes: Lanes,
    norm: Norm,
    dimensions: usize,
    scale: f64,
}

/// The factor that makes the rows whole numbers in the range of a byte, if there is one.
pub fn byte_scale(rows: &[f64], dimensions: usize, norm: Norm) -> Option<f64> {
    let scale = (255.0 / extent(rows, dimensions).1).log2().floor().exp2();
    let is_whole =
        |scale: f64| rows.iter().all(|it| (it * scale).fract() == 0.0 && (it * scale).abs() < 1e12);
    // The least such factor keeps most sums below 255, where they would stop growing.
    let scales = std::iter::successors(Some(scale), |scale| Some(scale / 2.0)).take(8);
    scales.take_while(|&scale| norm != Norm::Euclidean && is_whole(scale)).last()
}

/// The least number in each dimension, and the greatest difference in any.
fn extent(rows: &[f64], dimensions: usize) -> (Vec<f64>, f64) {
    let column = |dimension: usize| rows.iter().copied().skip(dimension).step_by(dimensions);
    let least: Vec<f64> = (0..dimensions).map(|it| column(it).fold(f64::MAX, f64::min)).collect();
    let extent = rows
        .iter()
        .zip(least.iter().cycle())
        .map(|(number, least)| number - least)
        .fold(1e-150, f64::max);
    (least, extent)
}

impl Blocks {
    pub fn new(rows: &[f64], dimensions: usize, norm: Norm, byte_scale: Option<f64>) -> Self {
        let (least, extent) = extent(rows, dimensions);
        let scale = byte_scale.unwrap_or(1.0 / extent);
        let lanes = match byte_scale {
            Some(_) => Lanes::Bytes(transposed(rows, &least, |gap| (gap * scale) as u8)),
            None => Lanes::Floats(transposed(rows, &least, |gap| (gap * scale) as f32)),
        };
        Self { lanes, norm, dimensions, scale }
    }

    /// A bit for each row of the block that starts at `first` whose bound to the row `own` may be below `limit`.
    #[inline(always)]
    pub fn near(&self, first: usize, own: usize, limit: f64) -> u64 {
        let places = [first, own];
        match &self.lanes {
            Lanes::Bytes(lanes) => {
                // `abs_diff` widens its bytes, so a vector would hold a quarter as many.
                let gap = |a: u8, b: u8| a.saturating_sub(b) | b.saturating_sub(a);
                let sums = match self.norm {
                    Norm::Maximum => self.fold(lanes, places, |most, a, b| most.max(gap(a, b))),
                    _ => self.fold(lanes, places, |sum, a, b| sum.saturating_add(gap(a, b))),
                };
                at_most(&sums, (limit * self.scale).next_down() as u8)
            }
            Lanes::Floats(lanes) => {
                let sums = match self.norm {
                    Norm::Sum => self.fold(lanes, places, |sum, a, b| sum + (a - b).abs()),
                    Norm::Euclidean => {
                        self.fold(lanes, places, |sum, a, b| sum + (a - b) * (a - b))
                    }
                    Norm::Maximum => {
                        self.fold(lanes, places, |most, a, b| greater(most, (a - b).abs()))
                    }
                };
                // Each scaled number, each difference and each step of the sum may be off by 2⁻²⁴ of its size.
                let error = (self.dimensions + 4) as f64 * f64::from(f32::EPSILON);
                let most = (limit * self.scale + 2.0 * error) * (1.0 + error);
                at_most(&sums, if self.norm == Norm::Euclidean { most * most } else { most } as f32)
            }
        }
    }

    #[inline(always)]
    fn fold<T: Copy + Default>(
        &self,
        lanes: &[[T; LANES]],
        places: [usize; 2],
        step: impl Fn(T, T, T) -> T,
    ) -> [T; LANES] {
        let [block, own] =
            places.map(|place| &lanes[place / LANES * self.dimensions..][..self.dimensions]);
        let mut sums = [T::default(); LANES];
        for (lanes, own) in block.iter().zip(own) {
            let number = own[places[1] % LANES];
            for lane in 0..LANES {
                sums[lane] = step(sums[lane], lanes[lane], number);
            }
        }
        sums
    }
}

#[inline(always)]
fn at_most<T: Copy + PartialOrd>(sums: &[T; LANES], limit: T) -> u64 {
    // Most blocks have no such row, and that is faster to tell.
    let has_any = sums.iter().fold(false, |any, &sum| any | (sum <= limit));
    if has_any { mask_where(sums, |&sum| sum <= limit) } else { 0 }
}

fn transposed<T: Copy + Default>(
    rows: &[f64],
    least: &[f64],
    convert: impl Fn(f64) -> T,
) -> Vec<[T; LANES]> {
    let dimensions = least.len();
    let mut lanes =
        vec![[T::default(); LANES]; (rows.len() / dimensions).div_ceil(LANES) * dimensions];
    for (place, row) in rows.chunks(dimensions).enumerate() {
        for ((lanes, number), least) in
            lanes[place / LANES * dimensions..].iter_mut().zip(row).zip(least)
        {
            lanes[place % LANES] = convert(number - least);
        }
    }
    lanes
}

/// `f64::max` also handles NaN, which would keep the loops from vectorising.
#[inline(always)]
pub fn greater<T: PartialOrd>(a: T, b: T) -> T {
    if a > b { a } else { b }
}
