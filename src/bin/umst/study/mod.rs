//! The benchmark suite behind `umst study`, `umst report` and `umst compare`.
//!
//! Its files are described in `docs/studies.md`, and every later release must read them.
//!
//! A `suite` becomes a `plan`. The `runner` makes each instance from its `source`, has `measure`
//! fill in a `row`, with umst or one of the outside `solvers`, and appends that in the `folder`.
//! `results` merges folders for the `summary`, the `report`, the `export` and `compare`. The
//! `timeline` follows each benchmark through the versions in them.

mod clock;
pub mod command;
mod compare;
mod export;
mod fault;
mod folder;
mod history;
mod host_speed;
mod instructions;
mod machine;
mod measure;
mod meter;
mod noise;
mod peers;
mod plan;
mod related;
mod report;
mod results;
mod row;
mod runner;
mod score;
mod shard;
mod solvers;
mod source;
mod statistics;
mod suite;
mod summary;
mod table;
mod timeline;
mod tolerance;
mod totals;
mod words;
mod workload;

pub use compare::{Comparison, compare, compare_history};
pub use export::Export;
pub use fault::StudyError;
pub use folder::wait_for_others;
pub use instructions::lap;
pub use machine::build_of;
pub use meter::Metered;
pub use peers::{PeerTime, record_peers};
pub use report::write_report;
pub use results::{Results, name_build};
pub use runner::{FailuresAndNotes, IN_TURNS, RunSettings, Study};
pub use shard::Shard;
pub use solvers::launch;
pub use suite::Suite;
pub use tolerance::Tolerance;

/// Where results go unless the user names a folder.
pub const DEFAULT_FOLDER: &str = "umst-study";
