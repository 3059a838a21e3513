//! Makes, counts, frees and reuses cells.

use super::Writer;
use crate::c::constants;
use crate::c::syntax::{Expr, Local, Statement, Type};
use crate::ir::{Atom, Holds, Release, Tag, Var};

/// The runtime has `m2c_new1` and `m2c_reuse1` up to this number.
const MOST_SPELT_FIELDS: usize = 6;

/// A cell that waits to be reused, and what it still holds.
#[derive(Clone, Copy)]
pub struct Token<'a> {
    local: Local,
    tag: Tag,
    /// Empty if unknown.
    fields: &'a [Var],
    /// Whether it is a cell on every path, and never `M2C_NO_CELL`.
    is_certain: bool,
}

impl Writer<'_> {
    /// `how` is `dup` or `drop`.
    pub(super) fn count(&mut self, how: &str, var: Var) {
        if matches!(self.stand_in(var), Expr::Local(_)) && self.condition(var).is_none() {
            let call = Expr::call(self.counter(how, Some(var)), [self.var(var)]);
            self.out.push(Statement::Evaluate(call));
        }
    }

    /// The runtime's function that is fastest for what a variable holds.
    fn counter(&self, how: &str, var: Option<Var>) -> String {
        let holds = var.map(|var| self.source.locals[var.index()].holds);
        match holds.filter(|_| self.context.favours_speed()) {
            Some(Holds::Integers) => format!("m2c_{how}_integer"),
            Some(Holds::Cells) => format!("m2c_{how}_cell"),
            _ => format!("m2c_{how}"),
        }
    }

    pub(super) fn drop(&mut self, var: Var) {
        let value = self.var(var);
        match self.out.last_mut() {
            // The rest of a text that is given up can take its place.
            Some(Statement::Declare(_, Some(Expr::Call(name, operands, _))))
                if name.as_str() == "m2c_text_rest" && operands[0] == value =>
            {
                *name = "m2c_text_advance".into();
            }
            _ => self.count("drop", var),
        }
    }

    pub(super) fn release(&mut self, release: &Release) {
        let (cell, size) = (self.var(release.cell), Expr::number(release.tag.fields()));
        let token = release.token.map(|token| self.new_token(token, release));
        let fields = self.matched.get(&release.cell).map_or(&[][..], |&arm| &arm.fields);
        let drop_unwanted = |this: &mut Self, cell: Expr| {
            for &index in &release.unwanted {
                let drop = this.counter("drop", fields.get(index as usize).copied());
                this.out.push(Statement::Evaluate(Expr::call(
                    drop,
                    [cell.clone().field(index as usize)],
                )));
            }
        };
        let dup_kept =
            |this: &mut Self| release.kept.iter().for_each(|&field| this.count("dup", field));
        let last = match token {
            // A copy of a shared cell is made at once, so reusing it needs no test.
            Some(Token { local, is_certain: true, .. }) => {
                self.out.push(Statement::Declare(local, Some(Expr::call("m2c_own", [cell, size]))));
                return drop_unwanted(self, local.into());
            }
            Some(Token { local, .. }) => {
                self.out.push(Statement::Declare(local, Some(Expr::word("M2C_NO_CELL"))));
                Statement::Assign(local, cell.clone())
            }
            None => Statement::Evaluate(Expr::call("m2c_free_cell", [cell.clone(), size])),
        };
        let mut unique = self.nested(|this| drop_unwanted(this, cell.clone()));
        unique.push(last);
        let mut shared = self.nested(dup_kept);
        shared.push(Statement::Evaluate(Expr::call("m2c_count_down", [cell.clone()])));
        self.out.push(Statement::If(Expr::query("m2c_is_unique", [cell]), unique, shared));
    }

    pub(super) fn construct(&mut self, var: Var, tag: Tag, fields: &[Atom], token: Option<Var>) {
        if let Some(index) = self.context.survey.cells.bound_to(self.id, var) {
            return self.alias(var, constants::cell(self.context, index));
        }
        let Some(token) = token.map(|token| self.tokens[&token]) else {
            let local = self.bind(var);
            return self.allocate(Statement::Declare, local, None, tag, fields);
        };
        let hole = self.outline.holes.get(&var).copied();
        let is_there = |index: usize| {
            let holds = |old: &Var| match fields[index] {
                Atom::Immediate(tag) => self.matched.get(old).is_some_and(|arm| arm.tag == tag),
                new => new == Atom::Var(*old),
            };
            hole == Some(index) || token.fields.get(index).is_some_and(holds)
        };
        let changed: Vec<_> = (0..fields.len()).filter(|&index| !is_there(index)).collect();
        let saves_little = fields.len() - changed.len() < 2;
        if !token.is_certain && saves_little {
            let local = self.bind(var);
            return self.allocate(Statement::Declare, local, Some(token.local), tag, fields);
        }
        let cell = Expr::from(token.local);
        let update = self.nested(|this| {
            if tag != token.tag {
                this.evaluate("m2c_retag", [cell.clone(), this.context.tag(tag)]);
            }
            changed.iter().for_each(|&index| this.store(token.local, index, fields[index]));
        });
        if token.is_certain {
            self.out.extend(update);
        } else {
            let assign =
                |local, value: Option<Expr>| Statement::Assign(local, value.expect("given"));
            let fresh = self.nested(|this| this.allocate(assign, token.local, None, tag, fields));
            let is_missing = cell.clone().equals(Expr::word("M2C_NO_CELL"));
            self.out.push(Statement::If(is_missing, fresh, update));
        }
        self.alias(var, cell);
    }

    fn allocate(
        &mut self,
        set: fn(Local, Option<Expr>) -> Statement,
        local: Local,
        token: Option<Local>,
        tag: Tag,
        fields: &[Atom],
    ) {
        let stem = if token.is_some() { "m2c_reuse" } else { "m2c_new" };
        let mut arguments: Vec<_> = token.map(Expr::from).into_iter().collect();
        arguments.push(self.context.tag(tag));
        if fields.len() > MOST_SPELT_FIELDS {
            arguments.push(Expr::number(fields.len()));
            self.out.push(set(local, Some(Expr::call(stem, arguments))));
            return (0..fields.len()).for_each(|index| self.store(local, index, fields[index]));
        }
        let value = if tag == Tag::Cons && token.is_none() {
            Expr::call("m2c_cons", self.atoms(fields))
        } else {
            arguments.extend(self.atoms(fields));
            Expr::call(format!("{stem}{}", fields.len()), arguments)
        };
        self.out.push(set(local, Some(value)));
    }

    fn store(&mut self, cell: Local, index: usize, value: Atom) {
        self.out.push(Statement::Store(Expr::from(cell).slot(index), self.atom(value)));
    }

    pub(super) fn list(&mut self, var: Var, items: &[Atom], tail: Atom) {
        let array = self.function.local(Some("items".into()), Type::VALUE.constant());
        let list =
            Expr::call("m2c_list", [array.into(), Expr::number(items.len()), self.atom(tail)]);
        let fill = Statement::Declare(array, Some(Expr::Braces(self.atoms(items))));
        let local = self.bind(var);
        self.out.push(Statement::Declare(local, None));
        self.out.push(Statement::Block(vec![fill, Statement::Assign(local, list)]));
    }
}

impl<'a> Writer<'a> {
    fn new_token(&mut self, var: Var, release: &Release) -> Token<'a> {
        let token = Token {
            local: self.function.local(Some("cell".into()), Type::VALUE),
            tag: release.tag,
            fields: self.matched.get(&release.cell).map_or(&[], |arm| &arm.fields),
            is_certain: !self.outline.discarded.contains(&var),
        };
        self.alias(var, token.local.into());
        self.tokens.insert(var, token);
        token
    }
}
