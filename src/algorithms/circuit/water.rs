//! RANDOM's water-filling on a summarised path, in the manner of "segment tree beats".
//!
//! Water-filling raises the lowest potentials of a path evenly until a budget is spent. With unit
//! costs and a budget of 0.7:
//!
//! ```text
//!      before:   0.1   0.9   0.4   0.1
//!      step 1:   0.4   0.9   0.4   0.4     costs 2 · 0.3, and merges two levels
//!      step 2:   0.43  0.9   0.43  0.43    costs the remaining 0.1
//! ```
//!
//! Each stretch of the path knows its lowest potential and the next one above that. While the new
//! level stays below the second, the stretch is raised in its summary alone.

use super::maximum::Maximum;
use crate::structures::link_cut::{LinkCut, PathSummary};

/// The potentials of those edges of a stretch that take part in the filling: the live edges that
/// are unknown in the settled view.
#[derive(Clone, Copy)]
pub struct Water {
    /// The lowest of the potentials.
    lowest: f64,
    /// The total cost of the edges at `lowest`: the price of raising it by 1.
    cost: f64,
    /// The next potential above `lowest`.
    second: f64,
    /// The least of the edges' upper limits. Once the sweep line reaches it, an edge is no longer
    /// live and must be taken out.
    upper: f64,
}

impl Water {
    /// The summary of a stretch in which no edge takes part.
    pub const DRY: Self = Self::of(f64::INFINITY, 0.0, f64::INFINITY);

    pub const fn of(potential: f64, cost: f64, upper: f64) -> Self {
        Self { lowest: potential, cost, second: f64::INFINITY, upper }
    }

    #[inline]
    fn join(&self, other: &Self) -> Self {
        let lowest = lesser(self.lowest, other.lowest);
        // What a half has at the joint lowest level, and its least potential above that level.
        let share = |water: &Self| {
            let is_lowest = water.lowest == lowest;
            std::hint::select_unpredictable(
                is_lowest,
                (water.cost, water.second),
                (0.0, water.lowest),
            )
        };
        let (own_cost, own_second) = share(self);
        let (other_cost, other_second) = share(other);
        Self {
            lowest,
            cost: own_cost + other_cost,
            second: lesser(own_second, other_second),
            upper: lesser(self.upper, other.upper),
        }
    }

    /// Raises the lowest potentials to `level`, which must be below `second`.
    #[inline]
    fn raise(&mut self, level: f64) {
        self.lowest = if self.lowest < level { level } else { self.lowest };
    }
}

/// `f64::min` without its care for NaN, which costs three more instructions.
#[inline]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// All that RANDOM needs to know of a path.
#[derive(Clone, Copy)]
pub struct SettledSummary {
    /// The maximum by all answers.
    pub current: Maximum,
    /// The maximum by the answers that the settled view sees.
    pub settled: Maximum,
    pub water: Water,
}

impl PathSummary for SettledSummary {
    const EMPTY: Self =
        Self { current: Maximum::EMPTY, settled: Maximum::EMPTY, water: Water::DRY };

    #[inline]
    fn join(&self, other: &Self) -> Self {
        Self {
            current: self.current.join(&other.current),
            settled: self.settled.join(&other.settled),
            water: self.water.join(&other.water),
        }
    }

    #[inline]
    fn inherit(&mut self, whole: &Self) {
        self.water.raise(whole.water.lowest);
    }
}

/// Spends `budget` on the potentials of the exposed path's edges whose upper limit is above `line`.
/// Returns the level that they reach, which is at most 1.
///
/// The path's other edges are taken out of all later fillings too, so no later call for one of them
/// may have a lower `line`. Each step of the loop then raises the lowest level, until the budget is
/// spent or that level merges with the next.
pub fn fill(tree: &mut LinkCut<SettledSummary>, line: f64, mut budget: f64) -> f64 {
    let is_live = |summary: &SettledSummary| summary.water.upper > line;
    tree.change_all(is_live, |summary| {
        if !is_live(summary) {
            summary.water = Water::DRY;
        }
    });
    loop {
        let water = tree.summary().water;
        let next = water.second.min(1.0);
        if water.lowest >= next {
            return 1.0;
        }
        let price = water.cost * (next - water.lowest);
        let level =
            if price <= budget { next } else { (water.lowest + budget / water.cost).min(next) };
        tree.change_all(
            |summary| summary.water.second > level,
            |summary| summary.water.raise(level),
        );
        if price > budget {
            return level;
        }
        budget -= price;
    }
}
