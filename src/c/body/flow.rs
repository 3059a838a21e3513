//! Turns blocks, joins and jumps into sequences, loops, `break`, `continue` and, last, `goto`.
//!
//! A join's body follows its scope in the same list of statements, so joins add no nesting.

use super::Writer;
use super::outline::Target;
use crate::c::syntax::{Expr, Label, Local, Statement};
use crate::c::twins;
use crate::ir::{self, Atom, Block, Call, End, Join, Rhs};
use crate::stack::deep;
use rustc_hash::FxHashMap;

/// What one block adds to `Exits::depth`. An `else if` adds 1.
pub const BLOCK: usize = 4;
/// From here on, nothing is nested that could be as large as half of what holds it.
const DEEPEST: usize = 7 * BLOCK;

/// Where control goes from the statements being written.
#[derive(Clone, Copy, Default)]
pub struct Exits {
    /// By running off their end.
    pub next: Option<Target>,
    pub breaks: Option<Target>,
    continues: Option<Target>,
    depth: usize,
    /// Whether the stack must still be checked before a call. A base case then needs no check.
    pub owes_check: bool,
}

impl Exits {
    pub fn nested(self, levels: usize) -> Exits {
        Exits { depth: self.depth + levels, ..self }
    }

    /// For a block that other code follows.
    pub fn guarded(self) -> Exits {
        Exits { next: None, ..self.nested(BLOCK) }
    }

    /// Whether running off the end starts a loop's next turn.
    pub fn continues_next(self) -> bool {
        self.next == self.continues
    }

    pub fn is_deep(self) -> bool {
        self.depth >= DEEPEST
    }
}

/// A place to jump to, and the locals that take the jump's arguments.
#[derive(Clone)]
pub struct Landing {
    pub label: Label,
    pub parameters: Vec<Local>,
}

impl<'a> Writer<'a> {
    /// Collects what `write` adds, in place of adding it to the current list.
    pub(super) fn nested(&mut self, write: impl FnOnce(&mut Self)) -> Vec<Statement> {
        let outer = std::mem::take(&mut self.out);
        write(self);
        std::mem::replace(&mut self.out, outer)
    }

    pub(super) fn block(&mut self, block: &'a Block, mut exits: Exits) {
        if self.is_twin && twins::fails(block) {
            return self.leave(super::twin::gave_up());
        }
        if exits.owes_check && self.calls_at_once(block) {
            self.check_stack();
            exits.owes_check = false;
        }
        let mut joins = Vec::new();
        for (index, statement) in block.statements.iter().enumerate() {
            self.move_ahead_of_dups(block, index);
            match statement {
                ir::Statement::Join(join) => {
                    self.declare_join(join);
                    joins.push((join, exits, self.place.clone()));
                    exits.next = Some(Target::Join(join.label));
                }
                _ => self.statement(statement),
            }
        }
        deep(|| self.end(block, exits));
        for (join, exits, place) in joins.into_iter().rev() {
            let target = Target::Join(join.label);
            if self.outline.jumps(block, target) {
                self.start_at(&join.body, place);
                deep(|| self.landing(target, &join.body, exits));
            }
        }
    }

    /// Whether a block may make a call, other than in a branch of its last case.
    fn calls_at_once(&self, block: &Block) -> bool {
        let calls = |statement: &ir::Statement| match statement {
            ir::Statement::Let(_, rhs, _) => {
                matches!(rhs, Rhs::Call(_) | Rhs::Global(_) | Rhs::Coerce(..) | Rhs::Foreign(..))
            }
            other => matches!(other, ir::Statement::Join(_)),
        };
        block.statements.iter().any(calls)
            || matches!(&block.end, End::Tail(call, _) if self.start_of(call).is_none())
    }

    /// Where a tail call jumps to, if it is a jump.
    fn start_of(&self, call: &Call) -> Option<Target> {
        let Call::Direct(id, _) = call else { return None };
        Some(Target::Start(*id)).filter(|target| self.landings.contains_key(target))
    }

    /// Counts are raised for the sake of what follows, so they belong to its line.
    fn move_ahead_of_dups(&mut self, block: &Block, index: usize) {
        let is_dup = |it: &ir::Statement| matches!(it, ir::Statement::Dup(_));
        let (before, after) = block.statements.split_at(index);
        if is_dup(&after[0]) && !before.last().is_some_and(is_dup) {
            match (after.iter().find(|it| !is_dup(it)), &block.end) {
                (Some(ir::Statement::Let(_, _, site)), _) | (None, End::Tail(_, site)) => {
                    self.move_to(site)
                }
                _ => {}
            }
        }
    }

    fn declare_join(&mut self, join: &Join) {
        let target = Target::Join(join.label);
        let parameters: Vec<_> = join.parameters.iter().map(|&var| self.bind(var)).collect();
        self.out.extend(parameters.iter().map(|&local| Statement::Declare(local, None)));
        let name = match parameters.first().map(|local| &self.function.locals[local.0].name) {
            _ if self.outline.jumps(&join.body, target) => "again".into(),
            Some(Some(name)) => format!("have_{name}"),
            Some(None) => "done".into(),
            None => "otherwise".into(),
        };
        let label = self.function.label(name);
        self.landings.insert(target, Landing { label, parameters });
    }

    /// Writes the code that jumps to `target` run.
    pub(super) fn landing(&mut self, target: Target, body: &'a Block, exits: Exits) {
        self.out.push(Statement::Label(self.landings[&target].label));
        if exits.is_deep() || !self.outline.jumps(body, target) {
            return self.block(body, exits);
        }
        let (next, continues) = (Some(target), Some(target));
        let inside = Exits { next, continues, breaks: exits.next, ..exits.nested(BLOCK) };
        let body = self.nested(|this| this.block(body, inside));
        self.out.push(Statement::Loop(None, body));
    }

    fn end(&mut self, block: &'a Block, exits: Exits) {
        match &block.end {
            End::Return(value) => self.leave(self.atom(*value)),
            End::Tail(call, site) => {
                self.move_to(site);
                match self.start_of(call) {
                    Some(target) => self.jump(target, call.arguments(), exits),
                    None => self.leave(self.call(call, "m2c_tail_")),
                }
            }
            End::Jump(label, arguments) => self.jump(Target::Join(*label), arguments, exits),
            End::Case(case) => self.case(case, exits),
            End::Fail(message, site) => self.fail(message, site),
            End::Unreachable => self.unreachable(block),
        }
    }

    fn jump(&mut self, target: Target, arguments: &[Atom], exits: Exits) {
        let Landing { label, parameters } = self.landings[&target].clone();
        let values = arguments.iter().map(|&argument| self.atom(argument));
        let moves = parameters.into_iter().zip(values).collect();
        self.assign_at_once(moves);
        match Some(target) {
            target if target == exits.next => {}
            target if target == exits.continues => self.out.push(Statement::Continue),
            target if target == exits.breaks => self.out.push(Statement::Break),
            _ => self.out.push(Statement::Goto(label)),
        }
    }

    /// Orders assignments so that each reads the old values. Only a cycle needs a temporary.
    fn assign_at_once(&mut self, mut moves: Vec<(Local, Expr)>) {
        moves.retain(|(target, value)| *value != Expr::Local(*target));
        let mut readers = FxHashMap::<Local, Vec<usize>>::default();
        for (index, (_, value)) in moves.iter().enumerate() {
            value.each_local(|local| readers.entry(local).or_default().push(index));
        }
        let mut moves: Vec<_> = moves.into_iter().map(Move::Waiting).collect();
        (0..moves.len()).for_each(|index| self.assign_after_readers(index, &mut moves, &readers));
    }

    fn assign_after_readers(
        &mut self,
        index: usize,
        moves: &mut [Move],
        readers: &FxHashMap<Local, Vec<usize>>,
    ) {
        match &mut moves[index] {
            Move::Waiting((target, value)) => {
                let target = *target;
                moves[index] = Move::Begun(target, value.clone());
                for &reader in readers.get(&target).into_iter().flatten() {
                    deep(|| self.assign_after_readers(reader, moves, readers));
                }
                if let Move::Begun(_, value) = std::mem::replace(&mut moves[index], Move::Done) {
                    self.out.push(Statement::Assign(target, value));
                }
            }
            Move::Begun(target, value) => {
                *value = self.temporary(self.function.locals[target.0].of, value.clone());
            }
            Move::Done => {}
        }
    }
}

enum Move {
    Waiting((Local, Expr)),
    Begun(Local, Expr),
    Done,
}
