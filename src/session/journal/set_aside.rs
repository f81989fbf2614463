//! The file beside a journal, for answers that were paid for but cannot be trusted. No run reads it.

use std::collections::HashSet;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

pub struct SetAside {
    pub path: PathBuf,
    /// The lines of the file, once they have been needed.
    lines: Option<HashSet<String>>,
    /// Whether all that this run has added was written, if it has added anything.
    pub outcome: Option<Result<(), String>>,
}

impl SetAside {
    pub fn beside(journal: &Path) -> Self {
        let mut path = journal.as_os_str().to_owned();
        path.push(".set-aside");
        Self { path: path.into(), lines: None, outcome: None }
    }

    /// Appends a line, unless this run or an earlier one has.
    pub fn add_once(&mut self, line: String) {
        let lines = self.lines.get_or_insert_with(|| {
            let text = fs::read_to_string(&self.path).unwrap_or_default();
            text.split_inclusive('\n').map(str::to_owned).collect()
        });
        let written = if lines.insert(line.clone()) { self.append(&line) } else { Ok(()) };
        let so_far = self.outcome.take().unwrap_or(Ok(()));
        self.outcome = Some(so_far.and(written.map_err(|error| error.to_string())));
    }

    pub fn append(&self, lines: &str) -> io::Result<()> {
        let mut file = OpenOptions::new().append(true).create(true).open(&self.path)?;
        file.write_all(lines.as_bytes())?;
        file.sync_data()
    }
}
