//! BALANCE with predictions: ratio `1 + 1/γ` if they are right, and `1 + γ` whatever they are.

use super::source::EdgeSource;
use super::sweep::balance::Values;
use crate::offline::optimum::optimum_of_part;
use crate::reduce::{Element, Part};

/// Divides by `trust` the value of each edge that the optimum for the predicted weights queries.
/// BALANCE queries the edge of a witness pair that has less value left, so it then prefers those
/// edges.
pub fn favour_predicted(part: &Part, values: &mut Values, source: &impl EdgeSource, trust: f64) {
    let predicted = |element: &Element| {
        let limits = element.limits;
        match source.prediction(element.id) {
            guess if guess.is_nan() => limits.middle(),
            guess => guess.clamp(limits.lower, limits.upper),
        }
    };
    for index in optimum_of_part(part, predicted).queries.ones() {
        values.divide(&part.elements[index], trust);
    }
}
