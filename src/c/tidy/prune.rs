//! Removes locals that are never read, labels that nothing jumps to, and empty branches.

use super::count_reads;
use crate::c::syntax::{Effect, Expr, Function, Statement, Type, walk};

pub fn run(function: &mut Function) {
    let mut targets = vec![false; function.labels.len()];
    walk(&mut function.body, &mut |statement| {
        if let Statement::Goto(label) = statement {
            targets[label.0] = true;
        }
    });
    let mut pruner = Pruner { reads: count_reads(function), targets, freed: true };
    while std::mem::take(&mut pruner.freed) {
        pruner.block(&mut function.body);
    }
    let unread = function.parameters.iter().filter(|parameter| pruner.reads[parameter.0] == 0);
    let marks =
        unread.map(|&parameter| Statement::Evaluate(Expr::from(parameter).cast(Type::VOID)));
    function.body.splice(..0, marks);
}

struct Pruner {
    reads: Vec<u32>,
    targets: Vec<bool>,
    /// Whether a local has lost its last read: a loop may assign it in a part already passed.
    freed: bool,
}

impl Pruner {
    /// Goes backwards, so that one pass removes a whole chain of unused values.
    fn block(&mut self, statements: &mut Vec<Statement>) {
        let kept = std::mem::take(statements).into_iter().rev();
        *statements = kept.filter_map(|statement| self.statement(statement)).collect();
        statements.reverse();
    }

    fn statement(&mut self, mut statement: Statement) -> Option<Statement> {
        statement.each_block(|block| self.block(block));
        match statement {
            Statement::Declare(local, value) if self.reads[local.0] == 0 => self.discard(value?),
            Statement::Assign(local, value) if self.reads[local.0] == 0 => self.discard(value),
            Statement::Label(label) if !self.targets[label.0] => None,
            Statement::If(test, then, otherwise) if is_empty(&then) => {
                if is_empty(&otherwise) {
                    self.discard(test)
                } else {
                    Some(Statement::If(test.negated(), otherwise, Vec::new()))
                }
            }
            Statement::If(test, then, otherwise) if is_empty(&otherwise) => {
                Some(Statement::If(test, then, Vec::new()))
            }
            other => Some(other),
        }
    }

    fn discard(&mut self, value: Expr) -> Option<Statement> {
        if value.effect() == Effect::Acts {
            let is_call = matches!(value, Expr::Call(_, _, Effect::Acts));
            return Some(Statement::Evaluate(if is_call { value } else { value.cast(Type::VOID) }));
        }
        value.each_local(|local| {
            self.reads[local.0] -= 1;
            self.freed |= self.reads[local.0] == 0;
        });
        None
    }
}

fn is_empty(statements: &[Statement]) -> bool {
    statements.iter().all(|statement| matches!(statement, Statement::Line(_)))
}
