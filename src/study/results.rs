//! The results in some folders, merged.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

use super::folder::{self, PLAN, RESULTS};
use super::row::{Row, Run};
use super::statistics::groups;
use super::words::plural;
use super::{Fault, PeerTime, Shard, table};

/// A list for people stops after this many runs.
const MOST_NAMED: usize = 20;

pub struct Results {
    pub(super) rows: Vec<Row>,
    pub(super) peers: Vec<PeerTime>,
    planned: Vec<Run>,
    folders: Vec<PathBuf>,
}

pub(super) fn read_rows(folder: &Path) -> Result<Vec<Row>, Fault> {
    let mut rows = Vec::new();
    for path in folder::files(folder, RESULTS)? {
        rows.extend(table::read(&path, Row::from_line)?);
    }
    Ok(rows)
}

impl Results {
    pub fn load(folders: &[PathBuf]) -> Result<Self, Fault> {
        let (mut rows, mut peers, mut planned) = (Vec::new(), Vec::new(), Vec::new());
        for folder in folders {
            let before = rows.len() + peers.len() + planned.len();
            rows.extend(read_rows(folder)?);
            peers.extend(PeerTime::load(folder)?);
            for path in folder::files(folder, PLAN)? {
                planned.extend(table::read(&path, |line| line.take::<Run>())?);
            }
            if rows.len() + peers.len() + planned.len() == before {
                return Err(Fault::in_file(folder, "it holds no results: run `umst study` first"));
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

    /// Puts the rows in the order of their plan, whichever shard had them. Versions stay in the
    /// order in which they came, so that the last is the newest.
    fn sort(&mut self) {
        let places: HashMap<_, _> = self.planned.iter().map(Run::key).zip(0..).collect();
        let versions = groups(std::mem::take(&mut self.rows), |row| row.run.version.clone());
        for (_, mut rows) in versions {
            rows.sort_by_cached_key(|row| places.get(&row.run.key()).copied());
            self.rows.extend(rows);
        }
    }

    /// The rows of each suite's newest version.
    pub(super) fn newest(&self) -> Vec<&Row> {
        let runs = self.rows.iter().map(|row| &row.run);
        let newest: HashMap<_, _> = runs.map(|run| (&run.suite, &run.version)).collect();
        self.rows.iter().filter(|row| *newest[&row.run.suite] == row.run.version).collect()
    }

    /// Names the runs that were planned and not found, or found twice for one kind of machine.
    pub fn gaps(&self) -> Vec<String> {
        let found: HashSet<_> = self.rows.iter().map(|row| row.run.key()).collect();
        let missing = self.planned.iter().filter(|run| !found.contains(&run.key()));
        let alike = groups(&self.rows, |&row| (row.run.key(), &row.outcome.machine));
        let repeated =
            alike.iter().filter(|(_, rows)| rows.len() > 1).map(|(_, rows)| &rows[0].run);
        let lists = [
            list("missing, which `umst study` will run if started again", missing),
            list("repeated, and counted each time", repeated),
        ];
        lists.into_iter().flatten().collect()
    }

    /// Writes all the rows to `results.csv` in `out`.
    pub fn save(&self, out: &Path) -> Result<PathBuf, Fault> {
        folder::create(out)?;
        let is_merged = self.folders.iter().any(|folder| is_same(folder, out));
        if !is_merged && !folder::files(out, PLAN)?.is_empty() {
            return Err(Fault::in_file(out, "it holds another study: give another --out"));
        }
        let name = Shard::WHOLE.file_name();
        let (path, _claim) = (out.join(&name), folder::claim(out, &name)?);
        if path.exists() {
            // Reading refuses a file of the user's own that happens to have this name.
            table::read(&path, Row::from_line)?;
        }
        table::write(&path, &self.rows).map(|()| path)
    }
}

fn is_same(first: &Path, second: &Path) -> bool {
    first.canonicalize().is_ok_and(|first| second.canonicalize().is_ok_and(|other| first == other))
}

/// A heading with the count of the runs and then a line for each, or nothing if there are none.
pub(super) fn list(heading: &str, runs: impl Iterator<Item: ToString>) -> Option<String> {
    let mut lines: Vec<String> = runs.map(|run| run.to_string()).collect();
    let count = lines.len();
    if count > MOST_NAMED {
        lines.splice(MOST_NAMED.., [format!("and {} more", count - MOST_NAMED)]);
    }
    (count > 0).then(|| format!("{} {heading}:\n  {}", plural(count, "run"), lines.join("\n  ")))
}
