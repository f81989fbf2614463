//! An item's *row* is its bounds to other items. Only the least few are kept at a time.
//!
//! A *half* row has only the greater items, so that each bound is computed once. A *full* row has all.

use std::sync::OnceLock;

use super::bounds::least::{Bound, Least, Search};
use super::bounds::{Bounds, Items, Scratch};
use super::components::Components;
use super::engine::Goal;
use super::memory::MemoryMeter;
use crate::model::error::Error;
use crate::model::items::rounding_error;
use crate::structures::workers::Workers;
use crate::tuning::items::{
    FIRST_ROW_LENGTH, FIRST_ROWS_TOTAL, NEIGHBOUR_ROW_LENGTHS, ROWS_PER_REPORT,
    SCAN_BYTES_PER_BOUND, USUAL_ROW_LENGTH,
};

#[derive(Clone)]
struct Row {
    /// The least is last.
    list: Vec<Bound>,
    /// The items that have gone to the queue, which no later scan offers again. Going by these, and not by
    /// the last bound, loses no pair if the rounding of a bound differs between two calls.
    given: Vec<u32>,
    /// The least bound that the last scan left out. It is infinite if there is none.
    rest: Bound,
    /// How many bounds the last scan was to keep, or 0 before the first.
    length: u32,
}

/// What comes next in a row.
pub enum NextBound {
    Listed(Bound),
    /// The list is used up, and no bound that is left is below this one.
    Unlisted(Bound),
}

/// How rows are scanned.
struct Scanning {
    is_full: bool,
    /// No distance above this is wanted.
    threshold: f64,
    /// How far below its bound the user lets a distance be.
    tolerance: f64,
    /// How many bounds a first scan keeps, and a later one at the most unless the row has queued more.
    lengths: [usize; 2],
}

impl Scanning {
    /// No bound of `item` is wanted that is not below this. A distance at the threshold can have its bound a
    /// little above it.
    fn limit(&self, item: u32, items: &Items) -> f64 {
        let Self { threshold, tolerance, .. } = *self;
        if threshold.is_infinite() {
            return threshold.next_up();
        }
        let rounding = 2.0 * rounding_error(threshold) + items.greatest_allowance(item, threshold);
        (threshold + rounding + tolerance).next_up()
    }
}

pub struct Rows<'a> {
    pub items: Items<'a>,
    pub memory: MemoryMeter,
    rows: Vec<Row>,
    scanning: Scanning,
    threads: usize,
    scratch: Scratch,
}

impl<'a> Rows<'a> {
    pub fn new(items: Items<'a>, goal: &Goal, threads: usize) -> Self {
        let Goal { neighbours, threshold, tolerance, .. } = *goal;
        let rest = Bound { value: f64::NEG_INFINITY, other: 0 };
        let rows = vec![
            Row { list: Vec::new(), given: Vec::new(), rest, length: 0 };
            items.count as usize
        ];
        let first = (FIRST_ROWS_TOTAL / (rows.len() + 1)).clamp(FIRST_ROW_LENGTH, USUAL_ROW_LENGTH);
        let lengths = match &items.bounds {
            Bounds::Function(_) => [first, USUAL_ROW_LENGTH],
            Bounds::Features(features) if features.has_few_dimensions() => NEIGHBOUR_ROW_LENGTHS,
            _ => [FIRST_ROW_LENGTH, USUAL_ROW_LENGTH],
        };
        // A tree finds an item's nearest among all as fast as among the greater ones.
        let is_full =
            neighbours > 0 || matches!(items.bounds, Bounds::Features(_) | Bounds::Pivots(_));
        let lengths =
            [lengths[0].max(neighbours.saturating_mul(2)).min(rows.len().max(1)), lengths[1]];
        let threshold = threshold.unwrap_or(f64::INFINITY);
        let scanning = Scanning { is_full, threshold, tolerance, lengths };
        let memory = MemoryMeter::new(items.count);
        Self { items, memory, rows, scanning, threads, scratch: Scratch::default() }
    }

    pub fn are_full(&self) -> bool {
        self.scanning.is_full
    }

    /// Scans every row that has had no scan yet. An error loses nothing.
    pub fn begin(&mut self, components: &Components) -> Result<(), Error> {
        let Self { items, memory, rows, scanning, threads, .. } = self;
        memory.take(4 * rows.len() as u64)?;
        let mut due: Vec<u32> = match &items.bounds {
            Bounds::Features(features) => features.order().to_vec(),
            _ => (0..items.count).collect(),
        };
        due.retain(|&item| rows[item as usize].length == 0);
        for (index, slice) in due.chunks(ROWS_PER_REPORT).enumerate() {
            items.report(rows.len() - due.len() + index * ROWS_PER_REPORT)?;
            memory.take(SCAN_BYTES_PER_BOUND * (slice.len() * scanning.lengths[0]) as u64)?;
            let mut jobs: Vec<_> =
                slice.iter().map(|&item| (item, rows[item as usize].clone())).collect();
            let failure = OnceLock::new();
            Workers::scoped(*threads, slice.len().saturating_mul(rows.len()) / 2, |workers| {
                workers.fold(&mut jobs, usize::MAX, Scratch::default, |scratch, (item, row)| {
                    if failure.get().is_none()
                        && let Err(error) = row.scan(*item, items, scanning, components, scratch)
                    {
                        failure.get_or_init(|| error);
                    }
                })
            });
            jobs.into_iter().for_each(|(item, row)| rows[item as usize] = row);
            failure.into_inner().map_or(Ok(()), Err)?;
        }
        if due.is_empty() { Ok(()) } else { items.report(rows.len()) }
    }

    /// Lists more of a row whose list is used up, or shows that its rest is greater than was known. After an
    /// error it can be called again.
    pub fn scan(&mut self, item: u32, components: &Components) -> Result<(), Error> {
        let rest = &mut self.rows[item as usize].rest;
        let search = Search { item, first: 0, components, given: &[] };
        if let Some(least) = self.items.clearance(&search, rest.value) {
            let is_wanted = least < self.scanning.limit(item, &self.items);
            rest.value = if is_wanted { least } else { f64::INFINITY };
            return Ok(());
        }
        let length = self.rows[item as usize].length;
        self.memory.take(2 * SCAN_BYTES_PER_BOUND * u64::from(length))?;
        self.rows[item as usize].scan(
            item,
            &self.items,
            &self.scanning,
            components,
            &mut self.scratch,
        )
    }

    /// What is next of the bounds to the items outside the component of `item`.
    #[inline]
    pub fn peek(&mut self, item: u32, components: &Components) -> Option<NextBound> {
        let row = &mut self.rows[item as usize];
        while row.list.pop_if(|bound| components.are_joined([item, bound.other])).is_some() {}
        if let Some(&bound) = row.list.last() {
            return Some(NextBound::Listed(bound));
        }
        row.list = Vec::new();
        (row.rest.value < f64::INFINITY).then_some(NextBound::Unlisted(row.rest))
    }

    /// Takes the bound that `peek` has found listed.
    #[inline]
    pub fn give(&mut self, item: u32) {
        let row = &mut self.rows[item as usize];
        row.given.extend(row.list.pop().map(|bound| bound.other));
    }
}

impl Row {
    fn scan(
        &mut self,
        item: u32,
        items: &Items,
        scanning: &Scanning,
        components: &Components,
        scratch: &mut Scratch,
    ) -> Result<(), Error> {
        let Scanning { is_full, lengths: [first_length, usual], .. } = *scanning;
        self.given.retain(|&other| !components.are_joined([item, other]));
        self.given.sort_unstable();
        let length = match self.length as usize {
            0 => first_length,
            last => (2 * last).min(usual.max(self.given.len())),
        };
        let first = if is_full { 0 } else { item + 1 };
        let mut least = Least::new(item, length, scanning.limit(item, items));
        items.search(
            &Search { item, first, components, given: &self.given },
            &mut least,
            scratch,
        )?;
        let (mut list, rest) = least.finish();
        let raised = |bound: Bound| Bound { value: self.rest.value.max(bound.value), ..bound };
        list.iter_mut().for_each(|bound| *bound = raised(*bound));
        let rest = rest.map_or(Bound { value: f64::INFINITY, other: 0 }, raised);
        self.list = list;
        self.rest = rest;
        self.length = length as u32;
        Ok(())
    }
}
