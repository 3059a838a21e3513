//! Values: two words each, sharing reference-counted objects that are freed without recursion.

use super::code::FunctionId;
use super::heap;
use super::shapes::Tag;
use crate::core::Encoding;
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};
use std::rc::Rc;

#[derive(Clone)]
pub enum Value {
    Integer(i64),
    Real(f64),
    /// A shape that has no fields.
    Constant(Tag),
    /// A lambda or process that captures nothing.
    Function(FunctionId),
    /// An integer that no `i64` holds.
    Big(Rc<Big>),
    /// The characters from this byte on.
    Text(u32, Rc<Characters>),
    Built(Tag, Rc<Fields>),
    Closure(FunctionId, Rc<Fields>),
    /// Something applied to too few arguments, and then those.
    Partial(Rc<Fields>),
    Cell(Rc<Cell>),
}

/// What a macro's caller can see of a value.
pub enum View<'a> {
    Nil,
    Cons(&'a Value, &'a Value),
    Left(&'a Value),
    Right(&'a Value),
    Text(&'a str),
    Other,
}

/// What the compiler has ruled out, since primitives never check their operands.
#[cold]
fn mistyped(expected: &str) -> ! {
    unreachable!("a front end passed a primitive something other than {expected}")
}

impl Value {
    pub const UNIT: Value = Value::Constant(Tag::ID);
    pub const NIL: Value = Value::Constant(Tag::NIL);
    pub const FALSE: Value = Value::Constant(Tag::FALSE);

    #[inline]
    pub fn boolean(value: bool) -> Value {
        Value::Constant(if value { Tag::TRUE } else { Tag::FALSE })
    }

    pub fn integer(value: BigInt) -> Value {
        value.to_i64().map(Value::Integer).unwrap_or_else(|| {
            heap::allocated(Big::bytes(&value));
            Value::Big(Rc::new(Big(value)))
        })
    }

    pub fn text(text: impl Into<Box<str>>) -> Value {
        let text = text.into();
        heap::allocated(text.len() + size_of::<Characters>());
        Value::Text(0, Rc::new(Characters(text)))
    }

    pub fn left(value: Value) -> Value {
        match value {
            Value::Constant(Tag::FALSE) => Value::NIL,
            value => Value::Built(Tag::LEFT, Fields::One([value]).share()),
        }
    }

    pub fn right(value: Value) -> Value {
        match value {
            Value::Built(Tag::PAIR, fields) => Value::Built(Tag::CONS, fields),
            value => Value::Built(Tag::RIGHT, Fields::One([value]).share()),
        }
    }

    pub fn list(items: impl IntoIterator<Item = Value, IntoIter: DoubleEndedIterator>) -> Value {
        let cons = |tail, head| Value::Built(Tag::CONS, Fields::Two([head, tail]).share());
        items.into_iter().rfold(Value::NIL, cons)
    }

    pub(super) fn cell(content: Value) -> Value {
        heap::allocated(size_of::<Cell>());
        Value::Cell(Rc::new(Cell(RefCell::new(content))))
    }

    /// Builds a value in its one canonical form from the last `count` values of a stack.
    #[inline]
    pub(super) fn construct(tag: Tag, count: usize, stack: &mut Vec<Value>) -> Value {
        match tag {
            Tag::LEFT => Value::left(pop(stack)),
            Tag::RIGHT => Value::right(pop(stack)),
            _ if count == 0 => Value::Constant(tag),
            _ => Value::Built(tag, Fields::take(count, stack)),
        }
    }

    pub fn view(&self) -> View<'_> {
        match self {
            Value::Constant(Tag::NIL) => View::Nil,
            Value::Built(Tag::CONS, fields) => View::Cons(&fields[0], &fields[1]),
            Value::Built(Tag::LEFT, fields) => View::Left(&fields[0]),
            Value::Built(Tag::RIGHT, fields) => View::Right(&fields[0]),
            Value::Text(..) => View::Text(self.as_text()),
            _ => View::Other,
        }
    }

    /// Tells a constructed value from all others for as long as a clone of it lives.
    pub fn identity(&self) -> Option<usize> {
        if let Value::Built(_, fields) = self { Some(Rc::as_ptr(fields).addr()) } else { None }
    }

    #[inline]
    pub(super) fn tag(&self) -> Option<Tag> {
        if let Value::Constant(tag) | Value::Built(tag, _) = self { Some(*tag) } else { None }
    }

    /// A constructed value's fields, or a closure's captured variables.
    #[inline]
    pub(super) fn fields(&self) -> &[Value] {
        if let Value::Built(_, fields) | Value::Closure(_, fields) = self { fields } else { &[] }
    }

    #[inline]
    pub(super) fn function(&self) -> Option<FunctionId> {
        if let Value::Function(id) | Value::Closure(id, _) = self { Some(*id) } else { None }
    }

    /// The heads of the `Cons` cells that a value starts with.
    pub(super) fn items(&self) -> impl Iterator<Item = &Value> {
        let mut rest = self;
        std::iter::from_fn(move || {
            let View::Cons(head, tail) = rest.view() else { return None };
            rest = tail;
            Some(head)
        })
    }

    #[inline]
    pub(super) fn is_native(&self, encoding: Encoding) -> bool {
        match encoding {
            Encoding::Integer => matches!(self, Value::Integer(_) | Value::Big(_)),
            Encoding::Text => matches!(self, Value::Text(..)),
            Encoding::Boolean => matches!(self, Value::Constant(Tag::TRUE | Tag::FALSE)),
            Encoding::List => matches!(self.tag(), Some(Tag::NIL | Tag::CONS)),
            Encoding::Either => {
                matches!(self.tag(), Some(Tag::NIL | Tag::CONS | Tag::LEFT | Tag::RIGHT))
            }
            Encoding::Pair => self.tag() == Some(Tag::PAIR),
        }
    }

    pub(super) fn as_text(&self) -> &str {
        let Value::Text(start, characters) = self else { mistyped("a text") };
        &characters.0[*start as usize..]
    }

    /// A text's first code point and the rest, which shares its characters.
    pub(super) fn split_text(&self) -> Option<(char, Value)> {
        let Value::Text(start, characters) = self else { mistyped("a text") };
        let first = self.as_text().chars().next()?;
        let rest = match start.checked_add(first.len_utf8() as u32) {
            Some(start) => Value::Text(start, characters.clone()),
            None => Value::text(&self.as_text()[first.len_utf8()..]),
        };
        Some((first, rest))
    }

    pub(super) fn as_integer(&self) -> std::borrow::Cow<'_, BigInt> {
        match self {
            Value::Integer(small) => std::borrow::Cow::Owned((*small).into()),
            Value::Big(big) => std::borrow::Cow::Borrowed(&big.0),
            _ => mistyped("an integer"),
        }
    }

    pub(super) fn as_real(&self) -> f64 {
        if let Value::Real(real) = self { *real } else { mistyped("a real") }
    }

    pub(super) fn as_cell(&self) -> &RefCell<Value> {
        if let Value::Cell(cell) = self { &cell.0 } else { mistyped("a cell") }
    }

    /// Drops it, with no call at all if it owns nothing.
    #[inline(always)]
    pub(super) fn release(self) {
        if let Value::Integer(_) | Value::Real(_) | Value::Constant(_) | Value::Function(_) = self {
            std::mem::forget(self);
        }
    }
}

#[inline(always)]
pub fn pop(stack: &mut Vec<Value>) -> Value {
    stack.pop().expect("the compiler balances the stack")
}

pub struct Big(pub(super) BigInt);

impl Big {
    fn bytes(value: &BigInt) -> usize {
        size_of::<Big>() + value.bits().div_ceil(8) as usize
    }
}

impl Drop for Big {
    fn drop(&mut self) {
        heap::freed(Big::bytes(&self.0));
    }
}

pub struct Characters(Box<str>);

impl Drop for Characters {
    fn drop(&mut self) {
        heap::freed(self.0.len() + size_of::<Characters>());
    }
}

pub struct Cell(RefCell<Value>);

impl Drop for Cell {
    fn drop(&mut self) {
        heap::freed(size_of::<Cell>());
    }
}

pub enum Fields {
    One([Value; 1]),
    Two([Value; 2]),
    Many(Box<[Value]>),
}

impl Fields {
    #[inline]
    pub(super) fn take(count: usize, stack: &mut Vec<Value>) -> Rc<Fields> {
        match count {
            1 => Fields::One([pop(stack)]),
            2 => {
                let second = pop(stack);
                Fields::Two([pop(stack), second])
            }
            _ => Fields::Many(stack.drain(stack.len() - count..).collect()),
        }
        .share()
    }

    #[inline]
    pub(super) fn share(self) -> Rc<Fields> {
        heap::allocated(self.bytes());
        Rc::new(self)
    }

    #[inline]
    fn bytes(&self) -> usize {
        size_of::<Fields>() + if let Fields::Many(all) = self { size_of_val(&**all) } else { 0 }
    }
}

impl Deref for Fields {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        match self {
            Fields::One(values) => values,
            Fields::Two(values) => values,
            Fields::Many(values) => values,
        }
    }
}

impl DerefMut for Fields {
    #[inline]
    fn deref_mut(&mut self) -> &mut [Value] {
        match self {
            Fields::One(values) => values,
            Fields::Two(values) => values,
            Fields::Many(values) => values,
        }
    }
}

impl Drop for Fields {
    fn drop(&mut self) {
        heap::freed(self.bytes());
        let mut dying = Dying { next: None, rest: Vec::new() };
        dying.adopt(self);
        while let Some(value) = dying.next.take().or_else(|| dying.rest.pop()) {
            match value {
                Value::Built(_, mut fields)
                | Value::Closure(_, mut fields)
                | Value::Partial(mut fields) => {
                    Rc::get_mut(&mut fields).into_iter().for_each(|fields| dying.adopt(fields))
                }
                Value::Cell(cell) => dying.adopt(std::slice::from_mut(&mut cell.0.borrow_mut())),
                _ => {}
            }
        }
    }
}

/// Objects whose last reference has been taken from its owner. A list needs only `next`.
struct Dying {
    next: Option<Value>,
    rest: Vec<Value>,
}

impl Dying {
    /// Empties the slots at once: an object held twice is seen to be unshared at the second.
    #[inline]
    fn adopt(&mut self, slots: &mut [Value]) {
        for slot in slots {
            let owners = match slot {
                Value::Built(_, fields) | Value::Closure(_, fields) | Value::Partial(fields) => {
                    Rc::strong_count(fields)
                }
                Value::Cell(cell) => Rc::strong_count(cell),
                _ => continue,
            };
            let value = std::mem::replace(slot, Value::UNIT);
            if owners == 1 {
                self.rest.extend(self.next.replace(value));
            }
        }
    }
}
