//! Writes what a `Let` computes: constants, calls, primitives and externs.

use super::Writer;
use crate::c::survey::Symbol;
use crate::c::syntax::{Effect, Expr, Statement, Type};
use crate::c::{constants, foreign};
use crate::core::{self, CType, Foreign, Kind, Primitive};
use crate::ir::{Atom, Call, FunctionId, Owner, Rhs, Site, Tag, Var};
use crate::options::Integers;

impl Writer<'_> {
    pub(super) fn operation(&mut self, var: Var, rhs: &Rhs, site: &Site) {
        let context = self.context;
        let value = match rhs {
            Rhs::Construct { tag, fields, token } => {
                return self.construct(var, *tag, fields, *token);
            }
            Rhs::List(items, Atom::Var(original)) if items.is_empty() => {
                return self.alias(var, self.stand_in(*original).clone());
            }
            Rhs::List(items, tail) if items.is_empty() => return self.alias(var, self.atom(*tail)),
            Rhs::List(items, tail) => return self.list(var, items, *tail),
            Rhs::Primitive { primitive, operands, released } => {
                return self.primitive(var, *primitive, operands, *released, site);
            }
            Rhs::Foreign(foreign, arguments) => return self.foreign(var, foreign, arguments, site),
            Rhs::Integer(value) => constants::integer(context, value, site),
            Rhs::Real(value) => constants::real(*value),
            Rhs::Text(text) => constants::text(context, text),
            Rhs::Integers(items) => constants::list(context, items, site),
            Rhs::Global(id) => {
                let store = context.word(&Symbol::Value(*id)).address();
                let blame = context.blame(&context.program.functions[id].site);
                Expr::call("m2c_global_value", [store, context.word(&Symbol::Function(*id)), blame])
            }
            Rhs::Call(call) => self.finished_call(call),
            Rhs::Coerce(encoding, value) => {
                let probe = context.word(&Symbol::Function(context.program.probes[encoding]));
                let arguments = [self.atom(*value), probe, context.blame(site)];
                Expr::call(format!("m2c_coerce_{}", encoding.name()), arguments)
            }
            Rhs::BoxReal(real) => Expr::call("m2c_box_real", [self.var(*real)]),
            Rhs::UnboxReal(value) => Expr::query("m2c_unbox_real", [self.atom(*value)]),
        };
        if value.effect() == Effect::Inert {
            return self.alias(var, value);
        }
        self.define(var, value);
        let name = match rhs {
            Rhs::Coerce(_, original) | Rhs::UnboxReal(original) => self.name_of(*original),
            Rhs::BoxReal(original) => self.name_of(Atom::Var(*original)),
            Rhs::Global(id) => match &context.program.functions[id].name.owner {
                Owner::Definition(global) => Some(context.names.local(&global.name)),
                _ => None,
            },
            _ => None,
        };
        self.suggest_name(var, name);
    }

    /// `start` is what the runtime's functions for unknown calls start with.
    pub(super) fn call(&self, call: &Call, start: &str) -> Expr {
        let callee = call.callee().map(|callee| self.atom(callee));
        let operands: Vec<_> = callee.into_iter().chain(self.atoms(call.arguments())).collect();
        match call {
            Call::Direct(id, _) => Expr::call(self.context.names.of(&self.callee(*id)), operands),
            Call::Apply(_, arguments) => {
                Expr::call(format!("{start}apply{}", arguments.len()), operands)
            }
            Call::Run(_) => Expr::call(format!("{start}run"), operands),
        }
    }

    fn callee(&self, id: FunctionId) -> Symbol {
        let twins = &self.context.survey.twins;
        if self.is_twin {
            Symbol::Twin(id)
        } else if twins.attempted.contains(&id) && !twins.all.contains(&self.id) {
            Symbol::Attempt(id)
        } else {
            Symbol::Function(id)
        }
    }

    /// A call whose result is never pending.
    fn finished_call(&self, call: &Call) -> Expr {
        let value = self.call(call, "m2c_");
        match call {
            Call::Direct(id, _) if self.context.program.functions[id].bounces => {
                Expr::call("m2c_finish", [value])
            }
            _ => value,
        }
    }

    fn primitive(
        &mut self,
        var: Var,
        primitive: Primitive,
        operands: &[Atom],
        released: [bool; 2],
        site: &Site,
    ) {
        let value = match self.word_comparison(primitive, operands, released) {
            Some(comparison) => comparison,
            None => self.primitive_call(primitive, operands, released, site),
        };
        match primitive.result() {
            Kind::Boolean => self.define_condition(var, value),
            Kind::Unit | Kind::Never => {
                self.out.push(Statement::Evaluate(value));
                self.alias(var, self.context.immediate(Tag::ID));
            }
            _ => self.define(var, value),
        }
    }

    /// An integer that can be small always is, so `==` tells whether another equals it.
    pub(super) fn word_comparison(
        &self,
        primitive: Primitive,
        operands: &[Atom],
        released: [bool; 2],
    ) -> Option<Expr> {
        let is_small = self.context.options.integers == Integers::Small
            || released == [false; 2] && operands.iter().any(|it| matches!(it, Atom::Int(_)));
        let is_equal = match primitive {
            Primitive::Identical => true,
            Primitive::Eq | Primitive::Ne if is_small => primitive == Primitive::Eq,
            _ => return None,
        };
        let [left, right] = [operands[0], operands[1]].map(|operand| self.atom(operand));
        // C compilers warn of `x == x`.
        (left != right).then(|| Expr::Compare(is_equal, Box::new([left, right])))
    }

    fn primitive_call(
        &self,
        primitive: Primitive,
        operands: &[Atom],
        released: [bool; 2],
        site: &Site,
    ) -> Expr {
        let integers = self.context.options.integers;
        let mut name = primitive.name().replace('-', "_");
        let mut arguments = self.atoms(operands);
        if primitive.is_arithmetic() && integers == Integers::Small {
            name.insert_str(0, "small_");
        } else if primitive.is_arithmetic() {
            arguments.push(Expr::word(match released {
                [false, false] => "M2C_RELEASE_NONE",
                [true, false] => "M2C_RELEASE_FIRST",
                [false, true] => "M2C_RELEASE_SECOND",
                [true, true] => "M2C_RELEASE_BOTH",
            }));
        }
        if primitive.can_fail(integers) {
            arguments.push(self.context.blame(site));
        }
        let only_reads = primitive.effect() == core::Effect::Pure
            && matches!(primitive.result(), Kind::Boolean | Kind::Real)
            && released == [false; 2];
        let effect = if only_reads { Effect::Reads } else { Effect::Acts };
        Expr::Call(format!("m2c_{name}").into(), arguments, effect)
    }

    fn foreign(&mut self, var: Var, foreign: &Foreign, arguments: &[Atom], site: &Site) {
        let blame = self.context.blame(site);
        let mut held = Vec::new();
        let mut convert = |(&of, &argument): (&CType, &Atom)| {
            let condition = argument.var().and_then(|var| self.condition(var));
            match (of, condition, argument) {
                (CType::Bool, Some(condition), _) => condition,
                (CType::Bool, _, Atom::Immediate(tag)) => {
                    Expr::word(if tag == Tag::TRUE { "true" } else { "false" })
                }
                (_, _, Atom::Int(value)) if foreign::surely_holds(of, value) => Expr::number(value),
                (CType::Text, ..) => {
                    let hold = Expr::call("m2c_hold_text", [self.atom(argument), blame.clone()]);
                    let text = self.temporary(Type::VALUE, hold);
                    held.push(text.clone());
                    Expr::query("m2c_c_string", [text])
                }
                _ => foreign::to_c(of, self.atom(argument), &blame),
            }
        };
        let arguments = foreign.parameters.iter().zip(arguments).map(&mut convert).collect();
        // What a header declares may be a macro.
        let form = if foreign.header.is_some() { Expr::Macro } else { Expr::Call };
        let call = form((&foreign.c_name).into(), arguments, Effect::Acts);
        match foreign.result {
            CType::Void => {
                self.out.push(Statement::Evaluate(call));
                self.alias(var, self.context.immediate(Tag::ID));
            }
            CType::Bool => self.define_condition(var, call),
            of => self.define(var, foreign::from_c(of, call, &blame)),
        }
        held.into_iter().for_each(|text| self.evaluate("m2c_drop", [text]));
    }
}
