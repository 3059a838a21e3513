//! Runs each source file through its front end, and links the results.

use crate::core::Program;
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Language, SourceFile, SourceMap};
use crate::{m, postfix, vitamin};
use rustc_hash::FxHashMap;
use std::path::Path;

/// Fetches a Vitamin module beside a file; `None` if there is no such file.
pub type Loader<'a> = dyn FnMut(&Path) -> Option<Result<SourceFile, Diagnostic>> + 'a;

/// The program must not be run or compiled if any diagnostic is an error.
pub fn compile(
    sources: &mut SourceMap,
    inputs: &[FileId],
    options: &Options,
    load: &mut Loader,
) -> (Program, Vec<Diagnostic>) {
    let mut library = m::Library::new(sources, inputs, options);
    let is_vitamin = |file: &FileId| sources.file(*file).language == Language::Vitamin;
    let files: &[_] = &inputs.iter().copied().filter(is_vitamin).collect::<Vec<_>>();
    let request =
        vitamin::Request { sources, files, options, m: &mut library, load, interactive: false };
    let vitamin = vitamin::compile(request);
    let mut vitamin_statements = FxHashMap::<FileId, Vec<_>>::default();
    for (file, statement) in vitamin.statements {
        vitamin_statements.entry(file).or_default().push(statement);
    }
    let mut postfix = postfix::Compiler::new(options);
    let mut program = Program { definitions: vitamin.definitions, ..Program::default() };
    for &file in inputs {
        match sources.file(file).language {
            Language::M | Language::MPaper | Language::MSpec => {
                library.add_statements(file, &mut program)
            }
            Language::Postfix => postfix.add_file(sources, file, &library, &mut program),
            Language::Vitamin => {
                program.statements.extend(vitamin_statements.remove(&file).unwrap_or_default())
            }
        }
    }
    program.statements.extend(library.main());
    let postfix_diagnostics = postfix.finish(&library);
    library.link(&mut program);
    (program, [library.diagnostics(), postfix_diagnostics, vitamin.diagnostics].concat())
}
