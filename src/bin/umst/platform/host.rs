//! What the system says about the machine.

use std::fs::read_to_string;

/// The processor's model, or else its architecture.
pub fn processor() -> String {
    let details = read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = details.lines().find_map(|line| line.strip_prefix("model name")?.split_once(':'));
    model.map_or(std::env::consts::ARCH, |(_, name)| name.trim()).to_owned()
}

/// All the machine's cores, whichever of them this process is bound to, where the system lists them.
pub fn cores() -> Option<usize> {
    let details = read_to_string("/proc/cpuinfo").ok()?;
    Some(details.lines().filter(|line| line.starts_with("processor")).count()).filter(|&n| n > 0)
}

/// The host's name, or nothing.
pub fn name() -> String {
    read_to_string("/proc/sys/kernel/hostname").unwrap_or_default()
}
