//! Lays out M source.

use crate::diagnostic::Diagnostic;
use crate::source::{FileId, SourceFile};

pub fn format(_id: FileId, _file: &SourceFile) -> Result<String, Vec<Diagnostic>> {
    Err(vec![Diagnostic::error(None, "`fmt` is not built yet")])
}
