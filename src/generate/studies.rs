//! The single steps of a recipe, which the binary's studies check in advance and apply to graphs from
//! files. They are not part of the Rust interface.

use super::draws::Draws;
use super::{CostModel, Recipe, intervals, predictions};
use crate::model::error::Error;
use crate::model::instance::Instance;
use crate::structures::workers::Workers;

/// Fails unless the recipe can be generated.
pub fn check_recipe(recipe: &Recipe) -> Result<(), Error> {
    recipe.check()
}

/// Fails unless intervals can have this width.
pub fn check_width(width: f64) -> Result<(), Error> {
    intervals::check_width(width)
}

/// Fails unless predictions can have this error.
pub fn check_prediction_error(error: f64) -> Result<(), Error> {
    predictions::check_error(error)
}

/// Replaces the query costs by those that a recipe with this seed would draw.
pub fn draw_costs(instance: &mut Instance, model: CostModel, seed: u64) {
    instance.costs = model.draw(instance.edges(), Draws { seed, workers: Workers::ONE });
}

/// Replaces the predictions by those that a recipe with this seed would draw.
pub fn draw_predictions(instance: &mut Instance, error: f64, seed: u64) {
    let draws = Draws { seed, workers: Workers::ONE };
    instance.predictions = Some(predictions::draw(instance, error, draws));
}
