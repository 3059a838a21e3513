//! Reads a source file from disk. The stages never call this: they are handed what it returns.

use super::{FILE_LIMIT, Language, SourceFile};
use crate::diagnostic::Diagnostic;
use encoding_rs::Encoding;
use std::io::{self, Read};
use std::path::Path;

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

fn unreadable(name: &str, error: &io::Error) -> Diagnostic {
    Diagnostic::from_io(format_args!("cannot read {name}"), error)
}
