//! A few edges whose limits are far from all others, as in data from solvers.

use super::draws::Draws;
use super::names::names;
use crate::model::instance::Instance;

/// One edge in this many is an outlier.
const RARITY: u32 = 500;
/// The upper limit of a high outlier.
const BIG_M: f64 = 1e18;
/// What is added to the limits and the weight of a low outlier.
const SHIFT: f64 = -1e9;

/// How the outliers, which are one edge in 500, differ from the other edges.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Outliers {
    /// Its upper limit is 1e18, a "big M".
    High,
    /// Its limits and its weight are moved by -1e9.
    Low,
    /// Either of the two, equally likely.
    Mixed,
}

names!(Outliers, "kind of outliers", { High => "high", Low => "low", Mixed => "mixed" });

impl Outliers {
    pub(super) fn plant(self, instance: &mut Instance, draws: Draws) {
        let kinds = draws.column("outliers", instance.edges(), |_, dice| {
            let is_high = if self == Self::Mixed { dice.heads() } else { self == Self::High };
            (dice.below(RARITY) == 0).then_some(is_high)
        });
        for (edge, is_high) in kinds.into_iter().enumerate() {
            match is_high {
                Some(true) => instance.upper[edge] = BIG_M,
                Some(false) => shift(instance, edge),
                None => {}
            }
        }
    }
}

fn shift(Instance { lower, upper, weights, .. }: &mut Instance, edge: usize) {
    let is_known = lower[edge] == upper[edge];
    let low = lower[edge] + SHIFT;
    let high = upper[edge] + SHIFT;
    let weight = weights[edge] + SHIFT;
    // The shift rounds away digits, which could leave the weight on a limit. The algorithms' ratios
    // hold only for weights strictly inside, so the limits stay at least one step away.
    let limits = (low.min(weight.next_down()), high.max(weight.next_up()));
    (lower[edge], upper[edge]) = if is_known { (weight, weight) } else { limits };
    weights[edge] = weight;
}
