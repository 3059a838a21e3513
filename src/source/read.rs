//! Reads a source file from disk. The stages never call this: they are handed what it returns.

use super::{FILE_LIMIT, Language, SourceFile};
use crate::diagnostic::Diagnostic;
use encoding_rs::Encoding;
use std::collections::BTreeSet;
use std::ffi::OsStr;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// `language` overrides the extension; a file without one, such as a script, is M.
pub fn read(
    path: &Path,
    language: Option<Language>,
    legacy: Option<&'static Encoding>,
) -> Result<SourceFile, Diagnostic> {
    let name = path.display().to_string();
    let file = std::fs::File::open(path).map_err(|error| unreadable(&name, &error))?;
    let language = language.or(Language::from_path(path)).unwrap_or(Language::M);
    Ok(SourceFile { path: Some(path.into()), ..read_stream(&name, file, language, legacy)? })
}

/// A `frontend::Loader`: finds a module's file, whatever the letter case of its extension.
pub fn load_module(
    path: &Path,
    legacy: Option<&'static Encoding>,
) -> Option<Result<SourceFile, Diagnostic>> {
    let spellings = ["vc", "VC", "Vc", "vC"].map(|extension| path.with_extension(extension));
    spellings.iter().find(|path| path.is_file()).map(|path| read(path, None, legacy))
}

/// Stops just past the limit on a file's size, so an endless stream is no harm.
pub fn read_stream(
    name: &str,
    stream: impl Read,
    language: Language,
    legacy: Option<&'static Encoding>,
) -> Result<SourceFile, Diagnostic> {
    let mut bytes = Vec::new();
    let mut stream = stream.take(FILE_LIMIT as u64 + 1);
    stream.read_to_end(&mut bytes).map_err(|error| unreadable(name, &error))?;
    let file = SourceFile::decode(name, language, &bytes, legacy);
    file.map(SourceFile::with_declared_dialect).map_err(|message| Diagnostic::error(None, message))
}

/// The sources in and below a folder, sorted by path, but for the hidden ones.
pub fn sources_below(folder: &Path) -> Result<Vec<(PathBuf, Language)>, Diagnostic> {
    let mut files = Vec::new();
    walk(folder, &mut BTreeSet::new(), &mut files).map(|()| files)
}

/// Editors keep their locks and copies under such names.
pub fn is_hidden(name: &OsStr) -> bool {
    name.as_encoded_bytes().starts_with(b".")
}

fn walk(
    folder: &Path,
    visited: &mut BTreeSet<PathBuf>,
    files: &mut Vec<(PathBuf, Language)>,
) -> Result<(), Diagnostic> {
    let unreadable = |error| unreadable(&folder.display().to_string(), &error);
    if !visited.insert(folder.canonicalize().map_err(unreadable)?) {
        return Ok(());
    }
    let names =
        folder.read_dir().map_err(unreadable)?.map(|entry| entry.map(|entry| entry.file_name()));
    let names = names.collect::<Result<BTreeSet<_>, _>>().map_err(unreadable)?;
    for name in names.iter().filter(|name| !is_hidden(name)) {
        let path = folder.join(name);
        if path.is_dir() {
            walk(&path, visited, files)?;
        } else if let Some(language) = Language::from_path(&path) {
            files.push((path, language));
        }
    }
    Ok(())
}

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::from_io(format_args!("cannot read {name}"), error)
}
