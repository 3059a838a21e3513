//! Finds and reads the files of a program, each before those that use it.

use super::Resolver;
use super::scope::{Binding, Keyword, Member, ModuleId, Namespace, Position};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Language, SourceFile, SourceMap, Span};
use crate::vitamin::read::{Table, lex, parse};
use crate::vitamin::syntax::{Identifier, Literal};
use crate::vitamin::tree::{Kind, Node};
use crate::vitamin::types::{Head, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};
use std::rc::Rc;
use unicode_normalization::UnicodeNormalization;

macro_rules! bundled {
    ($($name:literal)*) => { [$(($name, include_str!(concat!("../library/", $name)))),*] };
}

const OPERATORS: [(&str, &str); 1] = bundled!("operators.vc");
const LIBRARY: [(&str, &str); 6] =
    bundled!("values.vc" "numbers.vc" "comparison.vc" "text.vc" "lists.vc" "outside.vc");

#[derive(Default)]
pub struct Files {
    /// The module that each file's statements belong to.
    pub modules: FxHashMap<FileId, ModuleId>,
    /// The operators of each file that has been read to its end.
    tables: FxHashMap<FileId, Rc<Table>>,
    inputs_by_name: FxHashMap<Name, Vec<FileId>>,
    by_path: FxHashMap<PathBuf, Option<FileId>>,
    /// The files being read, each waiting for the next; the first is an input.
    waiting: Vec<FileId>,
    /// The names that follow `use` in each file.
    pub used: FxHashSet<(FileId, Name)>,
    damaged: FxHashSet<Name>,
    /// Whether a file could not be read at all, so that it may define anything.
    pub any_lost: bool,
    /// The module that all entries of an interactive session share.
    session: Option<ModuleId>,
    pub statements_seen: u32,
}

impl Files {
    /// Whether something that could not be read may have defined a name.
    pub fn may_define(&self, name: &str) -> bool {
        self.any_lost || self.damaged.contains(name)
    }
}

fn add_bundled(sources: &mut SourceMap, (name, text): (&str, &str)) -> FileId {
    let mut file = SourceFile::new(format!("<vitamin>/{name}"), Language::Vitamin, text);
    file.bundled = true;
    sources.add(file)
}

pub fn standard_operators(sources: &mut SourceMap) -> Table {
    let file = add_bundled(sources, OPERATORS[0]);
    let tokens = lex(file, sources.file(file)).tokens.expect("the standard operators lex");
    let parsed = parse(&tokens, Table::default(), &FxHashMap::default(), true);
    assert!(parsed.diagnostics.is_empty(), "{:?}", parsed.diagnostics);
    parsed.table.inherited()
}

impl Resolver<'_, '_, '_> {
    pub fn read_library(&mut self) {
        let library = self.scopes.new_module("library".into(), String::new(), None);
        for (namespace, name, binding) in built_in() {
            let member = Member { binding, span: None, position: Position::default() };
            self.scopes[library]
                .members
                .insert((namespace, Identifier::written(name)), vec![member]);
        }
        let mut statements = Vec::new();
        for source in LIBRARY {
            let file = add_bundled(self.request.sources, source);
            let tokens =
                lex(file, self.request.sources.file(file)).tokens.expect("the library lexes");
            let parsed = parse(&tokens, (*self.operators).clone(), &FxHashMap::default(), true);
            self.diagnostics.extend(parsed.diagnostics);
            statements.extend(parsed.statements);
        }
        self.top_level(library, &statements);
    }

    pub fn read_inputs(&mut self) {
        for &file in self.request.files {
            let name = self.module_name(file);
            self.files.inputs_by_name.entry(name).or_default().push(file);
        }
        if self.request.interactive {
            self.files.session =
                Some(self.scopes.new_module("session".into(), String::new(), None));
        }
        let mut operators = self.operators.clone();
        for &file in self.request.files {
            if !self.files.modules.contains_key(&file) {
                let fresh = || {
                    self.scopes.new_module(
                        module_name(self.request.sources, file),
                        String::new(),
                        None,
                    )
                };
                let module = self.files.session.unwrap_or_else(fresh);
                self.read(file, module, &operators);
            }
            if self.request.interactive {
                operators = self.files.tables[&file].clone();
            }
        }
    }

    pub fn session_names(&self) -> Vec<Name> {
        let session = self.files.session.unwrap_or(ModuleId::LIBRARY);
        let namespaces = [Namespace::Value, Namespace::Type, Namespace::Module].into_iter();
        let visible = namespaces.flat_map(|namespace| self.scopes.visible(session, namespace));
        let mut names: Vec<_> = visible.chain(self.m_names.keys()).cloned().collect();
        names.sort();
        names.dedup();
        names
    }

    fn read(&mut self, file: FileId, module: ModuleId, operators: &Table) {
        self.files.modules.insert(file, module);
        self.files.waiting.push(file);
        let outer = std::mem::take(&mut self.pending);
        let table = crate::stack::deep(|| self.read_statements(file, module, operators));
        self.files.any_lost |= table.is_none();
        self.files.tables.insert(file, Rc::new(table.unwrap_or_else(|| operators.clone())));
        self.pending = outer;
        self.files.waiting.pop();
    }

    fn read_statements(
        &mut self,
        file: FileId,
        module: ModuleId,
        operators: &Table,
    ) -> Option<Table> {
        let mut lexed = lex(file, self.request.sources.file(file));
        self.diagnostics.append(&mut lexed.diagnostics);
        let own: FxHashSet<_> =
            lexed.names_after("module").into_iter().map(|(name, _)| name).collect();
        let mut used = FxHashMap::default();
        for (name, span) in
            lexed.names_after("use").into_iter().filter(|(name, _)| !own.contains(name))
        {
            self.files.used.insert((file, name.clone()));
            let table = self.read_module(&name, span).and_then(|file| self.files.tables.get(&file));
            used.extend(table.map(|table| (name, table.clone())));
        }
        let parsed = parse(&lexed.tokens?, operators.inherited(), &used, false);
        self.diagnostics.extend(parsed.diagnostics);
        self.files.damaged.extend(parsed.damaged);
        let statements = self.top_level(module, &parsed.statements);
        if let (Some(first), Some(last)) = (parsed.statements.first(), parsed.statements.last()) {
            let script = Node { span: first.span.to(last.span), kind: Kind::Block(statements) };
            self.world.scripts.push((self.files.waiting[0], script));
        }
        Some(parsed.table)
    }

    /// The module that a file holds, if one of this name is among the inputs or beside `span`.
    pub fn file_module(&mut self, name: &Name, span: Span) -> Option<ModuleId> {
        self.read_module(name, span).map(|file| self.files.modules[&file])
    }

    fn read_module(&mut self, name: &Name, span: Span) -> Option<FileId> {
        let file = self.find_file(name, span)?;
        if !self.files.modules.contains_key(&file) {
            let module = self.scopes.new_module(name.clone(), format!("{name}."), None);
            self.read(file, module, &self.operators.clone());
        } else if !self.files.tables.contains_key(&file) && file != span.file {
            let cycle =
                self.files.waiting.iter().skip_while(|&&waiting| waiting != file).chain([&file]);
            let names: Vec<_> = cycle.map(|&file| self.module_name(file)).collect();
            let error = Diagnostic::error(
                span,
                format!("these modules form a cycle: {}", names.join(" uses ")),
            );
            self.report(error.with_hint("move what they share into a module of its own"));
            self.files.any_lost = true;
        }
        Some(file)
    }

    fn find_file(&mut self, name: &str, span: Span) -> Option<FileId> {
        let sources = &mut *self.request.sources;
        let folder = |file| sources.file(file).path.as_deref().and_then(Path::parent);
        if let Some(inputs) = self.files.inputs_by_name.get(name) {
            let beside = inputs.iter().find(|&&input| folder(input) == folder(span.file));
            return beside.or(inputs.first()).copied();
        }
        if name.contains(['/', '\\', ':', '.', '\0']) {
            return None;
        }
        let folder = folder(span.file).unwrap_or(Path::new(""));
        let path = folder.join(format!("{name}.vc"));
        let decomposed = folder.join(format!("{}.vc", name.nfd()));
        if let Some(&known) = self.files.by_path.get(&path) {
            return known;
        }
        let loaded = (self.request.load)(&path).or_else(|| (self.request.load)(&decomposed));
        let file = match loaded {
            Some(Ok(source)) => Some(sources.add(source)),
            Some(Err(error)) => {
                self.diagnostics.push(Diagnostic { span: error.span.or(Some(span)), ..error });
                self.files.any_lost = true;
                None
            }
            None => None,
        };
        self.files.by_path.insert(path, file);
        file
    }

    fn module_name(&self, file: FileId) -> Name {
        module_name(self.request.sources, file)
    }
}

fn module_name(sources: &SourceMap, file: FileId) -> Name {
    let source = sources.file(file);
    let path = source.path.as_deref().unwrap_or(Path::new(&source.name));
    path.file_stem().unwrap_or_default().to_string_lossy().nfc().collect::<String>().into()
}

fn built_in() -> impl Iterator<Item = (Namespace, &'static str, Binding)> {
    let values = [
        ("true", Binding::Literal(Literal::Boolean(true))),
        ("false", Binding::Literal(Literal::Boolean(false))),
        ("nil", Binding::Literal(Literal::Nil)),
        ("break", Binding::Keyword(Keyword::Break)),
        ("continue", Binding::Keyword(Keyword::Continue)),
        ("quote", Binding::Keyword(Keyword::Quote)),
        ("quasiquote", Binding::Keyword(Keyword::Quote)),
        ("unquote", Binding::Keyword(Keyword::Unquote)),
        ("splice", Binding::Keyword(Keyword::Unquote)),
    ];
    let types = [
        ("Any", Type::Any),
        ("%Never", Type::Never),
        ("Int", Head::Int.into()),
        ("Real", Head::Real.into()),
        ("Bool", Head::Bool.into()),
        ("Unit", Head::Unit.into()),
        ("String", Head::String.into()),
        ("List", Head::List.into()),
    ];
    let values = values.map(|(name, binding)| (Namespace::Value, name, binding));
    values
        .into_iter()
        .chain(types.map(|(name, meaning)| (Namespace::Type, name, Binding::Type(meaning))))
}
