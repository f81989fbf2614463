//! A *contest* is a set of solvers that have all run on the same instances, so that they can be ranked.

use crate::study::row::{OPTIMUM, ResultRow, RunSpec};
use crate::study::statistics::{groups, median};
use crate::study::summary::has_comparable_ratio;
use crate::study::words::Facet;
use umst::structures::cold_sort;

pub struct Contest<'a> {
    /// The name of each solver, and one of its runs.
    pub solvers: Vec<(String, &'a RunSpec)>,
    /// For each instance, the rows of each solver.
    pub instances: Vec<Vec<Vec<&'a ResultRow>>>,
}

/// A figure of a finished run, of which less is better.
pub type Metric = fn(&ResultRow) -> f64;

pub const TIME: Metric = |row| row.ranked_seconds().unwrap_or(f64::INFINITY);
pub const COST: Metric = |row| row.outcome.cost;

/// The contests of time, the largest first. An outside solver without a CPU time takes no part.
pub fn by_time<'a>(rows: &[&'a ResultRow]) -> Vec<Contest<'a>> {
    let timed = rows.iter().filter(|row| row.has_failed() || row.ranked_seconds().is_some());
    contests(
        timed.copied().filter(|row| row.run.algorithm != OPTIMUM && row.run.budget.is_none()),
        &[],
    )
}

pub fn by_cost<'a>(rows: &[&'a ResultRow]) -> Vec<Contest<'a>> {
    contests(rows.iter().copied().filter(|row| has_comparable_ratio(row)), &[Facet::Threads])
}

fn contests<'a>(rows: impl Iterator<Item = &'a ResultRow>, without: &[Facet]) -> Vec<Contest<'a>> {
    let instances = groups(rows, |row| (instance(&row.run), row.outcome.machine.clone()));
    let entries = instances.into_iter().map(|(_, rows)| {
        let entered = rows.iter().copied().filter(|row| has_best_batch(&row.run, &rows));
        let mut solvers = groups(entered, |row| name(&row.run, without));
        cold_sort::sort_by(&mut solvers, |one, other| one.0.cmp(&other.0));
        solvers.into_iter().unzip()
    });
    let alike = groups(entries, |(names, _): &(Vec<String>, Vec<Vec<&ResultRow>>)| names.clone());
    let contests =
        alike.into_iter().filter(|(names, _)| names.len() > 1).map(|(names, entries)| Contest {
            solvers: names.into_iter().zip(entries[0].1.iter().map(|rows| &rows[0].run)).collect(),
            instances: entries.into_iter().map(|(_, rows)| rows).collect(),
        });
    let mut contests: Vec<Contest> = contests.collect();
    cold_sort::sort_by_key(&mut contests, |contest| {
        std::cmp::Reverse(contest.instances.len() * contest.solvers.len())
    });
    contests
}

/// The key of a run's instance. For an outside solver the predictions count as part of the solver, so that it
/// is in one contest with the solvers that get none.
fn instance(run: &RunSpec) -> String {
    RunSpec { prediction_error: run.prediction_error.filter(|_| !run.outside), ..run.instance() }
        .work_key()
}

fn name(run: &RunSpec, without: &[Facet]) -> String {
    let error = run.prediction_error.filter(|_| run.outside);
    run.ranked_name(without) + &error.map_or(String::new(), |it| format!(", prediction error {it}"))
}

/// Batch sizes have their own charts, so an algorithm enters without batches, or else with its largest.
fn has_best_batch(run: &RunSpec, rivals: &[&ResultRow]) -> bool {
    let rank = |run: &RunSpec| run.batch.unwrap_or(usize::MAX);
    rivals.iter().all(|rival| rival.run.algorithm != run.algorithm || rank(&rival.run) <= rank(run))
}

impl Contest<'_> {
    /// A solver's figure on each instance, which is infinite where it has failed.
    pub fn figures(&self, solver: usize, figure: Metric) -> impl Iterator<Item = f64> {
        let figure =
            move |row: &&ResultRow| if row.has_failed() { f64::INFINITY } else { figure(row) };
        self.instances.iter().map(move |solvers| median(solvers[solver].iter().map(figure)))
    }

    /// For each solver, its figure on each instance over the best one there.
    pub fn factors(&self, figure: Metric) -> Vec<Vec<f64>> {
        let solvers = 0..self.solvers.len();
        let figures: Vec<Vec<f64>> =
            solvers.map(|solver| self.figures(solver, figure).collect()).collect();
        let over_best = |(instance, &own): (usize, &f64)| {
            let best = figures.iter().map(|figures| figures[instance]).fold(f64::MAX, f64::min);
            let factor = if own == best { 1.0 } else { own / best };
            if (1.0..1e50).contains(&factor) { factor } else { f64::INFINITY }
        };
        figures.iter().map(|figures| figures.iter().enumerate().map(over_best).collect()).collect()
    }
}
