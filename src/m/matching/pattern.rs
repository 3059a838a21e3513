//! Reads a pattern.
//!
//! ```text
//! pattern = "_" | name | integer | text | constant | "(" constructor pattern* ")" | "[" pattern* "]"
//! ```

use crate::core::{Constructor, Name, Var};
use crate::diagnostic::{Diagnostic, nearest};
use crate::m::expand::Expander;
use crate::m::form::Form;
use crate::m::names::numeral;
use crate::m::syntax::{Kind, Sexp, quoted};
use crate::m::unit::{Role, Unit, Variant};
use crate::source::Span;
use crate::stack::deep;
use num_bigint::BigInt;
use std::sync::Arc;

pub enum Pattern {
    Any(Option<Var>),
    Test(Test),
}

pub struct Test {
    pub head: Head,
    pub fields: Vec<Pattern>,
    /// For a `data` constructor.
    pub variant: Option<Variant>,
    pub span: Span,
}

#[derive(Clone, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    Integer(BigInt),
    Text(Name),
    Boolean(bool),
    Pair,
    /// Any `left` ends a list, so `nil` is `(left _)`.
    Left,
    Right,
    Cons,
    Data(Arc<Constructor>),
}

/// The prelude's constructors, and how many patterns each is written with.
const BUILT_IN: [(&str, Head, usize); 7] = [
    ("true", Head::Boolean(true), 0),
    ("false", Head::Boolean(false), 0),
    ("nil", Head::Left, 0),
    ("cons", Head::Cons, 2),
    ("pair", Head::Pair, 2),
    ("left", Head::Left, 1),
    ("right", Head::Right, 1),
];

type Variables = Vec<(Var, Span)>;

fn test(head: Head, mut fields: Vec<Pattern>, variant: Option<Variant>, span: Span) -> Pattern {
    if head == Head::Left && fields.is_empty() {
        fields.push(Pattern::Any(None));
    }
    Pattern::Test(Test { head, fields, variant, span })
}

impl Expander<'_> {
    /// `None` after an error. Its variables are collected either way.
    pub(super) fn pattern(&mut self, sexp: &Sexp, variables: &mut Variables) -> Option<Pattern> {
        let span = sexp.span;
        let literal = |head| Some(test(head, Vec::new(), None, span));
        if let Some(items) = self.bracketed(sexp) {
            let cell = |tail, head| test(Head::Cons, vec![head, tail], None, span);
            return Some(
                self.patterns(items, variables)?.into_iter().rfold(literal(Head::Left)?, cell),
            );
        }
        match (&sexp.kind, sexp.children()) {
            (Kind::Text(text), _) => literal(Head::Text(text.clone())),
            (Kind::Symbol(name), _) => match (self.constructor(name, span), numeral(name)) {
                (Some((head, 0, variant)), _) => Some(test(head, Vec::new(), variant, span)),
                (Some((_, wanted, Some(_))), _) => self.wrong_count(name, wanted, 0, span),
                (_, Some(value)) => literal(Head::Integer(value)),
                // `left`, `right` and `pair` are natural names for the parts of a tree.
                _ => {
                    let var = self.variable(sexp);
                    variables.extend((!var.name.is_empty()).then(|| (var.clone(), span)));
                    Some(Pattern::Any(Some(var).filter(|var| !var.name.is_empty())))
                }
            },
            (_, [head, Sexp { kind: Kind::Symbol(text), .. }])
                if self.is_form(head, Form::Symbol) =>
            {
                literal(Head::Text(text.clone()))
            }
            (_, [Sexp { kind: Kind::Symbol(name), span: at }, fields @ ..]) => {
                let constructor = self.constructor(name, *at);
                let patterns = self.patterns(fields, variables);
                match constructor {
                    Some((head, wanted, variant)) if wanted == fields.len() => {
                        Some(test(head, patterns?, variant, span))
                    }
                    Some((_, wanted, _)) => self.wrong_count(name, wanted, fields.len(), span),
                    None => self.unknown_constructor(name, *at),
                }
            }
            _ => {
                let error = Diagnostic::error(span, "this is not a pattern");
                self.report(
                    error.with_hint("a pattern in round brackets starts with a constructor"),
                );
                None
            }
        }
    }

    fn patterns(&mut self, sexps: &[Sexp], variables: &mut Variables) -> Option<Vec<Pattern>> {
        let all: Vec<_> = deep(|| sexps.iter().map(|it| self.pattern(it, variables)).collect());
        all.into_iter().collect()
    }

    /// A program's own `cons` or `true` is an encoding of the prelude's, so the pattern stays.
    fn constructor(&mut self, name: &Name, span: Span) -> Option<(Head, usize, Option<Variant>)> {
        if let Some(id) = self.resolve_in_pattern(name, span)
            && let Some(Role::Constructor(variant)) = self.library.units[id].role()
        {
            let variant = variant.clone();
            let head = Head::Data(variant.constructor().clone());
            return Some((head, variant.fields.len(), Some(variant)));
        }
        let name = name.strip_prefix("std.").unwrap_or(name);
        BUILT_IN.into_iter().find(|it| it.0 == name).map(|(_, head, fields)| (head, fields, None))
    }

    fn wrong_count(
        &mut self,
        name: &str,
        wanted: usize,
        given: usize,
        span: Span,
    ) -> Option<Pattern> {
        let fields = if wanted == 1 { "field" } else { "fields" };
        let message =
            format!("{} has {wanted} {fields}, but this pattern has {given}", quoted(name));
        let example =
            if wanted == 0 { name.into() } else { format!("({name}{})", " _".repeat(wanted)) };
        self.report(Diagnostic::error(span, message).with_hint(format!("write {example}")));
        None
    }

    fn unknown_constructor(&mut self, name: &str, span: Span) -> Option<Pattern> {
        fn constructor_name(unit: &Unit) -> Option<&str> {
            let Role::Constructor(variant) = unit.role()? else { return None };
            Some(&variant.constructor().name)
        }
        let declared = self.library.units.iter().filter_map(constructor_name);
        let hint = match nearest(name, declared.chain(BUILT_IN.map(|it| it.0))) {
            Some(meant) => format!("did you mean {}?", quoted(meant)),
            None => "constructors are defined by `data`; a list is matched by [a b]".into(),
        };
        let message = format!("{} is not a constructor", quoted(name));
        self.report(Diagnostic::error(span, message).with_hint(hint));
        None
    }
}
