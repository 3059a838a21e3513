//! Lays out M source in the standard way.
//!
//! Only the space between tokens changes: atoms, brackets and comments stay as they are written.
//! Of the old layout, only blank lines and the places of comments have a say in the new one.

mod layout;
mod style;
pub mod tree;

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile, dialect_name};

/// Fails if the file cannot be read as M. It need not compile.
pub fn format(id: FileId, file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    let (forms, diagnostics) = tree::read(id, file);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return Err(diagnostics);
    }
    let text = layout::file(&forms);
    // A comment that moves up to the first line could come to mean something.
    let meaning = |text| (str::starts_with(text, "#!"), dialect_name(text));
    Ok(if meaning(&text) == meaning(&file.text) { text } else { format!("\n{text}") })
}
