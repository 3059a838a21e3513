//! Turns recursion under a constructor into a loop that fills in the cell afterwards.
//!
//! ```text
//! r = map(f, t); c = cons(y, r); return c   =>   c = cons(y, _); extend c.1; tail map(f, t)
//! ```

use crate::ir::*;
use crate::options::Options;
use std::collections::BTreeMap;

pub fn run(program: &mut Program, options: &Options) {
    let mut groups: BTreeMap<FunctionId, Vec<FunctionId>> = BTreeMap::new();
    for (&id, function) in program.functions.iter().filter(|(_, it)| it.role == Role::Plain) {
        groups.entry(function.group.unwrap_or(id)).or_default().push(id);
    }
    for (leader, members) in groups {
        if members.iter().any(|id| may_bounce(program, &program.functions[id], &members)) {
            continue;
        }
        let mut is_extended = false;
        for &id in &members {
            let body = &mut program.function_mut(id).body;
            body.walk_mut(&mut |block| is_extended |= extend(block, &members, options));
        }
        for &id in members.iter().filter(|_| is_extended) {
            let function = program.function_mut(id);
            function.group = Some(leader);
            function.rewrite_blocks(|function, block| {
                if !matches!(&block.end, End::Tail(Call::Direct(id, _), _) if members.contains(id))
                {
                    function.bind_tail_call(block);
                }
            });
        }
    }
}

/// A pending call cannot go into a field, and finishing it here would take stack.
fn may_bounce(program: &Program, function: &Function, group: &[FunctionId]) -> bool {
    let mut found = false;
    function.body.for_each_call(|call, is_tail| {
        found |= is_tail
            && match call {
                Call::Direct(id, _) => !group.contains(id) && program.functions[id].bounces,
                _ => true,
            }
    });
    found
}

fn extend(block: &mut Block, group: &[FunctionId], options: &Options) -> bool {
    let is_call = |it: &Statement| matches!(it, Statement::Let(_, Rhs::Call(_), _));
    let Some(at) = block.statements.iter().rposition(is_call) else { return false };
    let Statement::Let(result, Rhs::Call(call @ Call::Direct(callee, _)), site) =
        &block.statements[at]
    else {
        return false;
    };
    let Some(holes) = holes(*result, &block.statements[at + 1..], options) else { return false };
    let is_returned =
        |&(cell, _): &(Var, usize)| matches!(block.end, End::Return(it) if it == Atom::Var(cell));
    if !group.contains(callee) || !holes.last().is_some_and(is_returned) {
        return false;
    }
    block.end = End::Tail(call.clone(), site.clone());
    block.statements.remove(at);
    for statement in &mut block.statements[at..] {
        if let Statement::Let(var, Rhs::Construct { fields, .. }, _) = statement
            && let Some(&(_, field)) = holes.iter().find(|(cell, _)| cell == var)
        {
            fields[field] = Atom::Int(0);
        }
    }
    let extension = |(cell, field)| Statement::Extend { cell, field: field as u32 };
    block.statements.extend(holes.into_iter().rev().map(extension));
    true
}

/// The cells that are wrapped around a call's result, innermost first, each with the field that
/// holds the one before. `None` if the statements cannot all run before the call.
fn holes(result: Var, after: &[Statement], options: &Options) -> Option<Vec<(Var, usize)>> {
    let mut chain = vec![result];
    let mut holes = Vec::new();
    for statement in after {
        let (var, rhs) = match statement {
            Statement::Dup(var) if !chain.contains(var) => continue,
            Statement::Let(var, rhs, _) if rhs.is_movable(options.integers) => (var, rhs),
            _ => return None,
        };
        let mut uses = 0;
        rhs.for_each_atom(|atom| {
            uses += usize::from(atom.var().is_some_and(|it| chain.contains(&it)))
        });
        match rhs {
            Rhs::Primitive { released, .. } if released.contains(&true) => return None,
            _ if uses == 0 => {}
            Rhs::Construct { fields, .. } if uses == 1 => {
                let inner = Atom::Var(*chain.last()?);
                holes.push((*var, fields.iter().position(|&field| field == inner)?));
                chain.push(*var);
            }
            _ => return None,
        }
    }
    Some(holes)
}
