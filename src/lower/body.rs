//! Flattens one lifted function's expression into blocks whose operands are atoms.
//!
//! A method that gives `None` has ended the block: nothing after that expression runs.

use super::closures::Layout;
use super::lift::{self, Unit};
use crate::core::{self, Encoding, Expr, Kind, Shape};
use crate::ir::*;
use crate::source::Span;
use crate::stack::deep;
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// A longer list is built by a loop in the runtime.
pub(super) const LONGEST_SPELT_LIST: usize = 8;

pub(super) struct Converter<'a> {
    layout: &'a mut Layout,
    unit: &'a Unit,
    first_id: u32,
    function: Function,
    values: FxHashMap<u64, Atom>,
    labels: FxHashMap<u64, Label>,
    flow: Flow,
}

/// A function whose code is known, with the arguments that it has so far.
struct Known {
    id: FunctionId,
    held: Vec<Atom>,
    arity: usize,
}

impl Building for Converter<'_> {
    fn parts(&mut self) -> (&mut Function, &mut Flow) {
        (&mut self.function, &mut self.flow)
    }
}

impl<'a> Converter<'a> {
    pub fn new(layout: &'a mut Layout, unit: &'a Unit, first_id: u32, function: Function) -> Self {
        let (values, labels, flow) = Default::default();
        Converter { layout, unit, first_id, function, values, labels, flow }
    }

    pub fn function(mut self, source: &lift::Function) -> Function {
        self.function.parameters = self.bind(source.captures.iter().chain(&source.parameters));
        self.function.body = self.block(&source.body, Destination::Return);
        self.function
    }

    fn bind<'v>(&mut self, vars: impl IntoIterator<Item = &'v core::Var>) -> Vec<Var> {
        let bind = |source: &core::Var| {
            let var = self.function.new_var(name_of(source));
            self.values.insert(source.id, Atom::Var(var));
            var
        };
        vars.into_iter().map(bind).collect()
    }

    fn site(&self, span: Span) -> Site {
        Site { blame: self.unit.blame.clone(), span: Some(span) }
    }

    fn block(&mut self, expr: &Expr, to: Destination) -> Block {
        self.nested(|this| this.expr(expr, to))
    }

    fn atom(&mut self, expr: &Expr) -> Option<Atom> {
        self.expr(expr, Destination::Next)
    }

    fn atoms<'e>(&mut self, exprs: impl IntoIterator<Item = &'e Expr>) -> Option<Vec<Atom>> {
        exprs.into_iter().map(|expr| self.atom(expr)).collect()
    }

    fn expr(&mut self, expr: &Expr, to: Destination) -> Option<Atom> {
        deep(|| match expr {
            Expr::Apply(callee, arguments, span) => self.apply(callee, arguments, *span, to),
            Expr::Run(process, span) => {
                let process = self.atom(process)?;
                self.emit_call(Call::Run(process), self.site(*span), to)
            }
            Expr::Let(bindings, body) => {
                bindings.iter().try_for_each(|(var, value)| self.binding(var, value))?;
                self.expr(body, to)
            }
            Expr::Construct(shape, fields) if [Shape::LEFT, Shape::RIGHT].contains(shape) => {
                let content = self.atom(&fields[0])?;
                let tag = self.layout.tag(shape);
                self.either(tag, content, to)
            }
            Expr::Case(case) => self.case(case, to),
            Expr::Join(join) => self.branching(to, |this, to| this.join(join, to)),
            Expr::Jump(label, arguments) => {
                let arguments = self.atoms(arguments)?;
                self.jump(self.labels[&label.id], arguments)
            }
            Expr::Return(value) => self.expr(value, Destination::Return),
            Expr::Fail(message, span) => self.end(End::Fail(message.clone(), self.site(*span))),
            _ => {
                let value = self.operation(expr)?;
                self.deliver(value, to)
            }
        })
    }

    /// An expression that neither branches nor is a call.
    fn operation(&mut self, expr: &Expr) -> Option<Atom> {
        if let Some(known) = self.known(expr) {
            return Some(self.closure(known));
        }
        let (rhs, span) = match expr {
            Expr::Local(var) => return Some(self.values[&var.id]),
            Expr::Global(global) => (Rhs::Global(self.layout.globals[global].0), None),
            Expr::Integer(value, span) => match value.to_i64().and_then(Atom::integer) {
                Some(atom) => return Some(atom),
                None => (Rhs::Integer(value.clone()), Some(*span)),
            },
            Expr::Real(value) => (Rhs::Real(*value), None),
            Expr::Text(text) => (Rhs::Text(text.clone()), None),
            Expr::List(items) if super::split::is_table(items) => table(items),
            Expr::List(_) | Expr::Construct(Shape::Cons, _) => return self.list(expr),
            Expr::Construct(shape, fields) => {
                let (tag, fields) = (self.layout.tag(shape), self.atoms(fields)?);
                return Some(self.construct(tag, fields));
            }
            Expr::Coerce(encoding, value, _) if is_native(*encoding, value) => {
                return self.atom(value);
            }
            Expr::Coerce(encoding, value, span) => {
                self.layout.coerced.insert(*encoding);
                (Rhs::Coerce(*encoding, self.atom(value)?), Some(*span))
            }
            Expr::Primitive(primitive, operands, span) => {
                let rhs = Rhs::primitive(*primitive, self.atoms(operands)?);
                let result = self.emit(rhs, self.site(*span));
                return match primitive.result() {
                    Kind::Never => self.end(End::Unreachable),
                    Kind::Unit => Some(Atom::Immediate(Tag::ID)),
                    _ => Some(result),
                };
            }
            Expr::Foreign(foreign, arguments, span) => {
                (Rhs::Foreign(foreign.clone(), self.atoms(arguments)?), Some(*span))
            }
            _ => unreachable!("lambdas are lifted, and `expr` takes the other forms"),
        };
        let site = span.map_or_else(Site::default, |span| self.site(span));
        Some(self.emit(rhs, site))
    }

    fn binding(&mut self, var: &core::Var, value: &Expr) -> Option<()> {
        if !self.unit.named_by.contains_key(var) {
            let value = self.atom(value)?;
            if let Atom::Var(temporary) = value {
                let name = &mut self.function.locals[temporary.index()].name;
                *name = name.take().or_else(|| name_of(var));
            }
            self.values.insert(var.id, value);
        }
        Some(())
    }

    fn known(&self, expr: &Expr) -> Option<Known> {
        match expr {
            Expr::Global(global) => {
                let (id, arity) = self.layout.globals[global];
                (arity > 0).then_some(Known { id, held: Vec::new(), arity })
            }
            Expr::Local(var) => {
                let index = *self.unit.named_by.get(var)?;
                let function = &self.unit.functions[index];
                Some(Known {
                    id: FunctionId(self.first_id + index as u32),
                    held: function.captures.iter().map(|var| self.values[&var.id]).collect(),
                    arity: function.parameters.len(),
                })
            }
            _ => None,
        }
    }

    fn closure(&mut self, Known { id: function, held: fields, arity }: Known) -> Atom {
        self.construct(Tag::of_function(function, fields.len(), arity), fields)
    }

    fn list(&mut self, mut expr: &Expr) -> Option<Atom> {
        let mut items = Vec::new();
        while let Expr::Construct(Shape::Cons, fields) = expr {
            items.push(self.atom(&fields[0])?);
            expr = &fields[1];
        }
        let tail = match expr {
            Expr::List(last) if !super::split::is_table(last) => {
                items.extend(self.atoms(last)?);
                Atom::Immediate(Tag::Nil)
            }
            _ => self.atom(expr)?,
        };
        if items.len() > LONGEST_SPELT_LIST {
            return Some(self.emit(Rhs::List(items, tail), Site::default()));
        }
        Some(
            items.into_iter().rfold(tail, |tail, head| self.construct(Tag::Cons, vec![head, tail])),
        )
    }

    /// `(left false)` and `(right (pair a b))` have forms of their own, so this looks first.
    fn either(&mut self, tag: Tag, content: Atom, to: Destination) -> Option<Atom> {
        let (inner, fused) = tag.fusion();
        let make = |this: &mut Self, tag, fields, to| {
            let value = this.construct(tag, fields);
            this.deliver(value, to)
        };
        let Atom::Var(scrutinee) = content else {
            let is_fused = content == Atom::Immediate(inner);
            return if is_fused {
                make(self, fused, Vec::new(), to)
            } else {
                make(self, tag, vec![content], to)
            };
        };
        self.branching(to, |this, to| {
            let fields = this.function.new_temporaries(inner.fields());
            let body = this.nested(|this| make(this, fused, atoms(&fields), to));
            let default = Some(this.nested(|this| make(this, tag, vec![content], to)));
            let arms = vec![Arm { tag: inner, fields, body }];
            End::case(scrutinee, arms, default).into()
        })
    }

    fn apply(
        &mut self,
        callee: &Expr,
        arguments: &[Expr],
        span: Span,
        to: Destination,
    ) -> Option<Atom> {
        let Some(mut known) = self.known(callee).filter(|known| known.arity > 0) else {
            let call = Call::Apply(self.atom(callee)?, self.atoms(arguments)?);
            return self.emit_call(call, self.site(span), to);
        };
        let mut arguments = self.atoms(arguments)?;
        let surplus = arguments.split_off(known.arity.min(arguments.len()));
        known.arity -= arguments.len();
        known.held.extend(arguments);
        if known.arity > 0 {
            let closure = self.closure(known);
            return self.deliver(closure, to);
        }
        let mut call = Call::Direct(known.id, known.held);
        if !surplus.is_empty() {
            call = Call::Apply(self.emit_call(call, self.site(span), Destination::Next)?, surplus);
        }
        self.emit_call(call, self.site(span), to)
    }

    fn case(&mut self, case: &core::Case, to: Destination) -> Option<Atom> {
        let value = self.atom(&case.scrutinee)?;
        let Atom::Var(scrutinee) = value else {
            let arm =
                case.arms.iter().find(|arm| Atom::Immediate(self.layout.tag(&arm.shape)) == value);
            return match arm.map(|arm| &arm.body).or(case.default.as_ref()) {
                Some(body) => self.expr(body, to),
                None => self.end(End::Unreachable),
            };
        };
        self.branching(to, |this, to| {
            let convert = |arm: &core::Arm| Arm {
                tag: this.layout.tag(&arm.shape),
                fields: this.bind(&arm.fields),
                body: this.block(&arm.body, to),
            };
            let arms = case.arms.iter().map(convert).collect();
            let default = case.default.as_ref().map(|default| this.block(default, to));
            End::case(scrutinee, arms, default).into()
        })
    }

    fn join(&mut self, join: &core::Join, to: Destination) -> Block {
        let label = self.new_label();
        self.labels.insert(join.label.id, label);
        let mut scope = self.block(&join.scope, to);
        if self.is_jumped_to(label) {
            let parameters = self.bind(&join.parameters);
            let body = self.block(&join.body, to);
            scope.statements.insert(0, Statement::Join(Join { label, parameters, body }));
        }
        scope
    }
}

/// Whether an expression shows by its form alone that it needs no coercion.
fn is_native(encoding: Encoding, value: &Expr) -> bool {
    let kind = match value {
        Expr::Integer(..) => Kind::Integer,
        Expr::Text(_) => Kind::Text,
        Expr::Primitive(primitive, ..) => primitive.result(),
        _ => return false,
    };
    matches!(
        (encoding, kind),
        (Encoding::Integer, Kind::Integer)
            | (Encoding::Text, Kind::Text)
            | (Encoding::Boolean, Kind::Boolean)
    )
}

fn name_of(var: &core::Var) -> Option<core::Name> {
    (!["", super::split::PIECE].contains(&&*var.name)).then(|| var.name.clone())
}

fn table(items: &[Expr]) -> (Rhs, Option<Span>) {
    let literals = items.iter().filter_map(|item| match item {
        Expr::Integer(value, span) => Some((value.to_i64()?, *span)),
        _ => None,
    });
    let widest = literals.clone().max_by_key(|(value, _)| value.unsigned_abs());
    (Rhs::Integers(literals.map(|(value, _)| value).collect()), widest.map(|(_, span)| span))
}
