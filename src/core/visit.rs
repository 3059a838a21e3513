//! Walks one level of an expression, in evaluation order.

use super::Expr;

macro_rules! children {
    ($expr:expr, $visit:expr, $($borrow:tt)+) => {
        match $expr {
            Expr::Local(_)
            | Expr::Global(_)
            | Expr::Integer(..)
            | Expr::Real(_)
            | Expr::Text(_)
            | Expr::Fail(..) => {}
            Expr::Lambda(lambda) => $visit($($borrow)+ lambda.body),
            Expr::Process(inner)
            | Expr::Run(inner, _)
            | Expr::Coerce(_, inner, _)
            | Expr::Return(inner) => $visit(inner),
            Expr::Apply(function, arguments, _) => {
                $visit(function);
                arguments.into_iter().for_each($visit);
            }
            Expr::Let(bindings, body) => {
                bindings.into_iter().for_each(|(_, value)| $visit(value));
                $visit(body);
            }
            Expr::LetRec(functions, body) => {
                functions.into_iter().for_each(|(_, lambda)| $visit($($borrow)+ lambda.body));
                $visit(body);
            }
            Expr::Construct(_, operands)
            | Expr::List(operands)
            | Expr::Primitive(_, operands, _)
            | Expr::Foreign(_, operands, _)
            | Expr::Jump(_, operands) => operands.into_iter().for_each($visit),
            Expr::Case(case) => {
                $visit($($borrow)+ case.scrutinee);
                ($($borrow)+ case.arms).into_iter().for_each(|arm| $visit($($borrow)+ arm.body));
                ($($borrow)+ case.default).into_iter().for_each($visit);
            }
            Expr::Join(join) => {
                $visit($($borrow)+ join.scope);
                $visit($($borrow)+ join.body);
            }
        }
    };
}

impl Expr {
    pub fn for_each_child<'a>(&'a self, mut visit: impl FnMut(&'a Expr)) {
        children!(self, visit, &)
    }

    pub fn for_each_child_mut(&mut self, mut visit: impl FnMut(&mut Expr)) {
        children!(self, visit, &mut)
    }

    /// Visits this expression and everything in it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Expr)) {
        visit(self);
        crate::stack::deep(|| self.for_each_child(|child| child.walk(visit)));
    }
}
