//! Counts the instructions of a run with valgrind's callgrind. Unlike a time, that count is the same
//! on a busy machine.

use std::process::Command;

use super::row::RunSpec;
use super::source::{GraphFile, InstanceMaker};
use super::{StudyError, measure};
use crate::platform::own_binary::OwnBinary;

const CLOCKED: &str = "umst::study::measure::clocked";

pub fn check_valgrind() -> Result<(), StudyError> {
    let remedy =
        |error| StudyError::Usage(format!("--instructions needs valgrind ({error}): install it"));
    Command::new("valgrind").arg("--version").output().map(drop).map_err(remedy)
}

/// Has this program do the run again under callgrind, by its hidden command `lap`.
pub fn count(run: &RunSpec, file: Option<&GraphFile>) -> Result<u64, StudyError> {
    loop {
        let binary = OwnBinary::as_file().map_err(|error| fault(&error))?;
        let count = count_in(&binary, run, file);
        // If a new build came while valgrind started, the count may be of that. The next is of a copy.
        if binary.is_intact() {
            return count;
        }
    }
}

fn fault(error: &dyn ToString) -> StudyError {
    StudyError::Usage(format!("callgrind failed: {}", error.to_string().trim()))
}

fn count_in(
    binary: &OwnBinary,
    run: &RunSpec,
    file: Option<&GraphFile>,
) -> Result<u64, StudyError> {
    let counts = tempfile::NamedTempFile::new().map_err(|error| fault(&error))?;
    let output = Command::new("valgrind")
        .args(["--quiet", "--tool=callgrind", &format!("--toggle-collect={CLOCKED}")])
        .arg(format!("--callgrind-out-file={}", counts.path().display()))
        .arg(binary.path())
        .args(["lap", &serde_json::to_string(&(run, file)).map_err(|error| fault(&error))?])
        .output()
        .map_err(|error| fault(&error))?;
    if !output.status.success() {
        return Err(fault(&String::from_utf8_lossy(&output.stderr)));
    }
    let counts = std::fs::read_to_string(counts.path()).map_err(|error| fault(&error))?;
    let total = counts.lines().find_map(|line| line.strip_prefix("totals: ")?.trim().parse().ok());
    total
        .filter(|&total| total > 0)
        .ok_or_else(|| fault(&"it counted nothing: use a binary that is not stripped"))
}

/// Does the run that `count` has described.
pub fn lap(description: &str) -> Result<(), StudyError> {
    let (run, file): (RunSpec, Option<GraphFile>) =
        serde_json::from_str(description).map_err(|error| StudyError::Usage(error.to_string()))?;
    measure::run_once(&InstanceMaker::default().make(&run, file.as_ref())?, &run)
}
