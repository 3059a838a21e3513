//! What a caller wants to know of a function before it copies it.

use super::join_plan::{self, JoinPlan};
use super::world::World;
use crate::ir::*;

#[derive(Default)]
pub struct Summary {
    pub size: usize,
    /// Once for each reference.
    pub referred: Vec<FunctionId>,
    pub calls_itself: bool,
    pub branches: bool,
    /// Whether some path gives a closure or process that it has just made.
    pub returns_function: bool,
    /// The tags of the cells that it builds.
    pub builds: Vec<Tag>,
    pub parameters: Vec<Usage>,
    /// By label.
    pub joins: Vec<JoinPlan>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// By a case or a coercion.
    pub is_inspected: bool,
    /// Here, or by a function that gets it.
    pub is_called: bool,
    /// Whether a call of the function by itself passes something else.
    pub varies: bool,
}

impl Summary {
    pub fn of(id: FunctionId, function: &Function, world: &World) -> Summary {
        let mut summary = Summary {
            size: function.body.size(),
            joins: join_plan::of(function, world.options),
            ..Summary::default()
        };
        function.body.for_each_reference(|it| summary.referred.push(it));
        let mut usage = vec![Usage::default(); function.locals.len()];
        let mut is_function = vec![false; function.locals.len()];
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                match rhs {
                    Rhs::Construct { tag, .. } if tag.function().is_some() => {
                        is_function[var.index()] = true;
                    }
                    Rhs::Construct { tag, .. } if !summary.builds.contains(tag) => {
                        summary.builds.push(*tag);
                    }
                    Rhs::Coerce(_, Atom::Var(it)) => usage[it.index()].is_inspected = true,
                    _ => {}
                }
            }
            match &block.end {
                End::Return(Atom::Var(var)) => summary.returns_function |= is_function[var.index()],
                End::Return(Atom::Immediate(tag)) => {
                    summary.returns_function |= tag.function().is_some();
                }
                End::Tail(Call::Direct(callee, _), _) if *callee != id => {
                    summary.returns_function |=
                        world.summary(*callee).is_some_and(|it| it.returns_function);
                }
                End::Case(case) => {
                    summary.branches = true;
                    let usage = &mut usage[case.scrutinee.index()];
                    usage.is_inspected = true;
                    usage.is_called |= case.arms.iter().any(|arm| arm.tag.function().is_some());
                }
                _ => {}
            }
        });
        function.body.for_each_call(|call, _| match call {
            Call::Direct(callee, arguments) if *callee == id => {
                summary.calls_itself = true;
                for (&parameter, &argument) in function.parameters.iter().zip(arguments) {
                    usage[parameter.index()].varies |= argument != Atom::Var(parameter);
                }
            }
            Call::Direct(callee, arguments) => {
                let theirs = world.summary(*callee).map_or(&[][..], |it| &it.parameters);
                for (argument, theirs) in arguments.iter().zip(theirs) {
                    if let Atom::Var(var) = argument {
                        usage[var.index()].is_called |= theirs.is_called && !theirs.varies;
                    }
                }
            }
            Call::Apply(Atom::Var(callee), _) | Call::Run(Atom::Var(callee)) => {
                usage[callee.index()].is_called = true;
            }
            _ => {}
        });
        summary.parameters = function.parameters.iter().map(|var| usage[var.index()]).collect();
        summary
    }
}
