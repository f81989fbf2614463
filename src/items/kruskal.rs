//! Lazy Kruskal on all pairs of items, by their mutual reachability distance.

use foldhash::{HashMap, HashSet};

use super::bounds::Items;
use super::components::ItemComponents;
use super::memory::OUT_OF_MEMORY;
use super::queue::{PairQueue, QueuedPair};
use super::rows::BoundRows;
use crate::algorithms::engine::Question;
use crate::algorithms::lazy_kruskal::{self, Candidates, Speculative};
use crate::algorithms::window::Window;
use crate::model::error::Error;
use crate::model::interval::{Interval, ordered};
use crate::model::items::{Distance, Pair};
use crate::platform::memory::attempt;
use crate::structures::NONE;
use crate::structures::union_find::UnionFind;
use crate::tuning::items::QUESTION_BYTES;

/// The questions so far, whichever step has asked them.
pub struct AskedPairs {
    /// The bound of each pair whose question is open.
    pub open: HashMap<Pair, f64>,
    /// Every pair that has been asked. It is not kept if no pair can come up twice.
    all: Option<HashSet<Pair>>,
    /// How many have been answered.
    pub answers: usize,
}

impl AskedPairs {
    /// Whether a pair that has come up has been asked before.
    pub fn contains(&self, pair: Pair) -> bool {
        self.all.as_ref().is_some_and(|all| all.contains(&pair))
    }

    /// The question for a pair that has not been asked.
    pub fn question(&mut self, pair: Pair, limits: Interval) -> Question<Pair> {
        debug_assert!(pair[0] < pair[1] && !self.contains(pair) && !self.open.contains_key(&pair));
        self.open.insert(pair, limits.lower);
        if let Some(all) = &mut self.all {
            all.insert(pair);
        }
        Question { name: pair, index: NONE, limits, cost: 1.0 }
    }

    /// Whether `more` pairs can be asked without a table growing.
    #[inline]
    fn has_room(&self, more: usize) -> bool {
        self.open.capacity() - self.open.len() >= more
            && self.all.as_ref().is_none_or(|all| all.capacity() - all.len() >= more)
    }

    /// Makes room for `more` pairs, and returns whether there is memory for that.
    fn reserve(&mut self, more: usize) -> bool {
        attempt(|| self.open.try_reserve(more))
            && self.all.as_mut().is_none_or(|all| attempt(|| all.try_reserve(more)))
    }
}

pub struct ItemKruskal<'a> {
    pub queue: PairQueue<'a>,
    pub components: ItemComponents,
    pub asked: AskedPairs,
    forest: Vec<Distance>,
    /// Every distance up to this joins its items at once, and no other joins them at all.
    threshold: Option<f64>,
    /// The distances up to the threshold that have yet to join their items. They need no order.
    within_threshold: Vec<QueuedPair>,
    /// The merges that the present call of `ask` has speculated on and has not made. Once they would connect all
    /// items, every later pair would only be put aside, so the search for a batch can end.
    speculative_merges: usize,
    /// The error that has stopped the present call of `ask`. `Candidates::pop` has no way to return it.
    failure: Option<Error>,
}

impl<'a> ItemKruskal<'a> {
    pub fn new(rows: BoundRows<'a>, threshold: Option<f64>, has_checks: bool) -> Self {
        // A pair can come up twice if a check asks it too, or if it is in the rows of both its items.
        let all = (has_checks || rows.are_full()).then(HashSet::default);
        let components = ItemComponents::new(rows.items.count);
        let asked = AskedPairs { open: HashMap::default(), all, answers: 0 };
        let forest = Vec::with_capacity(components.items());
        let queue = PairQueue::new(rows);
        Self {
            queue,
            components,
            asked,
            forest,
            threshold,
            within_threshold: Vec::new(),
            speculative_merges: 0,
            failure: None,
        }
    }

    pub fn items(&self) -> &Items<'a> {
        &self.queue.rows.items
    }

    /// Counts memory that is about to be taken, and fails if it may not be there.
    #[inline]
    pub fn take_memory(&mut self, bytes: u64) -> Result<(), Error> {
        self.queue.rows.memory.take(bytes)
    }

    /// Joins what it can, and appends the questions that it needs to go on.
    pub fn ask(
        &mut self,
        window: Option<&mut Window>,
        questions: &mut Vec<Question<Pair>>,
    ) -> Result<(), Error> {
        self.speculative_merges = 0;
        lazy_kruskal::ask(self, window, questions);
        self.failure.take().map_or(Ok(()), Err)
    }

    /// Makes sure that there is memory for `more` questions and their answers.
    #[inline]
    pub fn reserve(&mut self, more: usize) -> Result<(), Error> {
        let unanswered = self.asked.open.len() + more;
        if !self.queue.has_room(unanswered) || !self.asked.has_room(more) {
            self.queue.rows.memory.invalidate();
            if !self.queue.reserve(unanswered) || !self.asked.reserve(more) {
                return Err(OUT_OF_MEMORY);
            }
        }
        self.take_memory(QUESTION_BYTES * more as u64)
    }

    /// Takes a pair with its mutual reachability distance.
    #[inline]
    pub fn add(&mut self, Distance { pair, value }: Distance) {
        if self.is_edge(value) && !self.components.are_joined(pair) {
            match self.threshold {
                Some(_) => self.within_threshold.push(QueuedPair::distance(pair, value)),
                None => self.queue.push(QueuedPair::distance(pair, value)),
            }
        }
    }

    /// The merges that are left, if the items are connected.
    pub fn merges_left(&self) -> usize {
        self.components.items().saturating_sub(1) - self.forest.len()
    }

    /// The forest so far, with the lightest of `more` that join its components, by rising distance.
    pub fn forest(&self, more: impl Iterator<Item = Distance>) -> Vec<Distance> {
        let joins = |it: &Distance| self.is_edge(it.value) && !self.components.are_joined(it.pair);
        let mut more = more.filter(joins).peekable();
        let mut forest = Vec::new();
        // Taking a few at a time needs no copy of all distances, for which there may be no memory.
        while more.peek().is_some() {
            forest.extend(more.by_ref().take(self.components.items()));
            sort_by_distance(&mut forest);
            let mut sets = UnionFind::new(self.components.items());
            forest.retain(|it| {
                sets.union(self.components.of(it.pair[0]), self.components.of(it.pair[1]))
            });
        }
        forest.extend(&self.forest);
        sort_by_distance(&mut forest);
        forest
    }

    /// No pair that is undecided has a distance below this.
    pub fn least_undecided(&self) -> f64 {
        self.asked.open.values().copied().fold(self.queue.least(), f64::min)
    }

    /// Whether a pair at this distance may be in the forest.
    pub fn is_edge(&self, value: f64) -> bool {
        value < f64::INFINITY && self.threshold.is_none_or(|threshold| value <= threshold)
    }

    /// The next distance, or the next bound of a pair that has not been asked.
    fn try_pop(&mut self) -> Result<Option<QueuedPair>, Error> {
        self.reserve(1)?;
        loop {
            let entry = self.queue.pop(&self.components)?;
            if entry.is_none_or(|it| it.is_paid() || !self.asked.contains(it.pair)) {
                return Ok(entry);
            }
        }
    }
}

fn sort_by_distance(edges: &mut [Distance]) {
    edges.sort_unstable_by_key(|edge| (ordered(edge.value), edge.pair));
}

impl Candidates for ItemKruskal<'_> {
    type Edge = QueuedPair;
    type Name = Pair;

    fn pop(&mut self) -> Option<QueuedPair> {
        debug_assert!(self.speculative_merges <= self.merges_left());
        if self.merges_left() == self.speculative_merges {
            return None;
        }
        if let Some(entry) = self.within_threshold.pop() {
            return Some(entry);
        }
        self.try_pop().unwrap_or_else(|error| {
            self.failure = Some(error);
            None
        })
    }

    fn put_back(&mut self, entry: QueuedPair) {
        match entry.is_paid() {
            true => self.add(Distance { pair: entry.pair, value: entry.value }),
            false => self.queue.push(entry),
        }
    }

    fn drop_if_spanned(&mut self, entry: QueuedPair) -> bool {
        self.components.are_joined(entry.pair)
    }

    fn question(&mut self, entry: QueuedPair) -> Option<Question<Pair>> {
        let limits = self.items().limits(entry.value);
        (!entry.is_paid()).then(|| self.asked.question(entry.pair, limits))
    }

    fn join(&mut self, QueuedPair { pair, value, .. }: QueuedPair) {
        debug_assert!(self.is_edge(value));
        // While any question is open, a merge is speculated on before it is made.
        self.speculative_merges = self.speculative_merges.saturating_sub(1);
        self.components.join(pair);
        self.forest.push(Distance { pair, value });
    }

    fn speculate(&mut self, entry: QueuedPair, speculative: &mut Speculative) -> bool {
        let is_merge = speculative.join(entry.pair.map(|item| self.components.of(item)));
        self.speculative_merges += usize::from(is_merge);
        is_merge
    }

    fn edge_of(&self, question: &Question<Pair>) -> Option<QueuedPair> {
        Some(QueuedPair::bound(question.name, question.limits.lower))
    }
}
