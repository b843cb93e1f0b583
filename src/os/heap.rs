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

/// Asks for the next 24 MiB of the heap in huge pages. Call it before any thread starts.
///
/// Even a short `render` touches some 200 new pages of heap, and the kernel takes five times as long to hand those out
/// one by one. A huge page takes memory only once it is touched. Where huge pages are switched off, the
/// kernel ignores the request.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
#[expect(unsafe_code)]
pub fn use_huge_pages() {
    const HUGE_PAGE: usize = 2 << 20;
    const LENGTH: usize = 12 * HUGE_PAGE;
    // Wherever a block of this size starts, that many whole huge pages lie inside it.
    const BLOCK: usize = LENGTH + HUGE_PAGE;
    let set = |option, bytes: usize| {
        // SAFETY: it takes two integers, and no other thread is in the allocator.
        unsafe { libc::mallopt(option, bytes as libc::c_int) };
    };

    // With these limits the block comes from the heap, and what is freed of it stays there.
    set(libc::M_MMAP_THRESHOLD, BLOCK + HUGE_PAGE);
    set(libc::M_TRIM_THRESHOLD, BLOCK + HUGE_PAGE);
    let mut block = Vec::<u8>::new();
    if block.try_reserve_exact(BLOCK).is_err() {
        return;
    }
    let gap = HUGE_PAGE - block.as_ptr().addr() % HUGE_PAGE;
    let first_page = block.as_mut_ptr().wrapping_add(gap);
    // SAFETY: the range is inside `block`, and this advice does not change what it holds.
    unsafe { libc::madvise(first_page.cast(), LENGTH, libc::MADV_HUGEPAGE) };
    // The gap stays taken, so that the next allocation starts where the first huge page does.
    block.shrink_to(gap);
    std::hint::black_box(block).leak();
    // From here on a large block gets a mapping of its own again, which can grow without being copied.
    set(libc::M_MMAP_THRESHOLD, HUGE_PAGE);
}

#[cfg(not(all(target_os = "linux", target_env = "gnu")))]
pub fn use_huge_pages() {}
