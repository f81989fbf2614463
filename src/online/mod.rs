//! The online algorithms, which see a weight only by asking for it.

mod balance;
mod basis;
mod batch;
mod cut;
mod cut_weight;
mod cycle;
mod journal;
mod ledger;
pub mod options;
mod plan;
mod predictions;
mod preprocess;
mod queue;
mod random;
mod round;
pub mod session;
pub mod solution;
mod strategy;
mod sweep;
mod u_red;
