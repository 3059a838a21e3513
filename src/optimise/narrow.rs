//! Rewrites the program by what the flow analysis has found: removes the coercions, arms and
//! functions that no value needs, puts constants in place, and has `dispatch` replace unknown calls.

use super::dispatch::{Dispatcher, Setting};
use super::flow::{self, Heap, Scope, Value};
use crate::core::Primitive;
use crate::ir::*;
use crate::options::{Optimisation, Options};
use crate::stack::deep;
use std::collections::BTreeSet;

/// Says whether anything changed. `takes_functions` is as in `Setting`.
pub fn run(program: &mut Program, options: &Options, takes_functions: bool) -> bool {
    let mut findings = flow::analyse(program, options);
    let mut functions = std::mem::take(&mut program.functions);
    let forwarders = functions.iter().filter(|(_, it)| it.forwarded_call().is_some());
    let forwarders = forwarders.map(|(&id, _)| id).collect();
    let mut selectors = BTreeSet::from([Tag::TRUE, Tag::FALSE]);
    for function in functions.values() {
        function.body.for_each_made_tag(|tag| selectors.extend(tag.choice(program).map(|_| tag)));
    }
    let setting = &Setting { program, options, forwarders, takes_functions, selectors };
    let mut changed = false;
    for (id, function) in &mut functions {
        let has_room = function.size_limit.is_none_or(|limit| 2 * function.body.size() < limit);
        // What runs once gains only by a choice that spares firmware the runtime's general call.
        let may_grow = has_room
            && (function.role == Role::Plain || options.optimisation == Optimisation::Size);
        let mut body = function.body.take();
        if let Some(activity) = findings.functions.remove(id) {
            let (heap, scope) = (&findings.heap, activity.scope);
            let mut narrower = Narrower {
                setting,
                heap,
                scope,
                function,
                examined: Vec::new(),
                may_grow,
                changed: false,
            };
            narrower.block(&mut body);
            changed |= narrower.changed;
            function.is_settled &= !narrower.changed;
            function.body = body;
        }
    }
    program.functions = functions;
    program.prune();
    changed
}

struct Narrower<'a> {
    setting: &'a Setting<'a>,
    heap: &'a Heap,
    scope: Scope,
    function: &'a mut Function,
    examined: Vec<Var>,
    may_grow: bool,
    changed: bool,
}

impl Narrower<'_> {
    fn block(&mut self, block: &mut Block) {
        let is_final = |it: &Statement| matches!(it, Statement::Let(var, ..) if self.scope.get(*var).is_empty());
        if let Some(last) = block.statements.iter().position(is_final) {
            self.changed |=
                last + 1 < block.statements.len() || !matches!(block.end, End::Unreachable);
            block.statements.truncate(last + 1);
            block.end = End::Unreachable;
        }
        block.statements.retain_mut(|statement| match statement {
            Statement::Let(_, rhs, _) => {
                self.binding(rhs);
                true
            }
            Statement::Join(join) if self.scope.is_jumped_to[join.label.index()] => {
                deep(|| self.block(&mut join.body));
                true
            }
            _ => false,
        });
        match &mut block.end {
            End::Case(case) => deep(|| self.case(case)),
            end => end.for_each_atom_mut(|atom| self.put_constant(atom)),
        }
        make_tail_call(block, self.function.role);
        let may_grow = self.may_grow;
        let Narrower { setting, heap, scope, function, examined, .. } = self;
        self.changed |=
            Dispatcher { setting, heap, scope, function, examined, may_grow }.block(block);
    }

    fn put_constant(&mut self, atom: &mut Atom) {
        if let Some(constant) =
            atom.var().and_then(|var| self.heap.as_constant(self.scope.get(var)))
        {
            *atom = constant;
            self.changed = true;
        }
    }

    fn is_integer(&self, atom: Atom) -> bool {
        atom.var()
            .map_or(matches!(atom, Atom::Int(_)), |var| self.scope.get(var).is_only_integers())
    }

    fn binding(&mut self, rhs: &mut Rhs) {
        match rhs {
            &mut Rhs::Coerce(encoding, Atom::Var(var))
                if self.heap.native(encoding, self.scope.get(var)).1.is_empty() =>
            {
                *rhs = Rhs::copy(Atom::Var(var));
                self.changed = true;
            }
            Rhs::Primitive { primitive: print @ Primitive::Print, operands, .. } => {
                *print = match operands[0] {
                    it if self.is_integer(it) => Primitive::PrintInteger,
                    Atom::Var(var) if *self.scope.get(var) == Value::text() => Primitive::PrintText,
                    _ => Primitive::Print,
                };
            }
            Rhs::Primitive { primitive: equal @ Primitive::Equal, operands, .. }
                if operands.iter().all(|&it| self.is_integer(it)) =>
            {
                *equal = Primitive::Eq;
            }
            _ => {}
        }
        rhs.for_each_atom_mut(|atom| self.put_constant(atom));
    }

    fn case(&mut self, case: &mut Case) {
        let branches = case.arms.len() + usize::from(case.default.is_some());
        let scrutinee = case.scrutinee;
        self.examined.push(scrutinee);
        // An arm that is dropped below had no values, so the default gains none by it.
        case.default = case.default.take().and_then(|mut default| {
            let assumed = self.scope.enter_default(self.heap, scrutinee, &case.arms)?;
            self.block(&mut default);
            self.scope.leave(assumed);
            Some(default)
        });
        case.arms.retain_mut(|arm| {
            let Some(assumed) = self.scope.enter_arm(self.heap, scrutinee, arm.tag) else {
                return false;
            };
            self.block(&mut arm.body);
            self.scope.leave(assumed);
            true
        });
        self.examined.pop();
        self.changed |= case.arms.len() + usize::from(case.default.is_some()) < branches;
    }
}

/// A call whose result was only checked, and now need not be, is a tail call. This comes after the
/// cut that follows a call which never returns, so endless recursion still overflows the stack.
fn make_tail_call(block: &mut Block, role: Role) {
    let End::Return(Atom::Var(mut result)) = block.end else { return };
    let mut length = block.statements.len();
    while let Some(Statement::Let(var, rhs, site)) = block.statements[..length].last()
        && *var == result
    {
        length -= 1;
        match rhs {
            Rhs::List(items, Atom::Var(copied)) if items.is_empty() => result = *copied,
            Rhs::Call(call @ Call::Direct(..)) if role == Role::Plain => {
                block.end = End::Tail(call.clone(), site.clone());
                return block.statements.truncate(length);
            }
            _ => return,
        }
    }
}
