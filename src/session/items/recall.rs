//! Checking the distances of an earlier run against this run's bounds, before any is used.
//!
//! Most would never meet their bound otherwise, and those of other items would go unnoticed.

use super::Session;
use crate::items::bounds::Items;
use crate::model::answer::Reply;
use crate::model::error::{Error, Named};
use crate::model::interval::Interval;
use crate::model::items::{Distance, Pair, in_order};
use crate::model::name::{Name, Refusal};
use crate::tuning::memory::RECALLED_BYTES;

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
        self.run.answers.check_memory(RECALLED_BYTES * distances.len() as u64)?;
        let items = self.run.engine.items();
        let distances: Vec<Distance> =
            distances.iter().map(|&it| checked(it, items.count)).collect::<Result<_, _>>()?;
        let misfits = misfits_of(&distances, items, self.run.answers.admission.tolerance)?;
        self.run.recall(&distances, |_| None, misfits)
    }

    /// Replaces a recalled distance that is below its bound. It fails if the new one is so too.
    pub(super) fn correct(&mut self, pair: Pair, reply: impl Reply) -> Result<(), Error> {
        let value =
            reply.into_interval().map_err(|message| pair.error(Refusal::Failed(message)))?;
        self.recall(&[pair.answer(value)])?;
        self.run.answers.misfit(pair).map_or(Ok(()), |error| Err(error.clone()))
    }

    /// Adds to an error what only the session knows: how many answers it has, and whether a distance that
    /// does not fit is in the journal.
    pub(super) fn with_context(&self, error: Error) -> Error {
        let answers = &self.run.answers;
        match (error, &answers.journal) {
            (Error::OutOfMemory { .. }, _) => answers.out_of_memory(),
            (Error::Distance { pair, distance, bound }, Some(journal))
                if !answers.can_correct(pair) =>
            {
                Error::JournalDistance { path: journal.path().into(), pair, distance, bound }
            }
            (error, _) => error,
        }
    }

    /// Whether the journal has distances that can be checked against their bounds, and have not been.
    #[inline]
    pub(super) fn has_unchecked(&self) -> bool {
        self.unchecked > 0 && !self.run.engine.items().awaits_pivots()
    }

    /// Checks the distances that the journal had at the start, unless that has been done.
    #[inline]
    pub(super) fn check_journal(&mut self) -> Result<(), Error> {
        if !self.has_unchecked() {
            return Ok(());
        }
        let answers = &self.run.answers;
        let distances = &answers.all()[..self.unchecked];
        answers.check_memory(size_of_val(distances) as u64)?;
        let misfits = misfits_of(distances, self.run.engine.items(), answers.admission.tolerance)?;
        if let Some((_, error)) = misfits.into_iter().next() {
            return Err(self.with_context(error));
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

/// The pairs whose distances are below their bounds, each with its error. It asks for the bounds once for each item.
fn misfits_of(
    distances: &[Distance],
    items: &Items,
    tolerance: f64,
) -> Result<Vec<(Pair, Error)>, Error> {
    let mut sorted = distances.to_vec();
    let mut misfits = Vec::new();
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
                misfits.push((pair, Error::Distance { pair, distance: value, bound: lower }));
            }
        }
    }
    Ok(misfits)
}
