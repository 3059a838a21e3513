//! The cells that hold only constants, and so are static data. Equal ones are one.

use crate::ir::{Atom, Function, FunctionId, Rhs, Tag, Var};
use rustc_hash::FxHashMap;
use std::sync::Arc;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Int(i16),
    Immediate(Tag),
    Text(Arc<str>),
    /// An index into `Cells::all`.
    Cell(usize),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Cell {
    pub tag: Tag,
    pub fields: Vec<Field>,
    /// More than that of any cell among its fields.
    pub height: usize,
}

#[derive(Default)]
pub struct Cells {
    /// Each comes after those that it holds.
    pub all: Vec<Cell>,
    indices: FxHashMap<Cell, usize>,
    constants: FxHashMap<(FunctionId, Var), Field>,
}

impl Cells {
    pub fn add(&mut self, id: FunctionId, function: &Function) {
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                let constant = match rhs {
                    Rhs::Text(text) => Field::Text(text.clone()),
                    Rhs::Construct { tag, fields, .. }
                        if function.locals[var.index()].uncounted =>
                    {
                        Field::Cell(self.intern(id, *tag, fields))
                    }
                    _ => continue,
                };
                self.constants.insert((id, var), constant);
            }
        });
    }

    pub fn bound_to(&self, function: FunctionId, var: Var) -> Option<usize> {
        match self.constants.get(&(function, var))? {
            Field::Cell(index) => Some(*index),
            _ => None,
        }
    }

    fn intern(&mut self, function: FunctionId, tag: Tag, atoms: &[Atom]) -> usize {
        let field = |atom: &Atom| match *atom {
            Atom::Int(value) => Field::Int(value),
            Atom::Immediate(tag) => Field::Immediate(tag),
            Atom::Var(var) => self.constants[&(function, var)].clone(),
        };
        let fields: Vec<_> = atoms.iter().map(field).collect();
        let height = |field: &Field| {
            if let Field::Cell(index) = field { self.all[*index].height } else { 0 }
        };
        let cell = Cell { tag, height: 1 + fields.iter().map(height).max().unwrap_or(0), fields };
        *self.indices.entry(cell).or_insert_with_key(|cell| {
            self.all.push(cell.clone());
            self.all.len() - 1
        })
    }
}
