//! Expressions to values and back: `(left chars)` for a symbol, `(right expressions)` for a list.
//!
//! A value that comes back from a macro unchanged is known by its identity, and so keeps its span.

use super::syntax::{Kind, LIST_HEAD, Sexp, TEXT_HEAD};
use crate::core::Encoding;
use crate::interpret::{Budget, Fault, Sandbox, Supplier, Value, View};
use crate::source::Span;
use crate::stack::deep;
use rustc_hash::FxHashMap;

/// How deep the code that macros make may nest.
pub const DEPTH_LIMIT: u32 = 100_000;
/// What passing one expression to a macro, or taking one back, counts as.
pub const STEPS_PER_ITEM: u64 = 25;

/// Each entry keeps alive the thing whose address is its key.
#[derive(Default)]
pub struct Encodings {
    values: FxHashMap<(usize, Span), Value>,
    sexps: FxHashMap<usize, Known>,
}

struct Known {
    _value: Value,
    sexp: Sexp,
    /// A macro that returns one of its constants again must make it anew, with the new span.
    is_made: bool,
}

fn key(sexp: &Sexp) -> (usize, Span) {
    let is_text = usize::from(matches!(sexp.kind, Kind::Text(_)));
    let word = || sexp.as_word().map(|word| word.as_ptr().addr() + is_text);
    (sexp.identity().or_else(word).unwrap_or_default(), sexp.span)
}

impl Encodings {
    pub fn encode(&mut self, sexp: &Sexp) -> Value {
        if let Some(value) = self.values.get(&key(sexp)) {
            return value.clone();
        }
        let symbol = |name: &str| Value::left(Value::text(name));
        let value = match &sexp.kind {
            Kind::Symbol(name) => symbol(name),
            Kind::Text(text) => Value::right(Value::list([symbol(TEXT_HEAD), symbol(text)])),
            Kind::List(items) => Value::right(self.encode_all(None, items)),
            Kind::Brackets(items) => Value::right(self.encode_all(Some(symbol(LIST_HEAD)), items)),
        };
        self.remember(&value, sexp, false);
        value
    }

    pub fn encode_all(&mut self, head: Option<Value>, items: &[Sexp]) -> Value {
        let items: Vec<_> = deep(|| items.iter().map(|item| self.encode(item)).collect());
        Value::list(head.into_iter().chain(items))
    }

    fn remember(&mut self, value: &Value, sexp: &Sexp, is_made: bool) {
        if let Some(identity) = value.identity() {
            self.values.insert(key(sexp), value.clone());
            self.sexps
                .insert(identity, Known { _value: value.clone(), sexp: sexp.clone(), is_made });
        }
    }
}

pub enum Undecodable {
    Fault(Fault),
    /// The part that is wrong, and what it should have been.
    Misfit(Value, &'static str),
    TooDeep,
}

impl From<Fault> for Undecodable {
    fn from(fault: Fault) -> Undecodable {
        Undecodable::Fault(fault)
    }
}

pub struct Decoder<'a, 's> {
    pub encodings: &'a mut Encodings,
    pub sandbox: &'a Sandbox,
    pub budget: &'a mut Budget,
    pub supplier: &'a mut Supplier<'s>,
    /// The macro call, whose span new expressions take.
    pub span: Span,
}

impl Decoder<'_, '_> {
    pub fn decode(&mut self, value: &Value, depth: u32) -> Result<Sexp, Undecodable> {
        const EXPRESSION: &str = "`(left text)` or `(right list)`";
        self.budget.charge(STEPS_PER_ITEM)?;
        let known = value.identity().and_then(|it| self.encodings.sexps.get(&it));
        if let Some(known) = known.filter(|it| !it.is_made || it.sexp.span == self.span) {
            return Ok(known.sexp.clone());
        }
        if depth > DEPTH_LIMIT {
            return Err(Undecodable::TooDeep);
        }
        self.budget.charge(3 * STEPS_PER_ITEM)?;
        let sexp = match self.coerce(Encoding::Either, value, EXPRESSION)?.view() {
            View::Left(name) => match self.coerce(Encoding::Text, name, "a text")?.view() {
                View::Text(name) => {
                    self.budget.charge(name.len() as u64)?;
                    Sexp::symbol(name, self.span)
                }
                _ => unreachable!("it was coerced"),
            },
            View::Right(items) => {
                // An integer is a `right` too, and what it holds would puzzle the reader.
                let items = match self.coerce(Encoding::List, items, "a list") {
                    Err(Undecodable::Misfit(..)) => {
                        Err(Undecodable::Misfit(value.clone(), EXPRESSION))
                    }
                    outcome => outcome,
                }?;
                Sexp::list(deep(|| self.decode_all(&items, depth))?, self.span)
            }
            _ => return Err(Undecodable::Misfit(value.clone(), EXPRESSION)),
        };
        self.encodings.remember(value, &sexp, true);
        Ok(sexp)
    }

    fn decode_all(&mut self, list: &Value, depth: u32) -> Result<Vec<Sexp>, Undecodable> {
        let (mut items, mut rest) = (Vec::new(), list.clone());
        while let View::Cons(head, tail) = self.coerce(Encoding::List, &rest, "a list")?.view() {
            items.push(self.decode(head, depth + 1)?);
            rest = tail.clone();
        }
        Ok(items)
    }

    fn coerce(
        &mut self,
        encoding: Encoding,
        value: &Value,
        wanted: &'static str,
    ) -> Result<Value, Undecodable> {
        match self.sandbox.coerce(encoding, value.clone(), self.budget, self.supplier) {
            Err(Fault::Error(failure)) if failure.blame.is_none() => {
                Err(Undecodable::Misfit(value.clone(), wanted))
            }
            outcome => Ok(outcome?),
        }
    }
}
