//! Conditions and processes.
//!
//! ```text
//! (and a b)        =>   if (boolean a) then b else false
//! (do p [x q] r)   =>   let first = p in process { run first; x = run q; run r }
//! ```

use super::scope::Resolved;
use super::{Checked, Expander, refuse};
use crate::core::{Definition, Encoding, Expr, Primitive, Var};
use crate::diagnostic::Diagnostic;
use crate::m::form::Form;
use crate::m::names::Meaning;
use crate::m::syntax::Sexp;
use crate::source::Span;

/// A top-level expression: a process is run, and anything else is printed.
pub fn statement(value: Expr, span: Span) -> Definition {
    let var = Var::fresh("");
    let result = || Expr::Local(var.clone());
    let primitive = |primitive, operands| Expr::Primitive(primitive, operands, span);
    let print = primitive(Primitive::PrintText, vec![primitive(Primitive::Show, vec![result()])]);
    let newline = primitive(Primitive::PrintNewline, Vec::new());
    let body = Expr::branch(
        primitive(Primitive::IsProcess, vec![result()]),
        Expr::Run(result().into(), span),
        Expr::Let(vec![(Var::fresh(""), print)], newline.into()),
    );
    Definition {
        body: Expr::Let(vec![(var, value)], body.into()),
        span,
        blame: None,
        curried: true,
    }
}

/// The value is computed now, not each time the process runs.
pub fn impure(value: Expr) -> Expr {
    let var = Var::fresh("");
    Expr::Let(vec![(var.clone(), value)], Expr::Process(Expr::Local(var).into()).into())
}

impl Expander<'_> {
    pub(super) fn condition(&mut self, sexp: &Sexp) -> Expr {
        Expr::Coerce(Encoding::Boolean, self.expr(sexp).into(), sexp.span)
    }

    pub(super) fn cond(&mut self, clauses: &[Sexp], span: Span) -> Checked<Expr> {
        let mut branches = Vec::new();
        let mut otherwise = None;
        for clause in clauses {
            let Some((condition, value)) = self.clause(Form::Cond, clause) else { continue };
            if let Some((place, _)) = otherwise {
                let error = Diagnostic::error(place, "`else` must be the last clause of a `cond`");
                return refuse(error.with_related(clause.span, "this one follows it"));
            } else if self.is_else(condition) {
                otherwise = Some((condition.span, self.expr(value)));
            } else {
                branches.push((self.condition(condition), self.expr(value)));
            }
        }
        let none = || Expr::Fail("no condition of a `cond` is true".into(), span);
        let otherwise = otherwise.map_or_else(none, |(_, value)| value);
        Ok(branches
            .into_iter()
            .rfold(otherwise, |rest, (test, then)| Expr::branch(test, then, rest)))
    }

    /// A program that binds `else` means its own.
    fn is_else(&mut self, sexp: &Sexp) -> bool {
        let is_free = |resolved| matches!(resolved, Resolved::Outer(Meaning::Undefined));
        sexp.is("std.else") || sexp.is("else") && is_free(self.resolve(&"else".into(), sexp.span))
    }

    /// `or` if `decisive` is true, else `and`. The last operand is in tail position.
    pub(super) fn connective(&mut self, operands: &[Sexp], decisive: bool) -> Expr {
        let [tests @ .., last] = operands else { return Expr::boolean(!decisive) };
        let tests: Vec<_> = tests.iter().map(|test| self.condition(test)).collect();
        tests.into_iter().rfold(self.expr(last), |rest, test| match decisive {
            true => Expr::branch(test, Expr::boolean(true), rest),
            false => Expr::branch(test, rest, Expr::boolean(false)),
        })
    }

    pub(super) fn steps(&mut self, steps: &[Sexp]) -> Checked<Expr> {
        let mut steps: Vec<_> = self.scoped(|this| steps.iter().map(|it| this.step(it)).collect());
        let first = Var::fresh("");
        let eager = std::mem::replace(&mut steps[0].1, Expr::Local(first.clone()));
        let run = |(var, process, span): (Var, Expr, Span)| (var, Expr::Run(process.into(), span));
        let mut runs: Vec<_> = steps.into_iter().map(run).collect();
        let (_, last) = runs.pop().ok_or(None)?;
        let process = Expr::Process(Expr::Let(runs, last.into()).into());
        Ok(Expr::Let(vec![(first, eager)], process.into()))
    }

    /// `process` or `[name process]`
    fn step(&mut self, step: &Sexp) -> (Var, Expr, Span) {
        match self.bracketed(step) {
            None => (Var::fresh(""), self.expr(step), step.span),
            Some([name, process]) => {
                let value = self.expr(process);
                (self.bind_new(name), value, process.span)
            }
            Some(_) => {
                let message = "a step in square brackets is one name and one process";
                let failed = self.fail(step.span, message, self.usage(Form::Do, step.span));
                (Var::fresh(""), failed, step.span)
            }
        }
    }
}
