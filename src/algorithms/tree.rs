//! What a solve of listed edges finds.

use fixedbitset::FixedBitSet;

use super::settings::Algorithm;
use crate::model::subproblem::Outcome;

/// A spanning forest, and what some answers prove about it.
#[derive(Clone)]
pub struct Tree {
    /// Ascending.
    pub edges: Vec<u32>,
    /// The most by which it can be heavier than a minimum one.
    pub max_excess: f64,
    /// Its weight, if the algorithm is to find that and the answers fix it.
    pub weight: Option<f64>,
    pub outcome: Outcome,
}

impl Tree {
    /// `weigh` finds the weight of the edges, if they are all known.
    pub fn new(
        set: &FixedBitSet,
        max_excess: f64,
        algorithm: Algorithm,
        weigh: impl FnOnce(&[u32]) -> Option<f64>,
    ) -> Self {
        let mut edges = Vec::with_capacity(set.count_ones(..));
        edges.extend(set.ones().map(|edge| edge as u32));
        let is_certain = max_excess == 0.0;
        let needs_weight = algorithm == Algorithm::CutWeight;
        let weight = (is_certain && needs_weight).then(|| weigh(&edges)).flatten();
        let outcome = match weight {
            _ if !is_certain => Outcome::Uncertain,
            None if needs_weight => Outcome::WeightUnknown,
            _ => Outcome::Certain,
        };
        Self { edges, max_excess, weight, outcome }
    }

    /// What stands for the tree of a solve that has none.
    pub fn none(outcome: Outcome) -> Self {
        Self { edges: Vec::new(), max_excess: f64::INFINITY, weight: None, outcome }
    }
}
