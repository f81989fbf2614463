//! The journal: a text file that holds every answer before the next question is asked.
//!
//! A line counts once its newline is written. `format.rs` says what the lines hold.

mod file;
mod format;
mod set_aside;

use std::fmt::Display;
use std::fs::File;
use std::io;
use std::path::{Path, PathBuf};

use file::LockedFile;
pub use format::{EDGES, Header, History, ITEMS, Match};
use format::{FINGERPRINT_OFFSET, Format, MAGIC};
use set_aside::SetAside;

use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;

/// An open journal, locked against other runs until it is dropped or the process ends.
pub struct Journal<N> {
    file: LockedFile,
    path: PathBuf,
    format: Format<N>,
    /// The answer that was added last, which the error for a failed write names.
    newest: Option<(N, Interval)>,
    set_aside: SetAside,
}

impl<N: Name> Journal<N> {
    /// Opens or starts a journal. It is refused if one of its answers fails the `check`.
    pub fn open(
        path: &Path,
        format: Format<N>,
        header: &Header,
        check: impl Fn(&N::Answer) -> Result<(), String>,
    ) -> Result<(Self, History<N>), Error> {
        let file = LockedFile::open(path).map_err(|message| fault(path, message))?;
        let set_aside = SetAside::beside(path);
        let mut journal = Self { file, path: path.to_owned(), format, newest: None, set_aside };
        let history = journal.load(header, check).map_err(|message| fault(path, message))?;
        Ok((journal, history))
    }

    /// The error for a journal whose answers the session has refused.
    pub fn refusal(&self, error: Error) -> Error {
        if let Error::OutOfMemory { .. } = error { error } else { fault(&self.path, error) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    /// Adds an answer, which the next call of `write` or `sync` puts into the file.
    pub fn add(&mut self, name: N, value: Interval) {
        self.file.add(&(self.format.line)(name, value));
        self.newest = Some((name, value));
    }

    /// Hands the added answers to the system, so that they outlast the process. After an error, the next
    /// call tries them again.
    pub fn write(&mut self) -> Result<(), Error> {
        self.file.write().map_err(|error| self.unwritten(&error))
    }

    /// Does the same, and waits until the disk has them.
    pub fn sync(&mut self) -> Result<(), Error> {
        self.set_aside.sync();
        self.file.sync().map_err(|error| self.unwritten(&error))
    }

    /// Moves the last `count` answers to the file beside the journal.
    pub fn withdraw(mut self, count: usize) -> Result<PathBuf, Error> {
        // They leave the journal even if they cannot be saved, or the next run would use them.
        let lines = self.file.remove_last(count);
        let lines = lines.map_err(|error| {
            fault(&self.path, format!("{error}: delete its last {count} lines"))
        })?;
        let aside = self.set_aside.path.clone();
        let saved = self.set_aside.append(&lines);
        saved.map_err(|error| fault(&self.path, format!("{}: {error}", aside.display())))?;
        Ok(aside)
    }

    /// Writes a refused answer to the file beside the journal.
    pub fn set_aside(&mut self, name: N, value: Interval) {
        self.set_aside.add_once((self.format.line)(name, value));
    }

    /// Where the refused answers of this run are, if there are any.
    pub fn note_on_set_aside(&self) -> Option<String> {
        let path = self.set_aside.path.display();
        Some(match self.set_aside.outcome.as_ref()? {
            Ok(()) => format!("The refused answers are in {path}: {}", self.format.remedy),
            Err(error) => format!("The refused answers could not be written to {path}: {error}"),
        })
    }

    #[cold]
    fn unwritten(&self, error: &io::Error) -> Error {
        let (name, value) = self.newest.expect("without an answer there is nothing to write");
        let subject = name.describe();
        fault(&self.path, format!("the answer {value} for {subject} could not be written: {error}"))
    }

    fn load(
        &mut self,
        header: &Header,
        check: impl Fn(&N::Answer) -> Result<(), String>,
    ) -> Result<History<N>, String> {
        let bytes = self.file.read().map_err(|error| error.to_string())?;
        if !bytes.starts_with(MAGIC.as_bytes()) && !MAGIC.as_bytes().starts_with(&bytes) {
            return Err("this file is not a journal: choose another name".into());
        }
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let history = match whole {
            0 => History {
                seed: header.seed,
                bound: header.bound,
                answers: Vec::new(),
                found: Match::Same,
            },
            _ => self.format.parse(&String::from_utf8_lossy(&bytes[..whole]), header, check)?,
        };
        // Only now is the file known to be ours, and a torn last line safe to cut off.
        self.file.truncate(whole as u64).map_err(|error| error.to_string())?;
        if whole == 0 {
            self.begin(header).map_err(|error| error.to_string())?;
        }
        if history.found != Match::Same {
            let replaced = self.file.overwrite(FINGERPRINT_OFFSET, &header.fingerprint);
            replaced.map_err(|error| error.to_string())?;
        }
        Ok(history)
    }

    fn begin(&mut self, header: &Header) -> io::Result<()> {
        self.file.add(&self.format.first_line(header));
        self.file.sync()?;
        // The file's name must survive a power cut too. Not every system can sync a folder.
        let folder = self.path.parent().filter(|folder| !folder.as_os_str().is_empty());
        _ = File::open(folder.unwrap_or(Path::new("."))).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

fn fault(path: &Path, message: impl Display) -> Error {
    Error::Journal { path: path.to_owned(), message: message.to_string() }
}
