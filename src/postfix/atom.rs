//! The built-in atoms, and calls to those that M and C provide.

use crate::core::{Arm, CType, Case, Encoding, Expr, Foreign, Primitive, Shape, Var};
use crate::m::Entry;
use crate::options::Integers;
use crate::source::Span;
use std::sync::Arc;

pub const BUILT_IN: [(&str, Primitive); 5] = [
    ("+", Primitive::Add),
    ("-", Primitive::Sub),
    ("*", Primitive::Mul),
    ("/", Primitive::Div),
    ("%", Primitive::Mod),
];

/// The type that keeps an extern from being an atom, if it has one.
pub fn unusable_type(entry: &Entry) -> Option<&'static str> {
    let (foreign, _) = entry.foreign.as_ref()?;
    foreign.parameters.iter().chain([&foreign.result]).find_map(|c_type| match c_type {
        CType::Text => Some("text"),
        CType::F32 => Some("f32"),
        CType::F64 => Some("f64"),
        _ => None,
    })
}

/// The rule of a branch.
pub fn is_positive(value: Expr, integers: Integers, span: Span) -> Expr {
    match value {
        // Subtracting is the only way to compare, and big integers cannot overflow.
        Expr::Primitive(Primitive::Sub, operands, _) if integers == Integers::Big => {
            Expr::Primitive(Primitive::Gt, operands, span)
        }
        _ => Expr::Primitive(Primitive::Gt, vec![value, Expr::Integer(0.into(), span)], span),
    }
}

pub fn call(entry: &Entry, arguments: Vec<Expr>, integers: Integers, span: Span) -> Expr {
    if let Some((foreign, _)) = &entry.foreign {
        return call_c(foreign, arguments, integers, span);
    }
    let atom = Expr::Global(entry.global.clone());
    let value = if arguments.is_empty() { atom } else { Expr::Apply(atom.into(), arguments, span) };
    let (returned, result) = (Var::fresh(""), Var::fresh(""));
    let local = |var: &Var| Expr::Local(var.clone());
    let is_process = Expr::Primitive(Primitive::IsProcess, vec![local(&returned)], span);
    let run = Expr::branch(is_process, Expr::Run(local(&returned).into(), span), local(&returned));
    let void = Arm { shape: Shape::ID, fields: Vec::new(), body: Expr::Integer(0.into(), span) };
    let default = Some(Expr::Coerce(Encoding::Integer, local(&result).into(), span));
    let integer =
        Expr::Case(Box::new(Case { scrutinee: local(&result), arms: vec![void], default }));
    Expr::Let(vec![(returned, value), (result, run)], integer.into())
}

fn call_c(foreign: &Arc<Foreign>, arguments: Vec<Expr>, integers: Integers, span: Span) -> Expr {
    let convert = |(argument, c_type): (Expr, &CType)| match c_type {
        CType::Bool => is_positive(argument, integers, span),
        _ => argument,
    };
    let arguments = arguments.into_iter().zip(&foreign.parameters).map(convert).collect();
    let call = Expr::Foreign(foreign.clone(), arguments, span);
    let number = |value: u8| Expr::Integer(value.into(), span);
    match foreign.result {
        CType::Void => Expr::Let(vec![(Var::fresh(""), call)], number(0).into()),
        CType::Bool => Expr::branch(call, number(1), number(0)),
        CType::Ptr if integers == Integers::Small => {
            Expr::Coerce(Encoding::Integer, call.into(), span)
        }
        _ => call,
    }
}
