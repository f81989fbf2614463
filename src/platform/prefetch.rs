//! Asking for memory before it is needed.
//!
//! A loop whose branches depend on what it loads waits for one cache miss at a time. If it knows
//! where its later steps will start, this lets the misses overlap.

/// Starts loading `items[index]`. It has no other effect, and the index may be out of range.
#[inline(always)]
#[allow(unsafe_code, reason = "stable Rust has no safe prefetch")]
pub fn prefetch<T>(items: &[T], index: u32) {
    let _address = items.as_ptr().wrapping_add(index as usize);
    // SAFETY: a prefetch never faults and changes nothing, and every x86-64 processor has it.
    #[cfg(target_arch = "x86_64")]
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(_address.cast());
    }
}
