//! The solvers against exhaustive search.
//!
//! `.ci/run` repeats these tests with `UMST_TINY_THRESHOLDS` set. Tiny graphs then take the paths that
//! are made for large ones, such as the link-cut tree.

mod batches;
mod budget;
pub mod case;
mod clusters;
pub mod exhaustive;
mod guarantees;
pub mod items;
mod maximum;
mod narrowing;
mod optimum;
mod printed;
mod recall;
mod references;
mod soft_limits;
mod subproblems;
