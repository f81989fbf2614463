//! All that is particular to an operating system or a processor.

#[cfg(feature = "ffi")]
pub mod floats;
#[cfg(feature = "study")]
pub mod host;
#[cfg(feature = "ffi")]
pub mod loading;
pub mod memory;
pub mod pages;
pub mod prefetch;
#[cfg(feature = "study")]
pub mod processes;
#[cfg(feature = "cli")]
pub mod signals;
#[cfg(feature = "study")]
pub mod usage;
pub mod vectors;
