//! Instances made from a recipe, and intervals for graphs that have plain weights.
//!
//! ```
//! use umst::generate::{Family, Recipe};
//!
//! let mut recipe = Recipe::new(Family::Random, 1000);
//! recipe.width = 0.5;
//! let instance = recipe.generate(1)?;
//! assert_eq!((instance.vertices, instance.edges()), (250, 1000));
//! assert!(instance.lower[0] < instance.weights[0] && instance.weights[0] < instance.upper[0]);
//! # Ok::<(), umst::Error>(())
//! ```

pub(crate) mod costs;
pub(crate) mod draws;
mod families;
pub(crate) mod intervals;
mod names;
mod outliers;
pub(crate) mod predictions;
mod recipe;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod studies;

pub use costs::CostModel;
pub use families::Family;
pub use intervals::{Placement, widen};
pub use outliers::Outliers;
pub use recipe::Recipe;
