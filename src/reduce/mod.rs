//! The reduction: everything that can be decided without a query.
//!
//! [`filter()`] decides most edges quickly, on limits that are rounded to short integers, and sorts
//! the others. That is all that the sweep needs. [`reduce`] decides exactly what can be decided of
//! the rest, and [`split()`] cuts the result into biconnected blocks. Where many upper limits are
//! missing, [`Bands`] take the place of the filter.
//!
//! `T_L` is the lower limit tree: the minimum forest if every edge weighed its lower limit. `T_U`
//! is the same for the upper limits. `L_e` and `U_e` are the limits of the edge `e`, and a *chord*
//! is an edge outside a given forest.

mod bands;
mod boruvka;
mod bridges;
mod chunk;
mod coarse;
mod components;
mod contract;
mod delete;
mod edges;
mod filter;
mod gather;
mod kruskal;
mod part;
mod prefix;
mod split;

pub use bands::{Band, Bands};
pub use bridges::bridges;
pub use edges::{Edges, ProblemEdges};
pub use filter::{filter, filter_again, filter_edges};
use fixedbitset::FixedBitSet;
pub use part::{Element, GrowingForest, Part, Shape};
pub use split::{block_names, split};

use crate::structures::workers::Workers;

/// Finds the lower limit tree of a sorted part. In a graph it also deletes the edges that are
/// certainly out of the minimum tree, and contracts those that are certainly in. It adds the ids of
/// the contracted edges to `tree`.
pub fn reduce<'a>(mut part: Part<'a>, tree: &mut FixedBitSet, workers: Workers) -> Part<'a> {
    let Shape::Graph { vertices } = part.shape else { return part.with_lower_tree() };
    let ((lower_tree, forest), survivors) = workers.join(
        || {
            let lower_tree = part.greedy(part.indices());
            let forest = part.rooted(&lower_tree);
            (lower_tree, forest)
        },
        || delete::survivors(&part, vertices, &delete::by_upper(&part)),
    );
    part.tree = lower_tree;
    contract::contract(&part, &forest, survivors, tree, workers)
}
