//! Starting a session on a listed problem: its engine, and its journal.

use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use xxhash_rust::xxh3::Xxh3;

use super::objective::Objective;
use super::{Session, check_fit, limits_in};
use crate::algorithms::settings::{Algorithm, Settings};
use crate::model::answer::Answer;
use crate::model::error::Error;
use crate::model::graph::Graph;
use crate::model::interval::ordered;
use crate::model::problem::{AsProblem, Problem, Shared, Structure};
use crate::session::admission::Admission;
use crate::session::journal::{EDGES, Header, History, Journal, Match};
use crate::session::options::Options;
use crate::session::run::Run;
use crate::session::solution::Warning;
use crate::session::stopping::excess::ExcessSchedule;
use crate::session::stopping::proof::ProofSchedule;
use crate::session::violations::ViolationList;
use crate::tuning::memory::{FIRST_ANSWERS_PER_VERTEX, FIRST_ANSWERS_SHARE};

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
        let problem = owner.problem();
        check(&problem, options)?;
        let admission = Admission::new(options, problem.absence());
        let open = |path| open_journal(path, &problem, options, &admission);
        let journal = options.journal.as_deref().map(open).transpose()?;
        let mut settings = options.settings();
        if let Some((_, history)) =
            journal.as_ref().filter(|_| options.algorithm == Algorithm::Random)
        {
            settings.seed = history.seed;
            settings.bound = history.bound;
        }
        let mut run = start_run(owner, settings, options, admission)?;
        if (settings.seed, settings.bound) != (options.seed, options.bound) {
            run.warn(Warning::JournalSeed);
        }
        if options.algorithm.needs_equal_costs() && problem.has_unequal_costs() {
            run.warn(Warning::UnequalCosts(options.algorithm));
        }
        if let Some(journal) = journal {
            if journal.1.found == Match::Unknown {
                run.warn(Warning::JournalEdgesUnchecked);
            }
            run.resume(journal, limits_in(problem))?;
        }
        // Growing a long list would copy it, while pages that stay empty cost nothing.
        run.answers.record.reserve(likely_answers(&problem, run.statistics.kernel_edges));
        let mut session = Self {
            run,
            owner: owner.clone(),
            proof_schedule: ProofSchedule::default(),
            excess_schedule: ExcessSchedule::new(options),
            has_news: false,
            early_end: None,
            has_pass_ended: false,
            earlier_queries: 0,
            violations: ViolationList::default(),
        };
        if options.journal.is_some() {
            session.note_recalled(0);
        }
        Ok(session)
    }
}

fn check(problem: &Problem, options: &Options) -> Result<(), Error> {
    options.check()?;
    if options.min_samples > 1 || options.threshold.is_some() || options.bound_checks > 0 {
        let message = "`min_samples`, `threshold` and `bound_checks` are for items: leave them at their defaults";
        return Err(Error::Usage(message.into()));
    }
    if options.trust.is_some() && problem.predictions.is_none() {
        return Err(Error::Usage("`trust` needs predictions: give some, or leave it out".into()));
    }
    Ok(())
}

/// Starts the engine, and notes how long that took.
fn start_run<'a>(
    owner: &Shared<'a>,
    settings: Settings,
    options: &Options,
    admission: Admission<u32>,
) -> Result<Run<Objective<'a>>, Error> {
    let start = Instant::now();
    let (engine, filter_seconds) = Objective::new(owner, settings)?;
    let reduce_seconds = start.elapsed().as_secs_f64() - filter_seconds;
    let mut run = Run::new(engine, options, admission);
    run.statistics.filter_seconds = filter_seconds;
    run.statistics.reduce_seconds = reduce_seconds;
    Ok(run)
}

/// A number of answers that few runs exceed.
fn likely_answers(problem: &Problem, kernel_edges: usize) -> usize {
    let by_kernel = (FIRST_ANSWERS_SHARE * kernel_edges as f64) as usize;
    let by_vertices = |graph: Graph| FIRST_ANSWERS_PER_VERTEX * graph.vertices as usize;
    by_kernel.min(problem.graph().map_or(usize::MAX, by_vertices))
}

fn open_journal(
    path: &Path,
    problem: &Problem,
    options: &Options,
    admission: &Admission<u32>,
) -> Result<(Journal<u32>, History<u32>), Error> {
    // A faulty problem must not leave a journal behind.
    problem.check()?;
    let header = header(problem, options);
    let check =
        |answer: &Answer| check_fit(problem, answer, admission).map_err(|it| it.to_string());
    Journal::open(path, EDGES, &header, check)
}

/// The fingerprint is a hash of what makes an answer belong to an edge. Costs and predictions may change between
/// runs, and so may the choice of a minimum or a maximum.
fn header(problem: &Problem, options: &Options) -> Header {
    let mut hash = Xxh3::new();
    hash.update(&(problem.edges() as u64).to_le_bytes());
    if let Structure::Graph(graph) = problem.structure {
        for ends in [graph.sources, graph.targets] {
            hash_all(&mut hash, ends, u32::to_le_bytes);
        }
    }
    let without_limits = hash.clone();
    for limits in [problem.lower, problem.upper] {
        hash_all(&mut hash, limits, |limit| ordered(limit).to_le_bytes());
    }
    let with_key = |mut hash: Xxh3| {
        hash.update(options.journal_key.as_bytes());
        format!("{:032x}", hash.digest128())
    };
    Header {
        fingerprint: with_key(hash),
        seed: options.seed,
        bound: options.bound,
        graph: Some(with_key(without_limits)),
        takes_new_limits: options.new_limits,
    }
}

/// Hashes numbers a block at a time, since one call for each would take longer than the solve.
fn hash_all<T: Copy, const SIZE: usize>(
    hash: &mut Xxh3,
    numbers: &[T],
    to_bytes: impl Fn(T) -> [u8; SIZE],
) {
    let mut block = [[0; SIZE]; 1024];
    for numbers in numbers.chunks(block.len()) {
        block.iter_mut().zip(numbers).for_each(|(bytes, &number)| *bytes = to_bytes(number));
        hash.update(block[..numbers.len()].as_flattened());
    }
}
