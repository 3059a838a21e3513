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
        // Freeing a temporary while walking it saves a second walk.
        let temporaries = self.only_temporaries.iter().filter(|&(_, &all)| all);
        self.known.extend(temporaries.map(|(&parameter, _)| Fact::Discarded(parameter)));
        let mut facts = FxHashSet::default();
        while let Some(fact) = self.known.pop() {
            let parameter = match fact {
                Fact::Owned(it) => it,
                Fact::Consumed(it) if self.walked.contains(&it) => continue,
                Fact::Recycled(it) | Fact::Discarded(it) | Fact::Consumed(it) => {
                    if self.shared.contains(&it) {
                        continue;
                    }
                    it
                }
            };
            if facts.insert(fact) {
                self.known.extend(self.consequences.remove(&fact).unwrap_or_default());
                self.known.push(Fact::Owned(parameter));
            }
        }
        facts
    }
}
