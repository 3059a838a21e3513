//! `m2c emit`, and the files of C that `build` can also be asked for.

use super::arguments::{Emit, Files, Runtime};
use super::inputs::{Inputs, STANDARD_STREAM};
use super::output::{self, Kind, Outputs};
use super::report::{Failure, Reporter, eprint, print};
use super::session::Session;
use super::{Status, split};
use crate::diagnostic::Diagnostic;
use crate::source::{Language, SourceFile};
use crate::{c, toolchain};
use std::path::{Path, PathBuf};
use std::time::Duration;

/// Past this, a diff is correct but may be longer than it need be.
const DIFF_PATIENCE: Duration = Duration::from_secs(2);

/// Where each text goes.
pub type Placed<'a> = Vec<(PathBuf, &'a str)>;

pub fn emit(arguments: &Emit, reporter: Reporter) -> Status {
    let Emit { program, files, .. } = arguments;
    let split_main = files.split.as_ref().map(|folder| folder.join(c::SPLIT_MAIN));
    let main = split_main.or(arguments.check.clone()).or(arguments.output.clone());
    let main = main.unwrap_or(STANDARD_STREAM.into());
    check_usage(arguments, &main)?;
    let inputs = Inputs::gather(&program.inputs, program.reading.lang)?.sources_only()?;
    let mut session = Session::open(program, inputs, &[], reporter)?;
    let program = session.front_end(output::is_file(&main))?;
    let generated = session.back_end(program, layout(files, false))?;
    let mut texts = place(&generated, &main);
    texts.extend(files.header.clone().map(|path| (path, generated.header.as_str())));
    if arguments.check.is_some() {
        let left_over = files.split.iter().flat_map(|folder| split::left_over(folder, &generated));
        texts.extend(left_over.map(|path| (path, "")));
        return compare(&texts);
    }
    let targets: Vec<_> = texts.iter().map(|(path, _)| path.clone()).collect();
    let depfile = toolchain::depfile(&targets, &session.dependencies());
    texts.extend(files.depfile.clone().map(|path| (path, depfile.as_str())));
    let paths: Vec<_> = texts.iter().map(|(path, _)| path.clone()).collect();
    let mut outputs = Outputs::default();
    if let Some(folder) = &files.split {
        split::prepare(folder, &generated, &mut outputs)?;
    }
    output::refuse_clashes(&paths, &session.protected())?;
    texts.iter().try_for_each(|(path, text)| outputs.add(path, text, Kind::Text))?;
    outputs.commit()?;
    Ok(0)
}

fn check_usage(Emit { files, check, .. }: &Emit, main: &Path) -> Result<(), Failure> {
    if let (Some(checked), Some(folder)) = (check, &files.split)
        && checked != folder
    {
        return Err(Failure::usage(
            "with --split, --check compares the whole folder",
            "give both the same folder",
        ));
    }
    let option = match files {
        Files { runtime: Runtime::Separate, .. } => "--runtime separate",
        Files { depfile: Some(_), .. } => "--depfile",
        _ => return Ok(()),
    };
    if output::is_file(main) {
        return Ok(());
    }
    Err(Failure::usage(format!("{option} needs an output file"), "add -o FILE.c"))
}

pub fn layout(files: &Files, parallel: bool) -> c::Layout {
    match files.runtime {
        _ if parallel || files.split.is_some() => c::Layout::Split,
        Runtime::Separate => c::Layout::SeparateRuntime,
        Runtime::Inline => c::Layout::Single,
    }
}

/// The program's own file at `main`, and the others beside it.
pub fn place<'a>(generated: &'a c::Output, main: &Path) -> Placed<'a> {
    let beside =
        generated.beside.iter().map(|file| (main.with_file_name(&file.name), file.text.as_str()));
    std::iter::once((main.into(), generated.main.as_str())).chain(beside).collect()
}

/// `--check`
fn compare(texts: &Placed) -> Status {
    let mut status = 0;
    for (path, wanted) in texts {
        let name = path.display().to_string();
        let (saved, fault) = match std::fs::read(path) {
            Ok(bytes) => (saved_text(&bytes), "differs from what m2c writes"),
            Err(error) if error.kind() == std::io::ErrorKind::NotFound => {
                (String::new(), "does not exist")
            }
            Err(error) => {
                return Err(Diagnostic::from_io(format_args!("cannot read {name}"), &error).into());
            }
        };
        if saved != *wanted {
            print(diff(&name, &saved, wanted))?;
            eprint(&format!("error: {name} {fault}\n"));
            status = 1;
        }
    }
    Ok(status)
}

/// A checkout or an editor may have changed the line ends, or added a byte-order mark.
pub fn saved_text(bytes: &[u8]) -> String {
    let text = String::from_utf8_lossy(bytes);
    SourceFile::from_text("", Language::M, &text).text.to_string()
}

/// A unified diff that `patch -p0` applies.
pub fn diff(name: &str, old: &str, new: &str) -> String {
    let diff = similar::TextDiff::configure().timeout(DIFF_PATIENCE).diff_lines(old, new);
    diff.unified_diff().header(name, name).to_string()
}
