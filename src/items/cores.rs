//! Core distances: for each item, the distance to the last of its few nearest others.
//!
//! An item asks by rising bound, until the next bound reaches the core distance that its answers so far give.
//! So a pair that is left unasked has a distance of at least both core distances.

use foldhash::HashMap;

use super::kruskal::Kruskal;
use super::rows::NextBound;
use crate::algorithms::engine::Question;
use crate::model::error::Error;
use crate::model::items::{Distance, Pair, in_order};

pub struct Cores {
    neighbours: usize,
    /// For each item, the least `neighbours` of its distances so far, ascending and padded with infinity.
    nearest: Vec<f64>,
    /// The items that may have more to ask, the next one last.
    ready: Vec<u32>,
    /// The items that wait for the answer to a pair.
    waiting: HashMap<Pair, [Option<u32>; 2]>,
}

impl Cores {
    /// `neighbours` is at least 1.
    pub fn new(items: u32, neighbours: usize) -> Self {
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
    pub fn reach(&self, Distance { pair, value }: Distance) -> Distance {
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
        kruskal: &mut Kruskal,
        most: usize,
        questions: &mut Vec<Question<Pair>>,
    ) -> Result<(), Error> {
        while let Some(&item) = self.ready.last().filter(|_| questions.len() < most) {
            kruskal.reserve(1)?;
            // Rounding can put the bound of a pair within the threshold above a core distance that is not.
            let enough =
                Some(self.of(item)).filter(|&core| kruskal.is_edge(core)).unwrap_or(f64::INFINITY);
            let Kruskal { queue, components, asked, .. } = kruskal;
            match queue.rows.peek(item, components) {
                Some(NextBound::Unlisted(bound)) if bound.value < enough => {
                    queue.rows.scan(item, components)?
                }
                Some(NextBound::Listed(bound)) if bound.value < enough => {
                    queue.rows.give(item);
                    let pair = in_order([item, bound.other]);
                    if !asked.contains(pair) {
                        questions.push(asked.question(pair, queue.rows.items.limits(bound.value)));
                    }
                    if asked.open.contains_key(&pair) {
                        self.waiting.entry(pair).or_default()[usize::from(item == pair[1])] =
                            self.ready.pop();
                    }
                }
                _ => _ = self.ready.pop(),
            }
        }
        Ok(())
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
        self.ready.extend(self.waiting.remove(&pair).into_iter().flatten().flatten());
    }
}
