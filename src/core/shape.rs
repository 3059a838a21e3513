//! The shapes of constructed values, and the encodings that a value can be coerced to.

use super::{Global, Name, Space};
use std::sync::Arc;

/// Applied to as many arguments as it has arms, a constructed value applies one to its fields.
///
/// A selector that is given fewer, none of them the chosen one, is the selector of the remaining
/// arms and prints as such. Any other partial application prints as `<function>`.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Shape {
    /// `(fn k0 … (k<index> field…))`
    Selector {
        arms: u32,
        index: u32,
        fields: u32,
    },
    /// `(left false)`, which has no other form.
    Nil,
    /// `(right (pair head tail))` in one cell, which has no other form.
    Cons,
    Data(Arc<Constructor>),
}

impl Shape {
    pub const TRUE: Shape = Shape::Selector { arms: 2, index: 0, fields: 0 };
    pub const FALSE: Shape = Shape::Selector { arms: 2, index: 1, fields: 0 };
    pub const PAIR: Shape = Shape::Selector { arms: 1, index: 0, fields: 2 };
    pub const LEFT: Shape = Shape::Selector { arms: 2, index: 0, fields: 1 };
    pub const RIGHT: Shape = Shape::Selector { arms: 2, index: 1, fields: 1 };
    /// The identity function, which is also the result of an effect that has none.
    pub const ID: Shape = Shape::Selector { arms: 1, index: 0, fields: 0 };

    pub fn fields(&self) -> usize {
        match self {
            Shape::Selector { fields, .. } => *fields as usize,
            Shape::Nil => 0,
            Shape::Cons => 2,
            Shape::Data(constructor) => constructor.fields as usize,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constructor {
    /// Tells it from every other constructor, and names its tag in C.
    pub identity: Global,
    /// What `show` prints.
    pub name: Name,
    /// How many constructors its type has. Zero makes it inert, as probes are: applied to any
    /// argument, it drops that and gives the inert `Constructor::spoiled()`.
    pub arms: u32,
    pub index: u32,
    pub fields: u32,
}

impl Constructor {
    /// What an inert value becomes when applied; no probe accepts it.
    pub fn spoiled() -> Constructor {
        let identity = Global::new(Space::Prelude, "%spoiled");
        Constructor { identity, name: "<function>".into(), arms: 0, index: 0, fields: 0 }
    }
}

/// What the prelude can ask a value to be.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Encoding {
    /// Native form: an integer.
    Integer,
    /// A text.
    Text,
    /// `TRUE` or `FALSE`.
    Boolean,
    /// `Nil` or `Cons`, whatever the tail holds.
    List,
    /// `LEFT`, `RIGHT`, `Nil` or `Cons`.
    Either,
    /// `PAIR`.
    Pair,
}

impl Encoding {
    pub fn name(self) -> &'static str {
        match self {
            Encoding::Integer => "integer",
            Encoding::Text => "text",
            Encoding::Boolean => "boolean",
            Encoding::List => "list",
            Encoding::Either => "either",
            Encoding::Pair => "pair",
        }
    }

    /// The prelude's one-parameter lambda that gives a value's native form, or anything else if
    /// the value does not behave as this encoding.
    pub fn probe(self) -> Global {
        Global::new(Space::Prelude, format!("%probe-{}", self.name()))
    }

    pub fn complaint(self) -> &'static str {
        match self {
            Encoding::Integer => "expected an integer",
            Encoding::Text => "expected a text",
            Encoding::Boolean => "expected a boolean",
            Encoding::List => "expected a list",
            Encoding::Either => "expected a left or a right",
            Encoding::Pair => "expected a pair",
        }
    }
}
