//! Writes a finished first-order program as C.

use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::options::Options;
use crate::source::SourceMap;

/// How the C is spread over files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Layout {
    /// One self-contained file.
    #[default]
    Single,
    /// `--runtime separate`: the program, and the runtime's header and source beside it.
    SeparateRuntime,
    /// `--split`: also a C file for each source file, and a header that they share.
    Split,
}

#[derive(Clone, Debug, Default)]
pub struct Output {
    /// The program's own C file. Under `Layout::Split` it is to be called `SPLIT_MAIN`.
    pub main: String,
    /// What goes into the same folder. Those that end in `.c` are compiled and linked with it.
    pub beside: Vec<File>,
    /// What `--header` writes. No other file includes it.
    pub header: String,
    /// Whether the program must be linked with the C maths library.
    pub needs_libm: bool,
}

#[derive(Clone, Debug)]
pub struct File {
    /// Has no folder.
    pub name: String,
    pub text: String,
}

/// Holds the parts of a split program that belong to no one source file.
pub const SPLIT_MAIN: &str = "m2c_program.c";

/// Fails if the program needs what `options.environment` lacks, or its C names clash.
pub fn generate(
    _program: &ir::Program,
    _sources: &SourceMap,
    _options: &Options,
    _layout: Layout,
) -> Result<Output, Vec<Diagnostic>> {
    Ok(Output::default())
}

/// The C of one definition's functions alone, for the REPL's `:c`.
pub fn definition(
    _program: &ir::Program,
    _sources: &SourceMap,
    _options: &Options,
    _global: &crate::core::Global,
) -> String {
    String::new()
}
