//! Keeps reals in C `double`s, and boxes one only where it is used as a value like any other.
//!
//! The results of real primitives are unboxed here. Parameters and function results are if an
//! analysis has marked them so.

use crate::core::{CType, Kind, Primitive};
use crate::ir::Representation::{Real, Value};
use crate::ir::*;
use crate::options::Options;
use rustc_hash::FxHashMap;

struct Signature {
    parameters: Vec<Representation>,
    result: Representation,
}

type Signatures = FxHashMap<FunctionId, Signature>;

pub fn run(program: &mut Program, _: &Options) {
    let signature = |function: &Function| Signature {
        parameters: representations(function, &function.parameters),
        result: function.result,
    };
    let signatures = program.functions.iter().map(|(&id, it)| (id, signature(it))).collect();
    for function in program.functions.values_mut() {
        unbox(function, &signatures);
    }
}

fn representations(function: &Function, vars: &[Var]) -> Vec<Representation> {
    vars.iter().map(|var| function.locals[var.index()].representation).collect()
}

fn real_if(is_real: bool) -> Representation {
    if is_real { Real } else { Value }
}

fn of_c_type(c_type: CType) -> Representation {
    real_if(matches!(c_type, CType::F32 | CType::F64))
}

fn of_result(call: &Call, signatures: &Signatures) -> Representation {
    if let Call::Direct(id, _) = call { signatures[id].result } else { Value }
}

fn unbox(function: &mut Function, signatures: &Signatures) {
    function.rewrite_blocks(|function, block| {
        if matches!(&block.end, End::Tail(call, _) if of_result(call, signatures) != function.result)
        {
            function.bind_tail_call(block);
        }
        for (var, rhs) in block.lets() {
            function.locals[var.index()].representation = match rhs {
                Rhs::Real(_) => Real,
                Rhs::Primitive { primitive, .. } => real_if(primitive.result() == Kind::Real),
                Rhs::Foreign(foreign, _) => of_c_type(foreign.result),
                Rhs::Call(call) => of_result(call, signatures),
                _ => Value,
            };
        }
    });
    let joins = function.join_parameters();
    let joins: Vec<_> = joins.iter().map(|vars| representations(function, vars)).collect();
    function.rewrite_blocks(|function, block| {
        let mut converter = Converter { function, signatures, out: Vec::new() };
        for mut statement in std::mem::take(&mut block.statements) {
            if let Statement::Let(_, rhs, _) = &mut statement {
                converter.rhs(rhs);
            }
            converter.out.push(statement);
        }
        converter.end(&mut block.end, &joins);
        block.statements = converter.out;
    });
}

struct Converter<'a> {
    function: &'a mut Function,
    signatures: &'a Signatures,
    out: Vec<Statement>,
}

impl Converter<'_> {
    fn unboxed(&self, atom: Atom) -> Option<Var> {
        atom.var().filter(|var| self.function.locals[var.index()].representation == Real)
    }

    fn convert(&mut self, atom: &mut Atom, wanted: Representation) {
        let rhs = match (self.unboxed(*atom), wanted) {
            (Some(var), Value) => Rhs::BoxReal(var),
            (None, Real) => Rhs::UnboxReal(*atom),
            _ => return,
        };
        let converted = self.function.new_var(None);
        self.function.locals[converted.index()].representation = wanted;
        self.out.push(Statement::Let(converted, rhs, Site::default()));
        *atom = Atom::Var(converted);
    }

    fn convert_all(&mut self, atoms: &mut [Atom], wanted: impl Iterator<Item = Representation>) {
        atoms.iter_mut().zip(wanted).for_each(|(atom, wanted)| self.convert(atom, wanted));
    }

    fn rhs(&mut self, rhs: &mut Rhs) {
        match rhs {
            Rhs::Primitive { primitive, operands, .. } => {
                if *primitive == Primitive::CellSet && self.unboxed(operands[1]).is_some() {
                    *primitive = Primitive::CellSetReal;
                }
                let wanted = primitive.operands().iter().map(|&kind| real_if(kind == Kind::Real));
                self.convert_all(operands, wanted);
            }
            Rhs::Foreign(foreign, arguments) => {
                self.convert_all(arguments, foreign.parameters.iter().copied().map(of_c_type));
            }
            Rhs::Call(call) => self.call(call),
            _ => rhs.for_each_atom_mut(|atom| self.convert(atom, Value)),
        }
    }

    fn call(&mut self, call: &mut Call) {
        match call {
            Call::Direct(id, arguments) => {
                self.convert_all(arguments, self.signatures[id].parameters.iter().copied());
            }
            _ => call.for_each_atom_mut(|atom| self.convert(atom, Value)),
        }
    }

    fn end(&mut self, end: &mut End, joins: &[Vec<Representation>]) {
        match end {
            End::Return(atom) => self.convert(atom, self.function.result),
            End::Tail(call, _) => self.call(call),
            End::Jump(label, arguments) => {
                self.convert_all(arguments, joins[label.index()].iter().copied());
            }
            _ => end.for_each_atom_mut(|atom| self.convert(atom, Value)),
        }
    }
}
