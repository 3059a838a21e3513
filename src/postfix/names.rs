//! What each assigned name means at the current statement, and which translations still hold.

use super::parse::{Expression, Item, Lambda};
use crate::core::{Global, Name, Space};
use crate::source::Span;
use crate::stack;
use rustc_hash::FxHashMap;
use std::cell::Cell;
use std::collections::VecDeque;
use std::rc::Rc;

#[derive(Clone)]
pub enum Binding {
    Function(Rc<Function>),
    /// The global is the number.
    Constant(Global),
    /// The global is a cell that holds the number.
    Variable(Global),
    /// Its assignment had an error, so its uses get none.
    Broken,
}

pub struct Function {
    pub name: Name,
    pub lambda: Lambda,
    /// Of the assignment.
    pub span: Span,
    /// How many items it has, at any depth.
    pub size: usize,
    pub reached: Cell<bool>,
}

impl Function {
    pub fn new(name: Name, lambda: Lambda, span: Span) -> Function {
        let size = lambda.parameters.len() + size(&lambda.body);
        Function { name, lambda, span, size, reached: Cell::new(false) }
    }
}

fn size(expression: &Expression) -> usize {
    let inside = |(item, _): &(Item, Span)| match item {
        Item::Lambda(lambda) => size(&lambda.body),
        Item::Branch(parts) => parts.iter().map(size).sum(),
        Item::Number(_) | Item::Name(_) => 0,
    };
    expression.items.len() + stack::deep(|| expression.items.iter().map(inside).sum::<usize>())
}

#[derive(Default)]
pub struct Names {
    bindings: FxHashMap<Name, Binding>,
    /// Each function's translation under the names now in force.
    translations: FxHashMap<Name, Global>,
    /// The translations that depend on what a name means. Some may have been given up since.
    users: FxHashMap<Name, Vec<(Name, Global)>>,
    /// How many globals each name has had.
    versions: FxHashMap<Name, u32>,
    /// Translations that have a name but are yet to be made.
    reached: VecDeque<(Global, Rc<Function>)>,
}

impl Names {
    pub fn get(&self, name: &Name) -> Option<&Binding> {
        self.bindings.get(name)
    }

    pub fn has(&self, name: &Name) -> bool {
        self.bindings.contains_key(name)
    }

    pub fn all(&self) -> impl Iterator<Item = &Name> {
        self.bindings.keys()
    }

    pub fn function(&self, name: &Name) -> Option<Rc<Function>> {
        if let Binding::Function(function) = self.get(name)? {
            Some(function.clone())
        } else {
            None
        }
    }

    /// In source order.
    pub fn functions(&self) -> Vec<Rc<Function>> {
        let mut functions: Vec<_> = self.all().filter_map(|name| self.function(name)).collect();
        functions.sort_by_key(|function| function.span);
        functions
    }

    /// Gives up every translation that the old meaning went into.
    pub fn assign(&mut self, name: Name, binding: Binding) {
        let same_cell = matches!(
            (self.get(&name), &binding),
            (Some(Binding::Variable(_)), Binding::Variable(_))
        );
        self.bindings.insert(name.clone(), binding);
        let mut changed = if same_cell { Vec::new() } else { vec![name] };
        while let Some(name) = changed.pop() {
            self.translations.remove(&name);
            let users = self.users.remove(&name).unwrap_or_default().into_iter();
            let current =
                users.filter(|(user, global)| self.translations.get(user) == Some(global));
            changed.extend(current.map(|(user, _)| user));
        }
    }

    /// Notes that the current translation of `user` mentions `name`.
    pub fn depend(&mut self, user: &Name, name: &Name) {
        let translation = self.translations.get(user).map(|global| (user.clone(), global.clone()));
        let users = self.users.entry(name.clone()).or_default();
        if users.last() != translation.as_ref() {
            users.extend(translation);
        }
    }

    /// No name holds a `.`, so a numbered version clashes with none.
    pub fn new_global(&mut self, name: &Name) -> Global {
        match *self.versions.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1) {
            1 => Global::new(Space::Postfix, name.clone()),
            version => Global::new(Space::Postfix, format!("{name}.{version}")),
        }
    }

    /// The function's current translation, which `next_reached` asks for if it is new.
    pub fn reach(&mut self, function: &Rc<Function>) -> Global {
        if let Some(global) = self.translations.get(&function.name) {
            return global.clone();
        }
        let global = self.new_global(&function.name);
        self.translations.insert(function.name.clone(), global.clone());
        self.reached.push_back((global.clone(), function.clone()));
        global
    }

    pub fn next_reached(&mut self) -> Option<(Global, Rc<Function>)> {
        self.reached.pop_front()
    }
}
