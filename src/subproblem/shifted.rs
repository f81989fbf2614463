//! A graph as one subproblem sees it: with every answer and offset, and without the fixed edges.
//!
//! Nothing is copied. A fixed edge keeps its position, and appears as a loop. Rounding is monotone, so a
//! shifted weight lies within its shifted limits, though it may land on one.

use std::ops::Range;

use fixedbitset::FixedBitSet;

use super::fixed::Fixed;
use super::limits::PresentLimits;
use super::offsets::Offsets;
use crate::algorithms::source::EdgeSource;
use crate::model::error::{Error, check_memory};
use crate::model::graph::Graph;
use crate::model::interval::Interval;
use crate::model::problem::Problem;
use crate::model::subproblem::shift;
use crate::reduce::{Edges, Element, Part, Shape};
use crate::structures::bit_masks::mask_where;
use crate::structures::compensated_sum::WeightSum;
use crate::tuning::memory::FOREST_BYTES;

/// Whether each edge appears with both its limits, or as known to weigh its lower or its upper limit.
#[derive(Clone, Copy, PartialEq)]
pub enum Side {
    Both,
    Lower,
    Upper,
}

#[derive(Clone, Copy)]
pub struct Shifted<'v> {
    pub problem: Problem<'v>,
    /// The graph as the user has numbered it. The offsets by vertex go by these numbers.
    pub given: Graph<'v>,
    /// The same graph, renumbered without its lone vertices if those are most.
    pub graph: Graph<'v>,
    pub limits: &'v PresentLimits,
    pub offsets: &'v Offsets,
    pub fixed: &'v Fixed,
    /// The edges that appear as loops.
    pub left_out: &'v FixedBitSet,
    pub side: Side,
}

impl Shifted<'_> {
    /// The limits of an edge with its offsets. Unlike [`Edges::limits`], this ignores `side`.
    #[inline(always)]
    pub fn shifted(&self, edge: usize) -> Interval {
        let Interval { lower, upper } = self.limits.of(&self.problem, edge);
        let offset = self.offsets.of(edge, self.given.ends(edge));
        Interval { lower: shift(lower, offset), upper: shift(upper, offset) }
    }

    #[inline(always)]
    pub fn shift(&self, number: f64, edge: usize) -> f64 {
        shift(number, self.offsets.of(edge, self.given.ends(edge)))
    }

    /// Stores the lower limit of each edge in a range, with its offsets, by plain sums that vectorise. The
    /// offsets must be [moderate](Self::is_moderate). A limit that overflows comes out as infinite.
    #[inline(always)]
    pub fn rough_lower_limits(&self, edges: Range<usize>, lower: &mut [f64]) {
        let Offsets { by_edge, by_vertex, .. } = self.offsets;
        let ends = self.given.sources[edges.clone()].iter().zip(&self.given.targets[edges.clone()]);
        if by_vertex.is_empty() {
            lower.fill(0.0);
        } else {
            let of_ends = ends.map(|(&u, &v)| by_vertex[u as usize] + by_vertex[v as usize]);
            lower.iter_mut().zip(of_ends).for_each(|(sum, offset)| *sum = offset);
        }
        for list in [by_edge, &self.limits.lower].into_iter().filter(|list| !list.is_empty()) {
            lower.iter_mut().zip(&list[edges.clone()]).for_each(|(sum, term)| *sum += term);
        }
    }

    /// The weight of a tree with its offsets, or else the number of its edges that are unknown.
    pub fn weight(&self, tree: &[u32]) -> Result<f64, usize> {
        let mut sum = WeightSum::default();
        let mut unknown = 0;
        for limits in tree.iter().map(|&edge| self.shifted(edge as usize)) {
            match limits.is_known() {
                true => sum = sum.plus(limits.lower),
                false => unknown += 1,
            }
        }
        if unknown == 0 { Ok(sum.total()) } else { Err(unknown) }
    }

    /// Fails unless there is memory for a few spanning forests with their tables, and a few sets of edges.
    pub fn check_memory_for_forests(&self) -> Result<(), Error> {
        check_memory(self.len(), FOREST_BYTES * u64::from(self.graph.vertices) + self.len() as u64)
    }

    /// Whether no sum of offsets can overflow.
    pub fn is_moderate(&self) -> bool {
        self.offsets.magnitude < f64::MAX / 16.0
    }

    /// A copy of some edges, without those that are loops.
    pub fn part(&self, edges: &[u32]) -> Part<'static> {
        let mut elements = Vec::with_capacity(edges.len());
        let mut ends = Vec::with_capacity(edges.len());
        for &edge in edges {
            let [u, v] = self.ends(edge as usize);
            if u != v {
                elements.push(Edges::element(self, edge));
                ends.push([u, v]);
            }
        }
        Part::new(Shape::Graph { vertices: self.vertices() }, elements, ends)
    }
}

impl Edges for Shifted<'_> {
    fn len(&self) -> usize {
        self.limits.lower.len()
    }

    fn vertices(&self) -> usize {
        self.fixed.vertices
    }

    #[inline(always)]
    fn ends(&self, edge: usize) -> [u32; 2] {
        if self.left_out[edge] { [0; 2] } else { self.fixed.contracted(self.graph.ends(edge)) }
    }

    #[inline(always)]
    fn limits(&self, edge: usize) -> Interval {
        let limits = self.shifted(edge);
        match self.side {
            Side::Both => limits,
            Side::Lower => Interval::exact(limits.lower.max(f64::MIN)),
            Side::Upper => Interval::exact(limits.upper.min(f64::MAX)),
        }
    }

    #[inline(always)]
    fn element(&self, id: u32) -> Element {
        Element { limits: self.limits(id as usize), cost: self.problem.cost(id as usize), id }
    }

    #[inline(always)]
    fn below(&self, edges: Range<usize>, pivot: f64) -> u64 {
        let lower = &mut [0.0; 64][..edges.len()];
        if self.side != Side::Upper && self.is_moderate() && pivot.abs() < f64::MAX {
            self.rough_lower_limits(edges, lower);
        } else {
            lower.iter_mut().zip(edges).for_each(|(lower, edge)| *lower = self.limits(edge).lower);
        }
        mask_where(lower, |&lower| lower < pivot)
    }
}

impl EdgeSource for Shifted<'_> {
    #[inline]
    fn element(&self, id: u32) -> Element {
        Edges::element(self, id)
    }

    fn prediction(&self, id: u32) -> f64 {
        let guess = self.problem.prediction(id);
        if guess.is_nan() { guess } else { self.shift(guess, id as usize) }
    }

    fn given_ends(&self, id: u32) -> [u32; 2] {
        self.given.ends(id as usize)
    }

    fn all_edges(&self) -> impl Edges {
        *self
    }
}
