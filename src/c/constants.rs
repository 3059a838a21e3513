//! Literals: the expressions that stand for them, and the static data behind those.

use super::cells::{Cell, Field};
use super::context::{Context, LONGEST_LITERAL, small_integer};
use super::survey::Symbol;
use super::syntax::{Declaration, Effect, Expr, Type, Word};
use crate::ir::{Atom, Site};
use crate::options::Integers;
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;
use std::sync::Arc;

pub fn text(context: &Context, text: &Arc<str>) -> Expr {
    reference(context.word(&Symbol::Text(text.clone())))
}

pub fn cell(context: &Context, index: usize) -> Expr {
    reference(context.word(&Symbol::Cell(index)))
}

pub fn real(value: f64) -> Expr {
    match value {
        f64::INFINITY => Expr::query("m2c_infinity", []),
        f64::NEG_INFINITY => Expr::query("m2c_real_neg", [real(f64::INFINITY)]),
        _ if value.is_nan() => Expr::query("m2c_nan", []),
        _ => Expr::number(format!("{value:?}")),
    }
}

/// Whether it is small depends on the target, so C decides: at compile time, if it optimises.
pub fn integer(context: &Context, value: &BigInt, site: &Site) -> Expr {
    let blame = overflow_blame(context, site);
    let is_small = context.options.integers == Integers::Small;
    match value.to_i64().filter(|&word| word << 1 >> 1 == word) {
        Some(word) => {
            let convert = if i32::try_from(word).is_ok() { "m2c_from_i32" } else { "m2c_from_i64" };
            // With big integers it cannot fail, and nothing sees when it allocates.
            let effect = if is_small { Effect::Acts } else { Effect::Reads };
            Expr::Call(convert.into(), vec![Expr::number(word), blame], effect)
        }
        // No target has room for it, and this says so.
        None if is_small => Expr::call("m2c_from_i64", [Expr::word("INT64_MAX"), blame]),
        None => {
            let constant = context.word(&Symbol::Integer(value.clone()));
            Expr::call("m2c_big_literal", [reference(constant)])
        }
    }
}

pub fn list(context: &Context, items: &Arc<[i64]>, site: &Site) -> Expr {
    let table = context.word(&Symbol::Table(items.clone()));
    if is_static(items) {
        return reference(table);
    }
    Expr::call(
        "m2c_integer_list",
        [table, Expr::number(items.len()), overflow_blame(context, site)],
    )
}

fn overflow_blame(context: &Context, site: &Site) -> Expr {
    match context.options.integers {
        Integers::Small => context.blame(site),
        _ => Expr::word("NULL"),
    }
}

fn reference(constant: Expr) -> Expr {
    Expr::constant("M2C_REF", [constant])
}

/// Whether the cells themselves can be constants, since each item is small on every target.
fn is_static(items: &[i64]) -> bool {
    items.iter().all(|&item| Atom::integer(item).is_some())
}

/// `None` if the symbol is no constant.
pub fn declaration(context: &Context, symbol: &Symbol) -> Option<Declaration> {
    let name = Word::from(context.names.of(symbol));
    Some(match symbol {
        Symbol::Text(text) => text_declaration(name, text.as_bytes()),
        Symbol::Cell(index) => cell_declaration(context, name, &context.survey.cells.all[*index]),
        Symbol::Integer(value) => integer_declaration(name, value),
        Symbol::Table(items) if is_static(items) => cells_declaration(name, items),
        Symbol::Table(items) => {
            let item = |&item: &i64| match item {
                i64::MIN => Expr::word("INT64_MIN"),
                _ => Expr::number(item),
            };
            Declaration::Table(Type::named("int64_t"), name, items.iter().map(item).collect())
        }
        _ => return None,
    })
}

fn text_declaration(name: Word, bytes: &[u8]) -> Declaration {
    let content = match bytes.len() {
        ..=LONGEST_LITERAL => Expr::String(bytes.into()),
        _ => Expr::Braces(bytes.iter().chain(&[0]).map(Expr::number).collect()),
    };
    let arguments = [Expr::Word(name), Expr::number(bytes.len()), content];
    Declaration::Macro(Expr::constant("M2C_TEXT_CONSTANT", arguments), None)
}

fn cell_declaration(context: &Context, name: Word, Cell { tag, fields, .. }: &Cell) -> Declaration {
    let mut arguments = vec![Expr::Word(name), context.tag(*tag), Expr::number(fields.len())];
    arguments.extend(fields.iter().map(|field| match field {
        Field::Int(value) => small_integer(value),
        Field::Immediate(tag) => context.immediate(*tag),
        Field::Text(content) => text(context, content),
        Field::Cell(index) => cell(context, *index),
    }));
    Declaration::Macro(Expr::constant("M2C_CELL_CONSTANT", arguments), None)
}

fn integer_declaration(name: Word, value: &BigInt) -> Declaration {
    let (sign, words) = value.to_u64_digits();
    let sign = if sign == Sign::Minus { -1 } else { 1 };
    let mut arguments = vec![Expr::Word(name), Expr::number(sign), Expr::number(words.len())];
    let limbs = |word: &u64| Expr::constant("M2C_LIMBS", [Expr::number(format!("{word:#x}u"))]);
    arguments.extend(words.iter().map(limbs));
    Declaration::Macro(Expr::constant("M2C_BIG_CONSTANT", arguments), None)
}

fn cells_declaration(name: Word, items: &[i64]) -> Declaration {
    let name = Expr::Word(name);
    let cell = |(index, item): (usize, &i64)| {
        let tail = match index + 1 {
            next if next < items.len() => reference(Expr::Index(Box::new(name.clone()), next)),
            _ => Expr::word("M2C_NIL"),
        };
        Expr::constant("M2C_CONS", [small_integer(item), tail])
    };
    let cells = Expr::Braces(items.iter().enumerate().map(cell).collect());
    let head = Expr::constant("M2C_LIST_CONSTANT", [name, Expr::number(items.len())]);
    Declaration::Macro(head, Some(cells))
}
