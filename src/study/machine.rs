//! What a measurement was taken with.

use crate::workers::thread_count;

pub const VERSION: &str = env!("CARGO_PKG_VERSION");

/// The kind of machine. The host's name is left out, so that like nodes of a cluster count as one.
pub fn description() -> String {
    let details = std::fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    let processor = model.map_or(std::env::consts::ARCH, |(_, name)| name.trim());
    format!("{processor}, {} cores, {}", thread_count(0), std::env::consts::OS)
}
