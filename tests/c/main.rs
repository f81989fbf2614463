//! The C interface: its header, programs in C and C++, and random calls against the Rust API.

mod header;
#[cfg(all(unix, target_pointer_width = "64"))]
mod layouts;
#[cfg(unix)]
#[path = "../common/markdown.rs"]
mod markdown;
#[cfg(unix)]
mod programs;
mod sequences;
