//! Lays out the members of a group in one C function, where their tail calls are jumps.
//!
//! A group that is called at several members takes an enumerator that says where to start, and
//! each of those members is also a small function that passes its own.

use super::{Exits, Extension, Landing, Outline, Target, Writer};
use crate::c::context::{Context, type_of};
use crate::c::survey::{Group, Symbol};
use crate::c::syntax::{Declaration, Expr, Function, Local, Statement, Type};
use crate::c::tidy;
use crate::ir::{self, FunctionId, Tag};

impl Writer<'_> {
    pub(super) fn group(&mut self, members: &[FunctionId], takes_start: bool) {
        let functions = &self.context.program.functions;
        for (index, &id) in members.iter().enumerate() {
            self.declare_member(id, members.len() == 1, index == 0 && !takes_start);
        }
        let outlines: Vec<_> = members.iter().map(|id| Outline::of(&functions[id].body)).collect();
        if outlines.iter().any(|outline| !outline.holes.is_empty()) {
            self.declare_extension();
        }
        if !self.context.favours_speed() && members.iter().any(|id| functions[id].checks_stack) {
            self.check_stack();
        }
        if takes_start {
            self.dispatch();
        }
        for (&id, outline) in members.iter().zip(outlines) {
            self.outline = outline;
            let mut code = self.nested(|this| this.member(id, members.len() == 1));
            // A jump to the next member must not skip a declaration.
            if members.len() > 1 && code.iter().any(|it| matches!(it, Statement::Declare(..))) {
                let body = code.split_off(1);
                code.push(Statement::Block(body));
            }
            self.out.extend(code);
        }
    }

    fn declare_member(&mut self, id: FunctionId, is_alone: bool, is_called: bool) {
        let source = &self.context.program.functions[&id];
        let locals = source.parameters.iter().map(|var| &source.locals[var.index()]);
        let parameters: Vec<_> =
            locals.map(|local| self.new_local(local, type_of(local.representation))).collect();
        if is_called {
            self.function.parameters.clone_from(&parameters);
        } else {
            self.out.extend(parameters.iter().map(|&local| Statement::Declare(local, None)));
        }
        let name = if is_alone { "again".into() } else { self.context.names.function(id).clone() };
        let label = self.function.label(name);
        self.landings.insert(Target::Start(id), Landing { label, parameters });
    }

    fn declare_extension(&mut self) {
        let result = self.function.local(Some("result".into()), Type::VALUE);
        let hole = self.function.local(Some("hole".into()), Type::VALUE.pointer());
        self.out.push(Statement::Declare(result, Some(self.context.immediate(Tag::ID))));
        self.out.push(Statement::Declare(hole, Some(Expr::from(result).address())));
        self.extension = Some(Extension { result, hole });
    }

    fn dispatch(&mut self) {
        let group = self.context.survey.group_of(self.source).expect("it has several members");
        let start = self.function.parameter(Some("start".into()), Type::INT);
        let declare = |(index, of): (usize, Type)| {
            self.function.parameter(Some(format!("a{}", index + 1).into()), of)
        };
        let types = slot_types(group);
        let slots: Vec<Local> = types.iter().copied().enumerate().map(declare).collect();
        let arm = |(index, &id): (usize, &FunctionId)| {
            let Landing { label, parameters } = &self.landings[&Target::Start(id)];
            let places = slot_indices(&self.context.program.functions[&id], &types);
            let fill =
                |(&local, slot): (&Local, usize)| Statement::Assign(local, slots[slot].into());
            let body = parameters.iter().zip(places).map(fill).chain([Statement::Goto(*label)]);
            let is_last = index + 1 == group.entrances;
            ((!is_last).then(|| self.context.word(&Symbol::Start(id))), body.collect())
        };
        let arms = group.members[..group.entrances].iter().enumerate().map(arm).collect();
        self.out.push(Statement::Switch(start.into(), arms));
    }

    /// Starts with the member's label.
    fn member(&mut self, id: FunctionId, is_alone: bool) {
        self.source = &self.context.program.functions[&id];
        self.id = id;
        self.values = vec![None; self.source.locals.len()];
        let target = Target::Start(id);
        for (&var, local) in
            self.source.parameters.iter().zip(self.landings[&target].parameters.clone())
        {
            self.alias(var, local.into());
        }
        self.place = self.context.place(self.source.site.span).filter(|_| is_alone);
        let mut exits = Exits::default().nested(if is_alone { 0 } else { super::flow::BLOCK });
        exits.owes_check = self.source.checks_stack && self.context.favours_speed();
        self.landing(target, &self.source.body, exits);
    }
}

fn slot_types(group: &Group) -> Vec<Type> {
    [vec![Type::VALUE; group.value_slots], vec![Type::REAL; group.real_slots]].concat()
}

/// Which slot each parameter travels in.
fn slot_indices(member: &ir::Function, slots: &[Type]) -> Vec<usize> {
    let mut next = [0, slots.partition_point(|&of| of == Type::VALUE)];
    let take = |of: Type| {
        let next = &mut next[usize::from(of == Type::REAL)];
        std::mem::replace(next, *next + 1)
    };
    parameter_types(member).map(take).collect()
}

fn parameter_types(function: &ir::Function) -> impl Iterator<Item = Type> {
    function.parameters.iter().map(|var| type_of(function.locals[var.index()].representation))
}

/// The function that starts a group at one member.
pub fn entrance(context: &Context, id: FunctionId, group: FunctionId) -> Function {
    let source = &context.program.functions[&id];
    let mut function = Function::new(context.names.function(id), type_of(source.result));
    function.specifiers = context.specifiers();
    let slots = slot_types(&context.survey.groups[&group]);
    let mut arguments = vec![Expr::number(0); slots.len()];
    for (var, slot) in source.parameters.iter().zip(slot_indices(source, &slots)) {
        let name = source.locals[var.index()].name.as_ref().map(|name| context.names.local(name));
        arguments[slot] = function.parameter(name, slots[slot]).into();
    }
    arguments.insert(0, context.word(&Symbol::Start(id)));
    let call = Expr::call(context.names.of(&Symbol::Group(group)), arguments);
    function.body.push(Statement::Return(Some(call)));
    tidy::run(&mut function);
    function
}

pub fn start_enumeration(context: &Context, group: &Group) -> Declaration {
    let name = |&id: &FunctionId| context.names.of(&Symbol::Start(id)).into();
    Declaration::Enum(group.members[..group.entrances].iter().map(name).collect())
}
