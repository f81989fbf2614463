//! The benchmark suite behind `umst study`, `umst report` and `umst compare`.
//!
//! It is public only for the binary and the benches, and may change in any release. Its files may
//! not: see `docs/studies.md`.
//!
//! A `suite` becomes a `plan`. The `runner` makes each instance from its `source`, has `measure`
//! fill in a `row`, and appends that in the `folder`. `results` merges folders for the `summary`,
//! the `report` and `compare`.

#![allow(missing_docs, reason = "this module is hidden from the docs")]

mod compare;
mod fault;
mod folder;
mod machine;
mod measure;
mod meter;
mod peers;
mod plan;
mod report;
mod results;
mod row;
mod runner;
mod shard;
mod source;
mod statistics;
mod suite;
mod summary;
mod table;
mod words;

pub use compare::compare;
pub use fault::Fault;
pub use meter::Metered;
pub use peers::PeerTime;
pub use report::write_report;
pub use results::Results;
pub use runner::Study;
pub use shard::Shard;
pub use statistics::median;
pub use suite::Suite;

/// Where results go unless the user names a folder.
pub const DEFAULT_FOLDER: &str = "umst-study";
