//! The benchmark suite behind `umst study`, `umst report` and `umst compare`.
//!
//! It is public only for the binary and the benches, and may change in any release. Its files may
//! not: see `docs/studies.md`.

#![allow(missing_docs, reason = "this module is hidden from the docs")]

mod fault;
mod machine;
mod peers;
mod statistics;
mod table;

pub use fault::Fault;
pub use peers::PeerTime;
pub use statistics::median;

/// Where results go unless the user names a folder.
pub const DEFAULT_FOLDER: &str = "umst-study";
