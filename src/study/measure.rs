//! Measures one run: a warm-up that is verified and metered, then the timed repeats.

use std::time::Instant;

use super::row::{Outcome, Run};
use super::statistics::{mean, median, quantile};
use super::{Fault, machine, meter, source};
use crate::{Answer, Instance, Interval, Optimum, Options, Solution, Statistics};

/// An instance, with what all the runs on it share.
pub struct Bench {
    instance: Instance,
    optimum: f64,
    machine: String,
}

enum Found {
    Online(Solution),
    Offline(Optimum),
}

/// What a verified result paid.
struct Bill {
    queries: usize,
    cost: f64,
    rounds: usize,
}

impl Bench {
    pub fn new(instance: Instance) -> Result<Self, Fault> {
        let optimum = crate::optimum(&instance.problem(), &instance.weights, 0)?.cost;
        // An empty sum is -0.
        Ok(Self { instance, optimum: optimum.abs(), machine: machine::description() })
    }

    pub fn measure(&self, run: &Run, repeats: u32) -> Result<Outcome, Fault> {
        let options = run.options()?;
        let (first, peak) = meter::peak_of(|| self.find(options.as_ref(), run.threads));
        let first = first?;
        let laps = (0..repeats).map(|_| self.lap(options.as_ref(), run.threads, &first));
        let laps = laps.collect::<Result<Vec<_>, _>>()?;
        let bill = self.check(first)?;
        let bills = match options.zip(run.bounds) {
            Some((options, bounds)) => self.over_bounds(&options, bounds)?,
            None => vec![bill],
        };

        let cost = mean(bills.iter().map(|bill| bill.cost));
        let time = |share| quantile(laps.iter().map(|&(seconds, _)| seconds), share);
        let phase = |of: fn(&Statistics) -> f64| {
            let times = laps.iter().map(|(_, phases)| phases.as_ref().map(of));
            times.collect::<Option<Vec<_>>>().map(median)
        };
        Ok(Outcome {
            vertices: self.instance.vertices,
            edges: self.instance.edges(),
            queries: mean(bills.iter().map(|bill| bill.queries as f64)),
            cost,
            optimum: self.optimum,
            ratio: if self.optimum == 0.0 { 1.0 } else { cost / self.optimum },
            rounds: run.batch.map(|_| mean(bills.iter().map(|bill| bill.rounds as f64))),
            repeats,
            seconds: time(0.5),
            fastest_seconds: time(0.0),
            slowest_seconds: time(1.0),
            filter_seconds: phase(|phases| phases.filter_seconds),
            reduce_seconds: phase(|phases| phases.reduce_seconds),
            query_seconds: phase(|phases| phases.query_seconds),
            edges_per_second: (self.instance.edges() as f64 / time(0.5)).round(),
            peak_bytes: peak.map(|peak| peak + source::bytes(&self.instance)),
            machine: self.machine.clone(),
        })
    }

    fn find(&self, options: Option<&Options>, threads: usize) -> Result<Found, Fault> {
        let (problem, weights) = (self.instance.problem(), &self.instance.weights);
        let Some(options) = options else {
            return Ok(Found::Offline(crate::optimum(&problem, weights, threads)?));
        };
        let solution = crate::solve(&problem, options, |edge| weights[edge as usize]);
        Ok(Found::Online(solution.map_err(|failure| failure.error)?))
    }

    /// The time of one repeat, whole and by phase. It must find what the warm-up found.
    fn lap(
        &self,
        options: Option<&Options>,
        threads: usize,
        first: &Found,
    ) -> Result<(f64, Option<Statistics>), Fault> {
        let (found, seconds) = clocked(&|| self.find(options, threads));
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
    fn over_bounds(&self, options: &Options, count: u32) -> Result<Vec<Bill>, Fault> {
        let bills = (0..count).map(|step| {
            let bound = Some((f64::from(step) + 0.5) / f64::from(count));
            self.check(self.find(Some(&Options { bound, ..options.clone() }), options.threads)?)
        });
        bills.collect()
    }

    fn check(&self, found: Found) -> Result<Bill, Fault> {
        let answer =
            |edge| Answer { edge, value: Interval::exact(self.instance.weights[edge as usize]) };
        let (tree, answers, rounds) = match found {
            Found::Online(found) => (found.tree, found.answers, found.statistics.rounds),
            Found::Offline(found) => {
                (found.tree, found.queries.into_iter().map(answer).collect(), 1)
            }
        };
        let problem = self.instance.problem();
        if let Some(witness) = crate::verify(&problem, &tree, &answers, 0)? {
            return Err(Fault::Wrong(format!("the tree is not proved: {witness}")));
        }
        let cost = answers.iter().fold(0.0, |sum, answer| sum + problem.cost(answer.edge as usize));
        // The two sums are taken in different orders.
        if cost < self.optimum * (1.0 - 1e-9) {
            return Err(Fault::Wrong(format!("cost {cost} is below the optimum {}", self.optimum)));
        }
        Ok(Bill { queries: answers.len(), cost, rounds })
    }
}

/// The regression gate counts the instructions within this function, which it finds by name.
#[inline(never)]
fn clocked(find: &dyn Fn() -> Result<Found, Fault>) -> (Result<Found, Fault>, f64) {
    let start = Instant::now();
    let found = find();
    (found, start.elapsed().as_secs_f64())
}
