//! The trees that the parser builds and macros rearrange.

use crate::core::Name;
use crate::source::{FileId, Span};
use num_bigint::BigInt;
use std::rc::Rc;

pub type Tree = Rc<Syntax>;

#[derive(Debug)]
pub struct Syntax {
    pub span: Span,
    pub form: Form,
    /// How many trees it is made of, itself included, counting a shared one each time.
    pub size: usize,
}

#[derive(Debug)]
pub enum Form {
    Name(Identifier),
    Literal(Literal),
    /// An operator and what fills its holes. Calls and lists have forms of their own.
    Operator(Rc<Operator>, Vec<Tree>),
    Call(Tree, Vec<Tree>),
    List(Vec<Tree>),
    /// `{ parameters in statements }`: a lambda or a block, depending on where it stands.
    Braces(Option<Vec<Tree>>, Vec<Tree>),
    /// Several trees in the place of one: what `splice` gives, or an operator's `{ _ }` holds.
    Sequence(Vec<Tree>),
    /// The macro's name, the text as typed and, for `s`, the parts to join.
    Sigil(Identifier, Name, Vec<Tree>),
    /// Stands for something whose error is already reported.
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Integer(BigInt),
    Real(f64),
    Complex(f64, f64),
    Text(Name),
    Boolean(bool),
    Nil,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Identifier {
    pub text: Name,
    pub mark: Mark,
}

/// Which macro expansion brought a name in. Names with different marks are different names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Mark(pub u32);

impl Mark {
    pub const WRITTEN: Mark = Mark(0);
}

impl Identifier {
    pub fn written(text: impl Into<Name>) -> Identifier {
        Identifier { text: text.into(), mark: Mark::WRITTEN }
    }
}

#[derive(Debug)]
pub struct Operator {
    pub group: Name,
    pub parts: Vec<Part>,
    pub meaning: Meaning,
    /// Where it is declared.
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Atom(Name),
    Hole(Hole),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Hole {
    /// `_`: the operator's own group, or a tighter one.
    Same,
    /// `↑`: a tighter group.
    Tighter,
    /// `→`: as `↑`, and as many more as the atom before it separates.
    Many,
}

#[derive(Debug)]
pub enum Meaning {
    Standard(Standard),
    /// A call of what the name means in the file that declares the operator.
    Named(Name, FileId),
}

macro_rules! standard {
    ($($variant:ident)*) => {
        /// The forms that the compiler itself gives a meaning.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Standard { $($variant,)* }

        impl Standard {
            pub fn named(name: &str) -> Option<Standard> {
                match name { $(stringify!($variant) => Some(Standard::$variant),)* _ => None }
            }
        }
    };
}

standard! {
    Parentheses List Call Dot Power Negate Multiply Divide Div Mod Add Subtract Concat Cons
    Equal NotEqual Less AtMost Greater AtLeast In NotIn Not And Or Colon Arrow Alternative
    Assign AddAssign SubtractAssign MultiplyAssign DivideAssign If While For Match Return Tuple
    Let Var Fun Def Type Data Protocol Instance Case Module Use
}

impl Part {
    pub fn is(&self, atom: &str) -> bool {
        matches!(self, Part::Atom(own) if &**own == atom)
    }
}

impl Operator {
    pub fn first_atom(&self) -> &Name {
        let atom = self.parts.iter().find_map(|part| match part {
            Part::Atom(atom) => Some(atom),
            Part::Hole(_) => None,
        });
        atom.expect("an operator has an atom")
    }

    pub fn takes_many(&self) -> bool {
        self.parts.contains(&Part::Hole(Hole::Many))
    }

    /// Whether it starts and ends with an atom, so that precedence cannot matter.
    pub fn is_closed(&self) -> bool {
        let is_atom = |part: Option<&Part>| matches!(part, Some(Part::Atom(_)));
        is_atom(self.parts.first()) && is_atom(self.parts.last())
    }
}

impl Syntax {
    pub fn new(span: Span, form: Form) -> Tree {
        let mut tree = Syntax { span, form, size: 0 };
        tree.size = tree.children().fold(1, |size, child| child.size.saturating_add(size));
        Rc::new(tree)
    }

    pub fn name(&self) -> Option<&Identifier> {
        match &self.form {
            Form::Name(name) => Some(name),
            _ => None,
        }
    }

    pub fn standard(&self) -> Option<(Standard, &[Tree])> {
        let Form::Operator(operator, holes) = &self.form else { return None };
        match operator.meaning {
            Meaning::Standard(standard) => Some((standard, holes)),
            Meaning::Named(..) => None,
        }
    }

    /// Its holes, if it is this standard form.
    pub fn holes(&self, wanted: Standard) -> Option<&[Tree]> {
        self.standard().filter(|&(standard, _)| standard == wanted).map(|(_, holes)| holes)
    }

    /// What fills the hole that follows an atom, in a form that has optional parts.
    pub fn after(&self, atom: &str) -> Option<&Tree> {
        let Form::Operator(operator, holes) = &self.form else { return None };
        let before_holes = operator.parts.windows(2).filter(|two| matches!(two[1], Part::Hole(_)));
        before_holes.zip(holes).find(|(two, _)| two[0].is(atom)).map(|(_, hole)| hole)
    }

    /// The trees directly inside it.
    pub fn children(&self) -> impl Iterator<Item = &Tree> {
        let (first, rest): (&[Tree], &[Tree]) = match &self.form {
            Form::Name(_) | Form::Literal(_) | Form::Error => (&[], &[]),
            Form::Operator(_, items)
            | Form::List(items)
            | Form::Sequence(items)
            | Form::Sigil(_, _, items) => (&[], items),
            Form::Call(callee, arguments) => (std::slice::from_ref(callee), arguments),
            Form::Braces(parameters, body) => (parameters.as_deref().unwrap_or(&[]), body),
        };
        first.iter().chain(rest)
    }
}

/// What commas separate in a tree; without any, the tree itself.
pub fn items(tree: &Tree) -> &[Tree] {
    match &tree.form {
        Form::Sequence(items) => items,
        _ => tree.holes(Standard::Tuple).unwrap_or(std::slice::from_ref(tree)),
    }
}

/// The parts of `a: b`; or the tree, and nothing.
pub fn annotated(tree: &Tree) -> (&Tree, Option<&Tree>) {
    match tree.holes(Standard::Colon) {
        Some([subject, annotation]) => (subject, Some(annotation)),
        _ => (tree, None),
    }
}

/// The parts of `f(a, b)`; or the tree, and no arguments.
pub fn applied(tree: &Tree) -> (&Tree, &[Tree]) {
    match &tree.form {
        Form::Call(head, arguments) => (head, arguments),
        _ => (tree, &[]),
    }
}
