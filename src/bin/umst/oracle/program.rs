//! An outside program that is fed and read by threads of its own, so that neither pipe can fill
//! up and stall the other.

use std::io::{self, BufRead, BufReader, Read, Write};
use std::process::{Child, ChildStdout, Command, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use crate::exit::note;

/// How long a program that should be done is waited for.
pub const GRACE: Duration = Duration::from_secs(2);
/// After this long without a first answer, the likely cause is worth a hint.
const PATIENCE: Duration = Duration::from_secs(10);
const LONGEST_LINE: usize = 4096;
const LINES_READ_AHEAD: usize = 1024;

pub struct Program {
    child: Child,
    /// Dropping this closes the program's standard input.
    questions: Option<Sender<String>>,
    lines: Receiver<Vec<u8>>,
    has_answered: bool,
}

impl Program {
    pub fn start(command: &str) -> io::Result<Self> {
        let mut child = shell(command).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn()?;
        let (mut input, output) =
            child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let (questions, to_write) = mpsc::channel::<String>();
        let (read, lines) = mpsc::sync_channel(LINES_READ_AHEAD);
        let program = Self { child, questions: Some(questions), lines, has_answered: false };
        // A write fails only if the program has gone, which the reader finds out too.
        thread::Builder::new()
            .spawn(move || to_write.iter().try_for_each(|text| input.write_all(text.as_bytes())))?;
        thread::Builder::new().spawn(move || read_lines(output, &read))?;
        Ok(program)
    }

    pub fn send(&self, text: String) {
        _ = self.questions.as_ref().map(|questions| questions.send(text));
    }

    /// The next line without its ending, or why there is none.
    pub fn receive(&mut self, timeout: Option<Duration>) -> Result<String, String> {
        let line = match self.wait_for_line(timeout) {
            Ok(line) => line,
            Err(RecvTimeoutError::Disconnected) => return Err(self.ending()),
            Err(RecvTimeoutError::Timeout) => {
                return Err(format!(
                    "no answer within {:?}: raise --timeout, or make it flush each line",
                    timeout.unwrap_or_default()
                ));
            }
        };
        self.has_answered = true;
        if !line.ends_with(b"\n") {
            if line.len() == LONGEST_LINE {
                return Err(format!(
                    "it wrote a line of over {LONGEST_LINE} bytes: write a number"
                ));
            }
            // A program that died in the middle of a number has not answered.
            if !self.wait_for_exit().is_some_and(|status| status.success()) {
                return Err(self.ending());
            }
        }
        Ok(String::from_utf8_lossy(line.trim_ascii_end()).into_owned())
    }

    /// Closes the program's input, and gives it time to end by itself.
    pub fn finish(&mut self) {
        self.wait_for_exit();
        if self.lines.try_iter().take(LINES_READ_AHEAD).any(|line| !line.trim_ascii().is_empty()) {
            note(
                "the oracle wrote more lines than it was asked for: \
                 unless it wrote just one for each query, answers have gone to the wrong edges",
            );
        }
    }

    fn wait_for_line(&self, timeout: Option<Duration>) -> Result<Vec<u8>, RecvTimeoutError> {
        if timeout.is_none() && !self.has_answered {
            match self.lines.recv_timeout(PATIENCE) {
                Err(RecvTimeoutError::Timeout) => {
                    note("waiting for the oracle's first answer: it must flush each line");
                }
                outcome => return outcome,
            }
        }
        self.lines.recv_timeout(timeout.unwrap_or(Duration::MAX))
    }

    fn ending(&mut self) -> String {
        let how = self
            .wait_for_exit()
            .map_or("it closed its output".into(), |status| format!("it ended ({status})"));
        format!("{how} before answering: it must answer every line until its input ends")
    }

    fn wait_for_exit(&mut self) -> Option<ExitStatus> {
        self.questions = None;
        let start = Instant::now();
        loop {
            match self.child.try_wait() {
                Ok(None) if start.elapsed() < GRACE => thread::sleep(Duration::from_millis(1)),
                outcome => return outcome.ok().flatten(),
            }
        }
    }
}

impl Drop for Program {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            #[cfg(unix)]
            {
                use rustix::process::{Pid, Signal, kill_process_group};
                _ = kill_process_group(Pid::from_child(&self.child), Signal::KILL);
            }
            _ = self.child.kill();
            _ = self.child.wait();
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

/// In a process group of its own, the program can be ended with all that it started. At a terminal
/// it stays in ours, or it could neither prompt the user nor be reached by Ctrl-C.
#[cfg(unix)]
fn shell(command: &str) -> Command {
    let mut shell = Command::new("/bin/sh");
    shell.args(["-c", command]);
    if std::fs::File::open("/dev/tty").is_err() {
        std::os::unix::process::CommandExt::process_group(&mut shell, 0);
    }
    shell
}

#[cfg(not(unix))]
fn shell(command: &str) -> Command {
    let mut shell = Command::new("cmd");
    shell.args(["/C", command]);
    shell
}
