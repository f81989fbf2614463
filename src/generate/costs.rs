//! Query costs. All are whole numbers, so their sums are exact in any order.

use super::draws::{Dice, Draws};
use super::names::names;

/// How query costs are drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CostModel {
    /// Every query costs 1.
    Unit,
    /// Whole numbers from 1 to 9, equally likely.
    Uniform,
    /// Whole numbers up to a million. A cost is at least `k` with probability `1/k`.
    HeavyTailed,
}

names!(CostModel, "cost model", {
    Unit => "unit",
    Uniform => "uniform",
    HeavyTailed => "heavy-tailed",
});

impl CostModel {
    /// The cost of each edge, or nothing if all are 1.
    pub(crate) fn draw(self, edges: usize, draws: Draws) -> Option<Vec<f64>> {
        let cost: fn(&mut Dice) -> f64 = match self {
            Self::Unit => return None,
            Self::Uniform => |dice| f64::from(1 + dice.below(9)),
            Self::HeavyTailed => |dice| dice.unit().recip().floor().min(1e6),
        };
        Some(draws.column("costs", edges, |_, dice| cost(dice)))
    }
}
