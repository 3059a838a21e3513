//! Catching, passing on and dying of signals. Where there are none, this does nothing.

pub use platform::*;

#[cfg(unix)]
mod platform {
    use libc::{SIGHUP, SIGINT, SIGKILL, SIGPIPE, SIGQUIT, SIGTERM, SIGXFSZ};
    use std::os::unix::process::ExitStatusExt;
    use std::process::ExitStatus;
    use std::time::{Duration, Instant};

    /// The signals that ask a process to end, rather than report a fault in it.
    const REQUESTS: [i32; 5] = [SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE];

    /// How long a child has to remove its own temporary files.
    const GRACE: Duration = Duration::from_secs(1);

    /// A closed pipe ends m2c quietly, and a limit on file size is a failed write like any other.
    pub fn set_up_signals() {
        // SAFETY: neither disposition runs any code.
        unsafe {
            libc::signal(SIGPIPE, libc::SIG_DFL);
            libc::signal(SIGXFSZ, libc::SIG_IGN);
        }
    }

    /// Calls `handler` on a thread of its own. What the caller ignores, as `nohup` does, stays so.
    pub fn watch(handler: fn(i32)) {
        let wanted = REQUESTS.into_iter().filter(|&signal| !is_ignored(signal));
        if let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) {
            std::thread::spawn(move || signals.forever().for_each(handler));
        }
    }

    fn is_ignored(signal: i32) -> bool {
        // SAFETY: all zeros is a valid `sigaction`, and with a null new action the call only reads.
        unsafe {
            let mut action: libc::sigaction = std::mem::zeroed();
            libc::sigaction(signal, std::ptr::null(), &mut action);
            action.sa_sigaction == libc::SIG_IGN
        }
    }

    /// Passes the signal on, and kills the children that have not ended soon after.
    pub fn stop(children: &[i32], signal: i32) {
        // SAFETY: `kill` touches no memory.
        let send =
            |signal| children.iter().filter(|&&id| unsafe { libc::kill(id, signal) == 0 }).count();
        let start = Instant::now();
        send(signal);
        while send(0) > 0 && start.elapsed() < GRACE {
            std::thread::sleep(Duration::from_millis(5));
        }
        send(SIGKILL);
    }

    /// Dies of the signal, so that a shell or make knows to stop too.
    pub fn end_by(signal: i32) -> ! {
        let _ = signal_hook::low_level::emulate_default_handler(signal);
        std::process::exit(128 + signal)
    }

    pub fn end_by_closed_pipe() -> ! {
        end_by(SIGPIPE)
    }

    /// Ends as a child did if it was asked to; otherwise gives its status as a shell would.
    pub fn end_like(status: ExitStatus) -> u8 {
        match status.signal() {
            Some(signal) if REQUESTS.contains(&signal) => end_by(signal),
            Some(signal) => (128 + signal) as u8,
            None => status.code().unwrap_or(1) as u8,
        }
    }
}

#[cfg(not(unix))]
mod platform {
    pub fn set_up_signals() {}

    pub fn watch(_handler: fn(i32)) {}

    pub fn stop(_children: &[i32], _signal: i32) {}

    pub fn end_by(signal: i32) -> ! {
        std::process::exit(128 + signal)
    }

    pub fn end_by_closed_pipe() -> ! {
        std::process::exit(0)
    }

    pub fn end_like(status: std::process::ExitStatus) -> u8 {
        status.code().unwrap_or(1) as u8
    }
}
