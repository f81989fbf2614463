//! `rmat`: the recursive matrix of Chakrabarti, Zhan and Faloutsos, with the probabilities of the
//! Graph 500 benchmark.

use super::with_random_weights;
use crate::generate::draws::{Dice, Draws};
use crate::model::instance::Instance;

pub(super) fn build(edges: usize, draws: Draws) -> Instance {
    let levels = (edges / 8).max(2).ilog2();
    let ends = draws.two_columns("ends", edges, |_, dice| {
        (0..levels).fold((0, 0), |(row, column), _| {
            let (down, right) = quadrant(dice);
            (2 * row + down, 2 * column + right)
        })
    });
    with_random_weights(1 << levels, ends, draws)
}

/// Draws one quarter of the adjacency matrix, as its row and column, with the odds 57 : 19 : 19 :
/// 5.
fn quadrant(dice: &mut Dice) -> (u32, u32) {
    match dice.below(100) {
        0..57 => (0, 0),
        57..76 => (0, 1),
        76..95 => (1, 0),
        _ => (1, 1),
    }
}
