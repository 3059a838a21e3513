//! Replaces a function that only rebuilds its argument by one that returns it.
//!
//! That is what is left of a function which converts each item of a list, once the flow analysis has
//! shown that none needs converting.

use crate::ir::*;

pub fn simplify(id: FunctionId, function: &mut Function) {
    if let ([parameter], Block { statements, end: End::Case(case) }) =
        (&function.parameters[..], &function.body)
        && statements.is_empty()
        && case.scrutinee == *parameter
        && case.default.is_none()
        && case.arms.iter().all(|arm| rebuilds(id, arm))
    {
        function.body = End::Return(Atom::Var(*parameter)).into();
    }
}

/// Values are finite, so the recursion on fields would have ended.
fn rebuilds(id: FunctionId, Arm { tag, fields, body }: &Arm) -> bool {
    let mut expected = atoms(fields);
    let mut rebuilt = fields.is_empty().then_some(Atom::Immediate(*tag));
    for statement in &body.statements {
        match statement {
            Statement::Let(copy, Rhs::Call(Call::Direct(callee, arguments)), _)
                if *callee == id =>
            {
                let Some(field) = expected.iter_mut().find(|it| **it == arguments[0]) else {
                    return false;
                };
                *field = Atom::Var(*copy);
            }
            Statement::Let(cell, Rhs::Construct { tag: built, fields, .. }, _)
                if built == tag && *fields == expected =>
            {
                rebuilt = Some(Atom::Var(*cell));
            }
            _ => return false,
        }
    }
    matches!(body.end, End::Return(result) if Some(result) == rebuilt)
}
