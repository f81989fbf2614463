//! Random points whose distance is 2% above the straight line, and a clock to time their runs.

use cpu_time::ProcessTime;
use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use umst::items::{Items, Norm};

const TOWNS: usize = 20;
const TOWN_SCALE: f64 = 0.005;
const DRAWS_PER_OFFSET: usize = 12;

pub struct Points {
    pub rows: Vec<f64>,
    pub columns: usize,
}

/// Numbers from 0 to 1.
fn uniform(count: usize, seed: u64) -> Vec<f64> {
    let mut random = Xoshiro256PlusPlus::seed_from_u64(seed);
    (0..count).map(|_| (random.next_u64() >> 11) as f64 / (1_u64 << 53) as f64).collect()
}

impl Points {
    /// Points that fill a cube.
    pub fn cube(count: usize, columns: usize) -> Self {
        Self { rows: uniform(count * columns, 0), columns }
    }

    /// Points in small round clusters that are far apart in the plane.
    pub fn towns(count: usize) -> Self {
        let centres = uniform(2 * TOWNS, 1);
        // A sum of several uniform numbers is about normal.
        let draws = uniform(2 * count * DRAWS_PER_OFFSET, 0);
        let offsets =
            draws.chunks(DRAWS_PER_OFFSET).map(|draws| TOWN_SCALE * draws.iter().sum::<f64>());
        let rows = offsets.zip(centres.iter().cycle()).map(|(offset, centre)| centre + offset);
        Self { rows: rows.collect(), columns: 2 }
    }

    /// The same points under a random linear map into more columns, which keeps their real dimension.
    pub fn embedded(&self, columns: usize) -> Self {
        let map = uniform(self.columns * columns, 2);
        let image = |row: &[f64], weights: &[f64]| -> f64 {
            row.iter().zip(weights).map(|(number, weight)| number * (weight - 0.5)).sum()
        };
        let rows = self.rows.chunks(self.columns);
        let rows = rows.flat_map(|row| map.chunks(self.columns).map(|weights| image(row, weights)));
        Self { rows: rows.collect(), columns }
    }

    pub fn count(&self) -> u32 {
        (self.rows.len() / self.columns) as u32
    }

    pub fn features(&self) -> Items<'static> {
        Items::from_features(&self.rows, self.columns, Norm::Euclidean).expect("the rows are whole")
    }

    pub fn straight_line(&self, i: u32, j: u32) -> f64 {
        let row = |item: u32| &self.rows[item as usize * self.columns..][..self.columns];
        row(i).iter().zip(row(j)).map(|(a, b)| (a - b) * (a - b)).sum::<f64>().sqrt()
    }

    pub fn distance(&self, i: u32, j: u32) -> f64 {
        1.02 * self.straight_line(i, j)
    }
}

/// The result of `work`, and the CPU time that it has taken on all threads, in seconds.
pub fn timed<T>(work: impl FnOnce() -> T) -> (T, f64) {
    let start = ProcessTime::now();
    let result = work();
    (result, start.elapsed().as_secs_f64())
}
