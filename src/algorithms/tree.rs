//! What a solve of listed edges finds.

use fixedbitset::FixedBitSet;

use super::settings::Algorithm;
use crate::model::subproblem::Outcome;

/// A spanning forest, and what some answers prove about it.
#[derive(Clone)]
pub struct Tree {
    /// The ids of the forest's edges, ascending.
    pub edges: Vec<u32>,
    /// The most by which the forest can be heavier than a minimum one.
    pub max_excess: f64,
    /// The forest's weight, if the algorithm is CUT-WEIGHT and the answers determine it.
    pub weight: Option<f64>,
    pub outcome: Outcome,
}

impl Tree {
    /// The tree of the edges in `set`. `weigh` is called only if the weight is wanted, and returns
    /// `None` if one of the edges is unknown.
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

    /// The result of a solve that has ended without a tree, for the reason that `outcome` gives.
    pub fn none(outcome: Outcome) -> Self {
        Self { edges: Vec::new(), max_excess: f64::INFINITY, weight: None, outcome }
    }
}
