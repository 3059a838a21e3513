//! Application of everything but a lambda that has all its arguments.

use super::budget::Budget;
use super::code::Code;
use super::fault::Fault;
use super::integer;
use super::shapes::Tag;
use super::value::{Fields, Value};
use crate::core::{Constructor, Primitive, Shape};
use num_traits::Signed;

pub enum Applied {
    /// The result stands alone in the place of the application.
    Finished,
    /// Another application stands there.
    Unfinished,
}

/// Takes one step of applying `stack[base]` to the values above it.
pub fn apply_data(
    code: &mut Code,
    stack: &mut Vec<Value>,
    base: usize,
    budget: &mut Budget,
) -> Result<Applied, Fault> {
    let count = stack.len() - base - 1;
    let callee = stack[base].clone();
    match &callee {
        Value::Partial(held) => {
            budget.charge(held.len() as u64)?;
            stack.splice(base..=base, held.iter().cloned());
        }
        _ if code.is_process(&callee) => {
            let bound = Fields::Two([callee, stack.remove(base + 1)]);
            stack[base] = Value::Closure(Code::BIND, bound.share());
        }
        Value::Function(_) | Value::Closure(..) => hold(stack, base),
        Value::Real(_) | Value::Cell(_) => return Err(Fault::error("expected a function")),
        Value::Constant(tag) | Value::Built(tag, _) if !matches!(*tag, Tag::NIL | Tag::CONS) => {
            budget.charge(callee.fields().len() as u64)?;
            select(code, stack, base, *tag, callee.fields())
        }
        _ if count < 2 => hold(stack, base),
        _ => {
            let (index, field) = as_either(code, &callee, budget)?;
            choose(stack, base, 2, index, &[field]);
        }
    }
    Ok(if stack.len() == base + 1 { Applied::Finished } else { Applied::Unfinished })
}

/// Which of two arms a list, an integer or a text chooses, and what it passes.
fn as_either(code: &Code, value: &Value, budget: &mut Budget) -> Result<(usize, Value), Fault> {
    Ok(match value {
        Value::Constant(_) => (0, Value::FALSE),
        Value::Built(_, fields) => (1, Value::Built(Tag::PAIR, fields.clone())),
        Value::Text(..) => match value.split_text() {
            Some((first, rest)) => {
                let pair = Fields::Two([Value::Integer(u32::from(first).into()), rest]);
                (1, Value::Built(Tag::PAIR, pair.share()))
            }
            None => (0, Value::FALSE),
        },
        Value::Integer(0) => (0, Value::UNIT),
        Value::Integer(small @ 1..) => (1, Value::Integer(small - 1)),
        Value::Big(big) if big.0.is_positive() => {
            let one = Value::Integer(1);
            (1, integer::arithmetic(Primitive::Sub, value, &one, code.integers, budget)?)
        }
        _ => return Err(Fault::error("cannot apply a negative integer")),
    })
}

fn select(code: &mut Code, stack: &mut Vec<Value>, base: usize, tag: Tag, fields: &[Value]) {
    let count = (stack.len() - base - 1) as u32;
    let (arms, index, is_selector) = match code.shapes.shape(tag) {
        Shape::Selector { arms, index, .. } => (*arms, *index, true),
        Shape::Data(constructor) => (constructor.arms, constructor.index, false),
        Shape::Nil | Shape::Cons => unreachable!("lists are applied as `left` and `right`"),
    };
    if arms == 0 {
        stack.truncate(base);
        stack.push(Value::Constant(code.shapes.tag(&Shape::Data(Constructor::spoiled().into()))));
    } else if count >= arms {
        choose(stack, base, arms as usize, index as usize, fields);
    } else if is_selector && index >= count {
        let (arms, index) = (arms - count, index - count);
        let tag = code.shapes.tag(&Shape::Selector { arms, index, fields: fields.len() as u32 });
        stack.truncate(base);
        stack.extend_from_slice(fields);
        let rest = Value::construct(tag, fields.len(), stack);
        stack.push(rest);
    } else {
        hold(stack, base);
    }
}

/// Replaces a value and its arms with the chosen arm and the fields.
fn choose(stack: &mut Vec<Value>, base: usize, arms: usize, index: usize, fields: &[Value]) {
    stack.swap(base, base + 1 + index);
    if stack.len() == base + 1 + arms {
        stack.truncate(base + 1);
        stack.extend_from_slice(fields);
    } else {
        stack.splice(base + 1..=base + arms, fields.iter().cloned());
    }
}

fn hold(stack: &mut Vec<Value>, base: usize) {
    let held = Fields::take(stack.len() - base, stack);
    stack.push(Value::Partial(held));
}
