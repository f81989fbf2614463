//! Running out of memory: one line, the answers that nothing has kept, and status 2.
//!
//! Rust aborts when an allocation fails, and its hook for that is not stable. So the allocator
//! itself ends the process, and from then on nothing may allocate.

#![allow(unsafe_code, reason = "an allocator cannot be written without it")]

use std::alloc::{GlobalAlloc, Layout};
use std::io::Write;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::platform::signals::UnlockedStderr;
use umst::Answer;
use umst::platform::memory::{attempt, is_attempt};

/// The answers that were paid for, and that are in no journal and no output yet.
static UNKEPT: Mutex<Vec<Answer>> = Mutex::new(Vec::new());

/// Notes an answer that must be shown if memory runs out.
pub fn remember(answer: Answer) {
    let mut unkept = UNKEPT.lock().unwrap_or_else(PoisonError::into_inner);
    if attempt(|| unkept.try_reserve(1)) {
        return unkept.push(answer);
    }
    drop(unkept);
    give_up(Some(answer))
}

fn give_up(last: Option<Answer>) -> ! {
    static HAS_BEGUN: AtomicBool = AtomicBool::new(false);
    while HAS_BEGUN.swap(true, Ordering::SeqCst) {
        std::thread::sleep(std::time::Duration::MAX);
    }
    let unkept = UNKEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let mut out = UnlockedStderr;
    _ = writeln!(
        out,
        "error: out of memory: raise the limit of the job, container or `ulimit`, or take fewer edges"
    );
    if !unkept.is_empty() || last.is_some() {
        _ = writeln!(
            out,
            "note: the oracle's answers follow as EDGE: WEIGHT, since no journal has them"
        );
    }
    for Answer { edge, value } in unkept.iter().chain(&last) {
        _ = match value.is_known() {
            true => writeln!(out, "{edge}: {:?}", value.lower),
            false => writeln!(out, "{edge}: {:?} {:?}", value.lower, value.upper),
        };
    }
    umst::io::remove_drafts();
    signal_hook::low_level::exit(2)
}

/// An allocator that fails only where its caller can go on.
pub struct ExitOnFailure<A>(pub A);

#[inline]
fn granted(block: *mut u8) -> *mut u8 {
    if block.is_null() && !is_attempt() { give_up(None) } else { block }
}

// SAFETY: every call goes to the inner allocator unchanged, and giving up never unwinds.
unsafe impl<A: GlobalAlloc> GlobalAlloc for ExitOnFailure<A> {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { self.0.alloc(layout) })
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { self.0.alloc_zeroed(layout) })
    }

    #[inline]
    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        // SAFETY: the caller keeps the same contract.
        granted(unsafe { self.0.realloc(block, layout, size) })
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        // SAFETY: the caller keeps the same contract.
        unsafe { self.0.dealloc(block, layout) }
    }
}
