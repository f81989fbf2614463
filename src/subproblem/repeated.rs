//! The present subproblem of a graph that is solved again and again.

use fixedbitset::FixedBitSet;

use super::bounds::{Cutoff, Scope};
use super::selection::Selection;
use super::shifted::Shifted;
use crate::algorithms::edge_engine::{EdgeEngine, Undecided};
use crate::algorithms::settings::{Algorithm, Settings};
use crate::algorithms::tree::Tree;
use crate::model::error::{Error, check_memory};
use crate::model::graph::Graph;
use crate::model::subproblem::Outcome;
use crate::reduce::{Bands, Edges};
use crate::structures::union_find::UnionFind;

pub struct Repeated {
    /// The number of edges in a spanning forest of the whole graph.
    rank: usize,
    selection: Selection,
    /// The edges that can matter to this solve. It is `None` if the solve filters all edges.
    selected: Option<Vec<u32>>,
    pub cutoff: Cutoff,
    /// How this solve has ended, if it has no tree.
    pub ending: Option<Outcome>,
    threads: usize,
}

impl Repeated {
    /// `tree` is that of the first solve, if it has finished.
    pub fn new(graph: Graph, tree: Option<&FixedBitSet>, threads: usize) -> Self {
        let tree: Option<Vec<u32>> = tree.map(|tree| tree.ones().map(|edge| edge as u32).collect());
        let vertices = graph.vertices as usize;
        let ends = (0..graph.sources.len()).map(|edge| graph.ends(edge));
        let count_rank = || rank(vertices, ends, vertices.saturating_sub(1));
        let rank = tree.as_ref().map_or_else(count_rank, Vec::len);
        let mut selection = Selection::default();
        selection.remember(&tree.unwrap_or_default(), false);
        Self {
            rank,
            selection,
            selected: None,
            cutoff: Cutoff::new(f64::INFINITY),
            ending: None,
            threads,
        }
    }

    #[inline]
    pub fn scope<'v>(&'v self, graph: Shifted<'v>) -> Scope<'v> {
        Scope { graph, selected: self.selected.as_deref(), threads: self.threads }
    }

    /// Begins a solve, and selects its edges. Returns whether it has taken a new reference, with whose
    /// offsets later solves must compare theirs.
    pub fn begin(&mut self, graph: Shifted, cutoff: f64) -> Result<bool, Error> {
        self.cutoff = Cutoff::new(cutoff);
        self.selected = None;
        self.ending = graph.fixed.has_cycle.then_some(Outcome::Cycle);
        if graph.fixed.has_cycle {
            return Ok(false);
        }
        self.selected = self.selection.select(&graph, self.rank)?;
        self.ending = (!self.is_spanned(&graph)).then_some(Outcome::Disconnected);
        Ok(self.selection.has_new_reference)
    }

    /// A fresh engine for the subproblem.
    pub fn engine(&self, graph: Shifted, settings: Settings) -> Result<EdgeEngine<'static>, Error> {
        let scope = self.scope(graph);
        scope.on_threads(|workers| {
            let is_banded =
                scope.selected.is_none() && settings.takes_bands() && Bands::suit(&graph);
            let first_pass = if is_banded {
                let mut tree = FixedBitSet::with_capacity(graph.len());
                tree.extend(graph.fixed.inside.iter().map(|&edge| edge as usize));
                (Undecided::Banded(Bands::start(&graph, workers)?), tree)
            } else {
                let (part, tree) = scope.filter(workers)?;
                (Undecided::Filtered(part), tree)
            };
            check_memory(graph.len(), first_pass.0.starting_bytes(settings))?;
            Ok(EdgeEngine::new(&graph, first_pass, settings, workers))
        })
    }

    /// Whether the solve has ended with no tree, as it does once it reaches the cutoff.
    #[inline]
    pub fn has_ended(&mut self, graph: Shifted, urgent: bool) -> bool {
        if self.ending.is_none() && self.cutoff.is_set() {
            let scope = Scope { graph, selected: self.selected.as_deref(), threads: self.threads };
            self.ending = self.cutoff.is_reached(scope, urgent).then_some(Outcome::CutOff);
        }
        self.ending.is_some()
    }

    /// Whether the fixed edges leave any tree.
    pub fn is_feasible(&self) -> bool {
        !matches!(self.ending, Some(Outcome::Cycle | Outcome::Disconnected))
    }

    /// The result for the tree of an engine that has finished.
    pub fn finish(&mut self, graph: Shifted, tree: &FixedBitSet, algorithm: Algorithm) -> Tree {
        let tree = Tree::new(tree, 0.0, algorithm, |edges| graph.weight(edges).ok());
        self.selection.remember(&tree.edges, !graph.fixed.edges.is_empty());
        // The last answers may have raised the lower bound to the cutoff since it was last checked.
        self.has_ended(graph, true);
        tree
    }

    /// Whether the edges that are not fixed out connect all that the whole graph does.
    fn is_spanned(&self, graph: &Shifted) -> bool {
        let needed = self.rank - graph.fixed.inside.len();
        let ends = |edge| graph.ends(edge);
        let found = match &self.selected {
            _ if !graph.fixed.has_outside => needed,
            Some(edges) => {
                rank(graph.vertices(), edges.iter().map(|&it| ends(it as usize)), needed)
            }
            None => rank(graph.vertices(), (0..graph.len()).map(ends), needed),
        };
        found == needed
    }
}

/// The size of a spanning forest of some edges, or `most` if it is at least that.
fn rank(vertices: usize, edges: impl Iterator<Item = [u32; 2]>, most: usize) -> usize {
    let mut sets = UnionFind::new(vertices);
    edges.filter(|&[u, v]| sets.union(u, v)).take(most).count()
}
