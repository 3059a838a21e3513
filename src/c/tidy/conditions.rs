//! Says with operators what needs no statement of its own.
//!
//! ```text
//! if (a) { if (b) { s; } }            =>   if (a && b) { s; }
//! if (c) { x = a; } else { x = b; }   =>   x = c ? a : b;
//! ```

use crate::c::syntax::{Expr, Statement};

/// `fits` says whether an expression is short enough to read.
pub fn simplify(statement: &mut Statement, fits: impl Fn(&Expr) -> bool) {
    let Statement::If(test, then, otherwise) = statement else { return };
    if let Expr::Not(operand) = test {
        *test = operand.clone().negated();
    }
    match (&mut then[..], &otherwise[..]) {
        ([Statement::If(second, inner, none)], []) if none.is_empty() => {
            let both = Expr::And(Box::new([test.clone(), second.clone()]));
            if fits(&both) {
                *statement = Statement::If(both, std::mem::take(inner), Vec::new());
            }
        }
        ([Statement::Assign(target, first)], [Statement::Assign(same, second)])
            if target == same =>
        {
            let is_plain = |it: &Expr| !matches!(it, Expr::Choice(_));
            let choice = Expr::Choice(Box::new([test.clone(), first.clone(), second.clone()]));
            if choice.operands().iter().all(is_plain) && fits(&choice) {
                *statement = Statement::Assign(*target, choice);
            }
        }
        _ => {}
    }
}
