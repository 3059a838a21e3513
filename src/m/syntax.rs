//! Expressions as they are read, and as macros make them.

use crate::core::Name;
use crate::source::Span;
use crate::stack::deep;
use std::rc::Rc;
use unicode_normalization::{UnicodeNormalization, is_nfc};

/// The heads that `[a b]` and `"x"` stand for.
pub const LIST_HEAD: &str = "std.list";
pub const TEXT_HEAD: &str = "std.symbol";

/// Cheap to clone. What a macro makes has the span of its call.
#[derive(Clone, Debug)]
pub struct Sexp {
    pub kind: Kind,
    pub span: Span,
}

/// `(std.list a b)` is always `Brackets` and `(std.symbol x)` always `Text`, however written.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Symbol(Name),
    Text(Name),
    List(Rc<Items>),
    Brackets(Rc<Items>),
}

#[derive(Debug, PartialEq)]
pub struct Items {
    /// A macro can share one expression many times, so these are kept rather than counted.
    size: u32,
    depth: u32,
    items: Vec<Sexp>,
}

impl Items {
    pub fn new(items: Vec<Sexp>) -> Rc<Items> {
        let size = items.iter().fold(1_u32, |sum, item| sum.saturating_add(item.size()));
        let depth = 1 + items.iter().map(Sexp::depth).max().unwrap_or(0);
        Rc::new(Items { size, depth, items })
    }
}

impl std::ops::Deref for Items {
    type Target = [Sexp];

    fn deref(&self) -> &[Sexp] {
        &self.items
    }
}

impl PartialEq for Sexp {
    fn eq(&self, other: &Sexp) -> bool {
        deep(|| self.kind == other.kind)
    }
}

impl Sexp {
    pub fn symbol(name: impl Into<Name>, span: Span) -> Sexp {
        Sexp { kind: Kind::Symbol(name.into()), span }
    }

    /// `(items…)`, in the form that `Kind` promises.
    pub fn list(mut items: Vec<Sexp>, span: Span) -> Sexp {
        let kind = match &items[..] {
            [head, ..] if head.is(LIST_HEAD) => Kind::Brackets(Items::new(items.split_off(1))),
            [head, Sexp { kind: Kind::Symbol(text), .. }] if head.is(TEXT_HEAD) => {
                Kind::Text(text.clone())
            }
            _ => Kind::List(Items::new(items)),
        };
        Sexp { kind, span }
    }

    pub fn is(&self, symbol: &str) -> bool {
        matches!(&self.kind, Kind::Symbol(name) if **name == *symbol)
    }

    pub fn as_symbol(&self) -> Option<&Name> {
        if let Kind::Symbol(name) = &self.kind { Some(name) } else { None }
    }

    pub fn as_list(&self) -> Option<&[Sexp]> {
        if let Kind::List(items) = &self.kind { Some(items) } else { None }
    }

    /// The characters of a symbol or a text.
    pub fn as_word(&self) -> Option<&Name> {
        match &self.kind {
            Kind::Symbol(word) | Kind::Text(word) => Some(word),
            Kind::List(_) | Kind::Brackets(_) => None,
        }
    }

    /// The name that this binds in a binding position.
    pub fn as_name(&self) -> Option<Name> {
        self.as_word().map(composed)
    }

    /// What a list or brackets hold; an atom holds nothing.
    pub fn children(&self) -> &[Sexp] {
        self.items().map_or(&[], |items| items)
    }

    /// Tells one list from every other that is alive.
    pub fn identity(&self) -> Option<usize> {
        self.items().map(|items| Rc::as_ptr(items) as usize)
    }

    /// How many expressions it holds, itself included. A long word counts as several.
    pub fn size(&self) -> u32 {
        let word = || 1 + self.as_word().map_or(0, |word| word.len() / 64) as u32;
        self.items().map_or_else(word, |items| items.size)
    }

    pub fn depth(&self) -> u32 {
        self.items().map_or(0, |items| items.depth)
    }

    /// The same expression with each child replaced.
    pub fn map<'a>(&'a self, replace: impl FnMut(&'a Sexp) -> Sexp) -> Sexp {
        let children = deep(|| self.children().iter().map(replace).collect());
        match self.kind {
            Kind::List(_) => Sexp::list(children, self.span),
            Kind::Brackets(_) => Sexp { kind: Kind::Brackets(Items::new(children)), ..*self },
            Kind::Symbol(_) | Kind::Text(_) => self.clone(),
        }
    }

    /// Visits every symbol and text in it.
    pub fn for_each_word(&self, visit: &mut impl FnMut(&Name)) {
        self.as_word().into_iter().for_each(&mut *visit);
        deep(|| self.children().iter().for_each(|child| child.for_each_word(visit)));
    }

    fn items(&self) -> Option<&Rc<Items>> {
        match &self.kind {
            Kind::List(items) | Kind::Brackets(items) => Some(items),
            Kind::Symbol(_) | Kind::Text(_) => None,
        }
    }
}

/// Names are compared in NFC.
pub fn composed(name: &Name) -> Name {
    if name.is_ascii() || is_nfc(name) {
        name.clone()
    } else {
        name.nfc().collect::<String>().into()
    }
}

/// A name in backquotes for a message, on one line and of modest length.
pub fn quoted(name: &str) -> String {
    const LONGEST: usize = 80;
    let visible = |c: char| if c.is_control() { c.escape_debug().collect() } else { c.to_string() };
    let start: String = name.chars().take(LONGEST).map(visible).collect();
    let more = if name.chars().nth(LONGEST).is_some() { "…" } else { "" };
    if name.is_empty() { "`\"\"`".into() } else { format!("`{start}{more}`") }
}
