//! How a rank of an MPI job ends. `mpirun` kills all ranks as soon as one exits with a failure.

use std::path::Path;
use std::time::{Duration, Instant};

use crate::study::{Shard, wait_for_others};

use crate::exit::{Exit, note, warn};

/// How long after this rank's start the others can be expected to have locked their results files.
const START: Duration = Duration::from_secs(3);

/// Holds a shard's failure back until the other ranks have written all their runs.
pub fn fail_last(failure: Exit, shard: Shard, folder: &Path, start: Instant) -> Result<(), Exit> {
    let ranks = Shard::ranks();
    if ranks <= 1 || shard == Shard::WHOLE {
        return Err(failure);
    }
    note("this rank has failed, and waits for the others so that the launcher does not kill them");
    std::thread::sleep(START.saturating_sub(start.elapsed()));
    let has_seen_all = wait_for_others(folder, shard) + 1 >= ranks;
    if has_seen_all || !matches!(failure, Exit::Failed) {
        return Err(failure);
    }
    warn(
        "this rank cannot tell when the others end, so it exits with 0: `umst report` names what is failed or missing",
    );
    Ok(())
}
