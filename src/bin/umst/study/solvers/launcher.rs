//! A small process between a study and an outside solver, which records what the solver has used.
//!
//! The study cannot ask for that itself: the system counts a parent's memory at the start of a child as
//! that child's peak, and a study holds a whole instance.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use serde::{Deserialize, Serialize};

use crate::platform::processes;
use crate::platform::usage::{Of, Usage, usage};
use crate::study::Fault;

/// How a solver ended.
#[derive(Serialize, Deserialize)]
pub struct Ending {
    pub status: String,
    pub is_success: bool,
    /// Its CPU time and peak memory.
    used: Option<(f64, u64)>,
}

impl Ending {
    fn new(status: ExitStatus, used: Option<Usage>) -> Self {
        let used = used.map(|used| (used.cpu_seconds, used.peak_bytes));
        Self { status: status.to_string(), is_success: status.success(), used }
    }

    /// What the launcher has recorded, or else how it ended itself.
    pub fn read(record: &Path, launcher: ExitStatus) -> Self {
        let bytes = std::fs::read(record).unwrap_or_default();
        serde_json::from_slice(&bytes).unwrap_or_else(|_| Self::new(launcher, None))
    }

    pub fn usage(&self) -> Option<Usage> {
        let (cpu_seconds, peak_bytes) = self.used?;
        Some(Usage { cpu_seconds, peak_bytes, ..Usage::default() })
    }
}

/// This program's hidden command `launch`, which calls [`launch`].
pub fn command(solver: &str, record: &Path) -> io::Result<Command> {
    let mut launcher = Command::new(std::env::current_exe()?);
    launcher.args(["launch", "--"]).arg(std::path::absolute(record)?).arg(solver);
    Ok(processes::set_apart(launcher))
}

/// Runs a solver on this process's pipes, and writes how it ended to the file `record`.
pub fn launch(solver: &str, record: &Path) -> Result<(), Fault> {
    let run = || {
        let mut child = processes::plain_shell(solver).spawn()?;
        processes::release_pipes();
        let ending = Ending::new(child.wait()?, usage(Of::Children));
        std::fs::write(record, serde_json::to_vec(&ending)?)
    };
    run().map_err(|error| Fault::Usage(format!("the solver could not be run: {error}")))
}
