//! Turns a definition into instructions, with each variable resolved to its place.

use super::code::{Code, FunctionId, Op, Operand, Site, State, Table};
use super::integer;
use super::value::Value;
use crate::core::{Case, Definition, Encoding, Expr, Join, Lambda, Name, Primitive, Shape, Var};
use crate::source::Span;
use crate::{normalise, stack};
use num_traits::ToPrimitive;
use rustc_hash::FxHashMap;

/// A function of no parameters that gives the definition's value.
pub fn body(code: &mut Code, mut definition: Definition) -> FunctionId {
    normalise::definition(&mut definition);
    let id = code.declare(0);
    Compiler::new(code, &definition.blame).function(id, &[], &definition.body);
    id
}

pub fn global(code: &mut Code, number: u32, definition: Definition) {
    let site = Site { blame: definition.blame.clone(), span: definition.span };
    let cycle = [Op::Fail(code.literal(Value::text("a definition needs its own value")))];
    let again = code.declare(0);
    code.fill(again, &cycle, vec![(0, site)]);
    let ops = [Op::Close(body(code, definition), 0), Op::Call(0), Op::Define(number), Op::Return];
    let first = code.add(0, &ops);
    code.globals[number as usize].1 = State::Compiled { first, again, is_running: false };
}

/// Compiles one lambda, or the lambdas of one recursive group, which share what they capture.
struct Compiler<'a> {
    code: &'a mut Code,
    blame: &'a Option<Name>,
    /// The instruction that loads each variable.
    places: FxHashMap<u64, Op>,
    captured: Vec<u64>,
    labels: FxHashMap<u64, Label>,
    ops: Vec<Op>,
    sites: Vec<(usize, Site)>,
    /// How many values the frame holds here.
    depth: u32,
}

struct Label {
    depth: u32,
    jumps: Vec<usize>,
}

/// What follows an expression. Out of tail position, it leaves one more value on the stack.
#[derive(Clone, Copy, PartialEq)]
enum Position {
    Tail,
    Inner,
}

impl<'a> Compiler<'a> {
    fn new(code: &'a mut Code, blame: &'a Option<Name>) -> Compiler<'a> {
        Compiler {
            code,
            blame,
            places: FxHashMap::default(),
            captured: Vec::new(),
            labels: FxHashMap::default(),
            ops: Vec::new(),
            sites: Vec::new(),
            depth: 0,
        }
    }

    fn function(&mut self, id: FunctionId, parameters: &[Var], body: &Expr) {
        self.depth = 1;
        self.bind(parameters);
        self.expr(body, Position::Tail);
        self.code.fill(id, &std::mem::take(&mut self.ops), std::mem::take(&mut self.sites));
    }

    /// Names the values that arrive on the stack next.
    fn bind(&mut self, vars: &[Var]) {
        for var in vars {
            self.places.insert(var.id, Op::Slot(self.depth));
            self.depth += 1;
        }
    }

    fn place(&mut self, id: u64) -> Op {
        *self.places.entry(id).or_insert_with(|| {
            self.captured.push(id);
            Op::Captured(self.captured.len() as u32 - 1)
        })
    }

    fn emit_at(&mut self, op: Op, span: Span) {
        self.sites.push((self.ops.len(), Site { blame: self.blame.clone(), span }));
        self.ops.push(op);
    }

    fn value(&mut self, expr: &Expr) {
        self.expr(expr, Position::Inner);
    }

    fn values(&mut self, exprs: &[Expr]) -> u32 {
        exprs.iter().for_each(|expr| self.value(expr));
        exprs.len() as u32
    }

    fn expr(&mut self, expr: &Expr, position: Position) {
        let depth = self.depth;
        stack::deep(|| match expr {
            Expr::Apply(function, arguments, _) => {
                self.value(function);
                let count = self.values(arguments);
                self.call(count, position);
            }
            Expr::Run(process, _) => {
                self.value(process);
                self.ops.push(Op::RequireProcess);
                self.call(0, position);
            }
            Expr::Let(bindings, body) => {
                for (var, value) in bindings {
                    self.value(value);
                    self.places.insert(var.id, Op::Slot(self.depth - 1));
                }
                self.scope(body, depth, position);
            }
            Expr::LetRec(functions, body) => {
                self.recursive_group(functions);
                self.scope(body, depth, position);
            }
            Expr::Case(case) => self.case(case, position),
            Expr::Join(join) => self.join(join, position),
            Expr::Jump(label, arguments) => self.jump(label, arguments),
            Expr::Return(result) => self.expr(result, Position::Tail),
            _ => {
                self.simple(expr);
                if position == Position::Tail {
                    self.ops.push(Op::Return);
                }
            }
        });
        self.depth = depth + 1;
    }

    /// An expression that has no part in tail position.
    fn simple(&mut self, expr: &Expr) {
        let op = match expr {
            Expr::Local(var) => self.place(var.id),
            Expr::Global(global) => Op::Global(self.code.number(global)),
            Expr::Integer(number, span) => match Value::integer(number.clone()) {
                value if !integer::fits(&value, self.code.integers) => {
                    return self.fail(integer::OVERFLOW, *span);
                }
                Value::Integer(small) => Op::Integer(small),
                big => Op::Literal(self.code.literal(big)),
            },
            Expr::Real(real) => Op::Literal(self.code.literal(Value::Real(*real))),
            Expr::Text(text) => Op::Literal(self.code.literal(Value::text(&**text))),
            Expr::Lambda(lambda) => self.closure(&lambda.parameters, &lambda.body),
            Expr::Process(body) => self.closure(&[], body),
            Expr::Construct(shape, fields) => {
                Op::Construct(self.code.shapes.tag(shape), self.values(fields))
            }
            Expr::List(items) => Op::List(self.values(items)),
            Expr::Coerce(encoding, operand, span) => {
                self.value(operand);
                self.ops.push(Op::Coerce(*encoding));
                return self.emit_at(Op::Require(*encoding), *span);
            }
            Expr::Primitive(primitive, operands, span) => {
                return self.primitive(*primitive, operands, *span);
            }
            Expr::Foreign(foreign, arguments, span) => {
                self.values(arguments);
                let name = &foreign.name;
                let message = format!("the extern `{name}` can be called only by compiled code");
                return self.fail(&message, *span);
            }
            Expr::Fail(message, span) => return self.fail(message, *span),
            _ => unreachable!("`expr` compiles the rest"),
        };
        self.ops.push(op);
    }

    fn fail(&mut self, message: &str, span: Span) {
        let message = self.code.literal(Value::text(message));
        self.emit_at(Op::Fail(message), span);
    }

    /// As in compiled code, no place is blamed for a value that cannot be applied or run.
    fn call(&mut self, count: u32, position: Position) {
        let op = if position == Position::Tail { Op::TailCall(count) } else { Op::Call(count) };
        self.ops.push(op);
    }

    /// Evaluates `body`, then forgets the variables above `depth`.
    fn scope(&mut self, body: &Expr, depth: u32, position: Position) {
        let remove = self.depth - depth;
        self.expr(body, position);
        if position == Position::Inner && remove > 0 {
            self.ops.push(Op::Slide { keep: 1, remove });
        }
    }

    fn primitive(&mut self, primitive: Primitive, operands: &[Expr], span: Span) {
        let start = self.ops.len();
        let quick = match operands {
            [left, right] if primitive.is_arithmetic() => {
                self.operand(left).zip(self.operand(right))
            }
            _ => None,
        };
        self.ops.extend(quick.map(|_| Op::Halt));
        self.values(operands);
        self.emit_at(Op::Primitive(primitive), span);
        if let Some((left, right)) = quick {
            let skip = (self.ops.len() - start - 1) as u8;
            self.ops[start] = Op::Shortcut { primitive, skip, left, right };
        }
    }

    fn operand(&self, expr: &Expr) -> Option<Operand> {
        match if let Expr::Coerce(Encoding::Integer, inner, _) = expr { inner } else { expr } {
            Expr::Integer(number, _) => number.to_i16().map(Operand::Integer),
            Expr::Local(var) => self.slot(var)?.try_into().ok().map(Operand::Slot),
            _ => None,
        }
    }

    fn slot(&self, var: &Var) -> Option<u32> {
        if let Op::Slot(slot) = self.places.get(&var.id)? { Some(*slot) } else { None }
    }

    fn closure(&mut self, parameters: &[Var], body: &Expr) -> Op {
        let id = self.code.declare(parameters.len());
        let mut inner = Compiler::new(self.code, self.blame);
        inner.function(id, parameters, body);
        let captured = inner.captured;
        self.capture(id, &captured)
    }

    fn capture(&mut self, id: FunctionId, captured: &[u64]) -> Op {
        for &var in captured {
            let load = self.place(var);
            self.ops.push(load);
        }
        Op::Close(id, captured.len() as u32)
    }

    /// The functions find each other through their own closure, so there is no reference cycle.
    fn recursive_group(&mut self, functions: &[(Var, Lambda)]) {
        let declare = |(_, lambda): &(Var, Lambda)| self.code.declare(lambda.parameters.len());
        let ids: Vec<FunctionId> = functions.iter().map(declare).collect();
        let mut inner = Compiler::new(self.code, self.blame);
        for ((var, _), &id) in functions.iter().zip(&ids) {
            inner.places.insert(var.id, Op::Sibling(id));
        }
        for ((_, lambda), &id) in functions.iter().zip(&ids) {
            inner.function(id, &lambda.parameters, &lambda.body);
        }
        let (captured, first) = (inner.captured, self.depth);
        for ((var, _), &id) in functions.iter().zip(&ids) {
            let op = if self.depth == first {
                self.capture(id, &captured)
            } else {
                Op::Share(id, first)
            };
            self.ops.push(op);
            self.bind(std::slice::from_ref(var));
        }
    }

    /// Leaves room for a jump that `aim` fills in.
    fn gap(&mut self) -> usize {
        self.ops.push(Op::Halt);
        self.ops.len() - 1
    }

    fn aim(&mut self, gaps: impl IntoIterator<Item = usize>, target: usize) {
        gaps.into_iter().for_each(|gap| self.ops[gap] = Op::Jump(distance(gap, target)));
    }

    /// One of several ways to a value, and the gap for its jump past the others.
    fn alternative(&mut self, body: &Expr, depth: u32, position: Position) -> Option<usize> {
        self.scope(body, depth, position);
        (position == Position::Inner).then(|| self.gap())
    }

    fn case(&mut self, case: &Case, position: Position) {
        let depth = self.depth;
        if let ([yes, no], None) = (&case.arms[..], &case.default)
            && (&yes.shape, &no.shape) == (&Shape::TRUE, &Shape::FALSE)
        {
            self.value(&case.scrutinee);
            let test = self.gap();
            self.depth = depth;
            let exit = self.alternative(&yes.body, depth, position);
            self.ops[test] = Op::JumpIfFalse(distance(test, self.ops.len()));
            self.depth = depth;
            self.expr(&no.body, position);
            return self.aim(exit, self.ops.len());
        }
        let held = if let Expr::Local(var) = &case.scrutinee { self.slot(var) } else { None };
        let slot = held.unwrap_or_else(|| {
            self.value(&case.scrutinee);
            depth
        });
        let (switch, inside) = (self.gap(), self.depth);
        let (mut table, mut exits) = (Table::default(), Vec::new());
        for arm in &case.arms {
            table.arms.push((self.code.shapes.tag(&arm.shape), distance(switch, self.ops.len())));
            self.ops.extend((!arm.fields.is_empty()).then_some(Op::Unpack(slot)));
            self.bind(&arm.fields);
            exits.extend(self.alternative(&arm.body, depth, position));
            self.depth = inside;
        }
        table.arms.sort_unstable();
        table.default = distance(switch, self.ops.len());
        match &case.default {
            Some(default) => self.scope(default, depth, position),
            None => {
                let message = self.code.literal(Value::text("internal error: no arm fits"));
                self.ops.push(Op::Fail(message));
            }
        }
        self.ops[switch] = Op::Switch { slot, table: self.code.tables.len() as u32 };
        self.code.tables.push(table);
        self.aim(exits, self.ops.len());
    }

    fn join(&mut self, join: &Join, position: Position) {
        let depth = self.depth;
        self.labels.insert(join.label.id, Label { depth, jumps: Vec::new() });
        let exit = self.alternative(&join.scope, depth, position);
        let target = self.ops.len();
        self.depth = depth;
        self.bind(&join.parameters);
        self.scope(&join.body, depth, position);
        self.aim(exit, self.ops.len());
        let label = self.labels.remove(&join.label.id);
        self.aim(label.into_iter().flat_map(|label| label.jumps), target);
    }

    fn jump(&mut self, label: &Var, arguments: &[Expr]) {
        let remove = self.depth - self.labels[&label.id].depth;
        let keep = self.values(arguments);
        self.ops.extend((remove > 0).then_some(Op::Slide { keep, remove }));
        let gap = self.gap();
        self.labels.entry(label.id).and_modify(|label| label.jumps.push(gap));
    }
}

fn distance(from: usize, to: usize) -> i32 {
    to as i32 - from as i32 - 1
}
