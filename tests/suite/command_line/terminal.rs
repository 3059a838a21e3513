//! What differs when standard error is a terminal.

use super::hello;
use crate::support::Job;
use std::fs::File;
use std::io::Read;
use std::os::fd::FromRawFd;
use std::process::Stdio;
use std::ptr::null_mut;

/// Gives what a job writes to standard error, which is a pseudo-terminal. `watch` is shown it as
/// it grows.
fn on_terminal(job: Job, mut watch: impl FnMut(&str)) -> String {
    let (mut near, mut far) = (0, 0);
    // SAFETY: `openpty` writes two new descriptors, and takes null for what is not wanted.
    let (mut near, far) = unsafe {
        assert_eq!(libc::openpty(&mut near, &mut far, null_mut(), null_mut(), null_mut()), 0);
        (File::from_raw_fd(near), File::from_raw_fd(far))
    };
    let mut child = job.into_command().stdout(Stdio::null()).stderr(far).spawn().unwrap();
    let (mut shown, mut buffer) = (String::new(), [0; 4096]);
    while let Ok(count @ 1..) = near.read(&mut buffer) {
        shown += &String::from_utf8_lossy(&buffer[..count]);
        watch(&shown);
    }
    child.wait().unwrap();
    shown
}

#[test]
fn colour_is_for_terminals_that_want_it() {
    let folder = hello();
    folder.write("bad.m", "(");
    let check = || folder.m2c(["check", "bad.m"]).env("TERM", "xterm");
    assert!(on_terminal(check(), |_| {}).contains("\x1b["));
    for job in [check().env("NO_COLOR", "1"), check().env("TERM", "dumb")] {
        let shown = on_terminal(job, |_| {});
        assert!(shown.contains("error: ") && !shown.contains("m\x1b["), "{shown:?}");
    }
}

#[test]
fn a_long_build_shows_progress_and_then_erases_it() {
    let folder = hello();
    folder.script("slow", "for _ in $(seq 600); do [ -e seen ] || sleep 0.1; done; exec cc \"$@\"");
    let build = || folder.m2c(["build", "-O0", "hello.m", "--cc", "./slow"]).env("TERM", "xterm");
    let shown = on_terminal(build(), |shown| {
        if shown.contains("m2c: compiling C file 1 of 1") {
            folder.write("seen", "");
        }
    });
    assert!(folder.join("seen").exists() && shown.ends_with("\r\x1b[K"), "{shown:?}");
    assert_eq!(build().run().success().stderr, "");
}
