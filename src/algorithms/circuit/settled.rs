//! RANDOM's *settled* view of the edges, which does not depend on its random bound.
//!
//! Runs with different bounds query different edges, but the analysis needs them all to compute the
//! same potentials. So this view hides an answer until it is sure that every run has it.

use fixedbitset::FixedBitSet;

use super::listed::Listed;
use super::maximum::{Maximum, index_of, link};
use super::view::View;
use super::water::{self, SettledSummary, Water};
use super::{Basis, CircuitForm};
use crate::model::interval::Interval;
use crate::reduce::{Element, Part};
use crate::structures::link_cut::PathSummary;
use crate::structures::parent_forest::Link;
use crate::structures::workers::Workers;

/// The settled view. An edge with a hidden answer keeps the upper limit that it had before.
pub struct Settled {
    /// The edges whose answers are hidden.
    unseen: FixedBitSet,
    pub edges: Vec<SettledEdge>,
    /// The maximum of the listed circuit by all answers, hidden ones included. It is kept until one
    /// of the circuit's edges changes.
    maximum: Option<Maximum>,
}

/// All that RANDOM reads of the edges of a circuit, within one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct SettledEdge {
    pub potential: f64,
    pub cost: f64,
    /// The upper limit before any answer.
    first_upper: f64,
    /// The upper limit by all answers, which is the weight once the edge has been queried.
    upper: f64,
}

impl Settled {
    /// The view of `part` before any answer, with all potentials at 0.
    pub fn new(part: &Part, workers: Workers) -> Self {
        let edge = |Element { limits: Interval { upper, .. }, cost, .. }| SettledEdge {
            potential: 0.0,
            cost,
            first_upper: upper,
            upper,
        };
        let edges = workers.map(part.len(), |index| edge(part.elements[index]));
        Self { unseen: FixedBitSet::with_capacity(part.len()), edges, maximum: None }
    }

    /// An entry of a listed circuit as it would be if no answer were hidden.
    #[inline]
    fn with_hidden_answer(&self, old: Link) -> Link {
        let index = index_of(&old);
        match self.unseen[index as usize] {
            true => link(index, Interval::exact(self.edges[index as usize].upper)),
            false => old,
        }
    }

    /// Water-filling on a listed circuit: see [`Basis::fill`].
    ///
    /// Raising all potentials to a level costs `Σ cost · max(0, level − potential)`, which is
    /// convex and piecewise linear in the level. So Newton's method, starting from 1, falls to the
    /// level that costs `budget` in finitely many steps.
    fn fill(&mut self, listed: &mut Listed, budget: f64) -> f64 {
        let mut level = 1.0;
        loop {
            // Over the edges below the level: the sum of their costs, and of cost times potential.
            let mut cost = 0.0;
            let mut filled = 0.0;
            for edge in listed.read().iter().map(|link| self.edges[index_of(link) as usize]) {
                let below = edge.cost * f64::from(edge.potential < level);
                cost += below;
                filled += below * edge.potential;
            }
            let next = (budget + filled) / cost;
            if next < level { level = next } else { break }
        }
        for link in listed.circuit() {
            let potential = &mut self.edges[index_of(link) as usize].potential;
            *potential = potential.max(level);
        }
        level
    }
}

impl View for Settled {
    type Summary = SettledSummary;
    const HIDES_ANSWERS: bool = true;

    #[inline]
    fn limits(&self, part: &Part, index: u32) -> Interval {
        match self.unseen[index as usize] {
            true => {
                Interval { lower: f64::NEG_INFINITY, upper: self.edges[index as usize].first_upper }
            }
            false => part.limits(index),
        }
    }

    fn summary(&self, part: &Part, index: u32) -> SettledSummary {
        let limits = self.limits(part, index);
        let edge = self.edges[index as usize];
        let water = match limits.is_known() {
            true => Water::DRY,
            false => Water::of(edge.potential, edge.cost, limits.upper),
        };
        let current = Maximum::of(index, part.limits(index));
        SettledSummary { current, settled: Maximum::of(index, limits), water }
    }

    /// Once circuits are summarised, potentials rise only in the link-cut tree, and those in
    /// `edges` are outdated. So an edge that is still unknown in this view keeps its old `water`.
    fn update(old: &mut SettledSummary, new: SettledSummary) {
        *old =
            if new.settled.is_known() { new } else { SettledSummary { water: old.water, ..new } };
    }

    fn maximum(summary: SettledSummary) -> Maximum {
        summary.current
    }

    #[inline]
    fn listed_maximum(&mut self, listed: &mut Listed) -> Maximum {
        let maximum = self.maximum.unwrap_or_else(|| {
            let maxima =
                listed.read().iter().map(|&link| Maximum::of_link(self.with_hidden_answer(link)));
            maxima.fold(Maximum::EMPTY, |most, next| most.join(&next))
        });
        *self.maximum.insert(maximum)
    }

    #[inline]
    fn forget_circuit(&mut self) {
        self.maximum = None;
    }

    #[inline]
    fn hide(&mut self, index: u32, weight: f64) {
        self.unseen.insert(index as usize);
        self.edges[index as usize].upper = weight;
    }

    #[inline]
    fn reveal(&mut self, index: u32) {
        self.unseen.remove(index as usize);
    }
}

impl Basis<'_, Settled> {
    /// The maximum of the current circuit in the settled view.
    #[inline]
    pub fn settled_maximum(&mut self) -> Maximum {
        self.summarise_if_slow();
        match &mut self.form {
            CircuitForm::Listed(listed) => listed.maximum(),
            CircuitForm::Summarised(summarised) => summarised.tree().summary().settled,
        }
    }

    /// Raises the potentials of the current circuit's neighbour set to the highest level, up to 1, that
    /// `budget` pays for, and returns that level.
    pub fn fill(&mut self, budget: f64) -> f64 {
        let line = self.limits(self.state.closing).lower;
        match &mut self.form {
            CircuitForm::Listed(listed) => {
                listed.keep_above(line);
                self.state.view.fill(listed, budget)
            }
            CircuitForm::Summarised(summarised) => water::fill(summarised.tree(), line, budget),
        }
    }
}
