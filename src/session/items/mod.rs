//! The session on items. To the shared bookkeeping it adds the checks of recalled distances, and clusters.

pub mod clustering;
pub mod driver;
mod recall;
mod start;

use clustering::Clustering;

use super::driven::{Driven, Paid};
use super::run::{Pace, Run};
use super::solution::{Statistics, Warning};
use crate::items::engine::ItemEngine;
use crate::model::answer::Reply;
use crate::model::error::Error;
use crate::model::items::{Distance, Pair, in_order};

/// A run on items that its caller drives: ask which distances are needed, and tell them.
///
/// ```
/// use umst::Options;
/// use umst::items::{Items, Session};
///
/// let places = [0.0_f64, 7.0, 1.0];
/// let items = Items::new(3, |_, _, bounds| bounds.fill(0.0));
/// let mut session = Session::new(items, &Options::default())?;
/// while let Some(&[i, j]) = session.ask()?.first() {
///     session.tell([i, j], (places[i as usize] - places[j as usize]).abs())?;
/// }
/// assert_eq!(session.into_clustering().linkage(), [[0.0, 2.0, 1.0, 2.0], [1.0, 3.0, 6.0, 3.0]]);
/// # Ok::<(), umst::Error>(())
/// ```
pub struct Session<'a> {
    run: Run<ItemEngine<'a>>,
    /// How many distances from the journal have yet to be checked against their bounds.
    unchecked: usize,
}

impl Session<'_> {
    /// The pairs that wait for a distance, as [`ask`](crate::Session::ask) lists edges.
    ///
    /// # Errors
    ///
    /// If the bounds fail or one is NaN: another call tries again. If a distance from the journal or from
    /// [`recall`](Self::recall) is below its bound. Or if memory has run out.
    pub fn ask(&mut self) -> Result<&[Pair], Error> {
        self.try_ask()
    }

    /// New pairs to query while others are open, as [`ask_more`](crate::Session::ask_more) lists edges.
    ///
    /// # Errors
    ///
    /// Those of [`ask`](Self::ask).
    pub fn ask_more(&mut self) -> Result<&[Pair], Error> {
        self.try_ask_more()
    }

    /// Gives the distance of a pair that waits for one, or corrects a recalled one that is below its bound.
    /// Infinity means that no edge joins the pair.
    ///
    /// # Errors
    ///
    /// If the pair is not waiting, or the reply is an error, NaN or below its bound by more than the
    /// tolerance: the pair still waits then. After [`Error::Journal`] the session has the distance.
    pub fn tell(&mut self, pair: Pair, reply: impl Reply) -> Result<(), Error> {
        let pair = in_order(pair);
        match self.run.answers.can_correct(pair) {
            true => self.correct(pair, reply),
            false => self.run.tell(pair, reply),
        }
    }

    /// Sets the most queries for the whole run, those so far included.
    ///
    /// # Errors
    ///
    /// If it is negative or NaN.
    pub fn set_budget(&mut self, budget: f64) -> Result<(), Error> {
        self.run.set_budget(budget)
    }

    /// Whether [`ask`](Self::ask) has found that no more distances are needed.
    pub fn is_finished(&self) -> bool {
        self.run.is_finished()
    }

    /// Every distance that the session has, told or recalled, in the order in which it got them.
    pub fn distances(&self) -> Vec<Distance> {
        self.run.answers.all().to_vec()
    }

    /// The distances that were refused because they are below their bounds, for the pairs that have had no
    /// other since. If the bounds were at fault, a new session can recall them.
    pub fn refused(&self) -> Vec<Distance> {
        self.run.answers.refused()
    }

    /// What the user should know before paying for a query.
    pub fn warnings(&self) -> &[Warning] {
        self.run.warnings()
    }

    /// Counts and times so far. `decided_edges` counts the merges, of `kernel_edges` in all.
    pub fn statistics(&self) -> Statistics {
        self.run.statistics()
    }

    /// The result so far. It computes no bound, so it is certain only once [`ask`](Self::ask) has
    /// found the run finished.
    pub fn clustering(&self) -> Clustering {
        Clustering { distances: self.distances(), ..self.without_distances() }
    }

    /// The same, in less memory.
    pub fn into_clustering(self) -> Clustering {
        let clustering = self.without_distances();
        Clustering { distances: self.into_paid().accepted, ..clustering }
    }

    pub(crate) fn without_distances(&self) -> Clustering {
        let engine = &self.run.engine;
        let certain = self.is_finished() && !engine.is_in_doubt();
        // A finished run has its forest already, and a distance that may be wrong must not enter one.
        let may_be_wrong = self.has_unchecked() || self.run.answers.has_misfits();
        let usable = if self.is_finished() || may_be_wrong { &[] } else { self.run.answers.all() };
        Clustering {
            items: engine.items().count,
            forest: engine.forest(usable),
            distances: Vec::new(),
            certain,
            exact_below: engine.exact_below(),
            core_distances: engine.core_distances(),
            statistics: self.statistics(),
            warnings: self.warnings().to_vec(),
        }
    }
}

impl<'a> Driven for Session<'a> {
    type Name = Pair;
    type Engine = ItemEngine<'a>;

    fn core(&self) -> &Run<Self::Engine> {
        &self.run
    }

    fn core_mut(&mut self) -> &mut Run<Self::Engine> {
        &mut self.run
    }

    fn advance(&mut self, pace: Pace) -> Result<(), Error> {
        self.check_journal()?;
        self.run.answers.check_misfits().map_err(|error| self.with_context(error))?;
        let outcome = self.run.hand_out(pace);
        if self.run.is_finished() || outcome.is_err() {
            self.run.engine.release_memory();
        }
        if self.run.engine.is_bound_weak {
            self.run.warn(Warning::WeakBound);
        }
        if self.run.engine.has_shortfall() {
            self.run.warn(Warning::MovedAnswers);
        }
        // Pivots may just have become bounds.
        self.check_journal()?;
        outcome.map_err(|error| self.with_context(error))?;
        if self.run.is_finished() {
            self.run.engine.review_forest(self.run.answers.all())?;
        }
        Ok(())
    }

    fn tell(&mut self, pair: Pair, reply: impl Reply) -> Result<(), Error> {
        Session::tell(self, pair, reply)
    }

    fn recall(&mut self, distances: &[Distance]) -> Result<(), Error> {
        Session::recall(self, distances)
    }

    fn into_paid(self) -> Paid<Distance> {
        drop(self.run.engine);
        let refused = self.run.answers.refused();
        Paid { accepted: self.run.answers.record.into_all(), refused }
    }
}
