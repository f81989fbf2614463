//! `umst solve` and `umst weight`.

use std::fmt::Write;
use std::path::PathBuf;
use std::time::Instant;

use umst::{Algorithm, Instance, Options, Session};

use crate::exit::{Exit, note};
use crate::input::Source;
use crate::oracle::{Oracle, OracleArgs};
use crate::output::{Output, print};
use crate::record::{Comparison, Forest, Record};

#[derive(clap::Args)]
pub struct Args {
    /// balance, random, cycle, cut or u-red
    #[arg(long, value_name = "NAME", default_value_t)]
    algorithm: Algorithm,
    /// With random: fix its bound, from 0 to 1, in place of drawing it
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    bound: Option<f64>,
    /// First query the edges that are in the lower limit tree and not in the upper one, repeatedly
    #[arg(long)]
    preprocess: bool,
    /// With balance: ask for up to K edges a round
    #[arg(long, value_name = "K")]
    batch: Option<usize>,
    /// With balance: follow the `prediction` column, with trust G of at least 1
    #[arg(long, value_name = "G", allow_negative_numbers = true)]
    trust: Option<f64>,
    /// With u-red: the most answers that may leave one edge unknown
    #[arg(long, value_name = "N", default_value_t = Options::default().max_answers)]
    max_answers: u32,
    /// Also report the ratio of the cost to the optimum. Needs every weight in the file
    #[arg(long)]
    ratio: bool,
    #[command(flatten)]
    run: Run,
}

/// What `solve` and `weight` have in common.
#[derive(clap::Args)]
pub struct Run {
    /// Stop before the query that would take the cost above this, with the best tree so far
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    budget: Option<f64>,
    /// Keep every answer in FILE as it arrives, and reuse those that are there
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    #[command(flatten)]
    oracle: OracleArgs,
    #[command(flatten)]
    source: Source,
    #[command(flatten)]
    output: Output,
}

pub fn run(args: Args) -> Result<(), Exit> {
    let mut options = Options::new(args.algorithm);
    options.bound = args.bound;
    options.preprocess = args.preprocess;
    options.batch = args.batch;
    options.trust = args.trust;
    options.max_answers = args.max_answers;
    args.run.execute(options, args.ratio)
}

pub fn weigh(run: Run) -> Result<(), Exit> {
    run.execute(Options::new(Algorithm::CutWeight), false)
}

impl Run {
    fn execute(&self, mut options: Options, wants_ratio: bool) -> Result<(), Exit> {
        options.seed = self.source.seed.unwrap_or(0);
        options.threads = self.source.threads;
        options.tolerance = self.source.tolerance;
        options.budget = self.budget.unwrap_or(f64::INFINITY);
        options.journal.clone_from(&self.journal);
        options.check()?;
        self.output.check(self.journal.iter().chain([&self.source.file]))?;

        let instance = self.source.load()?;
        if self.journal.is_some() {
            options.journal_key = labels(&instance);
        }
        let optimum = wants_ratio.then(|| least_cost(&instance, options.threads)).transpose()?;
        let mut oracle = Oracle::new(&self.oracle, &instance);
        let (mut record, outcome) = drive(&instance, &options, &mut oracle)?;
        record.intervals = self.source.widening();
        record.comparison = optimum.filter(|_| outcome.is_ok()).map(|optimum| Comparison {
            optimum,
            ratio: if record.query_cost == optimum { 1.0 } else { record.query_cost / optimum },
        });

        let delivered = self.output.deliver(&instance, &record);
        if oracle.was_asked() && !self.keeps_answers(delivered.is_ok()) {
            note("the oracle's answers follow, since nothing keeps them: --journal FILE would");
            print(|out| umst::io::write_edges(out, &instance, &record.queried, &record.answers))?;
        }
        delivered.and(outcome)
    }

    fn keeps_answers(&self, is_delivered: bool) -> bool {
        self.journal.is_some() || self.output.json || self.output.queries.is_some() && is_delivered
    }
}

/// Runs as far as the answers go. A run that stops early has a record too, beside its reason.
fn drive(
    instance: &Instance,
    options: &Options,
    oracle: &mut Oracle,
) -> Result<(Record, Result<(), Exit>), Exit> {
    let start = Instant::now();
    let mut session = Session::new(&instance.problem(), options)?;
    session.warnings().iter().for_each(note);
    let answered = oracle.answer(&mut session);
    let statistics = session.statistics();
    let (forest, answers) = if answered.as_ref().is_ok_and(Vec::is_empty) {
        let found = session.into_solution();
        let (certain, max_excess, tree_weight) =
            (found.certain, found.max_excess, found.tree_weight);
        let forest = Forest::certain(instance, found.tree);
        (Some(Forest { certain, max_excess, tree_weight, ..forest }), found.answers)
    } else {
        (None, session.answers().to_vec())
    };
    let mut record = Record {
        seconds: start.elapsed().as_secs_f64(),
        forest,
        query_cost: statistics.query_cost,
        on_limit: statistics.on_limit,
        rounds: options.batch.map(|_| statistics.rounds),
        recalled: options.journal.as_ref().map(|_| statistics.recalled),
        ..Record::new(options.algorithm.name(), instance, answers)
    };
    if let Err(Exit::Oracle(message) | Exit::Usage(message)) = &answered {
        record.error = Some(message.clone());
    }
    let outcome = answered.and_then(|pending| {
        record.pending = pending;
        if record.pending.is_empty() { Ok(()) } else { Err(Exit::Pending) }
    });
    Ok((record, outcome))
}

fn least_cost(instance: &Instance, threads: usize) -> Result<f64, Exit> {
    if let Some(edge) = instance.weights.iter().position(|weight| weight.is_nan()) {
        let message = format!("edge {edge} has no weight: give every weight, or leave out --ratio");
        return Err(Exit::Usage(message));
    }
    Ok(umst::optimum(&instance.problem(), &instance.weights, threads)?.cost)
}

/// Two files with the same shape and limits, but other labels, are about other things.
fn labels(instance: &Instance) -> String {
    instance.sources.iter().chain(&instance.targets).fold(String::new(), |mut key, &vertex| {
        let label = instance.label(vertex);
        _ = write!(key, "{}:{label}", label.len());
        key
    })
}
