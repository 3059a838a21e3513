//! Local names, and the notes that resolving a name leaves behind.

use super::Expander;
use crate::core::{Name, Space, Var};
use crate::diagnostic::{Diagnostic, nearest};
use crate::m::names::Meaning;
use crate::m::report::HINT_LIMIT;
use crate::m::syntax::{Sexp, composed, quoted};
use crate::m::unit::{Assumption, Reliance, Undefined, UnitId};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

#[derive(Default)]
pub struct Scope {
    /// The bindings of each name, innermost last.
    bindings: FxHashMap<Name, Vec<Var>>,
    /// The names in scope, in the order they were bound.
    order: Vec<Name>,
    pub hidden: Rc<FxHashSet<Name>>,
}

impl Scope {
    /// What a definition nested here may not use.
    pub fn locals(&self) -> Rc<FxHashSet<Name>> {
        if self.order.is_empty() {
            return self.hidden.clone();
        }
        Rc::new(self.order.iter().chain(&*self.hidden).cloned().collect())
    }
}

pub enum Resolved {
    Local(Var),
    /// A local of the code around this definition.
    Hidden,
    Outer(Meaning),
}

impl Expander<'_> {
    /// Runs `inside`, and then unbinds what it bound.
    pub fn scoped<T>(&mut self, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.scope.order.len();
        let result = inside(self);
        for name in self.scope.order.drain(outer..) {
            self.scope.bindings.entry(name).or_default().pop();
        }
        result
    }

    /// The name in a binding position, or `None` after an error.
    pub fn binder(&mut self, sexp: &Sexp) -> Option<Name> {
        let error = match sexp.as_name() {
            Some(name) if !self.library.is_reserved(&name) => return Some(name),
            Some(name) => {
                let message = format!("{} always means the prelude's", quoted(&name));
                Diagnostic::error(sexp.span, message).with_hint("bind the name without `std.`")
            }
            None => Diagnostic::error(sexp.span, "expected a name"),
        };
        self.report(error);
        None
    }

    /// A new variable; `_` and `""` make a nameless one.
    pub fn variable(&mut self, sexp: &Sexp) -> Var {
        Var::fresh(self.binder(sexp).filter(|name| &**name != "_").unwrap_or_default())
    }

    fn bind(&mut self, var: &Var) {
        if !var.name.is_empty() {
            self.scope.bindings.entry(var.name.clone()).or_default().push(var.clone());
            self.scope.order.push(var.name.clone());
        }
    }

    pub fn bind_new(&mut self, sexp: &Sexp) -> Var {
        let var = self.variable(sexp);
        self.bind(&var);
        var
    }

    /// Binds variables that come into scope together, and so must differ.
    pub fn bind_distinct(&mut self, vars: &[(Var, Span)]) {
        let mut seen = FxHashMap::default();
        for (var, span) in vars.iter().filter(|(var, _)| !var.name.is_empty()) {
            if let Some(first) = seen.insert(&var.name, *span) {
                let message = format!("{} is bound twice", quoted(&var.name));
                self.report(Diagnostic::error(*span, message).with_related(first, "first here"));
            }
            self.bind(var);
        }
    }

    pub(super) fn resolve(&mut self, name: &Name, span: Span) -> Resolved {
        let name = composed(name);
        if let Some(var) = self.scope.bindings.get(&name).and_then(|it| it.last()) {
            return Resolved::Local(var.clone());
        }
        if self.scope.hidden.contains(&name) {
            return Resolved::Hidden;
        }
        let meaning = self.library.meaning(self.space, &name, span);
        match meaning {
            Meaning::Defined(id) if self.library.units[id].space == self.space => {}
            Meaning::Undefined => self.assume(name, span, Reliance::Absence),
            _ => self.assume(name, span, Reliance::Meaning),
        }
        Resolved::Outer(meaning)
    }

    /// What an expression means if it is a name and not a local one.
    pub fn resolve_head(&mut self, sexp: &Sexp) -> Option<Meaning> {
        match self.resolve(sexp.as_symbol()?, sexp.span) {
            Resolved::Outer(meaning) => Some(meaning),
            Resolved::Local(_) | Resolved::Hidden => None,
        }
    }

    /// The definition that a name in a pattern refers to, whatever is bound locally.
    pub fn resolve_in_pattern(&mut self, name: &Name, span: Span) -> Option<UnitId> {
        let name = composed(name);
        let own = self.library.defined(self.space, &name);
        if own.is_none() {
            self.assume(name, span, Reliance::Pattern);
        }
        own
    }

    fn assume(&mut self, name: Name, span: Span, reliance: Reliance) {
        if self.space == Space::M {
            let assumptions = self.library.assumptions.entry(name).or_default();
            if assumptions.last().is_none_or(|it| (it.unit, it.reliance) != (self.unit, reliance)) {
                assumptions.push(Assumption { unit: self.unit, span, reliance });
            }
        }
    }

    pub(super) fn note_undefined(&mut self, name: &Name, span: Span) {
        let locals = self.scope.order.iter().map(|name| &**name);
        let wants_hint = self.out.undefined.len() < HINT_LIMIT;
        let nearest_local = wants_hint.then(|| nearest(name, locals)).flatten().map(Name::from);
        self.out.undefined.push(Undefined { name: composed(name), span, nearest_local });
    }
}
