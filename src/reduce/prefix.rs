//! The reduction of a small graph, for which setting up the filter would take longer than it saves.
//!
//! Kruskal's algorithm takes the edges by lower key. An edge that closes a cycle is certainly out
//! if its lower limit has reached the greatest upper limit of the tree so far. If the tree already
//! spans the graph, all later edges are out for the same reason, and need not be sorted.

use std::ops::ControlFlow;

use super::edges::Edges;
use super::part::{Part, Shape};
use crate::structures::sorted_index::sorted_lazily;
use crate::structures::union_find::UnionFind;
use crate::tuning::filter::SORTED_PER_TREE_EDGE;

/// The edges that may be in a minimum tree, as a sorted part with its lower limit tree.
pub fn lightest_prefix(edges: &impl Edges) -> Part<'static> {
    let vertices = edges.vertices();
    let len = edges.len();
    let mut elements = Vec::with_capacity(len);
    let mut ends = Vec::with_capacity(len);
    let mut sets = UnionFind::new(vertices);
    let mut tree = Vec::with_capacity(vertices);
    let spanning_size = vertices.saturating_sub(1);
    let mut greatest_upper = f64::NEG_INFINITY;
    let lower = |position: u32| edges.limits(position as usize).lower;
    let key = |position| edges.element(position).lower_rank();
    let mut entries = Vec::new();
    let mut order =
        sorted_lazily(&mut entries, [len, SORTED_PER_TREE_EDGE * spanning_size], lower, key);
    _ = order.try_for_each(|position| {
        let [u, v] = edges.ends(position as usize);
        let joins = tree.len() < spanning_size && sets.union(u, v);
        if joins || (u != v && lower(position) < greatest_upper) {
            let element = edges.element(position);
            if joins {
                tree.push(elements.len());
                greatest_upper = greatest_upper.max(element.limits.upper);
            }
            elements.push(element);
            ends.push([u, v]);
        } else if tree.len() == spanning_size && u != v {
            return ControlFlow::Break(());
        }
        ControlFlow::Continue(())
    });
    let mut part = Part::new(Shape::Graph { vertices }, elements, ends);
    tree.into_iter().for_each(|index| part.tree.insert(index));
    part
}
