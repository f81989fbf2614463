//! Sessions: an engine with its batches, answers, journal and budget.
//!
//! `run.rs` does that bookkeeping for any engine. `edges/` and `items/` are the two public sessions on
//! top of it.

mod admission;
mod answers;
mod batch;
pub mod driven;
pub mod edges;
pub mod items;
mod journal;
pub mod options;
pub mod oracle;
mod record;
pub mod run;
pub mod solution;
mod stopping;
pub mod threads;
mod totals;
pub mod violations;
