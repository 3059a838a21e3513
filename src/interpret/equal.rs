//! Structural equality.

use super::budget::Budget;
use super::code::Code;
use super::fault::Fault;
use super::value::{Value, View};

/// Compares left to right, and stops at the first difference or function.
pub fn equal(code: &Code, left: &Value, right: &Value, budget: &mut Budget) -> Result<bool, Fault> {
    let mut waiting = Vec::new();
    let mut next = Some((left, right));
    while let Some((left, right)) = next {
        budget.charge(2)?;
        comparable(code, left)?;
        comparable(code, right)?;
        let same = match (left, right) {
            (Value::Integer(a), Value::Integer(b)) => a == b,
            (Value::Real(a), Value::Real(b)) => a == b,
            (Value::Big(a), Value::Big(b)) => {
                budget.charge(a.0.bits() / 128)?;
                a.0 == b.0
            }
            (Value::Text(..), other) => spells(code, left.as_text(), other, budget)?,
            (other, Value::Text(..)) => spells(code, right.as_text(), other, budget)?,
            (Value::Constant(a), Value::Constant(b)) => a == b,
            (Value::Built(a, these), Value::Built(b, those)) => {
                waiting.extend(these.iter().zip(those.iter()).rev());
                a == b
            }
            _ => false,
        };
        if !same {
            return Ok(false);
        }
        next = waiting.pop();
    }
    Ok(true)
}

fn comparable(code: &Code, value: &Value) -> Result<(), Fault> {
    match value {
        Value::Integer(_) | Value::Big(_) | Value::Real(_) | Value::Text(..) => Ok(()),
        Value::Constant(tag) | Value::Built(tag, _) if !code.shapes.is_function(*tag) => Ok(()),
        _ => Err(Fault::error("cannot compare functions")),
    }
}

/// Whether a value is this text, or the list of its code points.
fn spells(code: &Code, text: &str, mut list: &Value, budget: &mut Budget) -> Result<bool, Fault> {
    let mut characters = text.chars();
    loop {
        comparable(code, list)?;
        match list.view() {
            View::Text(rest) => {
                budget.charge(rest.len().min(text.len()) as u64 / 16)?;
                return Ok(rest == characters.as_str());
            }
            View::Nil => return Ok(characters.next().is_none()),
            View::Cons(head, tail) => {
                budget.charge(2)?;
                let Some(character) = characters.next() else { return Ok(false) };
                comparable(code, head)?;
                if !matches!(head, Value::Integer(code) if *code == character as i64) {
                    return Ok(false);
                }
                list = tail;
            }
            _ => return Ok(false),
        }
    }
}
