//! The file beside a journal, for answers that were paid for but cannot be trusted. No run reads it.

use std::collections::HashSet;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct SetAside {
    pub path: PathBuf,
    /// The lines of the file. They are read when the first new one is added.
    lines: Option<HashSet<String>>,
    /// The open file, while it has lines that have not been synced to the disk.
    unsynced: Option<File>,
    /// Whether all that this run has added was written, if it has added anything.
    pub outcome: Option<Result<(), String>>,
}

impl SetAside {
    pub fn beside(journal: &Path) -> Self {
        let mut path = journal.as_os_str().to_owned();
        path.push(".set-aside");
        Self { path: path.into(), lines: None, unsynced: None, outcome: None }
    }

    /// Appends a line, unless this run or an earlier one has. It is synced when the journal is.
    pub fn add_once(&mut self, line: String) {
        let lines = self.lines.get_or_insert_with(|| {
            let text = fs::read_to_string(&self.path).unwrap_or_default();
            text.split_inclusive('\n').map(str::to_owned).collect()
        });
        let is_new = lines.insert(line.clone());
        let written = if is_new { self.write(&line).map(drop) } else { Ok(()) };
        self.record(written);
    }

    /// Appends lines, and waits until the disk has them.
    pub fn append(&mut self, lines: &str) -> io::Result<()> {
        self.write(lines)?.sync_data()
    }

    pub fn sync(&mut self) {
        if let Some(file) = self.unsynced.take() {
            self.record(file.sync_data());
        }
    }

    fn write(&mut self, lines: &str) -> io::Result<&File> {
        let file = match self.unsynced.take() {
            Some(file) => file,
            None => OpenOptions::new().append(true).create(true).open(&self.path)?,
        };
        let file = self.unsynced.insert(file);
        file.write_all(lines.as_bytes())?;
        Ok(file)
    }

    fn record(&mut self, outcome: io::Result<()>) {
        let so_far = self.outcome.take().unwrap_or(Ok(()));
        self.outcome = Some(so_far.and(outcome.map_err(|error| error.to_string())));
    }
}

impl Drop for SetAside {
    fn drop(&mut self) {
        self.sync();
    }
}
