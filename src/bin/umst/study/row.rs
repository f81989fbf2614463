//! A line of `results.csv`: what was run, and what came of it. The fields are the columns.

use serde::{Deserialize, Serialize, Serializer};
use xxhash_rust::xxh3::Xxh3;

use super::table::{CsvLine, optional, text};
use umst::{Algorithm, Error, Options};

/// The name under which the offline optimum is timed like an algorithm.
pub const OPTIMUM: &str = "optimum";

/// A run that has waited for more than this share of its time was disturbed by other work.
pub const MAX_WAITING: f64 = 0.15;

/// The recipe of a run. Choices are kept as text, so that one that a release drops still reads.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunSpec {
    pub format: u32,
    #[serde(with = "text")]
    pub suite: String,
    #[serde(with = "text")]
    pub version: String,
    /// Empty for a file.
    #[serde(with = "text")]
    pub family: String,
    /// As the suite names it. Empty for a family.
    #[serde(with = "text")]
    pub file: String,
    /// Of the numbers in the file, so that a changed file makes another run.
    #[serde(with = "text")]
    pub checksum: String,
    pub unrounded: bool,
    /// The edges that the family was asked for, or that the file has.
    pub size: usize,
    /// None if the source has limits of its own.
    pub width: Option<f64>,
    #[serde(with = "text")]
    pub placement: String,
    /// Empty for the source's own.
    #[serde(with = "text")]
    pub costs: String,
    pub prediction_error: Option<f64>,
    pub seed: u64,
    #[serde(with = "text")]
    pub algorithm: String,
    pub preprocess: bool,
    pub batch: Option<usize>,
    pub trust: Option<f64>,
    /// The number of evenly spaced bounds over which RANDOM is averaged.
    pub bounds: Option<u32>,
    pub threads: usize,
    /// Whether the algorithm is an outside program, whose time includes the pipe.
    #[serde(default)]
    pub outside: bool,
    /// The budget, as a share of the optimum.
    #[serde(default)]
    pub budget: Option<f64>,
    /// The checksum of the binary. Empty before format 3.
    #[serde(default, with = "text")]
    pub build: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct RunOutcome {
    pub vertices: u32,
    pub edges: usize,
    pub queries: f64,
    pub cost: f64,
    pub optimum: f64,
    /// NaN for a run that has failed.
    #[serde(with = "optional")]
    pub ratio: f64,
    pub rounds: Option<f64>,
    /// With a budget: by how much the forest is too heavy, and the bound on that which the run gave.
    #[serde(default)]
    pub excess: Option<f64>,
    #[serde(default)]
    pub max_excess: Option<f64>,
    pub repeats: u32,
    /// The median of the repeats.
    pub seconds: f64,
    pub fastest_seconds: f64,
    pub slowest_seconds: f64,
    pub filter_seconds: Option<f64>,
    pub reduce_seconds: Option<f64>,
    pub query_seconds: Option<f64>,
    pub edges_per_second: f64,
    /// The most heap memory in use at once, the instance included. For an outside solver it is the
    /// resident memory.
    pub peak_bytes: Option<u64>,
    #[serde(with = "text")]
    pub machine: String,
    /// How many cores the process was allowed.
    #[serde(default)]
    pub cores: Option<usize>,
    /// How fast the machine was during the repeats, by a fixed piece of work.
    #[serde(default)]
    pub host_speed: Option<f64>,
    #[serde(default)]
    pub instructions: Option<u64>,
    #[serde(default, with = "text")]
    pub instance_checksum: String,
    /// When the run ended, in UTC. Such texts sort as their times do.
    #[serde(default)]
    pub date: String,
    #[serde(default, with = "text")]
    pub commit: String,
    /// Why an outside solver has no ratio.
    #[serde(default, with = "text")]
    pub failure: String,
    /// The median of the repeats, on all threads together. For an outside solver it is that of its processes.
    #[serde(default)]
    pub cpu_seconds: Option<f64>,
    /// The share of its time for which other work kept the run waiting for a core.
    #[serde(default)]
    pub waited: Option<f64>,
    /// Whether a solver could work the weights out from the limits.
    #[serde(default)]
    pub leaks: bool,
    /// See [`ResultRow::sealed`].
    #[serde(default, with = "text")]
    pub seal: String,
}

#[derive(Clone, Debug)]
pub struct ResultRow {
    pub run: RunSpec,
    pub outcome: RunOutcome,
}

/// A row is written as a pair, because the `csv` crate flattens structs within a tuple but not within a struct.
impl Serialize for ResultRow {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.run, &self.outcome).serialize(serializer)
    }
}

impl ResultRow {
    pub fn from_line(line: &CsvLine) -> csv::Result<Self> {
        Ok(Self { run: line.take()?, outcome: line.take()? })
    }

    /// Adds the *seal*, a checksum of the figures. A row that is written or changed by hand then shows, though
    /// someone who means to deceive can compute it too.
    pub fn sealed(mut self) -> Self {
        self.outcome.seal = self.seal();
        self
    }

    pub fn is_verified(&self) -> bool {
        self.outcome.seal == self.seal() && !self.has_failed()
    }

    pub fn has_failed(&self) -> bool {
        !self.outcome.failure.is_empty()
    }

    pub fn was_kept_waiting(&self) -> bool {
        self.outcome.waited.is_some_and(|share| share > MAX_WAITING)
    }

    /// Whether an outside solver failed to exit after its forest, so that its CPU time and memory are unknown.
    pub fn has_not_exited(&self) -> bool {
        let records_use = cfg!(unix) && self.run.format >= 3;
        self.run.outside && records_use && !self.has_failed() && self.outcome.cpu_seconds.is_none()
    }

    /// The share of the wall time that is left without the waiting. It is known for one thread only, since
    /// several threads also wait for each other.
    pub fn running_share(&self) -> f64 {
        let waited =
            self.outcome.waited.filter(|share| self.run.threads == 1 && (0.0..1.0).contains(share));
        1.0 - waited.unwrap_or(0.0)
    }

    /// The time by which solvers are ranked. The wall time of an outside solver is mostly that of its pipe.
    pub fn ranked_seconds(&self) -> Option<f64> {
        match self.run.outside {
            true => self.outcome.cpu_seconds,
            false => Some(self.outcome.seconds * self.running_share()),
        }
    }

    /// Stored rows have this checksum, so what goes into it must never change.
    fn seal(&self) -> String {
        let RunSpec {
            family, file, placement, costs, algorithm, size, seed, threads, width, ..
        } = &self.run;
        let RunOutcome {
            queries,
            cost,
            optimum,
            ratio,
            seconds,
            instance_checksum,
            date,
            failure,
            ..
        } = &self.outcome;
        let mut hash = Xxh3::new();
        let names = [family, file, placement, costs, algorithm, instance_checksum, date, failure];
        names.iter().for_each(|name| hash.update(format!("{name}\n").as_bytes()));
        let figures = [width.unwrap_or(0.0), *queries, *cost, *optimum, ratio.max(0.0), *seconds];
        let numbers =
            [*size as u64, *seed, *threads as u64].into_iter().chain(figures.map(f64::to_bits));
        numbers.for_each(|number| hash.update(&number.to_le_bytes()));
        format!("x{:016x}", hash.digest())
    }
}

impl RunSpec {
    /// A key that is equal for runs that do the same work, whatever their suite, version and build.
    pub fn work_key(&self) -> String {
        let work = Self {
            format: 0,
            suite: String::new(),
            version: String::new(),
            build: String::new(),
            ..self.clone()
        };
        format!("{work:?}")
    }

    /// A key that is equal for runs of which a study needs only one, so that it can resume.
    pub fn key(&self) -> (&str, &str, &str, String) {
        (&self.suite, &self.version, &self.build, self.work_key())
    }

    /// The part of the recipe that makes the instance.
    pub fn instance(&self) -> Self {
        Self {
            algorithm: String::new(),
            preprocess: false,
            batch: None,
            trust: None,
            bounds: None,
            threads: 0,
            outside: false,
            budget: None,
            ..self.clone()
        }
    }

    /// The solver's options, or `None` for the optimum and for an outside solver. `optimum` is the least query
    /// cost on the instance, of which the budget is a share.
    pub fn options(&self, optimum: f64) -> Result<Option<Options>, Error> {
        if self.algorithm == OPTIMUM || self.outside {
            return Ok(None);
        }
        let mut options = Options::new(self.algorithm.parse::<Algorithm>()?);
        options.seed = self.seed;
        options.preprocess = self.preprocess;
        options.batch = self.batch;
        options.trust = self.trust;
        options.threads = self.threads;
        options.budget = self.budget.map_or(f64::INFINITY, |share| share * optimum);
        options.check().map(|()| Some(options))
    }
}
