//! Random columns that depend on the seed alone.
//!
//! Each chunk of each column has a generator of its own, so threads may take the chunks in any
//! order. Only correctly rounded arithmetic is used, so every platform gets the same bits.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};
use xxhash_rust::xxh3::xxh3_64;

use crate::structures::workers::Workers;

/// The number of entries of a column that share a generator. It is no tuned number: changing it
/// would change the instance of every recipe.
const CHUNK: usize = 1 << 13;

/// A seed, and the threads that draw from it.
#[derive(Clone, Copy)]
pub(crate) struct Draws {
    pub seed: u64,
    pub workers: Workers,
}

impl Draws {
    /// A column of `len` entries, each made by `each(index, generator)`. The `topic` goes into the
    /// seed, so columns with different topics are independent.
    pub fn column<T: Value>(
        self,
        topic: &str,
        len: usize,
        each: impl Fn(usize, &mut Dice) -> T + Sync,
    ) -> Vec<T> {
        self.two_columns(topic, len, |index, dice| (each(index, dice), ())).0
    }

    /// Like [`Self::column`], for two values that are drawn together and stored apart.
    pub fn two_columns<A: Value, B: Value>(
        self,
        topic: &str,
        len: usize,
        each: impl Fn(usize, &mut Dice) -> (A, B) + Sync,
    ) -> (Vec<A>, Vec<B>) {
        let mut left = vec![A::default(); len];
        let mut right = vec![B::default(); len];
        let mut chunks: Vec<_> = left.chunks_mut(CHUNK).zip(right.chunks_mut(CHUNK)).collect();
        self.workers.chunks(&mut chunks, 1, |number, chunk| {
            let key = xxh3_64(format!("{topic} {} {number}", self.seed).as_bytes());
            let mut dice = Dice(Xoshiro256PlusPlus::seed_from_u64(key));
            let (left, right) = &mut chunk[0];
            for (offset, (a, b)) in left.iter_mut().zip(right.iter_mut()).enumerate() {
                (*a, *b) = each(number * CHUNK + offset, &mut dice);
            }
        });
        (left, right)
    }
}

/// What a column can hold.
pub(crate) trait Value: Clone + Default + Send {}

impl<T: Clone + Default + Send> Value for T {}

/// The random number generator of one chunk.
pub(crate) struct Dice(Xoshiro256PlusPlus);

impl Dice {
    /// Uniform in the open interval (0, 1).
    pub fn unit(&mut self) -> f64 {
        ((self.0.next_u64() >> 12) as f64 + 0.5) / (1u64 << 52) as f64
    }

    /// Uniform strictly between `lower` and `upper`.
    pub fn between(&mut self, lower: f64, upper: f64) -> f64 {
        (lower + self.unit() * (upper - lower)).clamp(lower.next_up(), upper.next_down())
    }

    /// Uniform in `0..count`.
    pub fn below(&mut self, count: u32) -> u32 {
        ((u128::from(self.0.next_u64()) * u128::from(count)) >> 64) as u32
    }

    /// Two different numbers in `0..count`.
    pub fn two_below(&mut self, count: u32) -> (u32, u32) {
        let first = self.below(count);
        let second = self.below(count - 1);
        (first, second + u32::from(second >= first))
    }

    /// A fair coin.
    pub fn heads(&mut self) -> bool {
        self.below(2) == 1
    }
}
