//! Circuits as lists of their live edges.

use super::cuts::Cuts;
use super::maximum::{Maximum, index_of, link};
use super::view::{State, View};
use crate::model::interval::ordered;
use crate::reduce::{Part, Shape};
use crate::structures::link_cut::Summary;
use crate::structures::parent_forest::{Link, ParentForest};
use crate::structures::rooted_forest::RootedForest;
use crate::structures::workers::Workers;
use crate::tuning::circuits::{STEPS_PER_CIRCUIT, STEPS_PER_EDGE, USUAL_PATH};

enum Source {
    Paths(ParentForest),
    Cuts(Cuts),
    /// Independence tests on a matroid, or on the matroid whose dual this is.
    Tests {
        dual: bool,
    },
}

pub struct Listed {
    source: Source,
    circuit: Vec<Link>,
    /// The maximum of the circuit, until one of its edges changes.
    maximum: Option<Maximum>,
    /// List entries read so far, and how much work would make a link-cut tree the faster way.
    read: usize,
    pub(super) allowance: usize,
}

impl Listed {
    /// A graph comes with its tree rooted.
    pub fn circuits(part: &Part, forest: Option<&RootedForest>, workers: Workers) -> Self {
        let Some(forest) = forest else { return Self::new(part, Source::Tests { dual: false }) };
        let paths = ParentForest::new(forest, |index| link(index, part.limits(index)), workers);
        Self::new(part, Source::Paths(paths))
    }

    pub fn cuts(part: &Part) -> Self {
        Self::new(
            part,
            match part.shape {
                Shape::Graph { vertices } => Source::Cuts(Cuts::new(vertices, &part.ends)),
                Shape::Matroid(_) => Source::Tests { dual: true },
            },
        )
    }

    fn new(part: &Part, source: Source) -> Self {
        Self {
            source,
            circuit: Vec::with_capacity(USUAL_PATH),
            maximum: None,
            read: 0,
            allowance: STEPS_PER_EDGE * part.len(),
        }
    }

    /// Whether a graph's paths have turned out long. Reading a list is cheaper than walking.
    #[inline]
    pub fn is_slow(&self) -> bool {
        matches!(&self.source, Source::Paths(forest) if forest.steps + self.read / 2 > self.allowance)
    }

    /// Starts loading the vertices `height` edges above the ends of an edge that will come soon.
    #[inline]
    pub fn prefetch(&self, ends: impl Fn() -> [u32; 2], height: usize) {
        if let Source::Paths(forest) = &self.source {
            ends().into_iter().for_each(|end| forest.prefetch(end, height));
        }
    }

    #[inline]
    pub fn find_circuit(&mut self, state: &State<impl View>, index: u32) -> bool {
        self.circuit.clear();
        self.maximum = None;
        self.allowance += STEPS_PER_CIRCUIT;
        match &mut self.source {
            Source::Paths(forest) => {
                forest.path(state.part.ends[index as usize], ordered(state.line), &mut self.circuit)
            }
            Source::Cuts(cuts) => {
                cuts.list(&state.part, index, |edge| self.circuit.extend(state.live_link(edge)));
                true
            }
            Source::Tests { dual } => {
                let Some(edges) = by_tests(state, index, *dual) else { return false };
                self.circuit.extend(edges.into_iter().map(|edge| state.link(edge)));
                true
            }
        }
    }

    pub fn circuit(&self) -> &[Link] {
        &self.circuit
    }

    /// The maximum as the basis's view has it.
    #[inline]
    pub fn maximum(&mut self) -> Maximum {
        *self.maximum.get_or_insert_with(|| {
            self.read += self.circuit.len();
            self.circuit
                .iter()
                .fold(Maximum::EMPTY, |most, &link| most.join(&Maximum::of_link(link)))
        })
    }

    /// The circuit, for one more pass over it, which counts towards the time that lists take.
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
    pub fn refresh(&mut self, state: &State<impl View>, index: u32) {
        let Some(edge) = self.circuit.iter_mut().find(|link| index_of(link) == index) else {
            return;
        };
        match &mut self.source {
            Source::Paths(forest) => forest.change(edge, state.link(index)),
            _ => *edge = state.link(index),
        }
        self.maximum = None;
    }

    pub fn remove(&mut self, index: u32) {
        if let Source::Paths(forest) = &mut self.source {
            let edge = self.circuit.iter().find(|link| index_of(link) == index);
            forest.cut(*edge.expect("the edge is on the circuit"));
        }
    }

    pub fn insert(&mut self, state: &State<impl View>, index: u32) {
        if let Source::Paths(forest) = &mut self.source {
            forest.link(state.part.ends[index as usize], state.link(index));
        }
    }
}

/// The live edges of a circuit in a matroid, or nothing if `index` closes none.
fn by_tests(state: &State<impl View>, index: u32, dual: bool) -> Option<Vec<u32>> {
    let part = &state.part;
    let mut basis = part.tree.clone();
    if dual {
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
