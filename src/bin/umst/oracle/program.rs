//! An outside program that is fed and read by threads of its own, so that neither pipe can fill
//! up and stall the other.

use std::io::{self, BufRead, BufReader, Read};
use std::process::{ChildStdout, ExitStatus};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use super::feeder::Feeder;
use crate::platform::child::{ChildProcess, shell};
use crate::signals::{self, TICK};

/// How long a program that should be done is waited for, at the least.
pub const GRACE: Duration = Duration::from_secs(2);
const LONGEST_LINE: usize = 4096;
pub const LINES_READ_AHEAD: usize = 1024;

pub struct Program {
    child: ChildProcess,
    pub questions: Feeder,
    lines: Receiver<Vec<u8>>,
    /// The next line, if `has_line` has taken it from the channel.
    next_line: Option<Vec<u8>>,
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
        let (child, input, output) = ChildProcess::spawn(shell(command))?;
        let questions = Feeder::start(input)?;
        let (read, lines) = mpsc::sync_channel(LINES_READ_AHEAD);
        thread::Builder::new().spawn(move || read_lines(output, &read))?;
        Ok(Self { child, questions, lines, next_line: None })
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
        self.wait_for_exit();
        self.leave_if_ended();
    }

    /// If the program has ended by itself, whatever it has started is left running.
    pub fn leave_if_ended(&mut self) {
        self.child.let_go_if_ended();
    }

    pub fn has_succeeded(&mut self) -> bool {
        self.child.exit_status().is_some_and(|status| status.success())
    }

    /// Ends the program with all that it has started. Meanwhile `each` gets up to `most` more lines, and
    /// whether each came with its ending.
    pub fn end(&mut self, most: usize, mut each: impl FnMut(&str, bool)) {
        let Self { child, lines, .. } = self;
        // Without a thread for it, the program is ended when this is dropped.
        thread::scope(|scope| {
            let ending = thread::Builder::new().spawn_scoped(scope, || child.end());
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
        self.child.wait_for_exit(GRACE, || signals::received().is_none())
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
