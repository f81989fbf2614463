//! What the filter reads: the caller's arrays, or a part whose limits have narrowed.

use std::ops::Range;

use super::part::{Element, Part};
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::interval::Interval;
use crate::model::problem::Problem;
use crate::structures::bit_masks::mask_where;

/// The edges of a graph. An edge's *position* is its number here, from 0 to `len() - 1`.
pub trait Edges: Sync {
    fn len(&self) -> usize;

    fn vertices(&self) -> usize;

    fn ends(&self, position: usize) -> [u32; 2];

    fn limits(&self, position: usize) -> Interval;

    fn element(&self, position: u32) -> Element;

    /// The mask of those of up to 64 edges whose lower limit is below `pivot`.
    #[inline(always)]
    fn below(&self, positions: Range<usize>, pivot: f64) -> u64 {
        let bit = |(bit, position)| u64::from(self.limits(position).lower < pivot) << bit;
        positions.enumerate().map(bit).fold(0, |bits, bit| bits | bit)
    }

    /// Returns the error for the first faulty edge in a range. Only the caller's arrays can have
    /// one, so the default finds none.
    fn check(&self, _positions: Range<usize>) -> Result<(), Error> {
        Ok(())
    }
}

/// The edges of the caller's problem. `graph` is the problem's own graph, or a copy whose vertices
/// have been renumbered to leave no large gaps.
pub struct ProblemEdges<'a> {
    pub problem: Problem<'a>,
    pub graph: Graph<'a>,
}

impl Edges for ProblemEdges<'_> {
    fn len(&self) -> usize {
        self.graph.sources.len()
    }

    fn vertices(&self) -> usize {
        self.graph.vertices as usize
    }

    #[inline(always)]
    fn ends(&self, position: usize) -> [u32; 2] {
        self.graph.ends(position)
    }

    #[inline(always)]
    fn limits(&self, position: usize) -> Interval {
        self.problem.limits(position)
    }

    #[inline(always)]
    fn element(&self, position: u32) -> Element {
        Element::of(&self.problem, position)
    }

    #[inline(always)]
    fn below(&self, positions: Range<usize>, pivot: f64) -> u64 {
        mask_where(&self.problem.lower[positions], |&lower| lower < pivot)
    }

    #[inline(always)]
    fn check(&self, positions: Range<usize>) -> Result<(), Error> {
        self.problem.check_edges(positions)
    }
}

impl Edges for Part<'_> {
    fn len(&self) -> usize {
        self.elements.len()
    }

    fn vertices(&self) -> usize {
        Part::vertices(self)
    }

    #[inline(always)]
    fn ends(&self, position: usize) -> [u32; 2] {
        self.ends[position]
    }

    #[inline(always)]
    fn limits(&self, position: usize) -> Interval {
        self.elements[position].limits
    }

    #[inline(always)]
    fn element(&self, position: u32) -> Element {
        self.elements[position as usize]
    }

    #[inline(always)]
    fn below(&self, positions: Range<usize>, pivot: f64) -> u64 {
        mask_where(&self.elements[positions], |element| element.limits.lower < pivot)
    }
}
