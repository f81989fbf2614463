//! Runs what is left of a suite.

use std::collections::HashMap;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::folder::{self, PLAN, ResultsFile};
use super::measure::PreparedInstance;
use super::plan::{Job, plan};
use super::results::{failures, list, read_rows};
use super::row::{ResultRow, RunOutcome, RunSpec};
use super::solvers::NOT_EXITED;
use super::source::{InstanceMaker, LEAKING, warning_of_shared_seeds};
use super::words::{plural, warning_of_waiting};
use super::{Shard, StudyError, Suite, history, instructions, machine, table, workload};
use umst::structures::workers::thread_count;

/// How the runs of a study are done.
pub struct RunSettings {
    /// Whether shards on one machine may run at once, though each slows the other's clock.
    pub may_overlap: bool,
    pub counts_instructions: bool,
    /// In place of the commit that is checked out where the suite is.
    pub commit: Option<String>,
}

/// What went wrong in a study that has done all its runs.
pub struct FailuresAndNotes {
    /// A list of the runs in which an outside solver failed.
    pub failures: Option<String>,
    /// Why some figures are missing or may mislead.
    pub notes: Vec<String>,
}

/// Set for both sides of `--against`, so that a turn has the same instances in every release.
pub const IN_TURNS: &str = "UMST_IN_TURNS";

pub struct Study<'a> {
    suite: &'a Suite,
    /// How many of this shard's runs the folder held already.
    pub done: usize,
    /// How many of those runs lack a count of instructions, though they could have one.
    uncounted: usize,
    jobs: Vec<Job>,
    folder: PathBuf,
    log: ResultsFile,
}

impl<'a> Study<'a> {
    /// Plans the suite, and finds the runs of `shard` that `folder` does not hold yet.
    pub fn open(suite: &'a Suite, shard: Shard, folder: &Path) -> Result<Self, StudyError> {
        let jobs = plan(suite)?;
        folder::create(folder)?;
        let log = ResultsFile::open(folder, &shard.file_name())?;
        let rows = read_rows(folder)?;
        let plan_file = folder.join(format!("{PLAN}-{}.csv", suite.name));
        table::write(&plan_file, jobs.iter().flat_map(|job| &job.runs))?;

        let is_own = match std::env::var_os(IN_TURNS) {
            Some(_) => shard.own_jobs_round_robin(jobs.len()),
            None => {
                shard.own_jobs(&jobs.iter().map(workload::expected_seconds).collect::<Vec<_>>())
            }
        };
        let jobs = jobs.into_iter().zip(is_own).filter_map(|(job, is_own)| is_own.then_some(job));
        let mut study =
            Self { suite, done: 0, uncounted: 0, jobs: jobs.collect(), folder: folder.into(), log };
        // A report shows only the newest build. So if another build has written rows since, this one's earlier
        // rows do not count as done.
        let planned = study.left();
        let version = suite.version();
        let newest = history::newest(rows.iter().filter(|row| row.run.version == version));
        let finished = newest.iter().filter(|row| !row.has_failed());
        let finished: HashMap<_, _> = finished.map(|row| (row.run.key(), &row.outcome)).collect();
        let countable =
            study.jobs.iter().flat_map(|job| &job.runs).filter(|run| can_be_counted(run));
        let held = countable.filter_map(|run| finished.get(&run.key()));
        study.uncounted = held.filter(|outcome| outcome.instructions.is_none()).count();
        study
            .jobs
            .iter_mut()
            .for_each(|job| job.runs.retain(|run| !finished.contains_key(&run.key())));
        study.done = planned - study.left();
        Ok(study)
    }

    /// The number of runs to do.
    pub fn left(&self) -> usize {
        self.jobs.iter().map(|job| job.runs.len()).sum()
    }

    /// The number of instances in the whole suite, which is as many shards as can have work.
    pub fn instances(suite: &Suite) -> Result<usize, StudyError> {
        Ok(plan(suite)?.len())
    }

    /// What would make the results of the runs to do misleading.
    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let leaking = self.jobs.iter().filter(|job| job.leaks).flat_map(|job| &job.runs);
        let leaking = list(LEAKING, leaking.filter(|run| run.outside));
        let cores = thread_count(0);
        let most = self.jobs.iter().flat_map(|job| &job.runs).map(|run| run.threads).max();
        let crowded = most.filter(|&threads| threads > cores).map(|threads| {
            format!(
                "runs have up to {threads} threads, but this process may use {}, which flattens their \
                 times: under mpirun give `--bind-to none`, and under srun `--cpus-per-task`",
                plural(cores, "core")
            )
        });
        let shared = warning_of_shared_seeds(self.jobs.iter().flat_map(|job| &job.runs));
        [leaking, shared, crowded].into_iter().flatten()
    }

    /// Does the runs, and tells `progress` how many are finished and which is next.
    pub fn run(
        mut self,
        settings: &RunSettings,
        mut progress: impl FnMut(usize, &dyn Display),
    ) -> Result<FailuresAndNotes, StudyError> {
        settings.counts_instructions.then(instructions::check_valgrind).transpose()?;
        let commit = settings.commit.clone().unwrap_or_else(|| machine::commit(&self.suite.data));
        let mut maker = InstanceMaker::default();
        let mut rows = Vec::new();
        for job in std::mem::take(&mut self.jobs) {
            let Some(first) = job.runs.first() else { continue };
            progress(self.done, first);
            let _turn =
                (!settings.may_overlap).then(|| folder::take_turn(&self.folder)).transpose()?;
            let prepared = self
                .prepared(&mut maker, &job)
                .map_err(|fault| fault.at(first.instance_name(&[])))?;
            for run in &job.runs {
                progress(self.done, run);
                let outcome =
                    self.measure(&prepared, &job, run, settings).map_err(|fault| fault.at(run))?;
                let row = ResultRow {
                    run: run.clone(),
                    outcome: RunOutcome { commit: commit.clone(), leaks: job.leaks, ..outcome },
                };
                let row = row.sealed();
                self.log.append(&row)?;
                rows.push(row);
                self.done += 1;
            }
        }
        Ok(self.failures_and_notes(&rows, settings))
    }

    fn failures_and_notes(&self, rows: &[ResultRow], settings: &RunSettings) -> FailuresAndNotes {
        let uncounted = (settings.counts_instructions && self.uncounted > 0).then(|| {
            let runs = plural(self.uncounted, "run");
            format!(
                "the folder held {runs} with no count of instructions: give a new --out or --label"
            )
        });
        let notes = [
            warning_of_waiting(rows.iter().filter(|row| row.was_kept_waiting()).count()),
            list(NOT_EXITED, rows.iter().filter(|row| row.has_not_exited()).map(|row| &row.run)),
            uncounted,
        ];
        FailuresAndNotes { failures: failures(rows), notes: notes.into_iter().flatten().collect() }
    }

    fn prepared(
        &self,
        maker: &mut InstanceMaker,
        job: &Job,
    ) -> Result<PreparedInstance, StudyError> {
        let prepared = PreparedInstance::new(maker.make(&job.runs[0], job.file.as_ref())?)?;
        let pinned = &self.suite.checksums;
        let found = &prepared.checksum;
        if !pinned.is_empty() && !pinned.iter().any(|checksum| checksum == found) {
            let message =
                format!("its checksum {found} is not among the suite's: the instance has changed");
            return Err(StudyError::Usage(message));
        }
        Ok(prepared)
    }

    fn measure(
        &self,
        prepared: &PreparedInstance,
        job: &Job,
        run: &RunSpec,
        settings: &RunSettings,
    ) -> Result<RunOutcome, StudyError> {
        if let Some(solver) = self.suite.solver(&run.algorithm) {
            return Ok(prepared.measure_outside(solver, run));
        }
        let outcome = prepared.measure(run, job.repeats)?;
        let is_counted = settings.counts_instructions && can_be_counted(run);
        let instructions = is_counted.then(|| instructions::count(run, job.file.as_ref()));
        Ok(RunOutcome { instructions: instructions.transpose()?, ..outcome })
    }
}

/// Threads that wait for work spin, so a count of their instructions would be a matter of chance.
fn can_be_counted(run: &RunSpec) -> bool {
    run.threads == 1 && !run.outside
}
