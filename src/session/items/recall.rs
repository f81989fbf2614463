//! Checking the distances of an earlier run against this run's bounds, before any is used.
//!
//! Most would never meet their bound otherwise, and those of other items would go unnoticed.

use std::collections::BTreeMap;

use super::Session;
use crate::algorithms::engine::Engine;
use crate::items::bounds::Items;
use crate::model::error::{Error, Named};
use crate::model::interval::Interval;
use crate::model::items::{Distance, Pair, in_order};
use crate::model::name::Name;
use crate::platform::memory::is_available_for_large_arrays;
use crate::tuning::memory::RECALLED_BYTES;

/// Recalled distances that wait until none of them is below its bound. They may all be those of other
/// items, so none goes into the journal before that.
#[derive(Default)]
pub struct Held {
    pub distances: Vec<Distance>,
    /// The distance and the bound of each pair that does not fit.
    misfits: BTreeMap<Pair, [f64; 2]>,
}

impl Held {
    pub fn check(&self) -> Result<(), Error> {
        match self.misfits.first_key_value() {
            Some((&pair, &[distance, bound])) => Err(Error::Distance { pair, distance, bound }),
            None => Ok(()),
        }
    }

    pub fn is_misfit(&self, pair: Pair) -> bool {
        self.misfits.contains_key(&pair)
    }
}

impl Session<'_> {
    /// Takes the distances of an earlier run, to be used in place of asking again. Those that are new
    /// go into the journal.
    ///
    /// Each is checked against its bound. If one is below it, the session holds them all back, and
    /// [`ask`](Self::ask) fails and names the pair, until `recall` or [`tell`](Self::tell) has corrected it.
    ///
    /// # Errors
    ///
    /// If a pair does not exist, a distance is NaN or contradicts another, or the bounds fail. None is
    /// taken then.
    pub fn recall(&mut self, distances: &[Distance]) -> Result<(), Error> {
        self.check_journal()?;
        self.check_memory(distances.len())?;
        let count = self.run.engine.items().count;
        let new: Vec<Distance> =
            distances.iter().map(|&it| checked(it, count)).collect::<Result<_, _>>()?;
        new.iter().try_for_each(|&distance| self.correct(distance))?;
        let items = self.run.engine.items();
        let tolerance = self.run.answers.admission.tolerance;
        let mut misfits = self.held.misfits.clone();
        new.iter().for_each(|distance| _ = misfits.remove(&distance.pair));
        let stays =
            |it: &&Distance| misfits.contains_key(&it.pair) || !self.held.is_misfit(it.pair);
        let all: Vec<Distance> =
            self.held.distances.iter().filter(stays).chain(&new).copied().collect();
        misfits.append(&mut misfits_of(&new, items, tolerance)?);
        let distances = self.run.answers.news(&all)?;
        self.held = Held { distances, misfits };
        match self.held.misfits.is_empty() {
            true => self.run.recall(&std::mem::take(&mut self.held.distances)),
            false => Ok(()),
        }
    }

    /// The place of a pair among those whose recalled distance was found too low only when the run needed it.
    /// With a journal there is none to correct, since the wrong line would stay in it.
    #[inline]
    pub(super) fn late_misfit(&self, pair: Pair) -> Option<usize> {
        let place = self.run.engine.misfits.iter().position(|(question, _)| question.name == pair);
        place.filter(|_| self.run.answers.journal.is_none())
    }

    /// Puts a distance in the place of such a one, if there is one for its pair.
    fn correct(&mut self, Distance { pair, value }: Distance) -> Result<(), Error> {
        let Some(place) = self.late_misfit(pair) else { return Ok(()) };
        let (question, _) = self.run.engine.misfits[place];
        let value =
            self.run.answers.replace(&question, Interval::exact(value), &self.run.engine)?;
        self.run.engine.misfits.remove(place);
        self.run.engine.tell(&question, value);
        Ok(())
    }

    /// An error of the engine, with what only the session knows.
    pub(super) fn completed(&self, error: Error) -> Error {
        match (error, &self.run.answers.journal) {
            (Error::OutOfMemory { .. }, _) => self.out_of_memory(),
            // Asking fails over a distance only if that was recalled, and then it stands in any journal.
            (Error::Distance { pair, distance, bound }, Some(journal)) => {
                Error::JournalDistance { path: journal.path().into(), pair, distance, bound }
            }
            (error, _) => error,
        }
    }

    fn out_of_memory(&self) -> Error {
        Error::OutOfMemory { answers: self.run.answers.all().len() }
    }

    /// Fails unless there is memory for checking and indexing so many distances.
    fn check_memory(&self, distances: usize) -> Result<(), Error> {
        let fits = is_available_for_large_arrays(RECALLED_BYTES * distances as u64);
        if fits { Ok(()) } else { Err(self.out_of_memory()) }
    }

    /// Whether the journal has distances that can be checked against their bounds, and have not been.
    #[inline]
    pub(super) fn has_unchecked(&self) -> bool {
        self.unchecked > 0 && !self.run.engine.items().awaits_pivots()
    }

    /// Checks the distances that the journal had at the start, unless that has been done.
    #[inline]
    pub(super) fn check_journal(&mut self) -> Result<(), Error> {
        let answers = &self.run.answers;
        let Some(journal) = answers.journal.as_ref().filter(|_| self.has_unchecked()) else {
            return Ok(());
        };
        // Checking takes one copy, which is far less than the index that they have already.
        self.check_memory(self.unchecked / 4)?;
        let items = self.run.engine.items();
        let tolerance = self.run.answers.admission.tolerance;
        let misfits = misfits_of(&answers.all()[..self.unchecked], items, tolerance)?;
        if let Some((&pair, &[distance, bound])) = misfits.first_key_value() {
            return Err(Error::JournalDistance {
                path: journal.path().into(),
                pair,
                distance,
                bound,
            });
        }
        self.unchecked = 0;
        Ok(())
    }
}

/// A distance with its items in order, if it is a number and they are a pair.
fn checked(Distance { pair, value }: Distance, items: u32) -> Result<Distance, Error> {
    if pair[0] == pair[1] || pair[0].max(pair[1]) >= items {
        let pair = Named(pair);
        return Err(Error::Usage(format!(
            "{pair} are no pair: give two different numbers below {items}"
        )));
    }
    let pair = in_order(pair);
    let bound = f64::NEG_INFINITY;
    if value > bound {
        Ok(Distance { pair, value })
    } else {
        Err(Error::Distance { pair, distance: value, bound })
    }
}

/// The distances that are below their bounds, with those. It asks for the bounds once for each item.
fn misfits_of(
    distances: &[Distance],
    items: &Items,
    tolerance: f64,
) -> Result<BTreeMap<Pair, [f64; 2]>, Error> {
    let mut sorted = distances.to_vec();
    let mut misfits = BTreeMap::new();
    sorted.sort_by_key(|distance| distance.pair);
    sorted.dedup_by_key(|distance| distance.pair);
    for row in sorted.chunk_by(|one, other| one.pair[0] == other.pair[0]) {
        let others: Vec<u32> = row.iter().map(|distance| distance.pair[1]).collect();
        let mut bounds = Vec::new();
        items.bounds_to(row[0].pair[0], &others, &mut bounds)?;
        for (&Distance { pair, value }, lower) in row.iter().zip(bounds) {
            let fits =
                |slack| Pair::fit(Interval::exact(value), items.limits(lower), slack).is_some();
            if !fits(tolerance) && !fits(tolerance + items.rounding_allowance(pair, lower, value)) {
                misfits.insert(pair, [value, lower]);
            }
        }
    }
    Ok(misfits)
}
