//! Circuits as lists of their live edges.

use super::cuts::Cuts;
use super::maximum::{Maximum, index_of, link};
use super::view::{BasisState, View};
use crate::model::interval::ordered;
use crate::reduce::{Part, Shape};
use crate::structures::link_cut::PathSummary;
use crate::structures::parent_forest::{Link, ParentForest};
use crate::structures::rooted_forest::RootedForest;
use crate::structures::workers::Workers;
use crate::tuning::circuits::{READS_PER_STEP, STEPS_PER_CIRCUIT, STEPS_PER_EDGE, USUAL_PATH};

/// How a circuit is found.
enum CircuitSource {
    /// By walking a path in a graph's tree.
    Paths(ParentForest),
    /// By listing a cut of a graph, which is a circuit of its dual.
    Cuts(Cuts),
    /// By independence tests of a matroid. With `dual`, the circuits are those of its dual.
    Tests { dual: bool },
}

pub struct Listed {
    source: CircuitSource,
    /// The live edges of the current circuit, without the edge that closes it.
    circuit: Vec<Link>,
    /// The maximum of the circuit, until one of its edges changes.
    maximum: Option<Maximum>,
    /// The number of list entries that have been read so far.
    read: usize,
    /// The steps that a link-cut tree would have taken so far, building it included.
    pub(super) allowance: usize,
}

impl Listed {
    /// Lists the circuits of `part.tree`. For a graph, `forest` must be that tree, rooted.
    pub fn circuits(part: &Part, forest: Option<&RootedForest>, workers: Workers) -> Self {
        let Some(forest) = forest else {
            return Self::new(part, CircuitSource::Tests { dual: false });
        };
        let paths = ParentForest::new(forest, |index| link(index, part.limits(index)), workers);
        Self::new(part, CircuitSource::Paths(paths))
    }

    /// Lists the circuits of `part.tree` in the dual of the graph or matroid.
    pub fn cuts(part: &Part) -> Self {
        Self::new(
            part,
            match part.shape {
                Shape::Graph { vertices } => CircuitSource::Cuts(Cuts::new(vertices, &part.ends)),
                Shape::Matroid(_) => CircuitSource::Tests { dual: true },
            },
        )
    }

    fn new(part: &Part, source: CircuitSource) -> Self {
        Self {
            source,
            circuit: Vec::with_capacity(USUAL_PATH),
            maximum: None,
            read: 0,
            allowance: STEPS_PER_EDGE * part.len(),
        }
    }

    /// Whether a graph's paths have turned out so long that a link-cut tree would have been faster.
    #[inline]
    pub fn is_slow(&self) -> bool {
        let CircuitSource::Paths(forest) = &self.source else { return false };
        forest.steps + self.read / READS_PER_STEP > self.allowance
    }

    /// Starts loading the vertices `height` edges above the ends of an edge that will come soon.
    #[inline]
    pub fn prefetch(&self, ends: impl Fn() -> [u32; 2], height: usize) {
        if let CircuitSource::Paths(forest) = &self.source {
            ends().into_iter().for_each(|end| forest.prefetch(end, height));
        }
    }

    #[inline]
    pub fn find_circuit(&mut self, state: &BasisState<impl View>, index: u32) -> bool {
        self.circuit.clear();
        self.maximum = None;
        self.allowance += STEPS_PER_CIRCUIT;
        match &mut self.source {
            CircuitSource::Paths(forest) => {
                forest.path(state.part.ends[index as usize], ordered(state.line), &mut self.circuit)
            }
            CircuitSource::Cuts(cuts) => {
                cuts.list(&state.part, index, |edge| self.circuit.extend(state.live_link(edge)));
                true
            }
            CircuitSource::Tests { dual } => {
                let Some(edges) = by_tests(state, index, *dual) else { return false };
                self.circuit.extend(edges.into_iter().map(|edge| state.link(edge)));
                true
            }
        }
    }

    pub fn circuit(&self) -> &[Link] {
        &self.circuit
    }

    /// The maximum of the circuit, by the keys that the view sees.
    #[inline]
    pub fn maximum(&mut self) -> Maximum {
        *self.maximum.get_or_insert_with(|| {
            self.read += self.circuit.len();
            self.circuit
                .iter()
                .fold(Maximum::EMPTY, |most, &link| most.join(&Maximum::of_link(link)))
        })
    }

    /// The circuit, for a caller that will read all of it. That work counts towards
    /// [`Self::is_slow`].
    #[inline]
    pub fn read(&mut self) -> &[Link] {
        self.read += self.circuit.len();
        &self.circuit
    }

    /// Forgets the edges of the circuit that do not reach above `line`.
    pub fn keep_above(&mut self, line: f64) {
        self.circuit.retain(|link| link.key > ordered(line));
    }

    /// Reads the limits of an edge of the circuit again.
    #[inline]
    pub fn refresh(&mut self, state: &BasisState<impl View>, index: u32) {
        let Some(edge) = self.circuit.iter_mut().find(|link| index_of(link) == index) else {
            return;
        };
        match &mut self.source {
            CircuitSource::Paths(forest) => forest.change(edge, state.link(index)),
            _ => *edge = state.link(index),
        }
        self.maximum = None;
    }

    pub fn remove(&mut self, index: u32) {
        if let CircuitSource::Paths(forest) = &mut self.source {
            let edge = self.circuit.iter().find(|link| index_of(link) == index);
            forest.cut(*edge.expect("the edge is on the circuit"));
        }
    }

    pub fn insert(&mut self, state: &BasisState<impl View>, index: u32) {
        if let CircuitSource::Paths(forest) = &mut self.source {
            forest.link(state.part.ends[index as usize], state.link(index));
        }
    }
}

/// The live edges of the circuit that `index` closes in a matroid, or `None` if it closes none.
fn by_tests(state: &BasisState<impl View>, index: u32, dual: bool) -> Option<Vec<u32>> {
    let part = &state.part;
    let mut basis = part.tree.clone();
    if dual {
        // The tests are those of the primal, whose basis is the complement.
        basis.toggle_range(..);
    } else if part.is_independent_toggled(&basis, index) {
        return None;
    }
    Some(part.exchanges(
        &basis,
        index,
        part.tree.ones().filter(|&other| state.live_link(other as u32).is_some()),
    ))
}
