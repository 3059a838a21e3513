//! Records what the flow analysis finds in the finished program: which variables need no counting,
//! which hold only reals, and which closures the runtime must be able to call.

use super::flow::{self, Form, Heap, Range, Value};
use crate::ir::*;
use crate::options::{Integers, Options};
use rustc_hash::FxHashSet;

pub fn run(program: &mut Program, options: &Options) {
    let findings = flow::analyse(program, options);
    let gives_real = |id: &FunctionId, function: &Function| {
        let is_real = findings.functions.get(id).is_some_and(|it| it.result == Value::real());
        is_real && function.role == Role::Plain && !function.bounces
    };
    let boxing = program.functions.iter().filter(|(id, function)| !gives_real(id, function));
    let boxing: FxHashSet<_> = boxing.map(|(&id, function)| function.group.unwrap_or(id)).collect();
    for (&id, function) in &mut program.functions {
        if !boxing.contains(&function.group.unwrap_or(id)) {
            function.result = Representation::Real;
        }
        let Some(activity) = findings.functions.get(&id) else { continue };
        for (local, value) in function.locals.iter_mut().zip(&activity.scope.values) {
            local.uncounted = is_immediate(&findings.heap, value, options.integers);
            local.holds = holds(&findings.heap, value);
        }
        let mut parameters = function.join_parameters().concat();
        parameters.extend(function.parameters.iter().filter(|_| function.role == Role::Plain));
        for var in parameters.into_iter().filter(|&var| *activity.scope.get(var) == Value::real()) {
            function.locals[var.index()].representation = Representation::Real;
        }
    }
    program.called_indirectly = Some(findings.called_indirectly);
}

fn holds(heap: &Heap, value: &Value) -> Holds {
    let is_cell = |form: Form| form.tag().is_some_and(|tag| tag.fields() > 0);
    if value.is_only_integers() {
        Holds::Integers
    } else if !(value.is_empty() || value.is_unknown || value.has_integers())
        && heap.forms(value).all(is_cell)
    {
        Holds::Cells
    } else {
        Holds::Anything
    }
}

fn is_immediate(heap: &Heap, value: &Value, integers: Integers) -> bool {
    let is_constant = |form: Form| form.tag().is_some_and(|tag| tag.fields() == 0);
    !(value.is_empty() || value.is_unknown || value.has_text || value.has_real)
        && (value.integers != Range::All || integers == Integers::Small)
        && heap.forms(value).all(is_constant)
}
