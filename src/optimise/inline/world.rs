//! The program while it is being improved: each function's latest body, and who refers to it.

use super::specialise::Variants;
use super::summary::Summary;
use crate::core::{Global, Space};
use crate::ir::*;
use crate::options::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

pub struct Stored {
    pub function: Function,
    pub summary: Summary,
}

pub struct World<'a> {
    /// Without its functions, until `finish`.
    pub program: &'a mut Program,
    pub options: &'a Options,
    pub names: TakenNames,
    /// Never copied into a caller.
    pub recursive: FxHashSet<FunctionId>,
    pub variants: Variants,
    functions: FxHashMap<FunctionId, Rc<Stored>>,
    /// Counts only those from functions that are referred to themselves.
    references: FxHashMap<FunctionId, u32>,
    /// Those that have changed since their callers were last improved.
    changed: FxHashSet<FunctionId>,
    next_id: u32,
    bind: Option<FunctionId>,
}

impl<'a> World<'a> {
    pub fn new(
        program: &'a mut Program,
        options: &'a Options,
        recursive: FxHashSet<FunctionId>,
    ) -> Self {
        let names = TakenNames::of(program);
        let variants = Variants::for_size(program.size());
        let all = std::mem::take(&mut program.functions);
        let mut world = World {
            program,
            options,
            names,
            recursive,
            variants,
            functions: FxHashMap::default(),
            references: FxHashMap::default(),
            changed: all.iter().filter(|(_, it)| !it.is_settled).map(|(&id, _)| id).collect(),
            next_id: all.last_key_value().map_or(0, |(id, _)| id.0 + 1),
            bind: None,
        };
        let roots = all.iter().filter(|(_, it)| it.role == Role::Root).map(|(&id, _)| id).collect();
        all.into_iter().for_each(|(id, function)| world.store(id, function));
        world.count(roots, 1);
        world
    }

    pub fn finish(self) {
        let unwrap = |stored: Rc<Stored>| {
            Rc::try_unwrap(stored).map_or_else(|shared| shared.function.clone(), |it| it.function)
        };
        self.program.functions =
            self.functions.into_iter().map(|(id, it)| (id, unwrap(it))).collect();
    }

    pub fn get(&self, id: FunctionId) -> Rc<Stored> {
        self.functions[&id].clone()
    }

    pub fn summary(&self, id: FunctionId) -> Option<&Summary> {
        self.functions.get(&id).map(|stored| &stored.summary)
    }

    pub fn references(&self, id: FunctionId) -> u32 {
        self.references.get(&id).copied().unwrap_or(0)
    }

    /// Whether it, or what it could inline, has changed.
    pub fn may_improve(&self, id: FunctionId) -> bool {
        let is_new = |callee: &FunctionId| {
            self.changed.contains(callee)
                || self.references(*callee) == 1
                    && self.functions[callee].function.inlining == Inlining::Anonymous
        };
        self.changed.contains(&id) || self.functions[&id].summary.referred.iter().any(is_new)
    }

    pub fn note_change(&mut self, id: FunctionId) {
        self.changed.insert(id);
    }

    pub fn add(&mut self, function: Function) -> FunctionId {
        let id = FunctionId(self.next_id);
        self.next_id += 1;
        self.store(id, function);
        id
    }

    pub fn store(&mut self, id: FunctionId, function: Function) {
        let summary = Summary::of(id, &function, self);
        let new = summary.referred.clone();
        let old = self.functions.insert(id, Rc::new(Stored { function, summary }));
        if let Some(old) = old.filter(|_| self.references(id) > 0) {
            self.count(new, 1);
            self.count(old.summary.referred.clone(), -1);
        }
    }

    /// Adds or removes one reference to each, and follows those that come to life or die of it.
    pub fn count(&mut self, mut ids: Vec<FunctionId>, change: i32) {
        while let Some(id) = ids.pop() {
            let count = self.references.entry(id).or_default();
            let was_dead = *count == 0;
            *count = count.saturating_add_signed(change);
            if was_dead != (*count == 0) {
                ids.extend(&self.functions[&id].summary.referred);
            }
        }
    }

    /// The function behind a process that has been applied to its continuation.
    pub fn bind(&mut self) -> FunctionId {
        if let Some(id) = self.bind {
            return id;
        }
        let owner = Owner::Definition(Global::new(Space::Prelude, "process"));
        let name = self.names.claim(&FunctionName { owner, path: Vec::new() }, "bind");
        let mut bind = Function::new(name, Role::Plain, Site::default());
        let [first, next, result, second] =
            ["first", "next", "result", "second"].map(|name| bind.new_var(Some(name.into())));
        let step = |var, call| Statement::Let(var, Rhs::Call(call), Site::default());
        bind.parameters = vec![first, next];
        bind.body.statements = vec![
            step(result, Call::Run(Atom::Var(first))),
            step(second, Call::Apply(Atom::Var(next), atoms(&[result]))),
        ];
        bind.body.end = End::Tail(Call::Run(Atom::Var(second)), Site::default());
        let id = self.add(bind);
        *self.bind.insert(id)
    }
}
