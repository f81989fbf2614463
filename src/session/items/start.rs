//! Starting a session on items: its engine, and its journal.

use std::path::Path;

use xxhash_rust::xxh3::xxh3_128_with_seed;

use super::Session;
use crate::algorithms::settings::Algorithm;
use crate::items::bounds::{Bounds, Items};
use crate::items::engine::{Goal, ItemEngine};
use crate::model::error::{Error, MAX_EDGES, check_memory};
use crate::model::items::{Distance, Pair};
use crate::session::admission::Admission;
use crate::session::journal::{Header, History, ITEMS, Journal};
use crate::session::options::Options;
use crate::session::run::Run;
use crate::session::solution::Warning;
use crate::tuning::items::{BYTES_PER_ITEM, BYTES_PER_NEIGHBOUR};

impl<'a> Session<'a> {
    /// Opens the journal, if there is one. No bound is computed before the first question is asked for.
    ///
    /// The algorithm is always CUT-WEIGHT, and each query costs 1. With `threads`, the bounds are first
    /// computed on several threads at once. A journal knows the items only by their number and by
    /// `journal_key`, so make that a hash of the data and the distance.
    ///
    /// # Errors
    ///
    /// If an option does not go with items, the journal is faulty, or the items do not fit in memory.
    pub fn new(items: Items<'a>, options: &Options) -> Result<Self, Error> {
        let count = items.count;
        check(count, options)?;
        // More neighbours than there are items give every item an infinite core distance, as so many do.
        let neighbours = (options.min_samples - 1).min(count as usize);
        let pivots = if let Bounds::Pivots(pivots) = items.bounds { pivots } else { 0 };
        let each = BYTES_PER_ITEM + BYTES_PER_NEIGHBOUR * (neighbours + pivots) as u64;
        let bytes = u64::from(count).saturating_mul(each);
        check_memory(0, bytes).map_err(|_| Error::TooManyItems { items: count, bytes })?;
        let Options { threshold, tolerance, .. } = *options;
        let checks = options.bound_checks.min((count as usize).saturating_pow(2));
        let goal = Goal { neighbours, threshold, checks, tolerance };
        let open = |path| open_journal(path, count, &options.journal_key);
        let journal = options.journal.as_deref().map(open).transpose()?;
        let mut run = Run::new(
            ItemEngine::new(items, goal, options.settings()),
            options,
            Admission::new(options, None),
        );
        if let Some(journal) = journal {
            run.resume(journal, |_| None)?;
        }
        let unchecked = run.answers.all().len();
        if unchecked > 0 && options.journal_key.is_empty() {
            run.warn(Warning::JournalWithoutKey);
        }
        Ok(Self { run, unchecked })
    }
}

fn check(items: u32, options: &Options) -> Result<(), Error> {
    options.check()?;
    let unfit = [
        ("algorithm", ![Algorithm::default(), Algorithm::CutWeight].contains(&options.algorithm)),
        ("preprocess", options.preprocess),
        ("trust", options.trust.is_some()),
        ("max_excess", options.max_excess.is_some() || options.max_relative_excess.is_some()),
        ("soft_limits", options.soft_limits),
    ];
    if let Some((option, _)) = unfit.iter().find(|(_, is_set)| *is_set) {
        return Err(Error::Usage(format!(
            "`{option}` does not go with items: leave it at its default"
        )));
    }
    if items as usize > MAX_EDGES {
        return Err(Error::Usage(format!(
            "{items} items are more than the limit of {MAX_EDGES}: take fewer"
        )));
    }
    Ok(())
}

/// The bounds are no part of the fingerprint, so that a run can go on after a wrong one has been fixed.
fn open_journal(
    path: &Path,
    items: u32,
    key: &str,
) -> Result<(Journal<Pair>, History<Pair>), Error> {
    let fingerprint = format!("{:032x}", xxh3_128_with_seed(key.as_bytes(), items.into()));
    let header = Header { fingerprint, seed: 0, bound: None, graph: None, takes_new_limits: false };
    let exists = |&Distance { pair: [first, second], value }: &Distance| {
        let exists = first < second && second < items && value > f64::NEG_INFINITY;
        exists.then_some(()).ok_or_else(|| "it is damaged: correct it or delete it".to_owned())
    };
    Journal::open(path, ITEMS, &header, exists)
}
