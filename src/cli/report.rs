//! Telling the user what went wrong.

use super::arguments::MessageFormat;
use crate::diagnostic::{self, Diagnostic};
use crate::source::SourceMap;
use crate::toolchain;
use std::fmt::Display;
use std::io::{self, IsTerminal, Write};

/// Why a command stops early.
pub enum Failure {
    /// Its diagnostics are printed already.
    Reported,
    Error(toolchain::Error),
    Usage(Box<Diagnostic>),
    ClosedPipe,
    /// It has done all that was asked.
    Finished,
}

impl Failure {
    pub fn usage(message: impl Into<String>, hint: impl Into<String>) -> Failure {
        Failure::Usage(Box::new(Diagnostic::error(None, message).with_hint(hint)))
    }

    pub fn writing(place: impl Display, error: &io::Error) -> Failure {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Failure::ClosedPipe,
            _ => Diagnostic::from_io(format_args!("cannot write {place}"), error).into(),
        }
    }
}

impl<E: Into<toolchain::Error>> From<E> for Failure {
    fn from(error: E) -> Failure {
        Failure::Error(error.into())
    }
}

#[derive(Clone, Copy)]
pub struct Reporter {
    format: MessageFormat,
    json_on_stdout: bool,
}

impl Reporter {
    pub fn new(format: MessageFormat) -> Reporter {
        Reporter { format, json_on_stdout: false }
    }

    /// For a command whose diagnostics are its result.
    pub fn json_on_stdout(self) -> Reporter {
        Reporter { json_on_stdout: true, ..self }
    }

    pub fn report(self, sources: &SourceMap, diagnostics: &[Diagnostic]) -> Result<(), Failure> {
        match self.format {
            MessageFormat::Human => eprint(&diagnostic::render(sources, diagnostics, colour())),
            MessageFormat::Json if self.json_on_stdout => {
                print(diagnostic::render_json(sources, diagnostics))?
            }
            MessageFormat::Json => eprint(&diagnostic::render_json(sources, diagnostics)),
        }
        Ok(())
    }

    /// Passes on what a C compiler printed, though it succeeded.
    pub fn compiler_warnings(self, text: &str) -> Result<(), Failure> {
        if self.format == MessageFormat::Json && !text.is_empty() {
            return self.report(&SourceMap::default(), &[Diagnostic::warning(None, text)]);
        }
        eprint(text);
        Ok(())
    }

    /// Reports a failure, and gives its exit status.
    pub fn fail(self, failure: Failure) -> u8 {
        let (status, mut diagnostic, mut transcript) = match failure {
            Failure::Finished => return 0,
            Failure::Reported => return 1,
            Failure::ClosedPipe => toolchain::end_by_closed_pipe(),
            Failure::Error(error) => (1, error.diagnostic, error.transcript),
            Failure::Usage(diagnostic) => (2, diagnostic, String::new()),
        };
        if self.format == MessageFormat::Json && !transcript.is_empty() {
            diagnostic.message += &format!("\n{}", std::mem::take(&mut transcript));
        }
        if let Err(failure) = self.report(&SourceMap::default(), &[*diagnostic]) {
            return Reporter::new(MessageFormat::Human).fail(failure);
        }
        eprint(&transcript);
        status
    }
}

pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(bytes.as_ref()).and_then(|()| stdout.flush());
    written.map_err(|error| Failure::writing("standard output", &error))
}

/// A failure to write here has nowhere to be told.
pub fn eprint(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Whether standard error is a terminal that obeys escape sequences.
pub fn on_terminal() -> bool {
    io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb")
}

fn colour() -> bool {
    on_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
