//! RANDOM (Algorithm 1, Theorems 2 and 5): expected ratio 1 + 1/√2 for any costs.
//!
//! The analysis needs thresholds that do not depend on the bound `b`. They come from the basis's
//! *settled* view, which sees only the answers that a run with any bound would have.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Policy, Step};
use crate::algorithms::circuit::{Basis, Settled};
use crate::platform::prefetch::prefetch;

/// The share of its cost that an edge pours into its neighbour set.
const ALPHA: f64 = std::f64::consts::FRAC_1_SQRT_2;

pub enum Bounds {
    Fixed(f64),
    /// One for each block, which has the same mean cost as one for all, and less variance.
    Drawn {
        seed: u64,
        block_names: Vec<u32>,
    },
}

impl Bounds {
    fn of(&self, edge: u32) -> f64 {
        match self {
            Self::Fixed(bound) => *bound,
            Self::Drawn { seed, block_names } => draw_bound(*seed, block_names[edge as usize]),
        }
    }
}

pub struct Random {
    bounds: Bounds,
}

impl Random {
    pub fn new(bounds: Bounds) -> Self {
        Self { bounds }
    }
}

/// A uniform bound for the block whose first edge is `edge`.
fn draw_bound(seed: u64, edge: u32) -> f64 {
    let stream = Xoshiro256PlusPlus::seed_from_u64(seed).next_u64() ^ u64::from(edge);
    (Xoshiro256PlusPlus::seed_from_u64(stream).next_u64() >> 11) as f64 / (1u64 << 53) as f64
}

impl Policy for Random {
    type View = Settled;
    /// The threshold `t(f)`, once the cycle has been prepared.
    type Note = Option<f64>;

    fn first(&mut self, basis: &mut Basis<Settled>, f: u32, note: &mut Self::Note) -> Option<Step> {
        if note.is_some() {
            return None;
        }
        let limits = basis.limits(f);
        let top = basis.settled_maximum();
        // The top edge is asked or looked at next, and loading it can overlap the water-filling.
        prefetch(&basis.part().elements, top.index());
        let overlaps = top.reaches_above(limits.lower);
        if overlaps && !top.is_known() && top.upper_key() >= limits.upper_key() {
            // Every feasible query set holds the top edge, so a run with any bound sees it.
            let has_answer = basis.limits(top.index()).is_known();
            return Some(if has_answer { Step::Settle } else { Step::Query }(top.index()));
        }
        // The water is poured even if this run's answers have decided the cycle already.
        let pours = overlaps && !top.has_known_above(limits.lower);
        let budget = ALPHA * basis.part().elements[f as usize].cost;
        *note = Some(if pours { basis.fill(budget) } else { 1.0 });
        None
    }

    fn pick_witness(&mut self, _: &Basis<Settled>, f: u32, g: u32, note: &mut Self::Note) -> u32 {
        if note.is_some_and(|threshold| threshold < self.bounds.of(f)) { f } else { g }
    }

    fn is_prepared(note: &Self::Note) -> bool {
        note.is_some()
    }
}
