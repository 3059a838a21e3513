//! Writes the operations of a function's twin for small integers, and the function that tries it.

use super::Writer;
use crate::c::context::{Context, small_integer};
use crate::c::survey::Symbol;
use crate::c::syntax::{Effect, Expr, Function, Statement, Type};
use crate::c::tidy;
use crate::core::{Encoding, Kind, Primitive};
use crate::ir::{Atom, Call, FunctionId, Rhs, Site, Var};

pub fn gave_up() -> Expr {
    Expr::word("M2C_GAVE_UP")
}

impl Writer<'_> {
    pub(super) fn twin_operation(&mut self, var: Var, rhs: &Rhs, site: &Site) {
        match rhs {
            Rhs::Integer(value) => self.try_into_var(var, "integer", vec![Expr::number(value)]),
            Rhs::Coerce(encoding, value) => {
                let test =
                    if *encoding == Encoding::Integer { "m2c_is_small" } else { "m2c_is_boolean" };
                self.require(Expr::query(test, [self.atom(*value)]));
                self.alias(var, self.atom(*value));
            }
            Rhs::Call(Call::Direct(..)) => {
                self.operation(var, rhs, site);
                self.require(self.var(var).equals(gave_up()).negated());
            }
            Rhs::Primitive { primitive: Primitive::IsInteger, operands, .. } => {
                self.define_condition(var, Expr::query("m2c_is_small", self.atoms(operands)));
            }
            Rhs::Primitive { primitive, operands, .. } if primitive.is_arithmetic() => {
                let name = primitive.name().replace('-', "_");
                let total = Expr::query(format!("m2c_small_{name}"), self.atoms(operands));
                match primitive {
                    Primitive::BitAnd | Primitive::BitOr | Primitive::BitXor => {
                        self.define(var, total)
                    }
                    Primitive::Div if let Some(bits) = exponent_of_two(operands[1]) => {
                        let operands = [self.atom(operands[0]), small_integer(bits)];
                        self.define(var, Expr::query("m2c_shift_small_right", operands));
                    }
                    Primitive::Mod if let Some(bits) = exponent_of_two(operands[1]) => {
                        let operands = [self.atom(operands[0]), small_integer((1 << bits) - 1)];
                        self.define(var, Expr::query("m2c_small_bit_and", operands));
                    }
                    _ if primitive.result() == Kind::Boolean => {
                        let comparison = self.word_comparison(*primitive, operands, [false; 2]);
                        self.define_condition(var, comparison.unwrap_or(total));
                    }
                    _ => self.try_into_var(var, &name, self.atoms(operands)),
                }
            }
            _ => self.operation(var, rhs, site),
        }
    }

    fn try_into_var(&mut self, var: Var, operation: &str, mut arguments: Vec<Expr>) {
        let local = self.bind(var);
        self.out.push(Statement::Declare(local, None));
        arguments.push(Expr::from(local).address());
        self.require(Expr::call(format!("m2c_try_{operation}"), arguments));
    }

    /// Gives up unless the condition holds.
    pub(super) fn require(&mut self, condition: Expr) {
        let test = Expr::Macro("M2C_TRY".into(), vec![condition], Effect::Acts);
        self.out.push(Statement::Evaluate(test));
    }
}

fn exponent_of_two(atom: Atom) -> Option<u32> {
    let Atom::Int(value @ 1..) = atom else { return None };
    (value.count_ones() == 1).then(|| value.ilog2())
}

/// Calls the twin if no argument is a cell, and the function itself if that gives no result.
pub fn attempt(context: &Context, id: FunctionId) -> Function {
    let source = &context.program.functions[&id];
    let mut function = Function::new(context.names.of(&Symbol::Attempt(id)), Type::VALUE);
    function.specifiers = context.specifiers();
    let declare = |var: &Var| {
        let name = source.locals[var.index()].name.as_ref().map(|name| context.names.local(name));
        Expr::from(function.parameter(name, Type::VALUE))
    };
    let arguments: Vec<_> = source.parameters.iter().map(declare).collect();
    let call = |symbol| Expr::call(context.names.of(&symbol), arguments.clone());
    let result = function.local(Some("result".into()), Type::VALUE);
    let success = vec![Statement::Return(Some(result.into()))];
    let attempt = vec![
        Statement::Declare(result, Some(call(Symbol::Twin(id)))),
        Statement::If(Expr::from(result).equals(gave_up()).negated(), success, Vec::new()),
    ];
    let is_word = |argument: &Expr| Expr::query("m2c_is_cell", [argument.clone()]).negated();
    function.body = match all_hold(&arguments.iter().map(is_word).collect::<Vec<_>>()) {
        Some(are_words) => vec![Statement::If(are_words, attempt, Vec::new())],
        None => attempt,
    };
    function.body.push(Statement::Return(Some(call(Symbol::Function(id)))));
    tidy::run(&mut function);
    function
}

/// In halves, so that the tree stays shallow however many there are.
fn all_hold(conditions: &[Expr]) -> Option<Expr> {
    if conditions.len() < 2 {
        return conditions.first().cloned();
    }
    let (first, second) = conditions.split_at(conditions.len() / 2);
    Some(Expr::And(Box::new([all_hold(first)?, all_hold(second)?])))
}
