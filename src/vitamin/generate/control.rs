//! `if`, loops, and the jumps out of them.

use super::build::{
    arm, case, integer, join, lets, local, named, primitive, repeat, temporary, then, unit,
};
use super::{Generator, Value, Want};
use crate::core::{Expr, Primitive, Shape, Var};
use crate::source::Span;
use crate::vitamin::syntax::Literal;
use crate::vitamin::tree::{Kind, Node, Pattern};
use crate::vitamin::types::{Head, Type};

/// The labels that `break` and `continue` jump to, once they are used.
#[derive(Clone, Default)]
pub struct Loop {
    exit: Option<Var>,
    next: Option<Var>,
}

/// What is known of the value of whichever branch is taken.
pub fn either<'v>(branches: impl IntoIterator<Item = &'v Value>) -> Value {
    let join = |joined: Value, branch: &Value| Value {
        ty: joined.ty.join(&branch.ty),
        sure: joined.sure && branch.sure,
        ..joined
    };
    branches.into_iter().fold(Value::sure(unit(), Type::Never), join)
}

impl Generator<'_> {
    pub fn condition(&mut self, node: &Node) -> Expr {
        self.value(node, &Want::with_role(Head::Bool, || "as a condition".into())).expr
    }

    pub fn conditional(&mut self, [condition, then, otherwise]: &[Node; 3], want: &Want) -> Value {
        let condition = self.condition(condition);
        let (then, otherwise) = (self.value(then, want), self.value(otherwise, want));
        either([&then, &otherwise]).with(Expr::branch(condition, then.expr, otherwise.expr))
    }

    pub fn jump(&mut self, kind: &Kind) -> Value {
        let expr = match (kind, &mut self.frame.innermost_loop) {
            (Kind::Return(value), _) => {
                Expr::Return(Box::new(self.value(value, &self.frame.result.clone()).expr))
            }
            (Kind::Break, Some(labels)) => Expr::Jump(
                labels.exit.get_or_insert_with(|| Var::fresh("done")).clone(),
                Vec::new(),
            ),
            (_, Some(labels)) => Expr::Jump(
                labels.next.get_or_insert_with(|| Var::fresh("next")).clone(),
                Vec::new(),
            ),
            (_, None) => return self.mistake(),
        };
        Value::sure(expr, Type::Never)
    }

    /// A loop's body followed by `again`, and the label that its `break`s need around the loop.
    fn turn(&mut self, body: &Node, again: Expr) -> (Expr, Option<Var>) {
        let outer = self.frame.innermost_loop.replace(Loop::default());
        let body = self.infer(body).expr;
        let labels = std::mem::replace(&mut self.frame.innermost_loop, outer).unwrap_or_default();
        (then(leaving_by(labels.next, body), again), labels.exit)
    }

    pub fn while_loop(&mut self, [condition, body]: &[Node; 2]) -> Value {
        let again = Var::fresh("loop");
        let test = self.condition(condition);
        let (turn, exit) = self.turn(body, Expr::Jump(again.clone(), Vec::new()));
        let endless = matches!(condition.kind, Kind::Literal(Literal::Boolean(true)));
        let ty = if endless && exit.is_none() { Type::Never } else { Head::Unit.into() };
        let body = if endless { turn } else { Expr::branch(test, turn, unit()) };
        Value::sure(leaving_by(exit, repeat(again, Vec::new(), body)), ty)
    }

    pub fn for_loop(&mut self, pattern: &Pattern, [whole, body]: &[Node; 2], span: Span) -> Value {
        let expr = match &whole.kind {
            Kind::Call(callee, bounds)
                if let (Kind::Item(item), [from, to]) = (&callee.kind, &bounds[..])
                    && *item == self.world.library["range"] =>
            {
                self.counted_loop(pattern, [from, to], body, span)
            }
            _ => self.list_loop(pattern, whole, body),
        };
        Value::sure(expr, Head::Unit)
    }

    /// `for (i in range(a, b))` makes no list.
    fn counted_loop(
        &mut self,
        pattern: &Pattern,
        bounds: [&Node; 2],
        body: &Node,
        span: Span,
    ) -> Expr {
        let want = Want::with_role(Head::Int, || "for `range`".into());
        let mut bindings = Vec::new();
        let [from, to] = bounds.map(|bound| named(self.value(bound, &want).expr, &mut bindings));
        let (again, count) = (Var::fresh("loop"), temporary());
        let steps = self.steps(pattern, &Value::sure(unit(), Head::Int), &mut Default::default());
        let next = primitive(Primitive::Add, [local(&count), integer(1, span)], span);
        let (turn, exit) = self.turn(body, Expr::Jump(again.clone(), vec![next]));
        let more = primitive(Primitive::Lt, [local(&count), local(&to)], span);
        let body =
            Expr::branch(more, self.take_apart(local(&count), steps, turn, pattern.span), unit());
        lets(bindings, leaving_by(exit, repeat(again, vec![(count, local(&from))], body)))
    }

    fn list_loop(&mut self, pattern: &Pattern, whole: &Node, body: &Node) -> Expr {
        let either = Type::OneOf([Head::List.into(), Head::String.into()].into());
        let given = self.value(whole, &Want::with_role(either, || "after `in`".into()));
        let item = if given.ty.is(&Head::String) {
            Head::String.into()
        } else {
            given.ty.part(&Head::List, 0)
        };
        let list = if given.is_surely(&Head::List) {
            given.expr
        } else {
            self.library("%items", vec![given.expr], whole.span).expr
        };
        let (again, rest) = (Var::fresh("loop"), temporary());
        let steps = self.steps(pattern, &Value::unsure(unit(), item), &mut Default::default());
        let mut exit = None;
        let next = arm(Shape::Cons, |fields| {
            let turn;
            (turn, exit) = self.turn(body, Expr::Jump(again.clone(), vec![local(&fields[1])]));
            self.take_apart(local(&fields[0]), steps, turn, pattern.span)
        });
        let body = case(local(&rest), vec![arm(Shape::Nil, |_| unit()), next], None);
        leaving_by(exit, repeat(again, vec![(rest, list)], body))
    }
}

fn leaving_by(label: Option<Var>, scope: Expr) -> Expr {
    match label {
        Some(label) => join(label, Vec::new(), unit(), scope),
        None => scope,
    }
}
