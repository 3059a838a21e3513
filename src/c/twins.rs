//! Chooses the functions that get a twin for small integers.
//!
//! A twin meets no cell, so it counts no references and has no slow path to keep registers for. On
//! overflow or an error it gives up, and since it had no effect, the function itself can start
//! afresh. Only a call from outside tries the twin, so no work is done more than twice.

use crate::core::{Encoding, Primitive};
use crate::ir::graph::components;
use crate::ir::{
    Block, Call, End, Function, FunctionId, Program, Representation, Rhs, Role, Statement,
};
use crate::options::{Environment, Integers, Optimisation, Options};
use crate::stack::deep;
use num_traits::ToPrimitive;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Twins {
    /// The pure functions on integers that loop or recurse, and all that they call.
    pub all: FxHashSet<FunctionId>,
    /// Those of them that may run long enough to repay an attempt.
    pub attempted: FxHashSet<FunctionId>,
}

impl Twins {
    /// `is_alone` says whether a function has a C function to itself.
    pub fn of(program: &Program, options: &Options, is_alone: impl Fn(&Function) -> bool) -> Twins {
        let mut twins = Twins::default();
        if options.optimisation != Optimisation::Speed
            || options.integers != Integers::Big
            || options.environment == Environment::Freestanding
            || options.debug
        {
            return twins;
        }
        let mut pure = FxHashMap::default();
        for (&id, function) in
            program.functions.iter().filter(|(_, it)| is_alone(it) && has_words(it))
        {
            let mut callees = Vec::new();
            if is_arithmetic(&function.body, &mut callees) {
                pure.insert(id, callees);
            }
        }
        let mut waiting = Vec::new();
        let mut long = FxHashSet::default();
        for component in
            components(&pure.iter().map(|(&id, callees)| (id, callees.clone())).collect())
        {
            let members = &component.members;
            let mut callees = members.iter().flat_map(|member| &pure[member]);
            if !callees.clone().all(|callee| pure.contains_key(callee)) {
                members.iter().for_each(|member| drop(pure.remove(member)));
            } else if component.is_cycle || has_loop(&program.functions[&members[0]].body) {
                waiting.extend(members);
                long.extend(members.iter().copied());
            } else if callees.any(|callee| long.contains(callee)) {
                long.extend(members.iter().copied());
            }
        }
        while let Some(id) = waiting.pop() {
            if twins.all.insert(id) {
                waiting.extend(&pure[&id]);
            }
        }
        twins.attempted = twins.all.intersection(&long).copied().collect();
        twins
    }
}

fn has_words(function: &Function) -> bool {
    function.role == Role::Plain
        && !function.bounces
        && function.result == Representation::Value
        && function.locals.iter().all(|local| local.representation == Representation::Value)
}

pub fn has_loop(body: &Block) -> bool {
    let mut jumps = FxHashSet::default();
    loops(body, &mut jumps)
}

/// `open` holds the labels of the joins whose bodies enclose this block.
fn loops(block: &Block, open: &mut FxHashSet<crate::ir::Label>) -> bool {
    let in_join = |statement: &Statement| {
        let Statement::Join(join) = statement else { return false };
        open.insert(join.label);
        let found = deep(|| loops(&join.body, open));
        open.remove(&join.label);
        found
    };
    block.statements.iter().any(in_join)
        || matches!(&block.end, End::Jump(label, _) if open.contains(label))
        || block.end.branches().any(|branch| deep(|| loops(branch, open)))
}

/// Whether a block can only end in an error, which a twin leaves to the function itself.
pub fn fails(block: &Block) -> bool {
    matches!(block.end, End::Fail(..) | End::Unreachable)
}

/// Whether a block only computes with integers and values that have no fields. Adds its callees.
fn is_arithmetic(block: &Block, callees: &mut Vec<FunctionId>) -> bool {
    if fails(block) {
        return true;
    }
    let is_plain = |statement: &Statement| match statement {
        Statement::Let(_, Rhs::Call(call), _) => is_direct(call, callees),
        Statement::Let(_, rhs, _) => needs_no_cell(rhs),
        Statement::Join(join) => deep(|| is_arithmetic(&join.body, callees)),
        Statement::Dup(_) | Statement::Drop(_) => true,
        Statement::Release(_) | Statement::Discard(..) | Statement::Extend { .. } => false,
    };
    block.statements.iter().all(is_plain)
        && match &block.end {
            End::Tail(call, _) => is_direct(call, callees),
            End::Case(case) => {
                case.arms.iter().all(|arm| arm.fields.is_empty())
                    && block.end.branches().all(|branch| deep(|| is_arithmetic(branch, callees)))
            }
            _ => true,
        }
}

fn is_direct(call: &Call, callees: &mut Vec<FunctionId>) -> bool {
    let Call::Direct(id, _) = call else { return false };
    callees.push(*id);
    true
}

fn needs_no_cell(rhs: &Rhs) -> bool {
    match rhs {
        Rhs::Integer(value) => value.to_i64().is_some_and(|word| word << 1 >> 1 == word),
        Rhs::List(items, _) => items.is_empty(),
        Rhs::Coerce(encoding, _) => matches!(encoding, Encoding::Integer | Encoding::Boolean),
        Rhs::Primitive { primitive: Primitive::Identical | Primitive::IsInteger, .. } => true,
        Rhs::Primitive { primitive, .. } => {
            primitive.is_arithmetic() && *primitive != Primitive::Pow
        }
        _ => false,
    }
}
