//! The files in a study's folder, and the locks on them.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::Instant;

use super::row::ResultRow;
use super::{Shard, StudyError, machine, table};
use umst::structures::cold_sort;

pub const RESULTS: &str = "results";
/// A plan lists the runs of one suite, so that a report can name those that are missing.
pub const PLAN: &str = "plan";

/// The files `KIND.csv` and `KIND-*.csv`, by name.
pub fn files(folder: &Path, kind: &str) -> Result<Vec<PathBuf>, StudyError> {
    let entries = std::fs::read_dir(folder).and_then(Iterator::collect::<io::Result<Vec<_>>>);
    let entries = entries.map_err(|error| {
        StudyError::in_file(folder, format!("{error}: give the folder of a study"))
    })?;
    let is_wanted = |name: &str| {
        let middle = name.strip_prefix(kind).and_then(|rest| rest.strip_suffix(".csv"));
        middle.is_some_and(|middle| middle.is_empty() || middle.starts_with('-'))
    };
    let wanted = entries.iter().filter(|entry| is_wanted(&entry.file_name().to_string_lossy()));
    let mut paths: Vec<PathBuf> = wanted.map(|entry| entry.path()).collect();
    cold_sort::sort_by(&mut paths, PathBuf::cmp);
    Ok(paths)
}

pub fn create(folder: &Path) -> Result<(), StudyError> {
    std::fs::create_dir_all(folder)
        .map_err(|error| StudyError::in_file(folder, format!("{error}: give another --out")))
}

/// Keeps other processes from writing the file `name` until the result is dropped.
pub fn claim(folder: &Path, name: &str) -> Result<File, StudyError> {
    let lock = lock_file(folder, name)?;
    match lock.try_lock() {
        Err(TryLockError::WouldBlock) => Err(StudyError::in_file(
            &folder.join(name),
            "a study is writing it: wait for that one, or give another --out",
        )),
        // Some cluster file systems have no locks, and a study must still run on them.
        Ok(()) | Err(TryLockError::Error(_)) => Ok(lock),
    }
}

/// Waits until no other shard is at work on this machine, and keeps it so until dropped.
pub fn take_turn(folder: &Path) -> Result<File, StudyError> {
    let lock = lock_file(folder, &format!("turn-{}", machine::host()))?;
    _ = lock.lock();
    Ok(lock)
}

/// Waits until the other shards that have claimed their files are done, and returns how many it saw.
pub fn wait_for_others(folder: &Path, shard: Shard) -> usize {
    let locks =
        shard.others().filter_map(|other| File::open(lock_path(folder, &other.file_name())).ok());
    locks.filter(|lock| lock.lock_shared().is_ok()).count()
}

fn lock_path(folder: &Path, name: &str) -> PathBuf {
    folder.join(format!(".{name}.lock"))
}

fn lock_file(folder: &Path, name: &str) -> Result<File, StudyError> {
    let path = lock_path(folder, name);
    File::create(&path).map_err(|error| StudyError::in_file(&path, error))
}

/// A results file that grows by a line as each run finishes.
pub struct ResultsFile {
    path: PathBuf,
    file: File,
    has_header: bool,
    synced: Instant,
    _claim: File,
}

impl ResultsFile {
    pub fn open(folder: &Path, name: &str) -> Result<Self, StudyError> {
        let path = folder.join(name);
        let _claim = claim(folder, name)?;
        let rows =
            if path.exists() { table::read(&path, ResultRow::from_line)? } else { Vec::new() };
        // Writing them back drops a torn last line, and gives an older file today's columns.
        table::write(&path, &rows)?;
        let file = OpenOptions::new().append(true).open(&path);
        let file = file.map_err(|error| StudyError::in_file(&path, error))?;
        Ok(Self { path, file, has_header: !rows.is_empty(), synced: Instant::now(), _claim })
    }

    pub fn append(&mut self, row: &ResultRow) -> Result<(), StudyError> {
        self.write(row).map_err(|error| StudyError::in_file(&self.path, error))
    }

    fn write(&mut self, row: &ResultRow) -> io::Result<()> {
        let mut line = csv::WriterBuilder::new().has_headers(!self.has_header).from_writer(vec![]);
        line.serialize(row)?;
        line.flush()?;
        self.file.write_all(line.get_ref())?;
        self.has_header = true;
        // The line now outlives this process. Waiting for the disk after every tiny run, to
        // outlive the machine too, would take longer than the runs.
        if self.synced.elapsed().as_secs() >= 1 {
            self.file.sync_data()?;
            self.synced = Instant::now();
        }
        Ok(())
    }
}
