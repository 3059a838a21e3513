//! What is expanded in one go: a top-level form, or the body of a definition.

use super::expand::Template;
use super::syntax::Sexp;
use crate::core::{Constructor, Definition, Export, Foreign, Global, Name, Space};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use rustc_hash::FxHashSet;
use std::rc::Rc;
use std::sync::Arc;

pub type UnitId = usize;

pub struct Unit {
    pub space: Space,
    pub form: Sexp,
    /// `None` for a top-level form.
    pub declaration: Option<Rc<Declaration>>,
    pub state: State,
    /// The latest one; empty before the first.
    pub expansion: Expansion,
    /// Whether the program or a macro can run it.
    pub is_reached: bool,
    /// Whether other expansions rest on this one, so that it cannot be redone.
    pub is_settled: bool,
    pub template: Option<Rc<Template>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum State {
    Waiting,
    Expanding,
    Expanded,
}

pub struct Declaration {
    pub global: Global,
    /// Where its name is written.
    pub span: Span,
    pub role: Role,
}

pub enum Role {
    Value(Body),
    /// `takes_all` is for `macro*`.
    Macro {
        body: Body,
        takes_all: bool,
    },
    /// Library code whose saturated calls are expanded in place, so that errors blame the caller.
    Inline(Body),
    Constructor(Variant),
    Extern {
        foreign: Arc<Foreign>,
        is_process: bool,
    },
    /// Its error is reported already.
    Malformed,
}

pub struct Body {
    pub value: Sexp,
    /// The local names around a nested definition, which it may not use.
    pub hidden: Rc<FxHashSet<Name>>,
}

/// One of the constructors of a `data` form.
#[derive(Clone)]
pub struct Variant {
    pub family: Rc<[Arc<Constructor>]>,
    pub index: usize,
    pub fields: Rc<[Name]>,
}

impl Variant {
    pub fn constructor(&self) -> &Arc<Constructor> {
        &self.family[self.index]
    }
}

#[derive(Default)]
pub struct Expansion {
    /// A definition's value, or the statement that a top-level expression becomes.
    pub code: Option<Definition>,
    pub export: Option<Export>,
    /// The top-level forms that a `defs` holds.
    pub parts: Vec<UnitId>,
    pub declared: Vec<UnitId>,
    pub diagnostics: Vec<Diagnostic>,
    /// Whether these are errors depends on whether the unit is reached.
    pub undefined: Vec<Undefined>,

    /// The macro calls that gave no result. They may yet, once more is defined.
    pub stalled: Vec<Sexp>,
}

pub struct Undefined {
    pub name: Name,
    pub span: Span,
    /// The local name that it most likely misspells.
    pub nearest_local: Option<Name>,
}

/// Why it matters to a unit that the program does not define some name.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reliance {
    /// The name was taken for the prelude's, a form or a numeral.
    Meaning,
    /// It was taken to be undefined.
    Absence,
    /// In a pattern, it was taken for no constructor.
    Pattern,
}

pub struct Assumption {
    pub unit: UnitId,
    pub span: Span,
    pub reliance: Reliance,
}

impl Unit {
    pub fn new(space: Space, form: Sexp, declaration: Option<Declaration>) -> Unit {
        Unit {
            space,
            form,
            is_reached: declaration.is_none(),
            declaration: declaration.map(Rc::new),
            state: State::Waiting,
            expansion: Expansion::default(),
            is_settled: false,
            template: None,
        }
    }

    pub fn role(&self) -> Option<&Role> {
        self.declaration.as_ref().map(|declaration| &declaration.role)
    }

    pub fn is_macro(&self) -> bool {
        matches!(self.role(), Some(Role::Macro { .. }))
    }
}
