//! Expands a suite into its runs. Every error in the suite is found here, before any time is spent.

use std::collections::HashSet;

use super::row::{OPTIMUM, RunSpec};
use super::source::{self, GraphFile};
use super::statistics::groups;
use super::suite::{RunMatrix, Suite};
use super::{StudyError, machine, table};
use umst::Algorithm;
use umst::generate::studies::{check_prediction_error, check_recipe, check_width};
use umst::generate::{CostModel, Placement, Recipe};
use umst::structures::cold_sort;

/// More runs than this in one table are taken for a mistake.
const MOST_RUNS: usize = 1_000_000;

/// The runs on one instance, which is made once for all of them.
pub struct Job {
    pub(super) file: Option<GraphFile>,
    pub(super) runs: Vec<RunSpec>,
    pub(super) repeats: Option<u32>,
    /// Whether a solver could work the weights out from the limits, without asking.
    pub(super) leaks: bool,
}

/// The jobs of a suite, small instances first.
pub fn plan(suite: &Suite) -> Result<Vec<Job>, StudyError> {
    let name = suite.name.clone();
    let version = suite.version();
    // A line break in a name would hide where a torn line of the results begins.
    let files = suite.matrices.iter().flat_map(|matrix| &matrix.files);
    if let Some(name) = files.chain([&name, &version]).find(|name| name.contains(char::is_control))
    {
        return Err(StudyError::Usage(format!("{name:?} holds a control character: rename it")));
    }
    suite.check_solvers()?;
    let build = machine::BUILD.clone();
    let common =
        RunSpec { format: table::FORMAT, suite: name, version, build, ..RunSpec::default() };
    let mut jobs = Vec::new();
    for (index, matrix) in suite.matrices.iter().enumerate() {
        let place = format!("suite {}, [[runs]] number {}", suite.name, index + 1);
        jobs.extend(jobs_of(matrix, suite, &common).map_err(|fault| fault.at(place))?);
    }
    let mut seen = HashSet::new();
    jobs.iter_mut().for_each(|job| job.runs.retain(|run| seen.insert(run.work_key())));
    jobs.retain(|job| !job.runs.is_empty());
    cold_sort::sort_by_key(&mut jobs, |job| job.runs[0].size);
    Ok(jobs)
}

fn jobs_of(matrix: &RunMatrix, suite: &Suite, common: &RunSpec) -> Result<Vec<Job>, StudyError> {
    matrix.check()?;
    let mut jobs = Vec::new();
    let mut add = |runs: RunList, file: Option<GraphFile>, file_leaks: bool| {
        for (_, runs) in groups(runs.0, |run| run.instance().work_key()) {
            let leaks = file_leaks || source::leaks(&runs[0]);
            jobs.push(Job { file: file.clone(), runs, repeats: matrix.repeats, leaks });
        }
    };
    for name in &matrix.families {
        let family = Recipe::named(name, 0)?.family;
        let mut runs =
            RunList(vec![RunSpec { family: name.to_ascii_lowercase(), ..common.clone() }]);
        runs.expand(&matrix.edges, |_| true, |run, size| run.size = size)?;
        runs.vary(matrix, suite, family.has_own_limits(), false)?;
        runs.0.iter().try_for_each(|run| check_recipe(&source::recipe(run)?))?;
        add(runs, None, false);
    }
    for name in &matrix.files {
        let columns = matrix.columns.clone();
        let unrounded = matrix.unrounded;
        let file = GraphFile { path: suite.data.join(name), columns, unrounded };
        let input = file.read()?;
        let size = input.instance.edges();
        let checksum = source::checksum(&input.instance);
        let run = RunSpec { file: name.clone(), checksum, unrounded, size, ..common.clone() };
        let mut runs = RunList(vec![run]);
        runs.vary(matrix, suite, input.has_intervals, input.instance.predictions.is_some())?;
        add(runs, Some(file), source::widths_reveal_weights(&input.instance));
    }
    Ok(jobs)
}

struct RunList(Vec<RunSpec>);

impl RunList {
    fn vary(
        &mut self,
        matrix: &RunMatrix,
        suite: &Suite,
        has_limits: bool,
        has_predictions: bool,
    ) -> Result<(), StudyError> {
        let is_told = matrix.algorithms.iter().any(|name| suite.gives_predictions_to(name));
        let is_used = is_told || !matrix.trusts.is_empty();
        if is_used && !has_predictions && matrix.prediction_errors.is_empty() {
            let user = if is_told { "the outside solver" } else { "`trusts`" };
            return Err(StudyError::Usage(format!(
                "{user} needs predictions: add `prediction_errors`"
            )));
        }
        if !is_used && !matrix.prediction_errors.is_empty() {
            let fault = "`prediction_errors` has no effect without `trusts` or a solver with `predictions`: add one";
            return Err(StudyError::Usage(fault.into()));
        }
        self.vary_instance(matrix, has_limits)?;
        self.vary_solver(matrix, suite)?;
        matrix.prediction_errors.iter().try_for_each(|&error| check_prediction_error(error))?;
        self.expand(
            &matrix.prediction_errors,
            |run| run.trust.is_some() || suite.gives_predictions_to(&run.algorithm),
            |run, error| run.prediction_error = Some(error),
        )?;
        Ok(self.0.iter().try_for_each(|run| run.options(1.0).map(drop))?)
    }

    fn vary_instance(&mut self, matrix: &RunMatrix, has_limits: bool) -> Result<(), StudyError> {
        matrix.widths.iter().try_for_each(|&width| check_width(width))?;
        let placements = parse_all::<Placement>(&matrix.placements)?;
        self.expand(&matrix.widths, |_| !has_limits, |run, width| run.width = Some(width))?;
        self.expand(&placements, |_| !has_limits, |run, placement| run.placement = placement)?;
        self.expand(
            &parse_all::<CostModel>(&matrix.costs)?,
            |_| true,
            |run, costs| run.costs = costs,
        )?;
        self.expand(&matrix.seeds(), |_| true, |run, seed| run.seed = seed)?;
        self.0
            .iter_mut()
            .filter(|_| matrix.own_seeds)
            .for_each(|run| run.seed = source::own_seed(run));
        Ok(())
    }

    fn vary_solver(&mut self, matrix: &RunMatrix, suite: &Suite) -> Result<(), StudyError> {
        let names: Vec<String> = matrix.algorithms.iter().map(|name| name.to_lowercase()).collect();
        let is = |run: &RunSpec, algorithm: Algorithm| run.algorithm == algorithm.name();
        let is_optimal = |run: &RunSpec| run.algorithm == OPTIMUM || is(run, Algorithm::CutWeight);
        let is_balance = |run: &RunSpec| is(run, Algorithm::Balance);
        let name = |run: &mut RunSpec, name: String| {
            let outside = suite.solver(&name).map(|solver| solver.name.clone());
            run.outside = outside.is_some();
            run.algorithm = outside.unwrap_or(name);
            run.threads = 1;
        };
        self.expand(&names, |_| true, name)?;
        self.expand(
            &[matrix.preprocess],
            |run| !is_optimal(run) && !run.outside,
            |run, on| run.preprocess = on,
        )?;
        self.expand(
            &[matrix.bounds],
            |run| is(run, Algorithm::Random),
            |run, n| run.bounds = Some(n),
        )?;
        let is_limited = |run: &RunSpec| run.algorithm != OPTIMUM && !run.outside;
        self.expand(&matrix.budgets, is_limited, |run, share| run.budget = Some(share))?;
        self.expand(
            &matrix.batches,
            |run| matrix.batches_apply_to(&run.algorithm),
            |run, batch| run.batch = Some(batch),
        )?;
        self.expand(&matrix.trusts, is_balance, |run, trust| run.trust = Some(trust))?;
        self.expand(&matrix.threads, |run| !run.outside, |run, threads| run.threads = threads)
    }

    /// Replaces each run that `applies` by one for each of the values, if there are any.
    fn expand<T: Clone>(
        &mut self,
        values: &[T],
        applies: impl Fn(&RunSpec) -> bool,
        set: impl Fn(&mut RunSpec, T),
    ) -> Result<(), StudyError> {
        if self.0.iter().filter(|run| applies(run)).count() * values.len() > MOST_RUNS {
            return Err(StudyError::Usage(format!(
                "it makes over {MOST_RUNS} runs: shorten a list"
            )));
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
