//! The language that every front end produces, the interpreter runs and the back end compiles.
//!
//! Evaluation is eager and left to right. Every variable and label is bound once in a definition.
//! Primitives and cases never convert their operands: a front end puts a `Coerce` or a test first.

mod foreign;
mod primitive;
mod print;
mod shape;
mod visit;

pub use foreign::{CType, Export, Foreign};
pub use primitive::{Effect, Kind, Primitive};
pub use print::Printer;
pub use shape::{Constructor, Encoding, Shape};

use crate::source::Span;
use num_bigint::BigInt;
use std::collections::BTreeMap;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

pub type Name = Arc<str>;

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Holds every global that an expression names, and the probe of every `Coerce`.
    pub definitions: BTreeMap<Global, Definition>,
    /// Evaluated in order for their effects; their values are dropped.
    pub statements: Vec<Definition>,
    pub exports: Vec<Export>,
}

/// Keeps the names of different languages, and of their libraries, apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Space {
    Prelude,
    VitaminLibrary,
    M,
    Postfix,
    Vitamin,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Global {
    pub space: Space,
    /// Becomes the C name, so it holds no counter that runs across definitions.
    pub name: Name,
}

impl Global {
    pub fn new(space: Space, name: impl Into<Name>) -> Global {
        Global { space, name: name.into() }
    }
}

/// A global is evaluated at most once, when first needed. Needing its own value is the error
/// `a definition needs its own value`.
#[derive(Clone, Debug)]
pub struct Definition {
    pub body: Expr,
    pub span: Span,
    /// What a run-time error in this text is said to be in: `error: MESSAGE (in NAME)`, or under
    /// `-g`, `(in NAME at FILE:LINE)`. Library code and top-level expressions have none.
    pub blame: Option<Name>,
    /// True for M until `normalise` has run: lambdas and applications may still be nested, and
    /// selectors are still lambdas.
    pub curried: bool,
}

/// A local variable, or the label of a join point.
#[derive(Clone, Debug)]
pub struct Var {
    pub id: u64,
    /// As the user wrote it, for the C; empty for a temporary.
    pub name: Name,
}

impl Var {
    /// Ids tell variables apart and nothing more: no output depends on their values or order.
    pub fn fresh(name: impl Into<Name>) -> Var {
        static NEXT: AtomicU64 = AtomicU64::new(0);
        Var { id: NEXT.fetch_add(1, Ordering::Relaxed), name: name.into() }
    }
}

impl PartialEq for Var {
    fn eq(&self, other: &Var) -> bool {
        self.id == other.id
    }
}

impl Eq for Var {}

impl std::hash::Hash for Var {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

#[derive(Clone, Debug)]
pub enum Expr {
    Local(Var),
    Global(Global),
    /// Under `--ints small`, evaluating one that is too wide is the error `integer overflow`.
    Integer(BigInt, Span),
    Real(f64),
    Text(Arc<str>),
    Lambda(Lambda),
    /// A process: each `Run` of it evaluates the body, which may have effects.
    Process(Box<Expr>),
    /// Runs a process, else fails with `expected a process`. In tail position it is a tail call.
    Run(Box<Expr>, Span),
    /// Evaluates the function and one or more arguments, then applies it to each in turn.
    Apply(Box<Expr>, Vec<Expr>, Span),
    /// Each binding sees those before it. With unused variables, this is also a sequence.
    Let(Vec<(Var, Expr)>, Box<Expr>),
    /// Mutually recursive functions.
    LetRec(Vec<(Var, Lambda)>, Box<Expr>),
    /// `LEFT` of `FALSE` makes `Nil`, and `RIGHT` of a `PAIR` makes `Cons`.
    Construct(Shape, Vec<Expr>),
    /// The items in `Cons` cells that end in `Nil`; flat, however many they are.
    List(Vec<Expr>),
    Case(Box<Case>),
    /// The value itself if it has the encoding's native form; else what the encoding's probe
    /// returns for it, if that has; else the error `Encoding::complaint`.
    Coerce(Encoding, Box<Expr>, Span),
    Primitive(Primitive, Vec<Expr>, Span),
    /// Calls C now. Arguments are already native integers, booleans, texts or reals.
    Foreign(Arc<Foreign>, Vec<Expr>, Span),
    Join(Box<Join>),
    /// Abandons whatever lies between here and its `Join`. It never leaves a lambda or process.
    Jump(Var, Vec<Expr>),
    /// Leaves the nearest lambda or process, or the definition; the operand is in tail position.
    Return(Box<Expr>),
    /// A run-time error with a fixed message.
    Fail(Arc<str>, Span),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    /// One or more.
    pub parameters: Vec<Var>,
    pub body: Box<Expr>,
}

/// Tests a value's shape exactly: `LEFT` does not fit `Nil`, nor `RIGHT` `Cons`.
#[derive(Clone, Debug)]
pub struct Case {
    pub scrutinee: Expr,
    /// At most one for each shape. Of the selectors, only those that `Shape` names are allowed.
    pub arms: Vec<Arm>,
    /// `None` promises that an arm fits.
    pub default: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub shape: Shape,
    pub fields: Vec<Var>,
    pub body: Expr,
}

/// Has the value of `scope`, or of `body` once something jumps to `label`. A jump from `body`
/// itself makes a loop. Both are in tail position if the join is.
#[derive(Clone, Debug)]
pub struct Join {
    pub label: Var,
    pub parameters: Vec<Var>,
    pub body: Expr,
    pub scope: Expr,
}

impl Expr {
    /// A value of a shape that has no fields.
    pub fn constant(shape: Shape) -> Expr {
        Expr::Construct(shape, Vec::new())
    }

    pub fn boolean(value: bool) -> Expr {
        Expr::constant(if value { Shape::TRUE } else { Shape::FALSE })
    }

    /// Chooses by a condition that is known to be a native boolean.
    pub fn branch(condition: Expr, then: Expr, otherwise: Expr) -> Expr {
        let arm = |shape, body| Arm { shape, fields: Vec::new(), body };
        let arms = vec![arm(Shape::TRUE, then), arm(Shape::FALSE, otherwise)];
        Expr::Case(Box::new(Case { scrutinee: condition, arms, default: None }))
    }

    /// Moves the expression out, for a pass that rewrites in place.
    pub fn take(&mut self) -> Expr {
        std::mem::replace(self, Expr::Real(0.0))
    }
}
