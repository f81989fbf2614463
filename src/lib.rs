//! Minimum spanning trees under explorable uncertainty.
//!
//! Each edge weight is known only as an interval, and a *query* reveals it at a cost. [`solve`]
//! finds a forest that is minimum whatever the unqueried weights are, and pays at most twice the
//! least that any proof of such a forest needs.
//!
//! ```
//! use umst::{Graph, Options, Problem};
//!
//! let graph = Graph::new(3, &[0, 1, 2], &[1, 2, 0]);
//! let problem = Problem::new(graph, &[1.0, 2.0, 4.0], &[3.0, 6.0, 8.0]);
//! let weights = [2.0, 3.0, 7.0];
//! let solution = umst::solve(&problem, &Options::default(), |edge| weights[edge as usize])?;
//! assert_eq!(umst::verify(&problem, &solution.tree, &solution.answers, 1)?, None);
//! assert_eq!(solution.statistics.query_cost, umst::optimum(&problem, &weights, 1)?.cost);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | Describe the input | [`Problem`], on a [`Graph`] or a [`matroid`] |
//! | Choose the algorithm, threads, batches, a budget or a journal | [`Options`] |
//! | Answer from a closure | [`solve`] |
//! | Answer from a loop of your own | [`Session`] |
//! | Cluster items by a slow distance | [`items`] |
//! | Work with limits that are only estimates | [`Options::soft_limits`] |
//! | Check a result | [`verify`] |
//! | Find the cheapest queries in hindsight | [`optimum`] |
//! | Make test instances | [`generate`] |
//!
//! # Features
//!
//! The solver needs none of them. All are on by default.
//!
//! | Feature | Adds |
//! |---|---|
//! | `io` | The module `io`, which reads and writes files. |
//! | `ffi` | The C interface of `include/umst.h`. |
//! | `study` | Nothing beyond `io`. Benchmark suites are part of the binary. |
//! | `cli` | The `umst` binary. |

mod algorithms;
#[cfg(feature = "ffi")]
#[doc(hidden)]
pub mod ffi;
pub mod generate;
#[cfg(feature = "io")]
pub mod io;
pub mod items;
pub mod matroid;
mod model;
mod offline;
mod passes;
#[doc(hidden)]
pub mod platform;
mod reduce;
mod session;
#[doc(hidden)]
pub mod structures;
mod subproblem;
mod tuning;

pub use algorithms::settings::Algorithm;
pub use model::answer::{Answer, Reply, repeated_queries};
pub use model::error::{Error, MAX_EDGES};
pub use model::graph::Graph;
pub use model::instance::Instance;
pub use model::interval::Interval;
pub use model::problem::{AsProblem, Problem};
pub use model::subproblem::{Outcome, Subproblem};
pub use offline::optimum::{Flow, Optimum, optimum};
pub use offline::revised::verify_soft;
pub use offline::verify::{Witness, verify, verify_subproblem};
pub use session::edges::Session;
pub use session::edges::driver::solve;
pub use session::options::Options;
pub use session::solution::{Failure, Solution, Statistics, Summary, Warning};
pub use session::violations::ViolationReport;
pub use subproblem::reduced_costs::ReducedCosts;

/// What the binary and the Python package need to drive either kind of session. It is not part of the
/// Rust interface.
#[doc(hidden)]
pub mod driver {
    pub use crate::items::linkage::components;
    pub use crate::model::items::rounding_error;
    pub use crate::model::name::Name;
    pub use crate::session::driven::{AnswerOf, Driven, Paid};
    pub use crate::session::oracle::answer_in_turn;
}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
