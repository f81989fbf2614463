//! Predictions of a chosen quality.

use super::draws::Draws;
use crate::model::error::Error;
use crate::model::instance::Instance;

pub(crate) fn check_error(error: f64) -> Result<(), Error> {
    if (0.0..=1.0).contains(&error) {
        return Ok(());
    }
    Err(Error::Usage(format!("the prediction error is {error:?}: give a number from 0 to 1")))
}

/// A prediction for each edge: its weight, moved the share `error` of the way to a random point of
/// its interval.
pub(crate) fn draw(instance: &Instance, error: f64, draws: Draws) -> Vec<f64> {
    let Instance { lower, upper, weights, .. } = instance;
    draws.column("predictions", weights.len(), |edge, dice| {
        let blind = lower[edge] + dice.unit() * (upper[edge] - lower[edge]);
        // An unbounded interval has no random point, so it gets no prediction (NaN).
        let blind = if blind.is_finite() { blind } else { f64::NAN };
        if error == 0.0 { weights[edge] } else { weights[edge] + error * (blind - weights[edge]) }
    })
}
