//! The protocol's way of naming files and places. Its columns count UTF-16 units.

use crate::source::SourceFile;
use lsp_server::Message;
use serde_json::{Value, json};
use std::ops::Range;
use std::path::{Path, PathBuf};

/// The kind of synchronisation in which each change carries the whole document.
pub const WHOLE_TEXT: u8 = 1;

pub fn send(message: impl Into<Message>) {
    // An editor that has gone has closed our input too, which ends the server.
    let _ = message.into().write(&mut std::io::stdout().lock());
}

pub fn position(file: &SourceFile, offset: usize) -> Value {
    let line = file.line(offset as u32);
    let before = &file.text[file.line_range(line).start..offset];
    json!({"line": line - 1, "character": before.encode_utf16().count()})
}

pub fn range(file: &SourceFile, bytes: Range<usize>) -> Value {
    json!({"start": position(file, bytes.start), "end": position(file, bytes.end)})
}

/// A column past the end of its line means that end.
pub fn offset(file: &SourceFile, position: &Value) -> Option<usize> {
    let number = |key| Some(u32::try_from(position[key].as_u64()?).ok()? as usize);
    let (line, mut units) = (file.line_range(number("line")? + 1), number("character")?);
    for (offset, character) in file.text[line.clone()].char_indices() {
        match units.checked_sub(character.len_utf16()) {
            Some(left) => units = left,
            None => return Some(line.start + offset),
        }
    }
    Some(line.end)
}

/// `None` for a document that is no file, such as one never saved.
pub fn path(uri: &str) -> Option<PathBuf> {
    let rest = uri.strip_prefix("file:")?;
    let rest = rest.strip_prefix("//localhost").or(rest.strip_prefix("//")).unwrap_or(rest);
    let decoded = percent_encoding::percent_decode_str(rest).decode_utf8().ok()?;
    Some(decoded.strip_prefix('/').filter(|_| cfg!(windows)).unwrap_or(&decoded).into())
}

pub fn uri(path: &Path) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
    const ESCAPED: &AsciiSet =
        &NON_ALPHANUMERIC.remove(b'/').remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!("file:///{}", utf8_percent_encode(path.trim_start_matches('/'), ESCAPED))
}
