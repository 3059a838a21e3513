//! What each kind of binding may give.

use super::heap::{Form, Place};
use super::{Analysis, Range, Value};
use crate::core::{CType, Encoding, Kind, Primitive};
use crate::ir::{Rhs, Tag};
use crate::options::Integers;

impl Analysis<'_> {
    /// The operands are as `Rhs::for_each_atom` gives them.
    pub(super) fn operation(&mut self, rhs: &Rhs, mut operands: Vec<Value>, place: Place) -> Value {
        match rhs {
            Rhs::Integer(_) => Value::integers(Range::All),
            Rhs::Real(_) | Rhs::BoxReal(_) | Rhs::UnboxReal(_) => Value::real(),
            Rhs::Text(_) => Value::text(),
            Rhs::Global(id) => self.call(*id, &[], Some(place.0)),
            Rhs::Construct { tag, .. } => self.heap.make(Form::Tagged(*tag), place, &operands),
            Rhs::List(..) => {
                let tail = operands.pop().unwrap_or_default();
                if operands.is_empty() { tail } else { self.cells(&operands, tail, place) }
            }
            Rhs::Integers(_) => {
                let nil = self.heap.constant(Tag::Nil);
                self.cells(&[Value::integers(Range::All)], nil, place)
            }
            Rhs::Call(call) => self.any_call(call, &operands, place),
            Rhs::Coerce(encoding, _) => self.coerce(*encoding, &operands[0], place),
            Rhs::Primitive { primitive, .. } => self.primitive(*primitive, &operands, place),
            Rhs::Foreign(foreign, _) => {
                // Only a pointer is passed unchecked, and so only it can be more than plain data.
                operands.iter().for_each(|argument| self.heap.escape(argument));
                self.of_c_type(foreign.result, place)
            }
        }
    }

    fn either(&mut self, mut first: Value, second: &Value) -> Value {
        self.heap.widen(&mut first, second);
        first
    }

    fn boolean(&mut self, may_be_true: bool, may_be_false: bool) -> Value {
        let mut outcome = |tag, may_be| if may_be { self.heap.constant(tag) } else { Value::NONE };
        let (yes, no) = (outcome(Tag::TRUE, may_be_true), outcome(Tag::FALSE, may_be_false));
        self.either(yes, &no)
    }

    /// One or more of the items before the tail.
    fn cells(&mut self, items: &[Value], tail: Value, place: Place) -> Value {
        let form = Form::Tagged(Tag::Cons);
        let cells = self.heap.make(form, place, &[Value::NONE, tail]);
        for item in items {
            self.heap.make(form, place, &[item.clone(), cells.clone()]);
        }
        cells
    }

    fn list_of(&mut self, item: Value, place: Place) -> Value {
        let nil = self.heap.constant(Tag::Nil);
        let cells = self.cells(&[item], nil.clone(), place);
        self.either(cells, &nil)
    }

    fn coerce(&mut self, encoding: Encoding, value: &Value, place: Place) -> Value {
        let (mut native, foreign) = self.heap.native(encoding, value);
        if !foreign.is_empty() {
            let answer = self.call(self.program.probes[&encoding], &[foreign], Some(place.0));
            native = self.either(native, &self.heap.native(encoding, &answer).0);
        }
        if native.is_unknown && encoding == Encoding::Boolean {
            self.boolean(true, true)
        } else {
            native
        }
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Value], place: Place) -> Value {
        if let Some((passing, failing)) =
            operands.first().and_then(|it| self.heap.test(primitive, it))
        {
            return self.boolean(!passing.is_empty(), !failing.is_empty());
        }
        let is_narrow = |it: &Value| matches!(it.integers, Range::Exactly(_) | Range::Narrow);
        let is_mask = |it: &Value| matches!(it.integers, Range::Exactly(0..));
        match (primitive, operands) {
            (Primitive::Identical, [a, b]) => {
                let constants = self.heap.as_constant(a).zip(self.heap.as_constant(b));
                let may_be_integer = |it: &Value| it.is_unknown || it.has_integers();
                let may_be_same = may_be_integer(a) && may_be_integer(b);
                let same = constants.map(|(a, b)| a == b);
                self.boolean(may_be_same && same != Some(false), !may_be_same || same != Some(true))
            }
            (Primitive::Arity, [function]) => Value::integers(self.arity(function)),
            (Primitive::Mod | Primitive::Rem, [_, divisor]) if is_narrow(divisor) => {
                Value::integers(Range::Narrow)
            }
            (Primitive::BitAnd, [a, b]) if is_mask(a) || is_mask(b) => {
                Value::integers(Range::Narrow)
            }
            (Primitive::TextCompare, _) => Value::integers(Range::Narrow),
            (Primitive::CellNew, _) => self.heap.make(Form::Variable, place, operands),
            (Primitive::CellGet, [cell]) => {
                let (cell, _) = self.heap.partition(cell, |form| form == Form::Variable);
                self.fields(&cell, 1, place.0).remove(0)
            }
            (Primitive::CellSet, [cell, value]) => {
                let (cell, _) = self.heap.partition(cell, |form| form == Form::Variable);
                cell.objects.iter().for_each(|&id| self.heap.write(id, 0, value));
                if cell.is_unknown {
                    self.heap.escape(value);
                }
                self.of_kind(Kind::Unit, place)
            }
            (Primitive::ReadFile, _) => self.outcome(Kind::Text, place),
            (Primitive::WriteFile, _) => self.outcome(Kind::Unit, place),
            (Primitive::ListDir, _) => self.outcome(Kind::TextList, place),
            _ => self.of_kind(primitive.result(), place),
        }
    }

    fn arity(&self, function: &Value) -> Range {
        if !function.is_only_objects() {
            return Range::All;
        }
        let exactly =
            |count: usize| u8::try_from(count).map_or(Range::All, |it| Range::Exactly(it.into()));
        let arity = |form| match form {
            Form::Tagged(Tag::Closure { arity, .. }) => exactly(arity as usize),
            Form::Partial(Some(Tag::Closure { arity, .. }), held) => exactly(arity as usize - held),
            _ => Range::Exactly(0),
        };
        self.heap.forms(function).map(arity).fold(Range::Empty, Range::union)
    }

    fn outcome(&mut self, success: Kind, place: Place) -> Value {
        let result = self.of_kind(success, place);
        let right = self.heap.make(Form::Tagged(Tag::RIGHT), place, &[result]);
        let left = self.heap.make(Form::Tagged(Tag::LEFT), place, &[Value::text()]);
        self.either(left, &right)
    }

    fn of_kind(&mut self, kind: Kind, place: Place) -> Value {
        let or_false = |this: &mut Self, value| {
            let no = this.boolean(false, true);
            this.either(value, &no)
        };
        match kind {
            Kind::Integer => Value::integers(Range::All),
            Kind::Boolean => self.boolean(true, true),
            Kind::Text => Value::text(),
            Kind::Real => Value::real(),
            Kind::IntegerList => self.list_of(Value::integers(Range::All), place),
            Kind::TextList => self.list_of(Value::text(), place),
            Kind::IntegerOrFalse => or_false(self, Value::integers(Range::All)),
            Kind::TextOrFalse => or_false(self, Value::text()),
            Kind::RealOrFalse => or_false(self, Value::real()),
            Kind::Unit => self.heap.constant(Tag::ID),
            Kind::Never => Value::NONE,
            Kind::Any | Kind::Cell | Kind::Outcome => Value::unknown(),
        }
    }

    pub(super) fn of_c_type(&mut self, c_type: CType, place: Place) -> Value {
        match c_type {
            CType::I8 | CType::U8 => Value::integers(Range::Narrow),
            CType::Bool => self.boolean(true, true),
            CType::Text => Value::text(),
            CType::F32 | CType::F64 => Value::real(),
            CType::Void => self.heap.constant(Tag::ID),
            CType::Ptr if self.integers == Integers::Small => {
                Value { integers: Range::All, ..self.heap.make(Form::Pointer, place, &[]) }
            }
            _ => Value::integers(Range::All),
        }
    }
}
