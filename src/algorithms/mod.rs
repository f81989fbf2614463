//! The online algorithms. They decide which edge is asked next, and nothing else.

mod banded;
mod circuit;
mod cut;
pub mod cut_weight;
pub mod edge_engine;
pub mod engine;
mod forced;
pub mod lazy_kruskal;
mod listed_kruskal;
mod predictions;
mod queue;
mod rounds;
pub mod settings;
pub mod source;
mod strategy;
mod sweep;
pub mod tree;
mod u_red;
pub mod window;
