//! Where a value meets a wanted type: an error now, a check at run time, or nothing.

use super::build::{
    apply, arm, case, integer, lets, local, naming, primitive, repeat, temporary, text, then, unit,
};
use super::{Generator, Value, Want};
use crate::core::{Expr, Primitive, Shape, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Builder, Item};
use crate::vitamin::types::{Head, Type};

/// How many of a list's items are checked with the list. The rest wait until they are used.
const ITEMS_CHECKED: u32 = 16;

impl Want {
    /// The start of a message: "expected Int for `n` of `f`, found ".
    fn complaint(&self, ty: &dyn std::fmt::Display) -> String {
        format!(
            "expected {ty}{}{}, found ",
            if self.role.is_some() { " " } else { "" },
            self.role.as_deref().unwrap_or("")
        )
    }
}

impl Generator<'_> {
    pub fn convert(&mut self, value: Value, want: &Want, span: Span) -> Value {
        if !value.ty.fits(&want.ty) {
            return self.report(mismatch(&value.ty, want, span));
        }
        let ty = value.ty.narrowed(&want.ty);
        let Some(head) = want.ty.head().filter(|_| value.ty != Type::Never) else {
            return Value { sure: value.sure && ty == value.ty, ty, ..value };
        };
        let says_less = !value.ty.implies(&want.ty)
            && !want.ty.arguments().iter().all(|part| part.head().is_none());
        let mut expr = self.with_head(value, head, want, span);
        if says_less {
            expr = naming(expr, |subject| {
                then(self.check_parts(subject, &want.ty, want, span), local(subject))
            });
        }
        Value::sure(expr, ty)
    }

    /// Checks a value against its own type, so that it can be relied on.
    pub fn assured(&mut self, value: Value, span: Span) -> Value {
        let want = value.ty.clone().into();
        self.convert(value, &want, span)
    }

    fn with_head(&self, value: Value, head: &Head, want: &Want, span: Span) -> Expr {
        if value.is_surely(head) {
            return value.expr;
        }
        if value.is_surely(&Head::Int) && *head == Head::Real {
            return real_from_integer(value.expr, span);
        }
        naming(value.expr, |subject| {
            let failure = self.failure(&want.complaint(head), subject, span);
            let otherwise = match head {
                Head::Real => self.choose(
                    &Head::Int,
                    subject,
                    || real_from_integer(local(subject), span),
                    failure,
                    span,
                ),
                Head::Complex => {
                    let is_scalar = self.library("%is-scalar", vec![local(subject)], span).expr;
                    Expr::branch(
                        is_scalar,
                        self.library("%as-complex", vec![local(subject)], span).expr,
                        failure,
                    )
                }
                _ => failure,
            };
            self.choose(head, subject, || local(subject), otherwise, span)
        })
    }

    /// Tests whether a value has a head.
    pub fn choose(
        &self,
        head: &Head,
        subject: &Var,
        yes: impl Fn() -> Expr,
        no: Expr,
        span: Span,
    ) -> Expr {
        let test = match head {
            Head::Int => primitive(Primitive::IsInteger, [local(subject)], span),
            Head::Real => primitive(Primitive::IsReal, [local(subject)], span),
            Head::String => primitive(Primitive::IsText, [local(subject)], span),
            Head::Function(count @ 1..) => {
                let arity = primitive(Primitive::Arity, [local(subject)], span);
                primitive(Primitive::Eq, [arity, integer(*count, span)], span)
            }
            _ => {
                let builders = self.world.builders(head).into_iter();
                let arms =
                    builders.map(|builder| arm(self.world.shape(builder), |_| yes())).collect();
                return case(local(subject), arms, Some(no));
            }
        };
        Expr::branch(test, yes(), no)
    }

    /// A run-time error whose message ends with the type of a value.
    pub fn failure(&self, start: &str, subject: &Var, span: Span) -> Expr {
        let message = self.library("%and-type", vec![text(start), local(subject)], span);
        primitive(Primitive::Error, [message.expr], span)
    }

    /// Checks the parts of a value that has the right head, as far as constant time allows.
    fn check_parts(&self, subject: &Var, ty: &Type, whole: &Want, span: Span) -> Expr {
        let check_all = |parts: Vec<(&Var, Type)>| {
            let checks =
                parts.into_iter().filter_map(|(part, ty)| self.check_part(part, &ty, whole, span));
            lets(checks.map(|check| (temporary(), check)).collect(), unit())
        };
        match ty.head() {
            Some(Head::List) => {
                let (again, rest, left) = (temporary(), temporary(), temporary());
                let next = arm(Shape::Cons, |fields| {
                    let fewer = primitive(Primitive::Sub, [local(&left), integer(1, span)], span);
                    let more = primitive(Primitive::Gt, [local(&left), integer(1, span)], span);
                    let go_on = Expr::branch(
                        more,
                        Expr::Jump(again.clone(), vec![local(&fields[1]), fewer]),
                        unit(),
                    );
                    then(check_all(vec![(&fields[0], ty.part(&Head::List, 0))]), go_on)
                });
                let body = case(local(&rest), vec![next], Some(unit()));
                repeat(
                    again,
                    vec![(rest, local(subject)), (left, integer(ITEMS_CHECKED, span))],
                    body,
                )
            }
            Some(head @ (Head::Tuple(_) | Head::Data(..))) => {
                let arms = self.world.builders(head).into_iter().map(|builder| {
                    let parts = self.parameter_fields(builder, ty);
                    arm(self.world.shape(builder), |fields| {
                        check_all(fields.iter().zip(parts).collect())
                    })
                });
                case(local(subject), arms.collect(), None)
            }
            _ => unit(),
        }
    }

    /// The types of the fields that hold a type's own arguments; `Any` for the others.
    fn parameter_fields(&self, builder: Builder, ty: &Type) -> Vec<Type> {
        let fields = self.fields(builder, ty).into_iter();
        fields.map(|(ty, sure)| if sure { Type::Any } else { ty }).collect()
    }

    fn check_part(&self, part: &Var, ty: &Type, whole: &Want, span: Span) -> Option<Expr> {
        let head = ty.head()?;
        let role = format!(
            "in the {}{}",
            whole.ty,
            whole.role.as_ref().map_or(String::new(), |role| format!(" {role}"))
        );
        let want = Want::with_role(ty.clone(), || role);
        let checked = self.with_head(Value::any(local(part)), head, &want, span);
        let has_parts = ty.arguments().iter().any(|inner| inner.head().is_some());
        Some(if has_parts {
            then(checked, self.check_parts(part, ty, whole, span))
        } else {
            checked
        })
    }

    /// Calls a function of the library with arguments that are known to fit.
    pub fn library(&self, name: &str, mut arguments: Vec<Expr>, span: Span) -> Value {
        let Item::Function(function) = self.world.library[name] else {
            unreachable!("{name} is a function")
        };
        let function = &self.world[function];
        arguments.extend(function.signature.located.then(|| self.location(span)));
        let result = &function.signature.result;
        Value::declared(
            apply(Expr::Global(function.global.clone()), arguments, span),
            result,
            result.clone(),
        )
    }

    /// The end of the message of an error that the library raises for the code here.
    pub fn location(&self, span: Span) -> Expr {
        match (&self.frame.location, &self.frame.blame) {
            (Some(callers), _) => local(callers),
            (None, Some(name)) if self.options.debug => {
                let file = self.sources.file(span.file);
                text(format!(" (in {name} at {}:{})", file.name, file.line(span.start)))
            }
            (None, Some(name)) => text(format!(" (in {name})")),
            (None, None) => text(""),
        }
    }
}

pub fn mismatch(found: &Type, want: &Want, span: Span) -> Diagnostic {
    let hint = match (found.head(), want.ty.head()) {
        (Some(Head::Real), Some(Head::Int)) => {
            Some("`Int(x)` and `floor(x)` make an Int; `div` divides Ints")
        }
        (Some(Head::Int | Head::Real), Some(Head::String)) => {
            Some("`String(x)` makes a string of any value")
        }
        (Some(Head::Function(0)), _) => Some("`{ … }` here is a lambda; `{ … }()` would call it"),
        _ => None,
    };
    let error = Diagnostic::error(span, format!("{}{found}", want.complaint(&want.ty)));
    Diagnostic { hint: hint.map(String::from), ..error }
}

fn real_from_integer(expr: Expr, span: Span) -> Expr {
    match &expr {
        Expr::Integer(literal, _) if let Ok(exact) = i32::try_from(literal) => {
            Expr::Real(exact.into())
        }
        _ => primitive(Primitive::RealFromInteger, [expr], span),
    }
}
