//! All that is particular to an operating system or a processor.

#[cfg(feature = "ffi")]
pub mod floats;
#[cfg(feature = "ffi")]
pub mod loading;
pub mod memory;
pub mod pages;
pub mod prefetch;
pub mod vectors;
