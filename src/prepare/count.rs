//! Inserts reference counting by ownership (after Perceus, by Reinking, Xie, de Moura and Leijen).
//!
//! An owned variable's reference is handed on at its last use, or dropped straight after it. A
//! field that a case has read is borrowed from its cell for as long as that lives, so looking into
//! a structure counts nothing; when the cell dies, a `Release` takes over the fields still needed.

use super::liveness::{Liveness, Vars};
use crate::core::Primitive::Identical;
use crate::core::{CType, Encoding, Kind};
use crate::ir::*;
use crate::options::{Integers, Options};
use crate::stack::deep;
use rustc_hash::FxHashMap;

type Conventions = FxHashMap<FunctionId, Vec<bool>>;

pub fn run(program: &mut Program, options: &Options) {
    let conventions: Conventions =
        program.functions.iter().map(|(&id, it)| (id, it.borrowed.clone())).collect();
    for (&id, function) in &mut program.functions {
        mark_uncounted(function, options.integers);
        let at_joins = function.live_at_joins();
        let liveness = Liveness::of(&function.body, &at_joins);
        let mut body = function.body.take();
        let (openings, immediates, doomed) = Default::default();
        let mut counter = Counter {
            id,
            function,
            conventions: &conventions,
            at_joins,
            openings,
            immediates,
            doomed,
        };
        let owned = counter.owned_parameters();
        counter.block(&mut body, liveness, owned);
        function.body = body;
    }
}

/// Marks the variables whose own definition shows that they never point into the heap.
pub(super) fn mark_uncounted(function: &mut Function, integers: Integers) {
    let is_small = integers == Integers::Small;
    let locals = &mut function.locals;
    function.body.walk(&mut |block| {
        for (var, rhs) in block.lets() {
            locals[var.index()].uncounted |= match rhs {
                Rhs::Text(_) | Rhs::Coerce(Encoding::Boolean, _) => true,
                Rhs::Integer(_) | Rhs::Coerce(Encoding::Integer, _) => is_small,
                Rhs::Primitive { primitive, .. } => match primitive.result() {
                    Kind::Boolean | Kind::Unit | Kind::Never => true,
                    Kind::Integer | Kind::IntegerOrFalse => is_small,
                    _ => false,
                },
                Rhs::Foreign(foreign, _) => match foreign.result {
                    CType::Void | CType::Bool | CType::I8 | CType::U8 => true,
                    CType::Text | CType::Ptr => false,
                    _ => is_small,
                },
                _ => false,
            };
        }
    });
    locals.iter_mut().for_each(|it| it.uncounted |= it.representation == Representation::Real);
}

/// A case arm that the current code is in.
struct Opening {
    cell: Var,
    tag: Tag,
    fields: Vec<Var>,
}

struct Counter<'a> {
    id: FunctionId,
    function: &'a mut Function,
    conventions: &'a Conventions,
    at_joins: Vec<Vars>,
    openings: Vec<Opening>,
    /// The variables that an enclosing arm has found to be immediate.
    immediates: Vec<Var>,
    /// The joins that only stop the program.
    doomed: Vec<Label>,
}

/// A point in a block that is being rewritten.
struct Point {
    owned: Vars,
    live: Vars,
    out: Vec<Statement>,
}

/// How an operation takes its operands.
#[derive(Default)]
struct Operands {
    consumed: Vec<Var>,
    lent: Vec<Var>,
}

impl Counter<'_> {
    fn is_counted(&self, var: Var) -> bool {
        !self.function.locals[var.index()].uncounted && !self.immediates.contains(&var)
    }

    fn owned_parameters(&self) -> Vars {
        let is_owned = |&(index, _): &(usize, &Var)| !self.function.borrows(index);
        self.function.parameters.iter().enumerate().filter(is_owned).map(|(_, &var)| var).collect()
    }

    fn block(&mut self, block: &mut Block, liveness: Liveness, mut owned: Vars) {
        owned.retain(|&var| self.is_counted(var));
        let mut at = Point { owned, live: liveness.entry, out: Vec::new() };
        // An error may leave objects behind, so tidying before one would only be more code.
        let tidies = !block.is_doomed_given(&self.doomed);
        if tidies {
            let dead: Vec<_> = at.owned.difference(&at.live).copied().collect();
            dead.into_iter().for_each(|var| self.give_up(var, &mut at));
        }
        let mut children = liveness.children.into_iter();
        for (statement, deaths) in
            std::mem::take(&mut block.statements).into_iter().zip(liveness.deaths)
        {
            match statement {
                Statement::Let(var, rhs, site) => {
                    at.live.insert(var);
                    at.live.retain(|var| !deaths.contains(var));
                    self.binding(var, rhs, site, &mut at);
                    if tidies {
                        deaths.into_iter().for_each(|var| self.give_up(var, &mut at));
                    }
                }
                Statement::Join(mut join) => {
                    self.doomed
                        .extend(join.body.is_doomed_given(&self.doomed).then_some(join.label));
                    let mut owned = self.owned_at_join(join.label, &at.owned);
                    owned.extend(&join.parameters);
                    let liveness = children.next().unwrap_or_default();
                    deep(|| self.block(&mut join.body, liveness, owned));
                    at.out.push(Statement::Join(join));
                }
                _ => unreachable!("references are counted once"),
            }
        }
        self.end(&mut block.end, children, &mut at);
        block.statements = at.out;
    }

    fn binding(&mut self, var: Var, mut rhs: Rhs, site: Site, at: &mut Point) {
        self.hand_over(self.operands(&rhs), at);
        if let Rhs::Primitive { primitive, operands, released } = &mut rhs
            && primitive.is_arithmetic()
        {
            for (operand, released) in operands.iter().zip(released) {
                *released =
                    operand.var().is_some_and(|it| !at.live.contains(&it) && at.owned.remove(&it));
            }
        }
        if self.is_counted(var) && !matches!(rhs, Rhs::Global(_)) {
            at.owned.insert(var);
        }
        at.out.push(Statement::Let(var, rhs, site));
    }

    fn end(&mut self, end: &mut End, children: impl Iterator<Item = Liveness>, at: &mut Point) {
        let consumed = |atoms: &[Atom]| Operands {
            consumed: atoms.iter().filter_map(|atom| atom.var()).collect(),
            lent: Vec::new(),
        };
        at.live.clear();
        match end {
            End::Return(atom) => {
                self.hand_over(consumed(&[*atom]), at);
                at.out.extend(self.anchors().map(Statement::Drop));
            }
            End::Tail(call @ Call::Direct(..), _) if self.is_anchored_loop(call) => {
                self.anchored_loop(call, at)
            }
            End::Jump(label, arguments) => {
                at.live.clone_from(&self.at_joins[label.index()]);
                self.hand_over(consumed(arguments), at);
            }
            End::Tail(call, site) => {
                self.hand_over(self.call_operands(call), at);
                at.owned.extend(self.anchors());
                if !at.owned.is_empty() {
                    // What it borrows dies afterwards. `borrow` allows this only where the callee
                    // neither loops back here nor bounces, so the stack stays bounded.
                    let result = self.function.new_var(None);
                    self.function.locals[result.index()].representation = self.function.result;
                    at.out.push(Statement::Let(result, Rhs::Call(call.clone()), site.clone()));
                    at.out.extend(at.owned.iter().copied().map(Statement::Drop));
                    *end = End::Return(Atom::Var(result));
                }
            }
            End::Case(case) => self.case(case, children, at),
            End::Fail(..) | End::Unreachable => {}
        }
    }

    fn anchors(&self) -> impl Iterator<Item = Var> {
        self.function.anchors.iter().map(|&(_, anchor)| self.function.parameters[anchor])
    }

    fn is_anchored_loop(&self, call: &Call) -> bool {
        !self.function.anchors.is_empty() && matches!(call, Call::Direct(id, _) if *id == self.id)
    }

    /// An anchor takes the argument if this function owns it, and else keeps what it has.
    fn anchored_loop(&self, call: &mut Call, at: &mut Point) {
        let mut operands = self.call_operands(call);
        let Call::Direct(_, arguments) = call else { return };
        let is_ours = |&var: &Var| {
            at.owned.iter().any(|&it| !self.needed_from(it, &|it| it == var).is_empty())
        };
        let mut replaced = Vec::new();
        for (&(parameter, anchor), old) in self.function.anchors.iter().zip(self.anchors()) {
            let new = arguments[parameter].var().filter(is_ours);
            operands.lent.retain(|&var| Some(var) != new);
            operands.consumed.extend(new);
            replaced.extend(new.map(|_| old));
            arguments[anchor] = Atom::Var(new.unwrap_or(old));
        }
        self.hand_over(operands, at);
        at.out.extend(replaced.into_iter().map(Statement::Drop));
    }

    fn case(
        &mut self,
        case: &mut Case,
        mut children: impl Iterator<Item = Liveness>,
        Point { owned, out, .. }: &Point,
    ) {
        let cell = case.scrutinee;
        let compared = match out.last() {
            Some(Statement::Let(
                test,
                Rhs::Primitive { primitive: Identical, operands, .. },
                _,
            )) if *test == cell => operands[0].var(),
            _ => None,
        };
        for (Arm { tag, fields, body }, liveness) in case.arms.iter_mut().zip(&mut children) {
            let before = (self.openings.len(), self.immediates.len());
            if fields.is_empty() {
                self.immediates.push(cell);
                self.immediates.extend(compared.filter(|_| *tag == Tag::TRUE));
            } else {
                self.openings.push(Opening { cell, tag: *tag, fields: fields.clone() });
            }
            deep(|| self.block(body, liveness, owned.clone()));
            self.openings.truncate(before.0);
            self.immediates.truncate(before.1);
        }
        for (default, liveness) in case.default.iter_mut().zip(children) {
            deep(|| self.block(default, liveness, owned.clone()));
        }
    }

    fn operands(&self, rhs: &Rhs) -> Operands {
        let mut vars = Vec::new();
        rhs.for_each_atom(|atom| vars.extend(atom.var()));
        match rhs {
            Rhs::Call(call) => self.call_operands(call),
            _ if rhs.consumes_operands() => Operands { consumed: vars, lent: Vec::new() },
            _ => Operands { consumed: Vec::new(), lent: vars },
        }
    }

    fn call_operands(&self, call: &Call) -> Operands {
        let borrowed = if let Call::Direct(id, _) = call { &self.conventions[id][..] } else { &[] };
        let mut borrowed = borrowed.iter();
        let mut operands = Operands::default();
        call.for_each_atom(|atom| match borrowed.next() {
            Some(true) => operands.lent.extend(atom.var()),
            _ => operands.consumed.extend(atom.var()),
        });
        operands
    }

    /// Provides a reference for each consumed operand: the variable's own if this is its last use.
    fn hand_over(&self, Operands { consumed, lent }: Operands, at: &mut Point) {
        let is_needed = |var: Var| at.live.contains(&var) || lent.contains(&var);
        let mut moved = Vec::new();
        for var in consumed.into_iter().filter(|&var| self.is_counted(var)) {
            if !is_needed(var) && at.owned.remove(&var) {
                moved.push(var);
            } else {
                at.out.push(Statement::Dup(var));
            }
        }
        for field in moved.into_iter().flat_map(|cell| self.needed_within(cell, &is_needed)) {
            at.owned.insert(field);
            at.out.push(Statement::Dup(field));
        }
    }

    /// The outermost needed variables that are borrowed from a cell.
    fn needed_within(&self, cell: Var, is_needed: &impl Fn(Var) -> bool) -> Vec<Var> {
        let openings = self.openings.iter().filter(|opening| opening.cell == cell);
        let fields = openings.flat_map(|opening| &opening.fields);
        fields.flat_map(|&field| self.needed_from(field, is_needed)).collect()
    }

    fn needed_from(&self, var: Var, is_needed: &impl Fn(Var) -> bool) -> Vec<Var> {
        match self.is_counted(var) {
            false => Vec::new(),
            true if is_needed(var) => vec![var],
            true => self.needed_within(var, is_needed),
        }
    }

    /// Ends a dead variable's reference, if it has one.
    fn give_up(&self, cell: Var, at: &mut Point) {
        if !at.owned.remove(&cell) {
            return;
        }
        let mut openings = self.openings.iter().filter(|opening| opening.cell == cell);
        let Some(Opening { tag, fields, .. }) = openings.next_back() else {
            return at.out.push(Statement::Drop(cell));
        };
        let is_live = |var: Var| at.live.contains(&var);
        // An outer case on the same cell has other variables for the same fields.
        for field in
            openings.flat_map(|it| &it.fields).flat_map(|&it| self.needed_from(it, &is_live))
        {
            at.owned.insert(field);
            at.out.push(Statement::Dup(field));
        }
        let (mut kept, mut unwanted) = (Vec::new(), Vec::new());
        for (index, &field) in (0..).zip(fields).filter(|&(_, &field)| self.is_counted(field)) {
            // A field that was opened is released in its turn, so that its cell can be reused.
            let is_open = self.openings.iter().any(|opening| opening.cell == field);
            if is_live(field) || is_open {
                kept.push(field);
            } else {
                unwanted.push(index);
            }
        }
        at.owned.extend(&kept);
        let release = Release { cell, tag: *tag, kept: kept.clone(), unwanted, token: None };
        at.out.push(Statement::Release(release));
        for field in kept {
            if !at.live.contains(&field) {
                self.give_up(field, at);
            }
        }
    }

    /// A join owns what it needs, unless that is borrowed from something that outlives the jump.
    fn owned_at_join(&self, label: Label, owned: &Vars) -> Vars {
        let live = &self.at_joins[label.index()];
        let is_live = |var: Var| live.contains(&var);
        owned.iter().flat_map(|&var| self.needed_from(var, &is_live)).collect()
    }
}
