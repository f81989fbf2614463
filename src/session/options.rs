//! The choice of algorithm, and its settings.

use std::path::PathBuf;

use crate::algorithms::settings::{Algorithm, Settings};
use crate::model::error::Error;

/// How to solve. Start from [`Options::default`] or [`Options::new`], and set the fields you need.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options {
    /// Default: BALANCE.
    pub algorithm: Algorithm,
    /// The seed of RANDOM's bounds, over which its ratio is a mean. Default: 0.
    pub seed: u64,
    /// Fixes RANDOM's bound `b`, from 0 to 1, in place of drawing one for each block.
    pub bound: Option<f64>,
    /// First query `T_L \ T_U` until it holds no unknown edge (Theorem 1). Default: off.
    pub preprocess: bool,
    /// Threads that live for one call; 0 is one for each core. No result depends on it. Default: 1.
    pub threads: usize,
    /// With BALANCE, RANDOM, ANYTIME, ROUNDS or CUT-WEIGHT: ask for up to this many edges at once. That
    /// keeps the ratio, and hardly changes which edges are asked. Default: 1, and no limit for ROUNDS.
    pub batch: Option<usize>,
    /// Oracle threads get a new question as each answer comes in, with up to `batch` open, and do not
    /// wait for a batch's slowest call. The order of the answers then varies. Default: off.
    pub asynchronous: bool,
    /// With BALANCE: follow the predictions with trust `γ ≥ 1`. The ratio is `1 + 1/γ` if they
    /// are right, and `1 + γ` whatever they are.
    pub trust: Option<f64>,
    /// An answer this far outside its interval, or less, is moved onto the limit. The forest is not
    /// certain if that can have changed it. Default: 0.
    pub tolerance: f64,
    /// Stop before the query that would take the total cost above this by more than a rounding
    /// error. Default: infinite.
    pub budget: f64,
    /// Stop once the forest is proven at most this much too heavy. That is checked only now and then, so a
    /// run can make a few per cent more queries than it needs, and a batch.
    pub max_excess: Option<f64>,
    /// The same as a share of the minimum weight, so that 0.01 stops once the forest is proven at most 1% too
    /// heavy. With both, the run stops at whichever is met first.
    pub max_relative_excess: Option<f64>,
    /// The limits are only estimates. An answer outside its limits is a *violation*: it is kept as it is, and the
    /// run goes on. The forest is then minimum unless an edge that was never asked violates its limits too. The
    /// result lists the [violations](crate::Solution::violations), and is not certain. Default: off.
    ///
    /// ```
    /// use umst::{Graph, Options, Problem};
    ///
    /// let problem = Problem::new(Graph::new(2, &[0, 0], &[1, 1]), &[1.0, 2.0], &[3.0, 4.0]);
    /// let mut options = Options::default();
    /// options.soft_limits = true;
    /// let solution = umst::solve(&problem, &options, |edge| [7.0, 3.5][edge as usize])?;
    /// assert_eq!((solution.tree, solution.violations), (vec![1], vec![0]));
    /// # Ok::<(), umst::Failure>(())
    /// ```
    pub soft_limits: bool,
    /// With soft limits: the run fails once it has 50 answers or more, and a greater share of them than this are
    /// violations. With 1 it never does. Default: 0.5.
    pub max_violations: f64,
    /// With U-RED: the most answers that may leave one edge unknown. Default: 10,000.
    pub max_answers: u32,
    /// A file that keeps every answer as it arrives, and whose answers are not asked again.
    pub journal: Option<PathBuf>,
    /// Tells apart problems with the same edges and limits: a journal opens under one key only.
    pub journal_key: String,
    /// Take the journal although the limits have changed since it was written. Its answers must fit the new
    /// limits, unless those are soft. From then on the journal belongs to the new limits. Default: off.
    pub new_limits: bool,
    /// For items: the heights are *mutual reachability* distances, as in HDBSCAN. That is the greatest of
    /// a pair's distance and its two *core distances*, within which an item has this many items, itself
    /// included. Default: 1, which is single linkage.
    pub min_samples: usize,
    /// For items: find only the components that the heights up to this join. That takes fewer queries, and
    /// the forest need not be a minimum one.
    pub threshold: Option<f64>,
    /// For items: spend up to this many queries on checking the bounds, and warn if those rule out little.
    /// Default: 0.
    pub bound_checks: usize,
}

impl Default for Options {
    fn default() -> Self {
        Self::new(Algorithm::default())
    }
}

impl Options {
    /// The default settings of an algorithm.
    pub fn new(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            seed: 0,
            bound: None,
            preprocess: false,
            threads: 1,
            batch: None,
            asynchronous: false,
            max_excess: None,
            max_relative_excess: None,
            soft_limits: false,
            max_violations: 0.5,
            new_limits: false,
            trust: None,
            tolerance: 0.0,
            budget: f64::INFINITY,
            max_answers: 10_000,
            journal: None,
            journal_key: String::new(),
            min_samples: 1,
            threshold: None,
            bound_checks: 0,
        }
    }

    /// Checks that each setting is in range and goes with the algorithm, as solving does.
    ///
    /// # Errors
    ///
    /// [`Error::Usage`], which names the setting.
    pub fn check(&self) -> Result<(), Error> {
        let algorithm = self.algorithm;
        self.only_with("bound", self.bound.is_none() || algorithm == Algorithm::Random, "random")?;
        let batching = "balance, random, anytime, rounds or weight";
        self.only_with("batch", self.batch.is_none() || algorithm.takes_batches(), batching)?;
        self.only_with(
            "trust",
            self.trust.is_none() || algorithm == Algorithm::Balance,
            "balance",
        )?;
        let is_weight = self.algorithm == Algorithm::CutWeight;
        require(
            !(self.preprocess && is_weight),
            "preprocess",
            "off for the weight, which is optimal",
        )?;
        require(self.bound.is_none_or(|b| (0.0..=1.0).contains(&b)), "bound", "from 0 to 1")?;
        require(self.batch != Some(0), "batch", "at least 1")?;
        require(
            self.trust.is_none_or(|t| t >= 1.0 && t.is_finite()),
            "trust",
            "finite and at least 1",
        )?;
        require(
            self.tolerance >= 0.0 && self.tolerance.is_finite(),
            "tolerance",
            "finite and at least 0",
        )?;
        require(self.budget >= 0.0, "budget", "at least 0")?;
        let is_a_margin = |excess: f64| excess >= 0.0 && excess.is_finite();
        require(self.max_excess.is_none_or(is_a_margin), "max_excess", "finite and at least 0")?;
        let share = self.max_relative_excess;
        require(share.is_none_or(is_a_margin), "max_relative_excess", "finite and at least 0")?;
        require((0.0..=1.0).contains(&self.max_violations), "max_violations", "from 0 to 1")?;
        require(self.min_samples >= 1, "min_samples", "at least 1")?;
        require(self.threshold.is_none_or(|it| !it.is_nan()), "threshold", "a number")?;
        require(self.max_answers >= 1, "max_answers", "at least 1")
    }

    pub(crate) fn settings(&self) -> Settings {
        let Self { algorithm, seed, bound, preprocess, threads, trust, .. } = *self;
        let batch = self.batch.or((algorithm == Algorithm::Rounds).then_some(usize::MAX));
        Settings { algorithm, seed, bound, preprocess, threads, batch, trust }
    }

    fn only_with(&self, option: &str, fits: bool, others: &str) -> Result<(), Error> {
        if !fits {
            let chosen = self.algorithm;
            return Err(Error::Usage(format!(
                "`{option}` does not go with the algorithm {chosen}: leave it out, or choose {others}"
            )));
        }
        Ok(())
    }
}

fn require(holds: bool, option: &str, range: &str) -> Result<(), Error> {
    if holds { Ok(()) } else { Err(Error::Usage(format!("`{option}` must be {range}"))) }
}
