//! Finds the parameters that a function only looks at, so that its callers keep their references
//! and nobody counts (as in Lean 4, by Ullrich and de Moura).
//!
//! Every parameter starts out borrowed. `survey` collects the reasons to own one, and this weighs them.

mod survey;

use super::count::mark_uncounted;
use crate::ir::graph::components;
use crate::ir::*;
use crate::options::Options;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeSet;

type Parameter = (FunctionId, usize);

/// What can be known of a parameter. Each fact leads to others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    /// The outcome. It is also what a tail call needs when nothing else keeps the argument alive.
    Owned(Parameter),
    /// Its cell, or one inside it, can be reused if this is the only reference.
    Recycled(Parameter),
    /// Its callers have no more use for what they pass.
    Discarded(Parameter),
    /// The function stores, returns or hands on its reference.
    Consumed(Parameter),
    /// It stays borrowed thanks to one of `Function::anchors`.
    Anchored(Parameter),
}

#[derive(Default)]
struct Reasons {
    known: Vec<Fact>,
    consequences: FxHashMap<Fact, Vec<Fact>>,
    /// For the calls from outside a function's own cycle: whether all pass a temporary.
    only_temporaries: FxHashMap<Parameter, bool>,
    /// A recursive call passes it what is needed again, so owning it would only mean more counting.
    shared: FxHashSet<Parameter>,
    /// A recursive call passes it a part of itself, so one dup at the end beats one at each step.
    walked: FxHashSet<Parameter>,
    /// As `walked`, by a call that is no tail call.
    descended: FxHashSet<Parameter>,
    /// The tags that it is taken apart by.
    opened: FxHashMap<Parameter, Vec<Tag>>,
    /// A function's tail call of itself passes it something that nothing else keeps alive.
    replaced: BTreeSet<Parameter>,
}

pub fn run(program: &mut Program, options: &Options) {
    program.functions.values_mut().for_each(|it| mark_uncounted(it, options.integers));
    let cycles = cycles(program);
    let mut reasons = Reasons::default();
    for &id in program.functions.keys() {
        survey::function(program, &cycles, id, &mut reasons);
    }
    let facts = reasons.conclude();
    for (&id, function) in program.functions.iter_mut().filter(|(_, it)| it.role == Role::Plain) {
        let is_borrowed = |(index, var): (usize, &Var)| {
            !function.locals[var.index()].uncounted && !facts.contains(&Fact::Owned((id, index)))
        };
        function.borrowed = function.parameters.iter().enumerate().map(is_borrowed).collect();
        let count = function.parameters.len();
        let is_anchored =
            |&it: &usize| function.borrows(it) && facts.contains(&Fact::Anchored((id, it)));
        function.anchors = (0..count).filter(is_anchored).zip(count..).collect();
    }
    add_anchors(program);
}

/// An anchor starts out holding nothing. Counting fills it, and so it passes for borrowed until then.
fn add_anchors(program: &mut Program) {
    let mut counts = FxHashMap::default();
    for (&id, function) in &mut program.functions {
        for _ in 0..function.anchors.len() {
            let anchor = function.new_var(Some("anchor".into()));
            function.parameters.push(anchor);
            function.borrowed.push(true);
            counts.insert(id, function.parameters.len());
        }
    }
    for function in program.functions.values_mut().filter(|_| !counts.is_empty()) {
        function.body.for_each_call_mut(|call| {
            if let Call::Direct(id, arguments) = call
                && let Some(&count) = counts.get(id)
            {
                arguments.resize(count, Atom::Int(0));
            }
        });
    }
}

/// A number for each function, shared by those that call each other.
fn cycles(program: &Program) -> FxHashMap<FunctionId, usize> {
    let numbered = components(&program.call_graph()).into_iter().enumerate();
    numbered.flat_map(|(number, it)| it.members.into_iter().map(move |id| (id, number))).collect()
}

impl Reasons {
    fn imply(&mut self, cause: Fact, effect: Fact) {
        self.consequences.entry(cause).or_default().push(effect);
    }

    fn conclude(mut self) -> FxHashSet<Fact> {
        let mut facts = FxHashSet::default();
        let is_recycled = |fact: &mut Fact| matches!(fact, Fact::Recycled(_));
        let recycled = self.known.extract_if(.., is_recycled).collect();
        let others = std::mem::replace(&mut self.known, recycled);
        self.follow(&mut facts, |fact| matches!(fact, Fact::Recycled(_)));

        // An interpreter's term and environment are read far more often than they are replaced.
        for &parameter in &self.replaced {
            let is_read = self.descended.contains(&parameter) || self.shared.contains(&parameter);
            if is_read && !facts.contains(&Fact::Recycled(parameter)) {
                self.shared.insert(parameter);
                self.known.push(Fact::Anchored(parameter));
            } else {
                self.known.push(Fact::Owned(parameter));
            }
        }
        // Freeing a temporary while walking it saves a second walk, unless its branches are shared.
        let shared: FxHashSet<_> =
            self.shared.iter().filter_map(|it| self.opened.get(it)).flatten().collect();
        let has_shared_branches = |it: &Parameter| {
            self.descended.contains(it)
                && self.opened.get(it).into_iter().flatten().any(|tag| shared.contains(tag))
        };
        let temporaries =
            self.only_temporaries.iter().filter(|&(it, &all)| all && !has_shared_branches(it));
        self.known.extend(temporaries.map(|(&parameter, _)| Fact::Discarded(parameter)));
        self.known.extend(others);
        self.follow(&mut facts, |_| true);
        facts
    }

    /// Adds to `facts` those of the chosen kinds that follow from what is known.
    fn follow(&mut self, facts: &mut FxHashSet<Fact>, is_chosen: impl Fn(Fact) -> bool) {
        let mut postponed = Vec::new();
        while let Some(fact) = self.known.pop() {
            let owned = match fact {
                _ if !is_chosen(fact) => {
                    postponed.push(fact);
                    continue;
                }
                Fact::Owned(_) | Fact::Anchored(_) => None,
                Fact::Consumed(it) if self.walked.contains(&it) => continue,
                Fact::Recycled(it) | Fact::Discarded(it) | Fact::Consumed(it) => {
                    if self.shared.contains(&it) {
                        continue;
                    }
                    Some(Fact::Owned(it))
                }
            };
            if facts.insert(fact) {
                self.known.extend(self.consequences.remove(&fact).unwrap_or_default());
                self.known.extend(owned);
            }
        }
        self.known = postponed;
    }
}
