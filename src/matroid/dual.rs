//! The dual of a matroid.

use fixedbitset::FixedBitSet;

use super::Matroid;

/// The matroid whose bases are the complements of another's: what can be left out together.
///
/// One test here takes up to `m` tests of the other matroid.
#[derive(Clone, Debug)]
pub struct Dual<M> {
    primal: M,
    /// Any basis of the primal.
    basis: Vec<u32>,
}

impl<M: Matroid> Dual<M> {
    /// The dual of `primal`, which may be a reference.
    pub fn new(primal: M) -> Self {
        let mut basis = Vec::new();
        (0..primal.elements()).for_each(|element| grow(&primal, &mut basis, element));
        Self { primal, basis }
    }
}

impl<M: Matroid> Matroid for Dual<M> {
    fn elements(&self) -> usize {
        self.primal.elements()
    }

    /// A set is independent if the primal has a basis that avoids it. The search for one starts
    /// from what the set leaves of the known basis.
    fn is_independent(&self, set: &[u32]) -> bool {
        let mut barred = FixedBitSet::with_capacity(self.elements());
        barred.extend(set.iter().map(|&element| element as usize));
        let mut kept = self.basis.clone();
        kept.retain(|&element| !barred.put(element as usize));
        let mut spare = barred.zeroes();
        while kept.len() < self.basis.len() {
            let Some(element) = spare.next() else { return false };
            grow(&self.primal, &mut kept, element);
        }
        true
    }
}

/// Adds an element to an independent set if that keeps it independent.
fn grow(matroid: &impl Matroid, set: &mut Vec<u32>, element: usize) {
    set.push(element as u32);
    if !matroid.is_independent(set) {
        set.pop();
    }
}
