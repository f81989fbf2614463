//! Pairs of items, and their distances.

/// Two items by their numbers, the lesser first.
pub type Pair = [u32; 2];

/// What a query revealed about two items.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distance {
    /// The items.
    pub pair: Pair,
    /// Their distance. Infinity means that no edge joins them.
    pub value: f64,
}

/// The same pair with its lesser item first.
pub(crate) fn in_order([first, second]: Pair) -> Pair {
    [first.min(second), first.max(second)]
}

/// How far rounding can put a computed bound above a distance that it equals.
pub fn rounding_error(bound: f64) -> f64 {
    if bound.is_finite() { 1e-12 * bound.abs() } else { 0.0 }
}
