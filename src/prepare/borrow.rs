//! Finds the parameters that a function only looks at, so that its callers keep their references
//! and nobody counts (as in Lean 4, by Ullrich and de Moura).
//!
//! Every parameter starts out borrowed, and becomes owned for any of the reasons below.

use super::count::mark_uncounted;
use crate::ir::graph::components;
use crate::ir::*;
use crate::options::Options;
use rustc_hash::{FxHashMap, FxHashSet};

type Parameter = (FunctionId, usize);

/// What can be known of a parameter. Each fact leads to others.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Fact {
    Owned(Parameter),
    /// Its cell, or one inside it, can be reused if it is the only reference.
    Recycled(Parameter),
}

#[derive(Default)]
struct Reasons {
    known: Vec<Fact>,
    consequences: FxHashMap<Fact, Vec<Fact>>,
    /// For the calls from outside a function's own cycle: whether all pass a temporary.
    only_temporaries: FxHashMap<Parameter, bool>,
}

pub fn run(program: &mut Program, options: &Options) {
    program.functions.values_mut().for_each(|it| mark_uncounted(it, options.integers));
    let cycles = cycles(program);
    let mut reasons = Reasons::default();
    for (&id, function) in &program.functions {
        Survey::new(program, &cycles, id, &mut reasons).function(function);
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
        self.known.extend(temporaries.map(|(&parameter, _)| Fact::Owned(parameter)));
        let mut facts = FxHashSet::default();
        while let Some(fact) = self.known.pop() {
            if facts.insert(fact) {
                self.known.extend(self.consequences.remove(&fact).unwrap_or_default());
                if let Fact::Recycled(parameter) = fact {
                    self.known.push(Fact::Owned(parameter));
                }
            }
        }
        facts
    }
}

/// Whose reference keeps a variable's value alive.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Parameter(usize),
    /// It is a field, at some depth, of that parameter.
    Within(usize),
    /// A global, or no cell at all.
    Lasting,
    Local,
}

struct Survey<'a> {
    program: &'a Program,
    cycles: &'a FxHashMap<FunctionId, usize>,
    id: FunctionId,
    sources: Vec<Source>,
    /// Whether a variable is computed for its one use.
    is_temporary: Vec<bool>,
    reasons: &'a mut Reasons,
}

impl<'a> Survey<'a> {
    fn new(
        program: &'a Program,
        cycles: &'a FxHashMap<FunctionId, usize>,
        id: FunctionId,
        reasons: &'a mut Reasons,
    ) -> Self {
        let function = &program.functions[&id];
        let mut sources = vec![Source::Local; function.locals.len()];
        let mut is_temporary = vec![false; function.locals.len()];
        let uses = function.use_counts();
        if function.role == Role::Plain {
            for (index, var) in function.parameters.iter().enumerate() {
                sources[var.index()] = Source::Parameter(index);
            }
        }
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                match rhs {
                    Rhs::Global(_) => sources[var.index()] = Source::Lasting,
                    _ => is_temporary[var.index()] = uses[var.index()] == 1,
                }
            }
            if let End::Case(case) = &block.end {
                let inner = match sources[case.scrutinee.index()] {
                    Source::Parameter(index) => Source::Within(index),
                    other => other,
                };
                case.arms
                    .iter()
                    .flat_map(|it| &it.fields)
                    .for_each(|it| sources[it.index()] = inner);
            }
        });
        for (source, _) in sources.iter_mut().zip(&function.locals).filter(|(_, it)| it.uncounted) {
            *source = Source::Lasting;
        }
        Survey { program, cycles, id, sources, is_temporary, reasons }
    }

    fn source(&self, atom: Atom) -> Source {
        atom.var().map_or(Source::Lasting, |var| self.sources[var.index()])
    }

    fn function(&mut self, function: &Function) {
        function.body.walk(&mut |block| {
            if block.is_doomed() {
                return;
            }
            for (_, rhs) in block.lets() {
                match rhs {
                    Rhs::Call(call) => self.call(call, false),
                    Rhs::Construct { .. } | Rhs::List(..) | Rhs::Coerce(..) => {
                        rhs.for_each_atom(|atom| self.consume(atom));
                    }
                    _ => {}
                }
            }
            match &block.end {
                End::Tail(call, _) => self.call(call, true),
                End::Case(case) => self.case(case),
                end => end.for_each_atom(|atom| self.consume(atom)),
            }
        });
    }

    fn consume(&mut self, atom: Atom) {
        if let Source::Parameter(index) = self.source(atom) {
            self.reasons.known.push(Fact::Owned((self.id, index)));
        }
    }

    fn case(&mut self, case: &Case) {
        if let Source::Parameter(index) | Source::Within(index) =
            self.sources[case.scrutinee.index()]
            && case.arms.iter().any(|arm| builds_cell(&arm.body, arm.fields.len()))
        {
            self.reasons.known.push(Fact::Recycled((self.id, index)));
        }
    }

    fn call(&mut self, call: &Call, is_tail: bool) {
        let Call::Direct(id, arguments) = call else {
            return call.for_each_atom(|atom| self.consume(atom));
        };
        let (caller, callee) = (&self.program.functions[&self.id], &self.program.functions[id]);
        // Nothing can be dropped after such a call.
        let is_final =
            is_tail && (callee.bounces || callee.group.is_some() && callee.group == caller.group);
        let is_recursive = self.cycles[id] == self.cycles[&self.id];
        for (position, &argument) in arguments.iter().enumerate() {
            let (source, theirs) = (self.source(argument), (*id, position));
            let is_temporary = argument.var().is_some_and(|var| self.is_temporary[var.index()]);
            match source {
                Source::Lasting => {}
                Source::Local if is_final || is_recursive && is_temporary => {
                    self.reasons.known.push(Fact::Owned(theirs));
                }
                Source::Local => {}
                Source::Parameter(index) | Source::Within(index) => {
                    let ours = (self.id, index);
                    self.reasons.imply(Fact::Recycled(theirs), Fact::Recycled(ours));
                    if source == Source::Parameter(index) {
                        self.reasons.imply(Fact::Owned(theirs), Fact::Owned(ours));
                    }
                    if is_final || is_recursive {
                        self.reasons.imply(Fact::Owned(ours), Fact::Owned(theirs));
                    }
                }
            }
            let is_lent_for_good = source == Source::Lasting && argument.var().is_some();
            if !is_recursive && (source != Source::Lasting || is_lent_for_good) {
                *self.reasons.only_temporaries.entry(theirs).or_insert(true) &= is_temporary;
            }
        }
    }
}

fn builds_cell(block: &Block, size: usize) -> bool {
    let mut found = false;
    block.walk(&mut |block| {
        let fits = |rhs: &Rhs| matches!(rhs, Rhs::Construct { fields, .. } if fields.len() == size);
        found |= block.lets().any(|(_, rhs)| fits(rhs));
    });
    found
}
