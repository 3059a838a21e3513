//! `m2c repl`: reads entries and commands, and answers each.
//!
//! There is no incremental compiler. `workspace` compiles all that was accepted so far together
//! with each new entry, and only that entry's statements are run.

mod command;
mod editor;
mod workspace;

use crate::diagnostic::Diagnostic;
use crate::interpret::{Fault, Session};
use crate::options::Options;
use crate::source::{self, Language, SourceFile, SourceMap};
use crate::{m, postfix, stack, vitamin};
use editor::{Editor, Line};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use workspace::{Candidate, Workspace};

/// Shows diagnostics to the user.
pub type Reporter<'a> = &'a dyn Fn(&SourceMap, &[Diagnostic]);

/// Loads the files, and serves standard input to its end. Gives the exit status.
pub fn run(language: Language, options: &Options, files: &[PathBuf], report: Reporter) -> u8 {
    stack::with_large_stack(|| {
        let mut repl = Repl {
            language,
            workspace: Workspace::new(options),
            session: Session::new(options, Vec::new()),
            editor: std::io::stdin().is_terminal().then(|| Editor::new(language)).flatten(),
            report,
            entries: 0,
            values_are_stale: false,
        };
        let outcome = repl.serve(files);
        let status =
            outcome.map_or_else(|end| repl.session.report(&end, &SourceMap::default()), |()| 0);
        repl.session.end();
        status
    })
}

/// A method's `Fault` ends the session.
struct Repl<'a> {
    /// Of what is typed.
    language: Language,
    workspace: Workspace,
    session: Session,
    /// Only on a terminal.
    editor: Option<Editor>,
    report: Reporter<'a>,
    entries: usize,
    /// Whether the session may hold values of definitions that were then given up.
    values_are_stale: bool,
}

impl Repl<'_> {
    fn serve(&mut self, files: &[PathBuf]) -> Result<(), Fault> {
        catch_interrupts();
        if self.editor.is_some() {
            self.workspace.learn_names(self.language);
            let (version, language) = (env!("CARGO_PKG_VERSION"), name_of(self.language));
            self.session.print(&format!("m2c {version}, {language}. Type :help for help.\n"))?;
        }
        self.load(files)?;
        while let Some(text) = self.read_entry()? {
            Session::set_interrupted(false);
            match command::split(&text) {
                Some((name, argument)) => self.command(name, argument)?,
                None if text.trim().is_empty() => {}
                None => {
                    let entry = self.entry(&text);
                    self.evaluate(vec![entry])?
                }
            }
        }
        Ok(())
    }

    /// Lines until they are complete, or the input ends.
    fn read_entry(&mut self) -> Result<Option<String>, Fault> {
        let mut text = String::new();
        loop {
            match self.read_line(if text.is_empty() { "> " } else { "| " })? {
                Line::Text(line) => text.extend([&line, "\n"]),
                Line::Interrupted => text.clear(),
                Line::End => return Ok(Some(text).filter(|text| !text.is_empty())),
            }
            if !text.is_empty() && !self.is_incomplete(&text) {
                self.editor.iter_mut().for_each(|editor| editor.remember(text.trim_end()));
                return Ok(Some(text));
            }
        }
    }

    fn read_line(&mut self, prompt: &str) -> Result<Line, Fault> {
        let Some(editor) = &mut self.editor else {
            return match self.session.read_line() {
                Err(Fault::Interrupted) => Ok(Line::Interrupted),
                line => Ok(line?.map_or(Line::End, Line::Text)),
            };
        };
        self.session.fresh_line()?;
        Ok(editor.read(prompt, self.language, self.workspace.names(self.language)))
    }

    fn is_incomplete(&self, text: &str) -> bool {
        let source = match command::split(text) {
            Some((name, source)) if command::takes_source(name) => source,
            Some(_) => return false,
            None => text,
        };
        match self.language {
            Language::Postfix => postfix::is_incomplete(source),
            Language::Vitamin => vitamin::is_incomplete(source),
            dialect => m::is_incomplete(source, dialect),
        }
    }

    fn entry(&mut self, text: &str) -> SourceFile {
        self.entries += 1;
        SourceFile::from_text(format!("<entry {}>", self.entries), self.language, text)
    }

    /// The files are loaded together, since they may need each other.
    fn load(&mut self, paths: &[impl AsRef<Path>]) -> Result<(), Fault> {
        let read = |path: &Path| {
            // The extension cannot tell M's dialects apart.
            let own = Language::from_path(path).filter(|it| !(it.is_m() && self.language.is_m()));
            source::read(path, Some(own.unwrap_or(self.language)), None)
        };
        match paths.iter().map(|path| read(path.as_ref())).collect::<Result<Vec<_>, _>>() {
            Ok(files) if files.is_empty() => Ok(()),
            Ok(files) => self.evaluate(files),
            Err(error) => self.complain(error),
        }
    }

    fn evaluate(&mut self, files: Vec<SourceFile>) -> Result<(), Fault> {
        let Some(mut candidate) = self.compile(files, None) else { return Ok(()) };
        let program = std::mem::take(&mut candidate.program);
        let changes = candidate.changes_definitions();
        if changes || self.values_are_stale {
            self.session.forget_values(&program);
        }
        let outcome = self.session.run(program);
        match &outcome {
            Err(Fault::Exit(_) | Fault::ClosedPipe) => return outcome,
            Err(fault) => {
                if self.editor.is_some() {
                    // The terminal has echoed `^C`.
                    let interrupted = matches!(fault, Fault::Interrupted);
                    if interrupted { self.session.print("\n") } else { self.session.fresh_line() }?;
                }
                self.session.report(fault, &candidate.sources);
            }
            Ok(()) => {}
        }
        let is_kept = outcome.is_ok() || candidate.is_all_m();
        self.values_are_stale = changes && !is_kept;
        if is_kept {
            self.workspace.accept(candidate);
        }
        Ok(())
    }

    /// Reports what it finds; `None` if that includes an error.
    fn compile(&self, files: Vec<SourceFile>, wanted: Option<&str>) -> Option<Candidate> {
        let candidate = self.workspace.compile(files, wanted.map(|name| (self.language, name)));
        (self.report)(&candidate.sources, &candidate.diagnostics);
        (!candidate.diagnostics.iter().any(Diagnostic::is_error)).then_some(candidate)
    }

    fn complain(&self, error: Diagnostic) -> Result<(), Fault> {
        (self.report)(&SourceMap::default(), &[error]);
        Ok(())
    }
}

fn name_of(language: Language) -> &'static str {
    Language::NAMES.iter().find(|(_, known)| *known == language).map_or("", |(name, _)| name)
}

/// Without `SA_RESTART`, so that a program that waits for input is interrupted too.
#[cfg(unix)]
fn catch_interrupts() {
    extern "C" fn handler(_: libc::c_int) {
        Session::set_interrupted(true);
    }
    // SAFETY: all zeros is a valid `sigaction`, and the handler only stores to an atomic.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        action.sa_sigaction = handler as extern "C" fn(libc::c_int) as libc::sighandler_t;
        libc::sigaction(libc::SIGINT, &action, std::ptr::null_mut());
    }
}

#[cfg(not(unix))]
fn catch_interrupts() {}
