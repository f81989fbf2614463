//! A session from its start to its record, which a run that stops early has too.

use std::collections::HashSet;
use std::time::Instant;

use umst::driver::Driven;
use umst::{Algorithm, Answer, Instance, Options, Session, Solution, Statistics};

use crate::exit::{Exit, note, warn};
use crate::oracle::{Oracle, OracleArgs};
use crate::record::{Forest, ResultRecord};
use crate::rescue;

pub struct FinishedRun {
    pub record: ResultRecord,
    pub outcome: Result<(), Exit>,
    /// Whether a program gave answers that no journal has.
    pub is_unjournalled: bool,
}

impl FinishedRun {
    pub fn new(instance: &Instance, options: &Options, args: &OracleArgs) -> Result<Self, Exit> {
        let start = Instant::now();
        let mut session = Session::new(&instance.problem(), options)?;
        session.warnings().iter().for_each(note);
        let warned = session.warnings().len();
        let in_journal = session.answers().len();
        let oracle = Oracle::prepare(args, instance, &mut session, options.tolerance)?;
        let in_file: HashSet<u32> =
            session.answers()[in_journal..].iter().map(|answer| answer.edge).collect();
        let before = session.paid();
        let at_start = session.answers().len();

        let ending = oracle.answer(instance, &mut session, options.tolerance);
        let has_new_answers =
            matches!(oracle, Oracle::Program(..)) && session.answers().len() > at_start;
        let moved = session.core().moved_answers();
        if has_new_answers && options.journal.is_none() && !moved.is_empty() {
            note("the answers that the tolerance has moved follow, as they were given");
            rescue::show(instance, moved);
        }
        let violations = options.soft_limits.then(|| session.violations());
        let record_of = |paid| record(instance, options, paid, &in_file);
        let mut is_journalled = options.journal.is_some() && !ending.has_journal_failed;
        let mut record = match &ending.outcome {
            _ if !ending.is_trusted => {
                let set_aside = [&session.refused(), &session.answers()[at_start..]].concat();
                is_journalled = !has_new_answers || move_from_journal(session, at_start);
                ResultRecord { set_aside, ..record_of(before) }
            }
            Ok(()) => {
                let is_finished = session.is_finished();
                let mut found = session.into_solution();
                found.warnings[warned..].iter().for_each(warn);
                let forest = forest(instance, options, &mut found, is_finished);
                ResultRecord {
                    forest: Some(forest),
                    ..record_of((found.answers, found.statistics))
                }
            }
            Err(Exit::Pending) => ResultRecord {
                pending: session.core().waiting().to_vec(),
                ..record_of(session.paid())
            },
            Err(_) => ResultRecord { refused: session.refused(), ..record_of(session.paid()) },
        };
        record.violations = violations.filter(|_| ending.is_trusted);
        record.seconds = start.elapsed().as_secs_f64();
        record.error = ending.outcome.as_ref().err().and_then(Exit::message).map(str::to_owned);
        Ok(Self {
            record,
            outcome: ending.outcome,
            is_unjournalled: has_new_answers && !is_journalled,
        })
    }
}

/// Takes the forest out of a solution. If the run has not finished, its budget is spent.
fn forest(
    instance: &Instance,
    options: &Options,
    found: &mut Solution,
    is_finished: bool,
) -> Forest {
    let Solution { certain, max_excess, tree_weight, .. } = *found;
    let is_good_enough = max_excess <= options.max_excess.unwrap_or(0.0);
    // The hint is about stopping early. A finished run whose excess is too high only because `--tolerance` has
    // moved answers has not stopped early, and gets none.
    if !is_finished || is_good_enough || options.max_relative_excess.is_some() {
        hint(options.algorithm, is_finished || is_good_enough, tree_weight);
    }
    Forest {
        is_budget_spent: !is_finished && !is_good_enough,
        certain,
        max_excess,
        tree_weight,
        ..Forest::certain(instance, std::mem::take(&mut found.tree))
    }
}

/// Says what a run that has stopped early could not give.
fn hint(algorithm: Algorithm, is_good_enough: bool, tree_weight: Option<f64>) {
    match algorithm {
        Algorithm::CutWeight if tree_weight.is_none() => {
            note(
                "the run has stopped before the weight was known: `solve --algorithm anytime` is for a good forest without it",
            );
        }
        Algorithm::Anytime => {}
        _ if !is_good_enough => {
            note("for the same budget, `solve --algorithm anytime` usually finds a better forest")
        }
        _ => {}
    }
}

/// `in_file` has the edges whose recalled answers came from the file, and not from the journal.
fn record(
    instance: &Instance,
    options: &Options,
    (answers, statistics): (Vec<Answer>, Statistics),
    in_file: &HashSet<u32>,
) -> ResultRecord {
    let is_from_file = |answer: &&Answer| answer.value.is_known() && in_file.contains(&answer.edge);
    let has_batches = options.batch.is_some() || options.algorithm == Algorithm::Rounds;
    let from_journal = || statistics.recalled - answers.iter().filter(is_from_file).count();
    ResultRecord {
        query_cost: statistics.query_cost,
        on_limit: statistics.on_limit,
        rounds: has_batches.then_some(statistics.rounds),
        recalled: options.journal.is_some().then(from_journal),
        ..ResultRecord::new(options.algorithm.name(), instance, answers)
    }
}

/// Sets the answers from position `first` on aside, and returns whether a file has them.
fn move_from_journal(session: Session, first: usize) -> bool {
    let path = session.withdraw(first).inspect_err(|error| note(error)).ok().flatten();
    path.inspect(|path| note(format!("this run's answers have moved to {}", path.display())))
        .is_some()
}
