//! Finds a C compiler, and has it build generated C. Nothing passes through a shell.

pub mod cleanup;
mod compiler;
mod dependencies;
pub mod process;
mod signals;
mod target;

pub use compiler::{Choice, Compiler};
pub use dependencies::depfile;
pub use signals::{end_by_closed_pipe, end_like, set_up_signals};
pub use target::Target;

use crate::diagnostic::Diagnostic;
use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};

#[derive(Debug)]
pub struct Error {
    pub diagnostic: Box<Diagnostic>,
    /// The command that failed and what it printed, if it came to that.
    pub transcript: String,
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Error {
        Error { diagnostic: Box::new(diagnostic), transcript: String::new() }
    }
}

/// A C file, and the flags that it alone is compiled with.
pub struct Unit {
    pub path: PathBuf,
    pub flags: Vec<OsString>,
}

/// Each unit is compiled by a command of its own, as ccache and distcc need, and then linked.
pub struct Build<'a> {
    pub compiler: &'a Compiler,
    pub units: Vec<Unit>,
    /// Objects, archives, `-L` and `-l`.
    pub link_inputs: Vec<OsString>,
    /// Make one object file, not a program.
    pub object: bool,
    pub jobs: usize,
    /// Whether to learn which headers the units include.
    pub track_headers: bool,
    /// Where everything is written.
    pub scratch: &'a Path,
}

pub struct Built {
    pub path: PathBuf,
    /// What the compiler printed, though it succeeded.
    pub warnings: String,
    pub headers: Vec<PathBuf>,
}

impl Build<'_> {
    /// `progress` is told of each step, in a few words.
    pub fn run(&self, progress: &(dyn Fn(String) + Sync)) -> Result<Built, Error> {
        let mut warnings = self.compile_all(progress)?;
        let mut path = self.product(0, "o");
        if !self.object || self.units.len() > 1 || !self.link_inputs.is_empty() {
            progress("linking".into());
            path = self.scratch.join("linked").with_extension(std::env::consts::EXE_EXTENSION);
            warnings += &execute(self.link_command(&path), &path)?;
        }
        let lists =
            (0..self.units.len()).filter_map(|unit| std::fs::read(self.product(unit, "d")).ok());
        let headers =
            lists.flat_map(|list| dependencies::prerequisites(&String::from_utf8_lossy(&list)));
        let headers = headers.filter(|header| !header.starts_with(self.scratch)).collect();
        Ok(Built { path, warnings, headers })
    }

    fn compile_all(&self, progress: &(dyn Fn(String) + Sync)) -> Result<String, Error> {
        let (next, failed, count) = (AtomicUsize::new(0), AtomicBool::new(false), self.units.len());
        let take = || {
            Some(next.fetch_add(1, Relaxed)).filter(|&unit| unit < count && !failed.load(Relaxed))
        };
        let compile = |unit: usize| {
            progress(format!("compiling C file {} of {count}", unit + 1));
            let result = execute(self.compile_command(unit), &self.product(unit, "o"));
            failed.fetch_or(result.is_err(), Relaxed);
            (unit, result)
        };
        let work = || std::iter::from_fn(take).map(compile).collect::<Vec<_>>();
        let mut results = std::thread::scope(|scope| {
            let helpers: Vec<_> = (1..self.jobs.min(count)).map(|_| scope.spawn(work)).collect();
            let mut results = work();
            results.extend(
                helpers
                    .into_iter()
                    .flat_map(|helper| helper.join().expect("a compile job panicked")),
            );
            results
        });
        results.sort_by_key(|&(unit, _)| unit);
        results.into_iter().map(|(_, result)| result).collect()
    }

    fn product(&self, unit: usize, extension: &str) -> PathBuf {
        self.scratch.join(format!("unit{unit}.{extension}"))
    }

    fn compile_command(&self, unit: usize) -> Command {
        let mut command = self.compiler.command();
        command.args(&self.units[unit].flags);
        if self.track_headers {
            command.args(["-MD", "-MF"]).arg(self.product(unit, "d"));
        }
        command.arg("-c").arg(&self.units[unit].path).arg("-o").arg(self.product(unit, "o"));
        command
    }

    fn link_command(&self, output: &Path) -> Command {
        let objects = (0..self.units.len()).map(|unit| self.product(unit, "o").into());
        let mut command =
            self.compiler.link_command(objects.chain(self.link_inputs.iter().cloned()));
        if self.object {
            command.args(["-r", "-nostdlib"]);
        }
        command.arg("-o").arg(output);
        command
    }
}

/// Runs the compiler, and gives what it printed. Its own temporary files go beside the product,
/// so that they are removed even if it is killed.
fn execute(mut command: Command, product: &Path) -> Result<String, Error> {
    command.envs(product.parent().map(|scratch| ("TMPDIR", scratch)));
    let (status, printed) = process::capture(&mut command).map_err(|error| {
        Diagnostic::from_io(
            format_args!("cannot run the C compiler {}", command.get_program().display()),
            &error,
        )
    })?;
    let message = match status.success() {
        true if product.exists() => return Ok(printed),
        true => "the C compiler wrote no output".to_owned(),
        false => format!("the C compiler failed ({status})"),
    };
    let transcript = format!("$ {}\n{printed}", command_line(&command));
    Err(Error { transcript, ..Diagnostic::error(None, message).into() })
}

/// As one would type it.
fn command_line(command: &Command) -> String {
    let words = std::iter::once(command.get_program()).chain(command.get_args());
    let quoted = words.map(|word| {
        let word = word.to_string_lossy();
        let plain =
            !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || "-_=+.,/:".contains(c));
        shlex::try_quote(&word).ok().filter(|_| !plain).unwrap_or(word.clone()).into_owned()
    });
    quoted.collect::<Vec<_>>().join(" ")
}
