//! The commands that write no C.

use super::Status;
use super::arguments::{Arguments, Eval, Lsp, MessageFormat, Program, Repl};
use super::inputs::Inputs;
use super::report::{Failure, Reporter, print};
use super::session::Session;
use crate::compilation::Compilation;
use crate::diagnostic::Diagnostic;
use crate::interpret;
use crate::options::Options;
use crate::source::Language;
use clap::CommandFactory;

fn open<'a>(
    arguments: &'a Program,
    texts: &[String],
    reporter: Reporter,
) -> Result<Session<'a>, Failure> {
    let inputs = Inputs::gather(&arguments.inputs, arguments.reading.lang)?.sources_only()?;
    Session::open(arguments, inputs, texts, reporter)
}

pub fn eval(arguments: &Eval, reporter: Reporter) -> Status {
    let mut session = open(&arguments.program, &arguments.texts, reporter)?;
    let program = session.front_end(false)?;
    let words = arguments.arguments.iter().map(|word| word.to_string_lossy().into_owned());
    let Compilation { sources, options, .. } = &session.compilation;
    Ok(interpret::eval(program, sources, options, words.collect()))
}

pub fn check(arguments: &Program, reporter: Reporter) -> Status {
    let mut session = open(arguments, &[], reporter)?;
    let program = session.front_end(false)?;
    session.step("checking", |compilation| compilation.check(program))?;
    Ok(0)
}

pub fn expand(arguments: &Program, reporter: Reporter) -> Status {
    let mut session = open(arguments, &[], reporter)?;
    if let Some(other) = session.inputs.sources.iter().find(|source| !source.language.is_m()) {
        let message = format!("`m2c expand` takes only M, and {} is not", other.name());
        return Err(Failure::usage(
            message,
            "`m2c emit --dump PASS` shows a program in any language",
        ));
    }
    if arguments.dump.is_some() {
        session.front_end(false)?;
    }
    print(session.step("expanding", Compilation::expand)?)?;
    Ok(0)
}

pub fn repl(arguments: &Repl) -> Status {
    let of_first_file = arguments.files.first().and_then(|path| Language::from_path(path));
    let language = arguments.lang.or(of_first_file).unwrap_or(Language::M);
    let options =
        Options { optimisation: arguments.level.optimisation, ..arguments.meaning.options() };
    // For people, diagnostics go to standard error, where a failed write is ignored.
    let reporter = Reporter::new(MessageFormat::Human);
    let report = |sources: &_, found: &_| drop(reporter.report(sources, found));
    Ok(crate::repl::run(language, &options, &arguments.files, &report))
}

pub fn lsp(arguments: &Lsp) -> Status {
    crate::lsp::serve(&arguments.meaning.options(), &arguments.search)
        .map_err(|why| Diagnostic::error(None, why))?;
    Ok(0)
}

pub fn completions(shell: clap_complete::Shell) -> Status {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "m2c", &mut script);
    print(script)?;
    Ok(0)
}
