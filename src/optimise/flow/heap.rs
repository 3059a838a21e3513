//! Abstract cells: what their fields may hold, and who must look again when that grows.

use super::value::{ObjectId, Range, Value};
use crate::core::{Encoding, Primitive};
use crate::ir::{Atom, FunctionId, Tag, Var};
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

/// A value with more objects than this becomes unknown.
const MOST_OBJECTS: usize = 200;
/// How many lists or pairs from different places one value keeps apart before they are merged.
const MOST_ALIKE: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    Tagged(Tag),
    /// The runtime's record of too few arguments: its fields are the callee and then those.
    /// The tag is the callee's, unless that is an integer or a text.
    Partial(Option<Tag>, usize),
    /// The runtime's record of a process and its continuation, and then what running it gives.
    Bind,
    /// A mutable cell.
    Variable,
    /// An inert value that has been applied.
    Spoiled,
    /// An address too wide for a small integer.
    Pointer,
    /// No value, but applications to this many arguments: their result, callee and arguments.
    Pool(usize),
}

impl Form {
    pub fn tag(self) -> Option<Tag> {
        if let Form::Tagged(tag) = self { Some(tag) } else { None }
    }

    fn fields(self) -> usize {
        match self {
            Form::Tagged(tag) => tag.fields(),
            Form::Partial(_, held) => held + 1,
            Form::Pool(arguments) => arguments + 2,
            Form::Bind => 3,
            Form::Variable => 1,
            Form::Spoiled | Form::Pointer => 0,
        }
    }

    fn is_container(self) -> bool {
        matches!(self, Form::Tagged(Tag::Cons | Tag::Selector { .. }) | Form::Variable)
    }
}

/// A function, and the binding in it unless that is a tail call.
pub type Place = (FunctionId, Option<Var>);

struct Object {
    form: Form,
    /// Itself, unless it has been merged into another.
    merged_into: ObjectId,
    fields: Vec<Value>,
    readers: BTreeSet<FunctionId>,
    has_escaped: bool,
}

enum Task {
    Merge(ObjectId, ObjectId),
    Escape(ObjectId),
}

#[derive(Default)]
pub struct Heap {
    objects: Vec<Object>,
    by_origin: FxHashMap<(Form, Option<Place>), ObjectId>,
    tasks: Vec<Task>,
    /// The functions that read a field which has grown since.
    pub outdated: Vec<FunctionId>,
    /// The closures and processes that have escaped since this was last emptied.
    pub escaped: Vec<Tag>,
}

impl Heap {
    fn root(&self, mut id: ObjectId) -> ObjectId {
        while self.objects[id.0 as usize].merged_into != id {
            id = self.objects[id.0 as usize].merged_into;
        }
        id
    }

    fn object_mut(&mut self, id: ObjectId) -> &mut Object {
        let root = self.root(id);
        &mut self.objects[root.0 as usize]
    }

    pub fn form(&self, id: ObjectId) -> Form {
        self.objects[id.0 as usize].form
    }

    pub fn forms(&self, value: &Value) -> impl Iterator<Item = Form> {
        value.objects.iter().map(|&id| self.form(id))
    }

    /// All closures of one tag are one object, since they share their function's parameters anyway.
    pub fn make(&mut self, form: Form, place: Place, fields: &[Value]) -> Value {
        let is_single = form.fields() == 0 || form.tag().and_then(Tag::function).is_some();
        let id = self.intern(form, (!is_single).then_some(place));
        fields.iter().enumerate().for_each(|(index, field)| self.write(id, index, field));
        Value::object(id)
    }

    pub fn constant(&mut self, tag: Tag) -> Value {
        Value::object(self.intern(Form::Tagged(tag), None))
    }

    fn intern(&mut self, form: Form, place: Option<Place>) -> ObjectId {
        *self.by_origin.entry((form, place)).or_insert_with(|| {
            let id = ObjectId(self.objects.len() as u32);
            let (fields, readers) = (vec![Value::NONE; form.fields()], BTreeSet::new());
            self.objects.push(Object {
                form,
                merged_into: id,
                fields,
                readers,
                has_escaped: false,
            });
            id
        })
    }

    pub fn read(&mut self, id: ObjectId, reader: FunctionId) -> Vec<Value> {
        let object = self.object_mut(id);
        if !object.fields.is_empty() {
            object.readers.insert(reader);
        }
        object.fields.clone()
    }

    pub fn write(&mut self, id: ObjectId, index: usize, value: &Value) {
        let mut field = std::mem::take(&mut self.object_mut(id).fields[index]);
        let has_grown = self.widen(&mut field, value);
        let object = self.object_mut(id);
        object.fields[index] = field;
        if has_grown {
            let (readers, has_escaped) = (std::mem::take(&mut object.readers), object.has_escaped);
            self.outdated.extend(readers);
            if has_escaped {
                self.escape(value);
            }
        }
    }

    pub fn escape(&mut self, value: &Value) {
        self.tasks.extend(value.objects.iter().copied().map(Task::Escape));
    }

    /// Adds `more` to `value`, and says whether it grew.
    pub fn widen(&mut self, value: &mut Value, more: &Value) -> bool {
        if value.is_unknown {
            self.escape(more);
            return false;
        }
        let summary = |it: &Value| (it.integers, it.has_text, it.has_real, it.objects.len());
        let before = summary(value);
        value.integers = value.integers.union(more.integers.inexact());
        value.has_text |= more.has_text;
        value.has_real |= more.has_real;
        more.objects.iter().for_each(|&id| self.insert(&mut value.objects, id));
        if more.is_unknown || value.objects.len() > MOST_OBJECTS {
            self.escape(&std::mem::replace(value, Value::unknown()));
            return true;
        }
        summary(value) != before
    }

    fn insert(&mut self, objects: &mut Vec<ObjectId>, new: ObjectId) {
        let Err(at) = objects.binary_search(&new) else { return };
        let (form, root) = (self.form(new), self.root(new));
        let alike: Vec<_> = objects.iter().copied().filter(|&it| self.form(it) == form).collect();
        if alike.iter().any(|&it| self.root(it) == root) {
            return;
        }
        if alike.len() < if form.is_container() { MOST_ALIKE } else { 1 } {
            objects.insert(at, new);
        } else {
            self.tasks.push(Task::Merge(alike[alike.len() - 1], new));
        }
    }

    /// Carries out the merges and escapes that widening has called for.
    pub fn settle(&mut self) {
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Merge(a, b) => self.merge(self.root(a), self.root(b)),
                Task::Escape(id) => self.let_escape(id),
            }
        }
    }

    fn merge(&mut self, a: ObjectId, b: ObjectId) {
        if a == b {
            return;
        }
        let (kept, gone) = (a.min(b), a.max(b));
        let object = &mut self.objects[gone.0 as usize];
        object.merged_into = kept;
        self.outdated.extend(std::mem::take(&mut object.readers));
        self.tasks.extend(object.has_escaped.then_some(Task::Escape(kept)));
        for (index, field) in std::mem::take(&mut object.fields).iter().enumerate() {
            self.write(kept, index, field);
        }
    }

    fn let_escape(&mut self, id: ObjectId) {
        let object = self.object_mut(id);
        if std::mem::replace(&mut object.has_escaped, true) {
            return;
        }
        let (form, fields) = (object.form, object.fields.clone());
        fields.iter().for_each(|field| self.escape(field));
        match form {
            Form::Variable => self.write(id, 0, &Value::unknown()),
            Form::Tagged(tag) if tag.function().is_some() => self.escaped.push(tag),
            _ => {}
        }
    }

    /// The objects of the chosen forms, and the rest of the value. An unknown value is in both.
    pub fn partition(&self, value: &Value, is_chosen: impl Fn(Form) -> bool) -> (Value, Value) {
        let (chosen, others) = value.objects.iter().partition(|&&id| is_chosen(self.form(id)));
        let chosen = Value { is_unknown: value.is_unknown, objects: chosen, ..Value::NONE };
        (chosen, Value { objects: others, ..*value })
    }

    /// The parts of a value that pass and that fail a primitive's test, if it is one.
    pub fn test(&self, test: Primitive, value: &Value) -> Option<(Value, Value)> {
        let mut failing = value.clone();
        let (passing, may_pass) = match test {
            Primitive::IsInteger => {
                let integers = std::mem::take(&mut failing.integers);
                let integers = if value.is_unknown { Range::All } else { integers };
                (Value::integers(integers), true)
            }
            Primitive::IsText => (Value::text(), std::mem::take(&mut failing.has_text)),
            Primitive::IsReal => (Value::real(), std::mem::take(&mut failing.has_real)),
            Primitive::IsProcess => {
                let is_process = |it| matches!(it, Form::Bind | Form::Tagged(Tag::Process { .. }));
                return Some(self.partition(value, is_process));
            }
            _ => return None,
        };
        Some((if may_pass || value.is_unknown { passing } else { Value::NONE }, failing))
    }

    /// The part of a value that has an encoding's native form, and the part that must be probed.
    pub fn native(&self, encoding: Encoding, value: &Value) -> (Value, Value) {
        let by_test = match encoding {
            Encoding::Integer => self.test(Primitive::IsInteger, value),
            Encoding::Text => self.test(Primitive::IsText, value),
            _ => None,
        };
        let is_native = |form: Form| form.tag().is_some_and(|tag| tag.is_native_to(encoding));
        by_test.unwrap_or_else(|| self.partition(value, is_native))
    }

    /// The one constant that a value can be, if there is just one.
    pub fn as_constant(&self, value: &Value) -> Option<Atom> {
        match (value.integers, &value.objects[..]) {
            (Range::Exactly(integer), _) if value.is_only_integers() => Some(Atom::Int(integer)),
            (_, &[only]) if value.is_only_objects() => {
                self.form(only).tag().filter(|tag| tag.fields() == 0).map(Atom::Immediate)
            }
            _ => None,
        }
    }
}
