//! Measures a function's blocks, so that the shape of its C can be chosen before it is written.

use crate::ir::{Block, Call, End, FunctionId, Label, Statement, Var};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::ops::Range;

/// Where a jump goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    Join(Label),
    /// The top of a function in the same group.
    Start(FunctionId),
}

/// Statements and ends are numbered in order, so each block covers a range.
#[derive(Default)]
pub struct Outline {
    extents: FxHashMap<*const Block, Range<usize>>,
    jumps: FxHashMap<Target, Vec<usize>>,
    /// The field that each cell of an `Extend` leaves open.
    pub holes: FxHashMap<Var, usize>,
    /// The reuse tokens that are freed on some path.
    pub discarded: FxHashSet<Var>,
    next: usize,
}

impl Outline {
    pub fn of(body: &Block) -> Outline {
        let mut outline = Outline::default();
        outline.block(body);
        outline
    }

    pub fn size(&self, block: &Block) -> usize {
        self.extents[&std::ptr::from_ref(block)].len()
    }

    pub fn jumps(&self, block: &Block, target: Target) -> bool {
        let extent = &self.extents[&std::ptr::from_ref(block)];
        let places = self.jumps.get(&target).map_or(&[][..], Vec::as_slice);
        let first = places.partition_point(|&place| place < extent.start);
        places.get(first).is_some_and(|place| extent.contains(place))
    }

    fn block(&mut self, block: &Block) {
        let start = self.next;
        for statement in &block.statements {
            self.next += 1;
            match statement {
                Statement::Join(join) => deep(|| self.block(&join.body)),
                Statement::Extend { cell, field } => self.holes.extend([(*cell, *field as usize)]),
                Statement::Discard(token, _) => self.discarded.extend([*token]),
                _ => {}
            }
        }
        match &block.end {
            End::Jump(label, _) => self.jump(Target::Join(*label)),
            End::Tail(Call::Direct(id, _), _) => self.jump(Target::Start(*id)),
            End::Case(case) => {
                for body in case.arms.iter().map(|arm| &arm.body).chain(&case.default) {
                    deep(|| self.block(body));
                }
            }
            _ => {}
        }
        self.next += 1;
        self.extents.insert(block, start..self.next);
    }

    fn jump(&mut self, target: Target) {
        self.jumps.entry(target).or_default().push(self.next);
    }
}
