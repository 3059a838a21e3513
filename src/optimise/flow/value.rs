//! The set of values that a variable or field may hold.

/// Stands for all the cells made at one place, or at several that have been merged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ObjectId(pub u32);

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Range {
    #[default]
    Empty,
    Exactly(i16),
    /// Those that fit an `Atom::Int`.
    Narrow,
    All,
}

impl Range {
    /// An integer is not followed into other functions. The C compiler does that well enough, and
    /// one function's C should not depend on the constants in another.
    pub fn inexact(self) -> Range {
        if matches!(self, Range::Exactly(_)) { Range::Narrow } else { self }
    }

    pub fn union(self, other: Range) -> Range {
        match (self, other) {
            (Range::Empty, it) | (it, Range::Empty) => it,
            _ if self == other => self,
            (Range::All, _) | (_, Range::All) => Range::All,
            _ => Range::Narrow,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Value {
    /// It may be anything, and the other members then say nothing. Whatever gets into such a value
    /// has escaped: it may be called with anything, and its fields read by anyone.
    pub is_unknown: bool,
    pub integers: Range,
    pub has_text: bool,
    pub has_real: bool,
    /// Sorted.
    pub objects: Vec<ObjectId>,
}

impl Value {
    pub const NONE: Value = Value {
        is_unknown: false,
        integers: Range::Empty,
        has_text: false,
        has_real: false,
        objects: Vec::new(),
    };

    pub fn unknown() -> Value {
        Value { is_unknown: true, ..Value::NONE }
    }

    pub fn integers(integers: Range) -> Value {
        Value { integers, ..Value::NONE }
    }

    pub fn text() -> Value {
        Value { has_text: true, ..Value::NONE }
    }

    pub fn real() -> Value {
        Value { has_real: true, ..Value::NONE }
    }

    pub fn object(id: ObjectId) -> Value {
        Value { objects: vec![id], ..Value::NONE }
    }

    /// No value comes here, so the code that follows never runs.
    pub fn is_empty(&self) -> bool {
        *self == Value::NONE
    }

    pub fn has_integers(&self) -> bool {
        self.integers != Range::Empty
    }

    pub fn is_only_integers(&self) -> bool {
        self.has_integers() && *self == Value::integers(self.integers)
    }

    pub fn is_only_objects(&self) -> bool {
        !(self.is_unknown || self.has_integers() || self.has_text || self.has_real)
    }
}
