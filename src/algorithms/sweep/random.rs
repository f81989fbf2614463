//! RANDOM (Algorithm 1, Theorems 2 and 5): expected ratio 1 + 1/√2 for any costs.
//!
//! Each tree edge has a *potential*, at first 0. The edge `f` that closes a cycle spends a share of
//! its cost on raising the lowest potentials of the cycle's live edges evenly, as water fills a
//! basin. We say that it *pours*. The level that the water reaches is the *threshold* `t(f)`. Of a
//! witness pair, RANDOM queries `f` if `t(f)` is below a random *bound* `b` between 0 and 1, and
//! otherwise the tree edge.
//!
//! The analysis needs thresholds that do not depend on `b`. So they come from the *settled* view of
//! the basis, which sees only the answers that a run with any bound would have.

use rand_xoshiro::Xoshiro256PlusPlus;
use rand_xoshiro::rand_core::{Rng, SeedableRng};

use super::{Policy, Step};
use crate::algorithms::circuit::{Basis, Settled};
use crate::platform::prefetch::prefetch;

/// The share of its cost that an edge spends on the potentials of its neighbour set, which is the
/// live edges of its cycle.
const ALPHA: f64 = std::f64::consts::FRAC_1_SQRT_2;

/// Where the bound `b` comes from.
pub enum BoundSource {
    /// The user has set one bound for all edges.
    Fixed(f64),
    /// Each biconnected block draws its own bound. The expected cost is the same as with one bound
    /// for all, and the variance is less.
    Drawn {
        seed: u64,
        /// For each edge, the id of the first edge of its block.
        block_names: Vec<u32>,
    },
}

impl BoundSource {
    fn of(&self, edge: u32) -> f64 {
        match self {
            Self::Fixed(bound) => *bound,
            Self::Drawn { seed, block_names } => draw_bound(*seed, block_names[edge as usize]),
        }
    }
}

pub struct Random {
    bounds: BoundSource,
}

impl Random {
    pub fn new(bounds: BoundSource) -> Self {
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
    /// The threshold `t(f)`, once it has been computed.
    type Note = Option<f64>;

    fn first(&mut self, basis: &mut Basis<Settled>, f: u32, note: &mut Self::Note) -> Option<Step> {
        if note.is_some() {
            return None;
        }
        let limits = basis.limits(f);
        let top = basis.settled_maximum();
        // The edge with the greatest upper key is likely to be queried next, and can be loaded
        // while the potentials are raised.
        prefetch(&basis.part().elements, top.index());
        let overlaps = top.reaches_above(limits.lower);
        if overlaps && !top.is_known() && top.upper_key() >= limits.upper_key() {
            // Every feasible query set holds this edge, so a run with any bound has its answer, and
            // the settled view may see it.
            let has_answer = basis.limits(top.index()).is_known();
            return Some(if has_answer { Step::Settle } else { Step::Query }(top.index()));
        }
        // This run may have answers that decide the cycle already. It pours all the same, because
        // the potentials must be those of a run with any other bound.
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
