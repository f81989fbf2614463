//! An outside program that is fed and read by threads of its own, so that neither pipe can fill
//! up and stall the other.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{Child, ChildStdout, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::platform::processes;

use super::feeder::Feeder;
use crate::signals::{self, TICK};

/// How long a program that should be done is waited for, at the least.
pub const GRACE: Duration = Duration::from_secs(2);
const LONGEST_LINE: usize = 4096;
pub const LINES_READ_AHEAD: usize = 1024;

pub struct Program {
    child: Child,
    pub questions: Feeder,
    lines: Receiver<Vec<u8>>,
    /// The next line, if `has_line` has taken it from the channel.
    next_line: Option<Vec<u8>>,
    /// Whether it is gone. One that exits after its last answer may leave a daemon running.
    has_left: bool,
}

/// Why no line came.
#[derive(PartialEq)]
pub enum Silence {
    Timeout,
    /// umst has got the signal of this name.
    Signal(&'static str),
    Closed,
    LongLine,
}

impl Program {
    pub fn start(command: &str) -> io::Result<Self> {
        let mut shell = processes::shell(command);
        let mut child = shell.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let questions = Feeder::start(input).inspect_err(|_| processes::end(&mut child))?;
        let (read, lines) = mpsc::sync_channel(LINES_READ_AHEAD);
        let program = Self { child, questions, lines, next_line: None, has_left: false };
        thread::Builder::new().spawn(move || read_lines(output, &read))?;
        Ok(program)
    }

    /// Whether a line has arrived, so that `receive` need not wait.
    pub fn has_line(&mut self) -> bool {
        self.next_line = self.next_line.take().or_else(|| self.lines.try_recv().ok());
        self.next_line.is_some()
    }

    /// The next line without its ending. After a signal it takes only lines that are there already.
    pub fn receive(&mut self, timeout: Duration) -> Result<String, Silence> {
        let line = self.wait_for_line(timeout)?;
        if !line.ends_with(b"\n") {
            if line.len() == LONGEST_LINE {
                return Err(Silence::LongLine);
            }
            // A program that died in the middle of a number has not answered.
            if !self.wait_for_exit().is_some_and(|status| status.success()) {
                return Err(Silence::Closed);
            }
        }
        Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
    }

    /// What to tell the user about a silence.
    pub fn explain(&mut self, silence: &Silence, timeout: Duration) -> String {
        match silence {
            Silence::Timeout => {
                format!("no answer within {timeout:?}: raise --timeout, or make it flush each line")
            }
            Silence::Signal(name) => format!("umst got {name}"),
            Silence::LongLine => {
                format!("it wrote a line of over {LONGEST_LINE} bytes: write a number")
            }
            Silence::Closed => {
                let how = self
                    .wait_for_exit()
                    .map_or("it closed its output".into(), |status| format!("it ended ({status})"));
                format!("{how} before answering: it must answer every line until its input ends")
            }
        }
    }

    /// Gives a program that has done its work the time to end by itself.
    pub fn let_end(&mut self) {
        self.has_left = self.wait_for_exit().is_some();
    }

    /// The same without waiting, for a program that has had its time.
    pub fn leave_if_ended(&mut self) {
        self.has_left = matches!(self.child.try_wait(), Ok(Some(_)));
    }

    pub fn has_succeeded(&mut self) -> bool {
        matches!(self.child.try_wait(), Ok(Some(status)) if status.success())
    }

    /// Ends the program with all that it has started. Meanwhile `each` gets up to `most` more lines, and
    /// whether each came with its ending.
    pub fn end(&mut self, most: usize, mut each: impl FnMut(&str, bool)) {
        let Self { child, lines, .. } = self;
        // Without a thread for it, the program is ended when this is dropped.
        self.has_left = thread::scope(|scope| {
            let ending = thread::Builder::new().spawn_scoped(scope, || processes::end(child));
            let next = || loop {
                let is_over = ending.as_ref().map_or(true, |ending| ending.is_finished());
                match lines.recv_timeout(TICK) {
                    Err(RecvTimeoutError::Timeout) if !is_over => {}
                    line => return line.ok(),
                }
            };
            for line in std::iter::from_fn(next).take(most) {
                each(&String::from_utf8_lossy(line.trim_ascii_end()), line.ends_with(b"\n"));
            }
            ending.is_ok()
        });
    }

    fn wait_for_line(&mut self, timeout: Duration) -> Result<Vec<u8>, Silence> {
        if let Some(line) = self.next_line.take() {
            return Ok(line);
        }
        let start = Instant::now();
        loop {
            if let Some(name) = signals::received() {
                return self.lines.try_recv().map_err(|_| Silence::Signal(name));
            }
            match self.lines.recv_timeout(TICK.min(timeout.saturating_sub(start.elapsed()))) {
                Ok(line) => return Ok(line),
                Err(RecvTimeoutError::Disconnected) => return Err(Silence::Closed),
                Err(_) if start.elapsed() >= timeout => return Err(Silence::Timeout),
                Err(_) => {}
            }
        }
    }

    fn wait_for_exit(&mut self) -> Option<ExitStatus> {
        self.questions.close();
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < GRACE && signals::received().is_none() => {
                    thread::sleep(Duration::from_millis(1));
                }
                outcome => return outcome.ok().flatten(),
            }
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if !self.has_left {
            processes::end(&mut self.child);
        }
    }
}

fn read_lines(output: ChildStdout, lines: &SyncSender<Vec<u8>>) {
    let mut output = BufReader::new(output);
    loop {
        let mut line = Vec::new();
        let read = output.by_ref().take(LONGEST_LINE as u64).read_until(b'\n', &mut line);
        if !read.is_ok_and(|bytes| bytes > 0) || lines.send(line).is_err() {
            return;
        }
    }
}
