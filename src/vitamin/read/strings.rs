//! Strings: their escapes, their layout over several lines, and the code inside `s"…"`.

use super::lexer::{Kind, Lexer, Piece, Token, normalised};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::Literal;
use std::ops::Range;

/// What lies between the quotes, and the code in it by where that is written.
struct Body {
    range: Range<usize>,
    code: Vec<(Range<usize>, Vec<Token>)>,
    /// How many spaces or tabs each line loses.
    indentation: usize,
}

impl Lexer<'_> {
    pub fn string(&mut self, sigil: Option<Name>) -> Option<Kind> {
        let quotes = if self.rest().starts_with("\"\"\"") { "\"\"\"" } else { "\"" };
        let interpolates = sigil.as_deref() == Some("s");
        let mut body = self.body(quotes, interpolates)?;
        if quotes.len() > 1 {
            self.lay_out(&mut body);
        }
        let Some(sigil) = sigil else {
            let text = self.unescaped(body.range.clone(), body.indentation, "");
            return Some(Kind::Literal(Literal::Text(text)));
        };
        let typed = dedented(&self.text[body.range.clone()], body.indentation);
        let pieces = if interpolates { self.pieces(body) } else { Vec::new() };
        Some(Kind::Sigil(sigil, typed.into(), pieces))
    }

    fn body(&mut self, quotes: &str, interpolates: bool) -> Option<Body> {
        let opening = self.one(self.at);
        self.at += quotes.len();
        let start = self.at;
        let mut code = Vec::new();
        while !self.rest().starts_with(quotes) {
            let mut ahead = self.rest().chars();
            let here = self.at;
            match (ahead.next(), ahead.next()) {
                (Some('\\'), Some(escaped)) if escaped != '\n' => self.at += 1 + escaped.len_utf8(),
                (Some('$'), Some(next)) if interpolates && (next == '{' || starts_name(next)) => {
                    let tokens = self.code()?;
                    code.push((here..self.at, tokens));
                }
                (Some(next), _) if next != '\n' || quotes.len() > 1 => self.at += next.len_utf8(),
                _ => {
                    self.open = quotes.len() > 1;
                    return self.give_up(Diagnostic::error(opening, "this string is never closed"));
                }
            }
        }
        let range = start..self.at;
        self.at += quotes.len();
        Some(Body { range, code, indentation: 0 })
    }

    /// Reads `$name` or `${expression}`.
    fn code(&mut self) -> Option<Vec<Token>> {
        self.at += 1;
        let start = self.at;
        if self.rest().starts_with('{') {
            self.at += 1;
            return crate::stack::deep(|| self.tokens(Some(start)));
        }
        let continues = |c: char| {
            starts_name(c) || c.is_numeric() || unicode_normalization::char::is_combining_mark(c)
        };
        self.at += self.rest().find(|c| !continues(c)).unwrap_or(self.rest().len());
        let name = Kind::Quoted(normalised(&self.text[start..self.at]));
        Some([name, Kind::End].map(|kind| Token { kind, span: self.span(start) }).into())
    }

    /// A string that starts with a line break loses it, a blank last line and its indentation.
    fn lay_out(&self, body: &mut Body) {
        let Some(lines) = self.text[body.range.clone()].strip_prefix('\n') else { return };
        let lines = match lines.rsplit_once('\n') {
            Some((before, last)) if last.trim().is_empty() => before,
            None if lines.trim().is_empty() => "",
            _ => lines,
        };
        let written = lines.split('\n').filter(|line| !line.trim().is_empty());
        body.indentation = written.map(|line| indent(line).count()).min().unwrap_or(0);
        let start = body.range.start + 1;
        body.range = start + indent_bytes(lines, body.indentation)..start + lines.len();
    }

    fn pieces(&mut self, body: Body) -> Vec<Piece> {
        let mut pieces = Vec::new();
        let mut start = body.range.start;
        for (written, tokens) in body.code {
            pieces.push(Piece::Text(self.unescaped(start..written.start, body.indentation, "$")));
            pieces.push(Piece::Code(tokens));
            start = written.end;
        }
        pieces.push(Piece::Text(self.unescaped(start..body.range.end, body.indentation, "$")));
        pieces.retain(|piece| !matches!(piece, Piece::Text(text) if text.is_empty()));
        pieces
    }

    /// `literal` holds any more characters that a backslash may stand before.
    fn unescaped(&mut self, range: Range<usize>, indentation: usize, literal: &str) -> Name {
        let mut text = String::new();
        let mut rest = &self.text[range.clone()];
        while let Some((before, after)) = rest.split_once('\\') {
            text += &dedented(before, indentation);
            let (character, length) = escape(after, literal);
            text.extend(character);
            if character.is_none() {
                let at = range.end - after.len() - 1;
                self.bad_escape(Span { end: (at + 1 + length) as u32, ..self.one(at) }, after);
            }
            rest = &after[length..];
        }
        (text + &dedented(rest, indentation)).into()
    }

    fn bad_escape(&mut self, span: Span, after: &str) {
        let (message, hint) = if after.starts_with('u') {
            ("this escape is not a code point", "write it in hexadecimal, as in `\\u{1F600}`")
        } else {
            (
                "unknown escape",
                "the escapes are `\\n \\t \\r \\0 \\\\ \\\" \\u{hex}`; r\"…\" has none",
            )
        };
        self.errors.push(Diagnostic::error(span, message).with_hint(hint));
    }
}

/// The character that what follows a backslash stands for, and how long that is.
fn escape(after: &str, literal: &str) -> (Option<char>, usize) {
    if let Some(inside) = after.strip_prefix("u{") {
        let digits = inside.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(inside.len());
        let closed = inside[digits..].starts_with('}');
        let code = u32::from_str_radix(&inside[..digits], 16).ok().filter(|_| closed);
        return (code.and_then(char::from_u32), 2 + digits + usize::from(closed));
    }
    let first = after.chars().next();
    let character = first.and_then(|first| match first {
        'n' => Some('\n'),
        't' => Some('\t'),
        'r' => Some('\r'),
        '0' => Some('\0'),
        _ => (first == '\\' || first == '"' || literal.contains(first)).then_some(first),
    });
    (character, first.map_or(0, char::len_utf8))
}

fn starts_name(character: char) -> bool {
    character.is_alphabetic() || character == '_'
}

fn indent(line: &str) -> impl Iterator<Item = char> {
    line.chars().take_while(|&c| c.is_whitespace() && c != '\n')
}

fn indent_bytes(line: &str, most: usize) -> usize {
    indent(line).take(most).map(char::len_utf8).sum()
}

/// Removes the indentation that follows each line break.
fn dedented(text: &str, indentation: usize) -> String {
    let mut lines = text.split('\n');
    let first = lines.next().unwrap_or_default().to_owned();
    lines.fold(first, |text, line| text + "\n" + &line[indent_bytes(line, indentation)..])
}
