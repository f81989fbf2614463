//! A search for the few least bounds from one item to others.

use std::collections::BinaryHeap;

use crate::items::components::Components;
use crate::model::interval::{from_ordered, ordered};

/// It is packed, because the lists of these are most of what an item takes.
#[derive(Clone, Copy)]
#[repr(C, packed(4))]
pub struct Bound {
    pub value: f64,
    pub other: u32,
}

/// Which other items a search wants: those outside the component of `item` that it has not `given` out.
pub struct Search<'s> {
    pub item: u32,
    /// It wants no lesser item than this.
    pub first: u32,
    pub components: &'s Components,
    /// Ascending.
    pub given: &'s [u32],
}

impl Search<'_> {
    /// Lists them, ascending.
    pub fn list_others(&self, others: &mut Vec<u32>) {
        self.components.list_outside(self.item, self.first, others);
        if !self.given.is_empty() {
            let mut given = self.given.iter().peekable();
            others.retain(|other| given.next_if_eq(&other).is_none());
        }
    }

    #[inline]
    pub fn wants(&self, other: u32) -> bool {
        other >= self.first
            && !self.components.are_joined([self.item, other])
            && self.given.binary_search(&other).is_err()
    }
}

/// The least bounds that have been offered. Among equals it prefers those that came first.
pub struct Least {
    item: u32,
    count: usize,
    limit: f64,
    /// Each bound in the order of the queue, with its other item.
    heap: BinaryHeap<(i64, u32, u32)>,
}

impl Least {
    /// Keeps `count` bounds from `item` that are below `limit`, and one more.
    pub fn new(item: u32, count: usize, limit: f64) -> Self {
        Self { item, count, limit, heap: BinaryHeap::new() }
    }

    /// Only a bound below this is kept.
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
            self.keep((ordered(value), self.item.abs_diff(other), other));
        }
    }

    fn keep(&mut self, entry: (i64, u32, u32)) {
        if self.heap.len() <= self.count {
            self.heap.push(entry);
        } else if let Some(mut greatest) = self.heap.peek_mut() {
            *greatest = entry;
        }
        if self.heap.len() > self.count {
            self.limit = self.heap.peek().map_or(self.limit, |&entry| bound(entry).value);
        }
    }

    /// The bounds with the least last, and the next greater if there may be more.
    pub fn finish(mut self) -> (Vec<Bound>, Option<Bound>) {
        let rest = (self.heap.len() > self.count).then(|| self.heap.pop().map(bound)).flatten();
        let mut entries = self.heap.into_vec();
        entries.sort_unstable();
        (entries.iter().rev().map(|&entry| bound(entry)).collect(), rest)
    }
}

fn bound((key, _, other): (i64, u32, u32)) -> Bound {
    Bound { value: from_ordered(key), other }
}
