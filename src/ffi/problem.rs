//! The caller's description of a problem, and its checked form.

use std::ffi::c_void;
use std::ptr;
use std::sync::OnceLock;

use super::callbacks::{Callback, CallbackMatroid, IndependenceFn};
use super::pointers::{array, check_reserved, required};
use super::status::Fault;
use crate::{AsProblem, Error, Graph, Instance, MAX_EDGES, Problem};

/// A graph or matroid whose weights are known as intervals. Start from zeros and fill in the
/// fields that you need. Each array has `edges` entries, and none is copied.
///
/// Loops, parallel edges, ties and several components are allowed. For a matroid, read "element"
/// for "edge" and "basis" for "tree" throughout.
#[repr(C)]
#[derive(Clone, Copy)]
pub struct CProblem {
    /// The number of vertices. They are numbered from 0.
    pub vertices: u32,
    /// The number of edges, at most 1,000,000,000. They are numbered from 0.
    pub edges: usize,
    /// One end of each edge.
    pub sources: *const u32,
    /// The other end of each edge.
    pub targets: *const u32,
    /// The lower limit of each weight, or -INFINITY.
    pub lower: *const f64,
    /// The upper limit of each weight, or INFINITY. An edge with equal limits is never queried.
    pub upper: *const f64,
    /// The cost of each query, finite and at least 0. NULL: every query costs 1.
    pub costs: *const f64,
    /// A guess at each weight (NAN for none), for `umst_options_set_trust`. May be NULL.
    pub predictions: *const f64,
    /// For a matroid, in place of `vertices`, `sources` and `targets`. NULL for a graph.
    pub is_independent: IndependenceFn,
    /// The first argument of `is_independent`.
    pub matroid_data: *mut c_void,
    /// Whether a maximum forest is sought. Limits, answers, weights, offsets and journals keep their
    /// sign. Read "maximum" for "minimum" throughout: an excess is then how much too light the forest can
    /// be, a cutoff ends a solve whose maximum is at most that, and a reduced cost is how far the maximum
    /// falls. The library then keeps a negated copy of the limits and the predictions.
    pub maximize: bool,
    /// Zero.
    pub reserved: [u64; 7],
}

impl From<&Instance> for CProblem {
    fn from(instance: &Instance) -> Self {
        let optional =
            |array: &Option<Vec<f64>>| array.as_deref().map_or(ptr::null(), <[f64]>::as_ptr);
        Self {
            vertices: instance.vertices,
            edges: instance.edges(),
            sources: instance.sources.as_ptr(),
            targets: instance.targets.as_ptr(),
            lower: instance.lower.as_ptr(),
            upper: instance.upper.as_ptr(),
            costs: optional(&instance.costs),
            predictions: optional(&instance.predictions),
            is_independent: None,
            matroid_data: ptr::null_mut(),
            maximize: instance.maximize,
            reserved: [0; 7],
        }
    }
}

/// A problem whose pointers have been checked. The solver checks the values.
pub(super) struct CheckedProblem<'a> {
    graph: Graph<'a>,
    matroid: Option<CallbackMatroid>,
    lower: &'a [f64],
    upper: &'a [f64],
    costs: Option<&'a [f64]>,
    predictions: Option<&'a [f64]>,
    maximize: bool,
}

impl<'a> CheckedProblem<'a> {
    /// # Safety
    ///
    /// Each array that is not NULL must have `edges` entries that stay unchanged for `'a`.
    pub unsafe fn new(problem: Option<&CProblem>) -> Result<Self, Fault> {
        let problem = required(problem, "problem")?;
        check_reserved(&problem.reserved, "problem")?;
        let edges = problem.edges;
        if edges > MAX_EDGES {
            return Err(Error::TooLarge { edges }.into());
        }
        let matroid = problem.matroid()?;
        let graph_edges = if matroid.is_some() { 0 } else { edges };
        // SAFETY: the caller vouches for `edges` entries.
        let ends = |first, name| unsafe { array::<u32>(first, graph_edges, name) };
        // SAFETY: likewise.
        let numbers = |first, name| unsafe { array::<f64>(first, edges, name) };
        let optional =
            |first: *const f64, name| (!first.is_null()).then(|| numbers(first, name)).transpose();
        let sources = ends(problem.sources, "problem.sources")?;
        let targets = ends(problem.targets, "problem.targets")?;
        Ok(Self {
            graph: Graph::new(problem.vertices, sources, targets),
            matroid,
            lower: numbers(problem.lower, "problem.lower")?,
            upper: numbers(problem.upper, "problem.upper")?,
            costs: optional(problem.costs, "problem.costs")?,
            predictions: optional(problem.predictions, "problem.predictions")?,
            maximize: problem.maximize,
        })
    }

    /// Fails if the independence test has, since nothing computed after that can be trusted.
    pub fn check_matroid(&self) -> Result<(), Fault> {
        let failure = self.matroid.as_ref().and_then(|matroid| matroid.failure.get());
        failure.cloned().map_or(Ok(()), Err)
    }

    /// Passes on the outcome of a computation, unless the independence test failed during it.
    pub fn unless_matroid_failed<T>(&self, outcome: Result<T, Error>) -> Result<T, Fault> {
        self.check_matroid()?;
        Ok(outcome?)
    }
}

impl AsProblem for CheckedProblem<'_> {
    fn problem(&self) -> Problem<'_> {
        let problem = match &self.matroid {
            Some(matroid) => Problem::on_matroid(matroid, self.lower, self.upper),
            None => Problem::new(self.graph, self.lower, self.upper),
        };
        Problem {
            costs: self.costs,
            predictions: self.predictions,
            maximize: self.maximize,
            ..problem
        }
    }
}

impl CProblem {
    fn matroid(&self) -> Result<Option<CallbackMatroid>, Fault> {
        if self.is_independent.is_none() {
            return Ok(None);
        }
        if !self.sources.is_null() || !self.targets.is_null() {
            return Err(Fault::usage(
                "the problem is both a graph and a matroid: \
                 set either `sources` and `targets`, or `is_independent`",
            ));
        }
        let test = Callback { function: self.is_independent, data: self.matroid_data };
        Ok(Some(CallbackMatroid { elements: self.edges, test, failure: OnceLock::new() }))
    }
}
