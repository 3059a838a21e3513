//! Removes the bindings, join parameters and cases that nothing needs.

use crate::ir::*;
use crate::options::Integers;

/// Says whether it removed a join's parameter or a case.
pub fn remove(function: &mut Function, integers: Integers) -> bool {
    let parameters = function.join_parameters();
    let needed = needed(function, &parameters, integers);
    let is_needed = |var: &Var| needed[var.index()];
    let mut changed = parameters.iter().flatten().any(|var| !is_needed(var));
    function.body.walk_mut(&mut |block| {
        block.statements.retain_mut(|statement| match statement {
            Statement::Let(var, rhs, _) => is_needed(var) || !rhs.is_removable(integers),
            Statement::Join(join) => {
                join.parameters.retain(is_needed);
                true
            }
            _ => true,
        });
        match &mut block.end {
            End::Jump(label, arguments) => {
                let mut kept = parameters[label.index()].iter().map(is_needed);
                arguments.retain(|_| kept.next() == Some(true));
            }
            End::Case(case) => {
                if let Some(only) = only_outcome(case, is_needed) {
                    block.continue_with(only);
                    changed = true;
                }
            }
            _ => {}
        }
    });
    changed
}

fn needed(function: &Function, parameters: &[Vec<Var>], integers: Integers) -> Vec<bool> {
    let mut pending = Vec::new();
    let mut inputs = vec![Vec::new(); function.locals.len()];
    function.body.walk(&mut |block| {
        for (var, rhs) in block.lets() {
            let list =
                if rhs.is_removable(integers) { &mut inputs[var.index()] } else { &mut pending };
            rhs.for_each_atom(|atom| list.extend(atom.var()));
        }
        match &block.end {
            End::Jump(label, arguments) => {
                for (parameter, argument) in parameters[label.index()].iter().zip(arguments) {
                    inputs[parameter.index()].extend(argument.var());
                }
            }
            end => end.for_each_atom(|atom| pending.extend(atom.var())),
        }
    });
    let mut needed = vec![false; function.locals.len()];
    while let Some(var) = pending.pop() {
        needed[var.index()] = true;
        pending.append(&mut inputs[var.index()]);
    }
    needed
}

/// What stands for a case that decides nothing and whose fields are unused.
fn only_outcome(case: &mut Case, is_needed: impl Fn(&Var) -> bool) -> Option<Block> {
    let is_impossible = |it: &Block| it.statements.is_empty() && matches!(it.end, End::Unreachable);
    case.default.take_if(|default| is_impossible(default));
    if case.default.is_none() {
        case.arms.retain(|arm| !is_impossible(&arm.body));
    }
    if case.arms.iter().flat_map(|arm| &arm.fields).any(is_needed) {
        return None;
    }
    let mut bodies = case.arms.iter_mut().map(|arm| &mut arm.body).chain(&mut case.default);
    let Some(first) = bodies.next() else { return Some(End::Unreachable.into()) };
    bodies.all(|other| do_the_same(first, other)).then(|| first.take())
}

fn do_the_same(a: &Block, b: &Block) -> bool {
    a.statements.is_empty()
        && b.statements.is_empty()
        && match (&a.end, &b.end) {
            (End::Return(a), End::Return(b)) => a == b,
            (End::Jump(a, first), End::Jump(b, second)) => a == b && first == second,
            _ => false,
        }
}
