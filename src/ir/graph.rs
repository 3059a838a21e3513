//! Cycles among functions, and which functions are reached at all.

use super::{Call, End, FunctionId, Program, Rhs};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// Each node's successors. An edge to what is no node is ignored.
pub type Graph = BTreeMap<FunctionId, Vec<FunctionId>>;

pub struct Component {
    /// Successors before predecessors, as far as cycles allow.
    pub members: Vec<FunctionId>,
    pub is_cycle: bool,
}

/// The strongly connected components, each after all that it leads to (Tarjan's algorithm).
pub fn components(graph: &Graph) -> Vec<Component> {
    let mut search =
        Search { graph, rank: FxHashMap::default(), stack: Vec::new(), found: Vec::new() };
    for &node in graph.keys() {
        search.visit(node);
    }
    search.found
}

struct Search<'a> {
    graph: &'a Graph,
    /// The order of discovery; `usize::MAX` once the node is in a component.
    rank: FxHashMap<FunctionId, usize>,
    stack: Vec<FunctionId>,
    found: Vec<Component>,
}

impl Search<'_> {
    /// Returns the lowest rank of an unfinished node that this one leads to.
    fn visit(&mut self, node: FunctionId) -> usize {
        if let Some(&rank) = self.rank.get(&node) {
            return rank;
        }
        let Some(successors) = self.graph.get(&node) else { return usize::MAX };
        let (rank, depth) = (self.rank.len(), self.stack.len());
        self.rank.insert(node, rank);
        self.stack.push(node);
        let lowest = successors.iter().map(|&next| deep(|| self.visit(next))).min();
        let lowest = lowest.unwrap_or(usize::MAX);
        if lowest < rank {
            return lowest;
        }
        let members: Vec<_> = self.stack.drain(depth..).rev().collect();
        self.rank.extend(members.iter().map(|&member| (member, usize::MAX)));
        self.found.push(Component { members, is_cycle: lowest == rank });
        usize::MAX
    }
}

impl Program {
    /// The graph whose edges `successors` adds for each function.
    pub fn graph(
        &self,
        mut successors: impl FnMut(&super::Function, &mut Vec<FunctionId>),
    ) -> Graph {
        let edges = |(&id, function)| {
            let mut found = Vec::new();
            successors(function, &mut found);
            (id, found)
        };
        self.functions.iter().map(edges).collect()
    }

    /// Who calls whom directly, in tail position or not.
    pub fn call_graph(&self) -> Graph {
        self.graph(|function, callees| {
            function.body.for_each_call(|call, _| {
                if let Call::Direct(callee, _) = call {
                    callees.push(*callee);
                }
            })
        })
    }

    /// Removes the functions and probes that no statement or export leads to. A function that only
    /// the arm of a case names keeps its name and nothing else.
    pub fn prune(&mut self) {
        let exported = self.exports.iter().map(|export| export.function);
        let mut pending: Vec<_> = self.statements.iter().copied().chain(exported).collect();
        let (mut reached, mut named) = (FxHashSet::default(), FxHashSet::default());
        while let Some(id) = pending.pop() {
            if !reached.insert(id) {
                continue;
            }
            let body = &self.functions[&id].body;
            body.for_each_reference(|next| pending.push(next));
            body.walk(&mut |block| {
                for (_, rhs) in block.lets() {
                    if let Rhs::Coerce(encoding, _) = rhs {
                        pending.push(self.probes[encoding]);
                    }
                }
                if let End::Case(case) = &block.end {
                    named.extend(case.arms.iter().filter_map(|arm| arm.tag.function()));
                }
            });
        }
        self.probes.retain(|_, id| reached.contains(id));
        self.functions.retain(|id, function| {
            if !reached.contains(id) {
                function.body = End::Unreachable.into();
            }
            reached.contains(id) || named.contains(id)
        });
    }
}
