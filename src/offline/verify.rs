//! The verifier. It shares the model with the solvers, and no algorithm or data structure.
//!
//! A forest is certain if Kruskal's algorithm returns it when its edges weigh their upper limits,
//! all others weigh their lower limits, and its edges win ties.

use std::collections::HashMap;
use std::fmt;

use fixedbitset::FixedBitSet;
use union_find::{QuickUnionUf, UnionByRank, UnionFind};

use super::revised::verify_revised;
use crate::matroid::Matroid;
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::interval::{Interval, ordered};
use crate::model::negated::{Negated, negated_answers, with_negated};
use crate::model::problem::{AsProblem, Problem, Structure};
use crate::model::subproblem::{Subproblem, shift, total_offset};
use crate::structures::workers::Workers;

/// Why a set of edges is not certainly a minimum spanning forest.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Witness {
    /// The set is not a forest.
    Cycle {
        /// An edge that closes a cycle with those listed before it, or is listed twice.
        edge: u32,
    },
    /// The forest does not span the graph.
    NotSpanning {
        /// An edge that joins two of its trees.
        edge: u32,
    },
    /// Another forest may be lighter.
    Exchange {
        /// The edge that could leave.
        tree_edge: u32,
        /// The edge that could take its place.
        other_edge: u32,
        /// The most that `tree_edge` can weigh.
        upper: f64,
        /// The least that `other_edge` can weigh, which is less.
        lower: f64,
    },
    /// The forest does not keep to a subproblem's fixed edges.
    Fixed {
        /// An edge that is fixed in and missing, or fixed out and present.
        edge: u32,
    },
    /// Another forest may be heavier, and a maximum one is sought.
    Heavier {
        /// The edge that could leave.
        tree_edge: u32,
        /// The edge that could take its place.
        other_edge: u32,
        /// The least that `tree_edge` can weigh.
        lower: f64,
        /// The most that `other_edge` can weigh, which is more.
        upper: f64,
    },
    /// The forest holds an edge that does not exist.
    Absent {
        /// An edge whose answer was infinite.
        edge: u32,
    },
}

impl fmt::Display for Witness {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cycle { edge } => {
                write!(out, "edge {edge} closes a cycle in the tree, or is listed twice")
            }
            Self::NotSpanning { edge } => {
                write!(out, "edge {edge} joins two parts that the tree leaves apart")
            }
            Self::Absent { edge } => {
                write!(
                    out,
                    "edge {edge} is in the tree, but its answer says that it does not exist"
                )
            }
            Self::Fixed { edge } => {
                write!(out, "edge {edge} is fixed in and not in the tree, or fixed out and in it")
            }
            Self::Exchange { tree_edge, other_edge, upper, lower } => write!(
                out,
                "tree edge {tree_edge} may weigh up to {upper:?}, and edge {other_edge}, \
                 which could replace it, as little as {lower:?}"
            ),
            Self::Heavier { tree_edge, other_edge, lower, upper } => write!(
                out,
                "tree edge {tree_edge} may weigh as little as {lower:?}, and edge {other_edge}, \
                 which could replace it, up to {upper:?}"
            ),
        }
    }
}

/// Checks that `answers` prove `tree` a minimum spanning forest, whatever the other weights are.
///
/// Returns `None` if they do, and otherwise a witness. Several answers for one edge count
/// together, and an answer of infinity takes its edge out of the graph. `threads` is as in [`Options`](crate::Options). The time is `O(m log m)`.
///
/// ```
/// use umst::{Answer, Graph, Interval, Problem, verify};
///
/// let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
/// assert!(verify(&problem, &[0], &[], 1)?.is_some());
/// let answer = Answer { edge: 0, value: Interval::exact(1.5) };
/// assert_eq!(verify(&problem, &[0], &[answer], 1)?, None);
/// # Ok::<(), umst::Error>(())
/// ```
///
/// # Errors
///
/// If the problem is faulty, an edge does not exist, or an answer is outside its limits or
/// contradicts another.
pub fn verify(
    problem: &Problem,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    problem.check()?;
    verify_checked(problem, &Subproblem::default(), tree, answers, threads)
}

/// Like [`verify`], for the minimum forests of a subproblem: with its offsets, and among those that keep to
/// its fixed edges. The answers have no offsets, while the limits in a witness do. The cutoff is ignored.
///
/// # Errors
///
/// Those of [`verify`], and if the subproblem is faulty or the problem is a matroid.
pub fn verify_subproblem(
    problem: &Problem,
    subproblem: &Subproblem,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    problem.check()?;
    subproblem.check(problem)?;
    verify_checked(problem, subproblem, tree, answers, threads)
}

/// Verifies a tree for a problem and a subproblem that have both been checked.
pub(super) fn verify_checked(
    problem: &Problem,
    subproblem: &Subproblem,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    tree.iter().try_for_each(|&edge| problem.check_exists(edge))?;
    if answers.iter().any(|answer| answer.value.is_absent()) {
        return verify_revised(problem, subproblem, tree, answers, false, threads);
    }
    answers.iter().try_for_each(|answer| problem.check_answer(answer))?;
    let repeated = repeated_answers(problem, answers)?;
    if problem.maximize {
        return verify_maximum(problem, subproblem, tree, answers, threads);
    }
    let mut order = worst_weights(problem, subproblem, tree, answers);
    if let Some(edge) = apply_fixed_edges(&mut order, subproblem) {
        return Ok(Some(Witness::Fixed { edge }));
    }
    Workers::scoped(threads, order.len(), |workers| workers.sort(&mut order));
    let limits = |edge: u32| {
        let only = || answers.iter().find(|answer| answer.edge == edge).map(|answer| answer.value);
        let own = repeated.get(&edge).copied().or_else(only);
        let Interval { lower, upper } = own.unwrap_or(problem.limits(edge as usize));
        let [lower, upper] = [lower, upper].map(|limit| shifted(problem, subproblem, edge, limit));
        Interval { lower, upper }
    };
    let in_graph = |graph: Graph| refute(|| GraphSpan::new(graph), tree, &order, limits);
    Ok(match problem.structure {
        Structure::Graph(graph) if graph.has_sparse_numbers() => graph.renumbered(in_graph),
        Structure::Graph(graph) => in_graph(graph),
        Structure::Matroid(matroid) => {
            refute(|| MatroidSpan { matroid, set: Vec::new() }, tree, &order, limits)
        }
    })
}

/// Verifies a maximum forest as a minimum one of the negated weights. The caller has checked the
/// answers, so no error can show the user a negated number.
fn verify_maximum(
    problem: &Problem,
    subproblem: &Subproblem,
    tree: &[u32],
    answers: &[Answer],
    threads: usize,
) -> Result<Option<Witness>, Error> {
    let minimized = Negated::new(problem.shared())?;
    let answers = negated_answers(answers);
    let witness = with_negated(subproblem, |subproblem| {
        verify_checked(&minimized.problem(), subproblem, tree, &answers, threads)
    });
    Ok(witness?.map(|witness| match witness {
        Witness::Exchange { tree_edge, other_edge, upper, lower } => {
            // Subtracting from 0, unlike negating, does not turn 0 into -0.
            Witness::Heavier { tree_edge, other_edge, lower: 0.0 - upper, upper: 0.0 - lower }
        }
        other => other,
    }))
}

/// For each edge with several answers, the intersection of them all.
fn repeated_answers(
    problem: &Problem,
    answers: &[Answer],
) -> Result<HashMap<u32, Interval>, Error> {
    let mut seen = FixedBitSet::with_capacity(problem.edges());
    let again = answers.iter().filter(|answer| seen.put(answer.edge as usize));
    let mut repeated: HashMap<u32, Interval> =
        again.map(|answer| (answer.edge, problem.limits(answer.edge as usize))).collect();
    for answer in answers {
        if let Some(limits) = repeated.get_mut(&answer.edge) {
            *limits = answer.narrowing(*limits)?;
        }
    }
    Ok(repeated)
}

/// An edge in the order of the verifier's Kruskal: its weight in the case that is worst for the
/// tree, whether it is outside the tree, and its number. So tree edges win ties.
type WorstCase = (i64, bool, u32);

/// The worst case of each edge, in the order of their numbers. A tree edge weighs the most that its
/// limits and answers allow, and any other edge the least.
fn worst_weights(
    problem: &Problem,
    subproblem: &Subproblem,
    tree: &[u32],
    answers: &[Answer],
) -> Vec<WorstCase> {
    let key = |edge: u32, limit: f64| ordered(shifted(problem, subproblem, edge, limit));
    let mut order: Vec<WorstCase> =
        (0..).zip(problem.lower).map(|(edge, &lower)| (key(edge, lower), true, edge)).collect();
    for &edge in tree {
        order[edge as usize] = (key(edge, problem.upper[edge as usize]), false, edge);
    }
    for &Answer { edge, value } in answers {
        let (weight, is_outside, _) = &mut order[edge as usize];
        let [lower, upper] = [value.lower, value.upper].map(|limit| key(edge, limit));
        *weight = if *is_outside { lower.max(*weight) } else { upper.min(*weight) };
    }
    order
}

/// A limit of an edge with the subproblem's offsets added.
#[inline]
fn shifted(problem: &Problem, subproblem: &Subproblem, edge: u32, limit: f64) -> f64 {
    let Structure::Graph(graph) = problem.structure else { return limit };
    let by_edge = subproblem.offsets.unwrap_or_default();
    let by_vertex = subproblem.vertex_offsets.unwrap_or_default();
    shift(limit, total_offset(by_edge, by_vertex, edge as usize, graph.ends(edge as usize)))
}

/// Makes the edges that are fixed in the lightest of all, and those that are fixed out the
/// heaviest. Returns an edge that is fixed in and not in the tree, or fixed out and in it, if there
/// is one.
fn apply_fixed_edges(order: &mut [WorstCase], subproblem: &Subproblem) -> Option<u32> {
    let inside = subproblem.fixed_in.iter().map(|&edge| (i64::MIN, false, edge));
    let outside = subproblem.fixed_out.iter().map(|&edge| (i64::MAX, true, edge));
    for fixed @ (_, must_be_outside, edge) in inside.chain(outside) {
        let (_, is_outside, _) = std::mem::replace(&mut order[edge as usize], fixed);
        if is_outside != must_be_outside {
            return Some(edge);
        }
    }
    None
}

/// Runs Kruskal's algorithm on the sorted worst cases, and returns a witness unless that gives `tree`.
/// `empty` makes a forest without edges.
fn refute<S: Span>(
    empty: impl Fn() -> S,
    tree: &[u32],
    order: &[WorstCase],
    limits: impl Fn(u32) -> Interval,
) -> Option<Witness> {
    let mut whole = empty();
    if let Some(&edge) = tree.iter().find(|&&edge| !whole.add(edge)) {
        return Some(Witness::Cycle { edge });
    }
    drop(whole);
    // Find the first edge outside the tree whose ends the lighter tree edges do not join.
    let mut lighter = empty();
    let mut rest = order.iter();
    let &(_, _, other_edge) =
        rest.find(
            |&&(_, is_outside, edge)| {
                if is_outside { !lighter.spans(edge) } else { !lighter.add(edge) }
            },
        )?;
    // Go on adding tree edges. The one that joins the other edge's ends lies on its cycle, and may
    // be heavier than it. If none does, the tree does not span the graph.
    let mut heavier = rest.filter(|entry| !entry.1).map(|entry| entry.2);
    Some(match heavier.find(|&edge| lighter.add(edge) && lighter.spans(other_edge)) {
        Some(tree_edge) => {
            let upper = limits(tree_edge).upper;
            let lower = limits(other_edge).lower;
            Witness::Exchange { tree_edge, other_edge, upper, lower }
        }
        None => Witness::NotSpanning { edge: other_edge },
    })
}

/// A growing independent set.
trait Span {
    /// Whether an edge is in the set, or would close a cycle with it.
    fn spans(&mut self, edge: u32) -> bool;

    /// Adds an edge unless it is spanned, and returns whether it was added.
    fn add(&mut self, edge: u32) -> bool;
}

struct GraphSpan<'a> {
    graph: Graph<'a>,
    sets: QuickUnionUf<UnionByRank>,
}

impl<'a> GraphSpan<'a> {
    fn new(graph: Graph<'a>) -> Self {
        Self { graph, sets: QuickUnionUf::new(graph.vertices as usize) }
    }
}

impl Span for GraphSpan<'_> {
    fn spans(&mut self, edge: u32) -> bool {
        let [u, v] = self.graph.ends(edge as usize);
        self.sets.find(u as usize) == self.sets.find(v as usize)
    }

    fn add(&mut self, edge: u32) -> bool {
        let [u, v] = self.graph.ends(edge as usize);
        self.sets.union(u as usize, v as usize)
    }
}

struct MatroidSpan<'a> {
    matroid: &'a dyn Matroid,
    set: Vec<u32>,
}

impl Span for MatroidSpan<'_> {
    fn spans(&mut self, edge: u32) -> bool {
        self.set.contains(&edge) || !self.matroid.is_independent(&[&self.set[..], &[edge]].concat())
    }

    fn add(&mut self, edge: u32) -> bool {
        let fits = !self.spans(edge);
        self.set.extend(fits.then_some(edge));
        fits
    }
}
