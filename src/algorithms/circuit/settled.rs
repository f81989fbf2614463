//! RANDOM's view of the edges, which does not depend on its bound.

use fixedbitset::FixedBitSet;

use super::listed::Listed;
use super::maximum::{Maximum, index_of, link};
use super::view::View;
use super::water::{self, Views, Water};
use super::{Basis, Form};
use crate::model::interval::Interval;
use crate::reduce::{Element, Part};
use crate::structures::link_cut::Summary;
use crate::structures::parent_forest::Link;
use crate::structures::workers::Workers;

/// It differs from what is known only by the answers that it may not see yet.
pub struct Settled {
    /// The edges with such an answer.
    unseen: FixedBitSet,
    pub edges: Vec<SettledEdge>,
    /// The maximum of a listed circuit for all that is known, until one of its edges changes.
    maximum: Option<Maximum>,
}

/// All that RANDOM reads of the edges of a circuit, within one cache line.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub struct SettledEdge {
    pub potential: f64,
    pub cost: f64,
    /// The upper limit before any answer, and after it.
    first_upper: f64,
    upper: f64,
}

impl Settled {
    /// Sees `part` with all potentials at 0.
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

    /// An entry of a listed circuit, with any answer that this view does not see.
    #[inline]
    fn unsettled(&self, old: Link) -> Link {
        let index = index_of(&old);
        match self.unseen[index as usize] {
            true => link(index, Interval::exact(self.edges[index as usize].upper)),
            false => old,
        }
    }

    /// Newton's method from above: the price of a level is convex and piecewise linear.
    fn fill(&mut self, listed: &mut Listed, budget: f64) -> f64 {
        let mut level = 1.0;
        loop {
            let mut cost = 0.0;
            let mut held = 0.0;
            for edge in listed.read().iter().map(|link| self.edges[index_of(link) as usize]) {
                let below = edge.cost * f64::from(edge.potential < level);
                cost = cost + below;
                held = held + below * edge.potential;
            }
            let next = (budget + held) / cost;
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
    type Summary = Views;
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

    fn summary(&self, part: &Part, index: u32) -> Views {
        let limits = self.limits(part, index);
        let edge = self.edges[index as usize];
        let water = match limits.is_known() {
            true => Water::DRY,
            false => Water::of(edge.potential, edge.cost, limits.upper),
        };
        let current = Maximum::of(index, part.limits(index));
        Views { current, settled: Maximum::of(index, limits), water }
    }

    /// Only the link-cut tree has the potential of an edge that still holds water.
    fn update(old: &mut Views, new: Views) {
        *old = if new.settled.is_known() { new } else { Views { water: old.water, ..new } };
    }

    fn maximum(summary: Views) -> Maximum {
        summary.current
    }

    #[inline]
    fn listed_maximum(&mut self, listed: &mut Listed) -> Maximum {
        let maximum = self.maximum.unwrap_or_else(|| {
            let maxima = listed.read().iter().map(|&link| Maximum::of_link(self.unsettled(link)));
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
            Form::Listed(listed) => listed.maximum(),
            Form::Summarised(summarised) => summarised.tree().summary().settled,
        }
    }

    /// Raises the potentials of the current circuit's neighbour set to the highest level, up to 1, that
    /// `budget` pays for, and returns that level.
    pub fn fill(&mut self, budget: f64) -> f64 {
        let line = self.limits(self.state.closing).lower;
        match &mut self.form {
            Form::Listed(listed) => {
                listed.keep_above(line);
                self.state.view.fill(listed, budget)
            }
            Form::Summarised(summarised) => water::fill(summarised.tree(), line, budget),
        }
    }
}
