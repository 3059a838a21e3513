//! m2c compiles M, a postfix lambda language and Vitamin to portable C.
//!
//! [`compile`] gives a program's C, as a build script wants it, and [`evaluate`] gives a value.
//!
//! ```
//! use m2c::{Environment, Language, Options, Source};
//!
//! let text = r#"(defn square [n] (mul n n))
//!               (def squares (map square [1 2 3]))
//!               (export square "square" [i32] i32)"#;
//! let sources = [Source::text("squares.m", Language::M, text)];
//! let mut options = Options::default();
//! options.environment = Environment::Library;
//!
//! assert!(m2c::compile(&sources, &options)?.header.contains("int32_t square("));
//! assert_eq!(m2c::evaluate(&sources, "squares", &options)?, "[1 4 9]");
//!
//! let error = m2c::compile(&[Source::text("a.m", Language::M, "(sqare 2)")], &options).unwrap_err();
//! assert_eq!(error.diagnostics[0].location.as_ref().map(|place| place.column), Some(2));
//! # Ok::<(), m2c::Error>(())
//! ```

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

pub use api::{Compiled, Diagnostic, Error, Source, compile, evaluate};
pub use diagnostic::Severity;
pub use options::{Environment, Integers, Optimisation, Options};
pub use source::{Language, Location};

#[doc(hidden)]
pub use cli::main as command_line;
