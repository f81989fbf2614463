//! Items with a slow distance between any two, and a cheap lower bound on it.

use std::fmt;

use super::error::Error;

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
pub(crate) fn rounding_error(bound: f64) -> f64 {
    if bound.is_finite() { 1e-12 * bound.abs() } else { 0.0 }
}

type Lower<'a> = dyn Fn(u32, &[u32], &mut [f64]) -> Result<(), String> + Send + Sync + 'a;

/// A number of items, and lower bounds on their distances.
pub struct Items<'a> {
    pub(crate) count: u32,
    pub(crate) lower: Box<Lower<'a>>,
}

impl<'a> Items<'a> {
    /// The items `0..count`. `lower(item, others, bounds)` stores in `bounds` a lower bound on the
    /// distance from `item` to each of `others`, which are ascending and greater than `item`.
    ///
    /// A bound may be asked for several times. An infinite one says that no edge joins the pair.
    /// **A bound that is too high is noticed only if its pair is queried**, and can otherwise give
    /// a wrong forest.
    pub fn new(count: u32, lower: impl Fn(u32, &[u32], &mut [f64]) + Send + Sync + 'a) -> Self {
        Self::fallible(count, move |item, others, bounds| {
            lower(item, others, bounds);
            Ok(())
        })
    }

    /// Like [`new`](Self::new), for a function that may fail with a message.
    pub fn fallible(
        count: u32,
        lower: impl Fn(u32, &[u32], &mut [f64]) -> Result<(), String> + Send + Sync + 'a,
    ) -> Self {
        Self { count, lower: Box::new(lower) }
    }

    pub(crate) fn fill_bounds(
        &self,
        item: u32,
        others: &[u32],
        bounds: &mut [f64],
    ) -> Result<(), Error> {
        (self.lower)(item, others, bounds).map_err(|message| {
            Error::Callback(format!("item {item}: the lower bounds failed: {message}"))
        })
    }
}

impl fmt::Debug for Items<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Items").field("count", &self.count).finish_non_exhaustive()
    }
}
