//! Finds everything in a program that needs a name, and how its groups are entered.

use super::cells::Cells;
use super::once;
use super::twins::Twins;
use crate::core::{Foreign, Name};
use crate::ir::{
    Atom, Block, Call, End, Function, FunctionId, Program, Representation, Rhs, Role, Statement,
    Tag, Var,
};
use crate::options::{Optimisation, Options};
use crate::stack::deep;
use num_bigint::BigInt;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Something of the program's that C declares at file scope.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Symbol {
    Function(FunctionId),
    /// The function that holds a group with several ways in.
    Group(FunctionId),
    /// The enumerator that makes such a group start at this member.
    Start(FunctionId),
    /// Where the value of a `Role::Global` function is kept.
    Value(FunctionId),
    /// A function's twin for small integers.
    Twin(FunctionId),
    /// The function that tries the twin first.
    Attempt(FunctionId),
    Tag(Tag),
    /// An index into `Cells::all`.
    Cell(usize),
    Text(Arc<str>),
    Integer(BigInt),
    Table(Arc<[i64]>),
}

/// Functions that jump to each other.
#[derive(Debug, Default)]
pub struct Group {
    /// Two or more, by name, but those that are called from outside first.
    pub members: Vec<FunctionId>,
    /// How many are called from outside.
    pub entrances: usize,
    /// How many parameters of each type those need at most, since they share them.
    pub value_slots: usize,
    pub real_slots: usize,
}

#[derive(Default)]
pub struct Survey {
    pub symbols: FxHashSet<Symbol>,
    /// By `Function::group`.
    pub groups: FxHashMap<FunctionId, Group>,
    /// By the name that the `extern` defines.
    pub foreign: BTreeMap<Name, Arc<Foreign>>,
    pub cells: Cells,
    pub twins: Twins,
    /// The pieces that are not worth a C compiler's time.
    pub run_once: FxHashSet<FunctionId>,
    called: FxHashSet<FunctionId>,
}

/// The runtime's name for a tag of its own, without `M2C_TAG_`.
pub fn built_in(tag: Tag) -> Option<&'static str> {
    Some(match tag {
        Tag::TRUE => "TRUE",
        Tag::FALSE => "FALSE",
        Tag::ID => "ID",
        Tag::Nil => "NIL",
        Tag::Cons => "CONS",
        Tag::PAIR => "PAIR",
        Tag::LEFT => "LEFT",
        Tag::RIGHT => "RIGHT",
        _ => return None,
    })
}

impl Survey {
    pub fn of(program: &Program, options: &Options) -> Survey {
        let mut survey = Survey::default();
        for (&id, function) in &program.functions {
            survey.symbols.insert(Symbol::Function(id));
            if function.role == Role::Global {
                survey.symbols.insert(Symbol::Value(id));
            }
            if function.role != Role::Plain {
                survey.called.insert(id);
            }
            if let Some(group) = function.group {
                survey.groups.entry(group).or_default().members.push(id);
            }
            survey.block(program, function, &function.body);
            survey.cells.add(id, function);
        }
        program.entries.keys().for_each(|&tag| survey.tag(tag));
        survey.order_groups(program);
        survey.twins = Twins::of(program, options, |function| survey.group_of(function).is_none());
        survey.symbols.extend(survey.twins.all.iter().copied().map(Symbol::Twin));
        survey.symbols.extend(survey.twins.attempted.iter().copied().map(Symbol::Attempt));
        survey.symbols.extend((0..survey.cells.all.len()).map(Symbol::Cell));
        if options.optimisation == Optimisation::Speed {
            survey.run_once = once::pieces(program);
        }
        survey
    }

    /// The group of several functions that this one is in.
    pub fn group_of(&self, function: &Function) -> Option<&Group> {
        self.groups.get(&function.group?)
    }

    /// The C function that has a function's code.
    pub fn holder(&self, id: FunctionId, function: &Function) -> Symbol {
        match (function.group, self.group_of(function)) {
            (Some(id), Some(group)) if group.entrances > 1 => Symbol::Group(id),
            (_, Some(group)) => Symbol::Function(group.members[0]),
            _ => Symbol::Function(id),
        }
    }

    /// The C names that the user chose, for externs and exports.
    pub fn outside_names<'a>(&'a self, program: &'a Program) -> impl Iterator<Item = &'a str> {
        let exports = program.exports.iter().map(|export| &*export.c_name);
        self.foreign.values().map(|foreign| &*foreign.c_name).chain(exports)
    }

    fn order_groups(&mut self, program: &Program) {
        self.groups.retain(|_, group| group.members.len() > 1);
        for (&id, group) in &mut self.groups {
            group.members.sort_by_key(|m| (!self.called.contains(m), &program.functions[m].name));
            group.entrances = group.members.partition_point(|member| self.called.contains(member));
            for entrance in &group.members[..group.entrances] {
                let Function { parameters, locals, .. } = &program.functions[entrance];
                let is_real =
                    |var: &&Var| locals[var.index()].representation == Representation::Real;
                let reals = parameters.iter().filter(is_real).count();
                group.real_slots = group.real_slots.max(reals);
                group.value_slots = group.value_slots.max(parameters.len() - reals);
            }
            if group.entrances > 1 {
                self.symbols.insert(Symbol::Group(id));
                let entrances = &group.members[..group.entrances];
                self.symbols.extend(entrances.iter().map(|&member| Symbol::Start(member)));
            }
        }
    }

    fn block(&mut self, program: &Program, function: &Function, block: &Block) {
        for statement in &block.statements {
            match statement {
                Statement::Let(_, rhs, _) => self.rhs(rhs),
                Statement::Join(join) => deep(|| self.block(program, function, &join.body)),
                _ => {}
            }
        }
        match &block.end {
            End::Return(atom) => self.atoms([atom]),
            End::Jump(_, atoms) => self.atoms(atoms),
            End::Tail(Call::Direct(id, atoms), _)
                if function.group.is_some() && function.group == program.functions[id].group =>
            {
                self.atoms(atoms)
            }
            End::Tail(call, _) => self.call(call),
            End::Case(case) => {
                case.arms.iter().for_each(|arm| self.tag(arm.tag));
                for body in case.arms.iter().map(|arm| &arm.body).chain(&case.default) {
                    deep(|| self.block(program, function, body));
                }
            }
            End::Fail(..) | End::Unreachable => {}
        }
    }

    fn rhs(&mut self, rhs: &Rhs) {
        match rhs {
            Rhs::Integer(value) => self.symbols.extend([Symbol::Integer(value.clone())]),
            Rhs::Text(text) => self.symbols.extend([Symbol::Text(text.clone())]),
            Rhs::Integers(items) => self.symbols.extend([Symbol::Table(items.clone())]),
            Rhs::Construct { tag, fields, .. } => {
                self.tag(*tag);
                self.atoms(fields);
            }
            Rhs::List(items, tail) => self.atoms(items.iter().chain([tail])),
            Rhs::Call(call) => self.call(call),
            Rhs::Coerce(_, atom) | Rhs::UnboxReal(atom) => self.atoms([atom]),
            Rhs::Primitive { operands, .. } => self.atoms(operands),
            Rhs::Foreign(foreign, arguments) => {
                self.foreign.insert(foreign.name.clone(), foreign.clone());
                self.atoms(arguments);
            }
            Rhs::Real(_) | Rhs::Global(_) | Rhs::BoxReal(_) => {}
        }
    }

    fn call(&mut self, call: &Call) {
        match call {
            Call::Direct(id, arguments) => {
                self.called.insert(*id);
                self.atoms(arguments);
            }
            Call::Apply(function, arguments) => self.atoms(arguments.iter().chain([function])),
            Call::Run(process) => self.atoms([process]),
        }
    }

    fn atoms<'a>(&mut self, atoms: impl IntoIterator<Item = &'a Atom>) {
        for atom in atoms {
            if let Atom::Immediate(tag) = atom {
                self.tag(*tag);
            }
        }
    }

    fn tag(&mut self, tag: Tag) {
        if built_in(tag).is_none() {
            self.symbols.insert(Symbol::Tag(tag));
        }
    }
}
