//! Shorthands for building core expressions.

use crate::core::{Arm, Case, Expr, Join, Lambda, Primitive, Shape, Var};
use crate::source::Span;

pub fn unit() -> Expr {
    Expr::constant(Shape::ID)
}

pub fn temporary() -> Var {
    Var::fresh("")
}

pub fn local(variable: &Var) -> Expr {
    Expr::Local(variable.clone())
}

pub fn integer(value: impl Into<num_bigint::BigInt>, span: Span) -> Expr {
    Expr::Integer(value.into(), span)
}

pub fn text(text: impl AsRef<str>) -> Expr {
    Expr::Text(text.as_ref().into())
}

pub fn primitive(primitive: Primitive, operands: impl Into<Vec<Expr>>, span: Span) -> Expr {
    Expr::Primitive(primitive, operands.into(), span)
}

pub fn not(condition: Expr) -> Expr {
    Expr::branch(condition, Expr::boolean(false), Expr::boolean(true))
}

/// A core lambda has at least one parameter, so a function without any gets a dummy.
pub fn lambda(mut parameters: Vec<Var>, body: Expr) -> Lambda {
    parameters.extend(parameters.is_empty().then(temporary));
    Lambda { parameters, body: Box::new(body) }
}

pub fn apply(function: Expr, mut arguments: Vec<Expr>, span: Span) -> Expr {
    arguments.extend(arguments.is_empty().then(unit));
    Expr::Apply(Box::new(function), arguments, span)
}

pub fn lets(bindings: Vec<(Var, Expr)>, body: Expr) -> Expr {
    if bindings.is_empty() { body } else { Expr::Let(bindings, Box::new(body)) }
}

pub fn then(first: Expr, second: Expr) -> Expr {
    lets(vec![(temporary(), first)], second)
}

/// Adds to `bindings` what it takes to have an expression's value in a variable.
pub fn named(expr: Expr, bindings: &mut Vec<(Var, Expr)>) -> Var {
    if let Expr::Local(variable) = expr {
        return variable;
    }
    let variable = temporary();
    bindings.push((variable.clone(), expr));
    variable
}

pub fn naming(expr: Expr, body: impl FnOnce(&Var) -> Expr) -> Expr {
    let mut bindings = Vec::new();
    let body = body(&named(expr, &mut bindings));
    lets(bindings, body)
}

pub fn arm(shape: Shape, body: impl FnOnce(&[Var]) -> Expr) -> Arm {
    let fields: Vec<Var> = (0..shape.fields()).map(|_| temporary()).collect();
    Arm { shape, body: body(&fields), fields }
}

pub fn case(scrutinee: Expr, arms: Vec<Arm>, default: Option<Expr>) -> Expr {
    Expr::Case(Box::new(Case { scrutinee, arms, default }))
}

pub fn join(label: Var, parameters: Vec<Var>, body: Expr, scope: Expr) -> Expr {
    Expr::Join(Box::new(Join { label, parameters, body, scope }))
}

/// A loop whose body goes round again by jumping to `label`.
pub fn repeat(label: Var, starts: Vec<(Var, Expr)>, body: Expr) -> Expr {
    let (parameters, values) = starts.into_iter().unzip();
    join(label.clone(), parameters, body, Expr::Jump(label, values))
}
