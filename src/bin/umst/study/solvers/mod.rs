//! Outside solvers: programs that are given the limits, ask for weights and name a forest.
//!
//! Such a program may crash, hang, flood or write nonsense. A thread of its own talks to it, so that
//! a timeout can end it whatever pipe it is stuck on.

mod launcher;
mod protocol;

use std::io::{self, Read};
use std::path::PathBuf;
use std::process::{ChildStderr, ChildStdin, ChildStdout, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use fixedbitset::FixedBitSet;
use launcher::SolverExit;
pub use launcher::launch;
use protocol::QueryLog;
use serde::Deserialize;

use super::clock::Repetition;
use super::totals::QueryTotals;
use super::words::plural;
use crate::platform::child::ChildProcess;
use crate::platform::own_binary::OwnBinary;
use umst::Instance;

/// How long a solver may take to exit after its last line.
const GRACE: Duration = Duration::from_secs(1);
/// The heading of a list of runs whose solver did not exit in that time.
pub const NOT_EXITED: &str = "without a CPU time or memory, and so not ranked by them: make the solver exit \
                             after its forest";
/// How much of the end of its standard error is kept, to explain a failure.
const STDERR_TAIL_BYTES: usize = 300;

/// A `[[solvers]]` table.
#[derive(Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Solver {
    pub name: String,
    pub command: String,
    /// In seconds, for one run.
    #[serde(default = "usual_timeout")]
    pub timeout: f64,
    /// Whether the line of each edge ends with its prediction.
    #[serde(default)]
    pub predictions: bool,
    /// Where the command runs.
    #[serde(skip)]
    pub folder: PathBuf,
}

pub fn usual_timeout() -> f64 {
    60.0
}

/// What a solver did on one instance.
pub struct Attempt {
    /// The edges that it named in the end, or why it named none.
    pub forest: Result<Vec<u32>, String>,
    pub asked: FixedBitSet,
    pub totals: QueryTotals,
    /// Its CPU time and memory are known only if the solver has exited by itself.
    pub repetition: Repetition,
}

impl Solver {
    /// Runs the solver on one instance.
    pub fn attempt(&self, instance: &Arc<Instance>, seed: u32) -> Attempt {
        let log = Arc::new(Mutex::new(QueryLog::new(instance.edges())));
        let (forest, repetition) = self.supervise(instance, seed, &log).unwrap_or_else(|error| {
            let repetition = Repetition { seconds: 0.0, phases: None, usage: None };
            (Err(format!("it did not start: {error}")), repetition)
        });
        let QueryLog { asked, totals } = log.lock().unwrap_or_else(PoisonError::into_inner).clone();
        Attempt { forest, asked, totals, repetition }
    }

    /// Starts the solver, talks to it and ends it. This fails only if the solver cannot be started.
    fn supervise(
        &self,
        instance: &Arc<Instance>,
        seed: u32,
        log: &Arc<Mutex<QueryLog>>,
    ) -> io::Result<(Result<Vec<u32>, String>, Repetition)> {
        let binary = OwnBinary::for_child()?;
        let record = tempfile::NamedTempFile::new()?;
        let mut command = launcher::command(&binary, &self.command, record.path())?;
        if !self.folder.as_os_str().is_empty() {
            command.current_dir(&self.folder);
        }
        command.env("UMST_SEED", seed.to_string()).stderr(Stdio::piped());

        let start = Instant::now();
        let (mut child, input, output) = ChildProcess::spawn(command)?;
        let stderr_tail = child.take_stderr().map(collect_tail);
        let forest = self.converse(input, output, instance, log);
        let seconds = start.elapsed().as_secs_f64();
        let status = if forest.is_ok() { child.wait_for_exit(GRACE, || true) } else { None };
        child.end();

        let exit = status.map(|status| SolverExit::read(record.path(), status));
        let usage = exit.as_ref().and_then(SolverExit::usage);
        let forest = forest.and_then(|forest| judge(forest, exit));
        let forest = forest.map_err(|failure| with_stderr_tail(failure, stderr_tail));
        Ok((forest, Repetition { seconds, phases: None, usage }))
    }

    /// Returns the solver's forest, or nothing if its output ended first.
    fn converse(
        &self,
        input: ChildStdin,
        output: ChildStdout,
        instance: &Arc<Instance>,
        log: &Arc<Mutex<QueryLog>>,
    ) -> Result<Option<Vec<u32>>, String> {
        let instance = instance.clone();
        let shared = log.clone();
        let (done, outcome) = mpsc::channel();
        let predictions = self.predictions;
        let talk = move || {
            _ = done.send(protocol::converse(input, output, &instance, predictions, &shared))
        };
        thread::Builder::new()
            .spawn(talk)
            .map_err(|error| format!("no thread can talk to it: {error}"))?;
        let timeout = Duration::try_from_secs_f64(self.timeout).unwrap_or(Duration::MAX);
        outcome.recv_timeout(timeout).unwrap_or_else(|_| {
            let rounds = log.lock().unwrap_or_else(PoisonError::into_inner).totals.rounds;
            Err(format!(
                "it named no forest within {timeout:?} and {}: raise `timeout`, or make it flush each line",
                plural(rounds, "round")
            ))
        })
    }
}

/// A forest counts unless its solver then exits with a failure.
fn judge(forest: Option<Vec<u32>>, exit: Option<SolverExit>) -> Result<Vec<u32>, String> {
    match (forest, exit) {
        (Some(_), Some(SolverExit { status, is_success: false, .. })) => {
            Err(format!("it failed after its forest ({status})"))
        }
        (Some(forest), _) => Ok(forest),
        (None, Some(SolverExit { status, .. })) => {
            Err(format!("it ended ({status}) before its line `! EDGES`"))
        }
        (None, None) => Err("it closed its output before its line `! EDGES`".into()),
    }
}

/// Drains a standard error, and gives the end of it once it is closed.
fn collect_tail(mut errors: ChildStderr) -> Receiver<Vec<u8>> {
    let (done, stderr_tail) = mpsc::channel();
    _ = thread::Builder::new().spawn(move || {
        let mut kept = Vec::new();
        let mut block = [0; 1 << 13];
        while let Ok(length @ 1..) = errors.read(&mut block) {
            kept.extend(&block[..length]);
            kept.drain(..kept.len().saturating_sub(STDERR_TAIL_BYTES));
        }
        done.send(kept)
    });
    stderr_tail
}

fn with_stderr_tail(failure: String, stderr_tail: Option<Receiver<Vec<u8>>>) -> String {
    let bytes = stderr_tail.and_then(|words| words.recv_timeout(GRACE).ok()).unwrap_or_default();
    match protocol::in_one_line(&bytes) {
        words if words.is_empty() => failure,
        words => format!("{failure}; its standard error ends with `{words}`"),
    }
}
