//! Data structures that know nothing of queries. They are no part of the Rust interface, and are public
//! only for the tests and benches.

pub(crate) mod bit_masks;
pub mod bottlenecks;
pub mod cold_sort;
pub mod compensated_sum;
pub mod counting_sort;
pub mod heavy_paths;
pub mod link_cut;
mod max_tree;
pub mod parent_forest;
pub mod path_index;
mod quantile_scale;
pub(crate) mod range_flow;
pub mod rooted_forest;
pub mod scale;
pub mod sorted_index;
pub mod timed_union_find;
pub mod union_find;
pub mod workers;

/// Stands for no vertex, edge or node.
pub const NONE: u32 = u32::MAX;
