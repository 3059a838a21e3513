//! The forms that add global names.

use super::binding::lambda;
use super::{Checked, Expander, refuse};
use crate::core::{Constructor, Expr, Global, Name, Shape, Space, Var};
use crate::diagnostic::Diagnostic;
use crate::m::form::Form;
use crate::m::syntax::{Sexp, quoted};
use crate::m::unit::{Body, Declaration, Role, Unit, UnitId, Variant};
use crate::source::Span;
use std::rc::Rc;
use std::sync::Arc;

pub fn constructor_function(variant: &Variant) -> Expr {
    let fields: Vec<_> = variant.fields.iter().cloned().map(Var::fresh).collect();
    let values = fields.iter().cloned().map(Expr::Local).collect();
    lambda(fields, Expr::Construct(Shape::Data(variant.constructor().clone()), values))
}

impl Expander<'_> {
    /// A top-level form that is no expression to run.
    pub(super) fn declaration(&mut self, form: Form, sexp: &Sexp) -> Checked<()> {
        match (form, &sexp.children()[1..]) {
            (Form::Defs, parts) => {
                self.out.parts = self.library.add_top_level(self.space, parts.into())
            }
            (Form::Data | Form::Inert, [name, variants @ ..]) if name.as_word().is_some() => {
                self.data(variants, form == Form::Inert, sexp);
            }
            (Form::Data | Form::Inert, _) => return Err(None),
            (Form::Export, operands) => self.out.export = Some(self.export(operands, sexp.span)?),
            _ => drop(self.define(form, sexp)?),
        }
        Ok(())
    }

    /// `(form name …)`. Even a malformed one defines its name, which spares errors at the uses.
    pub(super) fn define(&mut self, form: Form, sexp: &Sexp) -> Checked<Global> {
        let [_, binder, operands @ ..] = sexp.children() else { return Err(None) };
        if let Some([head, ..]) = binder.as_list().filter(|_| form != Form::Extern) {
            if let Some(name) = head.as_name() {
                self.declare(name, head.span, Role::Malformed, sexp);
            }
            let error = Diagnostic::error(binder.span, "expected the name to define");
            return refuse(error.with_hint(format!("a function is {}", Form::Defn.usage())));
        }
        binder.as_word().ok_or(None)?;
        let Some(name) = self.binder(binder) else { return Ok(Global::new(self.space, "")) };
        let (role, outcome) = match self.role(form, &name, operands, sexp.span) {
            Ok(role) => (role, Ok(Global::new(self.space, name.clone()))),
            Err(error) => (Role::Malformed, Err(error)),
        };
        self.declare(name, binder.span, role, sexp);
        outcome
    }

    fn role(&mut self, form: Form, name: &Name, operands: &[Sexp], span: Span) -> Checked<Role> {
        let hidden = self.scope.locals();
        let body = |value| Body { value, hidden };
        Ok(match (form, operands) {
            (Form::Def, [value]) => Role::Value(body(value.clone())),
            (Form::Macro | Form::MacroOfAll, [value]) => {
                Role::Macro { body: body(value.clone()), takes_all: form == Form::MacroOfAll }
            }
            (Form::Defn | Form::Inline, [parameters, value]) => {
                let head = Sexp::symbol("std.fn", span);
                let function =
                    body(Sexp::list(vec![head, parameters.clone(), value.clone()], span));
                if form == Form::Defn { Role::Value(function) } else { Role::Inline(function) }
            }
            (Form::Extern, _) => self.external(name, operands, span)?,
            _ => return Err(None),
        })
    }

    /// Each variant is `name` or `(name field…)`.
    fn data(&mut self, variants: &[Sexp], is_inert: bool, form: &Sexp) {
        let variants: Vec<_> = variants.iter().filter_map(|it| self.variant(it)).collect();
        let arms = if is_inert { 0 } else { variants.len() as u32 };
        let constructor = |(index, (name, _, fields)): (usize, &(Name, Span, Rc<[Name]>))| {
            let (index, fields) = (if is_inert { 0 } else { index as u32 }, fields.len() as u32);
            let identity = Global::new(self.space, name.clone());
            Arc::new(Constructor { identity, name: name.clone(), arms, index, fields })
        };
        let family: Rc<[_]> = variants.iter().enumerate().map(constructor).collect();
        for (index, (name, span, fields)) in variants.into_iter().enumerate() {
            let variant = Variant { family: family.clone(), index, fields };
            self.declare(name, span, Role::Constructor(variant), form);
        }
    }

    fn variant(&mut self, sexp: &Sexp) -> Option<(Name, Span, Rc<[Name]>)> {
        let (name, fields) = sexp.as_list().and_then(<[Sexp]>::split_first).unwrap_or((sexp, &[]));
        if name.as_word().is_none() {
            self.fail(sexp.span, "expected a constructor", self.usage(Form::Data, sexp.span));
            return None;
        }
        let fields = fields.iter().map(|field| self.variable(field).name).collect();
        Some((self.binder(name)?, name.span, fields))
    }

    fn declare(&mut self, name: Name, span: Span, role: Role, form: &Sexp) {
        if let Some(first) = self.library.defined(self.space, &name) {
            return self.redeclare(first, span, form);
        }
        let id = self.library.units.len();
        let declaration = Declaration { global: Global::new(self.space, name.clone()), span, role };
        self.library.units.push(Unit::new(self.space, form.clone(), Some(declaration)));
        self.library.names.entry(self.space).or_default().insert(name, id);
        self.out.declared.push(id);
        if self.space == Space::M {
            self.library.newcomers.push(id);
        }
    }

    /// No error if this unit is being expanded again, and defines the same.
    fn redeclare(&mut self, first: UnitId, span: Span, form: &Sexp) {
        let unit = &self.library.units[first];
        if self.earlier.contains(&first) && unit.form == *form {
            self.earlier.remove(&first);
            self.out.declared.push(first);
        } else if let Some(first) = &unit.declaration {
            let message = format!("{} is defined twice", quoted(&first.global.name));
            let (earlier, later) = (first.span.min(span), first.span.max(span));
            self.report(
                Diagnostic::error(later, message).with_related(earlier, "first defined here"),
            );
        }
    }

    /// Others may have used a definition that turns out to be inside a macro's argument.
    pub(super) fn report_withdrawn(&mut self) {
        for id in std::mem::take(&mut self.earlier) {
            self.out.declared.push(id);
            let message =
                "a macro that was defined later changes how this form was already expanded";
            self.report(Diagnostic::error(self.library.units[id].form.span, message));
        }
    }
}
