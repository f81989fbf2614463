//! Spells a suite out into runs. Every fault in it shows here, before any time is spent.

use std::collections::HashSet;

use super::row::{OPTIMUM, Run};
use super::source::{self, File};
use super::statistics::groups;
use super::suite::{Cross, Suite};
use super::{Fault, machine, table};
use umst::Algorithm;
use umst::generate::studies::{check_prediction_error, check_recipe, check_width};
use umst::generate::{CostModel, Placement, Recipe};
use umst::structures::cold_sort;

/// More runs than this in one table are taken for a slip.
const MOST_RUNS: usize = 1_000_000;

/// The runs on one instance, which is made once for all of them.
pub struct Job {
    pub(super) file: Option<File>,
    pub(super) runs: Vec<Run>,
    pub(super) repeats: Option<u32>,
    /// Whether a solver could work the weights out.
    pub(super) leaks: bool,
}

/// The jobs of a suite, small instances first.
pub fn plan(suite: &Suite) -> Result<Vec<Job>, Fault> {
    let name = suite.name.clone();
    let version = suite.version();
    // A line break in a name would hide where a torn line of the results begins.
    let files = suite.crosses.iter().flat_map(|cross| &cross.files);
    if let Some(name) = files.chain([&name, &version]).find(|name| name.contains(char::is_control))
    {
        return Err(Fault::Usage(format!("{name:?} holds a control character: rename it")));
    }
    suite.check_solvers()?;
    let build = machine::BUILD.clone();
    let common = Run { format: table::FORMAT, suite: name, version, build, ..Run::default() };
    let mut jobs = Vec::new();
    for (index, cross) in suite.crosses.iter().enumerate() {
        let place = format!("suite {}, [[runs]] number {}", suite.name, index + 1);
        jobs.extend(jobs_of(cross, suite, &common).map_err(|fault| fault.at(place))?);
    }
    let mut seen = HashSet::new();
    jobs.iter_mut().for_each(|job| job.runs.retain(|run| seen.insert(run.work())));
    jobs.retain(|job| !job.runs.is_empty());
    cold_sort::sort_by_key(&mut jobs, |job| job.runs[0].size);
    Ok(jobs)
}

fn jobs_of(cross: &Cross, suite: &Suite, common: &Run) -> Result<Vec<Job>, Fault> {
    cross.check()?;
    let mut jobs = Vec::new();
    let mut add = |runs: Runs, file: Option<File>, file_leaks: bool| {
        for (_, runs) in groups(runs.0, |run| run.instance().work()) {
            let leaks = file_leaks || source::leaks(&runs[0]);
            jobs.push(Job { file: file.clone(), runs, repeats: cross.repeats, leaks });
        }
    };
    for name in &cross.families {
        let family = Recipe::named(name, 0)?.family;
        let mut runs = Runs(vec![Run { family: name.to_ascii_lowercase(), ..common.clone() }]);
        runs.cross(&cross.edges, |_| true, |run, size| run.size = size)?;
        runs.vary(cross, suite, family.has_own_limits(), false)?;
        runs.0.iter().try_for_each(|run| check_recipe(&source::recipe(run)?))?;
        add(runs, None, false);
    }
    for name in &cross.files {
        let columns = cross.columns.clone();
        let unrounded = cross.unrounded;
        let file = File { path: suite.data.join(name), columns, unrounded };
        let input = file.read()?;
        let size = input.instance.edges();
        let checksum = source::checksum(&input.instance);
        let run = Run { file: name.clone(), checksum, unrounded, size, ..common.clone() };
        let mut runs = Runs(vec![run]);
        runs.vary(cross, suite, input.has_intervals, input.instance.predictions.is_some())?;
        add(runs, Some(file), source::has_telling_widths(&input.instance));
    }
    Ok(jobs)
}

struct Runs(Vec<Run>);

impl Runs {
    fn vary(
        &mut self,
        cross: &Cross,
        suite: &Suite,
        has_limits: bool,
        has_predictions: bool,
    ) -> Result<(), Fault> {
        let is_told = cross.algorithms.iter().any(|name| suite.gives_predictions_to(name));
        let is_used = is_told || !cross.trusts.is_empty();
        if is_used && !has_predictions && cross.prediction_errors.is_empty() {
            let user = if is_told { "the outside solver" } else { "`trusts`" };
            return Err(Fault::Usage(format!("{user} needs predictions: add `prediction_errors`")));
        }
        if !is_used && !cross.prediction_errors.is_empty() {
            let fault = "`prediction_errors` has no effect without `trusts` or a solver with `predictions`: add one";
            return Err(Fault::Usage(fault.into()));
        }
        self.vary_instance(cross, has_limits)?;
        self.vary_solver(cross, suite)?;
        cross.prediction_errors.iter().try_for_each(|&error| check_prediction_error(error))?;
        self.cross(
            &cross.prediction_errors,
            |run| run.trust.is_some() || suite.gives_predictions_to(&run.algorithm),
            |run, error| run.prediction_error = Some(error),
        )?;
        Ok(self.0.iter().try_for_each(|run| run.options(1.0).map(drop))?)
    }

    fn vary_instance(&mut self, cross: &Cross, has_limits: bool) -> Result<(), Fault> {
        cross.widths.iter().try_for_each(|&width| check_width(width))?;
        let placements = parse_all::<Placement>(&cross.placements)?;
        self.cross(&cross.widths, |_| !has_limits, |run, width| run.width = Some(width))?;
        self.cross(&placements, |_| !has_limits, |run, placement| run.placement = placement)?;
        self.cross(
            &parse_all::<CostModel>(&cross.costs)?,
            |_| true,
            |run, costs| run.costs = costs,
        )?;
        self.cross(&cross.seeds(), |_| true, |run, seed| run.seed = seed)?;
        self.0
            .iter_mut()
            .filter(|_| cross.own_seeds)
            .for_each(|run| run.seed = source::own_seed(run));
        Ok(())
    }

    fn vary_solver(&mut self, cross: &Cross, suite: &Suite) -> Result<(), Fault> {
        let names: Vec<String> = cross.algorithms.iter().map(|name| name.to_lowercase()).collect();
        let is = |run: &Run, algorithm: Algorithm| run.algorithm == algorithm.name();
        let is_optimal = |run: &Run| run.algorithm == OPTIMUM || is(run, Algorithm::CutWeight);
        let is_balance = |run: &Run| is(run, Algorithm::Balance);
        let name = |run: &mut Run, name: String| {
            let outside = suite.solver(&name).map(|solver| solver.name.clone());
            run.outside = outside.is_some();
            run.algorithm = outside.unwrap_or(name);
            run.threads = 1;
        };
        self.cross(&names, |_| true, name)?;
        self.cross(
            &[cross.preprocess],
            |run| !is_optimal(run) && !run.outside,
            |run, on| run.preprocess = on,
        )?;
        self.cross(
            &[cross.bounds],
            |run| is(run, Algorithm::Random),
            |run, n| run.bounds = Some(n),
        )?;
        let is_limited = |run: &Run| run.algorithm != OPTIMUM && !run.outside;
        self.cross(&cross.budgets, is_limited, |run, share| run.budget = Some(share))?;
        self.cross(
            &cross.batches,
            |run| cross.batches_apply_to(&run.algorithm),
            |run, batch| run.batch = Some(batch),
        )?;
        self.cross(&cross.trusts, is_balance, |run, trust| run.trust = Some(trust))?;
        self.cross(&cross.threads, |run| !run.outside, |run, threads| run.threads = threads)
    }

    /// Replaces each run that `applies` by one for each of the values, if there are any.
    fn cross<T: Clone>(
        &mut self,
        values: &[T],
        applies: impl Fn(&Run) -> bool,
        set: impl Fn(&mut Run, T),
    ) -> Result<(), Fault> {
        if self.0.iter().filter(|run| applies(run)).count() * values.len() > MOST_RUNS {
            return Err(Fault::Usage(format!("it makes over {MOST_RUNS} runs: shorten a list")));
        }
        for run in std::mem::take(&mut self.0) {
            if values.is_empty() || !applies(&run) {
                self.0.push(run);
                continue;
            }
            for value in values {
                let mut run = run.clone();
                set(&mut run, value.clone());
                self.0.push(run);
            }
        }
        Ok(())
    }
}

/// The names in their usual spelling, so that equal choices give equal runs.
fn parse_all<T: std::str::FromStr + ToString>(names: &[String]) -> Result<Vec<String>, T::Err> {
    names.iter().map(|name| Ok(name.parse::<T>()?.to_string())).collect()
}
