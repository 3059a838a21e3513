//! Takes sources through the stages, for the command line and the library API alike.

use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{self, FileId, SourceFile, SourceMap};
use crate::{c, core, frontend, pipeline};
use encoding_rs::Encoding;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// A step that fails gives `None`, and leaves an error in `diagnostics`.
pub struct Compilation {
    pub options: Options,
    pub sources: SourceMap,
    pub diagnostics: Vec<Diagnostic>,
    /// What an editor holds, which a module is read from rather than from its file.
    pub unsaved: Vec<Arc<SourceFile>>,
    /// For the sources, modules included, that are neither UTF-8 nor UTF-16.
    legacy: Option<&'static Encoding>,
    inputs: Vec<FileId>,
}

impl Compilation {
    pub fn new(options: Options, legacy: Option<&'static Encoding>) -> Compilation {
        let bad_prefix = options.prefix.as_deref().and_then(|prefix| check_prefix(prefix).err());
        let diagnostics = bad_prefix.map(|why| Diagnostic::error(None, why)).into_iter().collect();
        Compilation {
            options,
            sources: SourceMap::default(),
            diagnostics,
            unsaved: Vec::new(),
            legacy,
            inputs: Vec::new(),
        }
    }

    /// Adds an input, or the reason that it could not be read.
    pub fn add(&mut self, file: Result<SourceFile, Diagnostic>) {
        let id = match file {
            Ok(file) => self.sources.add(file),
            Err(error) => return self.diagnostics.push(error),
        };
        self.diagnostics.extend(self.sources.file(id).misspelt_dialect(id));
        self.inputs.push(id);
    }

    pub fn front_end(&mut self) -> Option<core::Program> {
        // Without one of the files, every name that it defines would be reported too.
        self.unless_failed(())?;
        let mut load = |path: &Path| {
            let open = self.unsaved.iter().find(|file| file.path.as_deref() == Some(path));
            open.map(|file| Ok(SourceFile::clone(file)))
                .or_else(|| source::load_module(path, self.legacy))
        };
        let (program, found) =
            frontend::compile(&mut self.sources, &self.inputs, &self.options, &mut load);
        self.diagnostics.extend(found);
        self.unless_failed(program)
    }

    pub fn expand(&mut self) -> Option<String> {
        self.unless_failed(())?;
        let (text, found) =
            crate::m::expand(&mut self.sources, &self.inputs, &self.inputs, &self.options);
        self.diagnostics.extend(found);
        self.unless_failed(text)
    }

    pub fn back_end(&mut self, program: core::Program, layout: c::Layout) -> Option<c::Output> {
        let program = pipeline::run(program, &self.options);
        let generated = c::generate(&program, &self.sources, &self.options, layout);
        generated.map_err(|found| self.diagnostics.extend(found)).ok()
    }

    /// Finds every error that compiling would. The back end has some only for C's names and for
    /// what an environment lacks, so it is spared where it can have none.
    pub fn check(&mut self, program: core::Program) -> Option<()> {
        let mut calls_c = false;
        for definition in program.definitions.values().chain(&program.statements) {
            calls_c |= calls_foreign(&definition.body);
        }
        let plain = self.options.environment == crate::options::Environment::Program;
        if calls_c || !plain || !program.exports.is_empty() {
            self.back_end(program, c::Layout::Single)?;
        }
        Some(())
    }

    /// The files that were read, modules included.
    pub fn paths(&self) -> Vec<PathBuf> {
        self.sources.files().filter_map(|(_, file)| file.path.clone()).collect()
    }

    fn unless_failed<T>(&self, value: T) -> Option<T> {
        (!self.diagnostics.iter().any(Diagnostic::is_error)).then_some(value)
    }
}

fn calls_foreign(expr: &core::Expr) -> bool {
    let mut found = matches!(expr, core::Expr::Foreign(..));
    crate::stack::deep(|| expr.for_each_child(|child| found = found || calls_foreign(child)));
    found
}

/// A prefix starts C names.
pub fn check_prefix(prefix: &str) -> Result<String, String> {
    let starts_well = prefix.starts_with(|first: char| !first.is_ascii_digit());
    if starts_well && prefix.chars().all(|c| c.is_ascii_alphanumeric() || c == '_') {
        return Ok(prefix.to_owned());
    }
    Err(format!(
        "the prefix `{prefix}` is not a C name: use ASCII letters, digits and `_`, and no digit first"
    ))
}
