//! `random`: a connected graph of mean degree 8, with no locality.

use super::with_random_weights;
use crate::generate::draws::Draws;
use crate::model::instance::Instance;

pub(super) fn build(edges: usize, draws: Draws) -> Instance {
    let vertices = (edges as u32 / 4).max(2);
    let ends = draws.two_columns("ends", edges, |edge, dice| {
        // The first edges make a spanning tree, by joining each vertex to a random earlier one.
        let child = edge as u32 + 1;
        if child < vertices { (dice.below(child), child) } else { dice.two_below(vertices) }
    });
    with_random_weights(vertices, ends, draws)
}
