//! Runs each source file through its front end, and links the results.

use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::m;
use crate::options::Options;
use crate::source::{FileId, SourceFile, SourceMap};
use std::path::Path;

/// Fetches a Vitamin module beside a file; `None` if there is no such file.
pub type Loader<'a> = dyn FnMut(&Path) -> Option<Result<SourceFile, Diagnostic>> + 'a;

/// The program must not be run or compiled if any diagnostic is an error.
pub fn compile(
    sources: &mut SourceMap,
    inputs: &[FileId],
    options: &Options,
    _load: &mut Loader,
) -> (Program, Vec<Diagnostic>) {
    let mut library = m::Library::new(sources, inputs, options);
    let mut program = Program::default();
    library.link(&mut program);
    (program, library.diagnostics())
}
