//! Two binaries on one suite in turns, so that a slow spell of the machine falls on both alike.
//!
//! A turn is a shard, which every release can run.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use crate::study::{IN_TURNS, Results, build_of, compare, name_build, write_report};
use indicatif::ProgressBar;

use crate::compare::Rules;
use crate::exit::{Exit, note};
use crate::output::print;
use crate::platform::own_binary::OwnBinary;

/// Each turn plans the whole suite again, so their number is limited. Beyond it a turn has several instances.
const MOST_TURNS: usize = 64;

/// Whether the binary `other` has a built-in suite of this name.
pub fn knows(other: &Path, suite: &str) -> bool {
    let help = Command::new(other).args(["study", "--help"]).output();
    help.is_ok_and(|help| String::from_utf8_lossy(&help.stdout).contains(suite))
}

/// Runs `other` into the folder `old` within `out`, and this binary into `new`, and compares them.
pub fn run(
    other: &Path,
    instances: usize,
    arguments: &[OsString],
    out: &Path,
    rules: &Rules,
) -> Result<(), Exit> {
    let other = locate(other)?;
    let other_build = build_of(&other).map_err(|error| Exit::in_file(&other, error))?;
    let folders = [out.join("old"), out.join("new")];
    put_aside(&folders, out).map_err(|error| Exit::in_file(out, error))?;
    let turns = instances.min(MOST_TURNS);
    for turn in ProgressBar::new(turns as u64).wrap_iter(0..turns) {
        // Neither side always comes second, on caches that the other has warmed. The new one ends the last
        // turn, so that it is the newest by its dates too.
        let is_old_first = (turns - 1 - turn).is_multiple_of(2);
        let shard = format!("--shard={turn}/{turns}");
        for is_old in [is_old_first, !is_old_first] {
            if is_old {
                let outcome = take_turn(Command::new(&other), arguments, &shard, &folders[0]);
                check_unchanged(&other, &other_build)?;
                outcome.map_err(|message| Exit::in_file(&other, message))?;
            } else {
                let own = OwnBinary::for_child().map_err(Exit::usage)?;
                take_turn(own.command(), arguments, &shard, &folders[1])
                    .map_err(|message| Exit::usage(format!("this binary: {message}")))?;
            }
        }
    }
    name_build(&folders[0], &other_build)?;
    conclude(&folders, out, rules)
}

/// The file that a command stands for, which may be on the PATH.
fn locate(command: &Path) -> Result<PathBuf, Exit> {
    let search =
        std::env::var_os("PATH").filter(|_| command.components().count() == 1).unwrap_or_default();
    let places = std::env::split_paths(&search).map(|folder| folder.join(command));
    let found = places.chain([Path::new(".").join(command)]).find(|path| path.is_file());
    found.ok_or_else(|| {
        Exit::in_file(command, "there is no such file: give the path of a umst binary")
    })
}

/// Times from another day, or of another binary, must not enter this comparison. An earlier release would
/// resume them, so they move to a numbered folder.
fn put_aside(folders: &[PathBuf], out: &Path) -> std::io::Result<()> {
    if !folders.iter().any(|folder| folder.exists()) {
        return Ok(());
    }
    let mut places = (1_u64..).map(|number| out.join(format!("earlier-{number}")));
    let place = places.find(|place| !place.exists()).expect("some number is free");
    std::fs::create_dir(&place)?;
    for folder in folders.iter().filter(|folder| folder.exists()) {
        std::fs::rename(folder, place.join(folder.file_name().unwrap_or_default()))?;
    }
    note(format!("measuring afresh; the last comparison has moved to {}", place.display()));
    Ok(())
}

/// The other binary may be a script or need the files beside it, so it is not copied to keep it safe.
fn check_unchanged(binary: &Path, build: &str) -> Result<(), Exit> {
    if build_of(binary).is_ok_and(|now| now == build) {
        return Ok(());
    }
    let message = "it has changed during the comparison: copy it to where no build replaces it";
    Err(Exit::in_file(binary, message))
}

fn take_turn(
    mut study: Command,
    arguments: &[OsString],
    shard: &str,
    folder: &Path,
) -> Result<(), String> {
    study.env(IN_TURNS, "1").arg("study").args(arguments).args([shard, "--out"]).arg(folder);
    let output = study.output().map_err(|error| error.to_string())?;
    if output.status.success() {
        return Ok(());
    }
    let said = String::from_utf8_lossy(&output.stderr);
    Err(format!("it failed ({}): {}", output.status, said.trim()))
}

fn conclude(folders: &[PathBuf; 2], out: &Path, rules: &Rules) -> Result<(), Exit> {
    let old = Results::load(&folders[..1])?;
    let mut new = Results::load(&folders[1..])?;
    let mut both = Results::load(folders)?;
    // Both sides have waited alike, so taking that out of only one would hide a slowdown.
    if !old.records_waiting() {
        [&mut new, &mut both].into_iter().for_each(Results::ignore_waiting);
    }
    let report = write_report(&both, out)?;
    print(|out| writeln!(out, "report   {}", report.display()))?;
    rules.judge(&compare(&old, &new, rules.tolerance())?)
}
