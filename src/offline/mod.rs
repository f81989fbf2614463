//! What can be computed without asking: the optimum, the verifier, and the best guess at a tree.

pub mod best_guess;
pub mod optimum;
mod pairs;
pub mod revised;
pub mod verify;
