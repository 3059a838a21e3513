//! The sources that a session has accepted, and the program that they make with new ones.
//!
//! Postfix and Vitamin have redefinition of their own. M has none, so here a new definition blanks
//! out the top-level form that held the old one.

use crate::core::{Definition, Global, Name, Program, Space};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{self, FileId, Language, SourceFile, SourceMap, Span};
use crate::{m, postfix, vitamin};
use std::path::Path;

pub struct Workspace {
    pub options: Options,
    files: Vec<SourceFile>,
    names: Names,
}

#[derive(Default)]
struct Names {
    m: Vec<Name>,
    prelude: Vec<Name>,
    postfix: Vec<Name>,
    vitamin: Vec<Name>,
}

/// The accepted sources and some new ones, compiled.
pub struct Candidate {
    pub sources: SourceMap,
    /// Every error, and the warnings of the new sources.
    pub diagnostics: Vec<Diagnostic>,
    /// Has only the statements of the new sources.
    pub program: Program,
    /// The definition that was asked for by name.
    pub wanted: Option<Global>,
    pub files: Vec<FileId>,
    /// How many of them were accepted before.
    old: usize,
    /// Where the names of M's definitions stand, in order.
    definitions: Vec<Span>,
    names: Names,
}

impl Workspace {
    pub fn new(options: &Options) -> Workspace {
        Workspace { options: options.clone(), files: Vec::new(), names: Names::default() }
    }

    /// Finds the names that a language has before anything is typed in it.
    pub fn learn_names(&mut self, language: Language) {
        self.accept(self.compile(vec![SourceFile::new("", language, "")], None));
    }

    /// What may be typed in a language, sorted.
    pub fn names(&self, language: Language) -> Vec<Name> {
        let Names { m, prelude, postfix, vitamin } = &self.names;
        let mut names: Vec<Name> = match language {
            Language::Postfix => m.iter().chain(postfix).cloned().collect(),
            Language::Vitamin => vitamin.clone(),
            _ => {
                let full = prelude.iter().map(|name| format!("std.{name}").into());
                let short = prelude.iter().filter(|_| self.options.prelude);
                m.iter().chain(short).cloned().chain(full).collect()
            }
        };
        names.sort();
        names.dedup();
        names
    }

    /// A file of M that is loaded again replaces all that it held. The program also gets the
    /// definition that `wanted` names in its language.
    pub fn compile(&self, new: Vec<SourceFile>, wanted: Option<(Language, &str)>) -> Candidate {
        let is_reloaded = |old: &SourceFile| {
            old.language.is_m() && new.iter().any(|file| is_same_file(file, old))
        };
        let mut old: Vec<_> = self.files.iter().filter(|old| !is_reloaded(old)).cloned().collect();
        loop {
            let candidate = Candidate::new(&old, &new, wanted, &self.options);
            let replaced = candidate.replaced();
            let files = candidate.files[..candidate.old].iter();
            let rest =
                files.map(|&file| candidate.keep_forms(file, |form| !holds(form, &replaced)));
            let rest: Vec<_> = rest.collect();
            if rest.iter().zip(&old).all(|(rest, old)| rest.text == old.text) {
                return candidate;
            }
            old = rest;
        }
    }

    /// Of M, only the definitions are kept.
    pub fn accept(&mut self, candidate: Candidate) {
        let (old, new) = candidate.files.split_at(candidate.old);
        let old = old.iter().map(|&file| SourceFile::clone(candidate.sources.file(file)));
        let defines = |form| holds(form, &candidate.definitions);
        let all = old.chain(new.iter().map(|&file| candidate.keep_forms(file, defines)));
        let is_empty = |file: &SourceFile| file.text.trim().is_empty();
        self.files = all.filter(|file| !is_empty(file)).collect();
        self.names = candidate.names;
    }
}

impl Candidate {
    fn new(
        old: &[SourceFile],
        new: &[SourceFile],
        wanted: Option<(Language, &str)>,
        options: &Options,
    ) -> Candidate {
        let mut sources = SourceMap::default();
        let files: Vec<_> = old.iter().chain(new).map(|file| sources.add(file.clone())).collect();
        let mut library = m::Library::new(&mut sources, &files, options);
        let mut candidate = Candidate {
            sources,
            diagnostics: Vec::new(),
            program: Program::default(),
            wanted: None,
            files,
            old: old.len(),
            definitions: Vec::new(),
            names: Names {
                m: library.names(),
                prelude: library.standard_names(),
                ..Names::default()
            },
        };
        let entries = candidate.names.m.iter().filter_map(|name| library.lookup(name));
        candidate.definitions = entries.map(|entry| entry.span).collect();
        candidate.definitions.sort();
        candidate.translate(&mut library, wanted, options);
        candidate
    }

    fn translate(
        &mut self,
        library: &mut m::Library,
        wanted: Option<(Language, &str)>,
        options: &Options,
    ) {
        let mut vitamin = self.translate_vitamin(library, options).into_iter().peekable();
        let mut postfix = postfix::Compiler::new(options);
        let mut already_run = 0;
        for (index, &file) in self.files.iter().enumerate() {
            match self.sources.file(file).language {
                Language::Postfix => {
                    postfix.add_file(&self.sources, file, library, &mut self.program)
                }
                Language::Vitamin => {
                    while let Some((_, statement)) = vitamin.next_if(|(of, _)| *of == file) {
                        self.program.statements.push(statement);
                    }
                }
                _ => library.add_statements(file, &mut self.program),
            }
            if index < self.old {
                already_run = self.program.statements.len();
            }
        }
        self.wanted = wanted.and_then(|(language, name)| {
            let own = match language {
                Language::Postfix => postfix.function(name, library, &mut self.program),
                Language::Vitamin => self.vitamin_function(name),
                _ => None,
            };
            own.or_else(|| self.add_from_m(library, name, language.is_m()))
        });
        self.names.postfix = postfix.names();
        self.diagnostics.extend(postfix.finish(library));
        library.link(&mut self.program);
        self.program.statements.drain(..already_run);
        self.diagnostics.splice(..0, library.diagnostics());
        let old = &self.files[..self.old];
        let is_old = |span: Span| old.binary_search(&span.file).is_ok();
        self.diagnostics.retain(|found| found.is_error() || !found.span.is_some_and(is_old));
    }

    /// Gives the statements, each with the file that it runs for.
    fn translate_vitamin(
        &mut self,
        library: &mut m::Library,
        options: &Options,
    ) -> Vec<(FileId, Definition)> {
        let is_vitamin = |file: &FileId| self.sources.file(*file).language == Language::Vitamin;
        let files: Vec<_> = self.files.iter().copied().filter(is_vitamin).collect();
        if files.is_empty() {
            return Vec::new();
        }
        let output = vitamin::compile(vitamin::Request {
            sources: &mut self.sources,
            files: &files,
            options,
            m: library,
            load: &mut |path| source::load_module(path, None),
            interactive: true,
        });
        self.program.definitions.extend(output.definitions);
        self.diagnostics.extend(output.diagnostics);
        self.names.vitamin = output.names;
        output.statements
    }

    /// Each redefinition has a global of its own, so this looks for the latest.
    fn vitamin_function(&self, name: &str) -> Option<Global> {
        let named = self.program.definitions.iter().filter(|(global, definition)| {
            global.space == Space::Vitamin && definition.blame.as_deref() == Some(name)
        });
        named.max_by_key(|(_, definition)| definition.span).map(|(global, _)| global.clone())
    }

    fn add_from_m(
        &mut self,
        library: &mut m::Library,
        name: &str,
        sees_prelude: bool,
    ) -> Option<Global> {
        let standard = Global::new(Space::Prelude, name.strip_prefix("std.").unwrap_or(name));
        let own = library.lookup(name).map(|entry| entry.global);
        let global = own.or(sees_prelude.then_some(standard))?;
        self.program.definitions.insert(global.clone(), library.definition(&global)?);
        Some(global)
    }

    pub fn new_files(&self) -> &[FileId] {
        &self.files[self.old..]
    }

    /// M has no state, so its definitions stand whatever becomes of the expressions beside them.
    pub fn is_all_m(&self) -> bool {
        self.new_files().iter().all(|&file| self.sources.file(file).language.is_m())
    }

    /// Whether some global may now have another value.
    pub fn changes_definitions(&self) -> bool {
        let is_loaded = |&file: &FileId| self.sources.file(file).path.is_some();
        !self.is_all_m()
            || self.new_files().iter().any(is_loaded)
            || self.definitions.iter().any(|name| self.new_files().contains(&name.file))
    }

    /// Where the names stand that the new sources define again, in order.
    fn replaced(&self) -> Vec<Span> {
        let clashes = self.diagnostics.iter().filter(|it| it.message.ends_with("is defined twice"));
        let mut earlier: Vec<Span> = clashes.flat_map(|it| &it.related).map(|it| it.0).collect();
        earlier.sort();
        earlier
    }

    /// A file of M with all but some top-level forms blanked out, so that places stay the same.
    fn keep_forms(&self, id: FileId, keep: impl Fn(Span) -> bool) -> SourceFile {
        let file = self.sources.file(id);
        if !file.language.is_m() {
            return SourceFile::clone(file);
        }
        let blank = |text: &str| text.replace(|character| character != '\n', " ");
        let (mut text, mut end) = (String::new(), 0);
        for form in m::read(id, file).forms.iter().filter(|form| keep(form.span)) {
            let range = file.range(form.span);
            text.extend([&*blank(&file.text[end..range.start]), &file.text[range.clone()]]);
            end = range.end;
        }
        let mut kept = SourceFile::new(&file.name, file.language, &text);
        kept.path.clone_from(&file.path);
        kept
    }
}

/// Whether one of the places, which are in order, lies in the form.
fn holds(form: Span, places: &[Span]) -> bool {
    let next = places.partition_point(|place| (place.file, place.start) < (form.file, form.start));
    places.get(next).is_some_and(|place| place.file == form.file && place.start < form.end)
}

fn is_same_file(a: &SourceFile, b: &SourceFile) -> bool {
    let place = |file: &SourceFile| file.path.as_deref().map(Path::canonicalize)?.ok();
    place(a).is_some_and(|a| Some(a) == place(b))
}
