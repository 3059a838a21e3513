//! What is known of each variable at the point that is being rebuilt.

use crate::core::Encoding;
use crate::ir::{Atom, Tag, Var};
use num_bigint::BigInt;
use std::rc::Rc;
use std::sync::Arc;

#[derive(Clone, Default)]
pub enum Fact {
    #[default]
    Nothing,
    /// A case has found it to be this constant.
    Equals(Atom),
    Cell(Tag, Rc<[Atom]>),
    /// It has none of these tags.
    Not(Rc<[Tag]>),
    /// It is not this integer.
    Unlike(Atom),
    Integer(Rc<BigInt>),
    Text(Arc<str>),
    /// It says whether the variable is the constant.
    Tests(Var, Atom),
    /// It has been coerced, with this result.
    Coerced(Encoding, Atom),
}

#[derive(Default)]
pub struct Knowledge {
    facts: Vec<Fact>,
    /// What each change replaced, so that leaving a branch can undo it.
    trail: Vec<(Var, Fact)>,
}

impl Knowledge {
    pub fn of(&self, atom: Atom) -> &Fact {
        atom.var().and_then(|var| self.facts.get(var.index())).unwrap_or(&Fact::Nothing)
    }

    pub fn learn(&mut self, var: Var, fact: Fact) {
        if self.facts.len() <= var.index() {
            self.facts.resize(var.index() + 1, Fact::Nothing);
        }
        self.trail.push((var, std::mem::replace(&mut self.facts[var.index()], fact)));
    }

    pub fn mark(&self) -> usize {
        self.trail.len()
    }

    pub fn forget_since(&mut self, mark: usize) {
        for (var, before) in self.trail.drain(mark..).rev() {
            self.facts[var.index()] = before;
        }
    }

    /// The constant that a variable is known to be, else the atom itself.
    pub fn resolve(&self, atom: Atom) -> Atom {
        if let Fact::Equals(constant) = self.of(atom) { *constant } else { atom }
    }

    pub fn tag(&self, atom: Atom) -> Option<Tag> {
        match (self.resolve(atom), self.of(atom)) {
            (Atom::Immediate(tag), _) | (_, &Fact::Cell(tag, _)) => Some(tag),
            _ => None,
        }
    }

    /// The fields of a value whose tag is known.
    pub fn fields(&self, atom: Atom) -> Vec<Atom> {
        match self.of(atom) {
            Fact::Cell(_, fields) => fields.iter().map(|&field| self.resolve(field)).collect(),
            _ => Vec::new(),
        }
    }

    pub fn integer(&self, atom: Atom) -> Option<BigInt> {
        match (atom, self.of(atom)) {
            (Atom::Int(value), _) => Some(value.into()),
            (_, Fact::Integer(value)) => Some(BigInt::clone(value)),
            _ => None,
        }
    }

    pub fn text(&self, atom: Atom) -> Option<Arc<str>> {
        if let Fact::Text(text) = self.of(atom) { Some(text.clone()) } else { None }
    }

    /// Whether it is known well enough to decide any case.
    pub fn decides(&self, atom: Atom) -> bool {
        atom.var().is_none()
            || matches!(self.of(atom), Fact::Cell(..) | Fact::Integer(_) | Fact::Text(_))
    }
}
