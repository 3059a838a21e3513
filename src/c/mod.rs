//! Writes a finished first-order program as C.
//!
//! `survey` finds what needs a name, and `names` gives it one. `items` goes from the program's start
//! to all that it reaches: `body` builds each function as a `syntax` tree, `tidy` improves that,
//! and `print` lays it out. `files` puts the results together with the runtime.

mod body;
mod cells;
mod check;
mod constants;
mod context;
mod files;
mod foreign;
mod items;
mod names;
mod once;
mod prefix;
mod print;
mod recursion;
mod start;
mod survey;
mod syntax;
mod tidy;
mod twins;

use crate::core::Global;
use crate::diagnostic::Diagnostic;
use crate::ir;
use crate::options::Options;
use crate::source::SourceMap;
use context::Context;
use prefix::Prefix;
use print::Printer;
use rustc_hash::FxHashSet;
use survey::Survey;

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
    program: &ir::Program,
    sources: &SourceMap,
    options: &Options,
    layout: Layout,
) -> Result<Output, Vec<Diagnostic>> {
    let survey = Survey::of(program, options);
    let errors = check::run(program, &survey, sources, options);
    if !errors.is_empty() {
        return Err(errors);
    }
    let context = Context::new(program, sources, options, &survey, layout == Layout::Split);
    let mut printer = Printer::new(Prefix::new(program, &survey, options));
    let items = items::collect(&context, &mut printer);
    Ok(files::arrange(&context, printer, &items, layout))
}

/// The C of one definition's functions alone, for the REPL's `:c`.
pub fn definition(
    program: &ir::Program,
    sources: &SourceMap,
    options: &Options,
    global: &Global,
) -> String {
    let survey = Survey::of(program, options);
    let context = Context::new(program, sources, options, &survey, false);
    let mut printer = Printer::new(Prefix::new(program, &survey, options));
    let owner = ir::Owner::Definition(global.clone());
    let mut owned: Vec<_> =
        program.functions.iter().filter(|(_, it)| it.name.owner == owner).collect();
    owned.sort_by_key(|(_, function)| &function.name);
    let mut seen = FxHashSet::default();
    let mut symbols: Vec<_> = owned.iter().map(|(id, it)| survey.holder(**id, it)).collect();
    symbols.retain(|symbol| seen.insert(symbol.clone()));
    items::alone(&context, &mut printer, &symbols).join("\n")
}
