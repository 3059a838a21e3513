//! Expands in place a saturated call of a constructor, an extern or an `%inline` definition.
//!
//! ```text
//! (add x 1)   =>   (%add (%as-integer x) 1)
//! ```
//!
//! The copy has the call's span and stands in the caller's text, so its errors blame the caller.

use super::{Expander, application};
use crate::core::{Encoding, Expr, Shape, Var};
use crate::m::unit::{Role, UnitId};
use crate::normalise;
use crate::source::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

pub struct Template {
    parameters: Vec<Var>,
    body: Expr,
    /// Whether the body starts by evaluating each parameter, once and in order, so that the
    /// arguments can take their places.
    is_direct: bool,
}

impl Expander<'_> {
    /// A definition, applied to any number of arguments.
    pub(super) fn global(&mut self, id: UnitId, mut arguments: Vec<Expr>, span: Span) -> Expr {
        let function = match self.template(id) {
            Some(template) if template.parameters.len() <= arguments.len() => {
                let surplus = arguments.split_off(template.parameters.len());
                template.instantiate(std::mem::replace(&mut arguments, surplus), span)
            }
            _ => {
                let declaration = self.library.units[id].declaration.as_ref();
                Expr::Global(declaration.expect("a name stands for a definition").global.clone())
            }
        };
        application(function, arguments, span)
    }

    fn template(&mut self, id: UnitId) -> Option<Rc<Template>> {
        let unit = &self.library.units[id];
        let has_one = match unit.role()? {
            Role::Inline(_) | Role::Constructor(_) => true,
            // A pure function of no arguments is a global, and so is called at most once.
            Role::Extern { foreign, is_process } => *is_process || !foreign.parameters.is_empty(),
            _ => false,
        };
        if has_one && unit.template.is_none() {
            self.library.expand(id);
            let unit = &mut self.library.units[id];
            let mut definition = unit.expansion.code.clone()?;
            normalise::definition(&mut definition);
            unit.template = Some(Rc::new(Template::new(definition.body)));
        }
        self.library.units[id].template.clone()
    }
}

impl Template {
    fn new(value: Expr) -> Template {
        let (parameters, body) = match value {
            Expr::Lambda(lambda) => (lambda.parameters, *lambda.body),
            constant => (Vec::new(), constant),
        };
        let (mut used, mut is_straight) = (Vec::new(), true);
        body.walk(&mut |expr| match expr {
            Expr::Local(var) => used.push(var.clone()),
            Expr::Integer(..) | Expr::Construct(..) | Expr::Coerce(..) => {}
            Expr::Primitive(..) | Expr::Foreign(..) => {}
            _ => is_straight = false,
        });
        Template { is_direct: is_straight && used == parameters, parameters, body }
    }

    fn instantiate(&self, arguments: Vec<Expr>, span: Span) -> Expr {
        let mut copy = Copy { span, values: FxHashMap::default(), renamed: FxHashMap::default() };
        let mut bindings = Vec::new();
        for (parameter, mut argument) in self.parameters.iter().zip(arguments) {
            if !self.is_direct && !is_trivial(&argument) {
                let var = Var::fresh("");
                bindings.push((var.clone(), std::mem::replace(&mut argument, Expr::Local(var))));
            }
            copy.values.insert(parameter.id, argument);
        }
        let mut body = self.body.clone();
        copy.rewrite(&mut body);
        if bindings.is_empty() { body } else { Expr::Let(bindings, body.into()) }
    }
}

/// Whether evaluating it later, twice or not at all makes no difference.
fn is_trivial(expr: &Expr) -> bool {
    match expr {
        Expr::Local(_) => true,
        Expr::Construct(_, fields) => fields.is_empty(),
        Expr::Integer(value, _) => value.bits() < 15,
        _ => false,
    }
}

struct Copy {
    span: Span,
    values: FxHashMap<u64, Expr>,
    renamed: FxHashMap<u64, Var>,
}

impl Copy {
    fn rewrite(&mut self, expr: &mut Expr) {
        if let Expr::Local(var) = expr
            && let Some(value) = self.values.get_mut(&var.id)
        {
            *expr = if is_trivial(value) { value.clone() } else { value.take() };
            return;
        }
        self.adapt(expr);
        expr.for_each_child_mut(|child| self.rewrite(child));
        simplify(expr);
    }

    /// Gives one node its new span and variables.
    fn adapt(&mut self, expr: &mut Expr) {
        let mut rename = |var: &mut Var| {
            *var = self.renamed.entry(var.id).or_insert_with(|| Var::fresh("")).clone();
        };
        match expr {
            Expr::Integer(_, span)
            | Expr::Run(_, span)
            | Expr::Apply(_, _, span)
            | Expr::Coerce(_, _, span)
            | Expr::Primitive(_, _, span)
            | Expr::Foreign(_, _, span)
            | Expr::Fail(_, span) => *span = self.span,
            Expr::Local(var) | Expr::Jump(var, _) => rename(var),
            Expr::Lambda(lambda) => lambda.parameters.iter_mut().for_each(rename),
            Expr::Let(bindings, _) => bindings.iter_mut().for_each(|(var, _)| rename(var)),
            Expr::LetRec(functions, _) => {
                for (var, lambda) in functions {
                    std::iter::once(var).chain(&mut lambda.parameters).for_each(&mut rename);
                }
            }
            Expr::Case(case) => case.arms.iter_mut().flat_map(|it| &mut it.fields).for_each(rename),
            Expr::Join(join) => {
                std::iter::once(&mut join.label).chain(&mut join.parameters).for_each(rename);
            }
            _ => {}
        }
    }
}

/// Drops a coercion of a literal, and gives `nil` and `cons` their own shapes.
fn simplify(expr: &mut Expr) {
    match expr {
        Expr::Coerce(encoding, value, _) => {
            if let (Encoding::Integer, Expr::Integer(..)) | (Encoding::Text, Expr::Text(_)) =
                (*encoding, &**value)
            {
                *expr = value.take();
            }
        }
        Expr::Construct(outer, fields) => match (&*outer, &mut fields[..]) {
            (&Shape::LEFT, [Expr::Construct(Shape::FALSE, _)]) => {
                *expr = Expr::constant(Shape::Nil)
            }
            (&Shape::RIGHT, [Expr::Construct(Shape::PAIR, halves)]) => {
                *expr = Expr::Construct(Shape::Cons, std::mem::take(halves));
            }
            _ => {}
        },
        _ => {}
    }
}
