//! Bounds on the minimum weight, and the cutoff that the lower one may reach.
//!
//! The minimum weight lies between that of the lower limit tree by lower limits, and that of the
//! upper limit tree by upper limits.

use fixedbitset::FixedBitSet;

use super::shifted::{Shifted, Side};
use crate::model::error::{Error, check_memory};
use crate::model::interval::Interval;
use crate::reduce::{Edges, Part, filter_again, filter_edges};
use crate::structures::compensated_sum::WeightSum;
use crate::structures::workers::Workers;
use crate::tuning::checks::CUTOFF_EDGES_PER_ANSWER;
use crate::tuning::memory::ROUND_BYTES;
use crate::tuning::threads::EDGES_PER_UNIT;

/// What rounding may have taken from an estimate, as a share of the numbers in it.
const ROUNDING: f64 = 1e-9;

/// The edges that can matter to a solve.
#[derive(Clone, Copy)]
pub struct Scope<'v> {
    pub graph: Shifted<'v>,
    /// The ids of those edges, or `None` for all edges of the graph.
    pub selected: Option<&'v [u32]>,
    pub threads: usize,
}

impl Scope<'_> {
    pub fn len(&self) -> usize {
        self.selected.map_or(self.graph.len(), <[u32]>::len)
    }

    pub fn on_threads<T: Send>(&self, work: impl FnOnce(Workers) -> T + Send) -> T {
        let whole = || self.graph.problem.shared_work();
        let units = self.selected.map_or_else(whole, |edges| edges.len() / EDGES_PER_UNIT);
        Workers::scoped(self.threads, units, work)
    }

    /// What the filter leaves undecided, and the ids that it or the subproblem puts in the tree.
    pub fn filter(&self, workers: Workers) -> Result<(Part<'static>, FixedBitSet), Error> {
        let (part, mut tree) = match self.selected {
            Some(edges) => {
                check_memory(edges.len(), ROUND_BYTES * edges.len() as u64)?;
                let mut tree = FixedBitSet::with_capacity(self.graph.len());
                (filter_again(self.graph.part(edges), &mut tree, workers), tree)
            }
            None => filter_edges(&self.graph, workers)?,
        };
        self.graph.fixed.inside.iter().for_each(|&edge| tree.insert(edge as usize));
        Ok((part, tree))
    }

    /// The ids of a minimum forest if each edge weighs its limit on one side.
    pub fn lightest(&self, side: Side) -> Result<FixedBitSet, Error> {
        let scope = Self { graph: Shifted { side, ..self.graph }, ..*self };
        let (part, mut tree) = self.on_threads(|workers| scope.filter(workers))?;
        let part = part.with_lower_tree();
        part.ids(&part.tree).for_each(|edge| tree.insert(edge));
        Ok(tree)
    }

    pub fn bounds(&self) -> Result<Interval, Error> {
        let lower = self.weigh(&self.lightest(Side::Lower)?, |limits| limits.lower);
        let upper = self.weigh(&self.lightest(Side::Upper)?, |limits| limits.upper);
        // A sum may overflow, but an infinite lower bound would say that there is no tree.
        Ok(Interval { lower: lower.min(f64::MAX), upper: upper.max(f64::MIN) })
    }

    fn weigh(&self, tree: &FixedBitSet, limit: impl Fn(Interval) -> f64) -> f64 {
        let limits = tree.ones().map(|edge| limit(self.graph.shifted(edge)));
        limits.fold(WeightSum::default(), WeightSum::plus).total()
    }
}

/// Watches whether the lower bound reaches a cutoff, without computing the bound after each answer.
pub struct Cutoff {
    value: f64,
    /// The lower limit tree of the last check.
    tree: FixedBitSet,
    /// That tree's weight by the present lower limits. The lower bound cannot be higher, so no check is
    /// needed while this is below the cutoff.
    estimate: f64,
    /// The number of checks so far, and of the answers since the last one.
    checks: usize,
    answers: usize,
}

impl Cutoff {
    pub fn new(value: f64) -> Self {
        Self { value, tree: FixedBitSet::new(), estimate: f64::INFINITY, checks: 0, answers: 0 }
    }

    #[inline]
    pub fn is_set(&self) -> bool {
        self.value < f64::INFINITY
    }

    /// Notes that an answer has raised an edge's lower limit.
    #[inline]
    pub fn learn(&mut self, edge: u32, from: f64, to: f64) {
        self.answers += 1;
        if self.tree[edge as usize] && from < to {
            self.estimate += to - from + ROUNDING * (from.abs() + to.abs());
        }
    }

    /// Whether the lower bound has reached the cutoff. Each unsuccessful check makes the next wait for
    /// more answers. An `urgent` check does not wait.
    pub fn is_reached(&mut self, scope: Scope, urgent: bool) -> bool {
        let is_due = urgent || self.answers >= self.checks * scope.len() / CUTOFF_EDGES_PER_ANSWER;
        let is_out_of_reach =
            self.estimate.is_finite() && self.estimate < self.value - ROUNDING * self.value.abs();
        if !self.is_set() || is_out_of_reach || !is_due {
            return false;
        }
        // Without the memory for a check the solve goes on, which is never wrong.
        let Ok(tree) = scope.lightest(Side::Lower) else { return false };
        self.tree = tree;
        self.estimate = scope.weigh(&self.tree, |limits| limits.lower);
        self.checks += 1;
        self.answers = 0;
        self.estimate >= self.value
    }
}
