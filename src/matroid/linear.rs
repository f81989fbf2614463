//! The linear matroid, in exact arithmetic.

use num_bigint::BigInt;

use super::Matroid;
use crate::model::error::Error;

/// Vectors of integers. A set is independent if it is linearly independent over the rationals.
///
/// Nothing is rounded and nothing overflows. Multiply a vector of fractions by a common
/// denominator first, which changes no dependence.
#[derive(Clone, Debug)]
pub struct Linear {
    vectors: Vec<Vec<BigInt>>,
}

impl Linear {
    /// The matroid with one element for each of `vectors`.
    ///
    /// # Errors
    ///
    /// If the vectors differ in length.
    pub fn new(vectors: &[impl AsRef<[i64]>]) -> Result<Self, Error> {
        let length = |element: usize| vectors[element].as_ref().len();
        if let Some(element) = (0..vectors.len()).find(|&element| length(element) != length(0)) {
            return Err(Error::Usage(format!(
                "element {element} has {} entries, and element 0 has {}: give all the same number",
                length(element),
                length(0)
            )));
        }
        let exact = |vector: &[i64]| vector.iter().copied().map(BigInt::from).collect();
        Ok(Self { vectors: vectors.iter().map(|vector| exact(vector.as_ref())).collect() })
    }
}

impl Matroid for Linear {
    fn elements(&self) -> usize {
        self.vectors.len()
    }

    /// Gaussian elimination in Bareiss's form, which needs no fractions. Every entry stays a minor
    /// of the matrix, so each division is exact and the numbers stay short.
    fn is_independent(&self, set: &[u32]) -> bool {
        let mut rows: Vec<Vec<BigInt>> =
            set.iter().map(|&element| self.vectors[element as usize].clone()).collect();
        let mut divisor = BigInt::from(1);
        while let Some(mut top) = rows.pop() {
            let Some(column) = top.iter().position(|entry| *entry != BigInt::ZERO) else {
                return false;
            };
            let pivot = top.swap_remove(column);
            for row in &mut rows {
                let factor = row.swap_remove(column);
                for (entry, above) in row.iter_mut().zip(&top) {
                    *entry = (&*entry * &pivot - &factor * above) / &divisor;
                }
            }
            divisor = pivot;
        }
        true
    }
}
