//! Chains of comparisons, and `not`, `and` and `or`.

use super::build::{arm, case, integer, lets, local, named, not, primitive};
use super::{Generator, Value, Want};
use crate::core::{Expr, Primitive, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Comparison, Kind, Node};
use crate::vitamin::types::Head;

impl Generator<'_> {
    /// `a < b <= c`   =>   `let a, b in if a < b then (let c in b <= c) else false`
    pub fn comparisons(&mut self, first: &Node, links: &[(Comparison, Node)], span: Span) -> Value {
        let mut bindings = Vec::new();
        let mut left = self.comparand(first, &mut bindings);
        let mut stages = Vec::new();
        for (comparison, node) in links {
            let right = self.comparand(node, &mut bindings);
            let kept = right.with(right.expr.clone());
            stages.push((
                std::mem::take(&mut bindings),
                self.compare(*comparison, left, right, span),
            ));
            left = kept;
        }
        let (bindings, last) = stages.pop().expect("a comparison has two operands");
        let chained =
            |rest, (bindings, test)| lets(bindings, Expr::branch(test, rest, Expr::boolean(false)));
        Value::sure(stages.into_iter().rfold(lets(bindings, last), chained), Head::Bool)
    }

    /// An operand in a form that may be repeated or moved.
    fn comparand(&mut self, node: &Node, bindings: &mut Vec<(Var, Expr)>) -> Value {
        let value = self.infer(node);
        self.assured(value, node.span).map(|expr| match &expr {
            Expr::Integer(..) | Expr::Real(_) | Expr::Text(_) => expr,
            Expr::Construct(_, parts) | Expr::List(parts) if parts.is_empty() => expr,
            _ => local(&named(expr, bindings)),
        })
    }

    fn compare(&mut self, comparison: Comparison, left: Value, right: Value, span: Span) -> Expr {
        use Comparison::{AtLeast, AtMost, Equal, Greater, Less, NotEqual};
        let on_integers = match comparison {
            Equal => Primitive::Eq,
            NotEqual => Primitive::Ne,
            Less => Primitive::Lt,
            AtMost => Primitive::Le,
            Greater => Primitive::Gt,
            AtLeast => Primitive::Ge,
        };
        let both = |head| left.is_surely(&head) && right.is_surely(&head);
        if both(Head::Int) {
            return primitive(on_integers, [left.expr, right.expr], span);
        }
        if both(Head::String) {
            let order = primitive(Primitive::TextCompare, [left.expr, right.expr], span);
            return primitive(on_integers, [order, integer(0, span)], span);
        }
        if !matches!(comparison, Equal | NotEqual) && !can_order(&left, &right) {
            let message = format!("cannot order {} and {}", left.ty, right.ty);
            return self.report(Diagnostic::error(span, message)).expr;
        }
        match comparison {
            Equal => self.equal(left, right, span),
            NotEqual => not(self.equal(left, right, span)),
            Less => self.on_reals_or(Primitive::RealLt, "%less", [left, right], span),
            AtMost => self.on_reals_or(Primitive::RealLe, "%at-most", [left, right], span),
            Greater => self.on_reals_or(Primitive::RealLt, "%less", [right, left], span),
            AtLeast => self.on_reals_or(Primitive::RealLe, "%at-most", [right, left], span),
        }
    }

    /// Whether a value equals a literal of a pattern.
    pub fn equals_literal(&mut self, subject: Value, literal: Value, span: Span) -> Expr {
        self.compare(Comparison::Equal, subject, literal, span)
    }

    fn equal(&mut self, left: Value, right: Value, span: Span) -> Expr {
        let constant = |value: &Value| match &value.expr {
            Expr::Construct(shape, fields) if fields.is_empty() => Some(shape.clone()),
            _ => None,
        };
        let (shape, other) = match (constant(&left), constant(&right)) {
            (_, Some(shape)) => (shape, left),
            (Some(shape), _) => (shape, right),
            _ => return self.on_reals_or(Primitive::RealEq, "%equal", [left, right], span),
        };
        case(other.expr, vec![arm(shape, |_| Expr::boolean(true))], Some(Expr::boolean(false)))
    }

    fn on_reals_or(
        &mut self,
        on_reals: Primitive,
        general: &str,
        operands: [Value; 2],
        span: Span,
    ) -> Expr {
        if operands.iter().all(|value| value.is_surely(&Head::Int) || value.is_surely(&Head::Real))
        {
            return primitive(on_reals, self.reals(operands, span), span);
        }
        self.library(general, operands.map(|value| value.expr).into(), span).expr
    }

    pub fn logic(&mut self, kind: &Kind, want: &Want) -> Value {
        let truth = |word| Want::with_role(Head::Bool, || format!("for `{word}`"));
        let (word, [left, right]) = match kind {
            Kind::Not(inner) => return self.value(inner, &truth("not")).map(not),
            Kind::And(both) => ("and", &**both),
            Kind::Or(both) => ("or", &**both),
            _ => unreachable!("a logical operator"),
        };
        let left = self.value(left, &truth(word)).expr;
        let Value { expr, sure, .. } = self.last_operand(right, &truth(word), want.is_tail);
        let expr = match kind {
            Kind::And(_) => Expr::branch(left, expr, Expr::boolean(false)),
            _ => Expr::branch(left, Expr::boolean(true), expr),
        };
        Value { expr, ty: Head::Bool.into(), sure }
    }

    /// A tail call stays one, so its result is left unchecked.
    fn last_operand(&mut self, node: &Node, truth: &Want, is_tail: bool) -> Value {
        use Kind::{And, Block, Call, If, Match, Or};
        if !is_tail
            || !matches!(node.kind, Call(..) | And(_) | Or(_) | If(_) | Match(..) | Block(_))
        {
            return self.value(node, truth);
        }
        let value = self.value(node, &Want { is_tail, ..Want::default() });
        if value.ty.fits(&truth.ty) && !(value.sure && value.ty.head().is_some()) {
            return Value::any(value.expr);
        }
        self.convert(value, truth, node.span)
    }
}

fn can_order(left: &Value, right: &Value) -> bool {
    let is_scalar = |head: &Head| matches!(head, Head::Int | Head::Real);
    let is_ordered =
        |head: &Head| is_scalar(head) || matches!(head, Head::String | Head::List | Head::Tuple(_));
    match (left.ty.head(), right.ty.head()) {
        (Some(first), Some(second)) => {
            is_ordered(first) && first == second || is_scalar(first) && is_scalar(second)
        }
        (first, second) => first.or(second).is_none_or(is_ordered),
    }
}
