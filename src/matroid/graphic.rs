//! The graphic matroid.

use union_find::{QuickUnionUf, UnionByRank, UnionFind};

use super::Matroid;
use crate::model::error::Error;
use crate::model::graph::Graph;

/// The forests of a graph, for use in a [`Dual`](super::Dual) or a matroid of your own.
///
/// To solve on the graph itself, [`Problem::new`](crate::Problem::new) is far faster.
#[derive(Clone, Debug)]
pub struct Graphic {
    vertices: usize,
    ends: Vec<[u32; 2]>,
}

impl Graphic {
    /// The matroid whose elements are the edges of `graph`.
    ///
    /// # Errors
    ///
    /// If the graph is faulty.
    pub fn new(graph: Graph) -> Result<Self, Error> {
        let expected = graph.sources.len();
        let found = graph.targets.len();
        if found != expected {
            return Err(Error::Length { array: "targets", expected, found });
        }
        (0..expected).try_for_each(|edge| graph.check_edge(edge))?;
        Ok(graph.renumbered(|graph| Self {
            vertices: graph.vertices as usize,
            ends: (0..expected).map(|edge| graph.ends(edge)).collect(),
        }))
    }
}

impl Matroid for Graphic {
    fn elements(&self) -> usize {
        self.ends.len()
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        let mut components = QuickUnionUf::<UnionByRank>::new(self.vertices);
        let mut ends = set.iter().map(|&edge| self.ends[edge as usize]);
        ends.all(|[u, v]| components.union(u as usize, v as usize))
    }
}
