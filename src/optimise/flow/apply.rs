//! What the runtime does with an unknown call, on sets of values.

use super::heap::{Form, Place};
use super::value::ObjectId;
use super::{Analysis, Range, Value};
use crate::ir::Tag;

/// Selectors can apply each other for ever. Past either limit, all involved escape.
const DEEPEST: usize = 12;
const MOST_STEPS: usize = 2000;

pub(super) struct UnknownCall<'a, 'p> {
    analysis: &'a mut Analysis<'p>,
    place: Place,
    depth: usize,
    steps: usize,
    /// The binds that are being run.
    running: Vec<ObjectId>,
}

impl<'p> Analysis<'p> {
    pub(super) fn unknown_call(&mut self, place: Place) -> UnknownCall<'_, 'p> {
        UnknownCall { analysis: self, place, depth: 0, steps: 0, running: Vec::new() }
    }
}

impl UnknownCall<'_, '_> {
    fn make(&mut self, form: Form, fields: &[Value]) -> Value {
        self.analysis.heap.make(form, self.place, fields)
    }

    fn tagged(&mut self, tag: Tag, fields: &[Value]) -> Value {
        self.make(Form::Tagged(tag), fields)
    }

    fn add(&mut self, result: &mut Value, more: impl FnOnce(&mut Self) -> Value) {
        self.depth += 1;
        let more = more(self);
        self.depth -= 1;
        self.analysis.heap.widen(result, &more);
    }

    fn gives_up(&mut self, callee: &Value, arguments: &[Value]) -> bool {
        self.steps += 1;
        let gives_up = callee.is_unknown || self.depth > DEEPEST || self.steps > MOST_STEPS;
        if gives_up {
            arguments.iter().chain([callee]).for_each(|it| self.analysis.heap.escape(it));
        }
        gives_up
    }

    pub fn apply(&mut self, callee: &Value, arguments: &[Value]) -> Value {
        if arguments.is_empty() || callee.is_empty() {
            return callee.clone();
        }
        if self.gives_up(callee, arguments) {
            return Value::unknown();
        }
        let mut result = Value::NONE;
        if callee.has_integers() || callee.has_text {
            self.add(&mut result, |this| this.apply_encoded(callee, arguments));
        }
        for &id in &callee.objects {
            self.add(&mut result, |this| this.apply_object(id, arguments));
        }
        result
    }

    fn apply_encoded(&mut self, callee: &Value, arguments: &[Value]) -> Value {
        let [empty, more, rest @ ..] = arguments else {
            let callee =
                Value { integers: callee.integers, has_text: callee.has_text, ..Value::NONE };
            return self.hold(None, callee, arguments);
        };
        let any_integer = Value::integers(Range::All);
        let mut choices = Vec::new();
        if callee.has_integers() {
            choices.extend([(empty, self.tagged(Tag::ID, &[])), (more, any_integer.clone())]);
        }
        if callee.has_text {
            let pair = self.tagged(Tag::PAIR, &[any_integer, Value::text()]);
            choices.extend([(empty, self.tagged(Tag::FALSE, &[])), (more, pair)]);
        }
        let mut result = Value::NONE;
        for (arm, field) in choices {
            self.add(&mut result, |this| this.apply(arm, &[&[field], rest].concat()));
        }
        result
    }

    fn hold(&mut self, tag: Option<Tag>, callee: Value, arguments: &[Value]) -> Value {
        self.make(Form::Partial(tag, arguments.len()), &[&[callee], arguments].concat())
    }

    fn apply_object(&mut self, id: ObjectId, arguments: &[Value]) -> Value {
        match self.analysis.heap.form(id) {
            Form::Bind | Form::Tagged(Tag::Process { .. }) => {
                let bind = self.make(Form::Bind, &[Value::object(id), arguments[0].clone()]);
                self.apply(&bind, &arguments[1..])
            }
            Form::Tagged(tag @ Tag::Closure { function, arity, .. }) => {
                self.analysis.called_indirectly.insert(tag);
                let Some((taken, rest)) = arguments.split_at_checked(arity as usize) else {
                    return self.hold(Some(tag), Value::object(id), arguments);
                };
                let all = [&self.analysis.heap.read(id, self.place.0), taken].concat();
                let result = self.analysis.call(function, &all, Some(self.place.0));
                self.apply(&result, rest)
            }
            Form::Tagged(tag) => self.select(id, tag, arguments),
            Form::Partial(..) => {
                let fields = self.analysis.heap.read(id, self.place.0);
                self.apply(&fields[0], &[&fields[1..], arguments].concat())
            }
            Form::Spoiled => Value::object(id),
            Form::Variable | Form::Pointer => Value::NONE,
        }
    }

    fn select(&mut self, id: ObjectId, tag: Tag, arguments: &[Value]) -> Value {
        let Some((arms, index)) = tag.choice(self.analysis.program) else {
            return self.make(Form::Spoiled, &[]);
        };
        let fields = self.analysis.heap.read(id, self.place.0);
        if arguments.len() < arms {
            return match tag.remainder(arguments.len()) {
                Some(rest @ (Tag::ID | Tag::TRUE | Tag::FALSE | Tag::PAIR)) => {
                    self.tagged(rest, &fields)
                }
                Some(rest @ (Tag::LEFT | Tag::RIGHT)) => self.left_or_right(rest, &fields[0]),
                _ => self.hold(Some(tag), Value::object(id), arguments),
            };
        }
        let fields = match tag {
            Tag::Nil => vec![self.tagged(Tag::FALSE, &[])],
            Tag::Cons => vec![self.tagged(Tag::PAIR, &fields)],
            _ => fields,
        };
        self.apply(&arguments[index], &[&fields, &arguments[arms..]].concat())
    }

    /// `(left false)` and `(right (pair a b))` have forms of their own.
    fn left_or_right(&mut self, tag: Tag, content: &Value) -> Value {
        let (inner, fused) = tag.fusion();
        let (fusing, plain) = self.analysis.heap.partition(content, |it| it == Form::Tagged(inner));
        let mut result = Value::NONE;
        if !fusing.is_empty() {
            let fields = self.analysis.fields(&fusing, inner.fields(), self.place.0);
            self.add(&mut result, |this| this.tagged(fused, &fields));
        }
        if !plain.is_empty() {
            self.add(&mut result, |this| this.tagged(tag, &[plain]));
        }
        result
    }

    pub fn run(&mut self, process: &Value) -> Value {
        if self.gives_up(process, &[]) {
            return Value::unknown();
        }
        let mut result = Value::NONE;
        for &id in &process.objects {
            let fields = self.analysis.heap.read(id, self.place.0);
            match self.analysis.heap.form(id) {
                Form::Tagged(tag @ Tag::Process { function, .. }) => {
                    self.analysis.called_indirectly.insert(tag);
                    self.add(&mut result, |it| {
                        it.analysis.call(function, &fields, Some(it.place.0))
                    });
                }
                Form::Bind => self.add(&mut result, |this| this.run_bind(id, &fields)),
                _ => {}
            }
        }
        result
    }

    /// A bind may hold itself, so what it has been seen to give is kept in its last field.
    fn run_bind(&mut self, id: ObjectId, fields: &[Value]) -> Value {
        if self.running.contains(&id) {
            return fields[2].clone();
        }
        self.running.push(id);
        let first = self.run(&fields[0]);
        let second = if first.is_empty() { first } else { self.apply(&fields[1], &[first]) };
        let result = self.run(&second);
        self.running.pop();
        self.analysis.heap.write(id, 2, &result);
        result
    }
}
