//! A program once its macros are expanded and each name is tied to what it means.

use super::syntax::Literal;
use super::types::{Head, Type};
use crate::core::{self, Global, Name, Primitive, Shape, Space};
use crate::m;
use crate::source::{FileId, Span};
use rustc_hash::FxHashMap;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;
use std::sync::Arc;

/// Everything that the program and the library declare.
#[derive(Default)]
pub struct World {
    pub variables: Vec<Variable>,
    pub functions: Vec<Function>,
    pub data: Vec<Data>,
    pub constructors: Vec<Constructor>,
    pub protocols: Vec<Protocol>,
    pub methods: Vec<Method>,
    /// The library's functions and constructors, hidden ones included.
    pub library: FxHashMap<Name, Item>,
    pub globals: FxHashMap<Global, Item>,
    /// Where each field name occurs.
    pub fields: FxHashMap<Name, Vec<(ConstructorId, usize)>>,
    pub tuple_sizes: BTreeSet<usize>,
    /// In the order in which they run, each with the input file that it runs for.
    pub scripts: Vec<(FileId, Node)>,
}

macro_rules! identities {
    ($($identity:ident $target:ident $table:ident;)*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $identity(pub usize);

        impl std::ops::Index<$identity> for World {
            type Output = $target;

            fn index(&self, identity: $identity) -> &$target {
                &self.$table[identity.0]
            }
        }

        impl std::ops::IndexMut<$identity> for World {
            fn index_mut(&mut self, identity: $identity) -> &mut $target {
                &mut self.$table[identity.0]
            }
        }
    )*};
}

identities! {
    VariableId Variable variables;
    FunctionId Function functions;
    DataId Data data;
    ConstructorId Constructor constructors;
    ProtocolId Protocol protocols;
    MethodId Method methods;
}

/// Something that a name in an expression can stand for.
#[derive(Clone, Debug, PartialEq)]
pub enum Item {
    Variable(VariableId),
    Function(FunctionId),
    Constructor(ConstructorId),
    Method(MethodId),
    /// The function that reads this field of any value.
    Field(Name),
}

pub struct Variable {
    pub name: Name,
    pub span: Span,
    pub role: Role,
    pub assigned: bool,
    pub top: Option<TopLevel>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Var,
    Let,
    Parameter,
    Function,
}

pub struct TopLevel {
    pub global: Global,
    /// Whether anything but the later statements of its own file uses it.
    pub shared: bool,
    pub starts_as_literal: bool,
    /// Its value as a macro sees it, once one has asked.
    pub for_macros: Option<Node>,
}

pub struct Function {
    pub global: Global,
    pub span: Span,
    pub signature: Rc<Signature>,
    pub is_macro: bool,
    /// `None` until it is resolved, and for those of the library that the compiler writes.
    pub lambda: Option<Lambda>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Signature {
    pub name: Name,
    /// The type parameters that each call chooses.
    pub generics: Vec<Name>,
    pub parameters: Vec<(Name, Type)>,
    pub result: Type,
    /// Whether it takes one more, hidden argument: the words that say where an error happened.
    pub located: bool,
}

pub struct Lambda {
    pub signature: Rc<Signature>,
    pub parameters: Vec<VariableId>,
    pub body: Node,
}

pub struct Data {
    pub head: Head,
    pub parameters: Vec<Name>,
    pub constructors: Vec<ConstructorId>,
}

pub struct Constructor {
    pub data: DataId,
    pub shape: Arc<core::Constructor>,
    /// An unnamed field has the empty name.
    pub signature: Rc<Signature>,
}

pub struct Protocol {
    pub name: Name,
    pub parameter: Name,
    pub methods: Vec<MethodId>,
    /// For each type, where its instance is, and its functions in the order of `methods`.
    pub instances: BTreeMap<Head, (Span, Vec<Option<FunctionId>>)>,
}

pub struct Method {
    pub global: Global,
    pub span: Span,
    pub protocol: ProtocolId,
    pub index: usize,
    pub signature: Rc<Signature>,
    pub default: Option<FunctionId>,
}

pub struct Node {
    pub span: Span,
    pub kind: Kind,
}

pub enum Kind {
    Literal(Literal),
    Item(Item),
    /// A definition in an M file, and what Vitamin calls it.
    M(Name, Box<m::Entry>),
    Call(Box<Node>, Vec<Node>),
    Primitive(Primitive, Vec<Node>),
    Field(Box<Node>, Name),
    Lambda(Box<Lambda>),
    List(Vec<Node>),
    Tuple(Vec<Node>),
    Cons(Box<[Node; 2]>),
    Concat(Vec<Node>),
    /// The text of each part, joined.
    Interpolate(Vec<Node>),
    Arithmetic(Arithmetic, Box<[Node; 2]>),
    Negate(Box<Node>),
    Compare(Box<Node>, Vec<(Comparison, Node)>),
    Contains(Box<[Node; 2]>),
    Not(Box<Node>),
    And(Box<[Node; 2]>),
    Or(Box<[Node; 2]>),
    Assign(VariableId, Box<Node>),
    /// Has the value of its last statement.
    Block(Vec<Statement>),
    If(Box<[Node; 3]>),
    While(Box<[Node; 2]>),
    For(Box<Pattern>, Box<[Node; 2]>),
    Match(Box<Node>, Vec<Clause>),
    Break,
    Continue,
    Return(Box<Node>),
    /// Stands for something whose error is already reported.
    Error,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Div,
    Mod,
    Power,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    AtMost,
    Greater,
    AtLeast,
}

pub enum Statement {
    Do(Node),
    Let(Pattern, Node),
    /// Neighbouring `fun`s, which see each other.
    Functions(Vec<(VariableId, Lambda)>),
    /// A `let` of a lambda, which sees itself, and its annotation.
    Recursive(VariableId, Type, Lambda),
}

pub struct Clause {
    pub pattern: Pattern,
    pub guard: Option<Node>,
    pub body: Node,
}

pub struct Pattern {
    pub span: Span,
    pub fit: Fit,
}

pub enum Fit {
    Anything,
    Variable(VariableId),
    /// A number or a string.
    Literal(Literal),
    Built(Builder, Vec<Pattern>),
    /// In a `case`: fits only values of this type.
    Tested(Box<Pattern>, Type),
    /// In a `let`: any other value is an error.
    Annotated(Box<Pattern>, Type),
    Either(Vec<Pattern>),
}

/// One way to build a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builder {
    Unit,
    Boolean(bool),
    Empty,
    Cons,
    Tuple(usize),
    Data(ConstructorId),
}

impl Signature {
    pub fn untyped(name: Name, parameters: usize) -> Signature {
        let parameters = vec![("".into(), Type::Any); parameters];
        Signature { name, generics: Vec::new(), parameters, result: Type::Any, located: false }
    }
}

pub fn field_reader(field: &str) -> Global {
    Global::new(Space::VitaminLibrary, format!("field.{field}"))
}

impl World {
    pub fn library_constructor(&self, name: &str) -> ConstructorId {
        let Item::Constructor(constructor) = self.library[name] else {
            unreachable!("the library's {name} is a constructor")
        };
        constructor
    }

    pub fn shape(&self, builder: Builder) -> Shape {
        match builder {
            Builder::Unit => Shape::ID,
            Builder::Boolean(true) => Shape::TRUE,
            Builder::Boolean(false) => Shape::FALSE,
            Builder::Empty => Shape::Nil,
            Builder::Cons => Shape::Cons,
            Builder::Tuple(size) => Shape::Data(Arc::new(core::Constructor {
                identity: Global::new(Space::VitaminLibrary, format!("tuple{size}")),
                name: "tuple".into(),
                arms: 1,
                index: 0,
                fields: size as u32,
            })),
            Builder::Data(constructor) => Shape::Data(self[constructor].shape.clone()),
        }
    }

    pub fn head(&self, builder: Builder) -> Head {
        match builder {
            Builder::Unit => Head::Unit,
            Builder::Boolean(_) => Head::Bool,
            Builder::Empty | Builder::Cons => Head::List,
            Builder::Tuple(size) => Head::Tuple(size),
            Builder::Data(constructor) => self[self[constructor].data].head.clone(),
        }
    }

    /// How many ways there are to build a value of the same type.
    pub fn choices(&self, builder: Builder) -> usize {
        match builder {
            Builder::Data(constructor) => self[constructor].shape.arms as usize,
            _ => self.builders(&self.head(builder)).len(),
        }
    }

    /// Every way to build a value of a type; none for those that only primitives make.
    pub fn builders(&self, head: &Head) -> Vec<Builder> {
        match head {
            Head::Unit => vec![Builder::Unit],
            Head::Bool => vec![Builder::Boolean(true), Builder::Boolean(false)],
            Head::List => vec![Builder::Empty, Builder::Cons],
            Head::Tuple(size) => vec![Builder::Tuple(*size)],
            Head::Complex => vec![Builder::Data(self.library_constructor("%complex"))],
            Head::Function(0) => vec![Builder::Data(self.library_constructor("%thunk"))],
            Head::Data(_, data) => {
                self[*data].constructors.iter().copied().map(Builder::Data).collect()
            }
            Head::Int | Head::Real | Head::String | Head::Function(_) => Vec::new(),
        }
    }
}
