//! What the daemon asks of the operating system.

/// Whether standard output has lost its last reader.
pub fn stdout_is_closed() -> bool {
    // macOS reports a hang-up only for a descriptor of which some event is asked.
    let mut stdout = libc::pollfd {
        fd: libc::STDOUT_FILENO,
        events: libc::POLLOUT,
        revents: 0,
    };
    // SAFETY: the pointer is to one live `pollfd`, as the count says.
    unsafe { libc::poll(&mut stdout, 1, 0) };
    stdout.revents & (libc::POLLERR | libc::POLLHUP) != 0
}

/// Raises the limit on open files towards `wanted`, and returns what it is then. macOS starts at 256.
pub fn allow_open_files(wanted: usize) -> usize {
    let mut limit = libc::rlimit {
        rlim_cur: libc::RLIM_INFINITY,
        rlim_max: libc::RLIM_INFINITY,
    };
    // SAFETY: each pointer is to a live `rlimit`, which a failure leaves as it is.
    unsafe {
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
        let rlim_cur = limit
            .rlim_max
            .min(wanted as libc::rlim_t)
            .max(limit.rlim_cur);
        libc::setrlimit(libc::RLIMIT_NOFILE, &libc::rlimit { rlim_cur, ..limit });
        libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit);
    }
    limit.rlim_cur.try_into().unwrap_or(usize::MAX)
}
