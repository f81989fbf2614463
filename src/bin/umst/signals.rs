//! Delaying a signal's effect until the answers that were paid for have been saved or printed.

use std::ffi::c_int;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, LazyLock, Once};
use std::thread;
use std::time::Duration;

use crate::platform::signals::record_in;
use signal_hook::low_level;

/// How often a wait is interrupted to look for a signal.
pub const TICK: Duration = Duration::from_millis(20);
/// How long an output may take after a signal.
const STUCK: Duration = Duration::from_secs(3);

/// The last signal that came, or 0.
static RECEIVED: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);

/// Whether a signal kills umst's child processes too. A study sets this. An oracle is not killed here, because
/// its last answers must still be read.
pub static KILLS_CHILDREN: AtomicBool = AtomicBool::new(false);

static HANDLED: Once = Once::new();

/// From now on the signals that would end umst are only recorded. One that is ignored, as under
/// `nohup`, stays ignored.
pub fn defer() -> std::io::Result<()> {
    // This keeps `clean_up_on_signal` from starting its thread, which would end the process at once. Here
    // `unless_stuck` removes half-written files.
    HANDLED.call_once(|| ());
    record_in(&RECEIVED)
}

/// From now on a signal first removes half-written output files and kills any outside solver, and then ends
/// umst. If that cannot be arranged, the signal simply ends umst.
pub fn clean_up_on_signal() {
    let watch = || loop {
        thread::sleep(TICK);
        die_if_received();
    };
    HANDLED
        .call_once(|| _ = thread::Builder::new().spawn(watch).and_then(|_| record_in(&RECEIVED)));
}

/// The name of the signal that has come, if one has.
pub fn received() -> Option<&'static str> {
    number().and_then(low_level::signal_name)
}

/// Does `work`, which may block for ever on a pipe that nobody reads. If a signal has come and it
/// does not end soon, `rescue` gets its turn and the signal ends the process.
pub fn unless_stuck<T>(work: impl FnOnce() -> T, rescue: impl FnOnce() + Send) -> T {
    thread::scope(|scope| {
        let (working, done) = mpsc::channel::<()>();
        let watch = move || {
            let is_working = |time| done.recv_timeout(time) == Err(RecvTimeoutError::Timeout);
            while number().is_none() && is_working(TICK) {}
            if is_working(STUCK) {
                // The rescue can block too.
                _ = thread::Builder::new().spawn(|| (thread::sleep(STUCK), die_if_received()));
                rescue();
                die_if_received();
            }
        };
        _ = thread::Builder::new().spawn_scoped(scope, watch);
        let result = work();
        drop(working);
        result
    })
}

/// If a signal has been recorded, cleans up and dies of it, so that a shell or a scheduler sees the cause.
pub fn die_if_received() {
    if let Some(signal) = number() {
        umst::io::remove_drafts();
        if KILLS_CHILDREN.load(Ordering::SeqCst) {
            crate::platform::child::kill_all();
        }
        _ = low_level::emulate_default_handler(signal);
    }
}

fn number() -> Option<c_int> {
    Some(RECEIVED.load(Ordering::SeqCst) as c_int).filter(|&signal| signal != 0)
}
