//! Where each variable is kept.
//!
//! A variable that is assigned to is a cell. One of the top level is a local of its file's
//! statements, unless it is shared: then it is a global cell, which holds `%unset` at first.

use super::build::{arm, case, local, naming, primitive, temporary, unit};
use super::{Generator, Value, Want};
use crate::core::{Expr, Global, Primitive, Var};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::tree::{Builder, Node, Role, Signature, VariableId};
use crate::vitamin::types::{Head, Type};
use std::rc::Rc;

#[derive(Clone)]
pub enum Slot {
    Typed {
        place: Place,
        ty: Type,
        sure: bool,
    },
    /// A lambda that does not check its arguments, since each use of it is seen.
    Function(Var, Rc<Signature>),
}

#[derive(Clone)]
pub enum Place {
    Local(Var),
    Cell(Var),
    Constant(Global),
    SharedCell(Global),
}

impl Generator<'_> {
    fn shared_place(&self, variable: VariableId) -> Option<Place> {
        let declared = &self.world[variable];
        let top = declared.top.as_ref().filter(|top| top.shared)?;
        let is_constant = top.starts_as_literal && !declared.assigned;
        Some(if is_constant { Place::Constant } else { Place::SharedCell }(top.global.clone()))
    }

    /// Whether a variable needs no cell and no global.
    pub fn is_plain(&self, variable: VariableId) -> bool {
        !self.world[variable].assigned && self.shared_place(variable).is_none()
    }

    pub fn is_constant(&self, variable: VariableId) -> bool {
        self.is_plain(variable) && self.world[variable].role != Role::Var
    }

    pub fn fresh_variable(&self, variable: VariableId) -> Var {
        let name = &self.world[variable].name;
        if &**name == "_" { temporary() } else { Var::fresh(name.clone()) }
    }

    /// Gives a variable its first value. One that changes has a type only if it is `annotated`.
    pub fn bind(&mut self, variable: VariableId, value: Value, annotated: bool) -> (Var, Expr) {
        let span = self.world[variable].span;
        let own = self.fresh_variable(variable);
        let changes = self.world[variable].assigned || self.world[variable].role == Role::Var;
        let Value { expr, ty, sure } =
            if changes && !annotated { Value::any(value.expr) } else { value };
        // What was assigned ahead of the declaration was not checked against its annotation.
        let sure = sure && !self.assigned_early.contains(&variable);
        let (place, binding) = match self.shared_place(variable) {
            Some(place @ Place::Constant(_)) => {
                self.constants.push((variable, expr));
                (place, (temporary(), unit()))
            }
            Some(place) => (place.clone(), (temporary(), store(&place, expr, span))),
            None if self.world[variable].assigned => {
                (Place::Cell(own.clone()), (own, primitive(Primitive::CellNew, [expr], span)))
            }
            None => (Place::Local(own.clone()), (own, expr)),
        };
        self.slots.insert(variable, Slot::Typed { place, ty, sure });
        binding
    }

    /// Lets a plain variable be a core variable that is bound elsewhere.
    pub fn alias(&mut self, variable: VariableId, own: Var, facts: Value) {
        self.slots.insert(
            variable,
            Slot::Typed { place: Place::Local(own), ty: facts.ty, sure: facts.sure },
        );
    }

    /// A variable's place and type, and whether it surely has a value by now.
    fn find(&mut self, variable: VariableId, span: Span) -> Result<(Place, Value, bool), Value> {
        let declared = &self.world[variable];
        if let (true, Some(top)) = (self.for_macro, &declared.top) {
            if top.for_macros.is_some() && !declared.assigned {
                return Ok((Place::Constant(top.global.clone()), Value::any(unit()), true));
            }
            let message = format!(
                "a macro needs `{}`, which has no value until the program runs",
                declared.name
            );
            return Err(self.report(
                Diagnostic::error(span, message).with_hint("a macro can use only a plain `let`"),
            ));
        }
        match (self.slots.get(&variable).cloned(), self.shared_place(variable)) {
            (Some(Slot::Typed { place, ty, sure }), _) => {
                Ok((place, Value { expr: unit(), ty, sure }, self.frame.in_script))
            }
            (_, Some(place)) => Ok((place, Value::any(unit()), false)),
            _ => Err(self.mistake()),
        }
    }

    pub fn read(&mut self, variable: VariableId, span: Span) -> Value {
        let (place, facts, is_set) = match self.find(variable, span) {
            Ok(found) => found,
            Err(mistake) => return mistake,
        };
        let get = |cell| primitive(Primitive::CellGet, [cell], span);
        facts.with(match place {
            Place::Local(own) => Expr::Local(own),
            Place::Cell(own) => get(Expr::Local(own)),
            Place::Constant(global) => Expr::Global(global),
            Place::SharedCell(global) if is_set => get(Expr::Global(global)),
            Place::SharedCell(global) => naming(get(Expr::Global(global)), |content| {
                let unset =
                    self.world.shape(Builder::Data(self.world.library_constructor("%unset")));
                let message =
                    format!("`{}` is used before it has a value", self.world[variable].name);
                case(
                    local(content),
                    vec![arm(unset, |_| Expr::Fail(message.into(), span))],
                    Some(local(content)),
                )
            }),
        })
    }

    pub fn assign(&mut self, variable: VariableId, value: &Node, span: Span) -> Value {
        let (place, facts, _) = match self.find(variable, span) {
            Ok(found) => found,
            Err(mistake) => return mistake,
        };
        if !self.slots.contains_key(&variable) {
            self.assigned_early.insert(variable);
        }
        let want = Want::with_role(facts.ty, || format!("for `{}`", self.world[variable].name));
        let value = self.value(value, &want);
        Value::sure(store(&place, value.expr, span), Head::Unit)
    }
}

pub fn store(place: &Place, value: Expr, span: Span) -> Expr {
    let cell = match place {
        Place::Cell(own) => local(own),
        Place::SharedCell(global) => Expr::Global(global.clone()),
        Place::Local(_) | Place::Constant(_) => {
            unreachable!("a variable that is assigned to is a cell")
        }
    };
    primitive(Primitive::CellSet, [cell, value], span)
}
