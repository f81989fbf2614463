//! Counting the answers that a run has used, and their cost.

use super::solution::Statistics;
use crate::model::interval::Interval;
use crate::model::name::Name;
use crate::structures::compensated_sum::CompensatedSum;

/// The totals of the answers that a run has used.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub queries: usize,
    pub cost: CompensatedSum,
    on_limit: usize,
    pub recalled: usize,
}

impl Totals {
    /// `statistics` with these totals filled in.
    pub fn counted_in(self, statistics: Statistics) -> Statistics {
        let Self { queries, cost, on_limit, recalled } = self;
        Statistics { queries, query_cost: cost.plain, on_limit, recalled, ..statistics }
    }

    #[inline]
    pub fn add<N: Name>(&mut self, value: Interval, limits: Interval, cost: f64) {
        self.queries += 1;
        self.cost = self.cost.plus(cost);
        if value.lower <= limits.lower || value.upper >= limits.upper {
            self.on_limit += usize::from(value.is_known() && N::is_on_limit(value.lower, limits));
        }
    }
}
