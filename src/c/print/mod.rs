//! Lays the C syntax tree out as text.

mod escape;
mod layout;

pub use escape::comment;

use super::prefix::Prefix;
use super::syntax::{Declaration, Function, Word};
use crate::core::Name;
use layout::Layout;
use pretty::Arena;
use rustc_hash::{FxHashMap, FxHashSet};
use std::borrow::Cow;

const WIDTH: usize = 100;

/// Notes the identifiers that it prints. Every text that it gives ends a line.
pub struct Printer<'a> {
    pub prefix: Prefix<'a>,
    /// Each name of the runtime's, and how the prefix makes it read.
    fixed: FxHashMap<Cow<'static, str>, Cow<'static, str>>,
    own: FxHashSet<Name>,
}

impl<'a> Printer<'a> {
    pub fn new(prefix: Prefix<'a>) -> Printer<'a> {
        Printer { prefix, fixed: FxHashMap::default(), own: FxHashSet::default() }
    }

    /// All that were printed so far, without the prefix.
    pub fn runtime_names(&self) -> Vec<&str> {
        self.fixed.keys().map(|name| &**name).collect()
    }

    /// Those printed since the last call, in no order.
    pub fn take_own_names(&mut self) -> Vec<Name> {
        std::mem::take(&mut self.own).into_iter().collect()
    }

    fn spell(&mut self, word: &Word) -> Cow<'static, str> {
        match word {
            Word::Own(name) => {
                self.own.insert(name.clone());
                name.to_string().into()
            }
            Word::Fixed(name) => {
                let spell = || match self.prefix.changes_nothing() {
                    true => name.clone(),
                    false => self.prefix.apply(name.to_string(), |_| false).into(),
                };
                self.fixed.entry(name.clone()).or_insert_with(spell).clone()
            }
        }
    }

    /// Declares what hand-written C defines or calls.
    pub fn external(&mut self, declaration: &Declaration) -> String {
        let arena = Arena::new();
        let mut layout = Layout::new(&arena, self);
        render(layout.word(&"M2C_EXTERN".into()) + " " + layout.declaration(declaration))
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
