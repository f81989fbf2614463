//! Starting a session on a listed problem: its engine, and its journal.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use xxhash_rust::xxh3::Xxh3;

use super::Session;
use super::objective::Objective;
use crate::algorithms::settings::Algorithm;
use crate::model::error::Error;
use crate::model::interval::ordered;
use crate::model::problem::{AsProblem, Problem, Shared, Structure};
use crate::platform::memory::reserve;
use crate::session::journal::{EDGES, Header, History, Journal};
use crate::session::options::Options;
use crate::session::run::Run;
use crate::session::solution::Warning;
use crate::session::stopping::excess::ExcessWatch;
use crate::session::stopping::proof::ProofSearch;

impl<'a> Session<'a> {
    /// Checks and reduces the problem, and opens the journal if there is one.
    ///
    /// # Errors
    ///
    /// If the problem, an option or the journal is faulty.
    pub fn new(problem: &Problem<'a>, options: &Options) -> Result<Self, Error> {
        Self::owning(*problem, options)
    }

    /// Like [`new`](Self::new), for a session that keeps its problem alive and borrows nothing.
    ///
    /// ```
    /// use umst::generate::{Family, Recipe};
    /// use umst::{Options, Session};
    ///
    /// let instance = Recipe::new(Family::Grid, 100).generate(1)?;
    /// let weights = instance.weights.clone();
    /// let mut session: Session<'static> = Session::owning(instance, &Options::default())?;
    /// session.run(|edge| weights[edge as usize])?;
    /// assert!(session.into_solution().certain);
    /// # Ok::<(), umst::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new).
    pub fn owning(problem: impl AsProblem + 'a, options: &Options) -> Result<Self, Error> {
        Self::sharing(&(Arc::new(problem) as Shared), options)
    }

    pub(crate) fn sharing(owner: &Shared<'a>, options: &Options) -> Result<Self, Error> {
        options.check()?;
        if options.min_samples > 1 || options.threshold.is_some() || options.bound_checks > 0 {
            let message = "`min_samples`, `threshold` and `bound_checks` are for items: leave them at their defaults";
            return Err(Error::Usage(message.into()));
        }
        let problem = owner.problem();
        let mut settings = options.settings();
        let mut warnings = Vec::new();
        if options.trust.is_some() && problem.predictions.is_none() {
            return Err(Error::Usage(
                "`trust` needs predictions: give some, or leave it out".into(),
            ));
        }
        let open = |path| open_journal(path, &problem, options);
        let journal = options.journal.as_deref().map(open).transpose()?;
        if let Some((_, History { seed, bound, .. })) = journal
            && options.algorithm == Algorithm::Random
            && (seed, bound) != (options.seed, options.bound)
        {
            settings.seed = seed;
            settings.bound = bound;
            warnings.push(Warning::JournalSeed);
        }
        let start = Instant::now();
        let (engine, filter_seconds) = Objective::new(owner, settings)?;
        let reduce_seconds = start.elapsed().as_secs_f64() - filter_seconds;
        if options.algorithm.needs_equal_costs() && problem.has_unequal_costs() {
            warnings.push(Warning::UnequalCosts(options.algorithm));
        }
        let mut run = Run::new(engine, options, journal)?;
        run.statistics.filter_seconds = filter_seconds;
        run.statistics.reduce_seconds = reduce_seconds;
        run.warnings = warnings;
        // Growing a long list would copy it, while pages that stay empty cost nothing.
        let most = problem.graph().map_or(usize::MAX, |graph| 2 * graph.vertices as usize);
        reserve(&mut run.answers.used, most.min(run.statistics.kernel_edges / 3 * 2));
        Ok(Self {
            run,
            owner: owner.clone(),
            proof_search: ProofSearch::default(),
            excess_watch: options.max_excess.map(ExcessWatch::new),
            has_news: false,
            early_tree: None,
            earlier_queries: 0,
        })
    }
}

fn open_journal(
    path: &Path,
    problem: &Problem,
    options: &Options,
) -> Result<(Journal<u32>, History<u32>), Error> {
    // A faulty problem must not leave a journal behind.
    problem.check()?;
    let fingerprint = fingerprint(problem, &options.journal_key);
    let header = Header { fingerprint, seed: options.seed, bound: options.bound };
    Journal::open(path, EDGES, &header, |answer| problem.check_answer(answer).is_ok())
}

/// A hash of what makes an answer belong to an edge. Costs and predictions may change between runs,
/// and so may the choice of a minimum or a maximum.
fn fingerprint(problem: &Problem, key: &str) -> String {
    let mut hash = Xxh3::new();
    hash.update(&(problem.edges() as u64).to_le_bytes());
    if let Structure::Graph(graph) = problem.structure {
        graph.sources.iter().chain(graph.targets).for_each(|end| hash.update(&end.to_le_bytes()));
    }
    problem
        .lower
        .iter()
        .chain(problem.upper)
        .for_each(|&limit| hash.update(&ordered(limit).to_le_bytes()));
    hash.update(key.as_bytes());
    format!("{:032x}", hash.digest128())
}
