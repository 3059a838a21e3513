//! Expands a program whose definitions are unordered, though macros add to them.
//!
//! Written definitions are declared first, then top-level macro calls are expanded, then the rest;
//! a macro expands what it needs as it runs. A unit notes each name that it assumed the program
//! does not define, and is expanded again if a definition turns up. Only when other expansions
//! already rest on that unit is it an error.

use super::Library;
use super::expand;
use super::form::Form;
use super::names::Meaning;
use super::syntax::{Sexp, quoted};
use super::unit::{Reliance, Role, State, Unit, UnitId};
use crate::core::Space;
use crate::diagnostic::Diagnostic;
use crate::stack::deep;

impl Library {
    /// Makes a unit of each form, and declares the definitions among them.
    pub(super) fn add_top_level(&mut self, space: Space, forms: Vec<Sexp>) -> Vec<UnitId> {
        let first = self.units.len();
        self.units.extend(forms.into_iter().map(|form| Unit::new(space, form, None)));
        let added: Vec<UnitId> = (first..self.units.len()).collect();
        let mut in_order = added.clone();
        in_order.sort_by_cached_key(|&id| self.urgency(id));
        for id in in_order {
            if matches!(self.head(id), Some(Meaning::Form(form)) if form.declares()) {
                self.expand(id);
            }
        }
        added
    }

    /// A program may define `defn` or `data` itself, which decides what the other forms are.
    fn urgency(&self, id: UnitId) -> u8 {
        let Some(Meaning::Form(form)) = self.head(id) else { return 3 };
        let operands = &self.units[id].form.children()[1..];
        let names = match form {
            Form::Data => operands.get(1..),
            _ => operands.get(..1),
        };
        let is_declarer = |name: &Sexp| {
            let name = name.children().first().unwrap_or(name).as_word();
            name.and_then(|name| Form::named(name)).is_some_and(Form::declares)
        };
        match form {
            Form::Defs => 2,
            _ if names.unwrap_or_default().iter().any(is_declarer) => u8::from(form == Form::Defn),
            _ => 3,
        }
    }

    /// What the head of a top-level form means so far.
    fn head(&self, id: UnitId) -> Option<Meaning> {
        let unit = Some(&self.units[id]).filter(|unit| unit.declaration.is_none())?;
        let head = unit.form.as_list()?.first()?;
        Some(self.meaning(unit.space, head.as_symbol()?, head.span))
    }

    pub(super) fn expand_program(&mut self) {
        self.newcomers.clear();
        let calls_macro = |library: &Library, id| matches!(library.head(id), Some(Meaning::Defined(head)) if library.units[head].is_macro());
        while self.revise() || self.expand_each(calls_macro) || self.expand_each(|_, _| true) {}
    }

    /// Whether there was anything to expand.
    fn expand_each(&mut self, wanted: impl Fn(&Library, UnitId) -> bool) -> bool {
        let (mut id, mut any) = (0, false);
        while let Some(unit) = self.units.get(id) {
            if unit.space == Space::M && unit.state == State::Waiting && wanted(self, id) {
                self.expand(id);
                any = true;
            }
            id += 1;
        }
        any
    }

    pub(super) fn expand(&mut self, id: UnitId) {
        if self.units[id].state == State::Waiting {
            self.units[id].state = State::Expanding;
            let expansion = deep(|| expand::unit(self, id));
            let unit = &mut self.units[id];
            (unit.expansion, unit.state) = (expansion, State::Expanded);
        }
    }

    /// Takes back the expansions that the newest definitions may change; whether there were any.
    fn revise(&mut self) -> bool {
        let newcomers = std::mem::take(&mut self.newcomers);
        if newcomers.is_empty() {
            return false;
        }
        let is_stalled = |&id: &UnitId| !self.units[id].expansion.stalled.is_empty();
        let mut stale: Vec<UnitId> = (0..self.units.len()).filter(is_stalled).collect();
        for newcomer in newcomers {
            stale.extend(self.affected_by(newcomer));
        }
        for &id in &stale {
            self.units[id].state = State::Waiting;
            if std::mem::take(&mut self.units[id].is_settled) {
                self.macros.forget_definitions();
            }
        }
        !stale.is_empty()
    }

    fn affected_by(&mut self, newcomer: UnitId) -> Vec<UnitId> {
        let Some(declaration) = self.units[newcomer].declaration.clone() else { return Vec::new() };
        let name = &declaration.global.name;
        let mut assumptions = self.assumptions.remove(name).unwrap_or_default();
        let is_constructor = matches!(declaration.role, Role::Constructor(_));
        assumptions.retain(|it| is_constructor || it.reliance != Reliance::Pattern);
        let (refuted, redone): (Vec<_>, Vec<_>) = assumptions
            .into_iter()
            .partition(|it| self.units[it.unit].is_settled && it.reliance != Reliance::Absence);
        if let Some(first) = refuted.first() {
            let message = format!(
                "this definition of {} would change how another form was already expanded",
                quoted(name)
            );
            let hint = format!("choose another name, or write `std.{name}` in that form");
            let error = Diagnostic::error(declaration.span, message)
                .with_related(first.span, "the name had another meaning here");
            let is_standard = self.standard(name, false).is_some();
            self.diagnostics.push(if is_standard { error.with_hint(hint) } else { error });
        }
        redone.into_iter().map(|it| it.unit).collect()
    }
}
