//! Minimum spanning trees under explorable uncertainty.

mod error;
pub mod generate;
mod graph;
mod instance;
mod interval;
pub mod matroid;
mod online;
mod oracle;
mod problem;
mod workers;

pub use error::{Error, MAX_EDGES};
pub use graph::Graph;
pub use instance::Instance;
pub use interval::Interval;
pub use online::options::{Algorithm, Options};
pub use online::solution::{Failure, Solution, Statistics, Warning};
pub use oracle::{Answer, Reply, repeated_queries};
pub use problem::Problem;
