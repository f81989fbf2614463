//! The queries of a run and their cost, for umst's own algorithms and outside solvers alike.

#[derive(Clone, Copy, Default)]
pub struct QueryTotals {
    pub queries: usize,
    pub cost: f64,
    pub rounds: usize,
    /// By how much the forest is too heavy, if a budget has stopped the run.
    pub excess: f64,
    /// The bound on that excess which the run reported.
    pub max_excess: f64,
}
