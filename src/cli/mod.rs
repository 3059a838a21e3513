//! The command line: reads the arguments, runs a command, and reports how it went.

mod arguments;
mod build;
mod commands;
mod emit;
mod format;
mod inputs;
mod output;
mod progress;
mod report;
mod session;
mod split;

use crate::{stack, toolchain};
use arguments::{Arguments, Command, MessageFormat};
use clap::{Parser, Subcommand};
use report::{Failure, Reporter};
use std::ffi::OsString;
use std::path::Path;
use std::process::ExitCode;

/// A command's exit status.
type Status = Result<u8, Failure>;

/// The whole of the `m2c` binary. It takes over the process's signals, and is no part of the API.
pub fn main() -> ExitCode {
    toolchain::set_up_signals();
    let parsed = Arguments::try_parse_from(words());
    let reporter = match &parsed {
        Ok(arguments) => arguments.command.reporter(),
        Err(_) => Reporter::new(MessageFormat::Human),
    };
    let status = match parsed {
        Ok(arguments) => stack::with_large_stack(|| dispatch(arguments.command, reporter)),
        Err(help) => print_help(&help),
    };
    ExitCode::from(status.unwrap_or_else(|failure| reporter.fail(failure)))
}

/// The arguments. `m2c FILE ARG…`, as a `#!` line has it, stands for `m2c run FILE -- ARG…`.
fn words() -> Vec<OsString> {
    let mut words: Vec<_> = std::env::args_os().collect();
    let is_script = |word: &OsString| {
        let name = word.to_string_lossy();
        let is_taken = name.starts_with('-') || name == "help" || Command::has_subcommand(&name);
        !is_taken && Path::new(word).is_file()
    };
    if words.get(1).is_some_and(is_script) {
        words.insert(2, "--".into());
        words.insert(1, "run".into());
    }
    words
}

fn dispatch(command: Command, reporter: Reporter) -> Status {
    match command {
        Command::Run(arguments) => build::run(&arguments, reporter),
        Command::Build(arguments) => build::build(&arguments, reporter),
        Command::Emit(arguments) => emit::emit(&arguments, reporter),
        Command::Eval(arguments) => commands::eval(&arguments, reporter),
        Command::Check(arguments) => commands::check(&arguments, reporter),
        Command::Expand(arguments) => commands::expand(&arguments, reporter),
        Command::Repl(arguments) => commands::repl(&arguments),
        Command::Fmt(arguments) => format::format(&arguments, reporter),
        Command::Lsp(arguments) => commands::lsp(&arguments),
        Command::Completions { shell } => commands::completions(shell),
    }
}

/// Help, the version, or what is wrong with the arguments.
fn print_help(help: &clap::Error) -> Status {
    match help.print() {
        Err(error) if !help.use_stderr() => Err(Failure::writing("standard output", &error)),
        _ => Ok(help.exit_code() as u8),
    }
}
