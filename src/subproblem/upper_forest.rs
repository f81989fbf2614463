//! A forest that is known to be light, which rules out the edges that are heavier than its paths.

use super::shifted::Shifted;
use crate::model::interval::ordered;
use crate::structures::bottlenecks::{Bottlenecks, Builder};
use crate::structures::sorted_index::sorted;

/// A minimum forest of some edges by their upper limits, in the graph before any contraction.
///
/// An edge whose lower limit is above the bottleneck between its ends is in no minimum tree. That stays
/// true when other edges are fixed in, since contracting them leaves its ends joined.
pub struct UpperForest {
    /// The ids of its edges, by rising upper limit.
    pub edges: Vec<u32>,
    pub bottlenecks: Bottlenecks,
}

impl UpperForest {
    /// None of `edges` may be fixed out.
    pub fn new(graph: &Shifted, edges: &[u32]) -> Self {
        let uppers: Vec<f64> =
            edges.iter().map(|&edge| graph.shifted(edge as usize).upper).collect();
        let upper = |index: u32| uppers[index as usize];
        let mut order = sorted(edges.len(), upper, |index| ordered(upper(index)));
        let mut builder = Builder::new(graph.graph.vertices as usize);
        order.retain_mut(|index| {
            let edge = edges[*index as usize];
            let upper = upper(*index);
            *index = edge;
            builder.add(graph.graph.ends(edge as usize), upper)
        });
        Self { edges: order, bottlenecks: builder.finish() }
    }

    /// The greatest absolute value of a finite upper limit.
    pub fn magnitude(&self) -> f64 {
        let mut finite = self.bottlenecks.weights().iter().filter(|upper| upper.is_finite());
        let ends = [finite.next(), finite.next_back()];
        ends.into_iter().flatten().fold(0.0, |most, upper| upper.abs().max(most))
    }
}
