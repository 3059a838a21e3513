//! What the body of each join needs from the code around it.

use super::{Block, End, Function, Label, Statement, Var};
use crate::stack::deep;
use std::collections::BTreeSet;

#[derive(Clone, Default)]
struct Free {
    vars: BTreeSet<Var>,
    labels: BTreeSet<Label>,
}

impl Free {
    fn absorb(&mut self, mut other: Free) {
        if other.vars.len() > self.vars.len() {
            std::mem::swap(&mut self.vars, &mut other.vars);
        }
        self.vars.extend(other.vars);
        self.labels.extend(other.labels);
    }

    fn without(mut self, bound: &[Var]) -> Free {
        for var in bound {
            self.vars.remove(var);
        }
        self
    }
}

impl Function {
    /// For each label, the variables that are live on a jump to it, its parameters aside.
    pub fn live_at_joins(&self) -> Vec<BTreeSet<Var>> {
        let mut joins = vec![Free::default(); self.labels as usize];
        free_in(&self.body, &mut joins);
        let mut live = vec![BTreeSet::new(); joins.len()];
        // A join can only jump to those that this walk has met before it, or to itself.
        self.body.walk(&mut |block| {
            for join in block.joins() {
                let Free { mut vars, labels } = std::mem::take(&mut joins[join.label.index()]);
                vars.extend(labels.iter().flat_map(|label| &live[label.index()]));
                live[join.label.index()] = vars;
            }
        });
        live
    }
}

fn free_in(block: &Block, joins: &mut [Free]) -> Free {
    let mut free = Free::default();
    match &block.end {
        End::Jump(label, _) => free.labels.extend([*label]),
        End::Case(case) => {
            for arm in &case.arms {
                free.absorb(deep(|| free_in(&arm.body, joins)).without(&arm.fields));
            }
            if let Some(default) = &case.default {
                free.absorb(deep(|| free_in(default, joins)));
            }
        }
        _ => {}
    }
    block.end.for_each_atom(|atom| free.vars.extend(atom.var()));
    for statement in block.statements.iter().rev() {
        match statement {
            Statement::Let(var, rhs, _) => {
                free.vars.remove(var);
                rhs.for_each_atom(|atom| free.vars.extend(atom.var()));
            }
            Statement::Join(join) => {
                let inner = deep(|| free_in(&join.body, joins)).without(&join.parameters);
                joins[join.label.index()] = inner.clone();
                free.absorb(inner);
                free.labels.remove(&join.label);
            }
            _ => unreachable!("references are counted later"),
        }
    }
    free
}
