//! Finds the pieces of very long definitions that run just once, straight through. A C compiler
//! would spend far longer optimising them than they take.

use super::twins::has_loop;
use crate::ir::{Call, FunctionId, Inlining, Program, Role};
use rustc_hash::{FxHashMap, FxHashSet};

pub fn pieces(program: &Program) -> FxHashSet<FunctionId> {
    let mut references = FxHashMap::<FunctionId, u32>::default();
    for function in program.functions.values() {
        function.body.for_each_reference(|id| *references.entry(id).or_default() += 1);
    }
    let globals = program.functions.iter().filter(|(_, function)| function.role == Role::Global);
    let mut waiting: Vec<_> =
        globals.map(|(&id, _)| id).chain(program.statements.clone()).collect();
    let mut pieces = FxHashSet::default();
    while let Some(id) = waiting.pop() {
        let function = &program.functions[&id];
        if has_loop(&function.body) {
            continue;
        }
        pieces.extend((function.inlining == Inlining::Never).then_some(id));
        function.body.for_each_call(|call, _| match call {
            Call::Direct(callee, _) if references[callee] == 1 => waiting.push(*callee),
            _ => {}
        });
    }
    pieces
}
