//! The engine for items and a distance: CUT-WEIGHT on the complete graph, without a list of its edges.
//!
//! A run takes the steps of `EngineStep` in their order. Each can use the distances of those before it.

use super::bounds::{Bounds, Items};
use super::checks;
use super::cores::CoreDistances;
use super::kruskal::ItemKruskal;
use super::memory::OUT_OF_MEMORY;
use super::pivots::Pivots;
use super::rows::BoundRows;
use super::tolerance::{is_far_below, is_still_minimum};
use crate::algorithms::engine::{Engine, Question};
use crate::algorithms::settings::Settings;
use crate::algorithms::window::Window;
use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::items::{Distance, Pair};
use crate::model::name::Name;
use crate::platform::memory::reserve;
use crate::tuning::items::{FIRST_WEAKNESS_CHECK, MAX_USEFUL_SHARE};

const PANICKED: &str =
    "the function for the lower bounds has panicked: recall the distances in a new session";

/// The fields of [`Options`](crate::Options) that only items have, and the tolerance.
#[derive(Clone, Copy)]
pub struct Goal {
    /// One less than `min_samples`.
    pub neighbours: usize,
    pub threshold: Option<f64>,
    pub checks: usize,
    pub tolerance: f64,
}

enum EngineStep {
    /// Asking the distances to the pivots, which then become the bounds.
    Pivots(Box<Pivots>),
    /// Asking some pairs to check their bounds. All are asked at once, and the step ends with their answers.
    FirstChecks { are_asked: bool },
    /// Finding the core distances, if `min_samples` is above 1.
    Cores,
    /// Kruskal's algorithm.
    Forest,
    /// Asking some more pairs, whose answers are checked against their bounds and not used otherwise.
    LastChecks,
    /// Nothing is left to ask, though the last checks may still be open.
    Done,
}

pub struct ItemEngine<'a> {
    goal: Goal,
    step: EngineStep,
    kruskal: ItemKruskal<'a>,
    cores: Option<CoreDistances>,
    /// The distances that Kruskal's algorithm gets only once the core distances are known.
    early_distances: Vec<Distance>,
    window: Option<Window>,
    batch: usize,
    /// The most by which a distance was below its bound, among those that were far below it.
    shortfall: f64,
    /// Whether the forest is a minimum one in spite of those, once that has been looked at.
    withstands_shortfall: Option<bool>,
    /// The number of answers at which it next checks whether the bounds rule out enough pairs.
    next_weakness_check: usize,
    pub is_bound_weak: bool,
    /// True during `ask`. It stays true if the function for the bounds panics, and the engine then refuses to
    /// go on, since entries of the queue may be lost.
    is_asking: bool,
}

impl<'a> ItemEngine<'a> {
    pub fn new(items: Items<'a>, goal: Goal, settings: Settings) -> Self {
        let count = items.count;
        let step = match items.bounds {
            Bounds::Pivots(pivots) => EngineStep::Pivots(Box::new(Pivots::new(count, pivots))),
            _ => EngineStep::FirstChecks { are_asked: false },
        };
        let rows = BoundRows::new(items, &goal, settings.threads);
        Self {
            goal,
            step,
            kruskal: ItemKruskal::new(rows, goal.threshold, goal.checks > 0),
            cores: (goal.neighbours > 0).then(|| CoreDistances::new(count, goal.neighbours)),
            early_distances: Vec::new(),
            window: settings.window(),
            batch: settings.batch.unwrap_or(1),
            shortfall: 0.0,
            withstands_shortfall: None,
            next_weakness_check: if goal.checks > 0 {
                FIRST_WEAKNESS_CHECK.max(count as usize)
            } else {
                usize::MAX
            },
            is_bound_weak: false,
            is_asking: false,
        }
    }

    pub fn items(&self) -> &Items<'a> {
        self.kruskal.items()
    }

    /// Whether the tolerance has let in a distance that is below its bound by more than a rounding error.
    pub fn has_shortfall(&self) -> bool {
        self.shortfall > 0.0
    }

    /// Whether such distances may have changed the forest. With a threshold they cannot, since every pair is
    /// asked that the tolerance could bring within it.
    pub fn is_in_doubt(&self) -> bool {
        self.has_shortfall()
            && self.goal.threshold.is_none()
            && self.withstands_shortfall != Some(true)
    }

    /// Tries to clear a finished forest of that doubt. `paid` are all distances that the session has.
    pub fn review_forest(&mut self, paid: &[Distance]) -> Result<(), Error> {
        // The core distances rest on the same bounds, and nothing clears those.
        if self.is_in_doubt() && self.withstands_shortfall.is_none() && self.cores.is_none() {
            let stands = is_still_minimum(self.items(), &self.forest(&[]), paid, self.shortfall)?;
            self.withstands_shortfall = Some(stands);
        }
        Ok(())
    }

    /// Frees the memory that has been set aside for building the result.
    pub fn release_memory(&mut self) {
        self.kruskal.queue.rows.memory.release();
    }

    /// The forest so far, with the lightest of `distances` that join its components, by rising distance.
    pub fn forest(&self, distances: &[Distance]) -> Vec<Distance> {
        self.kruskal.forest(distances.iter().map(|&distance| self.reachability(distance)))
    }

    /// Each item's core distance. They are 0 for `min_samples` 1, and infinite above the threshold.
    pub fn core_distances(&self) -> Vec<f64> {
        let within = |core: f64| {
            if self.goal.threshold.is_some_and(|it| core > it) { f64::INFINITY } else { core }
        };
        (0..self.items().count)
            .map(|item| self.cores.as_ref().map_or(0.0, |it| within(it.of(item))))
            .collect()
    }

    /// The clusters at any height below this are those of all pairs.
    pub fn exact_below(&self) -> f64 {
        match self.step {
            _ if self.goal.threshold.is_some() || self.is_asking => f64::NEG_INFINITY,
            _ if self.is_in_doubt() => f64::NEG_INFINITY,
            EngineStep::LastChecks | EngineStep::Done => f64::INFINITY,
            _ => self.kruskal.least_undecided(),
        }
    }

    /// A pair with its mutual reachability distance, which without core distances is its own.
    fn reachability(&self, distance: Distance) -> Distance {
        self.cores.as_ref().map_or(distance, |cores| cores.reachability(distance))
    }

    /// Moves from step to step until one has questions. No step ends while a question is open.
    fn advance(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        self.check_weakness()?;
        loop {
            self.ask_step(questions)?;
            if !questions.is_empty() || matches!(self.step, EngineStep::Done) {
                return Ok(());
            }
            self.step = self.next_step()?;
        }
    }

    /// Appends the present step's next questions to the open ones.
    fn ask_step(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        self.reserve_early_distances(questions.len())?;
        let kruskal = &mut self.kruskal;
        let last_checks = self.goal.checks / 2;
        match (&mut self.step, &mut self.cores) {
            (EngineStep::Forest, _) => kruskal.ask(self.window.as_mut(), questions)?,
            (EngineStep::Cores, Some(cores)) => {
                // A batch of new questions, or without batches one open question in all.
                let most =
                    if self.batch > 1 { self.batch.saturating_add(questions.len()) } else { 1 };
                cores.ask(kruskal, most, questions)?;
            }
            // The other steps ask whole rounds.
            _ if !questions.is_empty() => {}
            (EngineStep::Pivots(pivots), _) => pivots.ask(kruskal, questions)?,
            (EngineStep::FirstChecks { are_asked: are_asked @ false }, _) => {
                checks::ask_first(kruskal, self.goal.checks - last_checks, questions)?;
                *are_asked = true;
            }
            (EngineStep::LastChecks, _) => {
                checks::ask_last(kruskal, last_checks, questions)?;
                self.step = EngineStep::Done;
            }
            (EngineStep::FirstChecks { .. } | EngineStep::Cores | EngineStep::Done, _) => {}
        }
        Ok(())
    }

    /// Whether a distance that comes now has to wait for the core distances.
    fn is_before_core_distances(&self) -> bool {
        let is_early = matches!(
            self.step,
            EngineStep::Pivots(_) | EngineStep::FirstChecks { .. } | EngineStep::Cores
        );
        is_early && self.cores.is_some()
    }

    /// Makes room for the answers to the `open` questions and to those that a step can add, which are one for
    /// each item or each check.
    fn reserve_early_distances(&mut self, open: usize) -> Result<(), Error> {
        if !self.is_before_core_distances() {
            return Ok(());
        }
        let more = open + self.kruskal.components.items() + self.goal.checks;
        if reserve(&mut self.early_distances, more) { Ok(()) } else { Err(OUT_OF_MEMORY) }
    }

    /// Prepares the step after the present one, which has no question left.
    fn next_step(&mut self) -> Result<EngineStep, Error> {
        debug_assert!(self.kruskal.asked.open.is_empty());
        Ok(match &mut self.step {
            EngineStep::Pivots(pivots) => {
                self.kruskal.take_memory(pivots.feature_bytes())?;
                self.kruskal.queue.rows.items.bounds = Bounds::Features(pivots.features());
                EngineStep::FirstChecks { are_asked: false }
            }
            EngineStep::FirstChecks { .. } => {
                self.kruskal.queue.rows.scan_all(&self.kruskal.components)?;
                EngineStep::Cores
            }
            EngineStep::Cores => {
                self.kruskal.reserve(self.early_distances.len())?;
                for distance in std::mem::take(&mut self.early_distances) {
                    self.kruskal.add(self.reachability(distance));
                }
                self.kruskal.queue.begin(&self.kruskal.components);
                EngineStep::Forest
            }
            EngineStep::Forest if self.goal.checks > 1 => EngineStep::LastChecks,
            EngineStep::Forest | EngineStep::LastChecks | EngineStep::Done => EngineStep::Done,
        })
    }

    /// The distance that the run goes on with, for an answer that the session has let in.
    #[inline]
    fn usable_distance(&mut self, question: &Question<Pair>, answer: Interval) -> f64 {
        let bound = question.limits.lower;
        let paid = answer.lower;
        if paid >= bound {
            return paid;
        }
        let allowance = self.rounding_allowance(question, answer);
        if Pair::fit(answer, question.limits, allowance).is_some() {
            return paid;
        }
        if is_far_below(paid, bound) {
            self.shortfall = self.shortfall.max(bound - paid);
        }
        // A distance that only the tolerance has let in counts as its bound, to keep Kruskal's order. With a
        // threshold the order does not matter.
        if self.goal.threshold.is_some() { paid } else { bound }
    }

    /// Checks whether the bounds rule out too few pairs, each time that the answers have doubled.
    fn check_weakness(&mut self) -> Result<(), Error> {
        let answers = self.kruskal.asked.answers;
        let items = self.kruskal.components.items();
        if answers < self.next_weakness_check || self.is_bound_weak {
            return Ok(());
        }
        self.is_bound_weak = match (&self.step, &self.cores) {
            (EngineStep::Forest, _) => checks::is_bound_weak(&self.kruskal)?,
            (EngineStep::Cores, Some(cores)) => {
                // Each item that has begun could have asked about all others.
                let begun = items - cores.ready_items() + 1;
                answers as f64 > MAX_USEFUL_SHARE * (begun * items) as f64
            }
            _ => false,
        };
        self.next_weakness_check = answers.saturating_mul(2);
        Ok(())
    }
}

impl Engine for ItemEngine<'_> {
    type Name = Pair;

    fn ask(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        if std::mem::replace(&mut self.is_asking, true) {
            return Err(Error::Callback(PANICKED.into()));
        }
        let outcome = self.advance(questions);
        self.is_asking = false;
        outcome
    }

    #[cold]
    fn rounding_allowance(&self, question: &Question<Pair>, answer: Interval) -> f64 {
        self.items().rounding_allowance(question.name, question.limits.lower, answer.lower)
    }

    fn ask_more(&mut self, questions: &mut Vec<Question<Pair>>) -> Result<(), Error> {
        self.ask(questions)
    }

    fn tell(&mut self, question: &Question<Pair>, answer: Interval) {
        let pair = question.name;
        let value = self.usable_distance(question, answer);
        let bound = self.kruskal.asked.open.remove(&pair);
        debug_assert!(bound.is_some(), "the question is open");
        self.kruskal.asked.answers += 1;
        let distance = Distance { pair, value };
        if let EngineStep::Pivots(pivots) = &mut self.step {
            pivots.add(distance);
        }
        match (&self.step, &mut self.cores) {
            (EngineStep::LastChecks | EngineStep::Done, _) => {}
            (EngineStep::Forest, _) | (_, None) => self.kruskal.add(self.reachability(distance)),
            (_, Some(cores)) => {
                cores.add(distance);
                self.early_distances.push(distance);
            }
        }
    }

    /// The merges that are left if the items are connected, and the items without a core distance.
    fn undecided(&self) -> usize {
        self.kruskal.merges_left() + self.cores.as_ref().map_or(0, CoreDistances::items_left)
    }
}
