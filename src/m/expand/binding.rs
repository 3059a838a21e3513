//! `fn`, `let` and `letrec`.

use super::{Checked, Expander, refuse};
use crate::core::{Expr, Lambda, Var};
use crate::diagnostic::Diagnostic;
use crate::m::form::Form;
use crate::m::syntax::Sexp;

/// With no parameters it is the body itself, as `(f)` is `f`.
pub fn lambda(parameters: Vec<Var>, body: Expr) -> Expr {
    if parameters.is_empty() {
        body
    } else {
        Expr::Lambda(Lambda { parameters, body: body.into() })
    }
}

impl Expander<'_> {
    /// `(fn x y body)` or `(fn [x y] body)`
    pub(super) fn function(&mut self, parameters: &[Sexp], body: &Sexp) -> Checked<Expr> {
        let parameters = match parameters {
            [only] => self.bracketed(only).unwrap_or(parameters),
            [] => return Err(None),
            _ => parameters,
        };
        if let Some(other) = parameters.iter().find(|it| it.as_word().is_none()) {
            let error = Diagnostic::error(other.span, "expected the name of a parameter");
            return refuse(error.with_hint(self.usage(Form::Fn, other.span)));
        }
        Ok(self.scoped(|this| {
            let parameters = parameters.iter().map(|name| this.bind_new(name)).collect();
            lambda(parameters, this.expr(body))
        }))
    }

    pub(super) fn sequential_let(&mut self, bindings: &Sexp, body: &Sexp) -> Checked<Expr> {
        let bindings = self.bindings(Form::Let, bindings)?;
        Ok(self.scoped(|this| {
            let binding = |[name, value]: &[Sexp; 2]| {
                let value = this.expr(value);
                (this.bind_new(name), value)
            };
            let bindings = bindings.iter().map(binding).collect();
            Expr::Let(bindings, this.expr(body).into())
        }))
    }

    pub(super) fn recursive_let(&mut self, bindings: &Sexp, body: &Sexp) -> Checked<Expr> {
        let bindings = self.bindings(Form::Letrec, bindings)?;
        let vars: Vec<_> =
            bindings.iter().map(|[name, _]| (self.variable(name), name.span)).collect();
        Ok(self.scoped(|this| {
            this.bind_distinct(&vars);
            let function =
                |((var, _), [_, value]): (_, &[Sexp; 2])| Some((var, this.local_function(value)?));
            let functions: Vec<_> = vars.into_iter().zip(bindings).filter_map(function).collect();
            let body = this.expr(body);
            if functions.is_empty() { body } else { Expr::LetRec(functions, body.into()) }
        }))
    }

    fn local_function(&mut self, value: &Sexp) -> Option<Lambda> {
        let problems = |this: &Self| this.out.diagnostics.len() + this.out.stalled.len();
        let before = problems(self);
        match self.expr(value) {
            Expr::Lambda(lambda) => return Some(lambda),
            Expr::Fail(..) if problems(self) > before => {}
            _ => {
                let hint = "write (fn …) here, and bind other values with `let`";
                self.fail(value.span, "`letrec` binds only functions", hint);
            }
        }
        None
    }

    /// `[name value name value…]`
    fn bindings<'s>(&mut self, form: Form, sexp: &'s Sexp) -> Checked<&'s [[Sexp; 2]]> {
        let items = self.bracketed(sexp);
        let problem = match items.map(<[Sexp]>::as_chunks) {
            None => Diagnostic::error(sexp.span, "expected bindings in square brackets"),
            Some((pairs, rest)) => {
                let mut names = pairs.iter().map(|[name, _]| name).chain(rest);
                match (names.find(|name| name.as_word().is_none()), rest) {
                    (Some(other), _) => Diagnostic::error(other.span, "expected a name to bind"),
                    (None, [last]) => Diagnostic::error(last.span, "this name has no value"),
                    (None, _) => return Ok(pairs),
                }
            }
        };
        refuse(problem.with_hint(self.usage(form, sexp.span)))
    }
}
