//! Lists, tuples, strings and fields.

use super::build::{self, apply, arm, case, lets, local, named, naming, primitive, temporary};
use super::{Generator, Value, Want};
use crate::core::{Expr, Name, Primitive, Shape, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Builder, ConstructorId, Node, field_reader};
use crate::vitamin::types::{Head, Type, pairwise};

/// A field that more constructors have is read by a function, when the type is not known.
const MOST_ARMS_IN_PLACE: usize = 4;

impl Generator<'_> {
    pub fn list(&mut self, items: &[Node], want: &Want) -> Value {
        let want = want.part(&Head::List, 0);
        let values: Vec<Value> = items.iter().map(|item| self.value(item, &want)).collect();
        let item = values.iter().fold(Type::Never, |joined, value| joined.join(&value.ty));
        let exprs: Vec<Expr> = values.into_iter().map(|value| value.expr).collect();
        Value::sure(
            if exprs.is_empty() { Expr::constant(Shape::Nil) } else { Expr::List(exprs) },
            Type::list(item),
        )
    }

    pub fn tuple(&mut self, parts: &[Node], want: &Want) -> Value {
        let head = Head::Tuple(parts.len());
        let values = parts
            .iter()
            .enumerate()
            .map(|(index, part)| self.value(part, &want.part(&head, index)));
        let (exprs, types): (Vec<_>, Vec<_>) = values.map(|value| (value.expr, value.ty)).unzip();
        Value::sure(
            Expr::Construct(self.world.shape(Builder::Tuple(parts.len())), exprs),
            Type::of(head, types),
        )
    }

    pub fn cons(&mut self, [head, tail]: &[Node; 2], want: &Want) -> Value {
        let item = want.part(&Head::List, 0);
        let head = self.value(head, &item);
        let tail = self.value(tail, &Want::with_role(Type::list(item.ty), || "after `::`".into()));
        let ty = Type::list(head.ty.join(&tail.ty.part(&Head::List, 0)));
        Value::sure(Expr::Construct(Shape::Cons, vec![head.expr, tail.expr]), ty)
    }

    pub fn concat(&mut self, parts: &[Node], span: Span) -> Value {
        let values: Vec<Value> = parts.iter().map(|part| self.infer(part)).collect();
        let known = values
            .iter()
            .filter_map(|value| value.ty.head())
            .find(|head| matches!(head, Head::String | Head::List));
        let either = || Type::OneOf([Head::String.into(), Head::List.into()].into());
        let want =
            Want::with_role(known.cloned().map_or_else(either, Type::from), || "for `++`".into());
        let converted = values
            .into_iter()
            .zip(parts)
            .map(|(value, part)| self.convert(value, &want, part.span));
        let (exprs, types): (Vec<_>, Vec<_>) =
            converted.map(|value| (value.expr, value.ty)).unzip();
        if want.ty.is(&Head::String) {
            return joined(exprs, span);
        }
        let mut bindings = Vec::new();
        let operands: Vec<Var> = exprs.into_iter().map(|expr| named(expr, &mut bindings)).collect();
        let function = if want.ty.is(&Head::List) { "%append" } else { "%concat" };
        let last = operands.into_iter().rev().reduce(|rest, front| {
            named(
                self.library(function, vec![local(&front), local(&rest)], span).expr,
                &mut bindings,
            )
        });
        let Some(last) = last else {
            return self.report(Diagnostic::error(span, "`++` needs operands"));
        };
        let ty = types.iter().fold(Type::Never, |joined, ty| joined.join(ty));
        let expr = lets(bindings, local(&last));
        if want.ty.is(&Head::List) { Value::sure(expr, ty) } else { Value::any(expr) }
    }

    pub fn interpolate(&mut self, parts: &[Node], span: Span) -> Value {
        let mut text = |part| {
            let value = self.infer(part);
            match value.ty.head().filter(|_| value.sure) {
                Some(Head::String) => value.expr,
                Some(Head::Int) => self.library("String(Int)", vec![value.expr], span).expr,
                _ => self.library("String", vec![value.expr], span).expr,
            }
        };
        joined(parts.iter().map(&mut text).collect(), span)
    }

    pub fn contains(&mut self, [item, whole]: &[Node; 2], span: Span) -> Value {
        let sought = self.infer(item);
        let either = Type::OneOf([Head::List.into(), Head::String.into()].into());
        let whole = self.value(whole, &Want::with_role(either, || "after `in`".into()));
        if !whole.ty.is(&Head::String) {
            return self.library("%contains", vec![sought.expr, whole.expr], span);
        }
        let sought = self.convert(
            sought,
            &Want::with_role(Head::String, || "before `in`".into()),
            item.span,
        );
        let whole = self.assured(whole, span);
        let expr = naming(sought.expr, |sought| {
            primitive(Primitive::TextContains, [whole.expr, local(sought)], span)
        });
        Value::sure(expr, Head::Bool)
    }

    /// The type of each field of a value, and whether it was checked when the value was built.
    pub fn fields(&self, builder: Builder, ty: &Type) -> Vec<(Type, bool)> {
        let head = self.world.head(builder);
        match builder {
            Builder::Unit | Builder::Boolean(_) | Builder::Empty => Vec::new(),
            Builder::Cons => {
                vec![(ty.part(&head, 0), false), (Type::list(ty.part(&head, 0)), true)]
            }
            Builder::Tuple(size) => (0..size).map(|index| (ty.part(&head, index), false)).collect(),
            Builder::Data(constructor) => {
                let signature = &self.world[constructor].signature;
                let solution =
                    pairwise(&signature.generics, if ty.is(&head) { ty.arguments() } else { &[] });
                let fields = signature.parameters.iter();
                fields
                    .map(|(_, declared)| {
                        (declared.substituted(&solution), declared.head().is_some())
                    })
                    .collect()
            }
        }
    }

    pub fn field(&mut self, subject: &Node, name: &Name, span: Span) -> Value {
        let subject = self.infer(subject);
        let Some(everywhere) = self.world.fields.get(name) else { return self.mistake() };
        let places: Vec<(ConstructorId, usize)> = match subject.ty.head() {
            Some(head) => self
                .world
                .builders(head)
                .into_iter()
                .filter_map(|builder| self.place_of(name, builder))
                .collect(),
            None if everywhere.len() <= MOST_ARMS_IN_PLACE => everywhere.clone(),
            None => {
                return Value::any(apply(
                    Expr::Global(field_reader(name)),
                    vec![subject.expr, self.location(span)],
                    span,
                ));
            }
        };
        if places.is_empty() {
            return self
                .report(Diagnostic::error(span, format!("{} has no field `{name}`", subject.ty)));
        }
        let types = places.iter().map(|&(constructor, index)| {
            self.fields(Builder::Data(constructor), &subject.ty).swap_remove(index)
        });
        let (ty, sure) = types
            .fold((Type::Never, true), |(joined, all), (ty, sure)| (joined.join(&ty), all && sure));
        let complete = subject.sure
            && subject
                .ty
                .head()
                .is_some_and(|head| self.world.builders(head).len() == places.len());
        let expr = naming(subject.expr, |subject| {
            let failure =
                || primitive(Primitive::Error, [self.no_field(name, subject, span)], span);
            self.read_field(&places, subject, (!complete).then(failure))
        });
        if sure && ty != Type::Any { Value::sure(expr, ty) } else { Value::unsure(expr, ty) }
    }

    fn place_of(&self, name: &Name, builder: Builder) -> Option<(ConstructorId, usize)> {
        let Builder::Data(constructor) = builder else { return None };
        Some((
            constructor,
            self.world[constructor].signature.parameters.iter().position(|(own, _)| own == name)?,
        ))
    }

    fn read_field(
        &self,
        places: &[(ConstructorId, usize)],
        subject: &Var,
        default: Option<Expr>,
    ) -> Expr {
        let read = |&(constructor, index): &(ConstructorId, usize)| {
            arm(self.world.shape(Builder::Data(constructor)), |fields| local(&fields[index]))
        };
        let mut arms: Vec<_> = places.iter().map(read).collect();
        arms.sort_by(|first, second| first.shape.cmp(&second.shape));
        case(local(subject), arms, default)
    }

    fn no_field(&self, name: &str, subject: &Var, span: Span) -> Expr {
        self.library("%no-field", vec![local(subject), build::text(name)], span).expr
    }

    /// The function that reads a field of any value.
    pub fn field_reader(&self, name: &Name, span: Span) -> Expr {
        let (subject, location) = (temporary(), temporary());
        let message = primitive(
            Primitive::TextAppend,
            [self.no_field(name, &subject, span), local(&location)],
            span,
        );
        let body = self.read_field(
            &self.world.fields[name],
            &subject,
            Some(primitive(Primitive::Error, [message], span)),
        );
        Expr::Lambda(build::lambda(vec![subject, location], body))
    }
}

fn joined(mut texts: Vec<Expr>, span: Span) -> Value {
    let expr = match texts.len() {
        0 => build::text(""),
        1 => texts.remove(0),
        2 => primitive(Primitive::TextAppend, texts, span),
        _ => primitive(Primitive::TextConcat, [Expr::List(texts)], span),
    };
    Value::sure(expr, Head::String)
}
