//! The present subproblem of a graph that is solved again and again.

use fixedbitset::FixedBitSet;

use super::bounds::{Cutoff, Scope};
use super::selection::Selection;
use super::shifted::Shifted;
use crate::algorithms::edge_engine::{EdgeEngine, Undecided};
use crate::algorithms::settings::{Algorithm, Settings};
use crate::algorithms::tree::Tree;
use crate::model::graph::Graph;
use crate::model::interval::Interval;
use crate::model::subproblem::Outcome;
use crate::offline::best_guess::complete;
use crate::reduce::{Bands, Edges};
use crate::structures::compensated_sum::WeightSum;
use crate::structures::union_find::UnionFind;

pub struct Repeated {
    /// The number of edges in a spanning forest of the whole graph.
    rank: usize,
    selection: Selection,
    /// The edges that can matter to this solve, unless it reads all.
    selected: Option<Vec<u32>>,
    pub cutoff: Cutoff,
    /// How this solve has ended, if it has no tree.
    pub ending: Option<Outcome>,
    threads: usize,
}

impl Repeated {
    /// `tree` is that of the first solve, if it has finished.
    pub fn new(graph: Graph, tree: Option<&[u32]>, threads: usize) -> Self {
        let vertices = graph.vertices as usize;
        let mut selection = Selection::default();
        let ends = (0..graph.sources.len()).map(|edge| graph.ends(edge));
        let rank =
            tree.map_or_else(|| rank(vertices, ends, vertices.saturating_sub(1)), <[u32]>::len);
        selection.remember(tree.unwrap_or_default(), false);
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

    /// Begins a solve. Returns whether later ones will compare their offsets with those of this one.
    pub fn begin(&mut self, graph: Shifted, cutoff: f64) -> bool {
        self.cutoff = Cutoff::new(cutoff);
        self.selected = None;
        self.ending = Some(Outcome::Cycle);
        if graph.fixed.has_cycle {
            return false;
        }
        self.selected = self.selection.select(&graph, self.rank);
        self.ending = (!self.is_spanned(&graph)).then_some(Outcome::Disconnected);
        self.selection.has_new_reference
    }

    /// A fresh engine for the subproblem.
    pub fn engine(&self, graph: Shifted, settings: Settings) -> EdgeEngine<'static> {
        let scope = self.scope(graph);
        scope.on_threads(|workers| {
            let is_banded =
                scope.selected.is_none() && settings.takes_bands() && Bands::suit(&graph);
            let first_pass = if is_banded {
                let mut tree = FixedBitSet::with_capacity(graph.len());
                tree.extend(graph.fixed.inside.iter().map(|&edge| edge as usize));
                (Undecided::Banded(Bands::start_checked(&graph, workers)), tree)
            } else {
                let (part, tree) = scope.filter(workers);
                (Undecided::Filtered(part), tree)
            };
            EdgeEngine::new(&graph, first_pass, settings, workers)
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
        let tree = Tree::new(tree, 0.0, algorithm, |edges| weight(&graph, edges));
        self.selection.remember(&tree.edges, !graph.fixed.edges.is_empty());
        self.has_ended(graph, true);
        tree
    }

    pub fn best_tree(&self, graph: Shifted, algorithm: Algorithm) -> Tree {
        let scope = self.scope(graph);
        let (tree, max_excess) = scope.on_threads(|workers| {
            let (part, tree) = scope.filter(workers);
            complete(part, tree, workers)
        });
        Tree::new(&tree, max_excess, algorithm, |edges| weight(&graph, edges))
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

/// The weight of a tree with its offsets, if each of its edges is known.
fn weight(graph: &Shifted, tree: &[u32]) -> Option<f64> {
    let add = |sum: WeightSum, limits: Interval| limits.is_known().then(|| sum.plus(limits.lower));
    let mut limits = tree.iter().map(|&edge| graph.shifted(edge as usize));
    limits.try_fold(WeightSum::default(), add).map(WeightSum::total)
}
