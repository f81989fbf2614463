//! `chords`: a path with random chords, in which quadratically many pairs of edges overlap on a
//! cycle.
//!
//! Path edges lie in (0, 2) and weigh less than 1. A chord lies in (L, 3), with L in (1, 1.5), and
//! weighs more than 2. So either all path edges under a chord or the chord itself must be queried.

use crate::generate::draws::Draws;
use crate::model::instance::Instance;

pub(super) fn build(edges: usize, draws: Draws) -> Instance {
    let path = edges.div_ceil(2);
    let vertices = path as u32 + 1;
    let (sources, targets) = draws.two_columns("ends", edges, |edge, dice| {
        if edge < path { (edge as u32, edge as u32 + 1) } else { dice.two_below(vertices) }
    });
    let (lower, upper) = draws.two_columns("limits", edges, |edge, dice| {
        if edge < path { (0.0, 2.0) } else { (dice.between(1.0, 1.5), 3.0) }
    });
    let weights = draws.column("weights", edges, |edge, dice| {
        if edge < path { dice.unit() } else { dice.between(2.0, 3.0) }
    });
    Instance { vertices, sources, targets, lower, upper, weights, ..Instance::default() }
}
