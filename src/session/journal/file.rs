//! A locked text file that only grows, and that waits for the disk once for many lines.
//!
//! A line passes through three states. It is *added* in memory, *written* once the system has it, which
//! outlasts the end of the process, and *synced* once the disk has it, which outlasts a power cut.

use std::fs::{File, OpenOptions, TryLockError};
use std::io::{self, Read, Seek, SeekFrom, Write};
use std::path::Path;
use std::time::Instant;

use crate::tuning::journal::SYNC_INTERVAL;

/// The file is not opened to append, because Windows does not let such a file be shortened.
pub struct LockedFile {
    file: File,
    /// The process that took the lock. A forked child shares that lock, and must leave it alone.
    owner: u32,
    /// The number of bytes that have been synced.
    length: u64,
    /// The text that follows those bytes, and how much of it has been written.
    unsynced: String,
    written: usize,
    /// When the last sync ended. It is `None` before the first one, and after a failure.
    last_sync: Option<Instant>,
}

impl LockedFile {
    /// Opens or creates the file, and locks it against other runs until this is dropped.
    pub fn open(path: &Path) -> Result<Self, String> {
        let file =
            OpenOptions::new().read(true).write(true).create(true).truncate(false).open(path);
        let file = file.map_err(|error| format!("{error}: choose a file that can be written"))?;
        if !file.metadata().is_ok_and(|file| file.is_file()) {
            return Err("a journal must be a regular file: choose another name".into());
        }
        file.try_lock().map_err(|error| match error {
            TryLockError::WouldBlock => "another run is using it: wait for that run to end, with any process that it has forked".into(),
            TryLockError::Error(error) => {
                format!("it cannot be locked ({error}): put it on another disk")
            }
        })?;
        let owner = std::process::id();
        Ok(Self { file, owner, length: 0, unsynced: String::new(), written: 0, last_sync: None })
    }

    pub fn read(&mut self) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        self.file.rewind()?;
        self.file.read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    /// Cuts the file off after `length` bytes. New lines follow those.
    pub fn truncate(&mut self, length: u64) -> io::Result<()> {
        self.length = length;
        self.file.set_len(length)
    }

    /// Replaces some of the bytes that have been synced by as many others. No line may have been added yet.
    pub fn overwrite(&mut self, offset: u64, text: &str) -> io::Result<()> {
        self.file.seek(SeekFrom::Start(offset))?;
        self.file.write_all(text.as_bytes())?;
        self.file.sync_data()
    }

    /// Removes the last `count` lines that were added, whatever state they have reached, and returns them.
    pub fn remove_last(&mut self, count: usize) -> io::Result<String> {
        let mut text = self.read()?;
        text.truncate(self.length as usize);
        text.extend_from_slice(self.unsynced.as_bytes());
        let lines = text.split_inclusive(|&byte| byte == b'\n');
        let kept = text.len() - lines.rev().take(count).map(<[u8]>::len).sum::<usize>();
        self.length = self.length.min(kept as u64);
        self.unsynced.truncate(kept - self.length as usize);
        self.written = 0;
        self.file.set_len(self.length)?;
        self.sync()?;
        self.file.sync_data()?;
        Ok(String::from_utf8_lossy(&text[kept..]).into_owned())
    }

    pub fn add(&mut self, lines: &str) {
        self.unsynced.push_str(lines);
    }

    /// Writes what has been added. It syncs too, unless the last sync was only a moment ago.
    pub fn write(&mut self) -> io::Result<()> {
        let is_due = self.last_sync.is_none_or(|last| last.elapsed() >= SYNC_INTERVAL);
        self.save(is_due)
    }

    /// Writes and syncs what has been added.
    pub fn sync(&mut self) -> io::Result<()> {
        self.save(true)
    }

    /// After a failure nobody knows how much of the text the disk has. The next call writes the same
    /// bytes to the same place again, so nothing has to be undone.
    fn save(&mut self, syncs: bool) -> io::Result<()> {
        if self.unsynced.is_empty() {
            return Ok(());
        }
        self.try_save(syncs).inspect_err(|_| {
            self.written = 0;
            self.last_sync = None;
        })
    }

    fn try_save(&mut self, syncs: bool) -> io::Result<()> {
        if self.written == 0 {
            self.file.seek(SeekFrom::Start(self.length))?;
        }
        self.file.write_all(&self.unsynced.as_bytes()[self.written..])?;
        self.written = self.unsynced.len();
        if syncs {
            self.file.sync_data()?;
            self.length += self.unsynced.len() as u64;
            self.unsynced.clear();
            self.written = 0;
            self.last_sync = Some(Instant::now());
        }
        Ok(())
    }
}

impl Drop for LockedFile {
    fn drop(&mut self) {
        if self.owner == std::process::id() {
            _ = self.sync();
            // A forked child may share the descriptor, and closing it would then not free the lock.
            _ = self.file.unlock();
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_whose_write_failed_goes_out_with_the_next() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal");
        let mut lines = LockedFile::open(&path).unwrap();
        lines.add("first\n");
        lines.sync().unwrap();

        // The write leaves half a line behind, as on a full disk, and fails.
        let mut working = std::mem::replace(&mut lines.file, File::open(&path).unwrap());
        working.write_all(b"sec").unwrap();
        lines.add("second\n");
        assert!(lines.write().is_err());
        lines.file = working;
        lines.add("third\n");
        lines.write().unwrap();
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first\nsecond\nthird\n");
    }

    #[test]
    fn lines_that_come_in_quick_succession_share_a_sync() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("journal");
        let mut lines = LockedFile::open(&path).unwrap();
        // A sync that lies in the future was surely only a moment ago, however slow the machine is.
        lines.last_sync = Some(Instant::now() + 100_000 * SYNC_INTERVAL);
        for line in ["first\n", "second\n", "third\n"] {
            lines.add(line);
            lines.write().unwrap();
        }
        assert_eq!(lines.length, 0);
        assert_eq!(lines.remove_last(1).unwrap(), "third\n");
        assert_eq!(std::fs::read_to_string(&path).unwrap(), "first\nsecond\n");
        assert_eq!(lines.length, "first\nsecond\n".len() as u64);
    }
}
