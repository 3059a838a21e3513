//! Where each variable is last used.

use crate::ir::*;
use crate::stack::deep;
use std::collections::BTreeSet;

pub type Vars = BTreeSet<Var>;

/// Mirrors a block.
#[derive(Default)]
pub struct Liveness {
    /// What is live at its start.
    pub entry: Vars,
    /// For each statement, what it uses or binds that is dead after it.
    pub deaths: Vec<Vec<Var>>,
    /// In the order of `Block::children`.
    pub children: Vec<Liveness>,
}

impl Liveness {
    /// Visits each block that this mirrors, parents first.
    pub fn walk(&self, block: &Block, visit: &mut impl FnMut(&Block, &Liveness)) {
        visit(block, self);
        block.children().zip(&self.children).for_each(|(child, it)| deep(|| it.walk(child, visit)));
    }

    pub fn of(block: &Block, at_joins: &[Vars]) -> Liveness {
        let children: Vec<_> =
            block.children().map(|child| deep(|| Liveness::of(child, at_joins))).collect();
        let mut live = Vars::new();
        match &block.end {
            End::Jump(label, _) => live.clone_from(&at_joins[label.index()]),
            End::Case(case) => {
                let branches = &children[block.joins().count()..];
                live.extend(branches.iter().flat_map(|branch| &branch.entry));
                for field in case.arms.iter().flat_map(|arm| &arm.fields) {
                    live.remove(field);
                }
            }
            _ => {}
        }
        block.end.for_each_atom(|atom| live.extend(atom.var()));
        let mut deaths = vec![Vec::new(); block.statements.len()];
        for (statement, dead) in block.statements.iter().zip(&mut deaths).rev() {
            if let Statement::Let(var, rhs, _) = statement {
                rhs.for_each_atom(|atom| dead.extend(atom.var().filter(|&it| live.insert(it))));
                dead.extend((!live.remove(var)).then_some(var));
            }
        }
        Liveness { entry: live, deaths, children }
    }
}
