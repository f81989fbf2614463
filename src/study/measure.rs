//! Measures one run: a warm-up that is verified and metered, then the timed repeats.

use std::sync::Arc;
use std::time::Instant;

use super::bill::Bill;
use super::host_speed::Yardstick;
use super::row::{Outcome, Run};
use super::solvers::Solver;
use super::statistics::{mean, median, quantile};
use super::{Fault, machine, meter, source};
use crate::structures::compensated_sum::WeightSum;
use crate::structures::workers::thread_count;
use crate::{
    Algorithm, Answer, Instance, Interval, Optimum, Options, Solution, Statistics, Witness,
};

/// Unless a suite says how often, a run is repeated until it has taken this long, within these bounds.
const MEASURABLE_SECONDS: f64 = 0.03;
const REPEATS: std::ops::RangeInclusive<usize> = 3..=100;
/// The speed of the host is taken again once the repeats have run for this long.
const SECONDS_PER_SPEED: f64 = 0.004;

/// An instance, with what all the runs on it share.
pub struct Bench {
    instance: Arc<Instance>,
    /// The true weight of a minimum forest.
    least_weight: f64,
    common: Outcome,
}

/// The time of one repeat, whole and by phase.
type Lap = (f64, Option<Statistics>);

enum Found {
    Online(Solution),
    Offline(Optimum),
}

impl Bench {
    pub fn new(instance: Instance) -> Result<Self, Fault> {
        let Optimum { cost: optimum, tree, .. } =
            crate::optimum(&instance.problem(), &instance.weights, 0)?;
        let least_weight = weight(&instance, &tree);
        let common = Outcome {
            vertices: instance.vertices,
            edges: instance.edges(),
            // An empty sum is -0.
            optimum: optimum.abs(),
            machine: machine::description(),
            cores: Some(thread_count(0)),
            instance_checksum: source::checksum(&instance),
            ..Outcome::default()
        };
        Ok(Self { instance: Arc::new(instance), least_weight, common })
    }

    pub fn checksum(&self) -> &str {
        &self.common.instance_checksum
    }

    pub fn measure(&self, run: &Run, repeats: Option<u32>) -> Result<Outcome, Fault> {
        let options = run.options(self.common.optimum)?;
        let (first, peak) = meter::peak_of(|| find(&self.instance, options.as_ref(), run.threads));
        let first = first?;
        let (laps, host_speed) =
            repeat(repeats, || self.lap(options.as_ref(), run.threads, &first))?;
        let bill = self.check(first, run)?;
        let bills = match options.zip(run.bounds) {
            Some((options, bounds)) => self.over_bounds(run, &options, bounds)?,
            None => vec![bill],
        };
        let outcome = self.outcome(&bills, &laps);
        Ok(Outcome {
            rounds: outcome
                .rounds
                .filter(|_| run.batch.is_some() || run.algorithm == Algorithm::Rounds.name()),
            excess: run.budget.map(|_| mean(bills.iter().map(|bill| bill.excess))),
            max_excess: run.budget.map(|_| mean(bills.iter().map(|bill| bill.max_excess))),
            peak_bytes: peak.map(|peak| peak + source::bytes(&self.instance)),
            host_speed: Some(host_speed),
            ..outcome
        })
    }

    /// One run of an outside solver. If that fails, the outcome says why and has no ratio.
    pub fn measure_outside(&self, solver: &Solver) -> Outcome {
        let played = solver.play(&self.instance);
        let proof = played.forest.and_then(|forest| {
            let answers = self.answers(played.asked.ones().map(|edge| edge as u32));
            let witness = crate::verify(&self.instance.problem(), &forest, &answers, 0);
            let doubt = witness.map_err(|error| format!("its forest is faulty: {error}"))?;
            doubt.map_or(Ok(()), |witness| {
                Err(format!("its forest is wrong or not certain: {witness}"))
            })
        });
        let outcome = self.outcome(&[played.bill], &[(played.seconds, None)]);
        match proof {
            // Needless questions must not pass for thrift where none was needed.
            Ok(()) if outcome.optimum == 0.0 && outcome.cost > 0.0 => {
                Outcome { ratio: f64::INFINITY, ..outcome }
            }
            Ok(()) => outcome,
            Err(failure) => Outcome { ratio: f64::NAN, failure, ..outcome },
        }
    }

    fn outcome(&self, bills: &[Bill], laps: &[Lap]) -> Outcome {
        let (cost, optimum) = (mean(bills.iter().map(|bill| bill.cost)), self.common.optimum);
        let time = |share| quantile(laps.iter().map(|&(seconds, _)| seconds), share);
        let phase = |of: fn(&Statistics) -> f64| {
            let times = laps.iter().map(|(_, phases)| phases.as_ref().map(of));
            times.collect::<Option<Vec<_>>>().map(median)
        };
        Outcome {
            queries: mean(bills.iter().map(|bill| bill.queries as f64)),
            cost,
            ratio: if optimum == 0.0 { 1.0 } else { cost / optimum },
            rounds: Some(mean(bills.iter().map(|bill| bill.rounds as f64))),
            repeats: laps.len() as u32,
            seconds: time(0.5),
            fastest_seconds: time(0.0),
            slowest_seconds: time(1.0),
            filter_seconds: phase(|phases| phases.filter_seconds),
            reduce_seconds: phase(|phases| phases.reduce_seconds),
            query_seconds: phase(|phases| phases.query_seconds),
            edges_per_second: (self.instance.edges() as f64 / time(0.5)).round(),
            date: machine::date(),
            ..self.common.clone()
        }
    }

    fn answers(&self, edges: impl Iterator<Item = u32>) -> Vec<Answer> {
        let weights = &self.instance.weights;
        edges.map(|edge| Answer { edge, value: Interval::exact(weights[edge as usize]) }).collect()
    }

    /// A repeat must find what the warm-up found.
    fn lap(&self, options: Option<&Options>, threads: usize, first: &Found) -> Result<Lap, Fault> {
        let (found, seconds) = clocked(&|| find(&self.instance, options, threads));
        match (found?, first) {
            (Found::Online(a), Found::Online(b)) if a.tree == b.tree && a.answers == b.answers => {
                Ok((seconds, Some(a.statistics)))
            }
            (Found::Offline(a), Found::Offline(b))
                if a.tree == b.tree && a.queries == b.queries =>
            {
                Ok((seconds, None))
            }
            _ => Err(Fault::Wrong("a repeat gave another result".into())),
        }
    }

    /// RANDOM at the middle of each of `count` equal stretches of its bound.
    fn over_bounds(&self, run: &Run, options: &Options, count: u32) -> Result<Vec<Bill>, Fault> {
        let bills = (0..count).map(|step| {
            let bound = Some((f64::from(step) + 0.5) / f64::from(count));
            let options = Options { bound, ..options.clone() };
            self.check(find(&self.instance, Some(&options), options.threads)?, run)
        });
        bills.collect()
    }

    fn check(&self, found: Found, run: &Run) -> Result<Bill, Fault> {
        let (tree, answers, rounds) = match found {
            Found::Online(found) if run.budget.is_some() && !found.certain => {
                return self.check_guess(&found);
            }
            Found::Online(found) => (found.tree, found.answers, found.statistics.rounds),
            Found::Offline(found) => (found.tree, self.answers(found.queries.into_iter()), 1),
        };
        let problem = self.instance.problem();
        if let Some(witness) = crate::verify(&problem, &tree, &answers, 0)? {
            return Err(Fault::Wrong(format!("the tree is not proved: {witness}")));
        }
        let cost = answers.iter().fold(0.0, |sum, answer| sum + problem.cost(answer.edge as usize));
        // The two sums are taken in different orders.
        let optimum = self.common.optimum;
        if cost < optimum * (1.0 - 1e-9) {
            return Err(Fault::Wrong(format!("cost {cost} is below the optimum {optimum}")));
        }
        Ok(Bill { queries: answers.len(), cost, rounds, ..Bill::default() })
    }

    /// A run that its budget has stopped must still give a spanning forest, and a true bound.
    fn check_guess(&self, found: &Solution) -> Result<Bill, Fault> {
        let witness = crate::verify(&self.instance.problem(), &found.tree, &found.answers, 0)?;
        if let Some(fault @ (Witness::Cycle { .. } | Witness::NotSpanning { .. })) = witness {
            return Err(Fault::Wrong(format!("the guess is no spanning forest: {fault}")));
        }
        let excess = (weight(&self.instance, &found.tree) - self.least_weight).max(0.0);
        let max_excess = found.max_excess;
        if excess > max_excess + 1e-12 * self.least_weight.abs() {
            return Err(Fault::Wrong(format!(
                "the excess {excess} is above its bound {max_excess}"
            )));
        }
        let Statistics { queries, query_cost: cost, rounds, .. } = found.statistics;
        Ok(Bill { queries, cost, rounds, excess, max_excess })
    }
}

fn weight(instance: &Instance, tree: &[u32]) -> f64 {
    tree.iter()
        .fold(WeightSum::default(), |sum, &edge| sum.plus(instance.weights[edge as usize]))
        .total()
}

/// The laps, and the median speed of the host among them.
fn repeat(
    count: Option<u32>,
    lap: impl Fn() -> Result<Lap, Fault>,
) -> Result<(Vec<Lap>, f64), Fault> {
    let (mut yardstick, mut laps, mut total) = (Yardstick::new(), Vec::new(), 0.0);
    let (mut speeds, mut last_speed) = (vec![yardstick.speed()], 0.0);
    let bounds = count.map_or(REPEATS, |count| count as usize..=count as usize);
    while laps.len() < *bounds.start() || (laps.len() < *bounds.end() && total < MEASURABLE_SECONDS)
    {
        let lap = lap()?;
        total += lap.0;
        laps.push(lap);
        if total - last_speed >= SECONDS_PER_SPEED {
            speeds.push(yardstick.speed());
            last_speed = total;
        }
    }
    Ok((laps, median(speeds)))
}

fn find(instance: &Instance, options: Option<&Options>, threads: usize) -> Result<Found, Fault> {
    let (problem, weights) = (instance.problem(), &instance.weights);
    let Some(options) = options else {
        return Ok(Found::Offline(crate::optimum(&problem, weights, threads)?));
    };
    let solution = crate::solve(&problem, options, |edge| weights[edge as usize]);
    Ok(Found::Online(solution.map_err(|failure| failure.error)?))
}

/// A warm-up and one repeat, with no checks, for a count of instructions.
pub fn run_once(instance: &Instance, run: &Run) -> Result<(), Fault> {
    let optimum = run.budget.map(|_| crate::optimum(&instance.problem(), &instance.weights, 1));
    let options = run.options(optimum.transpose()?.map_or(0.0, |optimum| optimum.cost))?;
    let find = || find(instance, options.as_ref(), run.threads);
    find().and_then(|_| clocked(&find).0).map(drop)
}

/// Instructions are counted within this function, which callgrind finds by name.
#[inline(never)]
fn clocked(find: &dyn Fn() -> Result<Found, Fault>) -> (Result<Found, Fault>, f64) {
    let start = Instant::now();
    let found = find();
    (found, start.elapsed().as_secs_f64())
}
