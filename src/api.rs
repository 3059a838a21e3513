//! The library's interface: sources and options in; C, a value or diagnostics out.

use crate::compilation::Compilation;
use crate::core::{Definition, Expr, Global, Primitive, Program, Space};
use crate::diagnostic::{self, Severity};
use crate::interpret::{Budget, Sandbox, View};
use crate::options::Options;
use crate::source::{self, Language, Location, SourceFile};
use crate::{c, stack};
use std::fmt;
use std::path::PathBuf;

/// One source file of a program.
#[derive(Clone, Debug)]
pub struct Source(Origin);

#[derive(Clone, Debug)]
enum Origin {
    File(PathBuf),
    Text { name: String, language: Language, text: String },
}

impl Source {
    /// A file in UTF-8 or UTF-16, read when it is compiled. Its extension gives its language.
    pub fn file(path: impl Into<PathBuf>) -> Source {
        Source(Origin::File(path.into()))
    }

    /// Text in memory, which diagnostics call `name`.
    pub fn text(name: impl Into<String>, language: Language, text: impl Into<String>) -> Source {
        Source(Origin::Text { name: name.into(), language, text: text.into() })
    }
}

/// A program as C.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Compiled {
    /// One self-contained C99 file.
    pub c: String,
    /// A header that declares the exports.
    pub header: String,
    /// Whether the C must be linked with the maths library.
    pub needs_libm: bool,
    /// Every file that was read, modules included: what `cargo::rerun-if-changed` should name.
    pub dependencies: Vec<PathBuf>,
    /// What is probably not as meant.
    pub warnings: Vec<Diagnostic>,
}

/// An error or a warning. It displays as the command line prints it, with its source line.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Which of the two it is.
    pub severity: Severity,
    /// What is wrong.
    pub message: String,
    /// Where, if it is in a source.
    pub location: Option<Location>,
    /// What may mend it.
    pub hint: Option<String>,
    rendered: String,
}

/// Why there is no result. `Debug` shows the same as `Display`, so that a build script that
/// returns or unwraps it prints readable errors.
#[derive(Clone)]
#[non_exhaustive]
pub struct Error {
    /// At least one error, and any warnings.
    pub diagnostics: Vec<Diagnostic>,
}

/// Compiles a program to C, as `m2c emit` does. It writes no file and runs no process.
pub fn compile(sources: &[Source], options: &Options) -> Result<Compiled, Error> {
    let ((output, dependencies), warnings) = run(sources, options, |compilation| {
        let program = compilation.front_end()?;
        Some((compilation.back_end(program, c::Layout::Single)?, compilation.paths()))
    })?;
    let c::Output { main, header, needs_libm, .. } = output;
    Ok(Compiled { c: main, header, needs_libm, dependencies, warnings })
}

/// The value of the M definition `name`, as `show` gives it. It is evaluated as a macro is: no
/// process is run, and an endless evaluation is an error.
pub fn evaluate(sources: &[Source], name: &str, options: &Options) -> Result<String, Error> {
    // Only what a statement reaches is part of a program.
    let mention = Source::text("<name>", Language::M, name);
    let sources = [sources, &[mention]].concat();
    let (shown, _warnings) = run(&sources, options, |compilation| {
        let program = compilation.front_end()?;
        show(program, name, options).map_err(|error| compilation.diagnostics.push(error)).ok()
    })?;
    Ok(shown)
}

fn show(
    mut program: Program,
    name: &str,
    options: &Options,
) -> Result<String, diagnostic::Diagnostic> {
    let error = diagnostic::Diagnostic::error;
    let global = Global::new(Space::M, name);
    let span = program.definitions.get(&global).map(|definition| definition.span);
    let span = span.ok_or_else(|| error(None, format!("the program does not define `{name}`")))?;
    let body = Expr::Primitive(Primitive::Show, vec![Expr::Global(global)], span);
    let shown = Sandbox::new(options.integers).evaluate(
        Definition { body, span, blame: None, curried: false },
        &mut Budget::default(),
        &mut |global| program.definitions.remove(global),
    );
    let shown =
        shown.map_err(|fault| error(Some(span), format!("`{name}` has no value: {fault}")))?;
    let View::Text(text) = shown.view() else { unreachable!("`show` gives a text") };
    Ok(text.into())
}

/// Gives a step's result and its warnings.
fn run<T>(
    sources: &[Source],
    options: &Options,
    step: impl FnOnce(&mut Compilation) -> Option<T>,
) -> Result<(T, Vec<Diagnostic>), Error> {
    stack::with_large_stack(|| {
        let mut compilation = Compilation::new(options.clone(), None);
        for Source(origin) in sources {
            compilation.add(match origin {
                Origin::File(path) => source::read(path, None, None),
                Origin::Text { name, language, text } => {
                    Ok(SourceFile::from_text(name, *language, text))
                }
            });
        }
        let result = step(&mut compilation);
        let Compilation { sources, diagnostics, .. } = compilation;
        let public = |found: diagnostic::Diagnostic| Diagnostic {
            rendered: diagnostic::render(&sources, std::slice::from_ref(&found), false),
            severity: found.severity,
            message: found.message,
            location: found.span.map(|span| sources.locate(span)),
            hint: found.hint,
        };
        let diagnostics = diagnostics.into_iter().map(public).collect();
        match result {
            Some(result) => Ok((result, diagnostics)),
            None => Err(Error { diagnostics }),
        }
    })
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.rendered.trim_end())
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let all: String = self.diagnostics.iter().map(|found| found.rendered.as_str()).collect();
        out.write_str(all.trim_end())
    }
}

impl fmt::Debug for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        fmt::Display::fmt(self, out)
    }
}

impl std::error::Error for Error {}
