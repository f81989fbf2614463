//! The online algorithms.

pub(crate) mod options;
pub(crate) mod solution;
