//! Checks types and writes the core language, in one walk.
//!
//! | Vitamin | core |
//! |---|---|
//! | `Int`, `Real`, `String`, `Bool`, `List` | the native forms; `nil` is `Shape::ID` |
//! | tuple, `data`, `Complex` | data shapes |
//! | function | a lambda; with no parameters, one of a dummy, which as a value is in a `%thunk` |
//! | variable that is assigned to | a cell |
//!
//! A run-time check looks at little more than the `Head` of a type, so it takes constant time. In
//! return, what comes out of a list, a tuple or a function value is not `sure` of its type, and
//! is checked once something relies on that. The caller of a known function checks its arguments.

mod arithmetic;
mod build;
mod calls;
mod collections;
mod comparison;
mod control;
mod convert;
mod coverage;
mod decide;
mod foreign;
mod functions;
mod link;
mod patterns;
mod prune;
mod tables;
mod variables;

pub use link::{for_macro, program};

use super::syntax::Literal;
use super::tree::{Builder, Item, Kind, Node, VariableId, World};
use super::types::{Head, Type};
use crate::core::{Expr, Name, Primitive, Var};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{SourceMap, Span};
use build::unit;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use variables::Slot;

struct Generator<'a> {
    world: &'a World,
    sources: &'a SourceMap,
    options: &'a Options,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// Whether it has met an error, its own or an earlier stage's.
    failed: bool,
    /// Whether the code is to run at compile time.
    for_macro: bool,
    slots: FxHashMap<VariableId, Slot>,
    /// The shared variables that start as literals and never change, with their values.
    constants: Vec<(VariableId, Expr)>,
    assigned_early: FxHashSet<VariableId>,
    frame: Frame,
}

/// What surrounds the node that is being generated.
#[derive(Clone, Default)]
struct Frame {
    /// The definition that a run-time error names.
    blame: Option<Name>,
    /// In the library: the parameter that says where the caller is.
    location: Option<Var>,
    /// Whether it is a file's statement, which runs after those generated before it.
    in_script: bool,
    result: Want,
    innermost_loop: Option<control::Loop>,
}

/// An expression, and what is known of it.
struct Value {
    expr: Expr,
    ty: Type,
    /// Whether it certainly has the type's head, or is only meant to.
    sure: bool,
}

/// The type that a place asks for, and words for the place, such as "for `n` of `f`".
#[derive(Clone)]
struct Want {
    ty: Type,
    role: Option<Rc<str>>,
    /// Whether the value is a function's result.
    is_tail: bool,
}

impl Value {
    fn sure(expr: Expr, ty: impl Into<Type>) -> Value {
        Value { expr, ty: ty.into(), sure: true }
    }

    fn unsure(expr: Expr, ty: Type) -> Value {
        Value { expr, ty: if ty == Type::Never { Type::Any } else { ty }, sure: false }
    }

    fn any(expr: Expr) -> Value {
        Value::unsure(expr, Type::Any)
    }

    /// Declared with a type that was checked on its way in; a type parameter cannot have been.
    fn declared(expr: Expr, declared: &Type, instantiated: Type) -> Value {
        match declared {
            Type::Of(..) | Type::Never => Value::sure(expr, instantiated),
            Type::OneOf(_) => Value::any(expr),
            _ => Value::unsure(expr, instantiated),
        }
    }

    /// The same facts about another expression.
    fn with(&self, expr: Expr) -> Value {
        Value { expr, ty: self.ty.clone(), sure: self.sure }
    }

    fn map(self, change: impl FnOnce(Expr) -> Expr) -> Value {
        Value { expr: change(self.expr), ..self }
    }

    fn is_surely(&self, head: &Head) -> bool {
        self.sure && self.ty.is(head)
    }
}

impl Default for Want {
    fn default() -> Want {
        Type::Any.into()
    }
}

impl<T: Into<Type>> From<T> for Want {
    fn from(ty: T) -> Want {
        Want { ty: ty.into(), role: None, is_tail: false }
    }
}

impl Want {
    fn with_role(ty: impl Into<Type>, role: impl FnOnce() -> String) -> Want {
        let ty = ty.into();
        Want { role: (ty != Type::Any).then(|| role().into()), ty, is_tail: false }
    }

    /// What is wanted of a part of the value.
    fn part(&self, head: &Head, index: usize) -> Want {
        self.ty.part(head, index).into()
    }
}

impl Generator<'_> {
    fn infer(&mut self, node: &Node) -> Value {
        self.value(node, &Want::default())
    }

    /// Forms with branches pass the wanted type on to them, which keeps tail calls.
    fn value(&mut self, node: &Node, want: &Want) -> Value {
        crate::stack::deep(|| match &node.kind {
            Kind::Block(statements) if !statements.is_empty() => {
                self.block(statements, want, node.span)
            }
            Kind::If(parts) => self.conditional(parts, want),
            Kind::Match(subject, clauses) => self.matching(subject, clauses, want, node.span),
            _ => {
                let value = self.simple(node, want);
                self.convert(value, want, node.span)
            }
        })
    }

    fn simple(&mut self, node: &Node, want: &Want) -> Value {
        let span = node.span;
        match &node.kind {
            Kind::Literal(literal) => self.literal(literal, span),
            Kind::Item(Item::Variable(variable)) if self.known(node).is_none() => {
                self.read(*variable, span)
            }
            Kind::Item(_) => self.item(node),
            Kind::M(name, entry) => self.m_value(name, entry, span),
            Kind::Call(callee, arguments) => self.call(callee, arguments, want, span),
            Kind::Primitive(primitive, arguments) => self.primitive(*primitive, arguments, span),
            Kind::Field(subject, name) => self.field(subject, name, span),
            Kind::Lambda(lambda) => self.lambda_value(lambda, want),
            Kind::List(items) => self.list(items, want),
            Kind::Tuple(parts) => self.tuple(parts, want),
            Kind::Cons(parts) => self.cons(parts, want),
            Kind::Concat(parts) => self.concat(parts, span),
            Kind::Interpolate(parts) => self.interpolate(parts, span),
            Kind::Contains(parts) => self.contains(parts, span),
            Kind::Arithmetic(operation, operands) => self.arithmetic(*operation, operands, span),
            Kind::Negate(operand) => self.negate(operand, span),
            Kind::Compare(first, links) => self.comparisons(first, links, span),
            Kind::Not(_) | Kind::And(_) | Kind::Or(_) => self.logic(&node.kind, want),
            Kind::Assign(variable, value) => self.assign(*variable, value, span),
            Kind::While(parts) => self.while_loop(parts),
            Kind::For(pattern, parts) => self.for_loop(pattern, parts, span),
            Kind::Break | Kind::Continue | Kind::Return(_) => self.jump(&node.kind),
            Kind::Block(_) | Kind::If(_) | Kind::Match(..) => Value::sure(unit(), Head::Unit),
            Kind::Error => self.mistake(),
        }
    }

    fn literal(&self, literal: &Literal, span: Span) -> Value {
        match literal {
            Literal::Integer(integer) => {
                Value::sure(Expr::Integer(integer.clone(), span), Head::Int)
            }
            Literal::Real(real) => Value::sure(Expr::Real(*real), Head::Real),
            Literal::Complex(re, im) => Value::sure(
                self.construct("%complex", vec![Expr::Real(*re), Expr::Real(*im)]),
                Head::Complex,
            ),
            Literal::Text(text) => Value::sure(Expr::Text(text.clone()), Head::String),
            Literal::Boolean(value) => Value::sure(Expr::boolean(*value), Head::Bool),
            Literal::Nil => Value::sure(unit(), Head::Unit),
        }
    }

    /// Only the library has these, and it answers for their operands.
    fn primitive(&mut self, primitive: Primitive, arguments: &[Node], span: Span) -> Value {
        use crate::core::Kind as Of;
        let expr = Expr::Primitive(
            primitive,
            arguments.iter().map(|node| self.infer(node).expr).collect(),
            span,
        );
        match primitive.result() {
            Of::Integer => Value::sure(expr, Head::Int),
            Of::Boolean => Value::sure(expr, Head::Bool),
            Of::Text => Value::sure(expr, Head::String),
            Of::Real => Value::sure(expr, Head::Real),
            Of::TextList => Value::sure(expr, Type::list(Head::String.into())),
            Of::Unit => Value::sure(expr, Head::Unit),
            Of::Never => Value::sure(expr, Type::Never),
            _ => Value::any(expr),
        }
    }

    /// Builds a value with one of the library's constructors.
    fn construct(&self, name: &str, fields: Vec<Expr>) -> Expr {
        Expr::Construct(
            self.world.shape(Builder::Data(self.world.library_constructor(name))),
            fields,
        )
    }

    /// A value that fits anywhere, so that one error leads to no more.
    fn mistake(&mut self) -> Value {
        self.failed = true;
        Value::sure(unit(), Type::Never)
    }

    fn report(&mut self, error: Diagnostic) -> Value {
        self.diagnostics.push(error);
        self.mistake()
    }
}
