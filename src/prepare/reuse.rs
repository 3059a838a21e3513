//! Builds a new cell in the place of one of the same size that has just died.
//!
//! ```text
//! release xs; y = f(x); r = cons(y, ys)   =>   token = release xs; y = f(x); r = cons(y, ys) in token
//! ```

use crate::ir::*;
use crate::options::{Optimisation, Options};
use crate::stack::deep;

pub fn run(program: &mut Program, options: &Options) {
    for function in program.functions.values_mut() {
        function.rewrite_blocks(|function, block| {
            if options.optimisation == Optimisation::Speed {
                pair_releases(function, block);
            }
            spell_out_releases(block, options.optimisation == Optimisation::Speed);
        });
    }
}

/// Later releases choose first, so that a cell waits as briefly as it can.
fn pair_releases(function: &mut Function, block: &mut Block) {
    for index in (0..block.statements.len()).rev() {
        let Statement::Release(release) = &block.statements[index] else { continue };
        let token = Var(function.locals.len() as u32);
        let mut search = Search {
            token,
            size: release.tag.fields(),
            locals: &function.locals,
            takers: Vec::new(),
        };
        if search.place(block, index + 1)
            && let Statement::Release(release) = &mut block.statements[index]
        {
            release.token = Some(function.new_var(Some("spare".into())));
        }
    }
}

/// A release is only worth its code if it saves an allocation or, for speed, some counting.
fn spell_out_releases(block: &mut Block, favours_speed: bool) {
    for statement in std::mem::take(&mut block.statements) {
        match statement {
            Statement::Release(Release { cell, kept, token: None, .. })
                if kept.is_empty() || !favours_speed =>
            {
                block.statements.extend(kept.into_iter().map(Statement::Dup));
                block.statements.push(Statement::Drop(cell));
            }
            other => block.statements.push(other),
        }
    }
    cancel_dups(&mut block.statements);
}

/// Removes each `dup x` whose `drop x` follows with nothing between but other counting.
fn cancel_dups(statements: &mut Vec<Statement>) {
    let mut kept: Vec<Statement> = Vec::new();
    for statement in statements.drain(..) {
        let is_counting = |it: &&Statement| matches!(it, Statement::Dup(_) | Statement::Drop(_));
        if let Statement::Drop(var) = statement {
            let run = kept.len() - kept.iter().rev().take_while(is_counting).count();
            let is_dup = |it: &Statement| matches!(it, Statement::Dup(other) if *other == var);
            if let Some(at) = kept[run..].iter().position(is_dup) {
                kept.remove(run + at);
                // The drops in between may free the cell that `var` was in: they must come last.
                kept[run..].sort_by_key(|it| matches!(it, Statement::Drop(_)));
                continue;
            }
        }
        kept.push(statement);
    }
    *statements = kept;
}

struct Search<'a> {
    token: Var,
    locals: &'a [Local],
    size: usize,
    /// The joins that expect the token.
    takers: Vec<Label>,
}

impl Search<'_> {
    /// Uses the token at most once on each path, and discards it on the others. Changes nothing,
    /// and gives `false`, if no path has a use for it.
    fn place(&mut self, block: &mut Block, from: usize) -> bool {
        let mut is_owed = None;
        for index in from..block.statements.len() {
            match &mut block.statements[index] {
                Statement::Join(join) => {
                    self.offer(join);
                    is_owed = None;
                }
                Statement::Let(var, Rhs::Construct { fields, token: None, .. }, _)
                    if fields.len() == self.size && !self.locals[var.index()].uncounted =>
                {
                    if !*is_owed.get_or_insert_with(|| self.reaches_taker(block))
                        && let Statement::Let(_, Rhs::Construct { token, .. }, _) =
                            &mut block.statements[index]
                    {
                        *token = Some(self.token);
                        return true;
                    }
                }
                _ => {}
            }
        }
        if let End::Jump(label, _) = &block.end {
            return self.takers.contains(label);
        }
        let used: Vec<_> = block.end.branches_mut().map(|it| deep(|| self.place(it, 0))).collect();
        if !used.contains(&true) {
            return false;
        }
        for (branch, _) in block.end.branches_mut().zip(used).filter(|&(_, is_used)| !is_used) {
            if !branch.is_doomed() {
                branch.statements.insert(0, Statement::Discard(self.token, self.size as u32));
            }
        }
        true
    }

    /// A loop carries the token only on its way to a join that expects it.
    fn offer(&mut self, join: &mut Join) {
        if join.body.jumps_to(join.label) {
            if self.reaches_taker(&join.body) {
                self.takers.push(join.label);
                deep(|| self.place(&mut join.body, 0));
            }
        } else if deep(|| self.place(&mut join.body, 0)) {
            self.takers.push(join.label);
        }
    }

    fn reaches_taker(&self, block: &Block) -> bool {
        self.takers.iter().any(|&label| block.jumps_to(label))
    }
}
