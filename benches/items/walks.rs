//! Random walks by dynamic time warping (DTW) with LB_Keogh, beside Prim's algorithm on all pairs.

use std::array::from_fn;
use std::time::Instant;

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::Options;

const ROUNDS: usize = 5;
const COUNT: usize = 2000;
const LENGTH: usize = 256;
const BAND: usize = 12;
/// The units of a bound in 1. With variance 1, neither a difference nor a sum of squares overflows.
const UNITS: f64 = 1000.0;

type Series = [f64; LENGTH];

pub fn run(options: &Options) {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(0);
    let walks: Vec<Series> = (0..COUNT).map(|_| walk(&mut random)).collect();
    let mut rounds: Vec<_> = (0..ROUNDS).map(|_| race(&walks, options)).collect();
    rounds.sort_by(|one, other| (one.1 / one.0).total_cmp(&(other.1 / other.0)));
    println!("{COUNT} walks: {}", rounds[0].2);
    for (seconds, all_seconds, _) in rounds {
        println!(
            "  {seconds:.2} s, and {all_seconds:.1} s for all pairs: {:.1} times as fast",
            all_seconds / seconds
        );
    }
}

/// The seconds of umst and those of Prim, and umst's counts.
fn race(walks: &[Series], options: &Options) -> (f64, f64, String) {
    let start = Instant::now();
    let tubes: Vec<Tube> = walks.iter().map(Tube::around).collect();
    let bound = |i: usize, j: usize| {
        f64::from(tubes[i].lb_keogh(&tubes[j]).max(tubes[j].lb_keogh(&tubes[i]))).sqrt() / UNITS
    };
    let (weight, counts) =
        crate::cluster(walks.len(), options, |i, j| dtw(&walks[i], &walks[j]), bound);
    let seconds = start.elapsed().as_secs_f64();
    let start = Instant::now();
    assert!((weight - prim(walks)).abs() <= 1e-9 * weight);
    (seconds, start.elapsed().as_secs_f64(), counts)
}

/// It is scaled to mean 0 and variance 1, as series are before DTW.
fn walk(random: &mut Xoshiro256PlusPlus) -> Series {
    let mut place = 0.0;
    let walk: Series = from_fn(|_| {
        place += f64::from(random.next_u32()) / f64::from(u32::MAX) - 0.5;
        place
    });
    let mean = walk.iter().sum::<f64>() / LENGTH as f64;
    let variance = walk.iter().map(|x| (x - mean).powi(2)).sum::<f64>() / LENGTH as f64;
    walk.map(|x| (x - mean) / variance.sqrt())
}

fn band(at: usize) -> std::ops::Range<usize> {
    at.saturating_sub(BAND)..LENGTH.min(at + BAND + 1)
}

/// A series and its envelope in short whole numbers, of which a vector instruction takes eight. The
/// envelope is one unit wider, so that rounding cannot raise a bound.
struct Tube {
    series: [i16; LENGTH],
    low: [i16; LENGTH],
    high: [i16; LENGTH],
}

impl Tube {
    fn around(series: &Series) -> Self {
        let series = series.map(|x| (x * UNITS).round() as i16);
        let extreme =
            |at, pick: fn(i16, i16) -> i16| series[band(at)].iter().copied().fold(series[at], pick);
        Self {
            series,
            low: from_fn(|at| extreme(at, i16::min) - 1),
            high: from_fn(|at| extreme(at, i16::max) + 1),
        }
    }

    /// The square of how far this series lies outside the other's envelope.
    fn lb_keogh(&self, other: &Self) -> i32 {
        let outside: [i16; LENGTH] =
            from_fn(|at| self.series[at] - self.series[at].max(other.low[at]).min(other.high[at]));
        outside.iter().map(|&gap| i32::from(gap) * i32::from(gap)).sum()
    }
}

/// `f64::min` also handles NaN, which would slow DTW down.
fn least(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

fn dtw(a: &Series, b: &Series) -> f64 {
    let mut row = [f64::INFINITY; LENGTH + 1];
    row[0] = 0.0;
    for (i, x) in a.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[band(i).start], f64::INFINITY);
        let mut left = f64::INFINITY;
        for j in band(i) {
            left = (x - b[j]).powi(2) + least(least(diagonal, row[j + 1]), left);
            diagonal = std::mem::replace(&mut row[j + 1], left);
        }
    }
    row[LENGTH].sqrt()
}

/// The weight of a minimum spanning tree, from one call for each pair.
fn prim(walks: &[Series]) -> f64 {
    let mut outside: Vec<(f64, &Series)> =
        walks[1..].iter().map(|walk| (f64::INFINITY, walk)).collect();
    let mut newest = &walks[0];
    let mut weight = 0.0;
    while !outside.is_empty() {
        outside
            .iter_mut()
            .for_each(|(nearest, walk)| *nearest = least(*nearest, dtw(newest, walk)));
        let next = (0..outside.len()).min_by(|&a, &b| outside[a].0.total_cmp(&outside[b].0));
        let (distance, walk) = outside.swap_remove(next.expect("one is left"));
        newest = walk;
        weight += distance;
    }
    weight
}
