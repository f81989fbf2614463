//! All pairs in Kruskal's order: by bound, and once they are paid for by distance.
//!
//! The queue does not hold all bounds. Each row has one entry, which the row's next replaces when it comes up.
//!
//! At equal values a distance comes first, and other ties go as they do in CUT-WEIGHT on the list of all
//! pairs. Within a row that is by the other item.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::components::ItemComponents;
use super::rows::{BoundRows, NextBound};
use crate::algorithms::cut_weight::tie_key;
use crate::model::error::Error;
use crate::model::interval::{from_ordered, ordered};
use crate::model::items::{Pair, in_order};
use crate::platform::memory::attempt;

#[derive(Clone, Copy)]
pub struct QueuedPair {
    pub value: f64,
    /// The lesser item is first, unless the entry stands for a row. Then the item of that row is.
    pub pair: Pair,
    role: QueueRole,
}

#[derive(Clone, Copy, PartialEq)]
enum QueueRole {
    Distance,
    /// A bound that has left its row.
    Bound,
    /// The least listed bound of a row.
    RowHead,
    /// The least unlisted bound of a row. It asks nothing when it comes up, but has the row scanned again.
    RowRest,
}

/// A `QueuedPair` as one number, which compares without a branch. From the highest bit down:
///
/// ```text
/// │ value: 64 │ difference of the items: 31 │ lesser item: 30 │ is the greater first: 1 │ role: 2 │
/// ```
type PackedPair = Reverse<i128>;

const ITEM_BITS: u32 = 30;
const SWAPPED_SHIFT: u32 = 2;
const LESSER_SHIFT: u32 = 3;
const DIFFERENCE_SHIFT: u32 = LESSER_SHIFT + ITEM_BITS;

impl QueuedPair {
    pub fn distance(pair: Pair, value: f64) -> Self {
        Self { value, pair, role: QueueRole::Distance }
    }

    pub fn bound(pair: Pair, value: f64) -> Self {
        Self { value, pair, role: QueueRole::Bound }
    }

    pub fn is_paid(self) -> bool {
        self.role == QueueRole::Distance
    }

    #[inline]
    fn packed(self) -> PackedPair {
        let (difference, lesser) = tie_key(self.pair);
        debug_assert!(lesser + difference < 1 << ITEM_BITS && !self.value.is_nan());
        let is_swapped = self.pair[0] > self.pair[1];
        let low = u64::from(difference) << DIFFERENCE_SHIFT
            | u64::from(lesser) << LESSER_SHIFT
            | u64::from(is_swapped) << SWAPPED_SHIFT
            | self.role as u64;
        Reverse(i128::from(ordered(self.value)) << 64 | i128::from(low))
    }

    #[inline]
    fn unpacked(&Reverse(packed): &PackedPair) -> Self {
        use QueueRole::{Bound, Distance, RowHead, RowRest};
        let low = packed as u64;
        let lesser = (low >> LESSER_SHIFT) as u32 % (1 << ITEM_BITS);
        let greater = lesser + (low >> DIFFERENCE_SHIFT) as u32;
        let is_swapped = low >> SWAPPED_SHIFT & 1 == 1;
        Self {
            value: from_ordered((packed >> 64) as i64),
            pair: if is_swapped { [greater, lesser] } else { [lesser, greater] },
            role: [Distance, Bound, RowHead, RowRest][low as usize % 4],
        }
    }
}

pub struct PairQueue<'a> {
    pub rows: BoundRows<'a>,
    /// Whether every row has its entry.
    has_begun: bool,
    bounds: BinaryHeap<PackedPair>,
    distances: BinaryHeap<PackedPair>,
}

impl<'a> PairQueue<'a> {
    pub fn new(rows: BoundRows<'a>) -> Self {
        Self { rows, has_begun: false, bounds: BinaryHeap::new(), distances: BinaryHeap::new() }
    }

    /// Gives each row its entry. Every row must have had its first scan.
    pub fn begin(&mut self, components: &ItemComponents) {
        debug_assert!(!self.has_begun && self.bounds.is_empty());
        let entries = (0..self.rows.items.count)
            .filter_map(|item| next_of_row(&mut self.rows, item, components));
        self.bounds = entries.map(QueuedPair::packed).collect();
        self.has_begun = true;
    }

    pub fn push(&mut self, entry: QueuedPair) {
        let heap = if entry.is_paid() { &mut self.distances } else { &mut self.bounds };
        heap.push(entry.packed());
    }

    /// Whether `more` distances can be queued without the heap growing.
    #[inline]
    pub fn has_room(&self, more: usize) -> bool {
        self.distances.capacity() - self.distances.len() >= more
    }

    /// Makes room for `more` distances, and returns whether there is memory for that.
    pub fn reserve(&mut self, more: usize) -> bool {
        attempt(|| self.distances.try_reserve(more))
    }

    /// No pair that has yet to come up has a distance below this.
    pub fn least(&self) -> f64 {
        if !self.has_begun {
            return f64::NEG_INFINITY;
        }
        let tops = [self.bounds.peek(), self.distances.peek()].into_iter().flatten();
        tops.map(|top| QueuedPair::unpacked(top).value).fold(f64::INFINITY, f64::min)
    }

    pub fn least_distance(&self) -> Option<f64> {
        self.distances.peek().map(|top| QueuedPair::unpacked(top).value)
    }

    /// The next bound or distance. It may skip pairs within a component. After an error, nothing is lost.
    pub fn pop(&mut self, components: &ItemComponents) -> Result<Option<QueuedPair>, Error> {
        debug_assert!(self.has_begun);
        loop {
            let least_distance = self.least_distance().unwrap_or(f64::INFINITY);
            let top = self.bounds.peek_mut();
            let Some(mut top) = top.filter(|top| QueuedPair::unpacked(top).value < least_distance)
            else {
                return Ok(self.distances.pop().as_ref().map(QueuedPair::unpacked));
            };
            let entry = QueuedPair::unpacked(&top);
            match successor(entry, &mut self.rows, components)? {
                Some(next) => *top = next.packed(),
                None => _ = PeekMut::pop(top),
            }
            if entry.role != QueueRole::RowRest {
                return Ok(Some(QueuedPair::bound(in_order(entry.pair), entry.value)));
            }
        }
    }
}

/// The entry that takes the place of a bound which has come up, if that stood for a row which goes on.
#[inline]
fn successor(
    entry: QueuedPair,
    rows: &mut BoundRows,
    components: &ItemComponents,
) -> Result<Option<QueuedPair>, Error> {
    let item = entry.pair[0];
    // With full rows, each pair that leaves a component is in the row of its other end too. So one component
    // can do without its rows, and that saves most if it has most of the items.
    let is_row_needless = rows.are_full() && 2 * components.size_of(item) > components.items();
    if entry.role == QueueRole::Bound || is_row_needless {
        return Ok(None);
    }
    if entry.role == QueueRole::RowRest {
        rows.scan_again(item, components)?;
    }
    let next = next_of_row(rows, item, components);
    debug_assert!(next.is_none_or(|next| next.value >= entry.value), "a row's bounds never fall");
    Ok(next)
}

/// Takes the entry that stands for a row next.
fn next_of_row(rows: &mut BoundRows, item: u32, components: &ItemComponents) -> Option<QueuedPair> {
    let (bound, role) = match rows.peek(item, components)? {
        NextBound::Listed(head) => {
            rows.take_listed(item);
            (head, QueueRole::RowHead)
        }
        NextBound::Unlisted(rest) => (rest, QueueRole::RowRest),
    };
    Some(QueuedPair { value: bound.value, pair: [item, bound.other], role })
}
