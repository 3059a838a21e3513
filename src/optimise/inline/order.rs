//! The order in which functions are improved, and those that are never copied, since every
//! cycle must keep one.

use crate::ir::graph::{Graph, components};
use crate::ir::{FunctionId, Inlining, Program};
use rustc_hash::FxHashSet;

/// A function this small is worth inlining even into the rest of its cycle.
const WRAPPER: usize = 16;

pub fn of(program: &Program) -> (Vec<FunctionId>, FxHashSet<FunctionId>) {
    let mut graph = program.graph(|function, referred| {
        function.body.for_each_reference(|id| referred.push(id));
    });
    let whole = components(&graph);
    let mut recursive = FxHashSet::default();
    let is_named = |id: FunctionId| program.functions[&id].inlining == Inlining::Named;
    let is_large = |id: FunctionId| program.functions[&id].body.size() > WRAPPER;
    cut_cycles(&mut graph, &mut recursive, |id| is_named(id) && is_large(id));
    cut_cycles(&mut graph, &mut recursive, is_named);
    cut_cycles(&mut graph, &mut recursive, |_| true);

    // Within a cycle, what can be inlined comes before what it is inlined into.
    let inner = components(&graph).into_iter().flat_map(|component| component.members);
    let rank: rustc_hash::FxHashMap<_, _> = inner.zip(0..).collect();
    let mut order = Vec::new();
    for mut component in whole {
        component.members.sort_by_key(|id| (recursive.contains(id), rank[id]));
        order.extend(component.members);
    }
    (order, recursive)
}

fn cut_cycles(
    graph: &mut Graph,
    recursive: &mut FxHashSet<FunctionId>,
    is_chosen: impl Fn(FunctionId) -> bool,
) {
    let cycles = components(graph).into_iter().filter(|component| component.is_cycle);
    for id in cycles.flat_map(|cycle| cycle.members).filter(|&id| is_chosen(id)) {
        graph.insert(id, Vec::new());
        recursive.insert(id);
    }
}
