//! Diagnostics as text for a person.
//!
//! The text stays short whatever the source: a place shows as one line, a long line as the part
//! around the place, and after some number of diagnostics the rest are only counted.

use super::{Diagnostic, Severity};
use crate::source::{SourceFile, SourceMap, Span};
use codespan_reporting::diagnostic::{self as report, Label, LabelStyle};
use codespan_reporting::files::{self, Files};
use codespan_reporting::term::{self, termcolor::Buffer};
use std::ops::Range;

const MOST_DIAGNOSTICS: usize = 100;
const MOST_RELATED: usize = 8;
/// Characters of a source line, and how many of them come before the place when it is cut.
const LINE_WIDTH: usize = 140;
const LEAD: usize = 40;
/// Characters of a message, which may quote a name or a value of any length.
const MESSAGE_WIDTH: usize = 500;

/// Renders diagnostics in the order given, each followed by a blank line.
pub fn render(sources: &SourceMap, diagnostics: &[Diagnostic], colour: bool) -> String {
    let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error()).count();
    // Warnings never crowd out an error.
    let mut room_for_errors = errors.min(MOST_DIAGNOSTICS);
    let mut room_for_warnings = MOST_DIAGNOSTICS - room_for_errors;
    let mut text = String::new();
    for diagnostic in diagnostics {
        let room =
            if diagnostic.is_error() { &mut room_for_errors } else { &mut room_for_warnings };
        if *room > 0 {
            *room -= 1;
            text += &render_one(sources, diagnostic, colour);
        }
    }
    if diagnostics.len() > MOST_DIAGNOSTICS {
        let warnings = diagnostics.len() - errors;
        text += &format!(
            "note: {MOST_DIAGNOSTICS} are shown of {errors} errors and {warnings} warnings\n"
        );
    }
    text
}

fn render_one(sources: &SourceMap, diagnostic: &Diagnostic, colour: bool) -> String {
    let severity = match diagnostic.severity {
        Severity::Error => report::Severity::Error,
        Severity::Warning => report::Severity::Warning,
    };
    let primary = diagnostic.span.map(|span| (LabelStyle::Primary, span, ""));
    let related = diagnostic.related.iter().take(MOST_RELATED);
    let related = related.map(|(span, why)| (LabelStyle::Secondary, *span, why.as_str()));
    let mut excerpts = Excerpts(Vec::new());
    let labels = primary.into_iter().chain(related).map(|(style, span, why)| {
        let (excerpt, range) = excerpts.place(sources.file(span.file), span);
        Label::new(style, excerpt, range).with_message(shorten(why))
    });
    let report = report::Diagnostic::new(severity)
        .with_message(shorten(&diagnostic.message))
        .with_labels_iter(labels)
        .with_notes_iter(diagnostic.hint.iter().map(|hint| format!("hint: {}", shorten(hint))));
    let config = term::Config { chars: term::Chars::ascii(), ..term::Config::default() };
    let mut buffer = if colour { Buffer::ansi() } else { Buffer::no_color() };
    term::emit_to_write_style(&mut buffer, &config, &excerpts, &report)
        .expect("every label lies inside its excerpt");
    let text = String::from_utf8_lossy(buffer.as_slice());
    let lines: Vec<_> = text.trim_end().lines().map(str::trim_end).collect();
    lines.join("\n") + "\n\n"
}

/// Keeps both ends of a long message, since the point often comes after what it quotes.
fn shorten(message: &str) -> String {
    let shown = |part: &str| part.chars().map(visible).collect::<String>();
    if message.chars().nth(MESSAGE_WIDTH).is_none() {
        return shown(message);
    }
    let head = after(message, 0, MESSAGE_WIDTH / 4);
    let tail = before(message, message.len(), MESSAGE_WIDTH / 4);
    format!("{}…{}", shown(&message[..head]), shown(&message[tail..]))
}

/// A stand-in for a character that a terminal would obey or hide.
fn visible(character: char) -> char {
    match character {
        '\t' | '\n' => character,
        '\0'..='\x1f' => char::from_u32(0x2400 + character as u32).unwrap_or(character),
        '\x7f'..='\u{9f}' | '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => '\u{fffd}',
        _ => character,
    }
}

/// The offset `count` characters after `offset`, or the end.
fn after(text: &str, offset: usize, count: usize) -> usize {
    text[offset..].char_indices().nth(count).map_or(text.len(), |(index, _)| offset + index)
}

/// The offset `count` characters before `offset`, or the start.
fn before(text: &str, offset: usize, count: usize) -> usize {
    text[..offset].char_indices().rev().take(count).last().map_or(offset, |(index, _)| index)
}

/// One line of a file, or a part of one, which the renderer takes for a file of its own.
struct Excerpt<'a> {
    file: &'a SourceFile,
    range: Range<usize>,
    /// What stands for the start of the line, if that is cut off.
    lead: &'static str,
    shown: String,
}

impl<'a> Excerpt<'a> {
    fn around(file: &'a SourceFile, offset: usize) -> Excerpt<'a> {
        let line = file.line_range(file.line(offset as u32));
        let (text, inside) = (&file.text[line.clone()], offset - line.start);
        let fits = after(text, 0, LINE_WIDTH) == text.len();
        let start = if fits { 0 } else { before(text, inside, LEAD) };
        let end = after(text, start, LINE_WIDTH);
        let mark = |cut| if cut { "…" } else { "" };
        let body: String = text[start..end].chars().map(visible).collect();
        Excerpt {
            file,
            range: line.start + start..line.start + end,
            lead: mark(start > 0),
            shown: format!("{}{body}{}", mark(start > 0), mark(end < text.len())),
        }
    }

    /// Where an offset in the file is in the text shown.
    fn position(&self, offset: usize) -> usize {
        let preceding = &self.file.text[self.range.start..offset.min(self.range.end)];
        self.lead.len() + preceding.chars().map(|c| visible(c).len_utf8()).sum::<usize>()
    }
}

struct Excerpts<'a>(Vec<Excerpt<'a>>);

impl<'a> Excerpts<'a> {
    /// The excerpt that shows the start of a span, and the part of it to mark.
    fn place(&mut self, file: &'a SourceFile, span: Span) -> (usize, Range<usize>) {
        let Range { start, end } = file.range(span);
        let shows = |excerpt: &Excerpt| {
            std::ptr::eq(excerpt.file, file)
                && (excerpt.range.start..=excerpt.range.end).contains(&start)
        };
        let index = self.0.iter().position(shows).unwrap_or_else(|| {
            self.0.push(Excerpt::around(file, start));
            self.0.len() - 1
        });
        (index, self.0[index].position(start)..self.0[index].position(end))
    }
}

impl<'a> Files<'a> for Excerpts<'a> {
    type FileId = usize;
    type Name = String;
    type Source = &'a str;

    fn name(&'a self, id: usize) -> Result<String, files::Error> {
        Ok(self.0[id].file.name.chars().map(visible).collect())
    }

    fn source(&'a self, id: usize) -> Result<&'a str, files::Error> {
        Ok(&self.0[id].shown)
    }

    fn line_index(&'a self, _: usize, _: usize) -> Result<usize, files::Error> {
        Ok(0)
    }

    fn line_number(&'a self, id: usize, _: usize) -> Result<usize, files::Error> {
        Ok(self.0[id].file.line(self.0[id].range.start as u32))
    }

    fn column_number(
        &'a self,
        id: usize,
        _: usize,
        position: usize,
    ) -> Result<usize, files::Error> {
        let excerpt = &self.0[id];
        let preceding = excerpt.shown[excerpt.lead.len()..position].chars().count();
        Ok(excerpt.file.column(excerpt.range.start) + preceding)
    }

    fn line_range(&'a self, id: usize, _: usize) -> Result<Range<usize>, files::Error> {
        Ok(0..self.0[id].shown.len())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Language;

    fn rendered(text: &str, places: &[Range<usize>]) -> String {
        let mut sources = SourceMap::default();
        let file = sources.add(SourceFile::new("a.m", Language::M, text));
        let error = |place: &Range<usize>| {
            Diagnostic::error(Span::new(file, place.start, place.end), "bad")
        };
        render(&sources, &places.iter().map(error).collect::<Vec<_>>(), false)
    }

    fn rendered_at(text: &str, place: Range<usize>) -> String {
        rendered(text, &[place])
    }

    #[test]
    fn marks_the_first_line_of_a_place() {
        let expected = "error: bad\n  --> a.m:2:3\n  |\n2 | é (f\n  |   ^^\n\n";
        assert_eq!(rendered_at("x\né (f\n y)\n", 5..11), expected);
    }

    #[test]
    fn cuts_a_long_line_and_keeps_its_column() {
        let text = format!("{}here{}", "é".repeat(100_000), "z".repeat(100_000));
        let shown = rendered_at(&text, 200_000..200_004);
        assert!(shown.contains("a.m:1:100001\n") && shown.contains("éherez"), "{shown}");
        assert!(shown.len() < 400, "{shown}");
    }

    #[test]
    fn counts_what_it_does_not_show() {
        let shown = rendered("abc", &vec![0..1; 5000]);
        assert_eq!(shown.matches("error: bad").count(), MOST_DIAGNOSTICS);
        assert!(shown.ends_with("of 5000 errors and 0 warnings\n"));
    }

    #[test]
    fn shows_control_characters_harmlessly() {
        assert!(rendered_at("\x1b[2J\0x", 5..6).contains("a.m:1:6\n  |\n1 | ␛[2J␀x\n  |      ^\n"));
    }

    #[test]
    fn takes_any_span() {
        for text in ["", "\n", "é\n", "a\n\né"] {
            for (start, end) in (0..8).flat_map(|start| (0..8).map(move |end| (start, end))) {
                assert!(rendered_at(text, start..end).contains("--> a.m:"));
            }
        }
    }
}
