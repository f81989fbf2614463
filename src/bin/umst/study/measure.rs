//! Measures one run: a warm-up that is verified and metered, then the timed repeats.

use std::sync::Arc;
use std::time::Instant;

use super::bill::Bill;
use super::clock::{self, Lap};
use super::row::{Outcome, Run};
use super::solvers::Solver;
use super::statistics::mean;
use super::{Fault, machine, meter, source};
use crate::platform::usage;
use umst::structures::compensated_sum::WeightSum;
use umst::structures::workers::thread_count;
use umst::{
    Algorithm, Answer, Instance, Interval, Optimum, Options, Solution, Statistics, Witness,
};

/// An instance, with what all the runs on it share.
pub struct Bench {
    instance: Arc<Instance>,
    /// The true weight of a minimum forest.
    least_weight: f64,
    /// The least cost of any proof.
    optimum: f64,
    pub checksum: String,
    machine: String,
}

enum Found {
    Online(Solution),
    Offline(Optimum),
}

impl Bench {
    pub fn new(instance: Instance) -> Result<Self, Fault> {
        let Optimum { cost: optimum, tree, .. } =
            umst::optimum(&instance.problem(), &instance.weights, 0)?;
        let least_weight = weight(&instance, &tree);
        let checksum = source::checksum(&instance);
        let machine = machine::description();
        // An empty sum is -0.
        let optimum = optimum.abs();
        Ok(Self { instance: Arc::new(instance), least_weight, optimum, checksum, machine })
    }

    pub fn measure(&self, run: &Run, repeats: Option<u32>) -> Result<Outcome, Fault> {
        let options = run.options(self.optimum)?;
        let (first, peak) = meter::peak_of(|| find(&self.instance, options.as_ref(), run.threads));
        let first = first?;
        let times = clock::repeat(repeats, run.threads, || {
            self.lap(options.as_ref(), run.threads, &first)
        })?;
        let bill = self.check(first, run)?;
        let bills = match options.zip(run.bounds) {
            Some((options, bounds)) => self.over_bounds(run, &options, bounds)?,
            None => vec![bill],
        };
        let outcome = self.outcome(&bills, times);
        Ok(Outcome {
            rounds: outcome
                .rounds
                .filter(|_| run.batch.is_some() || run.algorithm == Algorithm::Rounds.name()),
            excess: run.budget.map(|_| mean(bills.iter().map(|bill| bill.excess))),
            max_excess: run.budget.map(|_| mean(bills.iter().map(|bill| bill.max_excess))),
            peak_bytes: peak.map(|peak| peak + source::bytes(&self.instance)),
            ..outcome
        })
    }

    /// One run of an outside solver. If that fails, the outcome says why and has no ratio.
    pub fn measure_outside(&self, solver: &Solver, run: &Run) -> Outcome {
        let attempt = solver.attempt(&self.instance, source::solver_seed(run));
        let proof = attempt.forest.and_then(|forest| {
            let answers = self.answers(attempt.asked.ones().map(|edge| edge as u32));
            let witness = umst::verify(&self.instance.problem(), &forest, &answers, 0);
            let doubt = witness.map_err(|error| format!("its forest is faulty: {error}"))?;
            doubt.map_or(Ok(()), |witness| {
                Err(format!("its forest is wrong or not certain: {witness}"))
            })
        });
        let peak_bytes = attempt.lap.usage.map(|used| used.peak_bytes);
        let times = clock::times(&[attempt.lap]);
        let outcome = Outcome { peak_bytes, ..self.outcome(&[attempt.bill], times) };
        match proof {
            // Needless questions must not pass for a perfect ratio where none was needed.
            Ok(()) if outcome.optimum == 0.0 && outcome.cost > 0.0 => {
                Outcome { ratio: f64::INFINITY, ..outcome }
            }
            Ok(()) => outcome,
            Err(failure) => Outcome { ratio: f64::NAN, failure, ..outcome },
        }
    }

    /// Adds the instance and what was paid on it to the columns of `times`.
    fn outcome(&self, bills: &[Bill], times: Outcome) -> Outcome {
        let cost = mean(bills.iter().map(|bill| bill.cost));
        Outcome {
            vertices: self.instance.vertices,
            edges: self.instance.edges(),
            queries: mean(bills.iter().map(|bill| bill.queries as f64)),
            cost,
            optimum: self.optimum,
            ratio: if self.optimum == 0.0 { 1.0 } else { cost / self.optimum },
            rounds: Some(mean(bills.iter().map(|bill| bill.rounds as f64))),
            edges_per_second: (self.instance.edges() as f64 / times.seconds).round(),
            machine: self.machine.clone(),
            cores: Some(thread_count(0)),
            instance_checksum: self.checksum.clone(),
            date: machine::date(),
            ..times
        }
    }

    fn answers(&self, edges: impl Iterator<Item = u32>) -> Vec<Answer> {
        let weights = &self.instance.weights;
        edges.map(|edge| Answer { edge, value: Interval::exact(weights[edge as usize]) }).collect()
    }

    /// A repeat must find what the warm-up found.
    fn lap(&self, options: Option<&Options>, threads: usize, first: &Found) -> Result<Lap, Fault> {
        let ((found, seconds), usage) =
            usage::during(|| clocked(&|| find(&self.instance, options, threads)));
        match (found?, first) {
            (Found::Online(a), Found::Online(b)) if a.tree == b.tree && a.answers == b.answers => {
                Ok(Lap { seconds, phases: Some(a.statistics), usage })
            }
            (Found::Offline(a), Found::Offline(b))
                if a.tree == b.tree && a.queries == b.queries =>
            {
                Ok(Lap { seconds, phases: None, usage })
            }
            _ => Err(Fault::Wrong("a repeat gave another result".into())),
        }
    }

    /// RANDOM at the middle of each of `count` equal stretches of its bound.
    fn over_bounds(&self, run: &Run, options: &Options, count: u32) -> Result<Vec<Bill>, Fault> {
        let bills = (0..count).map(|step| {
            let mut options = options.clone();
            options.bound = Some((f64::from(step) + 0.5) / f64::from(count));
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
        if let Some(witness) = umst::verify(&problem, &tree, &answers, 0)? {
            return Err(Fault::Wrong(format!("the tree is not proved: {witness}")));
        }
        let costs = answers.iter().map(|it| source::query_cost(&self.instance, it.edge as usize));
        let cost = costs.fold(0.0, |sum, cost| sum + cost);
        // The two sums are taken in different orders.
        let optimum = self.optimum;
        if cost < optimum * (1.0 - 1e-9) {
            return Err(Fault::Wrong(format!("cost {cost} is below the optimum {optimum}")));
        }
        Ok(Bill { queries: answers.len(), cost, rounds, ..Bill::default() })
    }

    /// A run that its budget has stopped must still give a spanning forest, and a true bound.
    fn check_guess(&self, found: &Solution) -> Result<Bill, Fault> {
        let witness = umst::verify(&self.instance.problem(), &found.tree, &found.answers, 0)?;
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

fn find(instance: &Instance, options: Option<&Options>, threads: usize) -> Result<Found, Fault> {
    let problem = instance.problem();
    let weights = &instance.weights;
    let Some(options) = options else {
        return Ok(Found::Offline(umst::optimum(&problem, weights, threads)?));
    };
    let solution = umst::solve(&problem, options, |edge| weights[edge as usize]);
    Ok(Found::Online(solution.map_err(|failure| failure.error)?))
}

/// A warm-up and one repeat, with no checks, for a count of instructions.
pub fn run_once(instance: &Instance, run: &Run) -> Result<(), Fault> {
    let optimum = run.budget.map(|_| umst::optimum(&instance.problem(), &instance.weights, 1));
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
