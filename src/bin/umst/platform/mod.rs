//! What only the binary needs of an operating system. The library has a module of the same name.

pub mod host;
pub mod processes;
pub mod signals;
pub mod usage;
