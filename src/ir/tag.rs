//! What a constructed value is: a shape of the core language, a closure or a process.

use super::{FunctionId, Program};
use crate::core::Encoding;

/// An index into `Program::constructors`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstructorId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Tag {
    Selector {
        arms: u32,
        index: u32,
        fields: u32,
    },
    Nil,
    Cons,
    Data {
        constructor: ConstructorId,
        fields: u32,
    },
    /// A function with its first `held` arguments, which waits for `arity` more, at least one.
    Closure {
        function: FunctionId,
        held: u32,
        arity: u32,
    },
    /// A function with all of its arguments, which is called when the process is run.
    Process {
        function: FunctionId,
        held: u32,
    },
}

impl Tag {
    pub const TRUE: Tag = Tag::Selector { arms: 2, index: 0, fields: 0 };
    pub const FALSE: Tag = Tag::Selector { arms: 2, index: 1, fields: 0 };
    pub const PAIR: Tag = Tag::Selector { arms: 1, index: 0, fields: 2 };
    pub const LEFT: Tag = Tag::Selector { arms: 2, index: 0, fields: 1 };
    pub const RIGHT: Tag = Tag::Selector { arms: 2, index: 1, fields: 1 };
    pub const ID: Tag = Tag::Selector { arms: 1, index: 0, fields: 0 };

    /// A closure, or a process if no argument is missing.
    pub fn of_function(function: FunctionId, held: usize, missing: usize) -> Tag {
        match (held as u32, missing as u32) {
            (held, 0) => Tag::Process { function, held },
            (held, arity) => Tag::Closure { function, held, arity },
        }
    }

    pub fn fields(self) -> usize {
        match self {
            Tag::Nil => 0,
            Tag::Cons => 2,
            Tag::Selector { fields, .. } | Tag::Data { fields, .. } => fields as usize,
            Tag::Closure { held, .. } | Tag::Process { held, .. } => held as usize,
        }
    }

    /// The function behind a closure or process.
    pub fn function(self) -> Option<FunctionId> {
        match self {
            Tag::Closure { function, .. } | Tag::Process { function, .. } => Some(function),
            _ => None,
        }
    }

    /// How many more arguments a closure or process takes.
    pub fn arity(self) -> Option<usize> {
        match self {
            Tag::Closure { arity, .. } => Some(arity as usize),
            Tag::Process { .. } => Some(0),
            _ => None,
        }
    }

    pub fn is_native_to(self, encoding: Encoding) -> bool {
        match encoding {
            Encoding::Integer | Encoding::Text => false,
            Encoding::Boolean => matches!(self, Tag::TRUE | Tag::FALSE),
            Encoding::List => matches!(self, Tag::Nil | Tag::Cons),
            Encoding::Either => matches!(self, Tag::Nil | Tag::Cons | Tag::LEFT | Tag::RIGHT),
            Encoding::Pair => self == Tag::PAIR,
        }
    }

    /// What is left of a selector that is given arguments which it ignores.
    pub fn remainder(self, ignored: usize) -> Option<Tag> {
        let Tag::Selector { arms, index, fields } = self else { return None };
        let index = index.checked_sub(ignored as u32)?;
        Some(Tag::Selector { arms: arms - ignored as u32, index, fields })
    }

    /// The `remainder`, where it can be built without looking at the fields.
    pub fn after_skipping(self, ignored: usize) -> Option<Tag> {
        self.remainder(ignored).filter(|rest| !matches!(*rest, Tag::LEFT | Tag::RIGHT))
    }

    /// For `LEFT` or `RIGHT`: the content that it merges with, and the tag that the two make.
    pub fn fusion(self) -> (Tag, Tag) {
        if self == Tag::LEFT { (Tag::FALSE, Tag::Nil) } else { (Tag::PAIR, Tag::Cons) }
    }

    /// For a value that chooses among its arguments: how many it takes, and which it applies.
    pub fn choice(self, program: &Program) -> Option<(usize, usize)> {
        match self {
            Tag::Selector { arms, index, .. } => Some((arms as usize, index as usize)),
            Tag::Nil => Some((2, 0)),
            Tag::Cons => Some((2, 1)),
            Tag::Data { constructor, .. } => {
                let constructor = &program.constructors[constructor.0 as usize];
                (constructor.arms > 0)
                    .then_some((constructor.arms as usize, constructor.index as usize))
            }
            Tag::Closure { .. } | Tag::Process { .. } => None,
        }
    }
}
