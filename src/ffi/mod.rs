//! The C interface. Its manual is `include/umst.h`, which is generated from the comments here.
//!
//! A pointer to one object comes in as `Option<&T>`, which has the same ABI and leaves only NULL
//! to check. Arrays and strings are checked in `pointers`, and every body runs in `status::guard`.
//! "The header's rules" in a safety argument are those at the top of `umst.h`.

#![allow(unsafe_code)]
#![allow(clippy::missing_safety_doc, reason = "the header states the rules once, for all")]

// The header lists the functions in the order of these modules, which the blank lines preserve.
pub mod status;

pub mod options;

pub mod solve;

pub mod result;

pub mod session;

pub mod subproblem;

pub mod items;

pub mod clustering;

pub mod item_session;

pub mod offline;

pub mod instance;

pub mod read;

pub mod callbacks;
mod handle;
mod pointers;
pub mod problem;
mod run;
mod strings;
