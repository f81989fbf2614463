//! The C interface: its header, programs in C and C++, and random calls against the Rust API.

mod header;
#[cfg(unix)]
#[path = "../common/markdown.rs"]
mod markdown;
#[cfg(unix)]
mod programs;
mod sequences;
