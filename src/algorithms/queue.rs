//! A priority queue of edges by lower key, for the algorithms that put a queried edge back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use crate::platform::prefetch::prefetch;
use crate::reduce::Part;
use crate::tuning::kruskal::EDGES_PER_BUCKET;

/// An edge's lower key and its index, packed into one number that compares without a branch.
type PackedKey = u128;

/// A calendar queue of the edges of a sorted part.
///
/// The *fresh* edges, which have not come up yet, are in order already, and are cut into buckets of
/// equal size. An edge that is put back waits unsorted in the bucket that its new key falls into.
/// It moves to a heap only when the queue reaches that bucket, so the heap stays small.
pub struct CalendarQueue {
    /// The indices of the edges that have not come up yet.
    fresh: Range<u32>,
    /// The lower limit with which each bucket starts.
    starts: Vec<f64>,
    /// For each bucket that has not been reached, the edges that have been put back into it.
    later: Vec<Vec<PackedKey>>,
    /// The edges that have been put back into the buckets that have been reached.
    present: BinaryHeap<Reverse<PackedKey>>,
    /// The number of buckets that have been emptied into the heap.
    opened: usize,
    len: usize,
}

impl CalendarQueue {
    pub fn new(part: &Part) -> Self {
        let starts: Vec<f64> = part
            .indices()
            .step_by(EDGES_PER_BUCKET)
            .map(|index| part.limits(index).lower)
            .collect();
        let later = vec![Vec::new(); starts.len()];
        let present = BinaryHeap::new();
        let opened = starts.len().min(1);
        Self { fresh: part.indices(), starts, later, present, opened, len: part.len() }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// The edges that have not come up yet.
    #[inline]
    pub fn fresh(&self) -> Range<u32> {
        self.fresh.clone()
    }

    /// Puts an edge back, under the lower key that it has in `part` now.
    #[inline]
    pub fn push(&mut self, part: &Part, index: u32) {
        let entry = entry(part, index);
        let lower = part.limits(index).lower;
        match self.starts[self.opened..].partition_point(|&start| start < lower) {
            0 => self.present.push(Reverse(entry)),
            passed => self.later[self.opened + passed - 1].push(entry),
        }
        self.len += 1;
    }

    /// Removes the edge with the least lower key.
    #[inline(always)]
    pub fn pop(&mut self, part: &Part) -> Option<u32> {
        self.len = self.len.checked_sub(1)?;
        let fresh = self.fresh().next().map_or(PackedKey::MAX, |index| entry(part, index));
        if self.present.peek().is_some_and(|&Reverse(returned)| returned < fresh) {
            return self.present.pop().map(|Reverse(entry)| entry as u32);
        }
        if self.fresh.start as usize == self.opened * EDGES_PER_BUCKET {
            self.open_bucket(part);
        }
        self.fresh.next()
    }

    /// Moves the edges that wait in the next bucket to the heap.
    fn open_bucket(&mut self, part: &Part) {
        let entries = std::mem::take(&mut self.later[self.opened]);
        for &entry in &entries {
            prefetch(&part.elements, entry as u32);
            prefetch(&part.ends, entry as u32);
        }
        self.present.extend(entries.into_iter().map(Reverse));
        self.opened += 1;
    }
}

#[inline]
fn entry(part: &Part, index: u32) -> PackedKey {
    let (lower, is_open) = part.limits(index).lower_key();
    // Flipping the sign bit makes the order of signed numbers that of unsigned ones.
    PackedKey::from(lower as u64 ^ 1 << 63) << 64
        | PackedKey::from(is_open) << 32
        | PackedKey::from(index)
}
