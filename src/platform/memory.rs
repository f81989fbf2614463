//! How much memory the process can have, so that a job which does not fit is refused in time.
//!
//! Linux grants more than it has and ends the process later, so a reservation alone proves nothing.

use std::cell::Cell;
use std::collections::TryReserveError;
use std::fs;
use std::path::Path;

use crate::tuning::memory::{MIN_CHECKED, MIN_CHECKED_AGAINST_ULIMIT};

thread_local! {
    static IS_ATTEMPT: Cell<bool> = const { Cell::new(false) };
}

/// Makes a reservation that may fail, and says whether it worked.
pub fn attempt(reserve: impl FnOnce() -> Result<(), TryReserveError>) -> bool {
    let outer = IS_ATTEMPT.replace(true);
    let outcome = reserve();
    IS_ATTEMPT.set(outer);
    outcome.is_ok()
}

/// Whether this thread is within [`attempt`]. Any other allocation that fails ends the process.
pub fn is_attempt() -> bool {
    IS_ATTEMPT.get()
}

/// Whether `bytes` more can be had now.
pub fn is_available(bytes: u64) -> bool {
    if bytes <= MIN_CHECKED {
        return bytes <= MIN_CHECKED_AGAINST_ULIMIT || ulimit().is_none() || is_granted(bytes);
    }
    match free() {
        Some(free) => bytes <= free && (ulimit().is_none() || is_granted(bytes)),
        None => is_granted(bytes),
    }
}

/// Asks the allocator. Address space may be left only in pieces, which is enough if the largest array of a
/// job fits. That array is taken to be half of all.
fn is_granted(bytes: u64) -> bool {
    let mut pieces = [2, 8, 8, 8, 8].map(|divisor| (bytes / divisor, Vec::<u8>::new()));
    let is_granted = pieces.iter_mut().all(|(size, piece)| {
        attempt(|| piece.try_reserve_exact(usize::try_from(*size).unwrap_or(usize::MAX)))
    });
    // The compiler may leave out an allocation that is never used.
    std::hint::black_box(pieces);
    is_granted
}

/// Makes room for `more` items, without the usual doubling if that does not fit.
pub fn reserve<T>(items: &mut Vec<T>, more: usize) -> bool {
    attempt(|| items.try_reserve(more)) || attempt(|| items.try_reserve_exact(more))
}

/// All that the process may hold, if that is less than `bytes`.
#[cfg(feature = "io")]
pub fn limit_below(bytes: u64) -> Option<u64> {
    if bytes <= MIN_CHECKED {
        return None;
    }
    let limits = [kibibytes("/proc/meminfo", "MemTotal:"), group_limit(), ulimit()];
    limits.into_iter().flatten().min().filter(|&limit| limit < bytes)
}

#[cfg(target_os = "linux")]
fn ulimit() -> Option<u64> {
    use rustix::process::{Resource, getrlimit};
    [Resource::As, Resource::Data].into_iter().filter_map(|kind| getrlimit(kind).current).min()
}

#[cfg(not(target_os = "linux"))]
fn ulimit() -> Option<u64> {
    None
}

/// What the machine and the control group have left, swap included.
fn free() -> Option<u64> {
    let swap = kibibytes("/proc/meminfo", "SwapFree:").unwrap_or(0);
    let held = kibibytes("/proc/self/status", "RssAnon:").unwrap_or(0);
    let in_group = group_limit().map(|limit| limit.saturating_sub(held));
    let in_machine = kibibytes("/proc/meminfo", "MemAvailable:").map(|free| free + swap);
    in_machine.into_iter().chain(in_group).min()
}

fn group_limit() -> Option<u64> {
    limit_of_groups(&fs::read_to_string("/proc/self/cgroup").ok()?, Path::new("/sys/fs/cgroup"))
}

/// The least limit of the control groups in `membership` and of all above them. Slurm sets it on the
/// job and not on its step, and a container sees its own group as the root.
fn limit_of_groups(membership: &str, root: &Path) -> Option<u64> {
    let limit = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (root, file) = match controllers {
            "" => (root.to_owned(), "memory.max"),
            _ if controllers.split(',').any(|name| name == "memory") => {
                (root.join("memory"), "memory.limit_in_bytes")
            }
            _ => return None,
        };
        let groups = Path::new(group.trim_start_matches('/')).ancestors();
        groups.filter_map(|group| number_in(root.join(group).join(file), "")).min()
    };
    membership.lines().filter_map(limit).min()
}

/// The bytes in a line such as `MemTotal: 123 kB` of one of Linux's status files.
fn kibibytes(file: &str, key: &str) -> Option<u64> {
    number_in(file, key)?.checked_mul(1024)
}

/// The number after `key`. A limit that is not set has a word in its place.
fn number_in(file: impl AsRef<Path>, key: &str) -> Option<u64> {
    let text = fs::read_to_string(file).ok()?;
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_limit_is_the_least_of_a_group_and_those_above_it() {
        let root = tempfile::tempdir().unwrap();
        for (file, limit) in [
            ("slurm/job_7/memory.max", "4000\n"),
            ("slurm/job_7/step_0/memory.max", "max\n"),
            ("slurm/job_8/memory.max", "1000\n"),
            ("slurm/memory.max", "9000\n"),
            ("memory/memory.limit_in_bytes", "8000\n"),
            ("memory/unit/memory.limit_in_bytes", "3000\n"),
        ] {
            let path = root.path().join(file);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, limit).unwrap();
        }
        let limit = |membership| limit_of_groups(membership, root.path());
        assert_eq!(limit("0::/slurm/job_7/step_0\n"), Some(4000));
        assert_eq!(limit("5:cpu:/slurm/job_8\n4:memory:/unit\n0::/\n"), Some(3000));
        assert_eq!(limit("4:blkio,memory:/outside/of/the/container\n"), Some(8000));
        assert_eq!(limit("0::/\n"), None);
    }
}
