//! The uniform matroid.

use super::Matroid;

/// Any `rank` elements are independent. Its minimum basis is the `rank` lightest.
#[derive(Clone, Copy, Debug)]
pub struct Uniform {
    elements: usize,
    rank: usize,
}

impl Uniform {
    /// The matroid of all sets of at most `rank` of `elements` elements.
    pub fn new(elements: usize, rank: usize) -> Self {
        Self { elements, rank }
    }
}

impl Matroid for Uniform {
    fn elements(&self) -> usize {
        self.elements
    }

    fn is_independent(&self, set: &[u32]) -> bool {
        set.len() <= self.rank
    }
}
