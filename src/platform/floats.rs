//! The floating-point environment, which is the default one inside the library.
//!
//! A host may trap on invalid operations, flush tiny numbers to zero (`-ffast-math` does), or round
//! in another direction. Rust code is compiled for none of that, and infinite limits would trap. So
//! each call sets the default, and gives the host its own back in callbacks and on return.

#![allow(unsafe_code, reason = "only the system can do this")]

use std::cell::Cell;

thread_local! {
    /// The environment that the host had when it last called into the library on this thread.
    static HOST: Cell<Environment> = const { Cell::new(Environment(control::DEFAULT)) };
}

/// The processor's settings for rounding, traps and tiny numbers.
#[derive(Clone, Copy)]
pub struct Environment(control::Word);

impl Environment {
    pub fn of_host() -> Self {
        HOST.get()
    }

    /// Calls a function of the host in this environment.
    #[inline]
    pub fn call<T>(self, callback: impl FnOnce() -> T) -> T {
        if control::is_default(self.0) {
            return callback();
        }
        // SAFETY: only foreign code runs until the default is back.
        unsafe { control::set(self.0) };
        let outcome = callback();
        // SAFETY: this is the environment that Rust assumes.
        unsafe { control::set(control::DEFAULT) };
        outcome
    }
}

/// Does the work of an exported function in the default environment. `work` must not unwind.
#[inline]
pub fn in_default<T>(work: impl FnOnce() -> T) -> T {
    let host = control::get();
    let outer = HOST.replace(Environment(host));
    let is_changed = !control::is_default(host);
    if is_changed {
        // SAFETY: this is the environment that Rust assumes.
        unsafe { control::set(control::DEFAULT) };
    }
    let outcome = without_inlining(work);
    if is_changed {
        // SAFETY: it is the caller's own, and no arithmetic follows before the return.
        unsafe { control::set(host) };
    }
    HOST.set(outer);
    outcome
}

/// Keeps the compiler from moving arithmetic out of `work`, past a change of the environment.
#[inline(never)]
fn without_inlining<T>(work: impl FnOnce() -> T) -> T {
    work()
}

#[cfg(target_arch = "x86_64")]
mod control {
    use std::arch::asm;

    /// The register MXCSR. Its lowest six bits are flags of past exceptions, and no settings.
    pub type Word = u32;
    pub const DEFAULT: Word = 0x1f80;

    pub fn is_default(word: Word) -> bool {
        word & !0x3f == DEFAULT
    }

    pub fn get() -> Word {
        let mut word = 0;
        // SAFETY: it stores four bytes at a valid address.
        unsafe { asm!("stmxcsr [{}]", in(reg) &mut word, options(nostack, preserves_flags)) };
        word
    }

    pub unsafe fn set(word: Word) {
        // SAFETY: it loads four bytes from a valid address, and the caller vouches for the effect.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &word, options(nostack)) };
    }
}

#[cfg(target_arch = "aarch64")]
mod control {
    use std::arch::asm;

    /// FPCR.
    pub type Word = u64;
    pub const DEFAULT: Word = 0;

    pub fn is_default(word: Word) -> bool {
        word == DEFAULT
    }

    pub fn get() -> Word {
        let word;
        // SAFETY: it only reads a register.
        unsafe { asm!("mrs {}, fpcr", out(reg) word, options(nostack, preserves_flags)) };
        word
    }

    pub unsafe fn set(word: Word) {
        // SAFETY: the caller vouches for the effect.
        unsafe { asm!("msr fpcr, {}", in(reg) word, options(nostack)) };
    }
}

#[cfg(not(any(target_arch = "x86_64", target_arch = "aarch64")))]
mod control {
    pub type Word = u8;
    pub const DEFAULT: Word = 0;

    pub fn is_default(_: Word) -> bool {
        true
    }

    pub fn get() -> Word {
        DEFAULT
    }

    pub unsafe fn set(_: Word) {}
}
