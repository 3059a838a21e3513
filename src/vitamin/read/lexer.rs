//! Cuts text into atoms, numbers, strings and ends of statements, and matches its brackets.

use super::numbers;
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, NESTING_LIMIT, SourceFile, Span};
use crate::vitamin::syntax::Literal;
use unicode_normalization::UnicodeNormalization;

#[derive(Debug)]
pub struct Token {
    pub kind: Kind,
    pub span: Span,
}

#[derive(Debug)]
pub enum Kind {
    /// Brackets, commas and dots are atoms too.
    Atom(Name),
    /// An atom in backquotes, which is never part of an operator.
    Quoted(Name),
    Literal(Literal),
    /// The atom, the text as typed and, for `s`, its pieces.
    Sigil(Name, Name, Vec<Piece>),
    LineBreak,
    Semicolon,
    /// Stands for something whose error is already reported.
    Invalid,
    /// The last token of a file, or of the code in a string.
    End,
}

#[derive(Debug)]
pub enum Piece {
    Text(Name),
    Code(Vec<Token>),
}

impl Token {
    pub fn atom(&self) -> Option<&Name> {
        match &self.kind {
            Kind::Atom(atom) => Some(atom),
            _ => None,
        }
    }

    pub fn is(&self, atom: &str) -> bool {
        self.atom().is_some_and(|own| &**own == atom)
    }

    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            Kind::Atom(name) if !name.starts_with(is_separator) => Some(name),
            Kind::Quoted(name) => Some(name),
            _ => None,
        }
    }

    /// How it changes the number of open brackets.
    pub fn nesting(&self) -> isize {
        self.atom().map_or(0, |atom| nesting(atom))
    }
}

pub fn nesting(atom: &str) -> isize {
    match atom {
        "(" | "[" | "{" => 1,
        ")" | "]" | "}" => -1,
        _ => 0,
    }
}

pub fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

pub struct Lexed {
    /// `None` if brackets, strings or comments do not match, so that parsing would only mislead.
    pub tokens: Option<Vec<Token>>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether more lines could close what is open.
    pub unfinished: bool,
}

impl Lexed {
    /// The name after each `use` or `module`, as `keyword` says.
    pub fn names_after(&self, keyword: &str) -> Vec<(Name, Span)> {
        let pairs = self.tokens.as_deref().unwrap_or_default().windows(2);
        let named = |two: &[Token]| Some((two[1].name()?.clone(), two[1].span));
        pairs.filter(|two| two[0].is(keyword)).filter_map(named).collect()
    }
}

pub fn lex(file: FileId, source: &SourceFile) -> Lexed {
    let text = &*source.text;
    let at = if text.starts_with("#!") { text.find('\n').unwrap_or(text.len()) } else { 0 };
    let mut lexer = Lexer { file, source, text, at, depth: 0, errors: Vec::new(), open: false };
    let tokens = lexer.tokens(None);
    Lexed { tokens, diagnostics: lexer.errors, unfinished: lexer.open }
}

pub struct Lexer<'a> {
    file: FileId,
    source: &'a SourceFile,
    pub text: &'a str,
    pub at: usize,
    /// Brackets that are open, in this code and around the strings that hold it.
    depth: usize,
    pub errors: Vec<Diagnostic>,
    /// Whether the text ended inside something.
    pub open: bool,
}

/// What decides whether a line break ends a statement.
#[derive(Clone, Copy)]
enum Mode {
    /// The offset of an open bracket.
    Bracket(usize),
    Escape,
}

impl<'a> Lexer<'a> {
    /// Reads to the end of the file or, given the offset of a `{` in a string, past its `}`.
    pub fn tokens(&mut self, within: Option<usize>) -> Option<Vec<Token>> {
        let mut tokens = Vec::new();
        let mut modes = Vec::new();
        if let Some(brace) = within {
            self.enter(brace, &mut modes)?;
        }
        while let Some(next) = self.rest().chars().next() {
            let start = self.at;
            let kind = self.token(next, &mut modes)?;
            if within.is_some() && modes.is_empty() {
                tokens.push(Token { kind: Kind::End, span: self.span(start) });
                return Some(tokens);
            }
            tokens.extend(kind.map(|kind| Token { kind, span: self.span(start) }));
        }
        self.open = !modes.is_empty() || self.text.trim_end().ends_with('\\');
        if let Some(open) = innermost_bracket(&mut modes) {
            let message = format!("this `{}` is never closed", &self.text[open..open + 1]);
            return self.give_up(Diagnostic::error(self.one(open), message));
        }
        let end = tokens.iter().rfind(|token| !matches!(token.kind, Kind::LineBreak));
        let end = end.map_or(0, |token| token.span.end as usize);
        tokens.push(Token { kind: Kind::End, span: Span::new(self.file, end, end) });
        Some(tokens)
    }

    /// The outer `None` gives up on the file; the inner one is space.
    fn token(&mut self, next: char, modes: &mut Vec<Mode>) -> Option<Option<Kind>> {
        let start = self.at;
        let kind = match next {
            '/' if self.rest().starts_with("//") => {
                self.at += self.rest().find('\n').unwrap_or(self.rest().len());
                return Some(None);
            }
            '/' if self.rest().starts_with("/*") => return self.comment().map(|()| None),
            '"' => self.string(None)?,
            '`' => self.quoted(),
            '“' | '”' | '„' | '‟' => self.typographic(next),
            '.' if self.is_bare_fraction() => self.bare_fraction(),
            _ if !is_separator(next) => self.word()?,
            _ => {
                self.at += next.len_utf8();
                return self.separator(next, start, modes);
            }
        };
        self.check_encoding(start);
        Some(Some(kind))
    }

    fn separator(&mut self, next: char, at: usize, modes: &mut Vec<Mode>) -> Option<Option<Kind>> {
        match next {
            '\n' => {
                let ends = match modes.last() {
                    Some(Mode::Escape) => modes.pop().is_none(),
                    Some(&Mode::Bracket(open)) => self.text[open..].starts_with('{'),
                    None => true,
                };
                return Some(ends.then_some(Kind::LineBreak));
            }
            '\\' => {
                if !matches!(modes.last(), Some(Mode::Escape)) {
                    modes.push(Mode::Escape);
                }
                return Some(None);
            }
            ';' => return Some(Some(Kind::Semicolon)),
            '(' | '[' | '{' => self.enter(at, modes)?,
            ')' | ']' | '}' => self.leave(at, modes)?,
            ',' | '.' => {}
            _ => return Some(None),
        }
        Some(Some(Kind::Atom(self.text[at..self.at].into())))
    }

    fn enter(&mut self, at: usize, modes: &mut Vec<Mode>) -> Option<()> {
        modes.push(Mode::Bracket(at));
        self.depth += 1;
        if self.depth > NESTING_LIMIT {
            let message = "brackets are nested deeper than the limit of 10,000";
            return self.give_up(Diagnostic::error(self.one(at), message));
        }
        Some(())
    }

    fn leave(&mut self, at: usize, modes: &mut Vec<Mode>) -> Option<()> {
        let found = &self.text[at..at + 1];
        let Some(open) = innermost_bracket(modes) else {
            let message = format!("this `{found}` closes nothing");
            return self.give_up(Diagnostic::error(self.one(at), message));
        };
        self.depth -= 1;
        let opener = &self.text[open..open + 1];
        if closer(opener) != found {
            let why = format!("expected `{}` here, found `{found}`", closer(opener));
            let error =
                Diagnostic::error(self.one(open), format!("this `{opener}` is never closed"));
            return self.give_up(error.with_related(self.one(at), why));
        }
        Some(())
    }

    fn comment(&mut self) -> Option<()> {
        let start = self.at;
        let mut depth = 0;
        while self.at < self.text.len() {
            let (change, length) = match self.text.as_bytes()[self.at..] {
                [b'/', b'*', ..] => (1, 2),
                [b'*', b'/', ..] => (-1, 2),
                _ => (0, 1),
            };
            self.at += length;
            depth += change;
            if depth == 0 {
                return Some(());
            }
        }
        self.open = true;
        let span = Span::new(self.file, start, start + 2);
        self.give_up(Diagnostic::error(span, "this comment is never closed"))
    }

    /// A number, an atom, or a sigil with its string.
    fn word(&mut self) -> Option<Kind> {
        let start = self.at;
        if let Some((number, length)) = numbers::scan(self.rest())
            && atom_length(&self.rest()[length..]) == usize::from(self.colon_at(length))
        {
            self.at += length;
            return Some(self.number(number, start));
        }
        self.at += atom_length(self.rest());
        let atom = normalised(&self.text[start..self.at]);
        if self.rest().starts_with('"') && atom.starts_with(char::is_alphabetic) {
            return self.string(Some(atom));
        }
        Some(Kind::Atom(atom))
    }

    /// Whether a colon that is a token of its own lies this far ahead.
    fn colon_at(&self, offset: usize) -> bool {
        self.rest()[offset..].strip_prefix(':').is_some_and(ends_atom)
    }

    fn number(&mut self, number: Result<Literal, String>, start: usize) -> Kind {
        if self.rest().strip_prefix('.').is_some_and(ends_atom) {
            self.at += 1;
            let written = &self.text[start..self.at];
            let error = Diagnostic::error(self.span(start), format!("`{written}` is not a number"));
            return self.invalid(error.with_hint("a digit must follow the point, as in `1.0`"));
        }
        match number {
            Ok(literal) => Kind::Literal(literal),
            Err(message) => self.invalid(Diagnostic::error(self.span(start), message)),
        }
    }

    fn is_bare_fraction(&self) -> bool {
        let follows_operand = |last: char| !is_separator(last) || ")]}\"`".contains(last);
        self.rest()[1..].starts_with(|c: char| c.is_ascii_digit())
            && !self.text[..self.at].ends_with(follows_operand)
    }

    fn bare_fraction(&mut self) -> Kind {
        let start = self.at;
        self.at += 1 + atom_length(&self.rest()[1..]);
        let written = &self.text[start..self.at];
        let error = Diagnostic::error(self.span(start), format!("`{written}` is not a number"));
        self.invalid(error.with_hint(format!("write `0{written}`")))
    }

    fn quoted(&mut self) -> Kind {
        let start = self.at;
        let inside = &self.rest()[1..];
        let length = inside.find(['`', '\n']).filter(|&end| inside[end..].starts_with('`'));
        self.at += length.map_or(1, |length| length + 2);
        let message = match length {
            None => "this backquote is never closed",
            Some(0) => "there is no name between these backquotes",
            Some(length) => return Kind::Quoted(normalised(&inside[..length])),
        };
        self.invalid(Diagnostic::error(self.span(start), message))
    }

    fn typographic(&mut self, quote: char) -> Kind {
        let start = self.at;
        self.at += quote.len_utf8();
        let error =
            Diagnostic::error(self.span(start), format!("`{quote}` is a typographic quote"));
        let end = self.rest().char_indices().find(|&(_, c)| "“”\"\n".contains(c));
        self.at += end.filter(|&(_, c)| c != '\n').map_or(0, |(at, c)| at + c.len_utf8());
        self.invalid(error.with_hint("put plain quotes, \"like these\", around a string"))
    }

    fn check_encoding(&mut self, start: usize) {
        let undecodable = &self.source.undecodable;
        let first = undecodable.get(undecodable.partition_point(|&at| (at as usize) < start));
        if let Some(&at) = first.filter(|&&at| (at as usize) < self.at) {
            let error = Diagnostic::error(self.one(at as usize), "these bytes are not valid UTF-8");
            let hint = "save the file as UTF-8, or name its encoding with --encoding";
            self.errors.push(error.with_hint(hint));
        }
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    /// From `start` to here.
    pub fn span(&self, start: usize) -> Span {
        Span::new(self.file, start, self.at)
    }

    pub fn one(&self, at: usize) -> Span {
        Span::new(self.file, at, at + 1)
    }

    fn invalid(&mut self, error: Diagnostic) -> Kind {
        self.errors.push(error);
        Kind::Invalid
    }

    pub fn give_up<T>(&mut self, error: Diagnostic) -> Option<T> {
        self.errors.push(error);
        None
    }
}

fn innermost_bracket(modes: &mut Vec<Mode>) -> Option<usize> {
    loop {
        if let Mode::Bracket(open) = modes.pop()? {
            return Some(open);
        }
    }
}

pub fn is_separator(character: char) -> bool {
    character.is_whitespace() || ".,;\\()[]{}\"`\0\u{feff}".contains(character)
}

fn ends_atom(rest: &str) -> bool {
    rest.is_empty()
        || rest.starts_with(is_separator)
        || rest.starts_with("//")
        || rest.starts_with("/*")
}

/// A colon at the end is left for the next token, unless it is alone or follows another.
fn atom_length(text: &str) -> usize {
    let end = text.char_indices().map(|(at, _)| at).find(|&at| ends_atom(&text[at..]));
    let atom = &text[..end.unwrap_or(text.len())];
    atom.len() - usize::from(atom.len() > 1 && atom.ends_with(':') && !atom.ends_with("::"))
}

pub fn normalised(atom: &str) -> Name {
    if atom.is_ascii() { atom.into() } else { atom.nfc().collect::<String>().into() }
}
