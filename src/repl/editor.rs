//! Line editing, history and completion on a terminal.

use super::command;
use crate::core::Name;
use crate::source::Language;
use rustyline::completion::{Completer, FilenameCompleter, Pair};
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context};
use std::path::PathBuf;

const HISTORY_LENGTH: usize = 1000;

pub enum Line {
    Text(String),
    Interrupted,
    End,
}

pub struct Editor {
    inner: rustyline::Editor<Completion, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    /// `None` if the terminal cannot be set up.
    pub fn new(language: Language) -> Option<Editor> {
        let config = Config::builder().completion_type(CompletionType::List);
        let config = config.max_history_size(HISTORY_LENGTH).ok()?.build();
        let mut inner = rustyline::Editor::with_config(config).ok()?;
        let history = history_file(language);
        if let Some(path) = &history {
            // There is none at first.
            let _ = inner.load_history(path);
        }
        Some(Editor { inner, history })
    }

    pub fn read(&mut self, prompt: &str, language: Language, names: Vec<Name>) -> Line {
        self.inner.set_helper(Some(Completion { language, names }));
        match self.inner.readline(prompt) {
            Ok(line) => Line::Text(line),
            Err(ReadlineError::Interrupted) => Line::Interrupted,
            // A key that sends bytes which are not UTF-8 costs the line, not the session.
            Err(ReadlineError::Io(error)) if error.kind() == std::io::ErrorKind::InvalidData => {
                Line::Interrupted
            }
            Err(_) => Line::End,
        }
    }

    /// Saves at once, as the session may be killed. Where it cannot, the history is just not kept.
    pub fn remember(&mut self, entry: &str) {
        if let Ok(true) = self.inner.add_history_entry(entry)
            && let Some(path) = &self.history
            && path.parent().is_some_and(|folder| std::fs::create_dir_all(folder).is_ok())
        {
            let _ = self.inner.append_history(path);
        }
    }
}

fn history_file(language: Language) -> Option<PathBuf> {
    let state = std::env::var_os("XDG_STATE_HOME").map(PathBuf::from).filter(|it| it.is_absolute());
    let state = state.or_else(|| Some(std::env::home_dir()?.join(".local/state")))?;
    Some(state.join("m2c").join(format!("{}.history", super::name_of(language))))
}

struct Completion {
    language: Language,
    names: Vec<Name>,
}

impl Completion {
    fn ends_name(&self, character: char) -> bool {
        let delimiters = match self.language {
            Language::Postfix => "();.λ\\",
            Language::Vitamin => "()[]{};,.\"`$",
            _ => "()[];\"",
        };
        character.is_whitespace() || delimiters.contains(character)
    }
}

impl Completer for Completion {
    type Candidate = Pair;

    fn complete(
        &self,
        line: &str,
        at: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<Pair>)> {
        let before = &line[..at];
        let word = before.rsplit(|character| self.ends_name(character)).next().unwrap_or(before);
        let candidates: Vec<&str> = match command::split(before) {
            Some(_) if word == before.trim_start() => command::names().collect(),
            Some((name, _)) if command::takes_paths(name) => {
                return FilenameCompleter::new().complete_path(line, at);
            }
            _ if word.is_empty() => return Ok((at, vec![pair("  ")])),
            _ => self.names.iter().map(|name| &**name).collect(),
        };
        let fitting = candidates.into_iter().filter(|name| name.starts_with(word));
        Ok((at - word.len(), fitting.map(pair).collect()))
    }
}

fn pair(text: &str) -> Pair {
    Pair { display: text.to_owned(), replacement: text.to_owned() }
}

impl rustyline::hint::Hinter for Completion {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Completion {}

impl rustyline::validate::Validator for Completion {}

impl rustyline::Helper for Completion {}
