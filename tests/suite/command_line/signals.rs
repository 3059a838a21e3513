//! An interrupted command leaves no child running, no file changed and nothing temporary.

use super::hello;
use crate::support::{Folder, Job, wait_until};
use std::io::Read;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::Stdio;

/// Sends m2c alone the signal once the file `started` is there, and requires it to die of that.
/// Its descendants hold its standard output open, so the end of that is the end of them all.
fn interrupt(folder: &Folder, job: Job, signal: i32) {
    let mut command = job.env("TMPDIR", folder.path()).into_command();
    // SAFETY: `signal` may be called between fork and exec. A background job ignores SIGINT.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, libc::SIG_DFL);
            Ok(())
        });
    }
    let mut m2c = command.stdout(Stdio::piped()).spawn().unwrap();
    wait_until("it has started", || folder.join("started").exists());
    // SAFETY: `kill` touches no memory.
    unsafe { libc::kill(m2c.id() as i32, signal) };
    assert_eq!(m2c.wait().unwrap().signal(), Some(signal));
    let mut output = m2c.stdout.take().unwrap();
    let reader = std::thread::spawn(move || output.read_to_end(&mut Vec::new()));
    wait_until("every child has ended", || reader.is_finished());
    std::fs::remove_file(folder.join("started")).unwrap();
}

#[test]
fn while_the_c_compiler_runs() {
    let folder = hello();
    // Like a real driver, it leaves the work to a process of its own.
    folder.script("slow", "exec 3>alive; : >$TMPDIR/own; sleep 600 & : >started; wait");
    folder.command("mkfifo").arg("alive").run().success();
    folder.write("out", "precious");
    folder.write("out.h", "precious");
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        let line = "build hello.m -o out --header out.h --split c --cc ./slow";
        let alive = folder.join("alive");
        let reader = std::thread::spawn(|| std::fs::read(alive));
        interrupt(&folder, folder.m2c(line.split(' ')), signal);
        wait_until("the compiler's child has ended", || reader.is_finished());
        assert_eq!([folder.read("out"), folder.read("out.h")], ["precious"; 2]);
        assert_eq!(folder.names(), ["alive", "hello.m", "out", "out.h", "slow"]);
    }
}

#[test]
fn while_the_program_runs() {
    let endless = "(defn spin [n] (spin n)) (write-file \"started\" \"\") (spin 0)";
    let folder = Folder::with(&[("a.m", endless)]);
    for (command, signal) in [("run", libc::SIGINT), ("run", libc::SIGTERM), ("eval", libc::SIGINT)]
    {
        interrupt(&folder, folder.m2c([command, "-O0", "a.m"]), signal);
        assert_eq!(folder.names(), ["a.m"]);
    }
}
