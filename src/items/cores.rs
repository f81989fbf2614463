//! Core distances: for each item, the distance to the last of its few nearest others.
//!
//! An item asks by rising bound, until the next bound reaches the core distance that its answers so far give.
//! So a pair that is left unasked has a distance of at least both core distances.

use foldhash::HashMap;

use super::kruskal::ItemKruskal;
use super::rows::NextBound;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::items::{Distance, Pair, in_order};

pub struct CoreDistances {
    neighbours: usize,
    /// For each item, the least `neighbours` of its distances so far, ascending and padded with infinity.
    nearest: Vec<f64>,
    /// The items that may have more to ask, the next one last.
    ready: Vec<u32>,
    /// For each open pair, those of its two items that cannot go on without its answer.
    waiting: HashMap<Pair, [Option<u32>; 2]>,
}

impl CoreDistances {
    /// `neighbours` is at least 1.
    pub fn new(items: u32, neighbours: usize) -> Self {
        debug_assert!(neighbours >= 1);
        let nearest = vec![f64::INFINITY; neighbours * items as usize];
        let ready = (0..items).rev().collect();
        Self { neighbours, nearest, ready, waiting: HashMap::default() }
    }

    /// An item's core distance, or until it has asked all that it needs, an upper limit on that.
    #[inline]
    pub fn of(&self, item: u32) -> f64 {
        self.nearest[(item as usize + 1) * self.neighbours - 1]
    }

    /// A pair with its mutual reachability distance.
    #[inline]
    pub fn reachability(&self, Distance { pair, value }: Distance) -> Distance {
        Distance { pair, value: value.max(self.of(pair[0])).max(self.of(pair[1])) }
    }

    /// How many items have not begun, or can go on.
    pub fn ready_items(&self) -> usize {
        self.ready.len()
    }

    /// About how many items have not finished.
    pub fn items_left(&self) -> usize {
        self.ready.len() + self.waiting.len()
    }

    /// Appends questions until `most` are open. Each item has one at a time, since its answer may be the last
    /// that the item needs.
    pub fn ask(
        &mut self,
        kruskal: &mut ItemKruskal,
        most: usize,
        questions: &mut Vec<Question<Pair>>,
    ) -> Result<(), Error> {
        while questions.len() < most
            && let Some(&item) = self.ready.last()
        {
            kruskal.reserve(1)?;
            match self.next_bound(item, kruskal) {
                None => _ = self.ready.pop(),
                Some(NextBound::Unlisted(_)) => {
                    kruskal.queue.rows.scan_again(item, &kruskal.components)?;
                }
                Some(NextBound::Listed(bound)) => {
                    kruskal.queue.rows.take_listed(item);
                    let pair = in_order([item, bound.other]);
                    if !kruskal.asked.contains(pair) {
                        let limits = kruskal.items().limits(bound.value);
                        questions.push(kruskal.asked.question(pair, limits));
                    }
                    // The pair's other item may have asked it, and may be waiting too.
                    if kruskal.asked.open.contains_key(&pair) {
                        let side = usize::from(item == pair[1]);
                        self.waiting.entry(pair).or_default()[side] = self.ready.pop();
                    }
                }
            }
        }
        Ok(())
    }

    /// The next bound in an item's row, unless it is too high to lower the item's core distance.
    #[inline]
    fn next_bound(&self, item: u32, kruskal: &mut ItemKruskal) -> Option<NextBound> {
        // A core distance above the threshold rules nothing out: rounding can put the bound of a pair that
        // is within the threshold higher still.
        let core = self.of(item);
        let limit = if kruskal.is_edge(core) { core } else { f64::INFINITY };
        let next = kruskal.queue.rows.peek(item, &kruskal.components)?;
        let (NextBound::Listed(bound) | NextBound::Unlisted(bound)) = next;
        (bound.value < limit).then_some(next)
    }

    /// Takes a distance, whichever step has asked for it.
    pub fn add(&mut self, Distance { pair, value }: Distance) {
        for item in pair {
            let nearest = &mut self.nearest[item as usize * self.neighbours..][..self.neighbours];
            let place = nearest.partition_point(|&near| near <= value);
            if place < nearest.len() {
                nearest[place..].rotate_right(1);
                nearest[place] = value;
            }
        }
        if let Some(items) = self.waiting.remove(&pair) {
            self.ready.extend(items.into_iter().flatten());
        }
    }
}
