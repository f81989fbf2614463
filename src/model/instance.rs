//! A problem that owns its arrays, with the true weights beside it.

use std::borrow::Cow;

use crate::model::graph::Graph;
use crate::model::problem::{AsProblem, Problem};

/// What a reader or a generator returns: a graph, its limits, and what queries would reveal.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Instance {
    /// The number of vertices.
    pub vertices: u32,
    /// One end of each edge.
    pub sources: Vec<u32>,
    /// The other end of each edge.
    pub targets: Vec<u32>,
    /// The lower limit of each edge.
    pub lower: Vec<f64>,
    /// The upper limit of each edge.
    pub upper: Vec<f64>,
    /// The true weight of each edge, or NaN where it has not been measured.
    pub weights: Vec<f64>,
    /// The query cost of each edge. Without it every query costs 1.
    pub costs: Option<Vec<f64>>,
    /// A guess at each weight, or NaN where there is none.
    pub predictions: Option<Vec<f64>>,
    /// Whether its [`problem`](Self::problem) is that of a maximum forest.
    pub maximize: bool,
    pub(crate) labels: Labels,
}

impl Instance {
    /// What a solver may see: everything but the weights.
    pub fn problem(&self) -> Problem<'_> {
        let graph = Graph::new(self.vertices, &self.sources, &self.targets);
        Problem {
            costs: self.costs.as_deref(),
            predictions: self.predictions.as_deref(),
            maximize: self.maximize,
            ..Problem::new(graph, &self.lower, &self.upper)
        }
    }

    /// The number of edges.
    pub fn edges(&self) -> usize {
        self.sources.len()
    }

    /// The name that the input gave to a vertex, or else its number.
    pub fn label(&self, vertex: u32) -> Cow<'_, str> {
        match self.labels.name(vertex as usize) {
            Some(name) => name.into(),
            None => (u64::from(self.labels.first) + u64::from(vertex)).to_string().into(),
        }
    }
}

impl AsProblem for Instance {
    fn problem(&self) -> Problem<'_> {
        Instance::problem(self)
    }
}

/// The names of the vertices.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    /// The number of vertex 0, where vertices have no names.
    pub first: u32,
    /// All names, end to end.
    pub text: String,
    /// Where each name ends in `text`.
    pub ends: Vec<usize>,
}

impl Labels {
    fn name(&self, vertex: usize) -> Option<&str> {
        let end = *self.ends.get(vertex)?;
        Some(&self.text[vertex.checked_sub(1).map_or(0, |before| self.ends[before])..end])
    }
}
