//! What only the binary needs of an operating system. The library has a module of the same name.

pub mod child;
#[cfg(unix)]
mod descendants;
pub mod host;
pub mod own_binary;
#[cfg(unix)]
mod process_list;
pub mod signals;
pub mod usage;
