//! The values of one function's variables, and what a branch of a case adds to them.

use super::heap::{Form, Heap};
use super::value::Value;
use crate::core::Primitive;
use crate::ir::*;

#[derive(Default)]
pub struct Scope {
    /// By variable.
    pub values: Vec<Value>,
    /// By label.
    pub is_jumped_to: Vec<bool>,
    /// By label, what the jumps pass.
    pub(super) arrivals: Vec<Vec<Value>>,
    /// For a variable that a primitive makes of one other: the two of them.
    origins: Vec<Option<(Primitive, Var)>>,
}

/// What a branch has narrowed, with the values to go back to.
#[must_use]
pub struct Assumptions(Vec<(Var, Value)>);

impl Scope {
    pub(super) fn of(function: &Function) -> Scope {
        let mut origins = vec![None; function.locals.len()];
        function.body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                if let Rhs::Primitive { primitive, operands, .. } = rhs
                    && let [Atom::Var(operand)] = operands[..]
                {
                    origins[var.index()] = Some((*primitive, operand));
                }
            }
        });
        Scope {
            values: vec![Value::NONE; function.locals.len()],
            is_jumped_to: vec![false; function.labels as usize],
            arrivals: function
                .join_parameters()
                .iter()
                .map(|it| vec![Value::NONE; it.len()])
                .collect(),
            origins,
        }
    }

    pub fn get(&self, var: Var) -> &Value {
        &self.values[var.index()]
    }

    /// Enters the branch that is taken for the chosen forms, or else for all but them.
    /// Gives `None` if no value takes it.
    fn enter(
        &mut self,
        heap: &Heap,
        scrutinee: Var,
        tags: &[Tag],
        is_arm: bool,
    ) -> Option<Assumptions> {
        let is_listed = |form: Form| form.tag().is_some_and(|tag| tags.contains(&tag));
        let (listed, others) = heap.partition(self.get(scrutinee), is_listed);
        let value = if is_arm { listed } else { others };
        if value.is_empty() {
            return None;
        }
        let mut narrowed = Vec::new();
        if let Some((test, operand)) = self.origins[scrutinee.index()]
            && let Some(Atom::Immediate(outcome)) = heap.as_constant(&value)
            && let Some((passing, failing)) = heap.test(test, self.get(operand))
        {
            narrowed.push((operand, if outcome == Tag::TRUE { passing } else { failing }));
        }
        narrowed.push((scrutinee, value));
        if narrowed.iter().any(|(_, value)| value.is_empty()) {
            return None;
        }
        for (var, value) in &mut narrowed {
            std::mem::swap(&mut self.values[var.index()], value);
        }
        Some(Assumptions(narrowed))
    }

    pub fn enter_arm(&mut self, heap: &Heap, scrutinee: Var, tag: Tag) -> Option<Assumptions> {
        self.enter(heap, scrutinee, &[tag], true)
    }

    pub fn enter_default(
        &mut self,
        heap: &Heap,
        scrutinee: Var,
        arms: &[Arm],
    ) -> Option<Assumptions> {
        self.enter(heap, scrutinee, &arms.iter().map(|arm| arm.tag).collect::<Vec<_>>(), false)
    }

    pub fn leave(&mut self, Assumptions(before): Assumptions) {
        before.into_iter().for_each(|(var, value)| self.values[var.index()] = value);
    }
}
