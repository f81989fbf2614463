//! A small process between a study and an outside solver, which records what the solver has used.
//!
//! The study cannot ask for that itself: the system counts a parent's memory at the start of a child as
//! that child's peak, and a study holds a whole instance.

use std::io;
use std::path::Path;
use std::process::{Command, ExitStatus};

use serde::{Deserialize, Serialize};

use crate::platform::child::{release_pipes, shell};
use crate::platform::own_binary::OwnBinary;
use crate::platform::usage::{Usage, UsageOf, usage};
use crate::study::StudyError;

/// How a solver ended.
#[derive(Serialize, Deserialize)]
pub struct SolverExit {
    pub status: String,
    pub is_success: bool,
    /// Its CPU time and peak memory.
    used: Option<(f64, u64)>,
}

impl SolverExit {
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
pub fn command(binary: &OwnBinary, solver: &str, record: &Path) -> io::Result<Command> {
    let mut launcher = binary.command();
    launcher.args(["launch", "--"]).arg(std::path::absolute(record)?).arg(solver);
    Ok(launcher)
}

/// Runs a solver on this process's pipes, and writes how it ended to the file `record`.
pub fn launch(solver: &str, record: &Path) -> Result<(), StudyError> {
    let run = || {
        let mut child = shell(solver).spawn()?;
        release_pipes();
        let ending = SolverExit::new(child.wait()?, usage(UsageOf::Children));
        std::fs::write(record, serde_json::to_vec(&ending)?)
    };
    run().map_err(|error| StudyError::Usage(format!("the solver could not be run: {error}")))
}
