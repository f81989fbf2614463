//! The CPU time and the memory that processes have used, where the system tells.

#![allow(unsafe_code, reason = "the standard library has no getrusage")]

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// In user and kernel mode, on all threads.
    pub cpu_seconds: f64,
    /// How often a thread gave up its core.
    pub sleeps: i64,
    /// How often a thread was taken off its core.
    pub preemptions: i64,
    /// The peak of the resident memory.
    pub peak_bytes: u64,
}

#[derive(Clone, Copy)]
pub enum UsageOf {
    ThisProcess,
    /// Where the system cannot tell threads apart, this is the whole process.
    ThisThread,
    /// The descendants that have ended and been waited for. The memory is that of the largest.
    Children,
}

#[cfg(unix)]
#[allow(clippy::useless_conversion, reason = "a C long has 32 bits on some systems")]
pub fn usage(of: UsageOf) -> Option<Usage> {
    let who = match of {
        #[cfg(target_os = "linux")]
        UsageOf::ThisThread => libc::RUSAGE_THREAD,
        #[cfg(not(target_os = "linux"))]
        UsageOf::ThisThread => libc::RUSAGE_SELF,
        UsageOf::ThisProcess => libc::RUSAGE_SELF,
        UsageOf::Children => libc::RUSAGE_CHILDREN,
    };
    let mut used = std::mem::MaybeUninit::<libc::rusage>::zeroed();
    // SAFETY: the pointer is to a whole `rusage`, which holds only integers and so is valid as zeros.
    let used =
        unsafe { (libc::getrusage(who, used.as_mut_ptr()) == 0).then(|| used.assume_init()) }?;
    let seconds = |time: libc::timeval| time.tv_sec as f64 + time.tv_usec as f64 * 1e-6;
    let unit = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
    Some(Usage {
        cpu_seconds: seconds(used.ru_utime) + seconds(used.ru_stime),
        sleeps: used.ru_nvcsw.into(),
        preemptions: used.ru_nivcsw.into(),
        peak_bytes: used.ru_maxrss as u64 * unit,
    })
}

#[cfg(not(unix))]
pub fn usage(_: UsageOf) -> Option<Usage> {
    None
}

/// Calls `work`, and returns what this process used meanwhile. The sleeps are only those of the calling
/// thread, since the one that watches for signals sleeps all the time.
pub fn during<T>(work: impl FnOnce() -> T) -> (T, Option<Usage>) {
    let now = || {
        Some(Usage { sleeps: usage(UsageOf::ThisThread)?.sleeps, ..usage(UsageOf::ThisProcess)? })
    };
    let before = now();
    let result = work();
    let used = before.zip(now()).map(|(before, after)| Usage {
        cpu_seconds: after.cpu_seconds - before.cpu_seconds,
        sleeps: after.sleeps - before.sleeps,
        preemptions: after.preemptions - before.preemptions,
        ..after
    });
    (result, used)
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::thread::{sleep, spawn};
    use std::time::Duration;

    use super::*;

    #[test]
    fn the_sleeps_of_another_thread_do_not_count() {
        let nap = || (0..50).for_each(|_| sleep(Duration::from_micros(100)));
        let other = spawn(nap);
        let ((), busy) = during(|| while !other.is_finished() {});
        assert!(busy.unwrap().sleeps < 10 && during(nap).1.unwrap().sleeps >= 25);
    }
}
