//! `umst solve` and `umst weight`.

use std::fmt::Write;
use std::path::PathBuf;
use std::str::FromStr;

use umst::{Algorithm, Error, Instance, Options};

use crate::exit::{Exit, note};
use crate::input::{InputArgs, moved_onto_limits};
use crate::oracle::OracleArgs;
use crate::output::Output;
use crate::record::{RatioToOptimum, ResultRecord};
use crate::run::FinishedRun;
use crate::{rescue, signals};

#[derive(clap::Args)]
pub struct Args {
    /// balance, random, anytime, rounds, cycle, cut or u-red. The ratio of random is a mean over values of --seed
    #[arg(long, value_name = "NAME", default_value_t)]
    algorithm: Algorithm,
    /// With random: fix its bound, from 0 to 1, in place of drawing it
    #[arg(long, value_name = "B", allow_negative_numbers = true)]
    bound: Option<f64>,
    /// First query the edges that are in the lower limit tree and not in the upper one, repeatedly
    #[arg(long)]
    preprocess: bool,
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
    common: Common,
}

/// What `solve` and `weight` have in common.
#[derive(clap::Args)]
pub struct Common {
    /// Ask for up to K edges a round. The algorithm rounds has no limit without this. Not with cycle, cut or u-red
    #[arg(long, value_name = "K")]
    batch: Option<usize>,
    /// Send the oracle a new query as each answer comes in, with up to --batch open
    #[arg(long)]
    asynchronous: bool,
    /// Stop once the forest is proven at most EPS too heavy, or with --maximize too light. With a per cent
    /// sign, as in 0.1%, that is a share of the minimum weight
    #[arg(long, value_name = "EPS", allow_hyphen_values = true)]
    max_excess: Option<MaxExcess>,
    /// The limits are only estimates: keep an answer that is outside them, and go on
    #[arg(long)]
    soft_limits: bool,
    /// Fail once a greater share than this of 50 or more answers are outside their limits; 1 never does
    #[arg(long, value_name = "SHARE", requires = "soft_limits", default_value_t = Options::default().max_violations)]
    max_violations: f64,
    /// Stop before the query that would take the cost above this, with the best tree so far
    #[arg(long, value_name = "COST", allow_negative_numbers = true)]
    budget: Option<f64>,
    /// Keep every answer in FILE as it arrives, and reuse those that are there
    #[arg(long, value_name = "FILE")]
    journal: Option<PathBuf>,
    /// Take the journal although the limits have changed since it was written
    #[arg(long, requires = "journal")]
    new_limits: bool,
    #[command(flatten)]
    oracle: OracleArgs,
    #[command(flatten)]
    source: InputArgs,
    #[command(flatten)]
    output: Output,
}

#[derive(Clone, Copy)]
enum MaxExcess {
    Weight(f64),
    Share(f64),
}

impl FromStr for MaxExcess {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let parsed = match text.strip_suffix('%') {
            Some(percent) => percent.trim_end().parse().map(|it: f64| Self::Share(it / 100.0)),
            None => text.parse().map(Self::Weight),
        };
        parsed.map_err(|_| "give a weight such as 2.5, or a share such as 0.1%")
    }
}

pub fn run(args: Args) -> Result<(), Exit> {
    let mut options = Options::new(args.algorithm);
    options.bound = args.bound;
    options.preprocess = args.preprocess;
    options.trust = args.trust;
    options.max_answers = args.max_answers;
    args.common.execute(options, args.ratio)
}

pub fn weigh(common: Common) -> Result<(), Exit> {
    common.execute(Options::new(Algorithm::CutWeight), false)
}

impl Common {
    /// Completes the options by the flags that both commands have, and checks them.
    fn complete(&self, options: &mut Options) -> Result<(), Exit> {
        options.seed = self.source.seed.unwrap_or(0);
        options.threads = self.source.threads;
        options.tolerance = self.source.tolerance;
        options.budget = self.budget.unwrap_or(f64::INFINITY);
        options.batch = self.batch;
        options.asynchronous = self.asynchronous;
        if self.asynchronous && self.batch.is_none() && options.algorithm != Algorithm::Rounds {
            return Err(Exit::usage(
                "--asynchronous needs several open queries: give --batch K, or --algorithm rounds",
            ));
        }
        match self.max_excess {
            Some(MaxExcess::Weight(weight)) => options.max_excess = Some(weight),
            Some(MaxExcess::Share(share)) => options.max_relative_excess = Some(share),
            None => {}
        }
        options.soft_limits = self.soft_limits;
        options.max_violations = self.max_violations;
        options.journal.clone_from(&self.journal);
        options.new_limits = self.new_limits;
        Ok(options.check()?)
    }

    fn execute(mut self, mut options: Options, wants_ratio: bool) -> Result<(), Exit> {
        self.complete(&mut options)?;
        self.source.soft_limits = self.soft_limits;
        self.output.check(self.journal.iter().chain([&self.source.file]))?;

        let instance = self.source.load_as_given()?;
        if self.journal.is_some() {
            options.journal_key = labels(&instance);
        }
        let optimum = if wants_ratio { least_cost(&instance, &options)? } else { None };
        let FinishedRun { mut record, outcome, is_unjournalled } =
            FinishedRun::new(&instance, &options, &self.oracle)?;
        record.intervals = self.source.widening();
        record.comparison = optimum.filter(|_| outcome.is_ok()).map(|optimum| RatioToOptimum {
            optimum,
            ratio: if record.query_cost == optimum { 1.0 } else { record.query_cost / optimum },
        });

        let delivered = signals::unless_stuck(
            || self.deliver(&instance, &record, is_unjournalled),
            || {
                if is_unjournalled {
                    rescue::show(&instance, &record.answers)
                }
            },
        );
        if let (Err(_), Some(message)) = (&delivered, &record.error) {
            note(message);
        }
        delivered.and(outcome)
    }

    /// Prints the record, and then any answers that nothing has kept.
    fn deliver(
        &self,
        instance: &Instance,
        record: &ResultRecord,
        is_unjournalled: bool,
    ) -> Result<(), Exit> {
        let delivery = self.output.deliver(instance, record);
        // The error names one refused answer, and a journal has set them all aside.
        if record.refused.len() > 1 && self.journal.is_none() && !delivery.has_json {
            note("the refused answers follow, in case their limits are at fault");
            rescue::show(instance, &record.refused);
        }
        if !is_unjournalled || delivery.has_json {
            return delivery.outcome;
        }
        if !record.set_aside.is_empty() {
            note("the answers that are set aside follow, each with the edge that it was taken for");
            rescue::show(instance, &record.set_aside);
        } else if !delivery.has_queries {
            note("the oracle's answers follow, since nothing keeps them: a --journal FILE can");
            if !self.output.json {
                return delivery.outcome.and(rescue::print(instance, &record.answers));
            }
            rescue::show(instance, &record.answers);
        }
        delivery.outcome
    }
}

/// The cost of the optimum. There is none if a weight is infinite, or outside its soft limits.
fn least_cost(instance: &Instance, options: &Options) -> Result<Option<f64>, Exit> {
    if let Some(edge) = instance.weights.iter().position(|weight| weight.is_nan()) {
        let message = format!("edge {edge} has no weight: give every weight, or leave out --ratio");
        return Err(Exit::Usage(message));
    }
    let weights = moved_onto_limits(instance, options.tolerance);
    match umst::optimum(&instance.problem(), &weights, options.threads) {
        Err(Error::Weight { edge, .. }) => {
            note(format!(
                "there is no ratio, since edge {edge} has no finite weight within its limits"
            ));
            Ok(None)
        }
        optimum => Ok(Some(optimum?.cost)),
    }
}

/// Two files with the same shape and limits, but other labels, are about other things.
fn labels(instance: &Instance) -> String {
    instance.sources.iter().chain(&instance.targets).fold(String::new(), |mut key, &vertex| {
        let label = instance.label(vertex);
        _ = write!(key, "{}:{label}", label.len());
        key
    })
}
