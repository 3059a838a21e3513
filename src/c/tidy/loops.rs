//! Moves a loop's first test into its head.
//!
//! ```text
//! for (;;) { if (done) { return x; } step; }   =>   while (!done) { step; } return x;
//! ```

use crate::c::syntax::{Effect, Expr, Function, Statement, walk};

pub fn run(function: &mut Function) {
    block(&mut function.body);
}

fn block(statements: &mut Vec<Statement>) {
    for mut statement in std::mem::take(statements) {
        statement.each_block(block);
        let exit = take_exit(&mut statement);
        statements.push(statement);
        statements.extend(exit.unwrap_or_default());
    }
}

/// Gives what must follow the loop, if it could be rewritten.
fn take_exit(statement: &mut Statement) -> Option<Vec<Statement>> {
    let Statement::Loop(head @ None, body) = statement else { return None };
    let (Statement::If(_, exit, otherwise), rest) = body.split_first_mut()? else { return None };
    let (last, before) = exit.split_last_mut()?;
    let leaves = matches!(last, Statement::Break | Statement::Return(_) | Statement::Goto(_));
    let is_mere_break = before.is_empty() && matches!(last, Statement::Break);
    if !leaves || !otherwise.is_empty() || jumps(before, true, true) {
        return None;
    }
    // C11 lets a compiler assume that a loop ends if it has a test and no effect.
    let mut advances = false;
    let mut note =
        |part: &Expr| advances |= matches!(part, Expr::Field(..)) || part.effect() == Effect::Acts;
    walk(rest, &mut |it| it.each_expr(|expr| expr.walk(&mut note)));
    if !advances || !is_mere_break && jumps(rest, true, false) {
        return None;
    }
    let Statement::If(test, mut exit, _) = body.remove(0) else { return None };
    *head = Some(test.negated());
    exit.pop_if(|last| matches!(last, Statement::Break));
    Some(exit)
}

/// Whether these hold a `break` or a `continue` of the loop around them, of the kinds asked for.
fn jumps(statements: &mut [Statement], breaks: bool, continues: bool) -> bool {
    statements.iter_mut().any(|statement| match statement {
        Statement::Break => breaks,
        Statement::Continue => continues,
        Statement::Loop(..) => false,
        _ => {
            let breaks = breaks && !matches!(statement, Statement::Switch(..));
            let mut found = false;
            statement.each_block(|block| found = found || jumps(block, breaks, continues));
            found
        }
    })
}
