//! All that has changed about a problem since it was given: its answers, offsets and fixed edges.

use super::fixed::Fixed;
use super::known::Known;
use super::offsets::Offsets;
use super::shifted::{Shifted, Side};
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::problem::Problem;
use crate::model::subproblem::Subproblem;

pub struct Changes {
    pub known: Known,
    pub offsets: Offsets,
    fixed: Fixed,
    /// The number of vertices and the ends of the edges, if the graph has been renumbered.
    renumbered: Option<(u32, [Vec<u32>; 2])>,
}

impl Changes {
    pub fn none(problem: &Problem) -> Self {
        let known = Known::new(problem);
        let (offsets, fixed, renumbered) = Default::default();
        let mut changes = Self { known, offsets, fixed, renumbered };
        if let Ok(given) = problem.graph() {
            let copy =
                |graph: Graph| (graph.vertices, [graph.sources.to_vec(), graph.targets.to_vec()]);
            changes.renumbered = given.has_sparse_numbers().then(|| given.renumbered(copy));
            changes.fixed = Fixed::new(&Subproblem::default(), changes.graph(given));
        }
        changes
    }

    /// Moves to a subproblem. One that is faulty changes nothing.
    pub fn change(&mut self, subproblem: &Subproblem, problem: &Problem) -> Result<(), Error> {
        subproblem.check_all_but_offsets(problem)?;
        self.offsets.replace(subproblem, problem)?;
        self.fixed = Fixed::new(subproblem, self.graph(problem.graph()?));
        Ok(())
    }

    /// The problem, which must be a graph, with these changes.
    #[inline]
    pub fn applied<'v>(&'v self, problem: Problem<'v>) -> Shifted<'v> {
        let Self { known, offsets, fixed, .. } = self;
        let given = problem.graph().expect("matroids have been refused");
        let graph = self.graph(given);
        let left_out = &fixed.edges;
        Shifted { problem, given, graph, known, offsets, fixed, left_out, side: Side::Both }
    }

    #[inline]
    fn graph<'v>(&'v self, given: Graph<'v>) -> Graph<'v> {
        let renumbered = self.renumbered.as_ref();
        renumbered
            .map_or(given, |(vertices, [sources, targets])| Graph::new(*vertices, sources, targets))
    }
}
