//! The machine's instructions, and the tables that they refer to.
//!
//! A frame holds the function, its arguments, and then locals and temporaries as they arise. A
//! slot counts from the function. Distances count from the next instruction.

use super::shapes::{Shapes, Tag};
use super::value::Value;
use crate::core::{Encoding, Global, Name, Primitive};
use crate::options::Integers;
use crate::source::Span;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FunctionId(u32);

#[derive(Clone, Copy, Debug)]
pub enum Op {
    Slot(u32),
    Captured(u32),
    /// Another function of the running one's recursive group, with the same captured variables.
    Sibling(FunctionId),
    Integer(i64),
    Literal(u32),
    Global(u32),
    /// Records the top value as the global's.
    Define(u32),
    /// Captures this many values.
    Close(FunctionId, u32),
    /// A function that shares the captured variables of the one in the slot.
    Share(FunctionId, u32),
    Construct(Tag, u32),
    List(u32),
    /// Pushes the fields of the value in the slot.
    Unpack(u32),
    /// Removes `remove` values from under the top `keep`.
    Slide {
        keep: u32,
        remove: u32,
    },
    Jump(i32),
    /// Pops a boolean.
    JumpIfFalse(i32),
    /// Jumps by the shape of the value in the slot.
    Switch {
        slot: u32,
        table: u32,
    },
    /// Applies the value under this many arguments; with none, enters it.
    Call(u32),
    TailCall(u32),
    Return,
    RequireProcess,
    /// Skips the next instruction if the top value is native, and else calls the probe on it.
    Coerce(Encoding),
    Require(Encoding),
    Primitive(Primitive),
    /// If the operands and the result are small integers, does the work of the next `skip`
    /// instructions: loading the operands, coercing them, and the primitive.
    Shortcut {
        primitive: Primitive,
        skip: u8,
        left: Operand,
        right: Operand,
    },
    /// Fails with a literal as the message.
    Fail(u32),
    Halt,
}

#[derive(Clone, Copy, Debug)]
pub enum Operand {
    Slot(u16),
    Integer(i16),
}

#[derive(Clone, Copy)]
pub struct Function {
    pub entry: u32,
    /// None for a process, and for the body of a definition.
    pub parameters: u32,
}

#[derive(Default)]
pub struct Table {
    /// Sorted.
    pub arms: Vec<(Tag, i32)>,
    pub default: i32,
}

pub enum State {
    /// Its definition has not been asked for.
    Unknown,
    /// `first` computes the value and records it; `again`, called while that runs, fails.
    Compiled {
        first: FunctionId,
        again: FunctionId,
        is_running: bool,
    },
    Known(Value),
}

pub struct Site {
    pub blame: Option<Name>,
    pub span: Span,
}

pub struct Code {
    pub integers: Integers,
    pub ops: Vec<Op>,
    functions: Vec<Function>,
    pub literals: Vec<Value>,
    pub tables: Vec<Table>,
    pub shapes: Shapes,
    pub globals: Vec<(Global, State)>,
    numbers: FxHashMap<Global, u32>,
    /// Where each instruction that can fail came from, in order.
    sites: Vec<(usize, Site)>,
    /// The function that calls each encoding's probe.
    probes: [Option<FunctionId>; 6],
}

impl Code {
    /// Where the outermost call returns to.
    pub const HALT: usize = 0;
    /// The process that captures a process and a function, and binds them.
    pub const BIND: FunctionId = FunctionId(0);

    pub fn new(integers: Integers) -> Code {
        let mut code = Code {
            integers,
            ops: vec![Op::Halt],
            functions: Vec::new(),
            literals: Vec::new(),
            tables: Vec::new(),
            shapes: Shapes::default(),
            globals: Vec::new(),
            numbers: FxHashMap::default(),
            sites: Vec::new(),
            probes: [None; 6],
        };
        let (process, then) = (Op::Captured(0), Op::Captured(1));
        code.add(
            0,
            &[then, process, Op::Call(0), Op::Call(1), Op::RequireProcess, Op::TailCall(0)],
        );
        code
    }

    /// A function whose instructions `fill` gives later.
    pub fn declare(&mut self, parameters: usize) -> FunctionId {
        self.functions.push(Function { entry: 0, parameters: parameters as u32 });
        FunctionId(self.functions.len() as u32 - 1)
    }

    pub fn fill(&mut self, id: FunctionId, ops: &[Op], sites: Vec<(usize, Site)>) {
        let entry = self.ops.len();
        self.functions[id.0 as usize].entry = entry as u32;
        self.ops.extend_from_slice(ops);
        self.sites.extend(sites.into_iter().map(|(at, site)| (entry + at, site)));
    }

    pub fn add(&mut self, parameters: usize, ops: &[Op]) -> FunctionId {
        let id = self.declare(parameters);
        self.fill(id, ops, Vec::new());
        id
    }

    #[inline]
    pub fn function(&self, id: FunctionId) -> Function {
        self.functions[id.0 as usize]
    }

    pub fn is_process(&self, value: &Value) -> bool {
        value.function().is_some_and(|id| self.function(id).parameters == 0)
    }

    pub fn literal(&mut self, value: Value) -> u32 {
        self.literals.push(value);
        self.literals.len() as u32 - 1
    }

    pub fn number(&mut self, global: &Global) -> u32 {
        *self.numbers.entry(global.clone()).or_insert_with(|| {
            self.globals.push((global.clone(), State::Unknown));
            self.globals.len() as u32 - 1
        })
    }

    pub fn probe(&mut self, encoding: Encoding) -> FunctionId {
        self.probes[encoding as usize].unwrap_or_else(|| {
            let probe = Op::Global(self.number(&encoding.probe()));
            let caller = self.add(1, &[probe, Op::Slot(1), Op::TailCall(1)]);
            *self.probes[encoding as usize].insert(caller)
        })
    }

    pub fn site(&self, at: usize) -> Option<&Site> {
        let index = self.sites.binary_search_by_key(&at, |(at, _)| *at).ok()?;
        Some(&self.sites[index].1)
    }
}
