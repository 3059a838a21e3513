//! Calls of the definitions and externs of M files.

use super::build::{self, apply, local, temporary};
use super::calls::{Argument, wrong_count};
use super::{Generator, Value, Want};
use crate::core::{CType, Expr, Foreign, Name};
use crate::diagnostic::Diagnostic;
use crate::m::Entry;
use crate::source::Span;
use crate::vitamin::tree::Signature;
use crate::vitamin::types::{Head, Type};
use std::sync::Arc;

impl Generator<'_> {
    /// A definition that is named and not called.
    pub fn m_value(&mut self, name: &Name, entry: &Entry, span: Span) -> Value {
        if entry.parameters == 0 && entry.foreign.is_none() {
            return self.call_m(name, entry, Vec::new(), span);
        }
        let parameters: Vec<_> = (0..entry.parameters).map(|_| temporary()).collect();
        let arguments = parameters.iter().map(|own| Argument::Value(Value::any(local(own)), span));
        let body = self.call_m(name, entry, arguments.collect(), span);
        let function = Expr::Lambda(build::lambda(parameters, body.expr));
        self.function_value(function, &Signature::untyped(name.clone(), entry.parameters))
    }

    pub fn call_m(
        &mut self,
        name: &Name,
        entry: &Entry,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Value {
        if let Some((foreign, _)) = &entry.foreign {
            return self.call_c(name, foreign, arguments, span);
        }
        let exprs: Vec<Expr> = arguments.into_iter().map(|argument| self.for_m(argument)).collect();
        let definition = Expr::Global(entry.global.clone());
        let result = if exprs.is_empty() { definition } else { apply(definition, exprs, span) };
        self.library("%from-m", vec![result], span)
    }

    fn for_m(&mut self, argument: Argument) -> Expr {
        let (value, span) = self.argument(argument, &Want::default());
        let mut innermost = &value.ty;
        while let (true, [item]) = (innermost.is(&Head::List), innermost.arguments()) {
            innermost = item;
        }
        match innermost.head() {
            Some(Head::Int | Head::Bool | Head::String)
                if value.is_surely(innermost.head().expect("a head")) =>
            {
                value.expr
            }
            None | Some(Head::Int | Head::Bool | Head::String | Head::Unit) => {
                self.library("%to-m", vec![value.expr], span).expr
            }
            Some(head) => {
                let what = if let Head::Function(_) = head {
                    "a function".into()
                } else {
                    head.to_string()
                };
                let error = Diagnostic::error(span, format!("{what} cannot be passed to M"));
                self.report(error.with_hint("integers, booleans, strings and lists of them can"))
                    .expr
            }
        }
    }

    fn call_c(
        &mut self,
        name: &Name,
        foreign: &Arc<Foreign>,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Value {
        if arguments.len() != foreign.parameters.len() {
            let error = wrong_count(name, foreign.parameters.len(), arguments.len(), span);
            return self
                .abandon_call(error.with_related(foreign.span, "it is declared here"), arguments);
        }
        let exprs = arguments.into_iter().zip(&foreign.parameters).enumerate().map(
            |(index, (argument, &taken))| {
                let want = Want::with_role(vitamin_type(taken), || {
                    format!("for argument {} of `{name}`", index + 1)
                });
                self.argument(argument, &want).0.expr
            },
        );
        let expr = Expr::Foreign(foreign.clone(), exprs.collect(), span);
        let result = vitamin_type(foreign.result);
        Value::declared(expr, &result, result.clone())
    }
}

fn vitamin_type(c_type: CType) -> Type {
    match c_type {
        CType::Bool => Head::Bool.into(),
        CType::Text => Head::String.into(),
        CType::F32 | CType::F64 => Head::Real.into(),
        CType::Void => Head::Unit.into(),
        // It may be too wide for an integer, and C checks it.
        CType::Ptr => Type::Any,
        _ => Head::Int.into(),
    }
}
