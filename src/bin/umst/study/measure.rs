//! Measures one run: a warm-up that is verified and metered, then the timed repeats.

use std::sync::Arc;
use std::time::Instant;

use super::clock::{self, Repetition};
use super::row::{RunOutcome, RunSpec};
use super::solvers::Solver;
use super::statistics::mean;
use super::totals::QueryTotals;
use super::{StudyError, machine, meter, source};
use crate::platform::usage;
use umst::structures::compensated_sum::WeightSum;
use umst::structures::workers::thread_count;
use umst::{
    Algorithm, Answer, Instance, Interval, Optimum, Options, Solution, Statistics, Witness,
};

/// An instance, with what all the runs on it share.
pub struct PreparedInstance {
    instance: Arc<Instance>,
    /// The true weight of a minimum forest.
    least_weight: f64,
    /// The least cost of any proof.
    optimum: f64,
    pub checksum: String,
    machine: String,
}

enum Solved {
    Online(Solution),
    Offline(Optimum),
}

impl PreparedInstance {
    pub fn new(instance: Instance) -> Result<Self, StudyError> {
        let Optimum { cost: optimum, tree, .. } =
            umst::optimum(&instance.problem(), &instance.weights, 0)?;
        let least_weight = weight(&instance, &tree);
        let checksum = source::checksum(&instance);
        let machine = machine::description();
        // An empty sum is -0.
        let optimum = optimum.abs();
        Ok(Self { instance: Arc::new(instance), least_weight, optimum, checksum, machine })
    }

    pub fn measure(&self, run: &RunSpec, repeats: Option<u32>) -> Result<RunOutcome, StudyError> {
        let options = run.options(self.optimum)?;
        let (first, peak) = meter::peak_of(|| find(&self.instance, options.as_ref(), run.threads));
        let first = first?;
        let times = clock::repeat(repeats, run.threads, || {
            self.repetition(options.as_ref(), run.threads, &first)
        })?;
        let totals = self.check(first, run)?;
        let all_totals = match options.zip(run.bounds) {
            Some((options, bounds)) => self.over_bounds(run, &options, bounds)?,
            None => vec![totals],
        };
        let outcome = self.outcome(&all_totals, times);
        Ok(RunOutcome {
            rounds: outcome
                .rounds
                .filter(|_| run.batch.is_some() || run.algorithm == Algorithm::Rounds.name()),
            excess: run.budget.map(|_| mean(all_totals.iter().map(|totals| totals.excess))),
            max_excess: run.budget.map(|_| mean(all_totals.iter().map(|totals| totals.max_excess))),
            peak_bytes: peak.map(|peak| peak + source::bytes(&self.instance)),
            ..outcome
        })
    }

    /// One run of an outside solver. If that fails, the outcome says why and has no ratio.
    pub fn measure_outside(&self, solver: &Solver, run: &RunSpec) -> RunOutcome {
        let attempt = solver.attempt(&self.instance, source::solver_seed(run));
        let proof = attempt.forest.and_then(|forest| {
            let answers = self.answers(attempt.asked.ones().map(|edge| edge as u32));
            let witness = umst::verify(&self.instance.problem(), &forest, &answers, 0);
            let doubt = witness.map_err(|error| format!("its forest is faulty: {error}"))?;
            doubt.map_or(Ok(()), |witness| {
                Err(format!("its forest is wrong or not certain: {witness}"))
            })
        });
        let peak_bytes = attempt.repetition.usage.map(|used| used.peak_bytes);
        let times = clock::times(&[attempt.repetition]);
        let outcome = RunOutcome { peak_bytes, ..self.outcome(&[attempt.totals], times) };
        match proof {
            // Needless questions must not pass for a perfect ratio where none was needed.
            Ok(()) if outcome.optimum == 0.0 && outcome.cost > 0.0 => {
                RunOutcome { ratio: f64::INFINITY, ..outcome }
            }
            Ok(()) => outcome,
            Err(failure) => RunOutcome { ratio: f64::NAN, failure, ..outcome },
        }
    }

    /// Fills in the columns of the instance and the mean of the queries, beside those that `times` has.
    fn outcome(&self, all_totals: &[QueryTotals], times: RunOutcome) -> RunOutcome {
        let cost = mean(all_totals.iter().map(|totals| totals.cost));
        RunOutcome {
            vertices: self.instance.vertices,
            edges: self.instance.edges(),
            queries: mean(all_totals.iter().map(|totals| totals.queries as f64)),
            cost,
            optimum: self.optimum,
            ratio: if self.optimum == 0.0 { 1.0 } else { cost / self.optimum },
            rounds: Some(mean(all_totals.iter().map(|totals| totals.rounds as f64))),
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

    /// Times one repeat, which must give the same result as the warm-up `first`.
    fn repetition(
        &self,
        options: Option<&Options>,
        threads: usize,
        first: &Solved,
    ) -> Result<Repetition, StudyError> {
        let ((found, seconds), usage) =
            usage::during(|| clocked(&|| find(&self.instance, options, threads)));
        match (found?, first) {
            (Solved::Online(a), Solved::Online(b))
                if a.tree == b.tree && a.answers == b.answers =>
            {
                Ok(Repetition { seconds, phases: Some(a.statistics), usage })
            }
            (Solved::Offline(a), Solved::Offline(b))
                if a.tree == b.tree && a.queries == b.queries =>
            {
                Ok(Repetition { seconds, phases: None, usage })
            }
            _ => Err(StudyError::Wrong("a repeat gave another result".into())),
        }
    }

    /// Runs RANDOM with `count` evenly spaced values of its bound, whose mean estimates its expected cost.
    fn over_bounds(
        &self,
        run: &RunSpec,
        options: &Options,
        count: u32,
    ) -> Result<Vec<QueryTotals>, StudyError> {
        let all_totals = (0..count).map(|step| {
            let mut options = options.clone();
            options.bound = Some((f64::from(step) + 0.5) / f64::from(count));
            self.check(find(&self.instance, Some(&options), options.threads)?, run)
        });
        all_totals.collect()
    }

    fn check(&self, found: Solved, run: &RunSpec) -> Result<QueryTotals, StudyError> {
        let (tree, answers, rounds) = match found {
            Solved::Online(found) if run.budget.is_some() && !found.certain => {
                return self.check_guess(&found);
            }
            Solved::Online(found) => (found.tree, found.answers, found.statistics.rounds),
            Solved::Offline(found) => (found.tree, self.answers(found.queries.into_iter()), 1),
        };
        let problem = self.instance.problem();
        if let Some(witness) = umst::verify(&problem, &tree, &answers, 0)? {
            return Err(StudyError::Wrong(format!("the tree is not proved: {witness}")));
        }
        let costs = answers.iter().map(|it| source::query_cost(&self.instance, it.edge as usize));
        let cost = costs.fold(0.0, |sum, cost| sum + cost);
        // The two sums are taken in different orders.
        let optimum = self.optimum;
        if cost < optimum * (1.0 - 1e-9) {
            return Err(StudyError::Wrong(format!("cost {cost} is below the optimum {optimum}")));
        }
        Ok(QueryTotals { queries: answers.len(), cost, rounds, ..QueryTotals::default() })
    }

    /// A run that its budget has stopped must still give a spanning forest, and a true bound.
    fn check_guess(&self, found: &Solution) -> Result<QueryTotals, StudyError> {
        let witness = umst::verify(&self.instance.problem(), &found.tree, &found.answers, 0)?;
        if let Some(fault @ (Witness::Cycle { .. } | Witness::NotSpanning { .. })) = witness {
            return Err(StudyError::Wrong(format!("the guess is no spanning forest: {fault}")));
        }
        let excess = (weight(&self.instance, &found.tree) - self.least_weight).max(0.0);
        let max_excess = found.max_excess;
        if excess > max_excess + 1e-12 * self.least_weight.abs() {
            return Err(StudyError::Wrong(format!(
                "the excess {excess} is above its bound {max_excess}"
            )));
        }
        let Statistics { queries, query_cost: cost, rounds, .. } = found.statistics;
        Ok(QueryTotals { queries, cost, rounds, excess, max_excess })
    }
}

fn weight(instance: &Instance, tree: &[u32]) -> f64 {
    tree.iter()
        .fold(WeightSum::default(), |sum, &edge| sum.plus(instance.weights[edge as usize]))
        .total()
}

fn find(
    instance: &Instance,
    options: Option<&Options>,
    threads: usize,
) -> Result<Solved, StudyError> {
    let problem = instance.problem();
    let weights = &instance.weights;
    let Some(options) = options else {
        return Ok(Solved::Offline(umst::optimum(&problem, weights, threads)?));
    };
    let solution = umst::solve(&problem, options, |edge| weights[edge as usize]);
    Ok(Solved::Online(solution.map_err(|failure| failure.error)?))
}

/// A warm-up and one repeat, with no checks, for a count of instructions.
pub fn run_once(instance: &Instance, run: &RunSpec) -> Result<(), StudyError> {
    let optimum = run.budget.map(|_| umst::optimum(&instance.problem(), &instance.weights, 1));
    let options = run.options(optimum.transpose()?.map_or(0.0, |optimum| optimum.cost))?;
    let find = || find(instance, options.as_ref(), run.threads);
    find().and_then(|_| clocked(&find).0).map(drop)
}

/// Instructions are counted within this function, which callgrind finds by name.
#[inline(never)]
fn clocked(find: &dyn Fn() -> Result<Solved, StudyError>) -> (Result<Solved, StudyError>, f64) {
    let start = Instant::now();
    let found = find();
    (found, start.elapsed().as_secs_f64())
}
