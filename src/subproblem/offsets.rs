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
    /// A bound on the absolute value of any edge's offset, with those of its ends.
    pub magnitude: f64,
    /// The offsets by vertex at the last `mark`.
    marked: Vec<f64>,
    /// A bound on how far any offset by edge has fallen since then. It is the sum of the greatest falls from
    /// one solve to the next, which saves keeping a second copy of these offsets.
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
        // The last term allows for the rounding of the fall, and of this sum.
        self.fall_by_edge += fall + 2.0 * f64::EPSILON * (fall.abs() + self.fall_by_edge.abs());
        Ok(())
    }

    /// The memory that `replace` takes for the offsets of a subproblem.
    pub fn bytes_to_copy(&self, subproblem: &Subproblem) -> u64 {
        let bytes = |new: Option<&[f64]>, old: &Vec<f64>| {
            new.filter(|new| new.len() > old.capacity()).map_or(0, size_of_val)
        };
        // The offsets by vertex have a second copy for the mark.
        let by_vertex = 2 * bytes(subproblem.vertex_offsets, &self.by_vertex);
        (bytes(subproblem.offsets, &self.by_edge) + by_vertex) as u64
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

    /// A bound on how far any edge's offset has fallen since the mark, up to rounding.
    pub fn fall(&self) -> f64 {
        self.fall_by_edge + 2.0 * compare(&self.by_vertex, &self.marked).1
    }
}

/// Returns the greatest absolute value of a new number, and the most by which one has fallen below its
/// old value. The first is not finite if one of the numbers is not. An empty list stands for zeros.
fn compare(new: &[f64], old: &[f64]) -> (f64, f64) {
    match (new.is_empty(), old.is_empty()) {
        (true, true) => (0.0, 0.0),
        (true, false) => (0.0, old.iter().copied().fold(f64::MIN, f64::max)),
        (false, true) => scan(new, new, |new, _| -new),
        (false, false) => scan(new, old, |new, old| old - new),
    }
}

/// Does the work of `compare`. It keeps several maxima side by side, so that the loop vectorises.
#[inline(always)]
fn scan(new: &[f64], old: &[f64], fall: impl Fn(f64, f64) -> f64) -> (f64, f64) {
    const LANES: usize = 8;
    with_wide_vectors(
        #[inline(always)]
        || {
            // The bits of absolute values keep their order as integers, and those of NaN are the greatest.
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
