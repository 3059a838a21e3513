//! Source files, and places in them.

mod decode;
mod read;

pub use decode::{FILE_LIMIT, SavedAs, dialect_name};
pub use read::{is_hidden, load_module, read, read_stream, sources_below};

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How deep brackets may nest, in every language.
pub const NESTING_LIMIT: usize = 10_000;

/// The language, or dialect of M, that a file is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// M, in the default dialect.
    M,
    /// M as its paper defines it.
    MPaper,
    /// M as its specification defines it.
    MSpec,
    /// The postfix lambda language.
    Postfix,
    /// Vitamin.
    Vitamin,
}

impl Language {
    pub(crate) const NAMES: [(&str, Language); 5] = [
        ("m", Language::M),
        ("m-paper", Language::MPaper),
        ("m-spec", Language::MSpec),
        ("postfix", Language::Postfix),
        ("vitamin", Language::Vitamin),
    ];

    pub(crate) fn from_name(name: &str) -> Option<Language> {
        Language::NAMES.iter().find(|(known, _)| *known == name).map(|&(_, language)| language)
    }

    /// By the extension, in any letter case.
    pub(crate) fn from_path(path: &Path) -> Option<Language> {
        match path.extension()?.to_ascii_lowercase().to_str()? {
            "m" => Some(Language::M),
            "pf" => Some(Language::Postfix),
            "vc" => Some(Language::Vitamin),
            _ => None,
        }
    }

    pub(crate) fn is_m(self) -> bool {
        matches!(self, Language::M | Language::MPaper | Language::MSpec)
    }
}

/// A place in a source file. Lines and columns count from 1, and columns count characters.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Location {
    /// The source's name.
    pub file: String,
    /// The line of the first character.
    pub line: usize,
    /// The column of the first character.
    pub column: usize,
    /// The line just after the last character.
    pub end_line: usize,
    /// The column just after the last character.
    pub end_column: usize,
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

#[derive(Clone, Debug)]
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
    pub saved_as: SavedAs,
    line_starts: Vec<u32>,
    /// How many characters start before each multiple of `BLOCK` bytes, so that finding a column
    /// takes no longer on a huge line.
    characters_before: Vec<u32>,
}

const BLOCK: usize = 1024;

fn characters(bytes: &[u8]) -> usize {
    bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

impl SourceFile {
    pub fn new(name: impl Into<String>, language: Language, text: &str) -> SourceFile {
        let breaks = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let totals = text.as_bytes().chunks(BLOCK).scan(0, |total, block| {
            *total += characters(block) as u32;
            Some(*total)
        });
        SourceFile {
            name: name.into(),
            path: None,
            language,
            text: text.into(),
            undecodable: Vec::new(),
            bundled: false,
            saved_as: SavedAs::default(),
            line_starts: std::iter::once(0).chain(breaks).collect(),
            characters_before: std::iter::once(0).chain(totals).collect(),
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

    /// The bytes of a line, counted from 1, without its line end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let end = self.line_start(line + 1).map_or(self.text.len(), |next| next - 1);
        self.line_start(line).unwrap_or(end)..end
    }

    /// The column of `offset`, in characters counted from 1.
    pub fn column(&self, offset: usize) -> usize {
        let before = |offset: usize| {
            let rest = &self.text.as_bytes()[offset - offset % BLOCK..offset];
            self.characters_before[offset / BLOCK] as usize + characters(rest)
        };
        before(offset) - before(self.line_range(self.line(offset as u32)).start) + 1
    }

    /// A span's bytes, moved if need be to lie inside the text and between characters.
    pub fn range(&self, span: Span) -> Range<usize> {
        let start = self.text.floor_char_boundary(span.start as usize);
        start..self.text.ceil_char_boundary(span.end as usize).max(start)
    }
}

/// Every file of one compilation.
#[derive(Clone, Debug, Default)]
pub struct SourceMap {
    files: Vec<Arc<SourceFile>>,
}

impl SourceMap {
    pub fn add(&mut self, file: SourceFile) -> FileId {
        let id = self.next_id();
        self.files.push(Arc::new(file));
        id
    }

    pub fn next_id(&self) -> FileId {
        FileId(self.files.len() as u32)
    }

    pub fn file(&self, id: FileId) -> &Arc<SourceFile> {
        &self.files[id.0 as usize]
    }

    pub fn locate(&self, span: Span) -> Location {
        let file = self.file(span.file);
        let Range { start, end } = file.range(span);
        Location {
            file: file.name.clone(),
            line: file.line(start as u32),
            column: file.column(start),
            end_line: file.line(end as u32),
            end_column: file.column(end),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = (FileId, &Arc<SourceFile>)> {
        self.files.iter().enumerate().map(|(index, file)| (FileId(index as u32), file))
    }
}
