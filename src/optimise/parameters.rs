//! Removes the parameters that a function ignores, or only passes on to itself.

use super::tidy;
use crate::ir::*;
use crate::options::Options;
use rustc_hash::{FxHashMap, FxHashSet};

pub fn run(program: &mut Program, options: &Options) {
    // A closure's tag fixes its function's parameters.
    let mut fixed = FxHashSet::default();
    for function in program.functions.values() {
        function.body.for_each_made_tag(|tag| fixed.extend(tag.function()));
    }
    let is_free =
        |(id, it): &(&FunctionId, &Function)| it.role == Role::Plain && !fixed.contains(id);
    let candidates = program.functions.iter().filter(is_free).map(|(&id, it)| (id, used(id, it)));
    let used: FxHashMap<_, _> = candidates.filter(|(_, used)| used.contains(&false)).collect();
    for (id, function) in &mut program.functions {
        let mut changed = false;
        function.body.for_each_call_mut(|call| {
            if let Call::Direct(callee, arguments) = call
                && let Some(used) = used.get(callee)
            {
                keep(arguments, used);
                changed = true;
            }
        });
        if let Some(used) = used.get(id) {
            keep(&mut function.parameters, used);
        }
        if changed {
            tidy::remove_dead(function, options.integers);
        }
    }
    program.prune();
}

fn used(id: FunctionId, function: &Function) -> Vec<bool> {
    let mut uses = function.use_counts();
    function.body.for_each_call(|call, _| match call {
        Call::Direct(callee, arguments) if *callee == id => {
            for (&parameter, &argument) in function.parameters.iter().zip(arguments) {
                uses[parameter.index()] -= u32::from(argument == Atom::Var(parameter));
            }
        }
        _ => {}
    });
    function.parameters.iter().map(|var| uses[var.index()] > 0).collect()
}

fn keep<T>(items: &mut Vec<T>, used: &[bool]) {
    let mut used = used.iter();
    items.retain(|_| used.next() == Some(&true));
}
