//! A search for the few least bounds from one item to others.

use std::collections::BinaryHeap;

use crate::items::components::ItemComponents;
use crate::model::interval::{from_ordered, ordered};
use crate::tuning::items::FIRST_ROW_LENGTH;

/// The bound from the item of a search to another. It is packed, because the lists of these take most of
/// the memory of a run.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct BoundTo {
    pub value: f64,
    pub other: u32,
}

/// Which items a search is for: those outside the component of `item`, from `first` on, that are not `skipped`.
pub struct BoundSearch<'s> {
    pub item: u32,
    pub first: u32,
    pub components: &'s ItemComponents,
    /// Ascending. Each is outside the component, and at least `first`.
    pub skipped: &'s [u32],
}

impl BoundSearch<'_> {
    /// Lists the wanted items, ascending.
    pub fn list_wanted(&self, others: &mut Vec<u32>) {
        self.components.list_outside(self.item, self.first, others);
        if !self.skipped.is_empty() {
            let mut skipped = self.skipped.iter().peekable();
            others.retain(|other| skipped.next_if_eq(&other).is_none());
            debug_assert!(skipped.peek().is_none(), "each skipped item was in the list");
        }
    }

    #[inline]
    pub fn wants(&self, other: u32) -> bool {
        other >= self.first
            && !self.components.are_joined([self.item, other])
            && self.skipped.binary_search(&other).is_err()
    }
}

/// The least bounds that a search has been offered so far. Among equals it prefers those that came first.
pub struct LeastBounds {
    item: u32,
    count: usize,
    limit: f64,
    /// Up to `count + 1` bounds, with the greatest on top.
    heap: BinaryHeap<RankedBound>,
}

/// A bound whose fields compare in the order of the queue of pairs.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct RankedBound {
    value: i64,
    /// The difference of the two items' numbers.
    tie_break: u32,
    other: u32,
}

impl RankedBound {
    fn bound(self) -> BoundTo {
        BoundTo { value: from_ordered(self.value), other: self.other }
    }
}

impl LeastBounds {
    /// Keeps the least `count` bounds from `item` that are below `limit`. It keeps one more, to tell how high
    /// the others are.
    pub fn new(item: u32, count: usize, limit: f64) -> Self {
        Self {
            item,
            count,
            limit,
            heap: BinaryHeap::with_capacity(count.min(FIRST_ROW_LENGTH) + 1),
        }
    }

    /// Only a bound below this is kept. It falls as the search goes on.
    #[inline(always)]
    pub fn limit(&self) -> f64 {
        self.limit
    }

    pub fn lower_limit_to(&mut self, limit: f64) {
        self.limit = self.limit.min(limit);
    }

    pub fn count(&self) -> usize {
        self.count
    }

    #[inline(always)]
    pub fn offer(&mut self, value: f64, other: u32) {
        if value < self.limit {
            let tie_break = self.item.abs_diff(other);
            self.keep(RankedBound { value: ordered(value), tie_break, other });
        }
    }

    fn keep(&mut self, bound: RankedBound) {
        if !self.is_full() {
            self.heap.push(bound);
        } else if let Some(mut greatest) = self.heap.peek_mut() {
            *greatest = bound;
        }
        if self.is_full()
            && let Some(greatest) = self.heap.peek()
        {
            self.limit = from_ordered(greatest.value);
        }
    }

    fn is_full(&self) -> bool {
        self.heap.len() > self.count
    }

    /// The least `count` bounds in descending order, and the least of the others if there are any.
    pub fn finish(mut self) -> (Vec<BoundTo>, Option<BoundTo>) {
        let next = if self.is_full() { self.heap.pop() } else { None };
        let mut bounds = self.heap.into_vec();
        bounds.sort_unstable();
        (bounds.iter().rev().map(|ranked| ranked.bound()).collect(), next.map(RankedBound::bound))
    }
}
