//! The commands, which start with a colon.

use super::Repl;
use crate::core::Printer;
use crate::diagnostic::{Diagnostic, nearest};
use crate::interpret::Fault;
use crate::source::Language;
use crate::{c, m, pipeline};
use std::path::Path;

#[derive(Clone, Copy)]
enum Command {
    Load,
    Expand,
    C,
    Lang,
    Help,
    Quit,
}

/// Each with its name, what it takes and what it does.
const COMMANDS: [(Command, &str, &str, &str); 6] = [
    (Command::Load, ":load", "FILE...", "read source files, and run their statements"),
    (Command::Expand, ":expand", "CODE", "show code after macro expansion, without running it"),
    (Command::C, ":c", "NAME", "show the C of a definition"),
    (Command::Lang, ":lang", "LANGUAGE", "type m, m-paper, m-spec, postfix or vitamin from now on"),
    (Command::Help, ":help", "", "show this list"),
    (Command::Quit, ":quit", "", "leave, as Ctrl-D does"),
];

pub fn names() -> impl Iterator<Item = &'static str> {
    COMMANDS.iter().map(|command| command.1)
}

/// The name and the argument, if the text is a command.
pub fn split(text: &str) -> Option<(&str, &str)> {
    let text = Some(text.trim_start()).filter(|text| text.starts_with(':'))?;
    Some(text.split_once(char::is_whitespace).unwrap_or((text, "")))
}

/// The first that starts so, with what it takes.
fn find(start: &str) -> Option<(Command, &'static str, &'static str)> {
    let fits = |command: &&(_, &str, _, _)| start.len() > 1 && command.1.starts_with(start);
    COMMANDS.iter().find(fits).map(|&(command, name, takes, _)| (command, name, takes))
}

pub fn takes_source(name: &str) -> bool {
    matches!(find(name), Some((Command::Expand, ..)))
}

pub fn takes_paths(name: &str) -> bool {
    matches!(find(name), Some((Command::Load, ..)))
}

impl Repl<'_> {
    pub(super) fn command(&mut self, name: &str, argument: &str) -> Result<(), Fault> {
        let Some((command, name, takes)) = find(name) else {
            let error = Diagnostic::error(None, format!("there is no command `{name}`"));
            return self.complain(suggest(error, name, names(), "`:help` lists the commands"));
        };
        let argument = argument.trim();
        if argument.is_empty() != takes.is_empty() {
            let usage = format!("{name} {takes}");
            return self.complain(Diagnostic::error(None, format!("expected `{}`", usage.trim())));
        }
        match command {
            Command::Load => self.load(&paths(argument)),
            Command::Expand => self.expand(argument),
            Command::C => self.show_c(argument),
            Command::Lang => self.change_language(argument),
            Command::Help => self.session.print(&help()),
            Command::Quit => Err(Fault::Exit(0)),
        }
    }

    /// The other languages have no text after expansion, so they are shown in the core language.
    fn expand(&mut self, code: &str) -> Result<(), Fault> {
        let entry = self.entry(code);
        let Some(mut candidate) = self.compile(vec![entry], None) else { return Ok(()) };
        let shown = candidate.new_files().to_vec();
        if self.language.is_m() {
            let (sources, options) = (&mut candidate.sources, &self.workspace.options);
            return self.session.print(&m::expand(sources, &candidate.files, &shown, options).0);
        }
        let program = &candidate.program;
        let definitions = program.definitions.iter().map(|(name, it)| (format!("def {name}"), it));
        let all = definitions.chain(program.statements.iter().map(|it| ("top".to_owned(), it)));
        all.filter(|(_, definition)| shown.contains(&definition.span.file)).try_for_each(
            |(head, it)| self.session.print(&(Printer::default().form(head, &it.body) + "\n")),
        )
    }

    fn show_c(&mut self, name: &str) -> Result<(), Fault> {
        // Vitamin generates only what a statement reaches.
        let mention = (self.language == Language::Vitamin).then(|| self.entry(name));
        let Some(candidate) = self.compile(Vec::from_iter(mention), Some(name)) else {
            return Ok(());
        };
        let Some(global) = candidate.wanted else {
            let error = Diagnostic::error(None, format!("there is no C for `{name}`"));
            let names = self.workspace.names(self.language);
            let is_known = names.iter().any(|known| **known == *name);
            let others = names.iter().map(|other| &**other).filter(|_| !is_known);
            return self.complain(suggest(
                error,
                name,
                others,
                "`:c` takes a function that you defined, or any definition of M",
            ));
        };
        let options = &self.workspace.options;
        let program = pipeline::run_for(candidate.program, options, &global);
        self.session.print(&c::definition(&program, &candidate.sources, options, &global))
    }

    fn change_language(&mut self, name: &str) -> Result<(), Fault> {
        let Some(language) = Language::from_name(name) else {
            let error = Diagnostic::error(None, format!("there is no language `{name}`"));
            let known = Language::NAMES.map(|(known, _)| known);
            return self
                .complain(error.with_hint(format!("the languages are {}", known.join(", "))));
        };
        self.language = language;
        self.workspace.learn_names(language);
        Ok(())
    }
}

fn suggest<'a>(
    error: Diagnostic,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
    otherwise: &str,
) -> Diagnostic {
    match nearest(name, known) {
        Some(near) => error.with_hint(format!("did you mean `{near}`?")),
        None => error.with_hint(otherwise),
    }
}

/// Words as a shell splits them, unless the whole is a file's path.
fn paths(argument: &str) -> Vec<String> {
    let words = shlex::split(argument).filter(|_| !Path::new(argument).is_file());
    words.unwrap_or_else(|| vec![argument.to_owned()])
}

fn help() -> String {
    let line = |(_, name, takes, job): &(_, _, _, &str)| {
        format!("{:16}{job}\n", format!("{name} {takes}"))
    };
    COMMANDS.iter().map(line).collect::<String>()
        + "Tab completes a name. Ctrl-C stops what is running, or drops what is typed.\n"
}
