//! Runs what is left of a suite.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};

use super::folder::{self, Log, PLAN};
use super::measure::Bench;
use super::plan::{Job, plan};
use super::results::read_rows;
use super::row::Row;
use super::source::Maker;
use super::{Fault, Shard, Suite, table};

pub struct Study {
    /// How many of this shard's runs the folder held already.
    pub done: usize,
    jobs: Vec<Job>,
    folder: PathBuf,
    log: Log,
}

impl Study {
    /// Plans the suite, and finds the runs of `shard` that `folder` does not hold yet.
    pub fn open(suite: &Suite, shard: Shard, folder: &Path) -> Result<Self, Fault> {
        let jobs = plan(suite)?;
        folder::create(folder)?;
        let log = Log::open(folder, &shard.file_name())?;
        let rows = read_rows(folder)?;
        let plan_file = folder.join(format!("{PLAN}-{}.csv", suite.name));
        table::write(&plan_file, jobs.iter().flat_map(|job| &job.runs))?;

        let own = jobs.into_iter().enumerate().filter(|&(number, _)| shard.takes(number));
        let jobs = own.map(|(_, job)| job).collect();
        let mut study = Self { done: 0, jobs, folder: folder.into(), log };
        let (planned, finished) = (study.left(), rows.iter().map(|row| row.run.key()));
        let finished: HashSet<_> = finished.collect();
        study.jobs.iter_mut().for_each(|job| job.runs.retain(|run| !finished.contains(&run.key())));
        study.done = planned - study.left();
        Ok(study)
    }

    /// The number of runs to do.
    pub fn left(&self) -> usize {
        self.jobs.iter().map(|job| job.runs.len()).sum()
    }

    /// Does them, and tells `progress` how many are finished and which is next.
    ///
    /// Shards on one machine take turns unless `may_overlap`, so that none slows another's clock.
    pub fn run(
        mut self,
        may_overlap: bool,
        mut progress: impl FnMut(usize, &dyn Display),
    ) -> Result<(), Fault> {
        let mut maker = Maker::default();
        for job in self.jobs {
            let Some(first) = job.runs.first() else { continue };
            progress(self.done, first);
            let _turn = (!may_overlap).then(|| folder::take_turn(&self.folder)).transpose()?;
            let bench = maker.make(first, job.file.as_ref()).and_then(Bench::new);
            let bench = bench.map_err(|fault| fault.at(first.instance_name(&[])))?;
            for run in job.runs {
                progress(self.done, &run);
                let outcome = bench.measure(&run, job.repeats).map_err(|fault| fault.at(&run))?;
                self.log.append(&Row { run, outcome })?;
                self.done += 1;
            }
        }
        Ok(())
    }
}
