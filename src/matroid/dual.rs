//! The dual of a matroid.

use fixedbitset::FixedBitSet;

use super::Matroid;

/// The matroid whose bases are the complements of another's, the *primal*. A set is independent in
/// it if the primal still has a basis without those elements.
///
/// One independence test here takes up to `m` tests of the primal, for `m` elements.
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

    /// Looks for a basis of the primal that avoids `set`. It removes the set from the known basis,
    /// and tries to fill that up again with other elements.
    fn is_independent(&self, set: &[u32]) -> bool {
        let mut barred = FixedBitSet::with_capacity(self.elements());
        barred.extend(set.iter().map(|&element| element as usize));
        let mut kept = self.basis.clone();
        // This also bars the elements of the basis, so that none of them is added a second time.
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
