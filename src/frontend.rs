//! Runs each source file through its front end, and links the results.

use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Language, SourceFile, SourceMap};
use crate::{m, postfix};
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
    let mut postfix = postfix::Compiler::new(options);
    let mut program = Program::default();
    for &file in inputs {
        match sources.file(file).language {
            Language::Postfix => postfix.add_file(sources, file, &library, &mut program),
            _ => library.add_statements(file, &mut program),
        }
    }
    program.statements.extend(library.main());
    let others = postfix.finish(&library);
    library.link(&mut program);
    (program, [library.diagnostics(), others].concat())
}
