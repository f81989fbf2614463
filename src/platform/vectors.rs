//! Wider vector instructions, chosen at run time so that the binary stays portable.

/// Runs `work` with AVX2 if the processor has it. That reaches only the code which is inlined into
/// `work`, so the closure and the hot functions under it must be `#[inline(always)]`.
#[inline(always)]
#[allow(unsafe_code, reason = "only the caller can vouch for a processor's features")]
pub fn with_wide_vectors<T>(work: impl FnOnce() -> T) -> T {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") {
        #[target_feature(enable = "avx2")]
        fn with_avx2<T>(work: impl FnOnce() -> T) -> T {
            work()
        }
        // SAFETY: `with_avx2` needs nothing but AVX2, which the processor was just seen to have.
        return unsafe { with_avx2(work) };
    }
    work()
}
