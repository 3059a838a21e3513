//! Merges a call with the call of its result, so that no closure or process comes between them.
//!
//! ```text
//! p = blink(n); run p       =>   blink/run(n)
//! g = step(a); g(state)     =>   step/apply(a, state)
//! ```

use super::specialise::Purpose;
use super::world::World;
use crate::ir::*;

pub fn run(world: &mut World, function: &mut Function) -> bool {
    let uses = function.use_counts();
    let mut changed = false;
    function.body.walk_mut(&mut |block| {
        let out = &mut block.statements;
        for mut statement in std::mem::take(out) {
            if let Statement::Let(_, Rhs::Call(call), _) = &mut statement {
                changed |= fuse(world, &uses, out, call).is_some();
            }
            out.push(statement);
        }
        if let End::Tail(call, _) = &mut block.end {
            changed |= fuse(world, &uses, out, call).is_some();
        }
    });
    changed
}

fn fuse(
    world: &mut World,
    uses: &[u32],
    before: &mut Vec<Statement>,
    second: &mut Call,
) -> Option<()> {
    let result = second.callee()?.var().filter(|var| uses[var.index()] == 1)?;
    let integers = world.options.integers;
    let is_movable =
        |it: &Statement| matches!(it, Statement::Let(_, rhs, _) if rhs.is_movable(integers));
    let at = before.iter().rposition(|it| !is_movable(it))?;
    let Statement::Let(var, Rhs::Call(first), _) = &before[at] else { return None };
    if *var != result {
        return None;
    }
    let arguments = [first.arguments(), second.arguments()].concat();
    *second = match (first, &*second) {
        (Call::Apply(callee, _), Call::Apply(..)) => Call::Apply(*callee, arguments),
        (Call::Direct(id, _), _) => {
            let purpose = match (second.arguments().len(), world.get(*id).summary.returned_arity?) {
                (0, _) => Purpose::Run,
                (count, arity) if count <= arity => Purpose::Applied(count),
                _ => return None,
            };
            Call::Direct(world.variant(*id, purpose)?, arguments)
        }
        _ => return None,
    };
    before.remove(at);
    Some(())
}
