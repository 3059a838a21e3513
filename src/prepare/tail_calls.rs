//! Makes every tail call run in constant space, whatever the C compiler does.
//!
//! Functions that tail-call each other in a cycle form a group, in which those calls are jumps.
//! Other direct tail calls form no cycle, so they may stay C calls. An unknown one bounces: it
//! returns to the nearest caller that is not in tail position, which makes the call.

use crate::ir::graph::{Component, Graph, components};
use crate::ir::*;
use crate::options::{Optimisation, Options};
use rustc_hash::{FxHashMap, FxHashSet};

/// A group is one C function, and C compilers are slow on huge ones.
const LARGEST_GROUP: usize = 3000;

pub fn run(program: &mut Program, options: &Options) {
    let is_separate = options.optimisation == Optimisation::None;
    for function in program.functions.values_mut().filter(|it| it.role != Role::Plain) {
        function.rewrite_blocks(Function::bind_tail_call);
    }
    if is_separate {
        keep_definitions_apart(program);
    }
    let graph = tail_call_graph(program);
    for component in components(&graph) {
        settle(program, &graph, &component);
    }
    if is_separate {
        // A caller's C must not depend on what its callee does.
        program.functions.values_mut().for_each(|it| it.bounces = it.role == Role::Plain);
    }
}

fn tail_call_graph(program: &Program) -> Graph {
    program.graph(|function, callees| {
        function.body.for_each_call(|call, is_tail| match call {
            Call::Direct(callee, _) if is_tail => callees.push(*callee),
            _ => {}
        })
    })
}

fn keep_definitions_apart(program: &mut Program) {
    let owners: FxHashMap<_, _> =
        program.functions.iter().map(|(&id, it)| (id, it.name.owner.clone())).collect();
    for (id, function) in &mut program.functions {
        bounce_calls(function, |callee| owners[&callee] != owners[id]);
    }
}

/// All that the component tail-calls outside itself is settled already.
fn settle(program: &mut Program, graph: &Graph, Component { members, is_cycle }: &Component) {
    let size: usize = members.iter().map(|id| program.functions[id].body.size()).sum();
    let is_too_large = members.len() > 1 && size > LARGEST_GROUP;
    let bounces = is_too_large
        || members.iter().any(|id| {
            has_unknown_tail_call(&program.functions[id])
                || graph[id].iter().any(|callee| program.functions[callee].bounces)
        });
    let leader = members.iter().copied().min_by_key(|id| &program.functions[id].name);
    let cycle: FxHashSet<_> = members.iter().copied().collect();
    for &id in members {
        let function = program.function_mut(id);
        function.bounces = bounces;
        if is_too_large {
            bounce_calls(function, |callee| callee != id && cycle.contains(&callee));
            function.group = graph[&id].contains(&id).then_some(id);
        } else if *is_cycle {
            function.group = leader;
        }
    }
}

fn has_unknown_tail_call(function: &Function) -> bool {
    let mut found = false;
    function.body.for_each_call(|call, is_tail| found |= is_tail && call.callee().is_some());
    found
}

/// Turns direct tail calls of the chosen functions into unknown ones.
fn bounce_calls(caller: &mut Function, is_chosen: impl Fn(FunctionId) -> bool) {
    caller.rewrite_blocks(|caller, block| {
        let End::Tail(call, _) = &mut block.end else { return };
        let Call::Direct(function, fields) = call else { return };
        if !is_chosen(*function) {
            return;
        }
        let (function, mut fields) = (*function, std::mem::take(fields));
        let arguments = fields.split_off(fields.len().saturating_sub(MOST_ARGUMENTS));
        let tag = Tag::of_function(function, fields.len(), arguments.len());
        let callee = caller.construct(tag, fields, &mut block.statements);
        *call =
            if arguments.is_empty() { Call::Run(callee) } else { Call::Apply(callee, arguments) };
    });
}
