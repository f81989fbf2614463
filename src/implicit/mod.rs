//! The engine for items and a distance: CUT-WEIGHT on the complete graph, without a list of its edges.

mod components;
pub mod linkage;
mod queue;
mod rows;

use components::Components;
use foldhash::HashMap;
use queue::{Entry, Queue};

use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::lazy_kruskal::{self, Candidates, Speculative};
use crate::algorithms::settings::Settings;
use crate::algorithms::window::Window;
use crate::model::error::Error;
use crate::model::interval::{Interval, ordered};
use crate::model::items::{Distance, Items, Pair, rounding_error};
use crate::structures::NONE;
use crate::structures::union_find::UnionFind;

const PANICKED: &str =
    "the function for the lower bounds has panicked: recall the distances in a new session";

pub struct Implicit<'a> {
    queue: Queue<'a>,
    components: Components,
    forest: Vec<Distance>,
    /// The bound of each pair whose question is open.
    open: HashMap<Pair, f64>,
    answers: usize,
    window: Option<Window>,
    /// What has stopped the present call of `ask`.
    failure: Option<Error>,
    /// This stays true if the caller's function panics, which may have lost entries of the queue.
    is_asking: bool,
}

impl<'a> Implicit<'a> {
    pub fn new(items: Items<'a>, settings: Settings) -> Self {
        Self {
            components: Components::new(items.count),
            queue: Queue::new(items, settings.threads),
            forest: Vec::new(),
            open: HashMap::default(),
            answers: 0,
            window: settings.window(),
            failure: None,
            is_asking: false,
        }
    }

    pub fn items(&self) -> &Items<'a> {
        &self.queue.items
    }

    /// The forest so far, with the lightest of `distances` that join its components, by rising distance.
    pub fn forest(&self, distances: &[Distance]) -> Vec<Distance> {
        let key = |edge: &Distance| (ordered(edge.value), edge.pair);
        let joins =
            |it: &&Distance| it.value < f64::INFINITY && !self.components.are_joined(it.pair);
        let mut forest: Vec<Distance> = distances.iter().filter(joins).copied().collect();
        forest.sort_unstable_by_key(key);
        let mut sets = UnionFind::new(self.components.items());
        forest.retain(|it| {
            sets.union(self.components.of(it.pair[0]), self.components.of(it.pair[1]))
        });
        forest.extend(&self.forest);
        forest.sort_unstable_by_key(key);
        forest
    }

    /// No pair that is undecided has a distance below this.
    pub fn exact_below(&self) -> f64 {
        let least = if self.is_asking { f64::NEG_INFINITY } else { self.queue.least() };
        self.open.values().copied().fold(least, f64::min)
    }

    fn try_pop(&mut self) -> Result<Option<Entry>, Error> {
        // Each open question brings a distance, and so may this entry.
        if !self.queue.reserve(self.open.len() + 1) {
            return Err(Error::OutOfMemory { answers: self.answers });
        }
        self.queue.pop(&self.components)
    }
}

impl Candidates for Implicit<'_> {
    type Edge = Entry;
    type Name = Pair;

    fn pop(&mut self) -> Option<Entry> {
        if self.undecided() == 0 {
            return None;
        }
        self.try_pop().map_err(|error| self.failure = Some(error)).ok()?
    }

    fn put_back(&mut self, entry: Entry) {
        self.queue.push(entry);
    }

    fn drop_if_spanned(&mut self, entry: Entry) -> bool {
        self.components.are_joined(entry.pair)
    }

    fn question(&mut self, entry: Entry) -> Option<Question<Pair>> {
        (!entry.is_paid()).then(|| {
            self.open.insert(entry.pair, entry.value);
            let limits = Interval { lower: entry.value, upper: f64::INFINITY };
            Question { name: entry.pair, index: NONE, limits, cost: 1.0 }
        })
    }

    fn join(&mut self, Entry { pair, value, .. }: Entry) {
        self.components.join(pair);
        self.forest.push(Distance { pair, value });
    }

    fn speculate(&mut self, entry: Entry, speculative: &mut Speculative) -> bool {
        speculative.join(entry.pair.map(|item| self.components.of(item)))
    }

    fn edge_of(&self, question: &Question<Pair>) -> Option<Entry> {
        Some(Entry::bound(question.name, question.limits.lower))
    }
}

impl Engine for Implicit<'_> {
    type Name = Pair;

    fn ask(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        if std::mem::replace(&mut self.is_asking, true) {
            return Err(Error::Callback(PANICKED.into()));
        }
        let mut window = self.window;
        lazy_kruskal::ask(self, window.as_mut(), questions);
        (self.window, self.is_asking) = (window, false);
        self.failure.take().map_or(Ok(()), Err)
    }

    fn ask_more(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        self.ask(questions)
    }

    fn tell(&mut self, question: &Question<Pair>, answer: Interval) {
        let (pair, bound) = (question.name, question.limits.lower);
        self.open.remove(&pair);
        self.answers += 1;
        // A distance that only the tolerance has let in counts as its bound.
        let value = if answer.lower < bound - rounding_error(bound) { bound } else { answer.lower };
        if value < f64::INFINITY && !self.components.are_joined(pair) {
            self.queue.push(Entry::distance(pair, value));
        }
    }

    /// The merges that are left, if the items are connected.
    fn undecided(&self) -> usize {
        self.components.items().saturating_sub(1) - self.forest.len()
    }
}
