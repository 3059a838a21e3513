//! What the runtime does with an unknown call, on sets of values.

use super::heap::{Form, Place};
use super::value::ObjectId;
use super::{Analysis, Range, Value};
use crate::ir::{Atom, FunctionId, Tag};
use rustc_hash::FxHashMap;

/// Selectors can apply each other for ever, so applications nested deeper than this are pooled.
const DEEPEST: usize = 6;
const MOST_STEPS: usize = 300;
/// Once the nested applications at one place have taken this many steps in all, they give unknown.
const STEPS_FOR_A_PLACE: usize = 5000;
/// The same, when those of the whole program have used up `Effort::left`.
const STEPS_IN_HASTE: usize = 50;
/// More arguments than this are pooled in parts, so that there are only so many pools.
const MOST_POOLED_ARGUMENTS: usize = 8;

/// Bounds the time that a tangle of higher-order functions can take.
pub(super) struct Effort {
    left: usize,
    spent: FxHashMap<Place, usize>,
}

impl Effort {
    pub fn for_size(program: usize) -> Effort {
        Effort { left: 20_000 + 10 * program, spent: FxHashMap::default() }
    }

    fn allows(&mut self, place: Place, steps: usize) -> bool {
        let spent = self.spent.entry(place).or_default();
        *spent += steps;
        self.left = self.left.saturating_sub(steps);
        *spent <= if self.left > 0 { STEPS_FOR_A_PLACE } else { STEPS_IN_HASTE }
    }
}

pub(super) struct UnknownCall<'a, 'p> {
    analysis: &'a mut Analysis<'p>,
    place: Place,
    depth: usize,
    steps: usize,
    /// The binds that have been run.
    binds: Vec<ObjectId>,
    pools: Vec<ObjectId>,
}

impl<'p> Analysis<'p> {
    pub(super) fn unknown_call(&mut self, place: Place) -> UnknownCall<'_, 'p> {
        UnknownCall {
            analysis: self,
            place,
            depth: 0,
            steps: 0,
            binds: Vec::new(),
            pools: Vec::new(),
        }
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

    /// Runs the process, or else applies the function to the other operands.
    pub fn make_call(mut self, operands: &[Value]) -> Value {
        let result = match operands {
            [process] => self.run(process),
            _ => self.apply(&operands[0], &operands[1..]),
        };
        let mut done = 0;
        while let Some(&pool) = self.pools.get(done) {
            let fields = self.analysis.heap.read(pool, self.place.0);
            (self.depth, self.steps) = (1, 0);
            let outcome = self.apply_now(&fields[1], &fields[2..]);
            self.analysis.heap.write(pool, 0, &outcome);
            done += 1;
        }
        result
    }

    /// Adds an application to the others of its length here, and gives what they have given so far.
    fn pool(&mut self, callee: &Value, arguments: &[Value]) -> Value {
        let (first, rest) = arguments.split_at(arguments.len().min(MOST_POOLED_ARGUMENTS));
        let fields = [&[Value::NONE, callee.clone()], first].concat();
        let pool = self.make(Form::Pool(first.len()), &fields).objects[0];
        if !self.pools.contains(&pool) {
            self.pools.push(pool);
        }
        let result = self.analysis.heap.read(pool, self.place.0).swap_remove(0);
        self.apply(&result, rest)
    }

    fn apply(&mut self, callee: &Value, arguments: &[Value]) -> Value {
        if arguments.is_empty() || callee.is_empty() {
            return callee.clone();
        }
        self.steps += 1;
        if self.depth > DEEPEST || self.steps > MOST_STEPS {
            return self.pool(callee, arguments);
        }
        self.apply_now(callee, arguments)
    }

    fn apply_now(&mut self, callee: &Value, arguments: &[Value]) -> Value {
        let is_nested = self.depth > 0;
        if callee.is_unknown
            || is_nested && !self.analysis.effort.allows(self.place, callee.objects.len())
        {
            arguments.iter().chain([callee]).for_each(|it| self.analysis.heap.escape(it));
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
                let result = self.call(function, &all);
                self.apply(&result, rest)
            }
            Form::Tagged(tag) => self.select(id, tag, arguments),
            Form::Partial(..) => {
                let fields = self.analysis.heap.read(id, self.place.0);
                self.apply_now(&fields[0], &[&fields[1..], arguments].concat())
            }
            Form::Spoiled => Value::object(id),
            Form::Variable | Form::Pointer | Form::Pool(_) => Value::NONE,
        }
    }

    /// A function that only passes control to an argument is as good as a selector, and its callers
    /// should no more get each other's results.
    fn call(&mut self, id: FunctionId, arguments: &[Value]) -> Value {
        let function = &self.analysis.program.functions[&id];
        let Some(call) = function.forwarded_call() else {
            return self.analysis.call(id, arguments, Some(self.place.0));
        };
        self.analysis.call(id, arguments, None);
        let mut operands = Vec::new();
        call.for_each_atom(|atom| {
            let parameter = function.parameters.iter().position(|&it| Atom::Var(it) == atom);
            operands.push(
                parameter.map_or_else(|| self.analysis.constant(atom), |at| arguments[at].clone()),
            );
        });
        self.apply(&operands[0], &operands[1..])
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

    fn run(&mut self, process: &Value) -> Value {
        if process.is_unknown {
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
        if self.binds.contains(&id) {
            return fields[2].clone();
        }
        self.binds.push(id);
        let first = self.run(&fields[0]);
        let second = if first.is_empty() { first } else { self.apply(&fields[1], &[first]) };
        let result = self.run(&second);
        self.analysis.heap.write(id, 2, &result);
        result
    }
}
