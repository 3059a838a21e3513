//! Runs child processes so that a signal to m2c stops them too.

use super::cleanup::{Guard, Undo};
use std::io::{self, Read};
use std::process::{Child, Command, ExitStatus, Stdio};

/// The most of a tool's output that is kept.
const OUTPUT_LIMIT: u64 = 64 << 10;

/// Runs a tool, and gives its status and both its outputs as one text. It gets a process group of
/// its own, since a compiler driver does not pass a signal on to the programs that it starts.
pub fn capture(command: &mut Command) -> io::Result<(ExitStatus, String)> {
    let (mut reader, writer) = io::pipe()?;
    command.stdin(Stdio::null()).stdout(writer.try_clone()?).stderr(writer);
    #[cfg(unix)]
    std::os::unix::process::CommandExt::process_group(command, 0);
    let (mut child, _guard) = spawn(command, |id| -id)?;
    // The command holds the pipe open until its streams are replaced.
    command.stdout(Stdio::null()).stderr(Stdio::null());
    let mut printed = Vec::new();
    reader.by_ref().take(OUTPUT_LIMIT).read_to_end(&mut printed)?;
    let more = io::copy(&mut reader, &mut io::sink())?;
    let mut printed = String::from_utf8_lossy(&printed).into_owned();
    if more > 0 {
        printed += &format!("\n… and {more} more bytes\n");
    }
    Ok((child.wait()?, printed))
}

/// Runs the user's program on m2c's own streams.
pub fn run_in_foreground(command: &mut Command) -> io::Result<ExitStatus> {
    #[cfg(target_os = "linux")]
    // SAFETY: `prctl` is a plain system call, which may be made between fork and exec.
    unsafe {
        // Covers the one signal that m2c cannot catch.
        std::os::unix::process::CommandExt::pre_exec(command, || {
            libc::prctl(libc::PR_SET_PDEATHSIG, libc::SIGKILL);
            Ok(())
        });
    }
    let (mut child, _guard) = spawn(command, |id| id)?;
    child.wait()
}

fn spawn(command: &mut Command, to_stop: fn(i32) -> i32) -> io::Result<(Child, Guard)> {
    Guard::new(|| {
        let child = command.spawn()?;
        let undo = Undo::Stop(to_stop(child.id() as i32));
        Ok((child, undo))
    })
}
