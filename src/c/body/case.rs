//! Turns a case into early exits, `if` and `else`, or a `switch`.
//!
//! Past a fixed depth the largest branch follows the others unnested, so that nesting grows no
//! faster than the logarithm of a function's size.

use super::Writer;
use super::flow::{BLOCK, Exits};
use crate::c::syntax::{Expr, Statement};
use crate::ir::{Arm, Block, Case, End, Holds, Tag, Var};

/// With more branches, a `switch` reads better than tests in turn, and is faster.
const MOST_TESTED: usize = 3;
const FAR_LONGER: usize = 3;

#[derive(Clone, Copy)]
struct Branch<'a> {
    /// `None` for the default.
    arm: Option<&'a Arm>,
    body: &'a Block,
}

impl Branch<'_> {
    fn tag(self) -> Option<Tag> {
        self.arm.map(|arm| arm.tag)
    }

    fn is_cell(&self) -> bool {
        self.tag().is_some_and(|tag| tag.fields() > 0)
    }
}

impl<'a> Writer<'a> {
    pub(super) fn case(&mut self, case: &'a Case, exits: Exits) {
        let arms = case.arms.iter().map(|arm| Branch { arm: Some(arm), body: &arm.body });
        let default = case.default.iter().map(|body| Branch { arm: None, body });
        let mut branches: Vec<_> = arms.chain(default).collect();
        branches.retain(|Branch { body, .. }| {
            !body.statements.is_empty() || !matches!(body.end, End::Unreachable)
        });
        if branches.len() <= MOST_TESTED {
            // A value without fields is the cheapest to test for, and the last needs no test.
            branches.sort_by_key(|branch| (branch.arm.is_none(), branch.is_cell()));
        }
        self.choose(case.scrutinee, &branches, exits);
    }

    fn choose(&mut self, scrutinee: Var, branches: &[Branch<'a>], exits: Exits) {
        match branches {
            [] => self.unreachable(&End::Unreachable.into()),
            [only] => self.branch(scrutinee, *only, exits),
            _ if branches.len() <= MOST_TESTED => self.test_first(scrutinee, branches, exits),
            _ => self.switch(scrutinee, branches, exits),
        }
    }

    fn branch(&mut self, scrutinee: Var, branch: Branch<'a>, exits: Exits) {
        let place = self.place.clone();
        self.start_at(branch.body, place.clone());
        let outer = branch.arm.map(|arm| {
            let cell = self.var(scrutinee);
            for (index, &field) in arm.fields.iter().enumerate() {
                self.define(field, cell.clone().field(index));
            }
            self.matched.insert(scrutinee, arm)
        });
        self.block(branch.body, exits);
        match outer {
            Some(Some(arm)) => drop(self.matched.insert(scrutinee, arm)),
            Some(None) => drop(self.matched.remove(&scrutinee)),
            None => {}
        }
        self.place = place;
    }

    fn size(&self, branches: &[Branch]) -> usize {
        branches.iter().map(|branch| self.outline.size(branch.body)).sum()
    }

    /// Whether control may run off the end of these.
    fn falls(&self, branches: &[Branch], exits: Exits) -> bool {
        let jumps = |next| branches.iter().any(|branch| self.outline.jumps(branch.body, next));
        exits.next.is_some_and(jumps)
    }

    fn test_first(&mut self, scrutinee: Var, branches: &[Branch<'a>], exits: Exits) {
        let (first, rest) = branches.split_at(1);
        let tag = first[0].tag().expect("the default is last");
        let test = self.has_tag(scrutinee, tag, self.is_cell(scrutinee, branches));
        let first_is_smaller = self.size(first) <= self.size(rest);
        let guards_first = match (self.falls(first, exits), self.falls(rest, exits)) {
            _ if exits.is_deep() => first_is_smaller,
            (false, false) => first_is_smaller,
            // The branch that leaves comes first, unless the other is far shorter and can `continue`.
            (false, true) => {
                !(exits.continues_next() && self.size(first) > FAR_LONGER * self.size(rest))
            }
            (true, false) => {
                exits.continues_next() && self.size(rest) > FAR_LONGER * self.size(first)
            }
            (true, true) => {
                let then = self.nested(|this| this.choose(scrutinee, first, exits.nested(BLOCK)));
                let exits = exits.nested(if is_another_test(rest) { 1 } else { BLOCK });
                let otherwise = self.nested(|this| this.choose(scrutinee, rest, exits));
                return self.out.push(Statement::If(test, then, otherwise));
            }
        };
        let (test, inside, after) =
            if guards_first { (test, first, rest) } else { (test.negated(), rest, first) };
        let inside = self.nested(|this| this.choose(scrutinee, inside, exits.guarded()));
        self.out.push(Statement::If(test, inside, Vec::new()));
        self.choose(scrutinee, after, exits);
    }

    fn switch(&mut self, scrutinee: Var, branches: &[Branch<'a>], exits: Exits) {
        let subject = self.tag_of(scrutinee, self.is_cell(scrutinee, branches));
        let largest = (0..branches.len()).max_by_key(|&index| self.size(&branches[index..=index]));
        let postponed = largest.filter(|_| exits.is_deep());
        let mut inside = if postponed.is_some() { exits.guarded() } else { exits.nested(BLOCK) };
        inside.breaks = inside.next;
        let mut arms = Vec::new();
        for (index, &branch) in branches.iter().enumerate() {
            let mut body = Vec::new();
            if postponed != Some(index) {
                body = self.nested(|this| this.branch(scrutinee, branch, inside));
            }
            if postponed == Some(index) || self.falls(&[branch], inside) {
                body.push(Statement::Break);
            }
            arms.push((branch.tag().map(|tag| self.context.tag(tag)), body));
        }
        // Knowing that some arm fits, a C compiler leaves out the test of the tag's range.
        let promise = branches.iter().all(|branch| branch.arm.is_some()).then(super::unreachable);
        if postponed.is_some() || self.falls(branches, exits) {
            arms.extend(promise.map(|promise| (None, vec![promise])));
            self.out.push(Statement::Switch(subject, arms));
        } else {
            self.out.push(Statement::Switch(subject, arms));
            self.out.extend(promise);
        }
        if let Some(index) = postponed {
            self.branch(scrutinee, branches[index], exits);
        }
    }

    fn is_cell(&self, scrutinee: Var, branches: &[Branch]) -> bool {
        self.source.locals[scrutinee.index()].holds == Holds::Cells
            || branches.iter().all(Branch::is_cell)
    }

    fn has_tag(&self, scrutinee: Var, tag: Tag, is_cell: bool) -> Expr {
        match (self.condition(scrutinee), tag) {
            (Some(condition), Tag::TRUE) => condition,
            (Some(condition), Tag::FALSE) => condition.negated(),
            _ if tag.fields() == 0 => self.var(scrutinee).equals(self.context.immediate(tag)),
            _ if is_cell => self.tag_of(scrutinee, true).equals(self.context.tag(tag)),
            _ => Expr::query("m2c_has_tag", [self.var(scrutinee), self.context.tag(tag)]),
        }
    }

    fn tag_of(&self, scrutinee: Var, is_cell: bool) -> Expr {
        Expr::query(if is_cell { "m2c_cell_tag" } else { "m2c_tag_of" }, [self.var(scrutinee)])
    }
}

/// Whether these are likely to be written as `else if`.
fn is_another_test(branches: &[Branch]) -> bool {
    let [Branch { body, .. }] = branches else { return true };
    body.statements.len() <= 2 && matches!(body.end, End::Case(_))
}
