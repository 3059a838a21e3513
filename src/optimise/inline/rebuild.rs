//! Copies a function statement by statement, leaving out what is known at compile time.
//!
//! A method that gives `None` has ended the block: nothing after that point runs.

use super::join_plan::JoinPlan;
use super::knowledge::{Fact, Knowledge};
use super::policy::Allowance;
use super::world::{Stored, World};
use crate::ir::*;
use crate::stack::deep;

/// Gives the new function, and whether it differs in more than its variables.
pub fn function(world: &mut World, id: FunctionId, allowance: &mut Allowance) -> (Function, bool) {
    let stored = world.get(id);
    let source = &stored.function;
    allowance.start_turn(stored.summary.size);
    let mut function = Function::new(source.name.clone(), source.role, source.site.clone());
    function.inlining = source.inlining;
    let mut rebuilder = Rebuilder {
        world,
        allowance,
        function,
        flow: Flow::default(),
        known: Knowledge::default(),
        id,
        active: Vec::new(),
        opened: Vec::new(),
        globals: Vec::new(),
        progress: false,
    };
    let mut frame = Frame::new(&stored, false);
    rebuilder.function.parameters = rebuilder.bind_anew(&mut frame, &source.parameters);
    rebuilder.function.body =
        rebuilder.nested(|this| this.block(&mut frame, &source.body, 0, Destination::Return));
    (rebuilder.function, rebuilder.progress)
}

pub struct Rebuilder<'a, 'w> {
    pub world: &'a mut World<'w>,
    pub allowance: &'a mut Allowance,
    pub function: Function,
    flow: Flow,
    pub known: Knowledge,
    pub id: FunctionId,
    /// The calls that are being inlined, outermost first.
    pub active: Vec<Signature>,
    /// The tags of the enclosing arms.
    pub opened: Vec<Tag>,
    /// The globals that every path to here has read.
    pub globals: Vec<(FunctionId, Atom)>,
    pub progress: bool,
}

/// A callee, and the functions that it is known to be given.
pub type Signature = (FunctionId, Vec<Option<FunctionId>>);

/// One copy of one function's body.
struct Frame<'s> {
    source: &'s Stored,
    values: Vec<Atom>,
    /// Each join that has been met, and its new label if it stays.
    joins: Vec<Option<(&'s Join, Option<Label>)>>,
    /// Whether the source stays in the program as well.
    is_copy: bool,
}

impl<'s> Frame<'s> {
    fn new(source: &'s Stored, is_copy: bool) -> Self {
        let values = vec![Atom::Int(0); source.function.locals.len()];
        Frame { source, values, joins: vec![None; source.function.labels as usize], is_copy }
    }
}

impl Building for Rebuilder<'_, '_> {
    fn parts(&mut self) -> (&mut Function, &mut Flow) {
        (&mut self.function, &mut self.flow)
    }
}

impl Rebuilder<'_, '_> {
    /// Adds a function's body, with these arguments for its parameters.
    pub fn inline(
        &mut self,
        id: FunctionId,
        arguments: &[Atom],
        is_copy: bool,
        to: Destination,
    ) -> Option<Atom> {
        let stored = self.world.get(id);
        let mut frame = Frame::new(&stored, is_copy);
        self.bind_all(&mut frame, &stored.function.parameters, arguments);
        self.progress = true;
        self.active.push(self.signature(id, arguments));
        let result = self.block(&mut frame, &stored.function.body, 0, to);
        self.active.pop();
        result
    }

    pub fn signature(&self, id: FunctionId, arguments: &[Atom]) -> Signature {
        (id, arguments.iter().map(|&it| self.known.tag(it).and_then(Tag::function)).collect())
    }

    /// A nested block, after which what it found out no longer holds.
    fn scoped(&mut self, fill: impl FnOnce(&mut Self) -> Option<Atom>) -> Block {
        let (mark, globals) = (self.known.mark(), self.globals.len());
        let block = self.nested(fill);
        self.known.forget_since(mark);
        self.globals.truncate(globals);
        block
    }

    fn bind(&mut self, frame: &mut Frame, var: Var, value: Atom) {
        if let Atom::Var(new) = value {
            let name = &mut self.function.locals[new.index()].name;
            *name = name.take().or_else(|| frame.source.function.locals[var.index()].name.clone());
        }
        frame.values[var.index()] = value;
    }

    fn bind_all(&mut self, frame: &mut Frame, vars: &[Var], values: &[Atom]) {
        vars.iter().zip(values).for_each(|(&var, &value)| self.bind(frame, var, value));
    }

    fn bind_anew(&mut self, frame: &mut Frame, vars: &[Var]) -> Vec<Var> {
        let new = self.function.new_temporaries(vars.len());
        self.bind_all(frame, vars, &atoms(&new));
        new
    }

    fn translate(&self, frame: &Frame, atom: &mut Atom) {
        if let Atom::Var(var) = atom {
            *atom = self.known.resolve(frame.values[var.index()]);
        }
    }

    fn translated(&self, frame: &Frame, mut atom: Atom) -> Atom {
        self.translate(frame, &mut atom);
        atom
    }

    fn block<'s>(
        &mut self,
        frame: &mut Frame<'s>,
        block: &'s Block,
        from: usize,
        to: Destination,
    ) -> Option<Atom> {
        for (index, statement) in block.statements.iter().enumerate().skip(from) {
            match statement {
                Statement::Let(var, rhs, site) => {
                    let mut rhs = rhs.clone();
                    rhs.for_each_atom_mut(|atom| self.translate(frame, atom));
                    let value = match rhs {
                        Rhs::Call(call) => self.call(call, site, frame.is_copy, Destination::Next),
                        rhs => self.operation(rhs, site),
                    }?;
                    self.bind(frame, *var, value);
                }
                Statement::Join(join) => {
                    if frame.source.summary.joins[join.label.index()] != JoinPlan::Replace {
                        let keep =
                            |this: &mut Self, to| this.join(frame, join, block, index + 1, to);
                        return deep(|| self.branching(to, keep));
                    }
                    frame.joins[join.label.index()] = Some((join, None));
                    self.progress = true;
                }
                _ => unreachable!("references are counted later"),
            }
        }
        deep(|| self.finish(frame, &block.end, to))
    }

    fn join<'s>(
        &mut self,
        frame: &mut Frame<'s>,
        join: &'s Join,
        block: &'s Block,
        from: usize,
        to: Destination,
    ) -> Block {
        let label = self.new_label();
        frame.joins[join.label.index()] = Some((join, Some(label)));
        let mut scope = self.scoped(|this| this.block(frame, block, from, to));
        if self.is_jumped_to(label) {
            let parameters = self.bind_anew(frame, &join.parameters);
            let body = self.scoped(|this| this.block(frame, &join.body, 0, to));
            scope.statements.insert(0, Statement::Join(Join { label, parameters, body }));
        }
        scope
    }

    fn finish<'s>(&mut self, frame: &mut Frame<'s>, end: &'s End, to: Destination) -> Option<Atom> {
        match end {
            End::Return(atom) => self.deliver(self.translated(frame, *atom), to),
            End::Tail(call, site) => {
                let mut call = call.clone();
                call.for_each_atom_mut(|atom| self.translate(frame, atom));
                self.call(call, site, frame.is_copy, to)
            }
            End::Jump(label, arguments) => {
                let arguments = arguments.iter().map(|&it| self.translated(frame, it)).collect();
                self.jump_or_continue(frame, *label, arguments, to)
            }
            End::Case(case) => self.case(frame, case, to),
            End::Fail(..) | End::Unreachable => self.end(end.clone()),
        }
    }

    fn jump_or_continue(
        &mut self,
        frame: &mut Frame,
        label: Label,
        arguments: Vec<Atom>,
        to: Destination,
    ) -> Option<Atom> {
        let (join, kept) = frame.joins[label.index()].expect("a join comes before its jumps");
        let is_decided = matches!(frame.source.summary.joins[label.index()],
            JoinPlan::ReplaceIfKnown(index) if self.known.decides(arguments[index]));
        if let Some(label) = kept.filter(|_| !is_decided) {
            return self.jump(label, arguments);
        }
        self.progress = true;
        self.bind_all(frame, &join.parameters, &arguments);
        self.block(frame, &join.body, 0, to)
    }

    fn case<'s>(&mut self, frame: &mut Frame<'s>, case: &'s Case, to: Destination) -> Option<Atom> {
        let value = self.translated(frame, Atom::Var(case.scrutinee));
        let Some(scrutinee) = value.var().filter(|_| !self.known.decides(value)) else {
            self.progress = true;
            let tag = self.known.tag(value);
            let Some(arm) = case.arms.iter().find(|arm| Some(arm.tag) == tag) else {
                return self.default(frame, case, to);
            };
            self.bind_all(frame, &arm.fields, &self.known.fields(value));
            return self.block(frame, &arm.body, 0, to);
        };
        let mut excluded = match self.known.of(value) {
            Fact::Not(tags) => tags.to_vec(),
            _ => Vec::new(),
        };
        let possible: Vec<_> = case.arms.iter().filter(|it| !excluded.contains(&it.tag)).collect();
        if possible.is_empty() {
            return self.default(frame, case, to);
        }
        excluded.extend(possible.iter().map(|arm| arm.tag));
        self.branching(to, |this, to| {
            let arms = possible.into_iter().map(|it| this.arm(frame, scrutinee, it, to)).collect();
            let default = case.default.as_ref().map(|default| {
                this.scoped(|this| {
                    this.known.learn(scrutinee, Fact::Not(excluded.into()));
                    this.block(frame, default, 0, to)
                })
            });
            End::case(scrutinee, arms, default).into()
        })
    }

    fn default<'s>(
        &mut self,
        frame: &mut Frame<'s>,
        case: &'s Case,
        to: Destination,
    ) -> Option<Atom> {
        match &case.default {
            Some(default) => self.block(frame, default, 0, to),
            None => self.end(End::Unreachable),
        }
    }

    fn arm<'s>(
        &mut self,
        frame: &mut Frame<'s>,
        scrutinee: Var,
        arm: &'s Arm,
        to: Destination,
    ) -> Arm {
        let fields = self.bind_anew(frame, &arm.fields);
        self.opened.push(arm.tag);
        let body = self.scoped(|this| {
            if let Fact::Tests(var, constant) = *this.known.of(Atom::Var(scrutinee)) {
                let fact = if arm.tag == Tag::TRUE { Fact::Equals } else { Fact::Unlike };
                this.known.learn(var, fact(constant));
            }
            let fact = match fields.is_empty() {
                true => Fact::Equals(Atom::Immediate(arm.tag)),
                false => Fact::Cell(arm.tag, atoms(&fields).into()),
            };
            this.known.learn(scrutinee, fact);
            this.block(frame, &arm.body, 0, to)
        });
        self.opened.pop();
        Arm { tag: arm.tag, fields, body }
    }
}
