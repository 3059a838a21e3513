//! Running a command to its end, and checking how it went.

use std::ffi::OsStr;
use std::path::Path;
use std::process::Command;
use std::time::Duration;

/// Long enough for a loaded machine: it is there to stop a hang, not to measure.
const PATIENCE: Duration = Duration::from_secs(300);

#[must_use = "nothing happens until it is run"]
pub struct Job {
    command: Command,
    input: Vec<u8>,
    timeout: Duration,
}

impl Job {
    /// Starts without the variables that would make results differ between developers.
    pub fn new(program: impl AsRef<OsStr>) -> Job {
        let mut command = Command::new(program);
        for name in ["CC", "CFLAGS", "CPPFLAGS", "LDFLAGS", "NO_COLOR", "MAKEFLAGS", "MAKELEVEL"] {
            command.env_remove(name);
        }
        Job { command, input: Vec::new(), timeout: PATIENCE }
    }

    pub fn arg(self, argument: impl AsRef<OsStr>) -> Job {
        self.args([argument])
    }

    pub fn args(mut self, arguments: impl IntoIterator<Item: AsRef<OsStr>>) -> Job {
        self.command.args(arguments);
        self
    }

    pub fn env(mut self, name: &str, value: impl AsRef<OsStr>) -> Job {
        self.command.env(name, value);
        self
    }

    pub fn current_dir(mut self, folder: impl AsRef<Path>) -> Job {
        self.command.current_dir(folder);
        self
    }

    pub fn stdin(self, input: impl Into<Vec<u8>>) -> Job {
        Job { input: input.into(), ..self }
    }

    pub fn timeout(self, seconds: u64) -> Job {
        Job { timeout: Duration::from_secs(seconds), ..self }
    }

    /// For a test that handles the process itself.
    pub fn into_command(self) -> Command {
        self.command
    }

    pub fn run(self) -> Outcome {
        let command = format!("{:?}", self.command);
        let output = assert_cmd::Command::from_std(self.command)
            .write_stdin(self.input)
            .timeout(self.timeout)
            .output()
            .unwrap_or_else(|error| panic!("cannot start {command}: {error}"));
        Outcome {
            command,
            status: output.status.code().unwrap_or(Outcome::KILLED),
            stdout: String::from_utf8_lossy(&output.stdout).into_owned(),
            stderr: String::from_utf8_lossy(&output.stderr).into_owned(),
        }
    }

    /// Runs it, requires status 0, and gives its standard output.
    #[track_caller]
    pub fn stdout(self) -> String {
        self.run().success().stdout
    }
}

#[derive(Clone, Debug)]
pub struct Outcome {
    command: String,
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    /// The status of a command that a signal, or the timeout, ended.
    pub const KILLED: i32 = -1;

    #[track_caller]
    pub fn success(self) -> Outcome {
        self.fails(0, &[])
    }

    /// Requires this status, and each of these texts in standard error.
    #[track_caller]
    pub fn fails(self, status: i32, texts: &[&str]) -> Outcome {
        assert!(self.status == status, "expected status {status} from {self}");
        for text in texts {
            assert!(self.stderr.contains(text), "expected {text:?} in the errors of {self}");
        }
        self
    }

    /// Requires exactly this standard output.
    #[track_caller]
    pub fn prints(self, expected: &str) -> Outcome {
        if self.stdout != expected {
            let diff = similar::TextDiff::from_lines(expected, self.stdout.as_str());
            let diff = diff.unified_diff().header("expected", "printed").to_string();
            panic!("{}\nfrom {self}", start_of(&diff));
        }
        self
    }
}

impl std::fmt::Display for Outcome {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let note = if self.status == Outcome::KILLED { " (a signal, or the timeout)" } else { "" };
        writeln!(out, "{}\nstatus {}{note}", self.command, self.status)?;
        write!(
            out,
            "--- stdout\n{}\n--- stderr\n{}",
            start_of(&self.stdout),
            start_of(&self.stderr)
        )
    }
}

fn start_of(text: &str) -> &str {
    &text[..text.floor_char_boundary(3000)]
}
