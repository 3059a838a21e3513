//! Gives locals and labels their final names, in order of appearance.
//!
//! A local keeps its name unless that would hide another local, or something that the function
//! mentions: then it is `name_2`, `name_3` and so on. Temporaries are `t1`, `t2` and so on.

use crate::c::syntax::{Expr, Function, Local, Statement, Variable, Word, walk};
use crate::core::Name;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn run(function: &mut Function) {
    let mut locals = Scope::default();
    let mut labels = Scope::default();
    walk(&mut function.body, &mut |statement| {
        if let Statement::Label(label) = statement {
            function.labels[label.0] = labels.claim(&function.labels[label.0]);
        }
        statement.each_expr(|expr| expr.walk(&mut |part| locals.avoid(part)));
    });
    let mut renamer = Renamer { scope: locals, variables: &mut function.locals, temporaries: 0 };
    function.parameters.iter().for_each(|&parameter| renamer.declare(parameter));
    renamer.block(&mut function.body);
}

#[derive(Default)]
struct Scope {
    taken: FxHashSet<Name>,
    /// How many numbered forms of each name are known to be taken.
    counts: FxHashMap<Name, u32>,
    /// Each claim in force: what was wanted, its count before, and what was given.
    claims: Vec<(Name, u32, Name)>,
}

impl Scope {
    fn avoid(&mut self, expr: &Expr) {
        if let Expr::Word(word) | Expr::Call(word, ..) | Expr::Macro(word, ..) = expr
            && let Word::Own(name) = word
        {
            self.taken.insert(name.clone());
        }
    }

    fn claim(&mut self, wanted: &Name) -> Name {
        let count = self.counts.entry(wanted.clone()).or_default();
        let before = *count;
        loop {
            *count += 1;
            let name = match *count {
                1 => wanted.clone(),
                number => format!("{}_{number}", wanted.trim_end_matches('_')).into(),
            };
            if self.taken.insert(name.clone()) {
                self.claims.push((wanted.clone(), before, name.clone()));
                return name;
            }
        }
    }

    fn release_from(&mut self, mark: usize) {
        for (wanted, before, given) in self.claims.drain(mark..).rev() {
            self.taken.remove(&given);
            self.counts.insert(wanted, before);
        }
    }
}

struct Renamer<'a> {
    scope: Scope,
    variables: &'a mut [Variable],
    temporaries: u32,
}

impl Renamer<'_> {
    fn block(&mut self, statements: &mut [Statement]) {
        let mark = self.scope.claims.len();
        for statement in statements {
            if let Statement::Declare(local, _) = statement {
                self.declare(*local);
            }
            statement.each_block(|block| self.block(block));
        }
        self.scope.release_from(mark);
    }

    fn declare(&mut self, local: Local) {
        let name = &mut self.variables[local.0].name;
        let wanted = name.take().unwrap_or_else(|| {
            self.temporaries += 1;
            format!("t{}", self.temporaries).into()
        });
        *name = Some(self.scope.claim(&wanted));
    }
}
