//! Counts the objects that this thread's values own, for `--stats` and the limits on memory.

use std::cell::Cell;

/// A reference count and the allocator's own header.
const OVERHEAD: usize = 32;

struct Counters {
    allocations: Cell<u64>,
    frees: Cell<u64>,
    bytes: Cell<usize>,
    peak_bytes: Cell<usize>,
}

thread_local! {
    static HEAP: Counters = const {
        Counters {
            allocations: Cell::new(0),
            frees: Cell::new(0),
            bytes: Cell::new(0),
            peak_bytes: Cell::new(0),
        }
    };
}

#[inline]
pub fn allocated(bytes: usize) {
    HEAP.with(|heap| {
        heap.allocations.set(heap.allocations.get() + 1);
        heap.bytes.set(heap.bytes.get() + bytes + OVERHEAD);
        heap.peak_bytes.set(heap.peak_bytes.get().max(heap.bytes.get()));
    });
}

#[inline]
pub fn freed(bytes: usize) {
    HEAP.with(|heap| {
        heap.frees.set(heap.frees.get() + 1);
        heap.bytes.set(heap.bytes.get() - bytes - OVERHEAD);
    });
}

pub fn bytes_in_use() -> usize {
    HEAP.with(|heap| heap.bytes.get())
}

/// The line that `--stats` prints.
pub fn statistics() -> String {
    HEAP.with(|heap| {
        let (allocations, peak) = (heap.allocations.get(), heap.peak_bytes.get());
        let live = allocations - heap.frees.get();
        format!("m2c: allocations={allocations} peak_bytes={peak} live_at_exit={live}")
    })
}

/// How much a program may use. Rust aborts when an allocation fails, so this stays well below
/// what the system would give.
#[cfg(unix)]
pub fn bytes_available() -> usize {
    let limit = |resource| {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
        // SAFETY: the call writes one `rlimit`.
        unsafe { libc::getrlimit(resource, &mut limit) };
        usize::try_from(limit.rlim_cur).unwrap_or(usize::MAX)
    };
    // SAFETY: `sysconf` touches no memory.
    let setting = |name| usize::try_from(unsafe { libc::sysconf(name) }).unwrap_or(usize::MAX);
    let physical = setting(libc::_SC_PHYS_PAGES).saturating_mul(setting(libc::_SC_PAGESIZE));
    let capped = limit(libc::RLIMIT_AS).min(limit(libc::RLIMIT_DATA));
    // m2c's own code and stack count against a cap too.
    let own = 640 << 20;
    physical.min(capped.saturating_sub(own).max(capped / 16)) / 4 * 3
}

#[cfg(not(unix))]
pub fn bytes_available() -> usize {
    usize::MAX / 2
}
