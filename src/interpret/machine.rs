//! Runs instructions.
//!
//! A call's surplus arguments wait under its frame, the next one on top, and a tail call hands them
//! on. So an over-applied tail call takes no more stack than those arguments.

use super::apply::{Applied, apply_data};
use super::budget::{Budget, SLICE};
use super::code::{Code, Op, Operand, State};
use super::fault::Fault;
use super::primitive::Context;
use super::shapes::Tag;
use super::value::{Fields, Value, pop};
use super::world::World;
use super::{compile, integer};
use crate::core::{Definition, Global};
use std::cell::RefCell;

/// Gives a global's definition when a program first needs it. It may run other code meanwhile.
pub type Supplier<'a> = dyn FnMut(&Global) -> Option<Definition> + 'a;

const MOST_FRAMES: usize = 12_000_000;
const MOST_VALUES: usize = 1 << 28;
/// How many waiting arguments a result gets at once. All of them would take quadratic time.
const BATCH: u32 = 8;

/// Applies the first value to the rest; with no more, enters it. A macro has no world.
pub fn run(
    code: &RefCell<Code>,
    call: Vec<Value>,
    budget: &mut Budget,
    mut world: Option<&mut World>,
    supplier: &mut Supplier,
) -> Result<Value, Fault> {
    let mut machine = Machine { stack: call, ..Machine::default() };
    let count = machine.stack.len() - 1;
    let first = machine.call(&mut code.borrow_mut(), count, Frame::default(), budget);
    let outcome = first.and_then(|()| {
        loop {
            let pause = machine.resume(&mut code.borrow_mut(), budget, world.as_deref_mut())?;
            match pause {
                Pause::Halted => break Ok(pop(&mut machine.stack)),
                Pause::Tired => machine.check_stack(budget)?,
                Pause::Needs(number) => supply(code, number, supplier)?,
            }
        }
    });
    outcome.map_err(|fault| machine.abandon(&mut code.borrow_mut(), fault))
}

fn supply(code: &RefCell<Code>, number: u32, supplier: &mut Supplier) -> Result<(), Fault> {
    let global = code.borrow().globals[number as usize].0.clone();
    let definition = supplier(&global).ok_or(Fault::Unavailable(global))?;
    let code = &mut *code.borrow_mut();
    if let State::Unknown = code.globals[number as usize].1 {
        compile::global(code, number, definition);
    }
    Ok(())
}

#[derive(Default)]
struct Machine {
    stack: Vec<Value>,
    frames: Vec<Frame>,
    /// The next instruction.
    pc: usize,
    /// Where the running function's frame starts.
    base: usize,
    /// The globals under evaluation, innermost last.
    evaluating: Vec<u32>,
}

/// What to do with a call's result.
#[derive(Clone, Copy)]
struct Frame {
    pc: u32,
    base: u32,
    /// How many arguments it is applied to first.
    waiting: u32,
}

impl Default for Frame {
    fn default() -> Frame {
        Frame { pc: Code::HALT as u32, base: 0, waiting: 0 }
    }
}

enum Pause {
    Halted,
    /// A slice of steps is over.
    Tired,
    Needs(u32),
}

impl Machine {
    fn resume(
        &mut self,
        code: &mut Code,
        budget: &mut Budget,
        mut world: Option<&mut World>,
    ) -> Result<Pause, Fault> {
        for steps in 0..SLICE {
            let op = code.ops[self.pc];
            self.pc += 1;
            match op {
                Op::Slot(slot) => self.stack.push(self.slot(slot).clone()),
                Op::Captured(at) => self.stack.push(self.slot(0).fields()[at as usize].clone()),
                Op::Sibling(id) => self.share(id, 0),
                Op::Share(id, slot) => self.share(id, slot),
                Op::Integer(small) => self.stack.push(Value::Integer(small)),
                Op::Literal(at) => self.stack.push(code.literals[at as usize].clone()),
                Op::Global(number) => match &mut code.globals[number as usize].1 {
                    State::Known(value) => self.stack.push(value.clone()),
                    State::Compiled { first, again, is_running } => {
                        let function = if std::mem::replace(is_running, true) {
                            *again
                        } else {
                            self.evaluating.push(number);
                            *first
                        };
                        self.stack.push(Value::Function(function));
                        self.call(code, 0, self.here(), budget)?
                    }
                    State::Unknown => {
                        self.pc -= 1;
                        return budget.charge(steps).map(|()| Pause::Needs(number));
                    }
                },
                Op::Define(number) => {
                    code.globals[number as usize].1 = State::Known(self.top().clone());
                    self.evaluating.pop();
                }
                Op::Close(id, 0) => self.stack.push(Value::Function(id)),
                Op::Close(id, count) => {
                    budget.charge(ALLOCATION)?;
                    let captured = Fields::take(count as usize, &mut self.stack);
                    self.stack.push(Value::Closure(id, captured));
                }
                Op::Construct(tag, 0) => self.stack.push(Value::Constant(tag)),
                Op::Construct(tag, count) => {
                    budget.charge(ALLOCATION)?;
                    let value = Value::construct(tag, count as usize, &mut self.stack);
                    self.stack.push(value);
                }
                Op::List(count) => {
                    budget.charge(ALLOCATION * u64::from(count))?;
                    let list = Value::list(self.stack.drain(self.stack.len() - count as usize..));
                    self.stack.push(list);
                }
                Op::Unpack(slot) => {
                    let value = self.slot(slot).clone();
                    budget.charge(value.fields().len() as u64)?;
                    self.stack.extend_from_slice(value.fields());
                }
                Op::Slide { keep, remove } => {
                    self.slide(keep as usize, self.stack.len() - (keep + remove) as usize)
                }
                Op::Jump(distance) => self.jump(distance),
                Op::JumpIfFalse(distance) => {
                    let condition = pop(&mut self.stack);
                    if let Value::Constant(Tag::FALSE) = condition {
                        self.jump(distance);
                    }
                    condition.release();
                }
                Op::Switch { slot, table } => {
                    let table = &code.tables[table as usize];
                    let find = |tag| table.arms.binary_search_by_key(&tag, |arm| arm.0).ok();
                    let arm = self.slot(slot).tag().and_then(find);
                    self.jump(arm.map_or(table.default, |arm| table.arms[arm].1));
                }
                Op::Call(count) => self.call(code, count as usize, self.here(), budget)?,
                Op::TailCall(count) => {
                    self.slide(count as usize + 1, self.base);
                    let frame = self.leave();
                    self.call(code, count as usize, frame, budget)?;
                }
                Op::Return => {
                    self.slide(1, self.base);
                    let mut frame = self.leave();
                    if let Some(count) = self.deliver(&mut frame) {
                        self.call(code, count, frame, budget)?;
                    }
                }
                Op::RequireProcess if code.is_process(self.top()) => {}
                Op::RequireProcess => return Err(Fault::error("expected a process")),
                Op::Coerce(encoding) if self.top().is_native(encoding) => self.pc += 1,
                Op::Coerce(encoding) => {
                    self.stack.insert(self.stack.len() - 1, Value::Function(code.probe(encoding)));
                    self.call(code, 1, self.here(), budget)?;
                }
                Op::Require(encoding) if self.top().is_native(encoding) => {}
                Op::Require(encoding) => return Err(Fault::error(encoding.complaint())),
                Op::Shortcut { primitive, skip, left, right } => {
                    if let (Some(left), Some(right)) = (self.small(left), self.small(right))
                        && let Some(result) = integer::quick(primitive, left, right, code.integers)
                    {
                        self.stack.push(result);
                        self.pc += skip as usize;
                    }
                }
                Op::Primitive(primitive) => {
                    let result = if let [.., Value::Integer(left), Value::Integer(right)] =
                        self.stack[..]
                        && let Some(result) = integer::quick(primitive, left, right, code.integers)
                    {
                        self.truncate(self.stack.len() - 2);
                        result
                    } else {
                        let start = self.stack.len() - primitive.operands().len();
                        let mut context = Context { code, budget, world: world.as_deref_mut() };
                        let result = context.primitive(primitive, &self.stack[start..])?;
                        self.truncate(start);
                        result
                    };
                    self.stack.push(result);
                }
                Op::Fail(at) => return Err(Fault::error(code.literals[at as usize].as_text())),
                Op::Halt => return budget.charge(steps).map(|()| Pause::Halted),
            }
        }
        Ok(Pause::Tired)
    }

    #[inline(always)]
    fn slot(&self, slot: u32) -> &Value {
        &self.stack[self.base + slot as usize]
    }

    #[inline(always)]
    fn top(&self) -> &Value {
        &self.stack[self.stack.len() - 1]
    }

    #[inline(always)]
    fn small(&self, operand: Operand) -> Option<i64> {
        match operand {
            Operand::Integer(small) => Some(small.into()),
            Operand::Slot(slot) => match self.slot(slot.into()) {
                Value::Integer(small) => Some(*small),
                _ => None,
            },
        }
    }

    #[inline(always)]
    fn jump(&mut self, distance: i32) {
        self.pc = self.pc.wrapping_add_signed(distance as isize);
    }

    fn share(&mut self, id: super::code::FunctionId, slot: u32) {
        self.stack.push(match self.slot(slot) {
            Value::Closure(_, captured) => Value::Closure(id, captured.clone()),
            _ => Value::Function(id),
        });
    }

    #[inline(always)]
    fn truncate(&mut self, length: usize) {
        while self.stack.len() > length {
            pop(&mut self.stack).release();
        }
    }

    /// Moves the top `keep` values down to `start`, dropping what was there.
    #[inline(always)]
    fn slide(&mut self, keep: usize, start: usize) {
        let from = self.stack.len() - keep;
        for index in 0..keep {
            self.stack.swap(start + index, from + index);
        }
        self.truncate(start + keep);
    }

    #[inline(always)]
    fn here(&self) -> Frame {
        Frame { pc: self.pc as u32, base: self.base as u32, waiting: 0 }
    }

    #[inline(always)]
    fn leave(&mut self) -> Frame {
        self.frames.pop().expect("a running function has a frame")
    }

    /// Returns the top value to a frame, or readies its application to this many waiting arguments.
    #[inline(always)]
    fn deliver(&mut self, frame: &mut Frame) -> Option<usize> {
        if frame.waiting == 0 {
            (self.pc, self.base) = (frame.pc as usize, frame.base as usize);
            return None;
        }
        let count = frame.waiting.min(BATCH);
        frame.waiting -= count;
        let start = self.stack.len() - 1 - count as usize;
        self.stack[start..].reverse();
        Some(count as usize)
    }

    #[inline(always)]
    fn call(
        &mut self,
        code: &mut Code,
        count: usize,
        frame: Frame,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        let base = self.stack.len() - count - 1;
        match self.stack[base].function().map(|id| code.function(id)) {
            Some(function) if function.parameters as usize == count => {
                self.frames.push(frame);
                (self.pc, self.base) = (function.entry as usize, base);
                Ok(())
            }
            _ => self.call_inexactly(code, count, frame, budget),
        }
    }

    /// Applies what is no lambda, or a lambda to too few or too many arguments.
    fn call_inexactly(
        &mut self,
        code: &mut Code,
        mut count: usize,
        mut frame: Frame,
        budget: &mut Budget,
    ) -> Result<(), Fault> {
        loop {
            budget.charge(ALLOCATION + count as u64)?;
            let base = self.stack.len() - count - 1;
            if let Some(function) = self.stack[base].function().map(|id| code.function(id))
                && (1..=count).contains(&(function.parameters as usize))
            {
                let surplus = count - function.parameters as usize;
                self.stack[base..].rotate_right(surplus);
                self.stack[base..base + surplus].reverse();
                self.frames.push(Frame { waiting: frame.waiting + surplus as u32, ..frame });
                (self.pc, self.base) = (function.entry as usize, base + surplus);
                return Ok(());
            }
            if let Applied::Unfinished = apply_data(code, &mut self.stack, base, budget)? {
                count = self.stack.len() - base - 1;
            } else if let Some(waiting) = self.deliver(&mut frame) {
                count = waiting;
            } else {
                return Ok(());
            }
        }
    }

    /// Also makes room for the next slice, since a `push` that finds none would abort.
    fn check_stack(&mut self, budget: &mut Budget) -> Result<(), Fault> {
        if self.frames.len() > MOST_FRAMES
            || self.stack.len() > MOST_VALUES
            || !make_room(&mut self.frames)
            || !make_room(&mut self.stack)
        {
            return Err(budget.stack_overflow());
        }
        budget.hold_stack(size_of_val(&*self.stack) + size_of_val(&*self.frames))?;
        budget.charge(SLICE)
    }

    /// Leaves unfinished globals ready for another try, and says where the fault arose.
    fn abandon(&mut self, code: &mut Code, mut fault: Fault) -> Fault {
        for number in self.evaluating.drain(..) {
            if let State::Compiled { is_running, .. } = &mut code.globals[number as usize].1 {
                *is_running = false;
            }
        }
        if let Fault::Error(failure) = &mut fault
            && let Some(site) = self.pc.checked_sub(1).and_then(|at| code.site(at))
        {
            (failure.blame, failure.span) = (site.blame.clone(), Some(site.span));
        }
        fault
    }
}

/// The steps that making an object costs beyond its instruction.
const ALLOCATION: u64 = 4;

/// Grows by an eighth, as doubling would waste much of a capped address space.
fn make_room<T>(stack: &mut Vec<T>) -> bool {
    let needed = 8 * SLICE as usize;
    stack.len() < needed
        || stack.capacity() - stack.len() >= needed
        || stack.try_reserve_exact(2 * needed + stack.len() / 8).is_ok()
}
