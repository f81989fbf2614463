//! Solving the graph of a session again and again.

use std::mem::MaybeUninit;

use super::handle::{HandleState, enter};
use super::pointers::{array, check_reserved, output_array, required};
use super::result::OutcomeCode;
use super::session::CSession;
use super::status::{Fault, Status, guard};
use crate::{AsProblem, Problem, Subproblem};

/// What a node of a search, or a step of a Lagrangian relaxation, changes about a graph. Start from
/// zeros, which change nothing.
#[repr(C)]
#[derive(Clone, Copy, Default)]
pub struct CSubproblem {
    /// A finite number for each edge, which is added to its weight and its limits. May be NULL.
    pub offsets: *const f64,
    /// The edges that must be in the tree.
    pub fixed_in: *const u32,
    /// Their number.
    pub fixed_in_count: usize,
    /// The edges that must not.
    pub fixed_out: *const u32,
    /// Their number.
    pub fixed_out_count: usize,
    /// Whether there is a cutoff.
    pub has_cutoff: bool,
    /// The solve ends once the minimum weight is known to be at least this. Without `has_cutoff` it must
    /// be 0, so that a cutoff is never ignored in silence.
    pub cutoff: f64,
    /// A finite number for each vertex, which is added to every edge at that vertex. May be NULL. With both
    /// kinds, the edge `e` from `u` to `v` weighs `weight + (offsets[e] + (vertex_offsets[u] +
    /// vertex_offsets[v]))`, and each of these sums is rounded.
    pub vertex_offsets: *const f64,
    /// Zero.
    pub reserved: [u64; 7],
}

/// What one solve of a session has found. The fields that `umst_result` has too mean the same there.
#[repr(C)]
pub struct CSummary {
    /// The edges of the forest, ascending. The session owns them until the next summary, or until it is freed.
    pub tree: *const u32,
    /// Their number.
    pub tree_size: usize,
    /// The weight of the forest with its offsets after a finished run of `UMST_CUT_WEIGHT`, or else NAN.
    pub tree_weight: f64,
    /// How much heavier than the minimum the forest can be.
    pub max_excess: f64,
    /// The number of answers that this solve has used, and no earlier one.
    pub queries: usize,
    /// What the solve has found.
    pub outcome: OutcomeCode,
    /// Room for later versions.
    pub reserved: [u64; 4],
}

impl CSubproblem {
    /// # Safety
    ///
    /// Each array that is not NULL must have its length, which for the offsets is the problem's.
    pub(super) unsafe fn checked<'a>(&self, problem: &Problem) -> Result<Subproblem<'a>, Fault> {
        check_reserved(&self.reserved, "subproblem")?;
        if !self.has_cutoff && self.cutoff != 0.0 {
            return Err(Fault::usage(
                "`subproblem.cutoff` is not 0, but `has_cutoff` is false: set both or neither",
            ));
        }
        let vertices = problem.graph()?.vertices as usize;
        // SAFETY: the caller vouches for the lengths.
        unsafe {
            let offsets = |first: *const f64, length: usize, name: &str| {
                (!first.is_null()).then(|| array(first, length, name)).transpose()
            };
            Ok(Subproblem {
                offsets: offsets(self.offsets, problem.edges(), "subproblem.offsets")?,
                vertex_offsets: offsets(
                    self.vertex_offsets,
                    vertices,
                    "subproblem.vertex_offsets",
                )?,
                fixed_in: array(self.fixed_in, self.fixed_in_count, "subproblem.fixed_in")?,
                fixed_out: array(self.fixed_out, self.fixed_out_count, "subproblem.fixed_out")?,
                cutoff: if self.has_cutoff { self.cutoff } else { f64::INFINITY },
            })
        }
    }
}

/// Starts a new solve of the session's graph, and makes the session READY. `subproblem` may be NULL,
/// and it and its arrays are copied. One that is refused changes nothing.
///
/// The session keeps its answers, so no edge is asked twice, and the oracle still gives weights
/// without their offsets. An open batch is dropped: give a late answer to `umst_session_recall`.
/// The answers, the counts of queries and the budget go on over all solves.
///
/// On a dense graph whose offsets move little, a solve reads only a few edges for each vertex.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_restart(
    session: *mut CSession,
    subproblem: Option<&CSubproblem>,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules it is NULL or a live session.
        let run = &mut unsafe { enter(session) }?.run;
        // SAFETY: by the header's rules the arrays have their lengths during the call.
        let subproblem =
            unsafe { subproblem.copied().unwrap_or_default().checked(&run.callbacks.problem()) }?;
        run.step(|session| session.restart(&subproblem))
    })
}

/// Stores limits on the minimum weight of the present solve, with its offsets, by all answers so
/// far. They are exact up to the rounding of their sums, and take about as long as two solves.
/// Both are INFINITY for a subproblem that has no tree. It needs a graph, and not a matroid.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_bounds(
    session: *mut CSession,
    lower: Option<&mut MaybeUninit<f64>>,
    upper: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let lower = required(lower, "lower")?;
        let upper = required(upper, "upper")?;
        // SAFETY: by the header's rules it is NULL or a live session.
        let bounds = unsafe { enter(session) }?.run.step(|session| session.bounds())?;
        lower.write(bounds.lower);
        upper.write(bounds.upper);
        Ok(())
    })
}

/// Stores the tree of the present solve as `umst_session_result` would give it, but copies no answers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_summary(
    session: *mut CSession,
    summary: Option<&mut MaybeUninit<CSummary>>,
) -> Status {
    guard(|| {
        let summary = required(summary, "summary")?;
        // SAFETY: by the header's rules it is NULL or a live session.
        let HandleState { run, tree, .. } = &mut *unsafe { enter(session) }?;
        let found = run.step(|session| Ok(session.summary()))?;
        *tree = found.tree;
        summary.write(CSummary {
            tree: tree.as_ptr(),
            tree_size: tree.len(),
            tree_weight: found.tree_weight.unwrap_or(f64::NAN),
            max_excess: found.max_excess,
            queries: found.queries,
            outcome: found.outcome.into(),
            reserved: [0; 4],
        });
        Ok(())
    })
}

/// Stores what is known of an edge's weight by now, without offsets. The limits are equal if it is known.
/// The first call takes 8 bytes an edge, and later ones take constant time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_limits(
    session: *mut CSession,
    edge: u32,
    lower: Option<&mut MaybeUninit<f64>>,
    upper: Option<&mut MaybeUninit<f64>>,
) -> Status {
    guard(|| {
        let lower = required(lower, "lower")?;
        let upper = required(upper, "upper")?;
        // SAFETY: by the header's rules it is NULL or a live session.
        let limits = unsafe { enter(session) }?.run.step(|session| session.limits(edge))?;
        lower.write(limits.lower);
        upper.write(limits.upper);
        Ok(())
    })
}

/// Stores for each edge how much the minimum weight of the present solve rises at the least, whatever the
/// unknown weights are, if the edge is fixed in and if it is fixed out. Each array has a place for every
/// edge, or is NULL. It asks nothing, and needs a graph.
///
/// A rise is INFINITY if fixing the edge would leave no tree, and 0 if the subproblem has none already.
/// A search can fix an edge the other way once the lower bound plus that rise reaches its cutoff.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn umst_session_reduced_costs(
    session: *mut CSession,
    fixed_in: *mut f64,
    fixed_out: *mut f64,
) -> Status {
    guard(|| {
        // SAFETY: by the header's rules it is NULL or a live session.
        let run = &mut unsafe { enter(session) }?.run;
        let edges = run.callbacks.problem().edges();
        if fixed_in == fixed_out && !fixed_in.is_null() {
            return Err(Fault::usage(
                "`fixed_in` and `fixed_out` are one array: pass two, or NULL for one",
            ));
        }
        // SAFETY: by the header's rules each array is NULL or has a place for every edge.
        let inside = unsafe { output_array(fixed_in, edges, "fixed_in") }?;
        // SAFETY: likewise.
        let outside = unsafe { output_array(fixed_out, edges, "fixed_out") }?;
        run.step(|session| {
            let costs = session.reduced_costs()?;
            inside
                .iter_mut()
                .zip(0..)
                .for_each(|(rise, edge)| _ = rise.write(costs.fixed_in(edge)));
            outside
                .iter_mut()
                .zip(0..)
                .for_each(|(rise, edge)| _ = rise.write(costs.fixed_out(edge)));
            Ok(())
        })
    })
}
