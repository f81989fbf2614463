//! What a measurement was taken with.

use std::path::Path;
use std::process::Command;
use std::sync::LazyLock;
use std::time::SystemTime;

use xxhash_rust::xxh3::xxh3_64;

use crate::platform::{host, own_binary};
use umst::structures::workers::thread_count;

/// The letter keeps spreadsheets from taking it for a date.
pub const VERSION: &str = concat!("v", env!("CARGO_PKG_VERSION"));

/// Tells this binary from every other. One that cannot be read is taken for a new build each time.
pub static BUILD: LazyLock<String> =
    LazyLock::new(|| checksum(&own_binary::read().unwrap_or_else(|_| date().into_bytes())));

/// The checksum of a binary.
pub fn build_of(binary: &Path) -> std::io::Result<String> {
    Ok(checksum(&std::fs::read(binary)?))
}

fn checksum(bytes: &[u8]) -> String {
    format!("x{:016x}", xxh3_64(bytes))
}

/// The kind of machine. The host's name is left out, so that like nodes of a cluster count as one.
pub fn description() -> String {
    // A launcher may bind this process to some of the cores, which makes it no other machine.
    let cores = host::cores().unwrap_or_else(|| thread_count(0));
    format!("{}, {cores} cores, {}", host::processor(), std::env::consts::OS)
}

/// The present time in UTC, as in `2026-12-23T06:40:00.123Z`.
pub fn date() -> String {
    humantime::format_rfc3339_millis(SystemTime::now()).to_string()
}

/// The commit that is checked out where `folder` is, or nothing if git does not know one.
pub fn commit(folder: &Path) -> String {
    let output = Command::new("git")
        .arg("-C")
        .arg(folder)
        .args(["rev-parse", "--short=12", "HEAD"])
        .output();
    let output = output.ok().filter(|output| output.status.success());
    output
        .map(|output| String::from_utf8_lossy(&output.stdout).trim().to_owned())
        .unwrap_or_default()
}

/// Tells apart the machines that share a folder.
pub fn host() -> String {
    host::name().chars().filter(|&letter| letter.is_ascii_alphanumeric() || letter == '-').collect()
}
