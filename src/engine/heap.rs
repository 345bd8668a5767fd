//! The system's allocator, which keeps pages that were freed: how much it holds, and making it let go.

use std::fs::File;
use std::io::Read;

/// Keeps glibc from holding on to tens of MiB for each thread that has computed.
pub fn free_eagerly() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `mallopt` only sets thresholds, under the allocator's own lock.
    unsafe {
        libc::mallopt(libc::M_MXFAST, 0);
        libc::mallopt(libc::M_MMAP_THRESHOLD, 4 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}

/// Returns to the system the free pages that lie between blocks still in use.
pub fn release_memory() {
    #[cfg(target_env = "gnu")]
    // SAFETY: `malloc_trim` touches free blocks only, under the allocator's own locks.
    unsafe {
        libc::malloc_trim(0);
    }
}

/// The memory of this process as a scheduler sees it, on Linux. It allocates nothing.
pub(super) fn resident_bytes() -> Option<usize> {
    let mut line = [0; 64];
    let length = File::open("/proc/self/statm").ok()?.read(&mut line).ok()?;
    let pages = str::from_utf8(&line[..length]).ok()?.split(' ').nth(1)?;
    // SAFETY: `sysconf` takes no pointer, and answers -1 to what it does not know.
    let size = usize::try_from(unsafe { libc::sysconf(libc::_SC_PAGESIZE) }).ok()?;
    size.checked_mul(pages.parse().ok()?)
}
