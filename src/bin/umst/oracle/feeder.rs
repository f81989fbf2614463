//! Writing questions to a program, on a thread of its own.
//!
//! A question that is in the pipe cannot be taken back, and the program will pay for it even after the
//! run has failed. So a long round goes out in pieces, each once the program has read the one before.
//! A program that collects a whole round before it answers still gets all of it at once.

use std::collections::VecDeque;
use std::io::{self, Write};
use std::process::ChildStdin;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

/// The questions in a piece of a long round: at least this many, or one in so many of all so far.
const SMALLEST_PIECE: usize = 16;
const QUESTIONS_PER_PIECE_LINE: usize = 32;
/// The first and the longest wait between two looks at whether the program has read its input.
const FIRST_WAIT: Duration = Duration::from_micros(10);
const LONGEST_WAIT: Duration = Duration::from_millis(1);

/// Some questions that are written together.
struct Piece {
    text: String,
    questions: usize,
    /// Whether it is written only once the program has read all before it.
    waits: bool,
}

#[derive(Default)]
struct Outbox {
    pieces: VecDeque<Piece>,
    is_closed: bool,
}

#[derive(Default)]
struct SharedOutbox {
    outbox: Mutex<Outbox>,
    has_changed: Condvar,
}

pub struct Feeder {
    shared: Arc<SharedOutbox>,
    /// How many questions it has been given.
    given: usize,
}

impl Feeder {
    pub fn start(input: ChildStdin) -> io::Result<Self> {
        let shared = Arc::<SharedOutbox>::default();
        let of_thread = Arc::clone(&shared);
        thread::Builder::new().spawn(move || of_thread.write_to(input))?;
        Ok(Self { shared, given: 0 })
    }

    /// Queues the lines of some questions. With `is_whole` they go out as one piece.
    pub fn send(&mut self, lines: &[String], is_whole: bool) {
        let mut outbox = self.shared.lock();
        let mut waits = outbox.pieces.back().is_some_and(|piece| piece.waits);
        let mut rest = lines;
        while !rest.is_empty() {
            let size = match is_whole {
                true => rest.len(),
                false => SMALLEST_PIECE.max(self.given / QUESTIONS_PER_PIECE_LINE),
            };
            let (lines, later) = rest.split_at(size.min(rest.len()));
            rest = later;
            self.given += lines.len();
            outbox.pieces.push_back(Piece { text: lines.concat(), questions: lines.len(), waits });
            waits = true;
        }
        drop(outbox);
        self.shared.has_changed.notify_one();
    }

    /// Drops the pieces that wait for the program, and returns the number of their questions. Those are
    /// the last that were sent.
    pub fn withhold(&mut self) -> usize {
        let mut outbox = self.shared.lock();
        let first = outbox.pieces.iter().position(|piece| piece.waits);
        first.map_or(0, |first| outbox.pieces.drain(first..).map(|piece| piece.questions).sum())
    }

    /// Closes the program's input, once the pieces that are left have been written.
    pub fn close(&mut self) {
        self.shared.lock().is_closed = true;
        self.shared.has_changed.notify_one();
    }
}

impl Drop for Feeder {
    fn drop(&mut self) {
        self.withhold();
        self.close();
    }
}

impl SharedOutbox {
    /// A write fails only if the program has gone, which the reader of its answers finds out too.
    fn write_to(&self, mut input: ChildStdin) -> io::Result<()> {
        while let Some(piece) = self.next_piece(&input) {
            input.write_all(piece.text.as_bytes())?;
        }
        Ok(())
    }

    /// Waits until a piece may be written, or the feeder is closed and has none left.
    fn next_piece(&self, input: &ChildStdin) -> Option<Piece> {
        let mut wait = FIRST_WAIT;
        loop {
            let is_idle = |outbox: &mut Outbox| outbox.pieces.is_empty() && !outbox.is_closed;
            let outbox = self.has_changed.wait_while(self.lock(), is_idle);
            let mut outbox = outbox.unwrap_or_else(PoisonError::into_inner);
            if !outbox.pieces.front()?.waits || !has_unread_bytes(input) {
                return outbox.pieces.pop_front();
            }
            drop(outbox);
            thread::sleep(wait);
            wait = LONGEST_WAIT.min(2 * wait);
        }
    }

    fn lock(&self) -> MutexGuard<'_, Outbox> {
        self.outbox.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Linux can tell this from the writing end of a pipe. Elsewhere the pieces go out until the pipe is full.
fn has_unread_bytes(_pipe: &ChildStdin) -> bool {
    #[cfg(unix)]
    return rustix::io::ioctl_fionread(_pipe).is_ok_and(|bytes| bytes > 0);
    #[cfg(not(unix))]
    false
}
