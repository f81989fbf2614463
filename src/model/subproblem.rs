//! One of many solves of the same graph, and how a solve can end.

use super::error::Error;
use super::problem::Problem;

/// What a node of a search, or a step of a Lagrangian relaxation, changes about a graph. Start from
/// the default, which changes nothing, and give it to [`Session::restart`](crate::Session::restart).
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Subproblem<'a> {
    /// A finite number for each edge, which is added to its weight and its limits.
    pub offsets: Option<&'a [f64]>,
    /// A finite number for each vertex, which is added to every edge at that vertex. With both kinds, the
    /// edge `e` from `u` to `v` weighs `weight + (offsets[e] + (vertex_offsets[u] + vertex_offsets[v]))`,
    /// and each of these sums is rounded.
    pub vertex_offsets: Option<&'a [f64]>,
    /// The edges that must be in the tree.
    pub fixed_in: &'a [u32],
    /// The edges that must not.
    pub fixed_out: &'a [u32],
    /// The solve ends once the minimum weight is known to be at least this. Default: infinite.
    pub cutoff: f64,
}

impl Default for Subproblem<'_> {
    fn default() -> Self {
        Self {
            offsets: None,
            vertex_offsets: None,
            fixed_in: &[],
            fixed_out: &[],
            cutoff: f64::INFINITY,
        }
    }
}

impl Subproblem<'_> {
    pub(crate) fn check(&self, problem: &Problem) -> Result<(), Error> {
        self.check_all_but_offsets(problem)?;
        let remedy = "give a finite one, or fix the edge in or out";
        check_finite(self.offsets, "edge", remedy)?;
        check_finite(self.vertex_offsets, "vertex", "give a finite one")
    }

    /// Leaves out only the pass over the values of the offsets.
    pub(crate) fn check_all_but_offsets(&self, problem: &Problem) -> Result<(), Error> {
        let vertices = problem.graph()?.vertices as usize;
        self.offsets.map_or(Ok(()), |offsets| problem.check_length("offsets", offsets))?;
        if let Some(found) = self.vertex_offsets.map(<[f64]>::len).filter(|&len| len != vertices) {
            return Err(Error::Usage(format!(
                "`vertex_offsets` has {found} entries for {vertices} vertices: give one for each vertex"
            )));
        }
        if self.cutoff.is_nan() {
            return Err(Error::Usage("the cutoff is NaN: give a number, or leave it out".into()));
        }
        self.fixed_in
            .iter()
            .chain(self.fixed_out)
            .try_for_each(|&edge| problem.check_exists(edge))?;
        let mut inside = self.fixed_in.to_vec();
        inside.sort_unstable();
        match self.fixed_out.iter().find(|edge| inside.binary_search(edge).is_ok()) {
            Some(edge) => {
                Err(Error::Usage(format!("edge {edge} is fixed both in and out: choose one")))
            }
            None => Ok(()),
        }
    }
}

fn check_finite(offsets: Option<&[f64]>, kind: &str, remedy: &str) -> Result<(), Error> {
    match offsets.unwrap_or_default().iter().enumerate().find(|(_, offset)| !offset.is_finite()) {
        Some((place, offset)) => {
            Err(Error::Usage(format!("{kind} {place}: the offset is {offset:?}: {remedy}")))
        }
        None => Ok(()),
    }
}

/// What is added to the weight of an edge. An empty list stands for zeros.
#[inline(always)]
pub(crate) fn total_offset(
    by_edge: &[f64],
    by_vertex: &[f64],
    edge: usize,
    [u, v]: [u32; 2],
) -> f64 {
    let of_ends =
        if by_vertex.is_empty() { 0.0 } else { by_vertex[u as usize] + by_vertex[v as usize] };
    if by_edge.is_empty() { of_ends } else { by_edge[edge] + of_ends }
}

/// A weight or a limit with an offset. A finite one stays finite, so that limits still hold a weight.
///
/// Each comparison compiles to a minimum or a maximum, where `f64::clamp` would branch.
#[inline(always)]
pub(crate) fn shift(number: f64, offset: f64) -> f64 {
    let least = if number < f64::MIN { number } else { f64::MIN };
    let most = if number > f64::MAX { number } else { f64::MAX };
    let offset = if offset > f64::MIN { offset } else { f64::MIN };
    let sum = number + if offset < f64::MAX { offset } else { f64::MAX };
    let sum = if sum > least { sum } else { least };
    if sum < most { sum } else { most }
}

/// What a solve has found. `CutOff`, `Cycle` and `Disconnected` come only from a [`Subproblem`], and
/// have no tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Outcome {
    /// The tree is certainly minimum, and CUT-WEIGHT has its weight. With another algorithm that
    /// weight may be above the cutoff, since the lower bound may not have reached it.
    Certain,
    /// The solve has stopped before it has proven a tree, and the tree is the best guess.
    Uncertain,
    /// The minimum weight is at least the cutoff.
    CutOff,
    /// The edges that are fixed in close a cycle, or one of them does not exist.
    Cycle,
    /// Without the edges that are fixed out, the graph has more components.
    Disconnected,
    /// The tree is certainly minimum, but CUT-WEIGHT has stopped before it had the weight.
    WeightUnknown,
    /// With soft limits, some answers were outside their limits. The tree is minimum unless an edge that
    /// was never asked is outside its limits too.
    LimitsViolated,
}
