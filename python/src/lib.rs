//! The module `umst._native`. The package in `python/umst` checks shapes and types before it calls this,
//! and `_native.pyi` there lists what it offers.

mod arrays;
mod errors;
mod genie;
mod items;
mod options;
mod problem;
mod questions;
mod replies;
mod session;
mod signals;
mod tables;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    use super::genie::genie_edges;
    #[pymodule_export]
    use super::items::components;
    #[pymodule_export]
    use super::problem::Arrays;
    #[pymodule_export]
    use super::session::Session;
    #[pymodule_export]
    use super::signals::set_interrupt_handler;
    #[pymodule_export]
    use super::tables::load_numpy;
}
