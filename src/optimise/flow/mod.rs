//! Works out, for the whole program, which values each variable may hold.
//!
//! It runs the program on sets of values until none grows. A function has one set for each
//! parameter, whoever calls it; a cell has one for each field, by the place that makes it.

mod apply;
mod evaluate;
mod heap;
mod operations;
mod refine;
mod value;

pub use heap::{Form, Heap};
pub use refine::Scope;
pub use value::{Range, Value};

use crate::ir::{FunctionId, Program, Tag};
use crate::options::{Integers, Options};
use crate::stack::deep;
use rustc_hash::FxHashMap;
use std::collections::BTreeSet;

pub struct Findings {
    pub heap: Heap,
    /// Only the functions that can be called.
    pub functions: FxHashMap<FunctionId, Activity>,
    /// The closures and processes that an unknown call may reach.
    pub called_indirectly: BTreeSet<Tag>,
}

#[derive(Default)]
pub struct Activity {
    pub scope: Scope,
    pub result: Value,
    parameters: Vec<Value>,
    /// Those that have used `result` as it stands.
    callers: BTreeSet<FunctionId>,
    is_running: bool,
    result_escapes: bool,
}

struct Analysis<'a> {
    program: &'a Program,
    integers: Integers,
    effort: apply::Effort,
    heap: Heap,
    functions: FxHashMap<FunctionId, Activity>,
    called_indirectly: BTreeSet<Tag>,
    /// The functions whose inputs have grown since they last ran.
    outdated: BTreeSet<FunctionId>,
}

pub fn analyse(program: &Program, options: &Options) -> Findings {
    let (heap, functions, called_indirectly, outdated) = Default::default();
    let integers = options.integers;
    let effort = apply::Effort::for_size(program.size());
    let mut analysis =
        Analysis { program, integers, effort, heap, functions, called_indirectly, outdated };
    for &statement in &program.statements {
        analysis.call(statement, &[], None);
    }
    for export in &program.exports {
        let place = (export.function, None);
        let arguments: Vec<_> =
            export.parameters.iter().map(|&it| analysis.of_c_type(it, place)).collect();
        analysis.call(export.function, &arguments, None);
    }
    // Sweeps, so that a function with many callees runs once for all that have changed.
    while !analysis.outdated.is_empty() {
        analysis.outdated.clone().into_iter().for_each(|id| analysis.update(id));
    }
    let Analysis { heap, functions, called_indirectly, .. } = analysis;
    Findings { heap, functions, called_indirectly }
}

impl Analysis<'_> {
    fn activity(&mut self, id: FunctionId) -> &mut Activity {
        self.functions.entry(id).or_insert_with(|| {
            let function = &self.program.functions[&id];
            self.outdated.insert(id);
            let parameters = vec![Value::NONE; function.parameters.len()];
            Activity { scope: Scope::of(function), parameters, ..Activity::default() }
        })
    }

    fn pass(&mut self, id: FunctionId, arguments: &[Value]) {
        let mut parameters = std::mem::take(&mut self.activity(id).parameters);
        for (parameter, argument) in parameters.iter_mut().zip(arguments) {
            if self.heap.widen(parameter, argument) {
                self.outdated.insert(id);
            }
        }
        self.activity(id).parameters = parameters;
    }

    /// The callee runs at once, so that a long sequence of calls needs no pass for each.
    fn call(&mut self, id: FunctionId, arguments: &[Value], caller: Option<FunctionId>) -> Value {
        self.pass(id, arguments);
        self.update(id);
        let activity = self.activity(id);
        activity.callers.extend(caller);
        activity.result.clone()
    }

    fn update(&mut self, id: FunctionId) {
        while !self.activity(id).is_running && self.outdated.remove(&id) {
            self.activity(id).is_running = true;
            deep(|| self.evaluate(id));
            self.activity(id).is_running = false;
            self.settle();
        }
    }

    fn give(&mut self, id: FunctionId, value: &Value) {
        let mut result = std::mem::take(&mut self.activity(id).result);
        let has_grown = self.heap.widen(&mut result, value);
        let activity = self.activity(id);
        activity.result = result;
        if has_grown {
            let (callers, escapes) =
                (std::mem::take(&mut activity.callers), activity.result_escapes);
            self.outdated.extend(callers);
            if escapes {
                self.heap.escape(value);
            }
        }
    }

    fn settle(&mut self) {
        self.heap.settle();
        while let Some(tag) = self.heap.escaped.pop() {
            let Some(id) = tag.function() else { continue };
            self.called_indirectly.insert(tag);
            self.pass(id, &vec![Value::unknown(); self.program.functions[&id].parameters.len()]);
            let activity = self.activity(id);
            activity.result_escapes = true;
            let result = activity.result.clone();
            self.heap.escape(&result);
            self.heap.settle();
        }
        self.outdated.extend(self.heap.outdated.drain(..));
    }
}
