//! m2c compiles M, a postfix lambda language and Vitamin to portable C.

mod api;
mod c;
mod cli;
mod compilation;
mod core;
mod diagnostic;
mod format;
mod frontend;
mod interpret;
mod ir;
mod lower;
mod lsp;
mod m;
mod normalise;
mod optimise;
mod options;
mod pipeline;
mod postfix;
mod prepare;
mod repl;
mod runtime;
mod source;
mod stack;
mod toolchain;
mod vitamin;

pub use api::{Compiled, Diagnostic, Error, Source, compile};
pub use diagnostic::Severity;
pub use options::{Environment, Integers, Optimisation, Options};
pub use source::{Language, Location};

#[doc(hidden)]
pub use cli::main as command_line;
