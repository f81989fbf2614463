//! BALANCE (Algorithm 2, Theorem 4): ratio 2 for any costs.

use super::Policy;
use crate::algorithms::circuit::{Basis, Plain};
use crate::platform::prefetch::prefetch;
use crate::reduce::{Element, Part};
use crate::structures::workers::Workers;

/// BALANCE's rule for a witness pair with these two values. An edge's *value* starts as its cost.
///
/// The first edge is queried if it has less value left, and otherwise the second. The lesser value
/// is then subtracted from both. Returns whether the first is queried, and the new values.
#[inline]
fn charge([first, second]: [f64; 2]) -> (bool, [f64; 2]) {
    let paid = if first < second { first } else { second };
    (first < second, [first - paid, second - paid])
}

/// The values of all edges by id, for the predictions and the rounds, which change them before the
/// sweep starts.
///
/// An entry holds the inverted bits of its value, so that 0 is free to mean "still the edge's
/// cost". A new list is then all zeros, and the system allocates no memory for the many edges that
/// are never touched.
pub struct Values(Vec<u64>);

impl Values {
    pub fn new(edges: usize) -> Self {
        Self(vec![0; edges])
    }

    pub fn divide(&mut self, edge: &Element, divisor: f64) {
        self.set(edge, self.of(edge) / divisor);
    }

    /// Applies BALANCE's rule to a witness pair, and returns whether the first edge is the one to
    /// query.
    #[inline]
    pub fn charge(&mut self, pair: [&Element; 2]) -> bool {
        let (is_first, left) = charge(pair.map(|edge| self.of(edge)));
        pair.into_iter().zip(left).for_each(|(edge, value)| self.set(edge, value));
        is_first
    }

    #[inline]
    pub fn of(&self, edge: &Element) -> f64 {
        match self.0[edge.id as usize] {
            0 => edge.cost,
            bits => f64::from_bits(!bits),
        }
    }

    #[inline]
    fn set(&mut self, edge: &Element, value: f64) {
        self.0[edge.id as usize] = !value.to_bits();
    }
}

/// BALANCE as a policy of the sweep. It holds the value of each edge by its index in the part.
pub struct Balance(Vec<f64>);

impl Balance {
    /// Starts from the `carried` values if there are any, and otherwise from the costs.
    pub fn new(part: &Part, carried: Option<&Values>, workers: Workers) -> Self {
        let value = |edge: &Element| carried.map_or(edge.cost, |values| values.of(edge));
        Self(workers.map(part.len(), |index| value(&part.elements[index])))
    }
}

impl Policy for Balance {
    type View = Plain;
    type Note = ();

    fn pick_witness(&mut self, basis: &Basis, f: u32, g: u32, (): &mut ()) -> u32 {
        prefetch(&basis.part().elements, g);
        let (is_f, left) = charge([f, g].map(|index| self.0[index as usize]));
        [self.0[f as usize], self.0[g as usize]] = left;
        if is_f { f } else { g }
    }
}
