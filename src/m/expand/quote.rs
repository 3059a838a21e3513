//! `quote`: the code that builds an expression's encoding.
//!
//! ```text
//! (quote (f (unquote x) (splice xs)))   =>   (right (append [(left "f") x] (append xs [])))
//! ```

use super::Expander;
use crate::core::{Expr, Global, Shape, Space};
use crate::m::syntax::{Kind, LIST_HEAD, Sexp, TEXT_HEAD};
use crate::stack::deep;

/// The operands of `(keyword …)`.
fn operands<'s>(keyword: &str, sexp: &'s Sexp) -> Option<&'s [Sexp]> {
    let (head, operands) = sexp.as_list()?.split_first()?;
    let head = head.as_symbol()?;
    (head.strip_prefix("std.").unwrap_or(head) == keyword).then_some(operands)
}

fn symbol(name: &str) -> Expr {
    Expr::Construct(Shape::LEFT, vec![Expr::Text(name.into())])
}

impl Expander<'_> {
    pub(super) fn quote(&mut self, sexp: &Sexp) -> Expr {
        if let Some(operands) = operands("unquote", sexp) {
            return self.inserted(operands, sexp);
        }
        if operands("splice", sexp).is_some() {
            let hint = "to insert one expression, use `unquote`";
            return self.fail(sexp.span, "`splice` stands only inside a quoted list", hint);
        }
        let items = match &sexp.kind {
            Kind::Symbol(name) => return symbol(name),
            Kind::Text(text) => Expr::List(vec![symbol(TEXT_HEAD), symbol(text)]),
            Kind::Brackets(items) => deep(|| self.quote_items(vec![symbol(LIST_HEAD)], items)),
            Kind::List(items) => deep(|| self.quote_items(Vec::new(), items)),
        };
        Expr::Construct(Shape::RIGHT, vec![items])
    }

    fn quote_items(&mut self, mut run: Vec<Expr>, items: &[Sexp]) -> Expr {
        let mut lists = Vec::new();
        for item in items {
            match operands("splice", item) {
                Some(operands) => {
                    if !run.is_empty() {
                        lists.push((Expr::List(std::mem::take(&mut run)), item.span));
                    }
                    lists.push((self.inserted(operands, item), item.span));
                }
                None => run.push(self.quote(item)),
            }
        }
        let append = || Expr::Global(Global::new(Space::Prelude, "append")).into();
        let join = |rest, (list, span)| Expr::Apply(append(), vec![list, rest], span);
        lists.into_iter().rfold(Expr::List(run), join)
    }

    fn inserted(&mut self, operands: &[Sexp], form: &Sexp) -> Expr {
        match operands {
            [value] => self.expr(value),
            _ => {
                let hint = "write (unquote expression) or (splice list)";
                self.fail(form.span, "`unquote` and `splice` take one expression", hint)
            }
        }
    }
}
