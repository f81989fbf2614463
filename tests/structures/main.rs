//! The private data structures, beside plain models.

mod forests;
mod sorting;
mod workers;
