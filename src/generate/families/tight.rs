//! The paper's lower bounds: disjoint pairs of parallel edges, `g` in (1, 3) and `f` in (2, 4).
//!
//! One query settles a pair if it finds `g` below 2 or `f` above 3. The adversary makes that true
//! of one edge only, so an algorithm that starts with the other pays twice.

use crate::generate::draws::Draws;
use crate::model::instance::Instance;

const LOWER: [f64; 2] = [1.0, 2.0];
const UPPER: [f64; 2] = [3.0, 4.0];
const ONLY_G_SETTLES: [f64; 2] = [1.5, 2.5];
const ONLY_F_SETTLES: [f64; 2] = [2.5, 3.5];

/// Pairs in which querying the tree edge `g` is wasted. BALANCE always queries it first, and RANDOM
/// does with probability 1/√2.
pub(super) fn against_tree_edge(edges: usize, draws: Draws) -> Instance {
    pairs(vec![ONLY_F_SETTLES; edges.div_ceil(2)], draws)
}

/// Pairs in which a coin decides which query is wasted, so that any algorithm starts with the wrong
/// edge half of the time.
pub(super) fn by_coin(edges: usize, draws: Draws) -> Instance {
    let weights = draws.column("weights", edges.div_ceil(2), |_, dice| {
        if dice.heads() { ONLY_G_SETTLES } else { ONLY_F_SETTLES }
    });
    pairs(weights, draws)
}

/// One pair of parallel edges for each entry of `weights`, which has the weights of `g` and `f`.
fn pairs(weights: Vec<[f64; 2]>, draws: Draws) -> Instance {
    let lower = LOWER.repeat(weights.len());
    let upper = UPPER.repeat(weights.len());
    let weights = weights.into_flattened();
    let (sources, targets) =
        draws.two_columns("ends", weights.len(), |edge, _| (edge as u32 & !1, edge as u32 | 1));
    let vertices = weights.len() as u32;
    Instance { vertices, sources, targets, lower, upper, weights, ..Instance::default() }
}
