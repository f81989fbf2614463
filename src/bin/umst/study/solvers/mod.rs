//! Outside solvers: programs that are given the limits, ask for weights and name a forest.
//!
//! Such a program may crash, hang, flood or write nonsense. A thread of its own talks to it, so that
//! a timeout can end it whatever pipe it is stuck on.

mod launcher;
mod protocol;

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::process::{Child, ChildStderr, ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use fixedbitset::FixedBitSet;
use launcher::Ending;
pub use launcher::launch;
use protocol::Account;
use serde::Deserialize;

use super::bill::Bill;
use super::words::plural;
use crate::platform::processes;
use crate::platform::usage::Usage;
use umst::Instance;

/// How long a solver may take to exit after its last line.
const GRACE: Duration = Duration::from_secs(1);
/// The heading of a list of runs whose solver took longer.
pub const LINGERING: &str = "without a CPU time or memory, and so not ranked by them: make the solver exit \
                             after its forest";
/// How much of the end of its standard error is kept, to explain a failure.
const LAST_WORDS: usize = 300;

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
pub struct Played {
    /// The edges that it named in the end, or why it named none.
    pub forest: Result<Vec<u32>, String>,
    pub asked: FixedBitSet,
    pub bill: Bill,
    pub seconds: f64,
    /// It is known only if the solver has exited by itself.
    pub usage: Option<Usage>,
}

impl Solver {
    pub fn play(&self, instance: &Arc<Instance>, seed: u32) -> Played {
        let account = Arc::new(Mutex::new(Account::new(instance.edges())));
        let start = Instant::now();
        let mut seconds = 0.0;
        let mut usage = None;
        let started = tempfile::NamedTempFile::new()
            .and_then(|record| Ok((self.start(record.path(), seed)?, record)))
            .map_err(|error| format!("it did not start: {error}"));
        let forest = started.and_then(|(mut child, record)| {
            let last_words = child.stderr.take().map(listen);
            let forest = self.converse(&mut child, instance, &account);
            seconds = start.elapsed().as_secs_f64();
            let forest = forest.and_then(|forest| {
                let ending = wait_for_exit(&mut child).map(|it| Ending::read(record.path(), it));
                usage = ending.as_ref().and_then(Ending::usage);
                judge(forest, ending)
            });
            processes::end(&mut child);
            forest.map_err(|failure| with_last_words(failure, last_words))
        });
        let Account { asked, bill } =
            account.lock().unwrap_or_else(PoisonError::into_inner).clone();
        Played { forest, asked, bill, seconds, usage }
    }

    fn start(&self, record: &Path, seed: u32) -> io::Result<Child> {
        let mut command = launcher::command(&self.command, record)?;
        if !self.folder.as_os_str().is_empty() {
            command.current_dir(&self.folder);
        }
        command.env("UMST_SEED", seed.to_string());
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn()
    }

    /// Its forest, or nothing if its output ended first.
    fn converse(
        &self,
        child: &mut Child,
        instance: &Arc<Instance>,
        account: &Arc<Mutex<Account>>,
    ) -> Result<Option<Vec<u32>>, String> {
        let (input, output) = child.stdin.take().zip(child.stdout.take()).expect("both are piped");
        let instance = instance.clone();
        let shared = account.clone();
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
            let rounds = account.lock().unwrap_or_else(PoisonError::into_inner).bill.rounds;
            Err(format!(
                "it named no forest within {timeout:?} and {}: raise `timeout`, or make it flush each line",
                plural(rounds, "round")
            ))
        })
    }
}

/// A forest counts unless its solver then exits with a failure.
fn judge(forest: Option<Vec<u32>>, ending: Option<Ending>) -> Result<Vec<u32>, String> {
    match (forest, ending) {
        (Some(_), Some(Ending { status, is_success: false, .. })) => {
            Err(format!("it failed after its forest ({status})"))
        }
        (Some(forest), _) => Ok(forest),
        (None, Some(Ending { status, .. })) => {
            Err(format!("it ended ({status}) before its line `! EDGES`"))
        }
        (None, None) => Err("it closed its output before its line `! EDGES`".into()),
    }
}

fn wait_for_exit(child: &mut Child) -> Option<ExitStatus> {
    let start = Instant::now();
    loop {
        match child.try_wait() {
            Ok(None) if start.elapsed() < GRACE => thread::sleep(Duration::from_millis(1)),
            outcome => return outcome.ok().flatten(),
        }
    }
}

/// Drains a standard error, and gives the end of it once it is closed.
fn listen(mut errors: ChildStderr) -> Receiver<Vec<u8>> {
    let (done, last_words) = mpsc::channel();
    _ = thread::Builder::new().spawn(move || {
        let mut kept = Vec::new();
        let mut block = [0; 1 << 13];
        while let Ok(length @ 1..) = errors.read(&mut block) {
            kept.extend(&block[..length]);
            kept.drain(..kept.len().saturating_sub(LAST_WORDS));
        }
        done.send(kept)
    });
    last_words
}

fn with_last_words(failure: String, last_words: Option<Receiver<Vec<u8>>>) -> String {
    let bytes = last_words.and_then(|words| words.recv_timeout(GRACE).ok()).unwrap_or_default();
    match protocol::in_one_line(&bytes) {
        words if words.is_empty() => failure,
        words => format!("{failure}; its standard error ends with `{words}`"),
    }
}
