//! How fast the machine is just now.
//!
//! A shared host can run a third slower for minutes, which no number of repeats evens out. So a
//! fixed piece of work is timed between the repeats. It is like umst's own, with arithmetic and
//! scattered reads and writes, but shares no code with it. Stored results are compared by it, so it
//! must never change.

use std::hint::black_box;
use std::time::Instant;

const SLOTS: usize = 1 << 17;
const STEPS: u32 = 1 << 16;
/// The fastest pass counts. The first brings the table back into the cache, and any may be preempted.
const PASSES: usize = 4;

/// The table on which that work is done.
pub struct SpeedProbe(Box<[u32; SLOTS]>);

impl SpeedProbe {
    pub fn new() -> Self {
        Self(vec![0; SLOTS].try_into().expect("it has that length"))
    }

    /// The steps of that work in a microsecond.
    pub fn speed(&mut self) -> f64 {
        let seconds = |_| {
            let start = Instant::now();
            self.pass();
            start.elapsed().as_secs_f64()
        };
        f64::from(STEPS) / ((0..PASSES).map(seconds).fold(f64::INFINITY, f64::min) * 1e6)
    }

    #[inline(never)]
    fn pass(&mut self) {
        for step in 0..black_box(STEPS) {
            let hash = step.wrapping_mul(0x9e37_79b9);
            let [from, to] = [hash >> 15, (hash ^ hash >> 13).wrapping_mul(0x85eb_ca6b) >> 15];
            let seen = self.0[from as usize % SLOTS];
            let slot = &mut self.0[to as usize % SLOTS];
            *slot = (*slot).min(seen ^ hash).wrapping_add(step);
        }
    }
}
