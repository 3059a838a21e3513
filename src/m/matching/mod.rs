//! `match`: reads the patterns, warns of a missed constructor, and builds a decision tree.

mod coverage;
mod pattern;
mod rows;
mod tree;

use super::expand::{Checked, Expander, placeholder};
use super::form::Form;
use super::syntax::{Sexp, quoted};
use crate::core::{Expr, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use pattern::Pattern;

struct Clause {
    pattern: Pattern,
    /// In the order in which they are written.
    variables: Vec<Var>,
}

impl Expander<'_> {
    pub(super) fn matching(&mut self, value: &Sexp, written: &[Sexp], span: Span) -> Checked<Expr> {
        if written.is_empty() {
            return Err(None);
        }
        let value = self.expr(value);
        let (mut clauses, mut bodies) = (Vec::new(), Vec::new());
        for (index, clause) in written.iter().enumerate() {
            let Some((sexp, body)) = self.clause(Form::Match, clause) else { continue };
            let mut variables = Vec::new();
            let pattern = self.pattern(sexp, &mut variables);
            if let Some(Pattern::Any(Some(var))) = &pattern
                && let Some(next) = written.get(index + 1)
            {
                self.report(catches_all(var, sexp.span, next.span));
            }
            bodies.push(self.scoped(|this| {
                this.bind_distinct(&variables);
                this.expr(body)
            }));
            let variables = variables.into_iter().map(|(var, _)| var).collect();
            clauses.extend(pattern.map(|pattern| Clause { pattern, variables }));
        }
        if clauses.len() < written.len() {
            // The bodies stay, since what they reach decides how grave an undefined name is.
            bodies.extend([value, placeholder(span)]);
            return Ok(Expr::List(bodies));
        }
        if let Some(warning) = coverage::missed(&clauses, span) {
            self.report(warning);
        }
        Ok(tree::build(value, &clauses, bodies, span))
    }
}

/// Most often it is a misspelt constructor.
fn catches_all(var: &Var, span: Span, next: Span) -> Diagnostic {
    let message = format!("{} is no constructor, so it fits every value", quoted(&var.name));
    Diagnostic::warning(span, message).with_related(next, "this clause is never reached")
}
