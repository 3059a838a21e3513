//! Which calls are worth replacing by the callee's body. Sizes are as `Block::size` counts them.

use super::rebuild::Rebuilder;
use super::summary::Summary;
use super::world::Stored;
use crate::ir::*;
use crate::options::Optimisation;
use rustc_hash::FxHashSet;

/// C compilers take more than linear time over one function.
const LARGEST_HOST: usize = 2500;
/// How much may be copied into one function in a run, although most of it may fold away.
const COPIED: usize = 1000;
/// A function may grow by this, and by twice its own size.
const GROWTH: usize = 200;
/// Hardly longer than the call.
const TINY: usize = 4;
/// Each lambda of a deep nest is copied into the next one out, so this bounds the work for each.
const LARGEST_MOVED: usize = 400;
const DEEPEST: usize = 48;

/// The largest callee that is copied, for each reason to copy it.
struct Limits {
    always: usize,
    /// It inspects or calls an argument that is known here, or its result can be seen through.
    folds: usize,
    /// It is a lambda, and this is its first copy in the function.
    lambda: usize,
    /// It builds a cell like one that the caller has taken apart, and so can reuse it.
    reuses: usize,
}

const FOR_SPEED: Limits = Limits { always: 14, folds: 48, lambda: 120, reuses: 200 };
const FOR_SIZE: Limits = Limits { always: 2, folds: 8, lambda: 4, reuses: 0 };

pub enum Decision {
    Call,
    /// Inline it; nothing else refers to it.
    Move,
    Copy,
}

/// What is left for one function, over all the turns in which it is rebuilt.
pub struct Allowance {
    pub size_limit: usize,
    /// At least the function's size so far.
    size: usize,
    copies: usize,
    copied_lambdas: FxHashSet<FunctionId>,
}

impl Allowance {
    pub fn new(Stored { function, summary }: &Stored) -> Allowance {
        let size = summary.size;
        let size_limit = function.size_limit.unwrap_or(GROWTH + 3 * size);
        Allowance { size_limit, size, copies: COPIED + size, copied_lambdas: FxHashSet::default() }
    }

    pub fn start_turn(&mut self, size: usize) {
        self.size = size;
    }
}

impl Rebuilder<'_, '_> {
    pub fn decide(
        &mut self,
        id: FunctionId,
        arguments: &[Atom],
        is_copy: bool,
        to: Destination,
    ) -> Decision {
        if self.world.variants.take_unfilled(self.id) {
            return Decision::Copy;
        }
        let stored = self.world.get(id);
        let (callee, summary) = (&stored.function, &stored.summary);
        if callee.inlining == Inlining::Always {
            return Decision::Copy;
        }
        // A body's last line takes the place of the call.
        let growth = summary.size - 1;
        let is_out_of_reach = callee.inlining == Inlining::Never
            || id == self.id
            || self.active.len() > DEEPEST
            || summary.size > TINY && self.allowance.size + growth > LARGEST_HOST;
        if is_out_of_reach || summary.calls_itself {
            return Decision::Call;
        }
        if !is_copy
            && growth <= LARGEST_MOVED
            && self.world.references(id) == 1
            && self.absorbs(callee)
        {
            self.allowance.size += growth;
            self.allowance.size_limit += growth;
            return Decision::Move;
        }
        if summary.branches && self.active.contains(&self.signature(id, arguments)) {
            // It recurs through its arguments, as under a fixed-point combinator.
            self.world.recursive.insert(id);
        }
        let limits = match self.world.options.optimisation {
            Optimisation::Speed => FOR_SPEED,
            _ => FOR_SIZE,
        };
        let fits = |limit| summary.size <= limit;
        let is_worthwhile = (!self.world.recursive.contains(&id) || callee.body.is_exit())
            && summary.size <= self.allowance.copies
            && (fits(TINY) || self.allowance.size + growth <= self.allowance.size_limit)
            && (fits(limits.always)
                || fits(limits.folds) && self.folds(summary, arguments, to)
                || fits(limits.reuses) && self.reuses(summary)
                || fits(limits.lambda)
                    && callee.inlining == Inlining::Anonymous
                    && self.allowance.copied_lambdas.insert(id));
        if !is_worthwhile {
            return Decision::Call;
        }
        self.allowance.size += growth;
        self.allowance.copies -= summary.size;
        Decision::Copy
    }

    /// A named function stays one, for the reader's sake; so does the body of `main`.
    fn absorbs(&self, callee: &Function) -> bool {
        let host = &self.function;
        callee.inlining == Inlining::Anonymous
            && (host.role != Role::Root || host.name.owner == callee.name.owner)
    }

    fn folds(&self, callee: &Summary, arguments: &[Atom], to: Destination) -> bool {
        let gives_structure = callee.returned_arity.is_some() || callee.builds.contains(&Tag::PAIR);
        to == Destination::Next && gives_structure
            || arguments.iter().zip(&callee.parameters).any(|(&argument, usage)| {
                self.known.tag(argument).is_some() && (usage.is_inspected || usage.is_consulted)
            })
    }

    fn reuses(&self, callee: &Summary) -> bool {
        callee.builds.iter().any(|tag| self.opened.contains(tag))
    }

    /// Whether a global is as cheap to work out where it is used as to look up.
    pub fn is_plain_global(&self, id: FunctionId) -> bool {
        let stored = self.world.get(id);
        let body = &stored.function.body;
        let is_cheap = |statement: &Statement| match statement {
            Statement::Let(_, Rhs::Construct { tag, .. }, _) => tag.function().is_some(),
            Statement::Let(_, rhs, _) => {
                matches!(rhs, Rhs::Integer(_) | Rhs::Real(_) | Rhs::Text(_) | Rhs::Global(_))
            }
            _ => false,
        };
        matches!(body.end, End::Return(_))
            && body.statements.len() <= 3
            && body.statements.iter().all(is_cheap)
            && body
                .lets()
                .all(|(_, rhs)| !matches!(rhs, Rhs::Global(_)) || body.statements.len() == 1)
            && !self.world.recursive.contains(&id)
            && id != self.id
            && self.active.iter().all(|(it, _)| *it != id)
    }
}
