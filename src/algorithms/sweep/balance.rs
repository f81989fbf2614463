//! BALANCE (Algorithm 2, Theorem 4): ratio 2 for any costs.

use super::Policy;
use crate::algorithms::circuit::{Basis, Plain};
use crate::platform::prefetch::prefetch;
use crate::reduce::{Element, Part};
use crate::structures::workers::Workers;

/// Each edge has a *value*, which starts as its cost. Of a witness pair, BALANCE queries the first edge
/// if it has less value left, and otherwise the second. This takes the lesser value off both, and
/// returns whether the first is queried.
#[inline]
fn charge([first, second]: [f64; 2]) -> (bool, [f64; 2]) {
    let paid = if first < second { first } else { second };
    (first < second, [first - paid, second - paid])
}

/// The values by id, for the predictions and the rounds that change them before the sweep.
///
/// It holds their inverted bits. So an entry of zero can stand for the edge's cost, and a new list touches
/// no memory for the many edges that the filter has decided.
pub struct Values(Vec<u64>);

impl Values {
    pub fn new(edges: usize) -> Self {
        Self(vec![0; edges])
    }

    pub fn divide(&mut self, edge: &Element, divisor: f64) {
        self.set(edge, self.of(edge) / divisor);
    }

    /// Returns whether the first edge of a witness pair is the one to query.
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

/// The values by index.
pub struct Balance(Vec<f64>);

impl Balance {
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
