//! The folder of `--split`. m2c chooses the names in it, so it must tell its own files from the
//! user's, and clear away those of sources that have gone.

use super::emit::{place, saved_text};
use super::output::Outputs;
use super::report::Failure;
use crate::c;
use crate::diagnostic::Diagnostic;
use std::path::{Path, PathBuf};

/// Makes the folder ready, unless that would overwrite a file which does not begin as m2c's do.
pub fn prepare(folder: &Path, generated: &c::Output, outputs: &mut Outputs) -> Result<(), Failure> {
    for (path, text) in place(generated, &folder.join(c::SPLIT_MAIN)) {
        let saved = saved(&path).unwrap_or_default();
        if !saved.is_empty() && saved.lines().next() != text.lines().next() {
            let message =
                format!("--split would overwrite {}, which m2c did not write", path.display());
            return Err(Diagnostic::error(None, message).with_hint("choose another folder").into());
        }
    }
    outputs.obsolete = left_over(folder, generated);
    outputs.add_folder(folder)
}

/// The C files that an earlier split wrote and this one does not. They begin as the main file
/// does, up to the line that includes the shared header.
pub fn left_over(folder: &Path, generated: &c::Output) -> Vec<PathBuf> {
    let opening = |text: &str| Some(text[..text.find(".h\"\n")?].to_owned());
    let is_current = |path: &PathBuf| {
        path.ends_with(c::SPLIT_MAIN)
            || generated.beside.iter().any(|file| path.ends_with(&file.name))
    };
    let mut paths: Vec<_> =
        folder.read_dir().into_iter().flatten().flatten().map(|entry| entry.path()).collect();
    paths.retain(|path| {
        path.extension().is_some_and(|extension| extension == "c") && !is_current(path)
    });
    paths.retain(|path| {
        saved(path)
            .and_then(|text| opening(&text))
            .is_some_and(|found| Some(found) == opening(&generated.main))
    });
    paths.sort();
    paths
}

fn saved(path: &Path) -> Option<String> {
    Some(saved_text(&std::fs::read(Some(path).filter(|path| path.is_file())?).ok()?))
}
