//! The cheapest query set, given all weights in advance.
//!
//! Take a minimum tree for the true weights `w`. A tree edge `e` on the cycle of another edge `f`
//! forms a *pair* with it if `U_e > L_f`, since the limits alone then do not prove that `e` is the
//! lighter. One of the two must be queried:
//!
//! - If `U_e > w_f`, querying `f` alone does not help, so `e` is *forced*.
//! - If `w_e > L_f`, querying `e` alone does not help, so `f` is forced.
//! - Otherwise either query will do. The cheapest choice for all such pairs is a vertex cover of a
//!   bipartite graph, which a minimum cut finds.

use fixedbitset::FixedBitSet;

use super::pairs::WeighedPart;
use crate::model::error::Error;
use crate::model::interval::{Interval, ordered};
use crate::model::negated::{Negated, negated};
use crate::model::problem::{AsProblem, Problem};
use crate::reduce::{Element, Part, Shape, filter, reduce};
use crate::structures::workers::Workers;

/// A cheapest set of queries that proves a tree minimum, with the evidence that it is cheapest.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Optimum {
    /// The edges of the forest, ascending.
    pub tree: Vec<u32>,
    /// The edges to query, ascending.
    pub queries: Vec<u32>,
    /// Their total cost.
    pub cost: f64,
    /// The queries without which no set proves this tree, ascending.
    pub forced: Vec<u32>,
    /// Amounts on pairs of which one edge must be queried. No edge carries more than its cost, so
    /// no choice costs less than their sum, and the queries that are not forced cost just that.
    pub flow: Vec<Flow>,
}

/// An amount on a pair of edges, one of which must be queried.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Flow {
    /// An edge of the tree.
    pub tree_edge: u32,
    /// An edge outside the tree, whose cycle holds `tree_edge`.
    pub other_edge: u32,
    /// The part of each one's cost that the pair accounts for.
    pub amount: f64,
}

/// Finds the cheapest queries that prove a minimum tree, given the true `weights`.
///
/// This is what a competitive ratio divides by. `threads` is as in [`Options`](crate::Options).
///
/// ```
/// use umst::{Graph, Problem};
///
/// // Two parallel edges, (1, 3) and (2, 4). The second weighs 3.5, which settles the matter.
/// let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
/// let optimum = umst::optimum(&problem, &[2.5, 3.5], 1)?;
/// assert_eq!((optimum.tree, optimum.queries), (vec![0], vec![1]));
/// # Ok::<(), umst::Error>(())
/// ```
///
/// # Errors
///
/// If the problem is faulty, or a weight is not finite or not within its limits.
pub fn optimum(problem: &Problem, weights: &[f64], threads: usize) -> Result<Optimum, Error> {
    if problem.maximize {
        let minimized = Negated::new(problem.shared())?;
        check_weights(problem, weights)?;
        return optimum(&minimized.problem(), &negated(weights), threads);
    }
    Workers::scoped(threads, problem.shared_work(), |workers| {
        let (part, mut tree) = filter(&problem.shared(), workers)?;
        check_weights(problem, weights)?;
        let part = reduce(part, &mut tree, workers);
        let found = optimum_of_part(&part, |element| weights[element.id as usize]);
        tree.extend(part.ids(&found.tree));
        let ascending = |indices: &FixedBitSet| {
            let mut ids: Vec<u32> = part.ids(indices).map(|id| id as u32).collect();
            workers.sort(&mut ids);
            ids
        };
        let queries = ascending(&found.queries);
        Ok(Optimum {
            tree: tree.ones().map(|id| id as u32).collect(),
            cost: queries.iter().fold(0.0, |sum, &edge| sum + problem.cost(edge as usize)),
            queries,
            forced: ascending(&found.forced),
            flow: found.flow,
        })
    })
}

fn check_weights(problem: &Problem, weights: &[f64]) -> Result<(), Error> {
    problem.check_length("weights", weights)?;
    let is_outside = |&edge: &usize| !problem.limits(edge).contains(Interval::exact(weights[edge]));
    (0..weights.len()).find(is_outside).map_or(Ok(()), |edge| {
        Err(Error::Weight {
            edge: edge as u32,
            weight: weights[edge],
            limits: problem.limits(edge),
        })
    })
}

/// The optimum of a part, as sets of indices.
pub(crate) struct PartOptimum {
    tree: FixedBitSet,
    forced: FixedBitSet,
    pub queries: FixedBitSet,
    flow: Vec<Flow>,
}

/// The optimum of a reduced part for the given weights.
pub(crate) fn optimum_of_part(part: &Part, weight: impl Fn(&Element) -> f64) -> PartOptimum {
    let weights: Vec<f64> = part.elements.iter().map(weight).collect();
    let tie =
        |index: u32| (tie_rank(&part.elements[index as usize], weights[index as usize]), index);
    let order = part.order_by(|index| weights[index as usize], tie);
    let tree = part.greedy(order.iter().copied());

    let weighed = WeighedPart { part, weights: &weights, order: &order, tree: &tree };
    let (forced, pairs) = match part.shape {
        Shape::Graph { .. } => weighed.pairs_in_graph(),
        Shape::Matroid(_) => weighed.pairs_in_matroid(),
    };
    let cut = pairs.minimum_cut();
    let mut queries = forced.clone();
    queries.extend(cut.cover.into_iter().map(|index| index as usize));
    let by_ids = |(f, e, amount)| Flow { tree_edge: part.id(e), other_edge: part.id(f), amount };
    PartOptimum { tree, forced, queries, flow: cut.flow.into_iter().map(by_ids).collect() }
}

/// The sort key that decides which of several edges of equal weight enters the tree first.
///
/// An edge whose weight equals its upper limit can be in the tree without a query, so it goes
/// first. One whose weight equals its lower limit can be left out without a query, so it goes last.
/// The costlier the edge, the more that saves.
fn tie_rank(element: &Element, weight: f64) -> (u8, i64) {
    match element.limits {
        limits if limits.is_known() => (1, 0),
        limits if weight == limits.upper => (0, -ordered(element.cost)),
        limits if weight == limits.lower => (3, ordered(element.cost)),
        _ => (2, 0),
    }
}
