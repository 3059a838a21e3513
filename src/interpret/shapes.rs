//! Numbers the shapes that a program uses, so that a value names its own in one word.

use crate::core::Shape;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Tag(u32);

impl Tag {
    pub const TRUE: Tag = Tag(0);
    pub const FALSE: Tag = Tag(1);
    pub const ID: Tag = Tag(2);
    pub const PAIR: Tag = Tag(3);
    pub const LEFT: Tag = Tag(4);
    pub const RIGHT: Tag = Tag(5);
    pub const NIL: Tag = Tag(6);
    pub const CONS: Tag = Tag(7);
}

/// In the order of their tags.
const BUILT_IN: [Shape; 8] = [
    Shape::TRUE,
    Shape::FALSE,
    Shape::ID,
    Shape::PAIR,
    Shape::LEFT,
    Shape::RIGHT,
    Shape::Nil,
    Shape::Cons,
];

pub struct Shapes {
    shapes: Vec<Shape>,
    tags: FxHashMap<Shape, Tag>,
}

impl Default for Shapes {
    fn default() -> Shapes {
        Shapes { shapes: BUILT_IN.into(), tags: BUILT_IN.into_iter().zip((0..).map(Tag)).collect() }
    }
}

impl Shapes {
    pub fn tag(&mut self, shape: &Shape) -> Tag {
        if let Some(&tag) = self.tags.get(shape) {
            return tag;
        }
        let tag = Tag(self.shapes.len() as u32);
        self.shapes.push(shape.clone());
        self.tags.insert(shape.clone(), tag);
        tag
    }

    pub fn shape(&self, tag: Tag) -> &Shape {
        &self.shapes[tag.0 as usize]
    }

    /// Whether its values print as `<function>`.
    pub fn is_function(&self, tag: Tag) -> bool {
        let named = matches!(tag, Tag::TRUE | Tag::FALSE | Tag::PAIR | Tag::LEFT | Tag::RIGHT);
        !named && matches!(self.shape(tag), Shape::Selector { .. })
    }
}
