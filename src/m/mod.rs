//! The front end for M, and the prelude that every language can reach.

use crate::core::{Foreign, Global, Name, Program, Space};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, SourceMap, Span};
use std::sync::Arc;

/// The prelude, and the M files of one program.
pub struct Library {}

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
    pub fn new(_sources: &mut SourceMap, _files: &[FileId], _options: &Options) -> Library {
        Library {}
    }

    pub fn lookup(&self, _name: &str) -> Option<Entry> {
        None
    }

    /// The names that `lookup` knows, sorted.
    pub fn names(&self) -> Vec<Name> {
        Vec::new()
    }

    /// Adds M source that is part of m2c. It sees its own names, the prelude's and every
    /// `%primitive`, and its definition `name` is `Global::new(space, name)`.
    pub fn add_bundled(
        &mut self,
        _sources: &mut SourceMap,
        _space: Space,
        _name: &str,
        _text: &str,
    ) {
    }

    /// Adds to `program` each M, prelude or bundled definition that it names or reaches and does
    /// not hold yet, probes included. The prelude's `map` is `Global::new(Space::Prelude, "map")`.
    pub fn link(&mut self, _program: &mut Program) {}

    /// Everything found so far. Call it after the last `link`, which tells what is reachable.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        Vec::new()
    }
}
