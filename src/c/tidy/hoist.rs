//! Moves declarations out of the way of forward jumps, since C++ forbids skipping an initialiser.
//!
//! ```text
//! if (c) goto l; m2c_value x = f(); l:   =>   m2c_value x; if (c) goto l; x = f(); l:
//! ```
//!
//! Expects that no jump enters a block.

use crate::c::syntax::{Function, Statement};

pub fn run(function: &mut Function) {
    if !function.labels.is_empty() {
        let labels = vec![State::Behind; function.labels.len()];
        Hoister { labels, open: Vec::new() }.block(&mut function.body);
    }
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    /// In the enclosing block at this depth.
    Ahead(usize),
    JumpedTo,
    Behind,
}

struct Hoister {
    labels: Vec<State>,
    /// For each enclosing block, how many of its labels are `JumpedTo`.
    open: Vec<usize>,
}

impl Hoister {
    fn block(&mut self, statements: &mut Vec<Statement>) {
        let depth = self.open.len();
        self.open.push(0);
        for statement in statements.iter() {
            if let Statement::Label(label) = statement {
                self.labels[label.0] = State::Ahead(depth);
            }
        }
        let mut skipped = Vec::new();
        for mut statement in std::mem::take(statements) {
            self.follow(&mut statement, depth);
            if self.open[depth] == 0 {
                statements.append(&mut skipped);
                statements.push(statement);
            } else if let Statement::Declare(local, value) = statement {
                statements.push(Statement::Declare(local, None));
                skipped.extend(value.map(|value| Statement::Assign(local, value)));
            } else {
                skipped.push(statement);
            }
        }
        self.open.pop();
    }

    fn follow(&mut self, statement: &mut Statement, depth: usize) {
        match statement {
            Statement::Goto(label) => {
                if let State::Ahead(owner) = self.labels[label.0] {
                    self.labels[label.0] = State::JumpedTo;
                    self.open[owner] += 1;
                }
            }
            Statement::Label(label) => {
                if std::mem::replace(&mut self.labels[label.0], State::Behind) == State::JumpedTo {
                    self.open[depth] -= 1;
                }
            }
            _ => statement.each_block(|block| self.block(block)),
        }
    }
}
