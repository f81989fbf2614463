//! The solvers against their definitions.

mod answers;
mod batches;
mod calls;
mod definitions;
mod errors;
mod item_bounds;
mod items;
mod journal;
mod large;
mod matroids;
mod repeated;
mod soft_limits;
mod stopping;
mod verifier;
