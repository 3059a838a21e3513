//! Moves joins and constructions down to where they are needed, so that other paths skip them.

use crate::ir::*;
use crate::stack::deep;
use std::collections::BTreeSet;

/// Puts each join after its block's bindings, or into the one child that jumps to it.
pub fn joins(block: &mut Block) {
    let is_join = |it: &Statement| matches!(it, Statement::Join(_));
    let all: Vec<_> = block.statements.extract_if(.., |it| is_join(it)).collect();
    let after_bindings = block.statements.len();
    for statement in all.into_iter().rev() {
        let Statement::Join(Join { label, .. }) = statement else { continue };
        let mut users: Vec<_> = block.children_mut().filter(|it| it.jumps_to(label)).collect();
        match &mut users[..] {
            [only] => only.statements.insert(0, statement),
            _ => block.statements.insert(after_bindings, statement),
        }
    }
    block.children_mut().for_each(|child| deep(|| joins(child)));
}

/// Builds each cell just before its first use on each path.
pub fn constructions(function: &mut Function) {
    let mut builds = false;
    function.body.walk(&mut |block| {
        builds |= block.lets().any(|(_, rhs)| matches!(rhs, Rhs::Construct { .. }));
    });
    if builds {
        let (uses, at_joins) = (function.use_counts(), function.live_at_joins());
        let mut body = function.body.take();
        let built_as = vec![None; function.locals.len()];
        Sinker { function, uses, at_joins, built_as }.block(&mut body, Vec::new());
        function.body = body;
    }
}

/// The constructions that this path has passed and not yet needed.
type Postponed = Vec<(Var, Rhs)>;

struct Sinker<'a> {
    function: &'a mut Function,
    uses: Vec<u32>,
    at_joins: Vec<BTreeSet<Var>>,
    /// Each path that builds a cell has its own variable for it.
    built_as: Vec<Option<Var>>,
}

impl Sinker<'_> {
    fn block(&mut self, block: &mut Block, mut postponed: Postponed) {
        let out = &mut block.statements;
        for mut statement in std::mem::take(out) {
            match &mut statement {
                Statement::Let(var, rhs @ Rhs::Construct { .. }, _) => {
                    postponed.push((*var, rhs.clone()));
                    continue;
                }
                Statement::Let(_, rhs, _) => {
                    rhs.for_each_atom_mut(|atom| self.provide(atom, &mut postponed, out));
                }
                Statement::Join(join) => self.join(join, &mut postponed, out),
                _ => {}
            }
            out.push(statement);
        }
        block.end.for_each_atom_mut(|atom| self.provide(atom, &mut postponed, out));
        for branch in block.end.branches_mut() {
            deep(|| self.block(branch, postponed.clone()));
        }
    }

    /// What the join shares with its scope, or would build on every turn, is built before it.
    fn join(&mut self, join: &mut Join, postponed: &mut Postponed, out: &mut Vec<Statement>) {
        let live = std::mem::take(&mut self.at_joins[join.label.index()]);
        let is_wanted = postponed.iter().any(|(var, _)| live.contains(var));
        let is_loop = is_wanted && join.body.jumps_to(join.label);
        let mut shared = Vec::new();
        for (var, rhs) in postponed.iter().filter(|(var, _)| live.contains(var)) {
            match is_loop || self.uses[var.index()] > 1 {
                true => shared.push(Atom::Var(*var)),
                false => rhs.for_each_atom(|field| shared.push(field)),
            }
        }
        shared.iter_mut().for_each(|atom| self.provide(atom, postponed, out));
        let own = postponed.extract_if(.., |(var, _)| live.contains(var)).collect();
        deep(|| self.block(&mut join.body, own));
    }

    fn provide(&mut self, atom: &mut Atom, postponed: &mut Postponed, out: &mut Vec<Statement>) {
        let Atom::Var(var) = atom else { return };
        if let Some(at) = postponed.iter().rposition(|(it, _)| it == var) {
            let (_, mut rhs) = postponed.remove(at);
            rhs.for_each_atom_mut(|field| deep(|| self.provide(field, postponed, out)));
            let name = match self.built_as[var.index()] {
                None => *var,
                Some(_) => self.function.new_namesake(*var),
            };
            self.built_as[var.index()] = Some(name);
            out.push(Statement::Let(name, rhs, Site::default()));
        }
        *var = self.built_as[var.index()].unwrap_or(*var);
    }
}
