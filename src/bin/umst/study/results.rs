//! The results in some folders, merged.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::folder::{self, PLAN, RESULTS};
use super::row::{ResultRow, RunSpec};
use super::statistics::groups;
use super::words::plural;
use super::{PeerTime, Shard, StudyError, history, table};
use umst::structures::cold_sort;

/// A list for people stops after this many runs.
const MOST_NAMED: usize = 20;

pub struct Results {
    pub(super) rows: Vec<ResultRow>,
    pub(super) peers: Vec<PeerTime>,
    planned: Vec<RunSpec>,
    folders: Vec<PathBuf>,
}

pub(super) fn read_rows(folder: &Path) -> Result<Vec<ResultRow>, StudyError> {
    let mut rows = Vec::new();
    for path in folder::files(folder, RESULTS)? {
        rows.extend(table::read(&path, ResultRow::from_line)?);
    }
    Ok(rows)
}

impl Results {
    pub fn load(folders: &[PathBuf]) -> Result<Self, StudyError> {
        let mut rows = Vec::new();
        let mut peers = Vec::new();
        let mut planned = Vec::new();
        for folder in folders {
            let before = rows.len() + peers.len() + planned.len();
            rows.extend(read_rows(folder)?);
            peers.extend(PeerTime::load(folder)?);
            for path in folder::files(folder, PLAN)? {
                planned.extend(table::read(&path, |line| line.take::<RunSpec>())?);
            }
            if rows.len() + peers.len() + planned.len() == before {
                return Err(StudyError::in_file(
                    folder,
                    "it holds no results: run `umst study` first",
                ));
            }
        }
        // A line that an earlier merge copied is one measurement, and no repeat.
        let mut seen = HashSet::new();
        rows.retain(|row| seen.insert(format!("{row:?}")));
        peers.retain(|time| seen.insert(format!("{time:?}")));
        planned.retain(|run| seen.insert(format!("{run:?}")));
        let mut results = Self { rows, peers, planned, folders: folders.into() };
        results.sort();
        Ok(results)
    }

    /// Loads the folders in the order of their earliest results.
    pub fn load_oldest_first(folders: &[PathBuf]) -> Result<Self, StudyError> {
        let mut folders = folders.to_vec();
        cold_sort::sort_by_key(&mut folders, |folder| {
            read_rows(folder).unwrap_or_default().into_iter().map(|row| row.outcome.date).min()
        });
        Self::load(&folders)
    }

    /// Loads what `out` holds already and then the folders, so that saving to `out` adds to it.
    pub fn load_into(folders: &[PathBuf], out: &Path) -> Result<Self, StudyError> {
        let results = Self::load(folders)?;
        let is_merged = folders.iter().any(|folder| is_same(folder, out));
        if is_merged
            || !out.is_dir()
            || (read_rows(out)?.is_empty() && PeerTime::load(out)?.is_empty())
        {
            return Ok(results);
        }
        let planned = Self::load(&[out.into()])?.planned;
        let planned: HashSet<_> = planned.iter().map(RunSpec::key).collect();
        if results.rows.iter().any(|row| planned.contains(&row.run.key())) {
            let remedy = "give another --out, or tell the two apart by --label";
            return Err(StudyError::in_file(
                out,
                format!("it holds another study of these runs: {remedy}"),
            ));
        }
        Self::load(&[&[out.into()], folders].concat())
    }

    /// Puts the rows in the order of their plan, whichever shard had them. Versions stay in the
    /// order in which they came, which tells the newest where there are no dates.
    fn sort(&mut self) {
        let place = |run: &RunSpec| (run.suite.clone(), run.version.clone(), run.work_key());
        let places: HashMap<_, _> = self.planned.iter().map(place).zip(0..).collect();
        let versions = groups(std::mem::take(&mut self.rows), |row| row.run.version.clone());
        for (_, mut rows) in versions {
            cold_sort::sort_by_key(&mut rows, |row| places.get(&place(&row.run)).copied());
            self.rows.extend(rows);
        }
    }

    /// The newest rows, with the failures among them.
    pub(super) fn newest(&self) -> Vec<&ResultRow> {
        history::newest(&self.rows)
    }

    /// The runs that were planned and not found.
    pub(super) fn missing(&self) -> impl Iterator<Item = &RunSpec> {
        let found: HashSet<_> = self.rows.iter().map(|row| row.run.key()).collect();
        self.planned.iter().filter(move |run| !found.contains(&run.key()))
    }

    /// Names the runs that are missing, or found twice for one commit and kind of machine.
    pub fn gaps(&self) -> Vec<String> {
        let finished = self.rows.iter().filter(|row| !row.has_failed());
        let alike =
            groups(finished, |&row| (row.run.key(), &row.outcome.commit, &row.outcome.machine));
        let repeated =
            alike.iter().filter(|(_, rows)| rows.len() > 1).map(|(_, rows)| &rows[0].run);
        let lists = [
            list("missing, which `umst study` will run if started again", self.missing()),
            list("repeated, and counted each time", repeated),
        ];
        lists.into_iter().flatten().collect()
    }

    /// Whether all rows say how long they were kept waiting, as those of format 3 and later can.
    pub fn records_waiting(&self) -> bool {
        self.rows.iter().all(|row| row.run.format >= 3)
    }

    /// Makes comparisons take the wall times as they are, for when the other side has not recorded its waiting.
    /// A run shorter than one time slice keeps its correction: it waits only by bad luck, which the other side
    /// need not have had.
    pub fn ignore_waiting(&mut self) {
        const TURN_SECONDS: f64 = 0.003;
        for ResultRow { run, outcome } in &mut self.rows {
            let is_short = outcome.cpu_seconds.is_some_and(|seconds| seconds < TURN_SECONDS);
            outcome.waited = outcome.waited.filter(|_| is_short && run.threads == 1);
        }
    }

    pub(super) fn has_folder_of(&self, other: &Self) -> bool {
        self.folders.iter().any(|own| other.folders.iter().any(|folder| is_same(own, folder)))
    }

    /// Writes all the rows to `results.csv` in `out`, and keeps any others that it has by then.
    pub fn save(&self, out: &Path) -> Result<PathBuf, StudyError> {
        folder::create(out)?;
        let name = Shard::WHOLE.file_name();
        let path = out.join(&name);
        let _claim = folder::claim(out, &name)?;
        // Reading also refuses a file of the user's own that happens to have this name.
        let stored =
            if path.exists() { table::read(&path, ResultRow::from_line)? } else { Vec::new() };
        let own: HashSet<String> = self.rows.iter().map(|row| format!("{row:?}")).collect();
        let others = stored.iter().filter(|row| !own.contains(&format!("{row:?}")));
        table::write(&path, others.chain(&self.rows))?;
        if !self.peers.is_empty() {
            PeerTime::save(self.peers.clone(), out)?;
        }
        Ok(path)
    }
}

fn is_same(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|other| first == other))
}

/// Records `build` in those runs of `folder` that name none, as the runs of a release before format 3 do not.
pub fn name_build(folder: &Path, build: &str) -> Result<(), StudyError> {
    let named = |run: RunSpec| {
        if run.build.is_empty() { RunSpec { build: build.to_owned(), ..run } } else { run }
    };
    for path in folder::files(folder, RESULTS)? {
        let rows = table::read(&path, ResultRow::from_line)?.into_iter();
        table::write(&path, rows.map(|row| ResultRow { run: named(row.run), ..row }))?;
    }
    for path in folder::files(folder, PLAN)? {
        table::write(&path, table::read(&path, |line| line.take())?.into_iter().map(named))?;
    }
    Ok(())
}

/// A heading with the count of the runs and then a line for each, or nothing if there are none.
pub(super) fn list(heading: &str, runs: impl Iterator<Item: ToString>) -> Option<String> {
    list_of("run", heading, runs)
}

pub(super) fn list_of(
    noun: &str,
    heading: &str,
    runs: impl Iterator<Item: ToString>,
) -> Option<String> {
    list_lines(noun, heading, &mut runs.map(|run| run.to_string()))
}

fn list_lines(
    noun: &str,
    heading: &str,
    lines: &mut dyn Iterator<Item = String>,
) -> Option<String> {
    let mut lines: Vec<String> = lines.collect();
    let count = lines.len();
    if count > MOST_NAMED {
        lines.splice(MOST_NAMED.., [format!("and {} more", count - MOST_NAMED)]);
    }
    (count > 0).then(|| format!("{} {heading}:\n  {}", plural(count, noun), lines.join("\n  ")))
}

/// The runs in which an outside solver has failed, each with the reason.
pub fn failures<'a>(rows: impl IntoIterator<Item = &'a ResultRow>) -> Option<String> {
    let failed = rows.into_iter().filter(|row| row.has_failed());
    list("failed", failed.map(|row| format!("{}: {}", row.run, row.outcome.failure)))
}
