//! Arithmetic: a primitive where the types are known, else a function of the library.

use super::build::{integer, primitive};
use super::{Generator, Value, Want};
use crate::core::{Expr, Primitive};
use crate::diagnostic::Diagnostic;
use crate::options::Integers;
use crate::source::Span;
use crate::vitamin::tree::{Arithmetic, Node};
use crate::vitamin::types::{Head, Type};

/// An operation's symbol, its primitives on integers and on reals, and its library function.
fn forms(operation: Arithmetic) -> (&'static str, Primitive, Primitive, &'static str) {
    match operation {
        Arithmetic::Add => ("+", Primitive::Add, Primitive::RealAdd, "%add"),
        Arithmetic::Subtract => ("-", Primitive::Sub, Primitive::RealSub, "%subtract"),
        Arithmetic::Multiply => ("*", Primitive::Mul, Primitive::RealMul, "%multiply"),
        Arithmetic::Divide | Arithmetic::Div | Arithmetic::Mod => {
            ("/", Primitive::Div, Primitive::RealDiv, "%divide")
        }
        Arithmetic::Power => ("^", Primitive::Pow, Primitive::RealPow, "%power"),
    }
}

impl Generator<'_> {
    pub fn arithmetic(&mut self, operation: Arithmetic, operands: &[Node; 2], span: Span) -> Value {
        match operation {
            Arithmetic::Div => return self.whole_division("div", Primitive::Div, operands, span),
            Arithmetic::Mod => return self.whole_division("mod", Primitive::Mod, operands, span),
            _ => {}
        }
        let (symbol, on_integers, on_reals, general) = forms(operation);
        let left = self.number(&operands[0], symbol);
        if left.ty == Type::Never {
            self.infer(&operands[1]);
            return left;
        }
        let right = self.number(&operands[1], symbol);
        let rank = |value: &Value| value.ty.head().and_then(Head::rank);
        let natural = matches!(&right.expr, Expr::Integer(exponent, _) if *exponent >= 0.into());
        let stays_whole = match operation {
            Arithmetic::Divide => false,
            Arithmetic::Power => natural,
            _ => true,
        };
        match (rank(&left), rank(&right), operation) {
            (Some(2), _, Arithmetic::Power) | (_, Some(2), Arithmetic::Power) => {
                self.report(Diagnostic::error(span, "`^` does not work on Complex"))
            }
            (Some(0), Some(0), _) if stays_whole => {
                Value::sure(primitive(on_integers, [left.expr, right.expr], span), Head::Int)
            }
            (Some(0), Some(0), Arithmetic::Divide) if self.options.integers == Integers::Big => {
                self.library("%ratio", vec![left.expr, right.expr], span)
            }
            (Some(0), Some(0), Arithmetic::Power) => {
                self.library(general, vec![left.expr, right.expr], span)
            }
            (Some(0 | 1), Some(0 | 1), _) => {
                Value::sure(primitive(on_reals, self.reals([left, right], span), span), Head::Real)
            }
            (None, _, Arithmetic::Power) if natural => {
                self.library("%natural-power", vec![left.expr, right.expr], span)
            }
            (Some(2), ..) | (_, Some(2), _) => Value::sure(
                self.library(general, vec![left.expr, right.expr], span).expr,
                Head::Complex,
            ),
            _ => self.library(general, vec![left.expr, right.expr], span),
        }
    }

    pub fn reals(&mut self, numbers: [Value; 2], span: Span) -> [Expr; 2] {
        numbers.map(|number| self.convert(number, &Head::Real.into(), span).expr)
    }

    fn whole_division(
        &mut self,
        word: &str,
        division: Primitive,
        operands: &[Node; 2],
        span: Span,
    ) -> Value {
        let want = Want::with_role(Head::Int, || format!("for `{word}`"));
        Value::sure(
            primitive(
                division,
                operands.each_ref().map(|operand| self.value(operand, &want).expr),
                span,
            ),
            Head::Int,
        )
    }

    fn number(&mut self, operand: &Node, symbol: &str) -> Value {
        let value = self.infer(operand);
        let Some(head) = value.ty.head().filter(|head| head.rank().is_none()) else {
            return self.assured(value, operand.span);
        };
        let error = Diagnostic::error(
            operand.span,
            format!("expected a number (Int, Real or Complex) for `{symbol}`, found {}", value.ty),
        );
        let joins = symbol == "+" && matches!(head, Head::String | Head::List);
        self.report(Diagnostic {
            hint: joins.then(|| "`++` joins strings and lists".into()),
            ..error
        })
    }

    pub fn negate(&mut self, operand: &Node, span: Span) -> Value {
        let Value { expr, ty, .. } = self.number(operand, "-");
        match ty.head() {
            Some(Head::Int) => {
                Value::sure(primitive(Primitive::Sub, [integer(0, span), expr], span), ty)
            }
            Some(Head::Real) => Value::sure(primitive(Primitive::RealNeg, [expr], span), ty),
            Some(_) => Value::sure(self.library("%negate", vec![expr], span).expr, ty),
            None => Value::unsure(self.library("%negate", vec![expr], span).expr, Type::Any),
        }
    }
}
