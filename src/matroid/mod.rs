//! Matroids, for a minimum basis in place of a minimum spanning tree.

/// A matroid on the elements `0..elements()`, given by its independence test.
pub trait Matroid: Sync {
    /// The number of elements.
    fn elements(&self) -> usize;

    /// Whether `set`, distinct elements in any order, is independent.
    fn is_independent(&self, set: &[u32]) -> bool;
}
