//! Features for a metric that has no bound: each item's distances to a few pivots.
//!
//! By the triangle inequality, two items are at least as far apart as their distances to a pivot differ.
//! So if one of them reaches the pivot and the other does not, their distance is infinite. That divides the
//! items into *regions*, within which all distances are finite. Each region has pivots of its own.
//!
//! A region's first pivot is its least item, which is asked about every item that has no region yet. Each
//! later pivot is the item that is farthest from those before it, and is asked only about its own region.

use super::bounds::Norm;
use super::bounds::features::Features;
use super::kruskal::ItemKruskal;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::interval::{Interval, ordered};
use crate::model::items::{Distance, Pair, in_order, rounding_error};
use crate::structures::NONE;
use crate::tuning::items::FEATURE_BYTES;

/// Features can be no greater, so longer distances are cut off here. That only lowers their differences.
const MAX_DISTANCE: f64 = 1e150;

pub struct Pivots {
    /// The number of pivots that each region gets, if it has so many items.
    wanted: usize,
    /// A row for each item, with its distances to the pivots of its region. With no pivot there is one
    /// column of zeros, which gives every pair the bound 0.
    distances: Vec<f64>,
    columns: usize,
    /// The column whose distances are being asked.
    column: usize,
    items: Vec<ItemState>,
    /// The items that had no region when the last pivot was chosen, ascending.
    unreached: Vec<u32>,
    /// The last pivot of each region.
    last_pivots: Vec<u32>,
}

#[derive(Clone, Copy)]
struct ItemState {
    /// `NONE` until a pivot has reached the item.
    region: u32,
    /// The column for which the item is the pivot, or `NONE`.
    pivot_column: u32,
    /// Its least distance to a pivot.
    nearest: f64,
}

impl Pivots {
    /// `wanted` is at most the number of items.
    pub fn new(items: u32, wanted: usize) -> Self {
        let columns = wanted.max(1);
        let state = ItemState { region: NONE, pivot_column: NONE, nearest: f64::INFINITY };
        Self {
            wanted,
            distances: vec![0.0; items as usize * columns],
            columns,
            column: 0,
            items: vec![state; items as usize],
            unreached: if wanted > 0 { (0..items).collect() } else { Vec::new() },
            last_pivots: Vec::new(),
        }
    }

    /// Asks for all distances of the next pivots. It asks nothing once there are enough.
    pub fn ask(
        &mut self,
        kruskal: &mut ItemKruskal,
        questions: &mut Vec<Question<Pair>>,
    ) -> Result<(), Error> {
        while questions.is_empty() {
            self.unreached.retain(|&item| self.items[item as usize].region == NONE);
            if !self.unreached.is_empty() {
                kruskal.reserve(self.unreached.len())?;
                self.ask_new_region(kruskal, questions);
            } else if self.column + 1 < self.wanted {
                kruskal.reserve(self.items.len())?;
                self.ask_next_column(kruskal, questions);
            } else {
                break;
            }
        }
        Ok(())
    }

    fn ask_new_region(&mut self, kruskal: &mut ItemKruskal, questions: &mut Vec<Question<Pair>>) {
        let pivot = self.unreached[0];
        let region = self.last_pivots.len() as u32;
        self.items[pivot as usize] = ItemState { region, pivot_column: 0, nearest: 0.0 };
        self.last_pivots.push(pivot);
        let limits = Interval { lower: 0.0, upper: f64::INFINITY };
        let others = self.unreached[1..].iter();
        questions.extend(others.map(|&other| kruskal.asked.question([pivot, other], limits)));
    }

    fn ask_next_column(&mut self, kruskal: &mut ItemKruskal, questions: &mut Vec<Question<Pair>>) {
        self.column += 1;
        self.choose_farthest_items();
        // An infinite distance within a region shows that this is no metric, and is refused.
        let limits = Interval { lower: 0.0, upper: f64::MAX };
        for (item, state) in (0..).zip(&self.items) {
            let pivot = self.last_pivots[state.region as usize];
            if state.pivot_column == NONE {
                questions.push(kruskal.asked.question(in_order([pivot, item]), limits));
            } else if pivot != NONE && pivot != item {
                // This item is an earlier pivot, and has been asked about the new one.
                let known = self.cell(pivot, state.pivot_column as usize);
                let own = self.cell(item, self.column);
                self.distances[own] = self.distances[known];
            }
        }
    }

    /// Gives each region a new pivot, or `NONE` if all its items have been one.
    fn choose_farthest_items(&mut self) {
        self.last_pivots.fill(NONE);
        for (item, state) in (0..).zip(&self.items).filter(|(_, it)| it.pivot_column == NONE) {
            let farthest = &mut self.last_pivots[state.region as usize];
            if *farthest == NONE || state.nearest > self.items[*farthest as usize].nearest {
                *farthest = item;
            }
        }
        for &pivot in self.last_pivots.iter().filter(|&&pivot| pivot != NONE) {
            self.items[pivot as usize].pivot_column = self.column as u32;
        }
    }

    /// Takes the answer to one of the questions of `ask`.
    pub fn add(&mut self, Distance { pair, value }: Distance) {
        if value == f64::INFINITY {
            return;
        }
        let is_first_pivot = self.items[pair[0] as usize].pivot_column != NONE;
        let [pivot, item] = if is_first_pivot { pair } else { [pair[1], pair[0]] };
        debug_assert_eq!(self.items[pivot as usize].pivot_column as usize, self.column);
        let cell = self.cell(item, self.column);
        self.distances[cell] = value.min(MAX_DISTANCE);
        let region = self.items[pivot as usize].region;
        let state = &mut self.items[item as usize];
        state.region = region;
        state.nearest = state.nearest.min(value);
    }

    fn cell(&self, item: u32, column: usize) -> usize {
        item as usize * self.columns + column
    }

    /// The memory that `features` takes.
    pub fn feature_bytes(&self) -> u64 {
        2 * FEATURE_BYTES * (self.distances.len() + self.items.len()) as u64
    }

    /// The bounds, once `ask` has no more questions.
    pub fn features(&mut self) -> Features {
        (0..self.columns).for_each(|column| self.remove_rounding_noise(column));
        if self.last_pivots.len() <= 1 {
            return Features::new(&self.distances, self.columns, Norm::Maximum);
        }
        // One more column puts the regions further apart than any two items within one.
        let longest = self.distances.iter().copied().fold(0.0, f64::max);
        let spacing = if longest > 0.0 { 2.0 * longest } else { 1.0 };
        let mut rows = Vec::with_capacity(self.distances.len() + self.items.len());
        for (distances, state) in self.distances.chunks(self.columns).zip(&self.items) {
            rows.extend_from_slice(distances);
            rows.push(spacing * f64::from(state.region));
        }
        Features::new(&rows, self.columns + 1, Norm::Maximum).infinite_from(0.75 * spacing)
    }

    /// Makes distances equal that differ by no more than their rounding errors, and moves all greater ones
    /// down with them, so that no difference grows. Seen from a far outlier, two close items may differ by
    /// much more than their own distance, and the bound would be too high.
    fn remove_rounding_noise(&mut self, column: usize) {
        let mut cells: Vec<&mut f64> =
            self.distances.iter_mut().skip(column).step_by(self.columns).collect();
        cells.sort_unstable_by_key(|distance| ordered(**distance));
        let mut previous = 0.0;
        let mut previous_moved = 0.0;
        for cell in cells {
            let distance = *cell;
            *cell = if distance - previous <= rounding_error(distance) {
                previous_moved
            } else {
                distance - (previous - previous_moved)
            };
            previous = distance;
            previous_moved = *cell;
        }
    }
}
