//! What every other module speaks of: intervals, graphs, problems, answers and errors.

pub mod answer;
pub mod error;
pub mod graph;
pub mod instance;
pub mod interval;
pub mod items;
pub mod matroid;
pub mod name;
pub mod negated;
pub mod problem;
pub mod revised;
pub mod subproblem;
