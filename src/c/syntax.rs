//! The subset of C that m2c writes, as a tree.

use crate::core::Name;
use crate::stack::deep;
use std::borrow::Cow;

/// An identifier that is not local to a function.
#[derive(Clone, Debug, PartialEq)]
pub enum Word {
    /// The runtime's or C's own, spelt as it is before `--prefix` applies.
    Fixed(Cow<'static, str>),
    /// The program's, or an extern's.
    Own(Name),
}

impl Word {
    pub fn as_str(&self) -> &str {
        match self {
            Word::Fixed(name) => name,
            Word::Own(name) => name,
        }
    }
}

impl From<&'static str> for Word {
    fn from(name: &'static str) -> Word {
        Word::Fixed(name.into())
    }
}

impl From<String> for Word {
    fn from(name: String) -> Word {
        Word::Fixed(name.into())
    }
}

impl From<&Name> for Word {
    fn from(name: &Name) -> Word {
        Word::Own(name.clone())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Type {
    pub name: &'static str,
    pub constant: bool,
    pub pointers: usize,
}

impl Type {
    pub const VALUE: Type = Type::named("m2c_value");
    pub const REAL: Type = Type::named("double");
    pub const BOOL: Type = Type::named("bool");
    pub const INT: Type = Type::named("int");
    pub const SIZE: Type = Type::named("size_t");
    pub const STRING: Type = Type::named("char").constant().pointer();
    pub const VOID: Type = Type::named("void");

    pub const fn named(name: &'static str) -> Type {
        Type { name, constant: false, pointers: 0 }
    }

    pub const fn constant(self) -> Type {
        Type { constant: true, ..self }
    }

    pub const fn pointer(self) -> Type {
        Type { pointers: self.pointers + 1, ..self }
    }
}

/// An index into `Function::locals`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Local(pub usize);

/// An index into `Function::labels`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Label(pub usize);

/// What evaluating an expression involves, which decides what it may move past.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Effect {
    /// It depends on locals alone.
    Inert,
    /// It reads memory.
    Reads,
    /// It may allocate, free, fail or do anything else.
    Acts,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Expr {
    Local(Local),
    Word(Word),
    Number(String),
    String(Vec<u8>),
    Call(Word, Vec<Expr>, Effect),
    /// A call that may evaluate its arguments any number of times.
    Macro(Word, Vec<Expr>, Effect),
    /// `M2C_FIELD(cell, index)`
    Field(Box<Expr>, usize),
    Index(Box<Expr>, usize),
    Not(Box<Expr>),
    Address(Box<Expr>),
    Pointee(Box<Expr>),
    Cast(Type, Box<Expr>),
    /// `==` if the flag is set, else `!=`.
    Compare(bool, Box<[Expr; 2]>),
    And(Box<[Expr; 2]>),
    /// `? :`
    Choice(Box<[Expr; 3]>),
    /// An initialiser.
    Braces(Vec<Expr>),
}

impl Expr {
    pub fn word(name: impl Into<Word>) -> Expr {
        Expr::Word(name.into())
    }

    pub fn number(value: impl ToString) -> Expr {
        Expr::Number(value.to_string())
    }

    pub fn call(function: impl Into<Word>, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Call(function.into(), arguments.into(), Effect::Acts)
    }

    /// A call that only reads memory.
    pub fn query(function: impl Into<Word>, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Call(function.into(), arguments.into(), Effect::Reads)
    }

    /// A macro that stands for a constant.
    pub fn constant(name: impl Into<Word>, arguments: impl Into<Vec<Expr>>) -> Expr {
        Expr::Macro(name.into(), arguments.into(), Effect::Inert)
    }

    pub fn field(self, index: usize) -> Expr {
        Expr::Field(Box::new(self), index)
    }

    /// A field to be written.
    pub fn slot(self, index: usize) -> Expr {
        Expr::Macro("M2C_SLOT".into(), vec![self, Expr::number(index)], Effect::Reads)
    }

    /// The value that stands for a C `bool`.
    pub fn boolean_value(self) -> Expr {
        Expr::Call("m2c_from_bool".into(), vec![self], Effect::Inert)
    }

    pub fn pointee(self) -> Expr {
        Expr::Pointee(Box::new(self))
    }

    pub fn address(self) -> Expr {
        Expr::Address(Box::new(self))
    }

    pub fn cast(self, to: Type) -> Expr {
        Expr::Cast(to, Box::new(self))
    }

    pub fn equals(self, other: Expr) -> Expr {
        Expr::Compare(true, Box::new([self, other]))
    }

    pub fn negated(self) -> Expr {
        match self {
            Expr::Not(operand) => *operand,
            Expr::Compare(equal, operands) => Expr::Compare(!equal, operands),
            Expr::Call(Word::Fixed(name), operands, effect) if let Some(name) = opposite(&name) => {
                Expr::Call(name.into(), operands, effect)
            }
            other => Expr::Not(Box::new(other)),
        }
    }

    pub fn operands(&self) -> &[Expr] {
        match self {
            Expr::Local(_) | Expr::Word(_) | Expr::Number(_) | Expr::String(_) => &[],
            Expr::Call(_, all, _) | Expr::Macro(_, all, _) | Expr::Braces(all) => all,
            Expr::Compare(_, both) | Expr::And(both) => &both[..],
            Expr::Choice(all) => &all[..],
            Expr::Field(one, _)
            | Expr::Index(one, _)
            | Expr::Not(one)
            | Expr::Address(one)
            | Expr::Pointee(one)
            | Expr::Cast(_, one) => std::slice::from_ref(one),
        }
    }

    pub fn operands_mut(&mut self) -> &mut [Expr] {
        match self {
            Expr::Local(_) | Expr::Word(_) | Expr::Number(_) | Expr::String(_) => &mut [],
            Expr::Call(_, all, _) | Expr::Macro(_, all, _) | Expr::Braces(all) => all,
            Expr::Compare(_, both) | Expr::And(both) => &mut both[..],
            Expr::Choice(all) => &mut all[..],
            Expr::Field(one, _)
            | Expr::Index(one, _)
            | Expr::Not(one)
            | Expr::Address(one)
            | Expr::Pointee(one)
            | Expr::Cast(_, one) => std::slice::from_mut(one),
        }
    }

    /// Visits this expression and all within it. Expressions are never deep.
    pub fn walk(&self, visit: &mut impl FnMut(&Expr)) {
        visit(self);
        self.operands().iter().for_each(|operand| operand.walk(visit));
    }

    pub fn each_local(&self, mut visit: impl FnMut(Local)) {
        self.walk(&mut |part| {
            if let Expr::Local(local) = part {
                visit(*local);
            }
        });
    }

    pub fn mentions(&self, local: Local) -> bool {
        *self == Expr::Local(local) || self.operands().iter().any(|part| part.mentions(local))
    }

    pub fn effect(&self) -> Effect {
        let own = match self {
            Expr::Call(_, _, effect) | Expr::Macro(_, _, effect) => *effect,
            Expr::Field(..) | Expr::Index(..) | Expr::Pointee(_) => Effect::Reads,
            _ => Effect::Inert,
        };
        self.operands().iter().map(Expr::effect).fold(own, Effect::max)
    }
}

/// The runtime's comparison of integers that holds when this one does not.
fn opposite(function: &str) -> Option<String> {
    let (family, relation) = function.rsplit_once('_')?;
    let pairs =
        [("eq", "ne"), ("ne", "eq"), ("lt", "ge"), ("ge", "lt"), ("gt", "le"), ("le", "gt")];
    let (_, opposite) = pairs.iter().find(|(it, _)| *it == relation)?;
    ["m2c", "m2c_small"].contains(&family).then(|| format!("{family}_{opposite}"))
}

impl From<Local> for Expr {
    fn from(local: Local) -> Expr {
        Expr::Local(local)
    }
}

#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    /// With `Expr::Braces`, the local is an array, and stands first in a block of its own.
    Declare(Local, Option<Expr>),
    Assign(Local, Expr),
    /// Into memory whose address depends on locals alone.
    Store(Expr, Expr),
    Evaluate(Expr),
    Return(Option<Expr>),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// An arm with no constant is the default.
    Switch(Expr, Vec<(Option<Expr>, Vec<Statement>)>),
    /// With no test, it is endless.
    Loop(Option<Expr>, Vec<Statement>),
    Block(Vec<Statement>),
    Label(Label),
    Goto(Label),
    Break,
    Continue,
    /// What follows comes from this place in the source.
    Line(Place),
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Place {
    pub file: Name,
    pub line: usize,
}

impl Statement {
    /// The expression that is evaluated first, and exactly once.
    pub fn head(&mut self) -> Option<&mut Expr> {
        match self {
            Statement::Declare(_, value) | Statement::Return(value) => value.as_mut(),
            Statement::Assign(_, head)
            | Statement::Store(_, head)
            | Statement::Evaluate(head)
            | Statement::If(head, ..)
            | Statement::Switch(head, _) => Some(head),
            _ => None,
        }
    }

    /// Visits its own expressions, but not those of the statements within it.
    pub fn each_expr(&self, mut visit: impl FnMut(&Expr)) {
        match self {
            Statement::Declare(_, Some(only))
            | Statement::Assign(_, only)
            | Statement::Evaluate(only)
            | Statement::Return(Some(only))
            | Statement::Loop(Some(only), _)
            | Statement::If(only, ..) => visit(only),
            Statement::Store(place, value) => [place, value].into_iter().for_each(visit),
            Statement::Switch(subject, arms) => {
                visit(subject);
                arms.iter().filter_map(|(constant, _)| constant.as_ref()).for_each(visit);
            }
            _ => {}
        }
    }

    fn has_places(&self) -> bool {
        let any = |list: &[Statement]| deep(|| list.iter().any(Statement::has_places));
        match self {
            Statement::Line(_) => true,
            Statement::If(_, then, otherwise) => any(then) || any(otherwise),
            Statement::Switch(_, arms) => arms.iter().any(|(_, body)| any(body)),
            Statement::Loop(_, body) | Statement::Block(body) => any(body),
            _ => false,
        }
    }

    /// Visits the lists of statements directly within it, in order.
    pub fn each_block(&mut self, mut visit: impl FnMut(&mut Vec<Statement>)) {
        match self {
            Statement::If(_, then, otherwise) => deep(|| {
                visit(then);
                visit(otherwise);
            }),
            Statement::Switch(_, arms) => {
                deep(|| arms.iter_mut().for_each(|arm| visit(&mut arm.1)))
            }
            Statement::Loop(_, body) | Statement::Block(body) => deep(|| visit(body)),
            _ => {}
        }
    }
}

/// Visits every statement in a list, and all within them, in order.
pub fn walk(statements: &mut [Statement], visit: &mut impl FnMut(&mut Statement)) {
    for statement in statements {
        visit(statement);
        statement.each_block(|block| walk(block, visit));
    }
}

#[derive(Clone, Debug)]
pub struct Variable {
    /// Names are made distinct, and the missing ones made up, last of all.
    pub name: Option<Name>,
    /// Whether the source has no name for it, so that nobody will miss it.
    pub is_temporary: bool,
    pub of: Type,
}

#[derive(Clone, Debug)]
pub struct Function {
    pub name: Word,
    /// Such as `static`.
    pub specifiers: Vec<&'static str>,
    pub result: Type,
    pub parameters: Vec<Local>,
    pub body: Vec<Statement>,
    pub locals: Vec<Variable>,
    pub labels: Vec<Name>,
    /// Where it starts in the source, under `-g`.
    pub place: Option<Place>,
}

impl Function {
    pub fn new(name: impl Into<Word>, result: Type) -> Function {
        Function {
            name: name.into(),
            specifiers: Vec::new(),
            result,
            parameters: Vec::new(),
            body: Vec::new(),
            locals: Vec::new(),
            labels: Vec::new(),
            place: None,
        }
    }

    pub fn local(&mut self, name: Option<Name>, of: Type) -> Local {
        self.locals.push(Variable { is_temporary: name.is_none(), name, of });
        Local(self.locals.len() - 1)
    }

    pub fn parameter(&mut self, name: Option<Name>, of: Type) -> Local {
        let local = self.local(name, of);
        self.parameters.push(local);
        local
    }

    pub fn has_places(&self) -> bool {
        self.place.is_some() || self.body.iter().any(Statement::has_places)
    }

    pub fn label(&mut self, name: impl Into<Name>) -> Label {
        self.labels.push(name.into());
        Label(self.labels.len() - 1)
    }
}

/// What stands outside functions.
#[derive(Clone, Debug)]
pub enum Declaration {
    /// A function that is defined elsewhere: its result, name and parameters.
    Prototype(Type, Word, Vec<Type>),
    /// A variable that starts as zeros, after its storage class.
    Variable(&'static str, Type, Word),
    /// A constant array in flash.
    Table(Type, Word, Vec<Expr>),
    Enum(Vec<Word>),
    /// A macro that declares something, and the initialiser that follows it.
    Macro(Expr, Option<Expr>),
}
