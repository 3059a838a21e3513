//! M as it is written: with its comments and blank lines, and no form read as another.
//!
//! There is a tree for any text, so that an editor can be served in the middle of a change.

use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::m::{self, Lexer, Token};
use crate::source::{FileId, SourceFile};
use std::ops::Range;

/// Wider than any line.
const UNBOUNDED: usize = 1 << 10;
/// Deeper than the reader accepts.
const MOST_DEPTH: usize = 20_000;

pub struct Comment<'a> {
    pub text: &'a str,
    pub after_blank: bool,
}

/// The forms of a list or a file.
#[derive(Default)]
pub struct Sequence<'a> {
    pub forms: Vec<Form<'a>>,
    /// Those on lines of their own after the last form.
    pub last_comments: Vec<Comment<'a>>,
}

pub struct Form<'a> {
    pub start: usize,
    pub text: &'a str,
    /// On one line.
    pub width: usize,
    /// The comments on lines of their own before it.
    pub above: Vec<Comment<'a>>,
    /// Whether a blank line comes directly before it.
    pub after_blank: bool,
    /// The comment that ends its last line.
    pub beside: Option<&'a str>,
    content: Content<'a>,
}

enum Content<'a> {
    Atom(Option<Name>),
    List { inside: Sequence<'a>, closed: bool },
}

impl<'a> Form<'a> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    pub fn is_atom(&self) -> bool {
        matches!(self.content, Content::Atom(_))
    }

    pub fn is_closed(&self) -> bool {
        matches!(self.content, Content::List { closed: true, .. })
    }

    pub fn is_square(&self) -> bool {
        !self.is_atom() && self.text.starts_with('[')
    }

    /// `[a b]`, or `(std.list a b)` as the dialects without brackets write it.
    pub fn is_list_literal(&self) -> bool {
        self.is_square() || self.items().first().and_then(Form::name) == Some("std.list")
    }

    /// What an atom means in a binding position.
    pub fn name(&self) -> Option<&str> {
        if let Content::Atom(name) = &self.content { name.as_deref() } else { None }
    }

    /// The standard form that a list would be, by its head. The prelude has its own spellings.
    pub fn keyword(&self) -> Option<&str> {
        let head = self.items().first().filter(|_| !self.is_square())?.name()?;
        Some(match head.strip_prefix("std.").unwrap_or(head) {
            "%inline" => "defn",
            "%inert" => "data",
            other => other,
        })
    }

    pub fn items(&self) -> &[Form<'a>] {
        self.inside().map_or(&[], |inside| &inside.forms)
    }

    /// What a list literal holds.
    pub fn elements(&self) -> &[Form<'a>] {
        &self.items()[usize::from(self.is_list_literal() && !self.is_square())..]
    }

    pub fn last_comments(&self) -> &[Comment<'a>] {
        self.inside().map_or(&[], |inside| &inside.last_comments)
    }

    /// Among its own items, not within them.
    pub fn has_comments(&self) -> bool {
        self.inside().is_some_and(Sequence::has_comments)
    }

    fn inside(&self) -> Option<&Sequence<'a>> {
        if let Content::List { inside, .. } = &self.content { Some(inside) } else { None }
    }
}

impl Sequence<'_> {
    fn has_comments(&self) -> bool {
        let commented = |form: &Form| !form.above.is_empty() || form.beside.is_some();
        !self.last_comments.is_empty() || self.forms.iter().any(commented)
    }
}

/// A file's forms, and what the compiler's reader finds wrong with it.
pub fn read(id: FileId, file: &SourceFile) -> (Sequence<'_>, Vec<Diagnostic>) {
    let diagnostics = m::read(id, file).diagnostics;
    let mut builder =
        Builder { text: &file.text, at: 0, open: Vec::new(), current: Sequence::default() };
    let mut lexer = Lexer::new(id, file);
    while let Some((token, span)) = lexer.next_token().filter(|_| builder.open.len() < MOST_DEPTH) {
        let range = file.range(span);
        // Where brackets do not balance, one that starts a line is taken to start a definition.
        let starts_line = file.text[..range.start].ends_with('\n');
        if !diagnostics.is_empty() && starts_line && matches!(token, Token::Open('(')) {
            builder.close_all(range.start - 1);
        }
        builder.take(token, range);
    }
    builder.close_all(file.text.len());
    builder.current.last_comments = builder.gap(file.text.len()).0;
    (builder.current, diagnostics)
}

struct Builder<'a> {
    text: &'a str,
    /// The end of the last token.
    at: usize,
    /// Each unfinished list, with the sequence that it will join.
    open: Vec<(Form<'a>, Sequence<'a>)>,
    current: Sequence<'a>,
}

impl<'a> Builder<'a> {
    fn take(&mut self, token: Token, range: Range<usize>) {
        let (above, after_blank) = self.gap(range.start);
        let (start, text) = (range.start, &self.text[range.clone()]);
        let width =
            if text.contains('\n') { UNBOUNDED } else { text.chars().take(UNBOUNDED).count() };
        let mut form = Form {
            start,
            text,
            width,
            above,
            after_blank,
            beside: None,
            content: Content::Atom(None),
        };
        self.at = range.end;
        match token {
            Token::Open(_) => self.open.push((form, std::mem::take(&mut self.current))),
            Token::Close(_) => {
                self.current.last_comments = form.above;
                self.close(range.end, true);
            }
            Token::Atom(kind) => {
                if let m::Kind::Symbol(name) | m::Kind::Text(name) = kind {
                    form.content = Content::Atom(Some(name));
                }
                self.current.forms.push(form);
            }
        }
    }

    /// Reads the space before a token. Gives the comments on lines of their own, and whether a
    /// blank line comes last.
    fn gap(&mut self, end: usize) -> (Vec<Comment<'a>>, bool) {
        let (mut comments, mut after_blank) = (Vec::new(), false);
        for (index, line) in self.text[self.at..end].split_inclusive('\n').enumerate() {
            let comment = line.find([';', '#']).map(|start| line[start..].trim_end());
            match (comment, self.current.forms.last_mut()) {
                (Some(_), Some(form)) if index == 0 => form.beside = comment,
                (Some(text), _) => {
                    comments.push(Comment { text, after_blank: std::mem::take(&mut after_blank) })
                }
                (None, _) => after_blank |= index > 0 && line.ends_with('\n'),
            }
        }
        (comments, after_blank)
    }

    fn close(&mut self, end: usize, closed: bool) {
        let Some((mut list, outer)) = self.open.pop() else { return };
        let inside = std::mem::replace(&mut self.current, outer);
        let width = inside.forms.iter().map(|form| form.width + 1).sum::<usize>().max(1) + 1;
        list.width = if inside.has_comments() { UNBOUNDED } else { width.min(UNBOUNDED) };
        list.text = &self.text[list.start..end];
        list.content = Content::List { inside, closed };
        self.current.forms.push(list);
    }

    fn close_all(&mut self, end: usize) {
        while !self.open.is_empty() {
            self.close(end, false);
        }
    }
}
