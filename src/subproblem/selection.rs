//! Finding the few edges that can matter to a solve, without reading the others.
//!
//! The last tree, at the new offsets, is still nearly minimum. So few edges are as light as its paths, and a
//! reference tells where to look for those.

use fixedbitset::FixedBitSet;

use super::reference::{Candidate, Reference, slack, within};
use super::shifted::Shifted;
use super::upper_forest::UpperForest;
use crate::model::error::{Error, check_memory};
use crate::platform::prefetch::prefetch;
use crate::reduce::Edges;
use crate::structures::bit_masks::{WORD, mask_where, set_bits};
use crate::tuning::memory::SELECTION_BYTES;
use crate::tuning::repeats::{
    EDGES_PER_SELECTED, FIRST_HORIZON_SHARE, HORIZON_PER_DRIFT, MAX_HORIZON_SHARE,
    MIN_EDGES_PER_VERTEX, MIN_REFERENCE_EDGES, REPLACEMENTS_PER_VERTEX, SLACK_SAMPLE,
};

/// In a graph with no more edges, a debug build compares each selection with all edges.
const MAX_AUDITED_EDGES: usize = 10_000;

#[derive(Default)]
pub struct Selection {
    /// The edges from which the next upper forest is chosen.
    likely_edges: Vec<u32>,
    /// The last upper forest.
    forest: Vec<u32>,
    reference: Option<Reference>,
    /// Whether the last call of `select` has taken a new reference.
    pub has_new_reference: bool,
}

impl Selection {
    /// Remembers the tree of a solve. If edges were fixed, the next solve may have others fixed, and can
    /// then use the edges that they have displaced.
    pub fn remember(&mut self, tree: &[u32], has_fixed_edges: bool) {
        tree.clone_into(&mut self.likely_edges);
        if has_fixed_edges {
            self.likely_edges
                .extend(self.forest.iter().filter(|edge| tree.binary_search(edge).is_err()));
        }
    }

    /// The ids of the edges that are not certainly out, or `None` if it is faster to filter all. A spanning
    /// forest of the whole graph has `rank` edges.
    pub fn select(&mut self, graph: &Shifted, rank: usize) -> Result<Option<Vec<u32>>, Error> {
        self.has_new_reference = false;
        let is_dense = graph.len() >= MIN_EDGES_PER_VERTEX * graph.graph.vertices as usize;
        if !is_dense || !graph.is_moderate() || graph.graph.vertices != graph.given.vertices {
            return Ok(None);
        }
        let upper = self.upper_forest(graph, rank);
        let selected = match self.read_reference(graph, &upper) {
            None => {
                check_memory(graph.len(), SELECTION_BYTES * graph.len() as u64)?;
                self.read_all(graph, &upper)
            }
            selected => selected,
        };
        self.forest = upper.edges;
        // The solve may end early without a tree, and the next one then starts from this forest.
        self.likely_edges.clone_from(&self.forest);
        Ok(selected)
    }

    fn upper_forest(&mut self, graph: &Shifted, rank: usize) -> UpperForest {
        let is_usable = |&edge: &u32| !graph.fixed.is_outside(edge);
        self.likely_edges.retain(is_usable);
        let upper = UpperForest::new(graph, &self.likely_edges);
        if upper.edges.len() == rank && upper.bottlenecks.weights().last() != Some(&f64::INFINITY) {
            return upper;
        }
        // Some part of the forest is missing, and these are the edges that are likely to replace it.
        let candidates = self.reference.iter().flat_map(|reference| &reference.candidates);
        let near = candidates.take(REPLACEMENTS_PER_VERTEX * rank).map(|candidate| candidate.edge);
        self.likely_edges
            .extend(near.chain(graph.limits.answered.iter().copied()).filter(is_usable));
        UpperForest::new(graph, &self.likely_edges)
    }

    fn read_reference(&mut self, graph: &Shifted, upper: &UpperForest) -> Option<Vec<u32>> {
        let reference = self.reference.as_mut()?;
        let candidates = reference.serve(reference.drift(graph, upper), graph.len())?;
        let selected = survivors(graph, upper, candidates);
        debug_assert!(
            graph.len() > MAX_AUDITED_EDGES || misses_nothing(graph, upper, &selected),
            "an edge with more slack in the reference than the drift still has some slack"
        );
        Some(selected)
    }

    /// Selects by reading every edge, or returns `None` if too many would be selected. On the way it takes a
    /// new reference, unless that is unlikely to serve a second solve.
    fn read_all(&mut self, graph: &Shifted, upper: &UpperForest) -> Option<Vec<u32>> {
        let mut horizon = 0.0;
        if graph.len() >= MIN_REFERENCE_EDGES {
            let sample = sampled_slacks(graph, upper);
            if sample.get(sample.len() / EDGES_PER_SELECTED) == Some(&0.0) {
                return None;
            }
            horizon = self.next_horizon(graph, upper, &sample);
        }
        if horizon > 0.0 {
            // The old one goes first, so that the two are never in memory together.
            self.reference = None;
            let reference = self.reference.insert(Reference::new(graph, upper, horizon));
            self.has_new_reference = true;
            return reference.serve(0.0, graph.len()).map(|near| survivors(graph, upper, near));
        }
        let mut selected = Vec::with_capacity(2 * upper.edges.len());
        within(graph, upper, 0.0, |edge, _| selected.push(edge));
        Some(selected)
    }

    /// The most slack that the edges of a new reference may have. It is 0 if no reference should be taken.
    fn next_horizon(&mut self, graph: &Shifted, upper: &UpperForest, sample: &[f64]) -> f64 {
        let quantile = |share: f64| {
            let slack = sample.get((share * sample.len() as f64) as usize);
            slack.copied().filter(|slack| slack.is_finite()).unwrap_or(0.0)
        };
        let Some(old) = &self.reference else { return quantile(FIRST_HORIZON_SHARE) };
        let drift = old.drift(graph, upper);
        let most = quantile(MAX_HORIZON_SHARE);
        // An infinite drift comes from an edge that is fixed out, and the old reference may serve again.
        if drift == f64::INFINITY {
            return 0.0;
        }
        if old.solves <= 1 && drift > most {
            // The offsets change so much that no reference would last. One with a tiny horizon costs next to
            // nothing, and lets the next solve measure whether that is still so.
            return f64::MIN_POSITIVE;
        }
        (HORIZON_PER_DRIFT * drift).min(most).max(f64::MIN_POSITIVE)
    }
}

/// The slacks of evenly spaced edges, ascending.
fn sampled_slacks(graph: &Shifted, upper: &UpperForest) -> Vec<f64> {
    let size = SLACK_SAMPLE.min(1 + graph.len() / 8);
    let edges = (0..graph.len()).step_by((graph.len() / size) | 1);
    let of_edge = |edge| slack(graph.shifted(edge).lower, graph.graph.ends(edge), upper);
    let mut sample: Vec<f64> = edges.map(of_edge).collect();
    sample.sort_unstable_by_key(|slack| slack.to_bits());
    sample
}

/// Whether every edge without slack is among the `selected` ones. It reads all edges.
fn misses_nothing(graph: &Shifted, upper: &UpperForest, selected: &[u32]) -> bool {
    let selected: FixedBitSet = selected.iter().map(|&edge| edge as usize).collect();
    let mut misses_nothing = true;
    within(graph, upper, 0.0, |edge, _| misses_nothing &= selected[edge as usize]);
    misses_nothing
}

/// The candidates that have no slack left.
fn survivors(graph: &Shifted, upper: &UpperForest, candidates: &[Candidate]) -> Vec<u32> {
    let survives = |&Candidate { lower, ends, edge }: &Candidate| {
        slack(lower + graph.offsets.of(edge as usize, ends), ends, upper) == 0.0
    };
    let mut selected = Vec::with_capacity(2 * upper.edges.len());
    for (index, word) in candidates.chunks(WORD).enumerate() {
        if !graph.offsets.by_edge.is_empty() {
            let next = candidates.iter().skip((index + 1) * WORD).take(WORD);
            next.for_each(|candidate| prefetch(&graph.offsets.by_edge, candidate.edge));
        }
        selected.extend(set_bits(mask_where(word, survives)).map(|bit| word[bit].edge));
    }
    selected
}
