//! An item's *row* is its bounds to other items. A *scan* of the row finds the least few, and only those are kept.
//! When they are used up, the row is scanned again.
//!
//! A *half* row has only the greater items, so that each bound is computed once. A *full* row has all.

use std::sync::OnceLock;

use super::bounds::search::{BoundSearch, BoundTo, LeastBounds};
use super::bounds::{Bounds, Items, SearchBuffers};
use super::components::ItemComponents;
use super::engine::Goal;
use super::memory::MemoryMeter;
use crate::model::error::Error;
use crate::model::items::rounding_error;
use crate::structures::workers::Workers;
use crate::tuning::items::{
    BLOCKS_PER_FIRST_BOUND, BLOCKS_PER_LATER_BOUND, FEATURE_BOUNDS_PER_TAKEN, FIRST_ROW_LENGTH,
    FIRST_ROWS_TOTAL, LEAST_ROW_LENGTH, ROWS_PER_REPORT, SCAN_BYTES_PER_BOUND, USUAL_ROW_LENGTH,
};

/// What comes next in a row.
pub enum NextBound {
    Listed(BoundTo),
    /// The list is used up, and no bound that is left is below this one.
    Unlisted(BoundTo),
}

/// The rows of all items.
pub struct BoundRows<'a> {
    pub items: Items<'a>,
    pub memory: MemoryMeter,
    rows: Vec<BoundRow>,
    settings: ScanSettings,
    threads: usize,
    buffers: SearchBuffers,
}

#[derive(Clone)]
struct BoundRow {
    /// What is left of the last scan, with the least bound last.
    list: Vec<BoundTo>,
    /// The items whose bounds have been taken from the list, which later scans skip. Skipping all bounds up
    /// to the last would be simpler, but would lose pairs if a bound were rounded differently in two calls.
    taken: Vec<u32>,
    /// The least bound that the last scan left out. It is infinite if there is none.
    rest: BoundTo,
    /// How many bounds the last scan was to keep, or 0 before the first.
    length: u32,
}

struct ScanSettings {
    are_rows_full: bool,
    /// No distance above this is wanted.
    threshold: f64,
    /// How far below its bound the user lets a distance be.
    tolerance: f64,
    /// How many nearest items each item needs for its core distance.
    neighbours: usize,
    /// How many bounds a first scan keeps. Each later one keeps twice as many as the last, up to `later_length`.
    first_length: usize,
    later_length: usize,
    /// A later scan also keeps at least so many for each taken item that is still outside the component. A row
    /// with many of those has weak bounds, and is likely to need many more.
    length_per_taken: usize,
}

impl ScanSettings {
    /// Makes the lists the longer, the more a scan costs. Each bound that is kept slows the scan down, but may
    /// spare the row another.
    fn choose_lengths(&mut self, items: &Items, components: &ItemComponents) {
        let count = items.count as usize;
        self.first_length = FIRST_ROW_LENGTH;
        self.later_length = USUAL_ROW_LENGTH;
        match &items.bounds {
            Bounds::Function(_) => {
                let share = FIRST_ROWS_TOTAL / (count + 1);
                self.first_length = share.clamp(FIRST_ROW_LENGTH, USUAL_ROW_LENGTH);
            }
            Bounds::Features(features) => {
                let blocks = features.blocks_per_search(components);
                self.first_length =
                    (blocks / BLOCKS_PER_FIRST_BOUND).clamp(LEAST_ROW_LENGTH, FIRST_ROW_LENGTH);
                self.later_length = (blocks / BLOCKS_PER_LATER_BOUND).clamp(1, USUAL_ROW_LENGTH);
                self.length_per_taken = FEATURE_BOUNDS_PER_TAKEN;
            }
            Bounds::Envelopes(_) | Bounds::Pivots(_) => {}
        }
        let for_core_distance = self.neighbours.saturating_mul(2);
        self.first_length = self.first_length.max(for_core_distance).min(count.max(1));
    }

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

impl<'a> BoundRows<'a> {
    pub fn new(items: Items<'a>, goal: &Goal, threads: usize) -> Self {
        // A k-d tree finds an item's nearest among all as fast as among the greater ones.
        let has_tree = matches!(items.bounds, Bounds::Features(_) | Bounds::Pivots(_));
        let settings = ScanSettings {
            are_rows_full: goal.neighbours > 0 || has_tree,
            threshold: goal.threshold.unwrap_or(f64::INFINITY),
            tolerance: goal.tolerance,
            neighbours: goal.neighbours,
            // `scan_all` chooses these, since pivots give no bounds before then.
            first_length: 0,
            later_length: 0,
            length_per_taken: 1,
        };
        let rest = BoundTo { value: f64::NEG_INFINITY, other: 0 };
        let unscanned = BoundRow { list: Vec::new(), taken: Vec::new(), rest, length: 0 };
        let rows = vec![unscanned; items.count as usize];
        let memory = MemoryMeter::new(items.count);
        Self { items, memory, rows, settings, threads, buffers: SearchBuffers::default() }
    }

    pub fn are_full(&self) -> bool {
        self.settings.are_rows_full
    }

    /// Gives every row its first scan. After an error, another call goes on with the rows that are left.
    pub fn scan_all(&mut self, components: &ItemComponents) -> Result<(), Error> {
        self.settings.choose_lengths(&self.items, components);
        self.memory.take((self.rows.len() * size_of::<u32>()) as u64)?;
        let mut unscanned: Vec<u32> = match &self.items.bounds {
            // Searches from neighbours read the same parts of the tree, which are then in the cache.
            Bounds::Features(features) => features.order().to_vec(),
            _ => (0..self.items.count).collect(),
        };
        unscanned.retain(|&item| self.rows[item as usize].length == 0);
        let mut done = self.rows.len() - unscanned.len();
        for chunk in unscanned.chunks(ROWS_PER_REPORT) {
            self.items.report_progress(done)?;
            self.scan_on_threads(chunk, components)?;
            done += chunk.len();
        }
        if unscanned.is_empty() { Ok(()) } else { self.items.report_progress(done) }
    }

    /// Scans the rows of some items. Those that were scanned before an error keep their lists.
    fn scan_on_threads(&mut self, chunk: &[u32], components: &ItemComponents) -> Result<(), Error> {
        let Self { items, memory, rows, settings, threads, .. } = self;
        memory.take(SCAN_BYTES_PER_BOUND * chunk.len() as u64 * settings.first_length as u64)?;
        let mut jobs: Vec<_> =
            chunk.iter().map(|&item| (item, rows[item as usize].clone())).collect();
        let failure = OnceLock::new();
        let pairs = chunk.len().saturating_mul(rows.len()) / 2;
        Workers::scoped(*threads, pairs, |workers| {
            workers.fold(&mut jobs, usize::MAX, SearchBuffers::default, |buffers, (item, row)| {
                if failure.get().is_none()
                    && let Err(error) = row.scan(*item, items, settings, components, buffers)
                {
                    failure.get_or_init(|| error);
                }
            })
        });
        for (item, row) in jobs {
            rows[item as usize] = row;
        }
        failure.into_inner().map_or(Ok(()), Err)
    }

    /// Refills a row whose list is used up, or else raises the bound on its rest, where that is cheaper. After an
    /// error it can be called again.
    pub fn scan_again(&mut self, item: u32, components: &ItemComponents) -> Result<(), Error> {
        let row = &mut self.rows[item as usize];
        debug_assert!(row.length > 0 && row.list.is_empty());
        let search = BoundSearch { item, first: 0, components, skipped: &[] };
        if let Some(clearance) = self.items.clearance(&search, row.rest.value) {
            let is_wanted = clearance < self.settings.limit(item, &self.items);
            row.rest.value = if is_wanted { clearance } else { f64::INFINITY };
            return Ok(());
        }
        self.memory.take(SCAN_BYTES_PER_BOUND * row.next_length(&self.settings) as u64)?;
        row.scan(item, &self.items, &self.settings, components, &mut self.buffers)
    }

    /// The least bound from `item` to an item outside its component that has not been taken, if there is one.
    #[inline]
    pub fn peek(&mut self, item: u32, components: &ItemComponents) -> Option<NextBound> {
        let row = &mut self.rows[item as usize];
        while row.list.pop_if(|bound| components.are_joined([item, bound.other])).is_some() {}
        if let Some(&bound) = row.list.last() {
            return Some(NextBound::Listed(bound));
        }
        // Most rows are never scanned again, so the list's memory is given back.
        row.list = Vec::new();
        (row.rest.value < f64::INFINITY).then_some(NextBound::Unlisted(row.rest))
    }

    /// Takes the bound that `peek` has found listed.
    #[inline]
    pub fn take_listed(&mut self, item: u32) {
        let row = &mut self.rows[item as usize];
        debug_assert!(!row.list.is_empty());
        row.taken.extend(row.list.pop().map(|bound| bound.other));
    }
}

impl BoundRow {
    /// How many bounds the next scan is to keep.
    fn next_length(&self, settings: &ScanSettings) -> usize {
        if self.length == 0 {
            return settings.first_length;
        }
        let doubled = settings.later_length.min(2 * self.length as usize);
        doubled.max(settings.length_per_taken * self.taken.len())
    }

    fn scan(
        &mut self,
        item: u32,
        items: &Items,
        settings: &ScanSettings,
        components: &ItemComponents,
        buffers: &mut SearchBuffers,
    ) -> Result<(), Error> {
        self.taken.retain(|&other| !components.are_joined([item, other]));
        self.taken.sort_unstable();
        let length = self.next_length(settings);
        debug_assert!(length > 0, "a length of 0 marks a row that has had no scan");
        let first = if settings.are_rows_full { 0 } else { item + 1 };
        let search = BoundSearch { item, first, components, skipped: &self.taken };
        let mut least = LeastBounds::new(item, length, settings.limit(item, items));
        items.search(&search, &mut least, buffers)?;

        let (list, rest) = least.finish();
        let floor = self.rest.value;
        self.list = list;
        self.rest = rest.unwrap_or(BoundTo { value: f64::INFINITY, other: 0 });
        self.length = length as u32;
        // Kruskal's order must not go back, even if a function rounds a bound lower than it did before.
        for bound in self.list.iter_mut().chain([&mut self.rest]) {
            bound.value = floor.max(bound.value);
        }
        Ok(())
    }
}
