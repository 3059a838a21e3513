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
    /// If some path gives a closure or process that it has just made, the most arguments one takes.
    pub returned_arity: Option<usize>,
    /// The tags of the cells that it builds.
    pub builds: Vec<Tag>,
    pub parameters: Vec<Usage>,
    /// By label.
    pub joins: Vec<JoinPlan>,
}

#[derive(Clone, Copy, Default)]
pub struct Usage {
    /// By a case, a coercion or a call of it.
    pub is_inspected: bool,
    /// Whether it is called for a result, here or by a function that gets it. A continuation is not:
    /// it is called once, and a variant for each would multiply the program.
    pub is_consulted: bool,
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
        let mut arities = vec![None; function.locals.len()];
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                match rhs {
                    Rhs::Construct { tag, .. } if tag.function().is_some() => {
                        arities[var.index()] = tag.arity();
                    }
                    Rhs::Construct { tag, .. } if !summary.builds.contains(tag) => {
                        summary.builds.push(*tag);
                    }
                    Rhs::Call(Call::Apply(Atom::Var(it), _) | Call::Run(Atom::Var(it))) => {
                        usage[it.index()].is_consulted |= !matches!(&block.end,
                            End::Tail(call, _) if call.callee() == Some(Atom::Var(var)));
                    }
                    Rhs::Coerce(_, Atom::Var(it)) => usage[it.index()].is_inspected = true,
                    _ => {}
                }
            }
            let returned = match &block.end {
                End::Return(Atom::Var(var)) => arities[var.index()],
                End::Return(Atom::Immediate(tag)) => tag.arity(),
                End::Tail(Call::Direct(callee, _), _) if *callee != id => {
                    world.summary(*callee).and_then(|it| it.returned_arity)
                }
                _ => None,
            };
            summary.returned_arity = summary.returned_arity.max(returned);
            if let End::Case(case) = &block.end {
                summary.branches = true;
                usage[case.scrutinee.index()].is_inspected = true;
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
                        usage[var.index()].is_consulted |= theirs.is_consulted && !theirs.varies;
                    }
                }
            }
            Call::Apply(Atom::Var(callee), _) | Call::Run(Atom::Var(callee)) => {
                usage[callee.index()].is_inspected = true;
            }
            _ => {}
        });
        summary.parameters = function.parameters.iter().map(|var| usage[var.index()]).collect();
        summary
    }
}
