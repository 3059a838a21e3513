//! Why evaluation stopped short of a value.

use super::budget::{MACRO_BYTES, MACRO_STEPS};
use crate::core::{Global, Name};
use crate::source::{SourceMap, Span};
use std::fmt;

#[derive(Clone, Debug)]
pub enum Fault {
    /// A run-time error.
    Error(Box<Failure>),
    /// A program has run out of stack or memory, which no definition is blamed for.
    Exhausted(&'static str),
    /// A macro has used up its steps.
    Steps,
    /// A macro has used up its memory.
    Memory,
    /// There is no definition of this global.
    Unavailable(Global),
    Exit(u8),
    Interrupted,
    ClosedPipe,
}

#[derive(Clone, Debug)]
pub struct Failure {
    pub message: String,
    /// The definition whose text failed.
    pub blame: Option<Name>,
    pub span: Option<Span>,
}

impl Fault {
    #[cold]
    pub(super) fn error(message: impl Into<String>) -> Fault {
        Fault::Error(Box::new(Failure { message: message.into(), blame: None, span: None }))
    }

    /// The message with file and line, as `-g` has it.
    pub fn located(&self, sources: &SourceMap) -> String {
        let Fault::Error(failure) = self else { return self.to_string() };
        let place = failure.span.filter(|span| !sources.file(span.file).bundled).map(|span| {
            let file = sources.file(span.file);
            format!("{}:{}", file.name, file.line(span.start))
        });
        match (&failure.blame, place) {
            (Some(name), Some(place)) => format!("{} (in {name} at {place})", failure.message),
            (None, Some(place)) => format!("{} (in {place})", failure.message),
            (_, None) => self.to_string(),
        }
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Fault::Error(failure) => match &failure.blame {
                Some(name) => write!(f, "{} (in {name})", failure.message),
                None => f.write_str(&failure.message),
            },
            Fault::Exhausted(message) => f.write_str(message),
            Fault::Steps => {
                let millions = MACRO_STEPS / 1_000_000;
                write!(f, "it did not end within the limit of {millions} million steps")
            }
            Fault::Memory => {
                write!(f, "it needs more than the limit of {} MiB of memory", MACRO_BYTES >> 20)
            }
            Fault::Unavailable(global) => write!(f, "`{}` has no definition", global.name),
            Fault::Exit(status) => write!(f, "exit with status {status}"),
            Fault::Interrupted => f.write_str("interrupted"),
            Fault::ClosedPipe => f.write_str("standard output is closed"),
        }
    }
}
