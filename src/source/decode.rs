//! From the bytes of a file, as any editor saved them, to its text and dialect.

use super::{FileId, Language, SourceFile, Span};
use crate::diagnostic::Diagnostic;
use encoding_rs::{DecoderResult, Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The most bytes in one source file.
pub const FILE_LIMIT: usize = 64 << 20;

impl SourceFile {
    /// A byte-order mark decides the encoding; else UTF-16 and UTF-8 are recognised; else it is
    /// `legacy`, and without that, UTF-8 with the undecodable bytes noted. The error is a message.
    pub fn decode(
        name: impl Into<String>,
        language: Language,
        bytes: &[u8],
        legacy: Option<&'static Encoding>,
    ) -> Result<SourceFile, String> {
        let name = name.into();
        if bytes.len() > FILE_LIMIT {
            return Err(format!("{name} is larger than the limit of 64 MiB for a source file"));
        }
        if bytes.starts_with(b"\xff\xfe\0\0") || bytes.starts_with(b"\0\0\xfe\xff") {
            return Err(format!("{name} is in the UTF-32 encoding; save it as UTF-8"));
        }
        let (encoding, mark) =
            Encoding::for_bom(bytes).unwrap_or_else(|| (guess(bytes, legacy), 0));
        let (lines, undecodable) = decode(encoding, &bytes[mark..]);
        let saved_as = SavedAs { encoding, marked: mark > 0, crlf: lines.saw_crlf };
        Ok(SourceFile { undecodable, saved_as, ..SourceFile::new(name, language, &lines.text) })
    }

    /// For text that is decoded already, but may have any line ends and a dialect comment.
    pub fn from_text(name: impl Into<String>, language: Language, text: &str) -> SourceFile {
        let mut lines = Lines::default();
        lines.push(text);
        SourceFile::new(name, language, &lines.text).with_declared_dialect()
    }

    /// Obeys a comment such as `; m2c: m-paper` on the first line of M, after any `#!` line.
    pub fn with_declared_dialect(self) -> SourceFile {
        let declared = declared_dialect(&self.text).filter(|_| self.language.is_m());
        SourceFile { language: declared.unwrap_or(self.language), ..self }
    }

    /// A warning for such a comment that seems meant to name a dialect, and does not.
    pub fn misspelt_dialect(&self, id: FileId) -> Option<Diagnostic> {
        let name = dialect_name(&self.text)
            .filter(|name| name.starts_with(['m', 'M']) && name.contains(['-', '_']))?;
        let start = self
            .text
            .find(name)
            .filter(|_| self.language.is_m() && declared_dialect(&self.text).is_none())?;
        let warning = Diagnostic::warning(
            Span::new(id, start, start + name.len()),
            format!("there is no dialect `{name}`"),
        );
        Some(warning.with_hint("the dialects are m, m-paper and m-spec"))
    }
}

/// How a file was saved, so that it can be written back the same way.
#[derive(Clone, Copy, Debug)]
pub struct SavedAs {
    encoding: &'static Encoding,
    marked: bool,
    crlf: bool,
}

impl Default for SavedAs {
    fn default() -> SavedAs {
        SavedAs { encoding: UTF_8, marked: false, crlf: false }
    }
}

impl SavedAs {
    /// `None` if the encoding lacks one of the characters.
    pub fn encode(self, text: &str) -> Option<Vec<u8>> {
        let mark = if self.marked { "\u{feff}" } else { "" };
        let text = mark.to_owned() + &text.replace('\n', if self.crlf { "\r\n" } else { "\n" });
        if self.encoding == UTF_16LE || self.encoding == UTF_16BE {
            let bytes = if self.encoding == UTF_16LE { u16::to_le_bytes } else { u16::to_be_bytes };
            return Some(text.encode_utf16().flat_map(bytes).collect());
        }
        let (bytes, _, unmappable) = self.encoding.encode(&text);
        (!unmappable).then(|| bytes.into_owned())
    }
}

/// What a comment on the first line, after any `#!` line, says after `m2c:`.
pub fn dialect_name(text: &str) -> Option<&str> {
    let line = text.lines().nth(usize::from(text.starts_with("#!")))?;
    let comment = line.trim_start().strip_prefix([';', '#'])?;
    comment.split_once("m2c:")?.1.split_whitespace().next()
}

fn declared_dialect(text: &str) -> Option<Language> {
    Language::from_name(dialect_name(text)?).filter(|language| language.is_m())
}

fn guess(bytes: &[u8], legacy: Option<&'static Encoding>) -> &'static Encoding {
    // ISO-2022-JP and UTF-16 can pass for UTF-8, so when they are asked for they are believed.
    let needed = |legacy: &&'static Encoding| {
        !legacy.is_ascii_compatible() || str::from_utf8(bytes).is_err()
    };
    unmarked_utf16(bytes).or(legacy.filter(needed)).unwrap_or(UTF_8)
}

/// Source is largely ASCII, so in UTF-16 many bytes on one side of the pairs are zero.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let pairs = bytes.as_chunks::<2>().0;
    let ascii = |low: usize| {
        pairs.iter().filter(|pair| pair[1 - low] == 0 && matches!(pair[low], 1..0x80)).count()
    };
    let (little, big) = (ascii(0), ascii(1));
    let (encoding, count, other) =
        if little > big { (UTF_16LE, little, big) } else { (UTF_16BE, big, little) };
    // A few stray NULs in a short file are not UTF-16.
    let plenty = count * 4 > pairs.len() * 3 || (count >= 8 && count * 8 > pairs.len());
    (plenty && other * 4 < count && bytes.len().is_multiple_of(2)).then_some(encoding)
}

/// The text with `\n` line ends, and the offset of each U+FFFD that stands for bad bytes.
fn decode(encoding: &'static Encoding, mut bytes: &[u8]) -> (Lines, Vec<u32>) {
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let mut text = Lines { text: String::with_capacity(bytes.len()), ..Lines::default() };
    let mut undecodable = Vec::new();
    let mut buffer = "\0".repeat(1 << 10);
    loop {
        let (result, read, written) =
            decoder.decode_to_str_without_replacement(bytes, &mut buffer, true);
        bytes = &bytes[read..];
        text.push(&buffer[..written]);
        match result {
            DecoderResult::InputEmpty => return (text, undecodable),
            DecoderResult::OutputFull => {}
            DecoderResult::Malformed(..) => {
                undecodable.push(text.text.len() as u32);
                text.push("\u{fffd}");
            }
        }
    }
}

/// Text whose CRLF and CR become LF as it grows.
#[derive(Default)]
struct Lines {
    text: String,
    after_return: bool,
    saw_crlf: bool,
}

impl Lines {
    fn push(&mut self, part: &str) {
        for character in part.chars() {
            match character {
                '\n' if self.after_return => self.saw_crlf = true,
                '\r' => self.text.push('\n'),
                // A second mark, left by a tool that added one without looking.
                '\u{feff}' if self.text.is_empty() => {}
                _ => self.text.push(character),
            }
            self.after_return = character == '\r';
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8], legacy: Option<&'static Encoding>) -> SourceFile {
        SourceFile::decode("a.m", Language::M, bytes, legacy).unwrap()
    }

    #[test]
    fn notes_bad_bytes_after_line_ends_are_mended() {
        let file = decoded(b"a\r\n\r\n\xe9\rb\xef\xbf\xbd", None);
        assert_eq!((&*file.text, &file.undecodable[..]), ("a\n\n\u{fffd}\nb\u{fffd}", &[3][..]));
    }

    #[test]
    fn a_legacy_encoding_leaves_unicode_files_alone() {
        for bytes in [&b"\xe9"[..], "é".as_bytes(), b"\xff\xfe\xe9\0"] {
            assert_eq!(&*decoded(bytes, Some(encoding_rs::WINDOWS_1252)).text, "é");
        }
    }

    #[test]
    fn tells_unmarked_utf16_from_a_stray_nul() {
        assert_eq!(&*decoded(b"1\0\n\0", None).text, "1\n");
        assert_eq!(&*decoded(b"\0(\0f\0)", None).text, "(f)");
        assert_eq!(&*decoded(b"a\0b\n", None).text, "a\0b\n");
    }

    #[test]
    fn reads_the_dialect_from_the_first_line_only() {
        for (text, expected) in [
            ("; m2c: m-paper\n", Some(Language::MPaper)),
            ("#!/usr/bin/env m2c\n;; m2c:m-spec", Some(Language::MSpec)),
            ("\n; m2c: m-paper\n", None),
            ("\"m2c: m-paper\"", None),
            ("; m2c: a compiler", None),
        ] {
            assert_eq!(declared_dialect(text), expected, "{text}");
        }
    }
}
