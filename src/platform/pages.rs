//! Huge pages for large arrays that are read at random.
//!
//! With ordinary pages nearly every such read misses the processor's table of pages too. Many Linux
//! systems give huge ones only to memory that asks for them before its first use.

use crate::tuning::memory::MIN_HUGE_BYTES;

/// An empty list with this capacity.
#[inline]
pub fn with_capacity<T>(capacity: usize) -> Vec<T> {
    let mut items = Vec::with_capacity(capacity);
    if capacity * size_of::<T>() >= MIN_HUGE_BYTES {
        ask_for_huge_pages(items.spare_capacity_mut());
    }
    items
}

/// As `vec![item; len]`.
#[inline]
pub fn filled<T: Clone>(item: T, len: usize) -> Vec<T> {
    let mut items = with_capacity(len);
    items.resize(len, item);
    items
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code, reason = "the system call takes a pointer")]
fn ask_for_huge_pages<T>(memory: &mut [T]) {
    const HUGE_PAGE: usize = 2 << 20;
    let first = memory.as_mut_ptr().cast::<u8>();
    let bytes = size_of_val(memory);
    let skipped = first.align_offset(HUGE_PAGE).min(bytes);
    let start = first.wrapping_add(skipped);
    let len = (bytes - skipped) / HUGE_PAGE * HUGE_PAGE;
    // SAFETY: the range lies within `memory`, and this advice changes no byte. A refusal does no harm.
    _ = unsafe { rustix::mm::madvise(start.cast(), len, rustix::mm::Advice::LinuxHugepage) };
}

#[cfg(not(target_os = "linux"))]
fn ask_for_huge_pages<T>(_: &mut [T]) {}
