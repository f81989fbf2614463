//! The journal: a text file that holds every answer before the next question is asked.
//!
//! A line counts once its newline is written. `format.rs` says what the lines hold.

mod format;
mod set_aside;

use std::fmt::Display;
use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::{Path, PathBuf};

pub use format::{EDGES, Header, History, ITEMS};
use format::{Format, MAGIC};
use set_aside::SetAside;

use crate::model::error::Error;
use crate::model::interval::Interval;
use crate::model::name::Name;

/// An open journal, locked against other runs until it is dropped or the process ends.
///
/// The file is not opened to append, because Windows does not let such a file be shortened.
pub struct Journal<N> {
    file: File,
    path: PathBuf,
    format: Format<N>,
    /// The bytes that are safely on disk.
    length: u64,
    /// The lines that follow them, if a write has failed.
    unwritten: String,
    set_aside: SetAside,
}

impl<N: Name> Journal<N> {
    /// Opens or starts a journal. A line whose answer does not `fit` the problem is damaged.
    pub fn open(
        path: &Path,
        format: Format<N>,
        header: &Header,
        fits: impl Fn(&N::Answer) -> bool,
    ) -> Result<(Self, History<N>), Error> {
        let file =
            OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path);
        let file = file
            .map_err(|error| fault(path, format!("{error}: choose a file that can be written")))?;
        let unwritten = String::new();
        let set_aside = SetAside::beside(path);
        let mut journal =
            Self { file, path: path.to_owned(), format, length: 0, unwritten, set_aside };
        let history = journal.load(header, fits).map_err(|message| fault(path, message))?;
        Ok((journal, history))
    }

    /// The error for a journal whose answers the session has refused.
    pub fn refusal(&self, error: Error) -> Error {
        if let Error::OutOfMemory { .. } = error { error } else { self.fault(error) }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    fn fault(&self, message: impl Display) -> Error {
        fault(&self.path, message)
    }

    /// Writes the answers to disk, after any that an earlier call could not write.
    pub fn append(&mut self, answers: &[N::Answer]) -> Result<(), Error> {
        let Some((name, value)) = answers.last().copied().map(N::split) else { return Ok(()) };
        self.unwritten += &self.format.lines(answers);
        self.flush().map_err(|error| {
            let subject = name.describe();
            self.fault(format!("the answer {value} for {subject} could not be written: {error}"))
        })
    }

    /// Moves `answers`, which must be the last that were appended, to the file beside the journal.
    pub fn withdraw(mut self, answers: &[N::Answer]) -> Result<PathBuf, Error> {
        let lines = self.format.lines(answers);
        let saved = self.set_aside.append(&lines);
        let aside = self.set_aside.path.clone();
        // They leave the journal even if they could not be saved, or the next run would use them.
        let end = self.length + (std::mem::take(&mut self.unwritten).len() as u64);
        let length = self.length.min(end - lines.len() as u64);
        self.file.set_len(length).and_then(|()| self.file.sync_data()).map_err(|error| {
            self.fault(format!("{error}: delete its last {} lines", answers.len()))
        })?;
        saved.map_err(|error| self.fault(format!("{}: {error}", aside.display())))?;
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

    fn load(
        &mut self,
        header: &Header,
        fits: impl Fn(&N::Answer) -> bool,
    ) -> Result<History<N>, String> {
        let bytes = self.lock_and_read()?;
        if !bytes.starts_with(MAGIC.as_bytes()) && !MAGIC.as_bytes().starts_with(&bytes) {
            return Err("this file is not a journal: choose another name".into());
        }
        let whole = bytes.iter().rposition(|&byte| byte == b'\n').map_or(0, |last| last + 1);
        let history = match whole {
            0 => History { seed: header.seed, bound: header.bound, answers: Vec::new() },
            _ => self.format.parse(
                &String::from_utf8_lossy(&bytes[..whole]),
                &header.fingerprint,
                fits,
            )?,
        };
        // Only now is the file known to be ours, and a torn last line safe to cut off.
        self.length = whole as u64;
        self.file.set_len(self.length).map_err(|error| error.to_string())?;
        if whole == 0 {
            self.begin(header).map_err(|error| error.to_string())?;
        }
        Ok(history)
    }

    fn lock_and_read(&mut self) -> Result<Vec<u8>, String> {
        if !self.file.metadata().is_ok_and(|file| file.is_file()) {
            return Err("a journal must be a regular file: choose another name".into());
        }
        self.file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => "another run is using it: wait for that run to end, with any process that it has forked".into(),
            TryLockError::Error(error) => {
                format!("it cannot be locked ({error}): put it on another disk")
            }
        })?;
        let mut bytes = Vec::new();
        self.file.read_to_end(&mut bytes).map_err(|error| error.to_string())?;
        Ok(bytes)
    }

    fn begin(&mut self, header: &Header) -> io::Result<()> {
        self.unwritten = self.format.first_line(header);
        self.flush()?;
        // The file's name must survive a power cut too. Not every system can sync a folder.
        let folder = self
            .path
            .parent()
            .filter(|folder| !folder.as_os_str().is_empty())
            .unwrap_or(Path::new("."));
        _ = File::open(folder).and_then(|folder| folder.sync_all());
        Ok(())
    }
}

impl<N> Journal<N> {
    /// A write that fails may leave part of the lines behind. The next one starts at the same place
    /// with the same bytes, so nothing has to be undone.
    fn flush(&mut self) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(self.length))?;
        self.file.write_all(self.unwritten.as_bytes())?;
        self.file.sync_data()?;
        self.length += self.unwritten.len() as u64;
        self.unwritten.clear();
        Ok(())
    }
}

impl<N> Drop for Journal<N> {
    fn drop(&mut self) {
        if !self.unwritten.is_empty() {
            _ = self.flush();
        }
        // A forked child may share the descriptor, and closing it would then not free the lock.
        _ = self.file.unlock();
    }
}

fn fault(path: &Path, message: impl Display) -> Error {
    Error::Journal { path: path.to_owned(), message: message.to_string() }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::answer::Answer;

    #[test]
    fn an_answer_whose_write_failed_goes_out_with_the_next() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal");
        let header = Header { fingerprint: "f".into(), seed: 0, bound: None };
        let answers = [0, 1, 2].map(|edge| Answer { edge, value: Interval::exact(0.5) });
        let (mut journal, _) = Journal::open(&path, EDGES, &header, |_| true).unwrap();
        journal.append(&answers[..1]).unwrap();

        // The write leaves half a line behind, as on a full disk, and fails.
        let mut working = std::mem::replace(&mut journal.file, File::open(&path).unwrap());
        working.write_all(b"1\t0.").unwrap();
        assert!(journal.append(&answers[1..2]).is_err());
        journal.file = working;
        journal.append(&answers[2..]).unwrap();
        drop(journal);
        assert_eq!(Journal::open(&path, EDGES, &header, |_| true).unwrap().1.answers, answers);
    }
}
