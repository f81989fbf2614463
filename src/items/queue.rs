//! All pairs in Kruskal's order: by bound, and once they are paid for by distance.
//!
//! At equal values a distance comes first, and other ties go as they do in CUT-WEIGHT on the list of all
//! pairs. Within a row that is by the other item.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;

use super::bounds::least::Bound;
use super::components::Components;
use super::rows::{NextBound, Rows};
use crate::algorithms::cut_weight::tie_key;
use crate::model::error::Error;
use crate::model::interval::{from_ordered, ordered};
use crate::model::items::{Pair, in_order};
use crate::platform::memory::attempt;

#[derive(Clone, Copy)]
pub struct Entry {
    pub value: f64,
    /// While it stands for a row, the item of that row is first.
    pub pair: Pair,
    kind: Kind,
}

/// An entry as one number that compares without a branch: its value, the two halves of its key for ties,
/// whether its items are swapped, and its kind. An item takes 30 bits.
type Packed = Reverse<i128>;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Distance,
    Bound,
    /// The least bound of a row's list. The next takes its place.
    Head,
    /// It stands for the unlisted rest of a row, in the place of the first of those.
    Rest,
}

impl Entry {
    pub fn distance(pair: Pair, value: f64) -> Self {
        Self { value, pair, kind: Kind::Distance }
    }

    pub fn bound(pair: Pair, value: f64) -> Self {
        Self { value, pair, kind: Kind::Bound }
    }

    pub fn is_paid(self) -> bool {
        self.kind == Kind::Distance
    }

    #[inline]
    fn packed(self) -> Packed {
        let (gap, lesser) = tie_key(self.pair);
        let is_swapped = self.pair[0] > self.pair[1];
        let low = u64::from(gap) << 33
            | u64::from(lesser) << 3
            | u64::from(is_swapped) << 2
            | self.kind as u64;
        Reverse(i128::from(ordered(self.value)) << 64 | i128::from(low))
    }

    #[inline]
    fn unpacked(&Reverse(packed): &Packed) -> Self {
        let gap = (packed as u64 >> 33) as u32;
        let lesser = (packed >> 3) as u32 % (1 << 30);
        let pair = if packed & 4 == 0 { [lesser, lesser + gap] } else { [lesser + gap, lesser] };
        let kind = [Kind::Distance, Kind::Bound, Kind::Head, Kind::Rest][packed as usize % 4];
        Self { value: from_ordered((packed >> 64) as i64), pair, kind }
    }
}

pub struct Queue<'a> {
    pub rows: Rows<'a>,
    /// Whether every row has its entry.
    has_begun: bool,
    bounds: BinaryHeap<Packed>,
    distances: BinaryHeap<Packed>,
}

impl<'a> Queue<'a> {
    pub fn new(rows: Rows<'a>) -> Self {
        Self { rows, has_begun: false, bounds: BinaryHeap::new(), distances: BinaryHeap::new() }
    }

    /// Every row must have had its first scan.
    pub fn begin(&mut self, components: &Components) {
        let entries = (0..self.rows.items.count)
            .filter_map(|item| entry_of(&mut self.rows, item, components));
        self.bounds = entries.map(Entry::packed).collect();
        self.has_begun = true;
    }

    pub fn push(&mut self, entry: Entry) {
        if entry.is_paid() { &mut self.distances } else { &mut self.bounds }.push(entry.packed());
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
        let start = if self.has_begun { f64::INFINITY } else { f64::NEG_INFINITY };
        let tops = [self.bounds.peek(), self.distances.peek()].into_iter().flatten();
        tops.fold(start, |least, entry| least.min(Entry::unpacked(entry).value))
    }

    pub fn least_distance(&self) -> Option<f64> {
        self.distances.peek().map(|entry| Entry::unpacked(entry).value)
    }

    /// The next entry, or a later one if that is within a component. An error loses none.
    pub fn pop(&mut self, components: &Components) -> Result<Option<Entry>, Error> {
        loop {
            let height = self.least_distance().unwrap_or(f64::INFINITY);
            let Some(mut top) =
                self.bounds.peek_mut().filter(|bound| Entry::unpacked(bound).value < height)
            else {
                return Ok(self.distances.pop().as_ref().map(Entry::unpacked));
            };
            let entry = Entry::unpacked(&top);
            let item = entry.pair[0];
            // Each pair that leaves a component is in the row of its other end too. So one component can do
            // without its rows, and that is worth most if it has most of the items.
            let is_spared =
                self.rows.are_full() && 2 * components.size_of(item) > components.items();
            let next = match entry.kind {
                Kind::Head | Kind::Rest if !is_spared => {
                    if entry.kind == Kind::Rest {
                        self.rows.scan(item, components)?;
                    }
                    entry_of(&mut self.rows, item, components)
                }
                _ => None,
            };
            match next {
                Some(next) => *top = next.packed(),
                None => _ = PeekMut::pop(top),
            }
            if entry.kind != Kind::Rest {
                return Ok(Some(Entry::bound(in_order(entry.pair), entry.value)));
            }
        }
    }
}

/// What stands for a row next.
fn entry_of(rows: &mut Rows, item: u32, components: &Components) -> Option<Entry> {
    let (Bound { value, other }, kind) = match rows.peek(item, components)? {
        NextBound::Listed(head) => (head, Kind::Head),
        NextBound::Unlisted(rest) => (rest, Kind::Rest),
    };
    if kind == Kind::Head {
        rows.give(item);
    }
    Some(Entry { value, pair: [item, other], kind })
}
