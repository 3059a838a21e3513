//! Builds a file's expressions from its tokens, and carries on past unbalanced brackets.
//!
//! ```text
//! expression = symbol | text | "(" expression* ")" | "[" expression* "]"
//! ```

use super::lex::{Lexer, Token};
use super::syntax::{Items, Kind, Sexp};
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Language, NESTING_LIMIT, SourceFile, SourceMap, Span};

/// A file with more errors than this is hardly M.
const ERROR_LIMIT: usize = 20;
/// `(std.name "a b")` reads as the symbol `a b`, which the default dialect cannot otherwise write.
pub const NAME_HEAD: &str = "std.name";

#[derive(Default)]
pub struct Reading {
    /// The top-level expressions that have no error.
    pub forms: Vec<Sexp>,
    /// What could be made of the others.
    pub broken: Vec<Sexp>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether the file ends inside brackets or quotes.
    unfinished: bool,
}

pub fn read(id: FileId, file: &SourceFile) -> Reading {
    let lexer = Lexer::new(id, file);
    let mut reader = Reader { file, lexer, open: Vec::new(), reading: Reading::default() };
    reader.run();
    Reading { diagnostics: reader.lexer.diagnostics, ..reader.reading }
}

/// Whether a prompt should ask for another line.
pub fn is_incomplete(text: &str, dialect: Language) -> bool {
    let mut sources = SourceMap::default();
    let id = sources.add(SourceFile::from_text("", dialect, text));
    read(id, sources.file(id)).unfinished
}

struct Reader<'a> {
    file: &'a SourceFile,
    lexer: Lexer<'a>,
    open: Vec<Open>,
    reading: Reading,
}

struct Open {
    bracket: char,
    span: Span,
    items: Vec<Sexp>,
}

impl Open {
    fn closer(&self) -> char {
        if self.bracket == '(' { ')' } else { ']' }
    }

    fn unclosed(&self) -> Diagnostic {
        Diagnostic::error(self.span, format!("this `{}` is never closed", self.bracket))
    }

    fn into_sexp(self, end: Span) -> Sexp {
        let span = self.span.to(end);
        match &self.items[..] {
            _ if self.bracket == '[' => Sexp { kind: Kind::Brackets(Items::new(self.items)), span },
            [head, Sexp { kind: Kind::Text(name), .. }] if head.is(NAME_HEAD) => {
                Sexp::symbol(name.clone(), span)
            }
            _ => Sexp::list(self.items, span),
        }
    }
}

impl Reader<'_> {
    fn run(&mut self) {
        let mut is_whole = true;
        while let Some((token, span)) = self.lexer.next_token() {
            match token {
                Token::Atom(kind) => self.add(Sexp { kind, span }),
                Token::Open(bracket) => self.open.push(Open { bracket, span, items: Vec::new() }),
                Token::Close(bracket) => self.close(bracket, span),
            }
            if self.open.len() > NESTING_LIMIT {
                let message = "brackets are nested deeper than the limit of 10,000";
                self.report(Diagnostic::error(span, message));
            }
            if self.open.len() > NESTING_LIMIT || self.lexer.diagnostics.len() >= ERROR_LIMIT {
                is_whole = false;
                break;
            }
        }
        self.lexer.diagnostics.truncate(ERROR_LIMIT);
        self.reading.unfinished = is_whole && (self.lexer.unfinished || !self.open.is_empty());
        if is_whole && !self.lexer.unfinished {
            self.report_unclosed();
        }
        self.salvage();
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.lexer.diagnostics.push(diagnostic);
    }

    fn add(&mut self, sexp: Sexp) {
        match self.open.last_mut() {
            Some(open) => open.items.push(sexp),
            None => self.add_top_level(sexp),
        }
    }

    fn add_top_level(&mut self, sexp: Sexp) {
        let inside = |span: Span| (sexp.span.start..sexp.span.end).contains(&span.start);
        if self.lexer.diagnostics.iter().filter_map(|error| error.span).any(inside) {
            self.reading.broken.push(sexp);
        } else {
            self.reading.forms.push(sexp);
        }
    }

    fn close(&mut self, bracket: char, span: Span) {
        let Some(open) = self.open.pop() else { return self.stray(bracket, span) };
        let expected = open.closer();
        if expected != bracket {
            let why = format!("found `{bracket}` where `{expected}` was expected");
            self.report(open.unclosed().with_related(span, why));
        }
        // Either a `]` is missing before this `)`, or the wrong kind was typed.
        let closes_outer = expected != bracket
            && self.open.last().is_some_and(|outer| outer.closer() == bracket)
            && !self.file.text[span.end as usize..].trim_start().starts_with(bracket);
        self.add(open.into_sexp(span));
        if closes_outer {
            self.close(bracket, span);
        }
    }

    /// The expression that this was meant to close ended early, and its rest lies loose.
    fn stray(&mut self, bracket: char, span: Span) {
        self.report(Diagnostic::error(span, format!("this `{bracket}` closes nothing")));
        let first = self.reading.forms.iter().rposition(|form| self.starts_line(form.span));
        self.reading.broken.extend(self.reading.forms.drain(first.unwrap_or(0)..));
    }

    /// Reports each unclosed bracket that seems to start a definition, and the innermost one.
    fn report_unclosed(&mut self) {
        let matters = |&(index, open): &(usize, &Open)| {
            index == 0 || index + 1 == self.open.len() || self.starts_line(open.span)
        };
        let error = |(_, open): (usize, &Open)| {
            open.unclosed().with_hint(format!("add the missing `{}`", open.closer()))
        };
        let errors = self.open.iter().enumerate().filter(matters).map(error).take(ERROR_LIMIT);
        self.lexer.diagnostics.extend(errors.collect::<Vec<_>>());
    }

    /// An unclosed bracket swallows the definitions after it; they start their lines.
    fn salvage(&mut self) {
        for mut open in std::mem::take(&mut self.open) {
            let is_next = |item: &Sexp| item.as_list().is_some() && self.starts_line(item.span);
            let own = open.items.iter().position(is_next).unwrap_or(open.items.len());
            open.items.split_off(own).into_iter().for_each(|form| self.add_top_level(form));
            let end = open.items.last().map_or(open.span, |item| item.span);
            self.reading.broken.push(open.into_sexp(end));
        }
    }

    fn starts_line(&self, span: Span) -> bool {
        span.start == 0 || self.file.text.as_bytes()[span.start as usize - 1] == b'\n'
    }
}
