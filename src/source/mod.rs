//! Source files, and places in them.

use std::path::PathBuf;
use std::sync::Arc;

/// The language, or dialect of M, that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    M,
    MPaper,
    MSpec,
    Postfix,
    Vitamin,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

/// A range of bytes in a file's decoded text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    pub fn new(file: FileId, start: usize, end: usize) -> Span {
        Span { file, start: start as u32, end: end as u32 }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        if last.file == self.file { Span { end: last.end.max(self.end), ..self } } else { self }
    }
}

#[derive(Debug)]
pub struct SourceFile {
    /// What diagnostics call it.
    pub name: String,
    pub path: Option<PathBuf>,
    pub language: Language,
    /// Decoded, with `\n` line ends and no byte-order mark. A `#!` line is still there.
    pub text: Arc<str>,
    /// Offsets of each U+FFFD that stands for undecodable bytes: an error outside a comment.
    pub undecodable: Vec<u32>,
    /// Whether it is part of m2c, as the prelude is.
    pub bundled: bool,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(name: impl Into<String>, language: Language, text: &str) -> SourceFile {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        SourceFile {
            name: name.into(),
            path: None,
            language,
            text: text.into(),
            undecodable: Vec::new(),
            bundled: false,
            line_starts: std::iter::once(0).chain(breaks).collect(),
        }
    }

    /// The line that holds `offset`, counted from 1.
    pub fn line(&self, offset: u32) -> usize {
        self.line_starts.partition_point(|&start| start <= offset)
    }

    /// The offset at which a line, counted from 1, starts.
    pub fn line_start(&self, line: usize) -> Option<usize> {
        self.line_starts.get(line.checked_sub(1)?).map(|&start| start as usize)
    }
}

/// Every file of one compilation.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
}

impl SourceMap {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        self.files.push(Arc::new(file));
        FileId(self.files.len() as u32 - 1)
    }

    pub fn file(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &Arc<SourceFile>)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index as u32), file))
    }
}
