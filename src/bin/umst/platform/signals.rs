//! The signals that end a process, and writing at a time when no lock may be taken.

use std::ffi::c_int;
use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicUsize;

use signal_hook::{consts, flag};

#[cfg(unix)]
const ENDING: &[c_int] = &[consts::SIGINT, consts::SIGTERM, consts::SIGHUP];
#[cfg(not(unix))]
const ENDING: &[c_int] = &[consts::SIGINT, consts::SIGTERM];

/// From now on a signal that would end the process only stores its number in `received`. One that is
/// ignored, as under `nohup`, stays ignored.
pub fn record_in(received: &Arc<AtomicUsize>) -> io::Result<()> {
    for &signal in ENDING.iter().filter(|&&signal| !is_ignored(signal)) {
        flag::register_usize(signal, Arc::clone(received), signal as usize)?;
    }
    // With a handler, a file that grows past `ulimit -f` is a failed write like any other.
    #[cfg(unix)]
    flag::register(consts::SIGXFSZ, Arc::default())?;
    Ok(())
}

#[cfg(unix)]
#[allow(unsafe_code, reason = "only the C library can tell what a signal is set to do")]
fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and without a new action the call only fills it.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn is_ignored(_: c_int) -> bool {
    false
}

/// Standard error without its lock, which a thread that waits for the end may hold.
pub struct UnlockedStderr;

impl Write for UnlockedStderr {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        #[cfg(unix)]
        return Ok(rustix::io::write(io::stderr(), bytes)?);
        #[cfg(not(unix))]
        io::stderr().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
