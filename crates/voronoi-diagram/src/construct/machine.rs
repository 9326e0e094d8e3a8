//! Two favours from the machine that safe Rust cannot ask for. Neither changes any result. This is
//! the only unsafe code in the library; `docs/performance.md` says what it buys.

#![allow(unsafe_code)]

/// Runs `work`, compiled for 256-bit vectors if the processor has them. That reaches only as far as
/// inlining does, so `work` and what it calls should be `#[inline(always)]`.
///
/// Rust never fuses or reorders floating-point operations, so both versions give the same bits.
#[inline(always)]
pub fn with_wide_vectors<R>(work: impl FnOnce() -> R) -> R {
    #[cfg(target_arch = "x86_64")]
    if is_x86_feature_detected!("avx2") && is_x86_feature_detected!("bmi2") {
        #[target_feature(enable = "avx2,bmi2")]
        fn wide<R>(work: impl FnOnce() -> R) -> R {
            work()
        }
        // SAFETY: all that `wide` requires is these two features, and they have just been detected.
        return unsafe { wide(work) };
    }
    work()
}

/// Asks Linux to back a large array that has not been touched yet with huge pages, which takes 512
/// times fewer page faults. A refusal does no harm.
pub fn with_huge_pages<T>(items: Vec<T>) -> Vec<T> {
    #[cfg(target_os = "linux")]
    {
        use std::ffi::{c_int, c_void};

        const HUGE_PAGE: usize = 2 << 20;
        const MADV_HUGEPAGE: c_int = 14;
        unsafe extern "C" {
            fn madvise(start: *mut c_void, length: usize, advice: c_int) -> c_int;
        }
        let start = items.as_ptr().cast::<u8>();
        let skipped = start.addr().wrapping_neg() % HUGE_PAGE;
        let bytes = items.capacity() * size_of::<T>();
        let length = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
        if length > 0 {
            let start = start.wrapping_add(skipped).cast_mut().cast();
            // SAFETY: the range is inside the vector's own allocation, and this advice changes
            // neither what memory holds nor whether it may be used.
            unsafe { madvise(start, length, MADV_HUGEPAGE) };
        }
    }
    items
}
