//! Tunes the C library's allocator.

/// Makes all threads share one heap. Call it before any thread starts.
///
/// By default glibc gives each thread a heap of its own, and each stays as large as it has ever been. Kept receipts
/// drift between those heaps as clients come and go, so the process would grow for days.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
pub fn use_one_heap() {
    // SAFETY: it takes two integers, and no other thread is in the allocator.
    unsafe { libc::mallopt(libc::M_ARENA_MAX, 1) };
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn use_one_heap() {}

/// Asks for the next 2 MiB of the heap as one huge page. Call it before any thread starts.
///
/// A short run touches some 200 new pages of heap, and the kernel takes five times as long to hand those out one by
/// one. Where huge pages are switched off, this changes nothing.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
pub fn start_heap_on_huge_page() {
    const HUGE_PAGE: usize = 2 << 20;
    // Wherever a block of this size starts, a whole huge page lies inside it.
    const BLOCK: usize = 2 * HUGE_PAGE + 4096;

    // With these limits the block comes from the heap, and what is freed of it stays there.
    for limit in [libc::M_MMAP_THRESHOLD, libc::M_TRIM_THRESHOLD] {
        // SAFETY: it takes two integers, and no other thread is in the allocator.
        unsafe { libc::mallopt(limit, 2 * BLOCK as libc::c_int) };
    }
    let mut block = Vec::<u8>::with_capacity(BLOCK);
    let gap = HUGE_PAGE - block.as_ptr().addr() % HUGE_PAGE;
    let page = block.as_mut_ptr().wrapping_add(gap);
    // SAFETY: the range is inside `block`, and this advice does not change what it holds.
    unsafe { libc::madvise(page.cast(), HUGE_PAGE, libc::MADV_HUGEPAGE) };
    // The gap stays taken, so that the next allocation starts where the huge page does.
    block.shrink_to(gap);
    std::hint::black_box(block).leak();
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn start_heap_on_huge_page() {}
