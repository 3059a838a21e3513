//! Runs one function's body on sets of values.

use super::heap::Place;
use super::{Analysis, Range, Scope, Value};
use crate::ir::*;
use crate::stack::deep;

struct Run {
    id: FunctionId,
    scope: Scope,
    /// By label: whether this run has entered the join, and so missed whatever comes to it later.
    is_entered: Vec<bool>,
}

impl Analysis<'_> {
    pub(super) fn evaluate(&mut self, id: FunctionId) {
        let function = &self.program.functions[&id];
        let activity = self.activity(id);
        let mut scope = std::mem::take(&mut activity.scope);
        for (var, value) in function.parameters.iter().zip(&activity.parameters) {
            scope.values[var.index()].clone_from(value);
        }
        let mut run = Run { id, scope, is_entered: vec![false; function.labels as usize] };
        self.block(&mut run, &function.body);
        self.activity(id).scope = run.scope;
    }

    fn atom(&mut self, run: &Run, atom: Atom) -> Value {
        atom.var().map_or_else(|| self.constant(atom), |var| run.scope.get(var).clone())
    }

    pub(super) fn constant(&mut self, atom: Atom) -> Value {
        match atom {
            Atom::Var(_) => Value::unknown(),
            Atom::Int(value) => Value::integers(Range::Exactly(value)),
            Atom::Immediate(tag) => self.heap.constant(tag),
        }
    }

    fn block(&mut self, run: &mut Run, block: &Block) {
        let mut joins = Vec::new();
        let goes_on = block.statements.iter().all(|statement| match statement {
            Statement::Let(var, rhs, _) => {
                let mut operands = Vec::new();
                rhs.for_each_atom(|atom| operands.push(self.atom(run, atom)));
                run.scope.values[var.index()] = self.operation(rhs, operands, (run.id, Some(*var)));
                self.heap.settle();
                !run.scope.get(*var).is_empty()
            }
            Statement::Join(join) => {
                joins.push(join);
                true
            }
            _ => unreachable!("references are counted later"),
        });
        if goes_on {
            deep(|| self.end(run, &block.end));
        }
        for join in joins.into_iter().rev() {
            if run.scope.is_jumped_to[join.label.index()] {
                run.is_entered[join.label.index()] = true;
                for (var, value) in
                    join.parameters.iter().zip(&run.scope.arrivals[join.label.index()])
                {
                    run.scope.values[var.index()].clone_from(value);
                }
                deep(|| self.block(run, &join.body));
            }
        }
    }

    fn end(&mut self, run: &mut Run, end: &End) {
        if let End::Case(case) = end {
            return self.case(run, case);
        }
        let mut operands = Vec::new();
        end.for_each_atom(|atom| operands.push(self.atom(run, atom)));
        match end {
            End::Return(_) => self.give(run.id, &operands[0]),
            End::Tail(call, _) => {
                let result = self.any_call(call, &operands, (run.id, None));
                self.give(run.id, &result);
            }
            End::Jump(label, _) => self.jump(run, *label, &operands),
            _ => {}
        }
    }

    fn jump(&mut self, run: &mut Run, label: Label, arguments: &[Value]) {
        let Scope { arrivals, is_jumped_to, .. } = &mut run.scope;
        is_jumped_to[label.index()] = true;
        for (parameter, argument) in arrivals[label.index()].iter_mut().zip(arguments) {
            if self.heap.widen(parameter, argument) && run.is_entered[label.index()] {
                self.outdated.insert(run.id);
            }
        }
    }

    fn case(&mut self, run: &mut Run, case: &Case) {
        for arm in &case.arms {
            let Some(assumed) = run.scope.enter_arm(&self.heap, case.scrutinee, arm.tag) else {
                continue;
            };
            let fields = self.fields(run.scope.get(case.scrutinee), arm.fields.len(), run.id);
            arm.fields.iter().zip(fields).for_each(|(var, it)| run.scope.values[var.index()] = it);
            self.block(run, &arm.body);
            run.scope.leave(assumed);
        }
        if let Some(default) = &case.default
            && let Some(assumed) = run.scope.enter_default(&self.heap, case.scrutinee, &case.arms)
        {
            self.block(run, default);
            run.scope.leave(assumed);
        }
    }

    /// The fields of a value whose objects all have this many.
    pub(super) fn fields(&mut self, value: &Value, count: usize, reader: FunctionId) -> Vec<Value> {
        let mut fields = vec![Value { is_unknown: value.is_unknown, ..Value::NONE }; count];
        for &id in &value.objects {
            for (field, more) in fields.iter_mut().zip(self.heap.read(id, reader)) {
                self.heap.widen(field, &more);
            }
        }
        fields
    }

    /// The operands are as `Call::for_each_atom` gives them.
    pub(super) fn any_call(&mut self, call: &Call, operands: &[Value], place: Place) -> Value {
        match call {
            Call::Direct(id, _) => self.call(*id, operands, Some(place.0)),
            _ => self.unknown_call(place).make_call(operands),
        }
    }
}
