//! Minimum spanning trees under explorable uncertainty.

mod error;
#[cfg(feature = "ffi")]
#[doc(hidden)]
pub mod ffi;
pub mod generate;
mod graph;
mod instance;
mod interval;
#[cfg(feature = "io")]
pub mod io;
pub mod matroid;
mod offline;
mod online;
mod oracle;
mod problem;
mod reduce;
mod structures;
#[cfg(feature = "study")]
#[doc(hidden)]
pub mod study;
mod workers;

pub use error::{Error, MAX_EDGES};
pub use graph::Graph;
pub use instance::Instance;
pub use interval::Interval;
pub use offline::optimum::{Flow, Optimum, optimum};
pub use offline::verify::{Witness, verify};
pub use online::options::{Algorithm, Options};
pub use online::session::{Session, solve};
pub use online::solution::{Failure, Solution, Statistics, Warning};
pub use oracle::{Answer, Reply, repeated_queries};
pub use problem::Problem;
