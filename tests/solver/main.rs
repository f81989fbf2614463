//! The solvers against their definitions.

mod batches;
mod budget;
mod case;
mod errors;
mod exhaustive;
mod guarantees;
mod journal;
mod large;
mod matroids;
mod narrowing;
mod optimum;
mod printed;
mod references;
mod verifier;
