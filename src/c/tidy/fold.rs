//! Puts the value of a temporary where its only use is, if that keeps the order of evaluation.
//!
//! ```text
//! t = f(x); return g(t, y);        =>   return g(f(x), y);
//! m2c_dup(x); return g(x);         =>   return g(m2c_dup(x));
//! t = f(n); sum = g(sum); n = t;   =>   n = f(n); sum = g(sum);
//! m2c_value n; n = f(x);           =>   m2c_value n = f(x);
//! ```

use super::{conditions, count_reads};
use crate::c::syntax::{Effect, Expr, Function, Local, Statement, Variable, Word, walk};

/// Folding stops where an expression would no longer fit on a line.
const WIDEST: usize = 76;
/// How many statements back an assignment looks; this keeps the pass linear.
const WINDOW: usize = 24;

pub fn run(function: &mut Function) {
    let reads = count_reads(function);
    let is_spare = |(variable, reads): (&Variable, u32)| variable.is_temporary && reads == 1;
    let mut foldable: Vec<bool> = function.locals.iter().zip(reads).map(is_spare).collect();
    walk(&mut function.body, &mut |statement| {
        if let Statement::Assign(local, _) = statement {
            foldable[local.0] = false;
        }
    });
    // Under `-g`, a call that ran over into a second line would seem to come from the source's next.
    let widest = if function.place.is_some() { 0 } else { WIDEST };
    Folder { foldable, locals: &function.locals, widest }.block(&mut function.body);
}

struct Folder<'a> {
    foldable: Vec<bool>,
    locals: &'a [Variable],
    widest: usize,
}

impl Folder<'_> {
    fn block(&self, statements: &mut Vec<Statement>) {
        let mut done = Vec::with_capacity(statements.len());
        for mut statement in std::mem::take(statements) {
            statement.each_block(|block| self.block(block));
            initialise(&mut done, &mut statement);
            while self.absorb(&mut done, &mut statement) || absorb_dup(&mut done, &mut statement) {}
            conditions::simplify(&mut statement, |expr| self.width(expr) <= self.widest);
            initialise(&mut done, &mut statement);
            if !self.compute_in_place(&mut done, &statement) {
                done.push(statement);
            }
        }
        *statements = done;
    }

    /// Moves the value that was computed last into `next`.
    fn absorb(&self, done: &mut Vec<Statement>, next: &mut Statement) -> bool {
        let is_bare = |it: &&Statement| matches!(it, Statement::Declare(_, None));
        let bare = done.iter().rev().take(WINDOW).take_while(is_bare).count();
        let Some(index) = done.len().checked_sub(bare + 1) else { return false };
        let (Statement::Declare(local, Some(value)), Some(head)) = (&done[index], next.head())
        else {
            return false;
        };
        let is_alone = match head {
            Expr::Not(operand) => matches!(**operand, Expr::Local(_)),
            _ => matches!(head, Expr::Local(_)),
        };
        let fits = || {
            !matches!(value, Expr::Choice(_)) && self.width(head) + self.width(value) <= self.widest
        };
        if !self.foldable[local.0] || !(is_alone || fits()) {
            return false;
        }
        let Some(spot) = spot(head, *local, value.effect()) else { return false };
        if let Statement::Declare(_, Some(value)) = done.remove(index) {
            *spot = value;
        }
        true
    }

    /// Makes a copy from a temporary needless, by computing its value into the copy's target.
    fn compute_in_place(&self, done: &mut [Statement], copy: &Statement) -> bool {
        let (Statement::Assign(target, Expr::Local(source))
        | Statement::Declare(target, Some(Expr::Local(source)))) = *copy
        else {
            return false;
        };
        let defines = |s: &Statement| matches!(s, Statement::Declare(l, Some(_)) if *l == source);
        let Some(index) = look_back(done, target, defines).filter(|_| self.foldable[source.0])
        else {
            return false;
        };
        let mut moved = copy.clone();
        if let (Some(old), Some(new)) = (done[index].head(), moved.head()) {
            std::mem::swap(old, new);
        }
        done[index] = moved;
        true
    }

    /// About how many columns it takes.
    fn width(&self, expr: &Expr) -> usize {
        let mut width = 0;
        expr.walk(&mut |part| {
            width += 2 + match part {
                Expr::Local(local) => self.locals[local.0].name.as_ref().map_or(2, |n| n.len()),
                Expr::Word(word) | Expr::Call(word, ..) | Expr::Macro(word, ..) => {
                    word.as_str().len()
                }
                Expr::Number(digits) => digits.len(),
                Expr::String(bytes) => bytes.len(),
                Expr::Field(..) | Expr::Cast(..) => 12,
                _ => 1,
            };
        });
        width
    }
}

/// Moves a count that was raised last to where `next` takes that reference.
fn absorb_dup(done: &mut Vec<Statement>, next: &mut Statement) -> bool {
    let (Some(Statement::Evaluate(Expr::Call(name, arguments, _))), Some(head)) =
        (done.last(), next.head())
    else {
        return false;
    };
    let (Word::Fixed(dup), &[Expr::Local(local)]) = (name, &arguments[..]) else { return false };
    if !dup.starts_with("m2c_dup")
        || !matches!(head, Expr::Local(_) | Expr::Call(_, _, Effect::Acts))
    {
        return false;
    }
    // It must come before whatever may free, and commutes with the rest as a read does.
    let Some(spot) = spot(head, local, Effect::Reads) else { return false };
    *spot = Expr::query(name.clone(), [local.into()]);
    done.pop();
    true
}

/// Where `local` stands in `expr`, if a value with this effect may be computed there. C evaluates
/// operands in any order, so the others must not care.
fn spot(expr: &mut Expr, local: Local, effect: Effect) -> Option<&mut Expr> {
    match expr {
        Expr::Local(found) => return (*found == local).then_some(expr),
        Expr::Macro(..) | Expr::Field(..) | Expr::Braces(_) => return None,
        Expr::And(_) | Expr::Choice(_) => return None,
        _ => {}
    }
    let operands = expr.operands_mut();
    let index = operands.iter().position(|operand| operand.mentions(local))?;
    let commutes = |(other, operand): (usize, &Expr)| {
        let both = [effect, operand.effect()];
        other == index || both.contains(&Effect::Inert) || !both.contains(&Effect::Acts)
    };
    if !operands.iter().enumerate().all(commutes) {
        return None;
    }
    spot(&mut operands[index], local, effect)
}

/// Turns a first assignment into the declaration.
fn initialise(done: &mut Vec<Statement>, statement: &mut Statement) {
    let Statement::Assign(local, value) = statement else { return };
    let declares = |s: &Statement| matches!(s, Statement::Declare(l, None) if l == local);
    if let Some(index) = look_back(done, *local, declares) {
        done.remove(index);
        *statement = Statement::Declare(*local, Some(value.clone()));
    }
}

/// Finds a recent statement from which control runs straight to the end without touching `local`.
fn look_back(
    done: &[Statement],
    local: Local,
    wanted: impl Fn(&Statement) -> bool,
) -> Option<usize> {
    for (index, statement) in done.iter().enumerate().rev().take(WINDOW) {
        if wanted(statement) {
            return Some(index);
        }
        let mut blocked = match statement {
            Statement::Declare(target, _) | Statement::Assign(target, _) => *target == local,
            Statement::Store(..) | Statement::Evaluate(_) | Statement::Line(_) => false,
            _ => true,
        };
        statement.each_expr(|expr| blocked = blocked || expr.mentions(local));
        if blocked {
            break;
        }
    }
    None
}
