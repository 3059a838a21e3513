//! Lays the C syntax tree out as text.

mod escape;
mod layout;

pub use escape::comment;

use super::syntax::{Declaration, Function, Word};
use crate::core::Name;
use layout::Layout;
use pretty::Arena;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

const WIDTH: usize = 100;

/// The identifiers that a piece of C mentions.
#[derive(Default)]
pub struct Mentions {
    pub fixed: FxHashSet<Cow<'static, str>>,
    pub own: FxHashSet<Name>,
}

impl Mentions {
    fn add(&mut self, word: &Word) {
        match word {
            Word::Fixed(name) if !self.fixed.contains(name) => self.fixed.insert(name.clone()),
            Word::Own(name) if !self.own.contains(name) => self.own.insert(name.clone()),
            _ => false,
        };
    }
}

/// Every text that it gives ends a line.
pub struct Printer<'a> {
    prefix: Option<&'a str>,
    pub mentions: Mentions,
}

impl<'a> Printer<'a> {
    pub fn new(prefix: Option<&'a str>) -> Printer<'a> {
        Printer { prefix, mentions: Mentions::default() }
    }

    pub fn function(&mut self, function: &Function) -> String {
        let arena = Arena::new();
        render(Layout::new(&arena, self).function(function))
    }

    pub fn prototype(&mut self, function: &Function) -> String {
        let arena = Arena::new();
        render(Layout::new(&arena, self).signature(function).append(";"))
    }

    pub fn declaration(&mut self, declaration: &Declaration) -> String {
        let arena = Arena::new();
        render(Layout::new(&arena, self).declaration(declaration))
    }
}

fn render(document: layout::Doc) -> String {
    let mut text = String::new();
    document.render_fmt(WIDTH, &mut text).expect("a string takes any text");
    text + "\n"
}
