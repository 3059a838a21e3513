//! The first-order language between closure conversion and C.
//!
//! There are no lambdas: a closure is a constructed value whose tag names a function, and whose
//! fields are that function's first arguments. Operands are atoms, control flow is explicit, and
//! each variable and label is bound once in its function.
//!
//! The statements that count references, and the fields of `Function` from `borrowed` on, are filled
//! in by the last passes.

mod build;
mod building;
mod check;
mod free;
pub mod graph;
mod names;
mod print;
mod tag;
mod walk;

pub use build::atoms;
pub use building::{Building, Destination, Flow};
pub use check::check;
pub use names::TakenNames;
pub use tag::{ConstructorId, Tag};

use crate::core::{CType, Constructor, Encoding, Foreign, Global, Name, Primitive};
use crate::source::Span;
use num_bigint::BigInt;
use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

#[derive(Clone, Debug, Default)]
pub struct Program {
    /// Ids say nothing that may show in the output: order by `Function::name`.
    pub functions: BTreeMap<FunctionId, Function>,
    pub constructors: Vec<Arc<Constructor>>,
    /// The top-level expressions in order: functions of no parameters.
    pub statements: Vec<FunctionId>,
    pub exports: Vec<Export>,
    /// The function of one parameter behind each encoding that is coerced to.
    pub probes: BTreeMap<Encoding, FunctionId>,
    /// The `Role::Entry` function of each closure or process that the runtime may have to call.
    pub entries: BTreeMap<Tag, FunctionId>,
    /// Which closures and processes those are, if an analysis has found out.
    pub called_indirectly: Option<BTreeSet<Tag>>,
}

#[derive(Clone, Debug)]
pub struct Export {
    pub c_name: Name,
    pub parameters: Vec<CType>,
    pub result: CType,
    pub function: FunctionId,
    pub site: Site,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionId(pub u32);

/// Unique in a program, and the same whatever other definitions there are.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FunctionName {
    pub owner: Owner,
    /// Empty for the owner itself; else steps such as `["fn2"]`, `["loop", "entry"]` or `["run"]`.
    pub path: Vec<Name>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Owner {
    Definition(Global),
    /// A top-level expression, named after its content so that its neighbours do not matter.
    Statement(Name),
    /// By its C name.
    Export(Name),
}

/// Who calls a function. All but `Plain` and `Entry` take and give owned values and never bounce.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    /// Other functions, directly.
    Plain,
    /// `Rhs::Global`, once.
    Global,
    /// The program's start, an export, or a `Coerce`.
    Root,
    /// The runtime, with the closure and then the arguments, all owned. It may bounce.
    Entry,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: FunctionName,
    pub role: Role,
    /// The owner's place, and whom to blame if a global needs its own value.
    pub site: Site,
    pub parameters: Vec<Var>,
    pub body: Block,
    /// Indexed by `Var`.
    pub locals: Vec<Local>,
    /// Labels are below this.
    pub labels: u32,
    pub inlining: Inlining,
    /// The size past which nothing is copied into it; set when the inliner first meets it.
    pub size_limit: Option<usize>,
    /// Whether the inliner has found nothing more in it, and it has not changed since.
    pub is_settled: bool,
    /// For each parameter, whether the caller keeps its reference; empty if none does.
    pub borrowed: Vec<bool>,
    /// The indices of borrowed parameters, each with that of its anchor. When the function passes itself
    /// something of its own in a tail call, the anchor takes that reference and holds it until the end.
    pub anchors: Vec<(usize, usize)>,
    /// Functions that tail-call each other in a cycle share a group, named after one of them. They
    /// become one C function in which those calls are jumps, and agree on `result` and `bounces`.
    pub group: Option<FunctionId>,
    /// Whether it may return `M2C_PENDING` in place of making a tail call.
    pub bounces: bool,
    pub checks_stack: bool,
    pub result: Representation,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Inlining {
    /// A named function: inlined if small.
    Named,
    /// An anonymous lambda, which usually has one use: inlined unless huge.
    Anonymous,
    /// It is only there to be inlined.
    Always,
    /// A piece cut off a function that was too large.
    Never,
}

#[derive(Clone, Debug, Default)]
pub struct Local {
    /// `None` for a temporary. Names may repeat.
    pub name: Option<Name>,
    pub representation: Representation,
    /// Whether it is known never to point into the heap. A `Construct` that is bound to such a
    /// variable is static data: each variable among its fields is bound to another, or to a `Text`.
    pub uncounted: bool,
    pub holds: Holds,
}

/// What an analysis has found out about a variable's values.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Holds {
    #[default]
    Anything,
    /// So it is nearly always small, and counting it is a slow path.
    Integers,
    /// Never an immediate or a small integer.
    Cells,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Representation {
    /// `m2c_value`
    #[default]
    Value,
    /// `double`
    Real,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Var(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Label(pub u32);

/// A value that costs nothing to make.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Atom {
    Var(Var),
    /// Of at most 15 bits, so that it is immediate on every target.
    Int(i16),
    /// A tag that has no fields.
    Immediate(Tag),
}

/// Where an operation was written, for run-time errors and `#line`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Site {
    pub blame: Option<Name>,
    pub span: Option<Span>,
}

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Statement>,
    pub end: End,
}

#[derive(Clone, Debug)]
pub enum Statement {
    /// The variable may be unused.
    Let(Var, Rhs, Site),
    /// The rest of the block may jump to it; so may its own body, which makes a loop.
    Join(Join),
    Dup(Var),
    Drop(Var),
    Release(Release),
    /// Frees a `Release::token` that nothing reused; the count is its number of fields.
    Discard(Var, u32),
    /// Makes `cell` the result so far, with its given field still to be filled. Whatever the
    /// function's group returns next goes into that field, and the first such cell is returned.
    Extend {
        cell: Var,
        field: u32,
    },
}

#[derive(Clone, Debug)]
pub struct Join {
    pub label: Label,
    pub parameters: Vec<Var>,
    pub body: Block,
}

/// Gives up a reference to a cell whose fields a case has read, and keeps some of those.
///
/// If the reference is the only one: drops the `unwanted` fields, then frees the cell or puts it in
/// `token`. If not: dups the `kept` fields, counts the cell down, and sets `token` to `M2C_NO_CELL`.
#[derive(Clone, Debug)]
pub struct Release {
    pub cell: Var,
    pub tag: Tag,
    pub kept: Vec<Var>,
    /// Indices of fields.
    pub unwanted: Vec<u32>,
    /// Bound here.
    pub token: Option<Var>,
}

/// Results are owned, and operands consumed, unless a variant says otherwise.
#[derive(Clone, Debug)]
pub enum Rhs {
    /// Too wide for an `Atom::Int`.
    Integer(BigInt),
    /// In the end, gives a `Representation::Real`.
    Real(f64),
    Text(Arc<str>),
    /// The value of a `Role::Global` function, borrowed.
    Global(FunctionId),
    /// Has at least one field. `LEFT` and `RIGHT` are built as they stand, with no check.
    Construct {
        tag: Tag,
        fields: Vec<Atom>,
        token: Option<Var>,
    },
    /// The items in `Cons` cells before the tail.
    List(Vec<Atom>, Atom),
    /// A constant list.
    Integers(Arc<[i64]>),
    Call(Call),
    /// Consumes its operand.
    Coerce(Encoding, Atom),
    /// Borrows its operands, but for those of an arithmetic primitive that are marked as released.
    /// In the end, operands and results of `Kind::Real` are `Representation::Real`.
    Primitive {
        primitive: Primitive,
        operands: Vec<Atom>,
        released: [bool; 2],
    },
    /// Borrows its arguments. In the end, `F32` and `F64` are `Representation::Real`.
    Foreign(Arc<Foreign>, Vec<Atom>),
    BoxReal(Var),
    /// Borrows its operand.
    UnboxReal(Atom),
}

#[derive(Clone, Debug)]
pub enum Call {
    /// With exactly its parameters. The callee's code knows which it only borrows.
    Direct(FunctionId, Vec<Atom>),
    /// In the end, with at most `MOST_ARGUMENTS`.
    Apply(Atom, Vec<Atom>),
    Run(Atom),
}

/// How many arguments the runtime passes to an unknown function at once.
pub const MOST_ARGUMENTS: usize = 5;

#[derive(Clone, Debug)]
pub enum End {
    Return(Atom),
    /// In the end: `Direct` is a jump within a group, and else a C call whose result is returned,
    /// pending or not; `Apply` and `Run` return `M2C_PENDING`.
    Tail(Call, Site),
    Jump(Label, Vec<Atom>),
    Case(Box<Case>),
    Fail(Arc<str>, Site),
    /// Follows a primitive that does not return, or stands where no value can come.
    Unreachable,
}

/// Borrows its scrutinee, and the fields that it binds.
#[derive(Clone, Debug)]
pub struct Case {
    pub scrutinee: Var,
    pub arms: Vec<Arm>,
    /// `None` promises that an arm fits.
    pub default: Option<Block>,
}

#[derive(Clone, Debug)]
pub struct Arm {
    pub tag: Tag,
    /// One for each field; some may be unused.
    pub fields: Vec<Var>,
    pub body: Block,
}
