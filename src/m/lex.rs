//! Splits a file into brackets and atoms, by the rules of its dialect.

use super::syntax::{Kind, composed};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Language, SourceFile, Span};

const TYPOGRAPHIC_QUOTES: [char; 6] = ['“', '”', '„', '‟', '‘', '’'];

pub enum Token {
    Open(char),
    Close(char),
    Atom(Kind),
}

pub struct Lexer<'a> {
    id: FileId,
    file: &'a SourceFile,
    at: usize,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the file ended inside quotes.
    pub unfinished: bool,
}

/// Counts the marks that editors leave unseen.
fn is_space(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

fn ends_symbol(c: char, dialect: Language) -> bool {
    is_space(c)
        || matches!(c, '(' | ')' | '"' | ';' | '\0')
        || matches!(c, '[' | ']') && dialect == Language::M
}

/// Whether a symbol reads back when written without quotes.
pub fn is_bare(symbol: &str, dialect: Language) -> bool {
    !symbol.is_empty()
        && !symbol.starts_with('#')
        && !symbol.starts_with(TYPOGRAPHIC_QUOTES)
        && !symbol.contains(|c| ends_symbol(c, dialect))
        && unicode_normalization::is_nfc(symbol)
}

impl<'a> Lexer<'a> {
    pub fn new(id: FileId, file: &'a SourceFile) -> Lexer<'a> {
        let mut lexer = Lexer { id, file, at: 0, diagnostics: Vec::new(), unfinished: false };
        if lexer.rest().starts_with("#!") {
            lexer.skip_comment();
        }
        // The line that picks a dialect may be a `#` comment even if that dialect has none.
        let line = lexer.rest().lines().next().unwrap_or_default();
        if line.trim_start().starts_with('#') && line.contains("m2c:") {
            lexer.skip_comment();
        }
        lexer
    }

    pub fn next_token(&mut self) -> Option<(Token, Span)> {
        let first = self.skip_blanks()?;
        let start = self.at;
        let brackets = self.file.language == Language::M;
        let token = match first {
            '(' | '[' if first == '(' || brackets => self.advance().map(Token::Open)?,
            ')' | ']' if first == ')' || brackets => self.advance().map(Token::Close)?,
            _ => Token::Atom(self.atom(first)),
        };
        self.check_decoded(start);
        Some((token, self.since(start)))
    }

    fn rest(&self) -> &'a str {
        &self.file.text[self.at..]
    }

    fn advance(&mut self) -> Option<char> {
        let next = self.rest().chars().next()?;
        self.at += next.len_utf8();
        Some(next)
    }

    fn take_until(&mut self, stop: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let length = rest.find(stop).unwrap_or(rest.len());
        self.at += length;
        &rest[..length]
    }

    fn since(&self, start: usize) -> Span {
        Span::new(self.id, start, self.at)
    }

    fn error(&mut self, span: Span, message: impl Into<String>, hint: &str) {
        self.diagnostics.push(Diagnostic::error(span, message).with_hint(hint));
    }

    /// Gives the first character of the next token.
    fn skip_blanks(&mut self) -> Option<char> {
        loop {
            self.take_until(|c| !is_space(c));
            match self.rest().chars().next()? {
                ';' => self.skip_comment(),
                '#' if self.file.language == Language::M => self.skip_comment(),
                '\0' => {
                    let start = self.at;
                    self.take_until(|c| c != '\0');
                    self.check_no_nul(start);
                }
                first => return Some(first),
            }
        }
    }

    fn skip_comment(&mut self) {
        let start = self.at;
        self.take_until(|c| c == '\n');
        self.check_no_nul(start);
        self.advance();
    }

    fn check_no_nul(&mut self, start: usize) {
        if let Some(offset) = self.file.text[start..self.at].find('\0') {
            let span = Span::new(self.id, start + offset, start + offset + 1);
            let hint = "remove it; inside a text, write `\\0`";
            self.error(span, "a NUL character is not allowed in source", hint);
        }
    }

    fn check_decoded(&mut self, start: usize) {
        let bad = &self.file.undecodable;
        let first = bad.get(bad.partition_point(|&offset| (offset as usize) < start));
        if let Some(offset) = first.map(|&offset| offset as usize).filter(|&it| it < self.at) {
            let span = Span::new(self.id, offset, offset + '\u{fffd}'.len_utf8());
            let hint = "save the file as UTF-8, or name its encoding with --encoding";
            self.error(
                span,
                "these bytes are not valid UTF-8, or not in the file's encoding",
                hint,
            );
        }
    }

    fn atom(&mut self, first: char) -> Kind {
        let dialect = self.file.language;
        if TYPOGRAPHIC_QUOTES.contains(&first) {
            return self.typographic();
        }
        if first != '"' {
            return Kind::Symbol(composed(&self.take_until(|c| ends_symbol(c, dialect)).into()));
        }
        let start = self.at;
        let text = if dialect == Language::MPaper { self.verbatim() } else { self.escaped() };
        self.check_no_nul(start);
        let text = text.unwrap_or_else(|| self.unclosed(start)).into();
        if dialect == Language::M { Kind::Text(text) } else { Kind::Symbol(text) }
    }

    fn typographic(&mut self) -> Kind {
        let start = self.at;
        self.advance();
        let text =
            self.take_until(|c| matches!(c, '"' | '\n' | ')') || TYPOGRAPHIC_QUOTES.contains(&c));
        if !self.rest().starts_with(['\n', ')']) {
            self.advance();
        }
        let message = "typographic quotes cannot enclose a text";
        self.error(self.since(start), message, "use straight double quotes: \"…\"");
        Kind::Text(text.into())
    }

    fn unclosed(&mut self, start: usize) -> String {
        let inside = &self.file.text[start..];
        let hint = if inside.lines().next().is_some_and(|line| line.contains(TYPOGRAPHIC_QUOTES)) {
            "a typographic quote does not close it; use a straight one"
        } else if inside.starts_with("\"\"") {
            "in m-paper, `\"\"` opens a symbol that `\"\"` closes; the empty one is `\"\"\"\"`"
        } else {
            "add the closing `\"`"
        };
        self.error(Span::new(self.id, start, start + 1), "this quote is never closed", hint);
        self.at = self.file.text.len();
        self.unfinished = true;
        String::new()
    }

    /// `"…"` or `""…""`
    fn verbatim(&mut self) -> Option<String> {
        let quote = if self.rest().starts_with("\"\"") { "\"\"" } else { "\"" };
        let inside = &self.rest()[quote.len()..];
        let mut length = inside.find(quote)?;
        // In `""say "hi"""`, the first of the last three quotes belongs to the symbol.
        let third = inside[length..].strip_prefix("\"\"\"").filter(|_| quote.len() == 2);
        if third.is_some_and(|after| !after.starts_with(|c| c != ')' && !is_space(c))) {
            length += 1;
        }
        self.at += length + 2 * quote.len();
        Some(inside[..length].into())
    }

    fn escaped(&mut self) -> Option<String> {
        self.advance();
        let mut text = String::new();
        loop {
            text += self.take_until(|c| c == '"' || c == '\\');
            match self.advance()? {
                '"' => return Some(text),
                _ if self.file.language == Language::MSpec => text.push(self.advance()?),
                _ => text.push(self.escape()?),
            }
        }
    }

    fn escape(&mut self) -> Option<char> {
        let start = self.at - 1;
        let (letter, meant) = match self.advance()? {
            'n' => return Some('\n'),
            't' => return Some('\t'),
            'r' => return Some('\r'),
            '0' => return Some('\0'),
            same @ ('\\' | '"') => return Some(same),
            'u' => ('u', self.code_point()),
            other => (other, None),
        };
        if meant.is_none() && letter == 'u' {
            let hint = "write `\\u{e9}`: hexadecimal up to 10ffff, and no surrogate";
            self.error(self.since(start), "this escape names no code point", hint);
        } else if meant.is_none() {
            let hint = "the escapes are \\n \\t \\r \\0 \\\\ \\\" and \\u{hex}";
            self.error(self.since(start), "unknown escape in a text", hint);
        }
        meant.or(Some(char::REPLACEMENT_CHARACTER))
    }

    /// `{hex}`
    fn code_point(&mut self) -> Option<char> {
        self.expect('{')?;
        let digits = self.take_until(|c| !c.is_ascii_hexdigit());
        self.expect('}')?;
        char::from_u32(u32::from_str_radix(digits, 16).ok()?)
    }

    fn expect(&mut self, wanted: char) -> Option<char> {
        if self.rest().starts_with(wanted) { self.advance() } else { None }
    }
}
