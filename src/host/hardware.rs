//! The only `unsafe` in trickc: two hints to the hardware, neither of which can change a result.
//!
//! docs/performance.md says what each is worth.

#![allow(unsafe_code)]

/// Asks for a cache line early, so that a batch of look-ups waits for memory together.
#[inline(always)]
pub fn prefetch<Item>(item: &Item) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 processor has the instruction, and it reads and writes nothing.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(std::ptr::from_ref(item).cast());
    }
    let _ = item;
}

/// Asks for huge pages under a large buffer, which spares most page faults and address translations.
pub fn prefer_huge_pages<Item>(items: &mut Vec<Item>) {
    #[cfg(target_os = "linux")]
    if items.capacity() * size_of::<Item>() >= 4 << 20 {
        // Advising whole pages keeps the mapping in one piece, so that it can still grow in place.
        let start = items.as_mut_ptr().cast::<u8>();
        let before = start.addr() % 4096;
        let length = before + items.capacity() * size_of::<Item>();
        // SAFETY: the pages are mapped, as each holds part of the buffer, and this advice leaves their contents alone.
        unsafe { libc::madvise(start.wrapping_sub(before).cast(), length, libc::MADV_HUGEPAGE) };
    }
    let _ = items;
}
