//! Forced edges to fill the sweep's short batches. Every feasible set holds them, so it will want them.

use fixedbitset::FixedBitSet;

use crate::algorithms::rounds::preprocess::{mandatory, upper_limit_tree};
use crate::model::interval::Interval;
use crate::reduce::{Part, filter_again};
use crate::structures::workers::Workers;
use crate::tuning::batches::{EDGES_PER_FIND, FIRST_SEARCHES};
use crate::tuning::memory::ROUND_BYTES;

pub struct Reserve<'a> {
    /// What was undecided at the last search. In a graph its ids are the sweep's indices.
    rest: Part<'a>,
    /// What that search has found, by the sweep's indices, the next to be asked last.
    forced: Vec<u32>,
    /// A search takes time for each edge that is left. Each answer pays for one of those, and each edge
    /// found for a fixed number, so all searches together take near-linear time.
    credit: usize,
    has_news: bool,
}

impl<'a> Reserve<'a> {
    pub fn new(part: &Part<'a>) -> Self {
        let mut rest = part.clone();
        if rest.is_graph() {
            (0..).zip(&mut rest.elements).for_each(|(index, element)| element.id = index);
        }
        Self { rest, forced: Vec::new(), credit: FIRST_SEARCHES * part.len(), has_news: true }
    }

    pub fn working_bytes(&self) -> u64 {
        ROUND_BYTES * self.rest.len() as u64
    }

    pub fn count_answer(&mut self) {
        self.credit += 1;
        self.has_news = true;
    }

    /// A forced edge, given each edge's weight or NaN. It may have been asked already.
    pub fn next(&mut self, weights: &[f64], asked: &FixedBitSet) -> Option<u32> {
        if self.forced.is_empty() && self.has_news && self.credit >= self.rest.len() {
            self.credit -= self.rest.len();
            self.forced = self.search(weights);
            self.forced.retain(|&index| !asked[index as usize]);
            self.forced.sort_unstable_by(|one, other| other.cmp(one));
            self.credit += EDGES_PER_FIND * self.forced.len();
            self.has_news = false;
        }
        self.forced.pop()
    }

    /// The unknown edges of `T_L \ T_U` by all answers so far. A matroid is searched only at the start.
    fn search(&mut self, weights: &[f64]) -> Vec<u32> {
        let mut rest = std::mem::take(&mut self.rest);
        if !rest.is_graph() {
            return mandatory(&rest, &upper_limit_tree(&rest));
        }
        for element in rest.elements.iter_mut().filter(|edge| !weights[edge.id as usize].is_nan()) {
            element.limits = Interval::exact(weights[element.id as usize]);
        }
        let mut decided = FixedBitSet::with_capacity(weights.len());
        self.rest = filter_again(rest, &mut decided, Workers::ONE).with_lower_tree();
        let forced = mandatory(&self.rest, &upper_limit_tree(&self.rest));
        forced.into_iter().map(|index| self.rest.id(index)).collect()
    }
}
