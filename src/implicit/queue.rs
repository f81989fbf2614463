//! All pairs in Kruskal's order: by bound, and once they are paid for by distance.
//!
//! At equal values a distance comes first, and other ties go as they do in CUT-WEIGHT on the list of all
//! pairs. Within a row that is by the other item.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use super::components::Components;
use super::rows::{Bound, Row, Scratch};
use crate::algorithms::cut_weight::tie_key;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::items::{Items, Pair};
use crate::platform::memory::attempt;
use crate::structures::workers::Workers;

#[derive(Clone, Copy)]
pub struct Entry {
    pub value: f64,
    pub pair: Pair,
    kind: Kind,
}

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

    fn key(&self) -> (i64, (u32, u32)) {
        (ordered(self.value), tie_key(self.pair))
    }
}

/// Reversed, since a heap gives its greatest.
impl Ord for Entry {
    fn cmp(&self, other: &Self) -> Ordering {
        other.key().cmp(&self.key())
    }
}

impl PartialOrd for Entry {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Entry {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Entry {}

pub struct Queue<'a> {
    pub items: Items<'a>,
    threads: usize,
    rows: Vec<Row>,
    /// Whether every row has had its first scan.
    has_begun: bool,
    bounds: BinaryHeap<Entry>,
    distances: BinaryHeap<Entry>,
    scratch: Scratch,
}

impl<'a> Queue<'a> {
    pub fn new(items: Items<'a>, threads: usize) -> Self {
        let rows = vec![Row::new(items.count); items.count as usize];
        let (has_begun, bounds, distances, scratch) = Default::default();
        Self { items, threads, rows, has_begun, bounds, distances, scratch }
    }

    pub fn push(&mut self, entry: Entry) {
        if entry.is_paid() { &mut self.distances } else { &mut self.bounds }.push(entry);
    }

    /// Makes sure that `more` distances can be queued, and returns whether there is memory for that.
    pub fn reserve(&mut self, more: usize) -> bool {
        self.distances.capacity() - self.distances.len() >= more
            || attempt(|| self.distances.try_reserve(more))
    }

    /// No pair that has yet to come up has a distance below this.
    pub fn least(&self) -> f64 {
        let start = if self.has_begun { f64::INFINITY } else { f64::NEG_INFINITY };
        let tops = [self.bounds.peek(), self.distances.peek()].into_iter().flatten();
        tops.fold(start, |least, entry| least.min(entry.value))
    }

    /// The next entry, or a later one if that is within a component. An error loses none.
    pub fn pop(&mut self, components: &Components) -> Result<Option<Entry>, Error> {
        if !self.has_begun {
            self.begin(components)?;
        }
        loop {
            let comes_first =
                |bound: &&Entry| self.distances.peek().is_none_or(|it| bound.value < it.value);
            let Some(&entry) = self.bounds.peek().filter(comes_first) else {
                return Ok(self.distances.pop());
            };
            let item = entry.pair[0];
            if entry.kind == Kind::Rest {
                self.rows[item as usize].scan(item, &self.items, components, &mut self.scratch)?;
            }
            self.bounds.pop();
            if entry.kind != Kind::Bound {
                self.advance(item, components);
            }
            if entry.kind != Kind::Rest {
                return Ok(Some(Entry { kind: Kind::Bound, ..entry }));
            }
        }
    }

    /// Scans every row that an earlier call has not.
    fn begin(&mut self, components: &Components) -> Result<(), Error> {
        let (items, failure) = (&self.items, OnceLock::new());
        let mut due: Vec<_> =
            self.rows.iter_mut().zip(0..).filter(|(row, _)| row.needs_scan()).collect();
        Workers::scoped(self.threads, due.len().saturating_pow(2) / 2, |workers| {
            workers.fold(&mut due, usize::MAX, Scratch::default, |scratch, (row, item)| {
                if failure.get().is_none()
                    && let Err(error) = row.scan(*item, items, components, scratch)
                {
                    failure.get_or_init(|| error);
                }
            })
        });
        failure.into_inner().map_or(Ok(()), Err)?;
        (0..self.items.count).for_each(|item| self.advance(item, components));
        self.has_begun = true;
        Ok(())
    }

    /// Queues what stands for a row next.
    fn advance(&mut self, item: u32, components: &Components) {
        let row = &mut self.rows[item as usize];
        let head = row.next(item, components).map(|head| (head, Kind::Head));
        let rest = || row.needs_scan().then_some((row.rest, Kind::Rest));
        if let Some((Bound { value, other }, kind)) = head.or_else(rest) {
            self.bounds.push(Entry { value, pair: [item, other], kind });
        }
    }
}
