//! Reads one function for what it says about its own parameters and its callees'.

use super::{Fact, Reasons};
use crate::ir::*;
use crate::prepare::liveness::Liveness;
use rustc_hash::FxHashMap;

/// Whose reference keeps a variable's value alive.
#[derive(Clone, Copy, PartialEq)]
enum Source {
    Parameter(usize),
    /// It is a field, at some depth, of that parameter.
    Within(usize),
    Global,
    Local,
    Uncounted,
}

struct Survey<'a> {
    program: &'a Program,
    cycles: &'a FxHashMap<FunctionId, usize>,
    id: FunctionId,
    function: &'a Function,
    sources: Vec<Source>,
    /// Whether it has no tail call of another function in its group.
    loops_alone: bool,
    reasons: &'a mut Reasons,
}

pub fn function(
    program: &Program,
    cycles: &FxHashMap<FunctionId, usize>,
    id: FunctionId,
    reasons: &mut Reasons,
) {
    let function = &program.functions[&id];
    let mut loops_alone = true;
    function.body.for_each_call(|call, is_tail| match call {
        Call::Direct(callee, _) if is_tail && *callee != id => {
            loops_alone &= program.functions[callee].group != function.group;
        }
        _ => {}
    });
    let sources = sources(function);
    let mut survey = Survey { program, cycles, id, function, sources, loops_alone, reasons };
    let liveness = Liveness::of(&function.body, &function.live_at_joins());
    liveness.walk(&function.body, &mut |block, liveness| survey.block(block, liveness));
}

fn sources(function: &Function) -> Vec<Source> {
    let mut sources = vec![Source::Local; function.locals.len()];
    for (index, var) in
        function.parameters.iter().enumerate().filter(|_| function.role == Role::Plain)
    {
        sources[var.index()] = Source::Parameter(index);
    }
    function.body.walk(&mut |block| {
        for (var, _) in block.lets().filter(|(_, rhs)| matches!(rhs, Rhs::Global(_))) {
            sources[var.index()] = Source::Global;
        }
        if let End::Case(case) = &block.end {
            let inner = match sources[case.scrutinee.index()] {
                Source::Parameter(index) => Source::Within(index),
                other => other,
            };
            case.arms.iter().flat_map(|it| &it.fields).for_each(|it| sources[it.index()] = inner);
        }
    });
    for (source, _) in sources.iter_mut().zip(&function.locals).filter(|(_, it)| it.uncounted) {
        *source = Source::Uncounted;
    }
    sources
}

impl Survey<'_> {
    fn block(&mut self, block: &Block, liveness: &Liveness) {
        if block.is_doomed() {
            return;
        }
        for (statement, deaths) in block.statements.iter().zip(&liveness.deaths) {
            match statement {
                Statement::Let(_, Rhs::Call(call), _) => self.call(call, Some(deaths)),
                Statement::Let(_, rhs, _) if rhs.consumes_operands() => {
                    rhs.for_each_atom(|atom| self.consume(atom));
                }
                _ => {}
            }
        }
        match &block.end {
            End::Tail(call, _) => self.call(call, None),
            End::Case(case) => self.case(case),
            end => end.for_each_atom(|atom| self.consume(atom)),
        }
    }

    fn consume(&mut self, atom: Atom) {
        if let Some(Source::Parameter(index)) = atom.var().map(|var| self.sources[var.index()]) {
            self.reasons.known.push(Fact::Consumed((self.id, index)));
        }
    }

    fn case(&mut self, case: &Case) {
        if let Source::Parameter(index) = self.sources[case.scrutinee.index()] {
            let tags = case.arms.iter().map(|arm| arm.tag).filter(|tag| tag.fields() > 0);
            self.reasons.opened.entry((self.id, index)).or_default().extend(tags);
        }
        if let Source::Parameter(index) | Source::Within(index) =
            self.sources[case.scrutinee.index()]
            && case.arms.iter().any(|arm| self.rebuilds(arm))
        {
            self.reasons.known.push(Fact::Recycled((self.id, index)));
        }
    }

    /// Whether an arm builds a cell like the one that it takes apart. One of another type more
    /// often means that the function reads the structure than that it replaces it.
    fn rebuilds(&self, arm: &Arm) -> bool {
        let family = |tag: Tag| {
            let arms = tag.choice(self.program).map(|(arms, _)| arms);
            (
                tag.fields(),
                arms.filter(|_| matches!(tag, Tag::Data { .. })),
                tag.function().is_some(),
            )
        };
        let mut found = false;
        arm.body.walk(&mut |block| {
            found |= block.lets().any(|(var, rhs)| {
                matches!(rhs, Rhs::Construct { tag, .. } if family(*tag) == family(arm.tag))
                    && !self.function.locals[var.index()].uncounted
            });
        });
        found
    }

    /// `deaths` are the variables that are dead after the call, unless it is a tail call.
    fn call(&mut self, call: &Call, deaths: Option<&[Var]>) {
        let Call::Direct(id, arguments) = call else {
            return call.for_each_atom(|atom| self.consume(atom));
        };
        let callee = &self.program.functions[id];
        // Nothing can be dropped after such a call.
        let is_final = deaths.is_none()
            && (callee.bounces || callee.group.is_some() && callee.group == self.function.group);
        let is_recursive = self.cycles[id] == self.cycles[&self.id];
        let can_anchor = *id == self.id && !callee.bounces && self.loops_alone;
        for (position, argument) in arguments.iter().enumerate() {
            let Some(var) = argument.var() else { continue };
            let (source, theirs) = (self.sources[var.index()], (*id, position));
            let is_last_use = deaths.is_none_or(|deaths| deaths.contains(&var));
            let reasons = &mut *self.reasons;
            match source {
                Source::Uncounted => continue,
                Source::Local if is_final && can_anchor => {
                    reasons.replaced.insert(theirs);
                }
                Source::Local if is_final => reasons.known.push(Fact::Owned(theirs)),
                Source::Local if is_recursive && is_last_use => {
                    reasons.known.push(Fact::Discarded(theirs))
                }
                Source::Local | Source::Global => {}
                Source::Parameter(index) | Source::Within(index) => {
                    let ours = (self.id, index);
                    if is_last_use {
                        reasons.imply(Fact::Recycled(theirs), Fact::Recycled(ours));
                    }
                    if source == Source::Parameter(index) {
                        reasons.imply(Fact::Owned(theirs), Fact::Consumed(ours));
                    } else if ours == theirs {
                        reasons.walked.insert(ours);
                        reasons.descended.extend(deaths.map(|_| ours));
                    }
                    if is_final {
                        reasons.imply(Fact::Owned(ours), Fact::Owned(theirs));
                        if ours != theirs {
                            reasons.imply(Fact::Anchored(ours), Fact::Owned(theirs));
                        }
                    } else if is_recursive && is_last_use {
                        reasons.imply(Fact::Owned(ours), Fact::Discarded(theirs));
                    }
                }
            }
            if !is_recursive {
                let is_temporary = source == Source::Local && is_last_use;
                *reasons.only_temporaries.entry(theirs).or_insert(true) &= is_temporary;
            } else if !is_last_use && self.function.locals[var.index()].holds != Holds::Integers {
                reasons.shared.insert(theirs);
            }
        }
    }
}
