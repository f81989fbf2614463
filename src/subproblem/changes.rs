//! All that has changed about a problem since it was given: its limits, and its present subproblem.

use super::fixed::Fixed;
use super::limits::PresentLimits;
use super::offsets::Offsets;
use super::shifted::{Shifted, Side};
use crate::model::error::{Error, check_memory};
use crate::model::graph::Graph;
use crate::model::problem::Problem;
use crate::model::subproblem::Subproblem;
use crate::tuning::memory::{FOREST_BYTES, SELECTION_BYTES};

pub struct Changes {
    pub limits: PresentLimits,
    pub offsets: Offsets,
    fixed: Fixed,
    pub cutoff: f64,
    /// The graph without its lone vertices, if those are most of its vertices.
    renumbered: Option<RenumberedGraph>,
}

struct RenumberedGraph {
    vertices: u32,
    sources: Vec<u32>,
    targets: Vec<u32>,
}

impl Changes {
    /// The changes in `slot`. If it is empty, it first gets ones that change nothing.
    #[inline]
    pub fn get_or_make<'s>(
        slot: &'s mut Option<Box<Self>>,
        problem: &Problem,
    ) -> Result<&'s mut Self, Error> {
        match slot {
            Some(changes) => Ok(changes),
            None => Ok(slot.insert(Box::new(Self::none(problem)?))),
        }
    }

    fn none(problem: &Problem) -> Result<Self, Error> {
        let given = problem.graph().ok();
        let sparse = given.filter(Graph::has_sparse_numbers);
        let bytes_each = if sparse.is_some() { FOREST_BYTES } else { SELECTION_BYTES };
        check_memory(problem.edges(), bytes_each * problem.edges() as u64)?;
        let copy = |graph: Graph| RenumberedGraph {
            vertices: graph.vertices,
            sources: graph.sources.to_vec(),
            targets: graph.targets.to_vec(),
        };
        let mut changes = Self {
            limits: PresentLimits::new(problem),
            offsets: Offsets::default(),
            fixed: Fixed::default(),
            cutoff: f64::INFINITY,
            renumbered: sparse.map(|graph| graph.renumbered(copy)),
        };
        if let Some(given) = given {
            changes.fixed = Fixed::new(&Subproblem::default(), changes.graph(given));
        }
        Ok(changes)
    }

    /// Moves to a subproblem. After an error nothing has changed.
    pub fn set_subproblem(
        &mut self,
        subproblem: &Subproblem,
        problem: &Problem,
    ) -> Result<(), Error> {
        subproblem.check_all_but_offsets(problem)?;
        let vertices = self.graph(problem.graph()?).vertices;
        let bytes = self.offsets.bytes_to_copy(subproblem) + FOREST_BYTES * u64::from(vertices);
        check_memory(problem.edges(), bytes + problem.edges() as u64 / 8)?;
        self.offsets.replace(subproblem, problem)?;
        self.fixed = Fixed::new(subproblem, self.graph(problem.graph()?));
        self.cutoff = subproblem.cutoff;
        Ok(())
    }

    /// Calls `work` on the present subproblem.
    pub fn with_subproblem<T>(&self, work: impl FnOnce(&Subproblem) -> T) -> T {
        let fixed = self.fixed.edges.ones().map(|edge| edge as u32);
        let fixed_out: Vec<u32> = fixed.filter(|&edge| self.fixed.is_outside(edge)).collect();
        let [offsets, vertex_offsets] = [&self.offsets.by_edge, &self.offsets.by_vertex]
            .map(|offsets| Some(&offsets[..]).filter(|offsets| !offsets.is_empty()));
        let fixed_in = &self.fixed.inside;
        work(&Subproblem {
            offsets,
            vertex_offsets,
            fixed_in,
            fixed_out: &fixed_out,
            cutoff: self.cutoff,
        })
    }

    /// The problem, which must be a graph, with these changes.
    #[inline]
    pub fn applied<'v>(&'v self, problem: Problem<'v>) -> Shifted<'v> {
        let Self { limits, offsets, fixed, .. } = self;
        let given = problem.graph().expect("matroids have been refused");
        let graph = self.graph(given);
        let left_out = &fixed.edges;
        Shifted { problem, given, graph, limits, offsets, fixed, left_out, side: Side::Both }
    }

    #[inline]
    fn graph<'v>(&'v self, given: Graph<'v>) -> Graph<'v> {
        let renumbered = self.renumbered.as_ref();
        renumbered.map_or(given, |it| Graph::new(it.vertices, &it.sources, &it.targets))
    }
}
