//! Water-filling on a path without listing it, in the manner of "segment tree beats".

use super::maximum::Maximum;
use crate::structures::link_cut::{LinkCut, Summary};

/// The potentials of the edges that hold water: those that are unknown in the settled view.
#[derive(Clone, Copy)]
pub struct Water {
    lowest: f64,
    /// The total cost of the edges at `lowest`: the price of raising it by 1.
    cost: f64,
    /// The next potential above `lowest`.
    second: f64,
    /// The least upper limit, at which the first of the edges stops holding water.
    upper: f64,
}

impl Water {
    pub const DRY: Self = Self::of(f64::INFINITY, 0.0, f64::INFINITY);

    pub const fn of(potential: f64, cost: f64, upper: f64) -> Self {
        Self { lowest: potential, cost, second: f64::INFINITY, upper }
    }

    #[inline]
    fn join(&self, other: &Self) -> Self {
        let lowest = lesser(self.lowest, other.lowest);
        let share = |water: &Self| {
            let is_lowest = water.lowest == lowest;
            std::hint::select_unpredictable(
                is_lowest,
                (water.cost, water.second),
                (0.0, water.lowest),
            )
        };
        let a = share(self);
        let b = share(other);
        Self {
            lowest,
            cost: a.0 + b.0,
            second: lesser(a.1, b.1),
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
pub struct Views {
    pub current: Maximum,
    pub settled: Maximum,
    pub water: Water,
}

impl Summary for Views {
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

/// Fills the edges of the exposed path whose upper limit is above `line`, and returns the level.
///
/// Each step raises the lowest level until the budget is spent or it merges with the next.
pub fn fill(tree: &mut LinkCut<Views>, line: f64, mut budget: f64) -> f64 {
    let is_live = |views: &Views| views.water.upper > line;
    tree.change_all(is_live, |views| {
        if !is_live(views) {
            views.water = Water::DRY;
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
        tree.change_all(|views| views.water.second > level, |views| views.water.raise(level));
        if price > budget {
            return level;
        }
        budget -= price;
    }
}
