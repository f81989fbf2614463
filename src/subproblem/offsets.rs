//! A subproblem's offsets, by edge and by vertex, and how far they have fallen since an earlier solve.

use crate::model::error::Error;
use crate::model::problem::Problem;
use crate::model::subproblem::{Subproblem, total_offset};
use crate::platform::vectors::with_wide_vectors;

/// A list is empty if the subproblem has no such offsets.
#[derive(Default)]
pub struct Offsets {
    pub by_edge: Vec<f64>,
    pub by_vertex: Vec<f64>,
    /// No offset of an edge, with those of its ends, is greater in size.
    pub magnitude: f64,
    /// The offsets by vertex at the last `mark`.
    marked: Vec<f64>,
    /// No offset by edge has fallen by more since then. Adding up the steps spares a second copy of them.
    fall_by_edge: f64,
}

impl Offsets {
    /// Takes new offsets, whose lengths are right. Faulty ones change nothing.
    pub fn replace(&mut self, subproblem: &Subproblem, problem: &Problem) -> Result<(), Error> {
        let [by_edge, by_vertex] =
            [subproblem.offsets, subproblem.vertex_offsets].map(Option::unwrap_or_default);
        let (of_edges, fall) = compare(by_edge, &self.by_edge);
        let (of_vertices, _) = compare(by_vertex, &[]);
        if !(of_edges + of_vertices).is_finite() {
            subproblem.check(problem)?;
        }
        by_edge.clone_into(&mut self.by_edge);
        by_vertex.clone_into(&mut self.by_vertex);
        self.magnitude = of_edges + 2.0 * of_vertices;
        // The fall has been rounded, and so is the sum that it joins.
        self.fall_by_edge += fall + 2.0 * f64::EPSILON * (fall.abs() + self.fall_by_edge.abs());
        Ok(())
    }

    /// The offset of an edge with those of its ends.
    #[inline(always)]
    pub fn of(&self, edge: usize, ends: [u32; 2]) -> f64 {
        total_offset(&self.by_edge, &self.by_vertex, edge, ends)
    }

    /// Makes these offsets the ones with which `fall` compares.
    pub fn mark(&mut self) {
        self.marked.clone_from(&self.by_vertex);
        self.fall_by_edge = 0.0;
    }

    /// Up to rounding, no edge's offset has fallen by more since the mark.
    pub fn fall(&self) -> f64 {
        self.fall_by_edge + 2.0 * compare(&self.by_vertex, &self.marked).1
    }
}

/// The greatest size of a new number, which is not finite if one of them is not, and the most by which
/// one is below its old value. An empty list stands for zeros.
fn compare(new: &[f64], old: &[f64]) -> (f64, f64) {
    match (new.is_empty(), old.is_empty()) {
        (true, true) => (0.0, 0.0),
        (true, false) => (0.0, old.iter().copied().fold(f64::MIN, f64::max)),
        (false, true) => scan(new, new, |new, _| -new),
        (false, false) => scan(new, old, |new, old| old - new),
    }
}

/// It keeps several maxima side by side, so that the loop vectorises.
#[inline(always)]
fn scan(new: &[f64], old: &[f64], fall: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    const LANES: usize = 8;
    with_wide_vectors(
        #[inline(always)]
        || {
            // As integers, sizes keep their order, and NaN is the greatest.
            let mut sizes = [0; LANES];
            let mut falls = [f64::MIN; LANES];
            let mut take = |new: &[f64], old: &[f64]| {
                for (lane, (&new, &old)) in new.iter().zip(old).enumerate() {
                    sizes[lane] = i64::max(sizes[lane], new.abs().to_bits() as i64);
                    falls[lane] =
                        if fall(new, old) > falls[lane] { fall(new, old) } else { falls[lane] };
                }
            };
            let (news, new_rest) = new.as_chunks::<LANES>();
            let (olds, old_rest) = old.as_chunks::<LANES>();
            news.iter().zip(olds).for_each(|(new, old)| take(new, old));
            take(new_rest, old_rest);
            let size = f64::from_bits(sizes.into_iter().fold(0, i64::max) as u64);
            (size, falls.into_iter().fold(f64::MIN, f64::max))
        },
    )
}
