//! What the engine for listed edges reads of its problem, beside the part that the reduction leaves.

use crate::model::problem::Problem;
use crate::reduce::{Edges, Element, ProblemEdges};

/// The edges of a problem, by their ids.
pub trait EdgeSource: Sync {
    fn element(&self, id: u32) -> Element;

    /// A guess at the weight, or NaN.
    fn prediction(&self, id: u32) -> f64;

    /// The ends of an edge of a graph, as the user has numbered them.
    fn given_ends(&self, id: u32) -> [u32; 2];

    /// All edges of a graph, each at the position of its id.
    fn all_edges(&self) -> impl Edges;
}

impl EdgeSource for Problem<'_> {
    #[inline]
    fn element(&self, id: u32) -> Element {
        Element::of(self, id)
    }

    fn prediction(&self, id: u32) -> f64 {
        self.predictions.map_or(f64::NAN, |predictions| predictions[id as usize])
    }

    fn given_ends(&self, id: u32) -> [u32; 2] {
        self.graph().expect("a matroid has no ends").ends(id as usize)
    }

    fn all_edges(&self) -> impl Edges {
        ProblemEdges { problem: *self, graph: self.graph().expect("a matroid has no ends") }
    }
}
