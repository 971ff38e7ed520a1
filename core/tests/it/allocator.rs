//! An allocator that counts allocations, and looks through memory as it is freed. Each thread is watched alone.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::cell::Cell;

thread_local! {
    static ALLOCATIONS: Cell<usize> = const { Cell::new(0) };
    static SOUGHT: Cell<Option<&'static [u8]>> = const { Cell::new(None) };
    static SEEN: Cell<bool> = const { Cell::new(false) };
}

struct Watcher;

// SAFETY: every call is passed on to the system's allocator.
unsafe impl GlobalAlloc for Watcher {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        ALLOCATIONS.set(ALLOCATIONS.get() + 1);
        // SAFETY: the caller's contract is the same. Zeroed, so that `dealloc` may read every byte.
        unsafe { System.alloc_zeroed(layout) }
    }

    unsafe fn dealloc(&self, pointer: *mut u8, layout: Layout) {
        if let Some(sought) = SOUGHT.get() {
            // SAFETY: the block is still allocated, and was initialized.
            let freed = unsafe { std::slice::from_raw_parts(pointer, layout.size()) };
            SEEN.set(SEEN.get() || freed.windows(sought.len()).any(|part| part == sought));
        }
        // SAFETY: the caller's contract is the same.
        unsafe { System.dealloc(pointer, layout) }
    }
}

#[global_allocator]
static WATCHER: Watcher = Watcher;

pub fn allocations_by(work: impl FnOnce()) -> usize {
    let before = ALLOCATIONS.get();
    work();
    ALLOCATIONS.get() - before
}

/// Whether `work` frees memory that still holds `bytes`.
pub fn frees(bytes: &[u8], work: impl FnOnce()) -> bool {
    SOUGHT.set(Some(bytes.to_vec().leak()));
    work();
    SOUGHT.set(None);
    SEEN.take()
}
