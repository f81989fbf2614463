//! How much the minimum weight rises at the least if one more edge is fixed.

use fixedbitset::FixedBitSet;
use foldhash::HashMap;

use super::bounds::Scope;
use super::shifted::{Shifted, Side};
use crate::model::error::Error;
use crate::model::interval::{add_down, ordered};
use crate::reduce::Edges;
use crate::structures::bottlenecks::{Bottlenecks, Builder};
use crate::structures::rooted_forest::RootedForest;

/// Lower bounds on how much the minimum weight of a solve rises if one more edge is fixed. They hold
/// whatever the unknown weights are. See [`Session::reduced_costs`](crate::Session::reduced_costs).
pub struct ReducedCosts<'v> {
    graph: Shifted<'v>,
    /// It is `None` if the subproblem has no tree, so that its minimum cannot rise.
    trees: Option<LimitTrees>,
}

struct LimitTrees {
    /// The bottlenecks of the upper limit tree.
    upper: Bottlenecks,
    /// For each edge of the lower limit tree, the least lower limit of another edge across its cut.
    replacements: HashMap<u32, f64>,
}

impl<'v> ReducedCosts<'v> {
    pub(super) fn new(scope: Scope<'v>, has_tree: bool) -> Result<Self, Error> {
        let trees = match has_tree {
            true => {
                Some(LimitTrees { upper: bottlenecks(scope)?, replacements: replacements(scope)? })
            }
            false => None,
        };
        Ok(Self { graph: scope.graph, trees })
    }

    /// The rise if `edge` is fixed in: its lower limit less the greatest upper limit of an edge that it
    /// could replace. It is infinite if the edge is fixed out, or closes a cycle with those that are in.
    ///
    /// # Panics
    ///
    /// If there is no such edge.
    pub fn fixed_in(&self, edge: u32) -> f64 {
        let lower = self.graph.shifted(edge as usize).lower;
        let ends = self.graph.ends(edge as usize);
        match &self.trees {
            Some(_) if self.graph.fixed.is_inside(edge) => 0.0,
            Some(trees) => rise(lower, trees.upper.between(ends)),
            None => 0.0,
        }
    }

    /// The rise if `edge` is fixed out: the least lower limit of an edge that could replace it, less its
    /// own upper limit. It is infinite if the edge is fixed in, or if no other could replace it.
    ///
    /// # Panics
    ///
    /// If there is no such edge.
    pub fn fixed_out(&self, edge: u32) -> f64 {
        let upper = self.graph.shifted(edge as usize).upper;
        match &self.trees {
            Some(_) if self.graph.fixed.is_inside(edge) => f64::INFINITY,
            Some(trees) => trees.replacements.get(&edge).map_or(0.0, |&lower| rise(lower, upper)),
            None => 0.0,
        }
    }
}

/// The least that an exchange of two edges adds. An `entering` of infinity means that no edge can enter,
/// and a `leaving` of minus infinity that none can leave.
fn rise(entering: f64, leaving: f64) -> f64 {
    if entering == f64::INFINITY || leaving == f64::NEG_INFINITY {
        return f64::INFINITY;
    }
    if entering > leaving { add_down(entering, -leaving) } else { 0.0 }
}

/// The edges of the lower or the upper limit tree that are not fixed, each with that limit, in its order.
fn ascending(scope: Scope, side: Side) -> Result<Vec<(f64, u32)>, Error> {
    let graph = scope.graph;
    let forest = scope.lightest(side)?;
    graph.check_memory_for_forests()?;
    let limit = |edge: usize| match side {
        Side::Upper => graph.shifted(edge).upper,
        _ => graph.shifted(edge).lower,
    };
    let free = forest.ones().filter(|&edge| !graph.fixed.edges[edge]);
    let mut edges: Vec<(f64, u32)> = free.map(|edge| (limit(edge), edge as u32)).collect();
    edges.sort_unstable_by_key(|&(limit, _)| ordered(limit));
    Ok(edges)
}

fn bottlenecks(scope: Scope) -> Result<Bottlenecks, Error> {
    let tree = ascending(scope, Side::Upper)?;
    let mut builder = Builder::new(scope.graph.vertices());
    for (upper, edge) in tree {
        builder.add(scope.graph.ends(edge as usize), upper);
    }
    Ok(builder.finish())
}

/// For each edge of the lower limit tree, the least lower limit of another edge across its cut.
///
/// That edge is in a minimum forest of the graph without the tree. It may be too heavy to matter to the
/// solve itself, so this second forest is taken of all edges, and not of the selected ones.
fn replacements(scope: Scope) -> Result<HashMap<u32, f64>, Error> {
    let graph = scope.graph;
    let tree = ascending(scope, Side::Lower)?;
    let mut left_out = FixedBitSet::with_capacity(graph.len());
    left_out.union_with(graph.left_out);
    left_out.extend(tree.iter().map(|&(_, edge)| edge as usize));
    let others = Scope { graph: Shifted { left_out: &left_out, ..graph }, selected: None, ..scope };
    let chords = ascending(others, Side::Lower)?;
    let with_ends = |edge: u32| graph.ends(edge as usize);
    let forest =
        RootedForest::new(graph.vertices(), tree.iter().map(|&(_, it)| (it, with_ends(it))));
    let mut least: HashMap<u32, f64> =
        tree.iter().map(|&(_, edge)| (edge, f64::INFINITY)).collect();
    let chords = chords.into_iter().map(|(lower, it)| (lower, with_ends(it)));
    forest.cover(chords, |place, lower| _ = least.insert(forest.edge[place], lower));
    Ok(least)
}
