//! The front end for M, and the prelude that every language can reach.
//!
//! `read` makes expressions of text, `schedule` decides when each is expanded, `expand` turns one
//! into core, and `macros` runs the program's macros on the way.

mod encode;
mod expand;
mod form;
mod lex;
mod macros;
mod matching;
mod names;
mod read;
mod report;
mod schedule;
mod syntax;
mod unit;
mod write;

pub use form::Form;
pub use lex::{Lexer, Token};
pub use read::{is_incomplete, read};
pub use syntax::Kind;

pub use write::expand;

use crate::core::{Definition, Expr, Foreign, Global, Name, Program, Space};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Language, SourceFile, SourceMap, Span};
use rustc_hash::FxHashMap;
use std::sync::Arc;
use syntax::Sexp;
use unit::{Assumption, Role, Unit, UnitId};

macro_rules! prelude {
    ($($topic:literal)*) => {
        [$((concat!("prelude/", $topic, ".m"), include_str!(concat!("prelude/", $topic, ".m")))),*]
    };
}

/// The name and text of each file.
pub const PRELUDE: [(&str, &str); 7] =
    prelude!("functions" "encodings" "integers" "lists" "text" "processes" "probes");

/// The prelude, and the M files of one program.
pub struct Library {
    sources: SourceMap,
    has_prelude: bool,
    units: Vec<Unit>,
    names: FxHashMap<Space, FxHashMap<Name, UnitId>>,
    /// The program's own top-level forms, in order.
    top_level: FxHashMap<FileId, Vec<UnitId>>,
    /// For each name that the program has not defined, who counts on that.
    assumptions: FxHashMap<Name, Vec<Assumption>>,
    /// Definitions that have not yet been held against the assumptions.
    newcomers: Vec<UnitId>,
    macros: macros::Macros,
    /// Top-level forms that could not be read.
    broken: Vec<Sexp>,
    /// Those that belong to no unit.
    diagnostics: Vec<Diagnostic>,
}

/// One of the program's own M definitions, as another language sees it.
#[derive(Clone, Debug)]
pub struct Entry {
    pub global: Global,
    /// Where its name is written.
    pub span: Span,
    /// Its leading parameters: those of its nested lambdas, an extern's, a constructor's fields.
    pub parameters: usize,
    /// For an extern: its signature, and whether its result is a process.
    pub foreign: Option<(Arc<Foreign>, bool)>,
}

impl Library {
    /// Reads and expands the M files of a program; there may be none.
    pub fn new(sources: &mut SourceMap, files: &[FileId], options: &Options) -> Library {
        Library::with_macros(sources, files, options, macros::Macros::new(options.integers))
    }

    fn with_macros(
        sources: &mut SourceMap,
        files: &[FileId],
        options: &Options,
        macros: macros::Macros,
    ) -> Library {
        let mut library = Library {
            sources: SourceMap::default(),
            has_prelude: options.prelude,
            units: Vec::new(),
            names: FxHashMap::default(),
            top_level: FxHashMap::default(),
            assumptions: FxHashMap::default(),
            newcomers: Vec::new(),
            macros,
            broken: Vec::new(),
            diagnostics: Vec::new(),
        };
        let prelude = PRELUDE.map(|(name, text)| {
            let mut file = SourceFile::from_text(name, Language::M, text);
            file.bundled = true;
            sources.add(file)
        });
        library.sources = sources.clone();
        let forms = prelude.into_iter().flat_map(|file| library.read_file(file)).collect();
        library.add_top_level(Space::Prelude, forms);
        let own = files.iter().filter(|&&file| sources.file(file).language.is_m());
        let forms = own.flat_map(|&file| library.read_file(file)).collect();
        for id in library.add_top_level(Space::M, forms) {
            library.top_level.entry(library.units[id].form.span.file).or_default().push(id);
        }
        library.expand_program();
        library
    }

    fn read_file(&mut self, file: FileId) -> Vec<Sexp> {
        let reading = read(file, self.sources.file(file));
        self.broken.extend(reading.broken);
        self.diagnostics.extend(reading.diagnostics);
        reading.forms
    }

    pub fn lookup(&self, name: &str) -> Option<Entry> {
        let unit = &self.units[self.defined(Space::M, name)?];
        let declaration = unit.declaration.as_ref()?;
        let (mut parameters, mut body) = (0, &unit.expansion.code.as_ref()?.body);
        while let Expr::Lambda(lambda) = body {
            parameters += lambda.parameters.len();
            body = &lambda.body;
        }
        let foreign = match &declaration.role {
            Role::Extern { foreign, is_process } => Some((foreign.clone(), *is_process)),
            _ => None,
        };
        Some(Entry {
            global: declaration.global.clone(),
            span: declaration.span,
            parameters,
            foreign,
        })
    }

    /// The names that `lookup` knows, sorted.
    pub fn names(&self) -> Vec<Name> {
        let own = self.names.get(&Space::M).into_iter().flat_map(|names| names.keys());
        let mut names: Vec<_> = own.cloned().collect();
        names.sort();
        names
    }

    /// Appends a file's top-level expressions and exports.
    pub fn add_statements(&self, file: FileId, program: &mut Program) {
        for Unit { expansion, .. } in self.top_level_units(file) {
            program.statements.extend(expansion.code.clone());
            program.exports.extend(expansion.export.clone());
        }
    }

    /// In order, each `defs` followed by its parts.
    fn top_level_units(&self, file: FileId) -> impl Iterator<Item = &Unit> {
        let mut waiting = self.top_level.get(&file).cloned().unwrap_or_default();
        waiting.reverse();
        std::iter::from_fn(move || {
            let unit = &self.units[waiting.pop()?];
            waiting.extend(unit.expansion.parts.iter().rev());
            Some(unit)
        })
    }

    /// The statement that runs or prints `main`.
    pub fn main(&self) -> Option<Definition> {
        let main = self.lookup("main")?;
        Some(expand::statement(Expr::Global(main.global), main.span))
    }

    /// Adds to `program` each M or prelude definition that it names or reaches and does
    /// not hold yet, probes included. The prelude's `map` is `Global::new(Space::Prelude, "map")`.
    pub fn link(&mut self, program: &mut Program) {
        let mut wanted = Vec::new();
        let adapters = program.exports.iter().map(|export| &export.adapter);
        for root in program.definitions.values().chain(&program.statements).chain(adapters) {
            collect_globals(root, &mut wanted);
        }
        while let Some(global) = wanted.pop() {
            if program.definitions.contains_key(&global) {
                continue;
            }
            let Some(id) = self.defined(global.space, &global.name) else { continue };
            self.expand(id);
            self.units[id].is_reached = true;
            if let Some(definition) = self.units[id].expansion.code.clone() {
                collect_globals(&definition, &mut wanted);
                program.definitions.insert(global, definition);
            }
        }
    }
}

fn collect_globals(definition: &Definition, globals: &mut Vec<Global>) {
    definition.body.walk(&mut |expr| match expr {
        Expr::Global(global) => globals.push(global.clone()),
        Expr::Coerce(encoding, ..) => globals.push(encoding.probe()),
        _ => {}
    });
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The prelude is expanded only where it is reached, so a mistake in it could lie unseen.
    #[test]
    fn the_whole_prelude_expands_cleanly() {
        let mut library = Library::new(&mut SourceMap::default(), &[], &Options::default());
        (0..library.units.len()).for_each(|id| library.expand(id));
        assert!(library.standard_names().contains(&"fold-right".into()));
        assert_eq!(library.diagnostics(), []);
    }
}
