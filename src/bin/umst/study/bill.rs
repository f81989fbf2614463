//! What a run has paid, whether umst made it or an outside solver.

#[derive(Clone, Copy, Default)]
pub struct Bill {
    pub queries: usize,
    pub cost: f64,
    pub rounds: usize,
    /// By how much its forest is too heavy, and the bound on that which it gave.
    pub excess: f64,
    pub max_excess: f64,
}
