//! The front end for Vitamin.
//!
//! ```text
//! text ── read ── syntax ── resolve (and expand) ── tree ── generate (and check types) ── core
//! ```
//!
//! The standard operators and the library are Vitamin source, in `library/`.

mod generate;
mod read;
mod resolve;
mod syntax;
mod tree;
mod types;

use crate::core::{Definition, Global, Name};
use crate::diagnostic::Diagnostic;
use crate::frontend::Loader;
use crate::m;
use crate::options::Options;
use crate::source::{FileId, Language, SourceFile, SourceMap};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

pub struct Request<'a, 'l> {
    pub sources: &'a mut SourceMap,
    /// The Vitamin inputs, in order.
    pub files: &'a [FileId],
    pub options: &'a Options,
    pub m: &'a mut m::Library,
    pub load: &'a mut Loader<'l>,
    /// The files are the entries of a session, and share one scope. Each variable of the top level
    /// is then a global cell whose name later entries leave alone, and each expression is printed.
    pub interactive: bool,
}

#[derive(Default)]
pub struct Output {
    /// All that the statements reach, but for what `m::Library::link` adds.
    pub definitions: BTreeMap<Global, Definition>,
    /// In order, each with the input that it runs for: itself, or the first that uses its module.
    pub statements: Vec<(FileId, Definition)>,
    pub diagnostics: Vec<Diagnostic>,
    /// What is in scope at the end of an interactive session.
    pub names: Vec<Name>,
}

pub fn compile(mut request: Request) -> Output {
    if request.files.is_empty() && !request.interactive {
        return Output::default();
    }
    let resolve::Resolved { world, mut diagnostics, names } = resolve::resolve(&mut request);
    let (definitions, statements) =
        generate::program(&world, request.sources, request.options, &mut diagnostics);
    // What a macro repeats, or runs, is looked at more than once.
    let mut seen = FxHashSet::default();
    diagnostics.retain(|diagnostic| seen.insert(diagnostic.clone()));
    diagnostics.sort_by_key(|diagnostic| diagnostic.span.map(|span| (span.file, span.start)));
    Output { definitions, statements, diagnostics, names }
}

/// Whether an entry of a session leaves something open, or owes a standard operator an operand.
pub fn is_incomplete(text: &str) -> bool {
    let mut sources = SourceMap::default();
    let file = sources.add(SourceFile::new("entry", Language::Vitamin, text));
    let lexed = read::lex(file, sources.file(file));
    let mut parse = |tokens: Vec<_>| {
        read::parse(
            &tokens,
            resolve::standard_operators(&mut sources),
            &FxHashMap::default(),
            false,
        )
    };
    lexed.unfinished || lexed.tokens.is_some_and(|tokens| parse(tokens).unfinished)
}
