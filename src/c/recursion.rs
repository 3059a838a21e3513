//! What a function's calls of itself mean for its C.

use crate::ir::{Block, Call, End, FunctionId, Label, Program, Rhs, Statement};
use crate::stack::deep;
use rustc_hash::FxHashSet;

const LARGEST_UNROLLED: usize = 32;

/// For a program in which some function `is_endless`.
pub const NO_WARNING: &str = "\
/* Some recursion here can only end in the error `stack overflow`. */
#if defined(__clang__) || (defined(__GNUC__) && __GNUC__ >= 12)
#pragma GCC diagnostic ignored \"-Winfinite-recursion\"
#endif
";

type IsSelf<'a> = &'a dyn Fn(FunctionId) -> bool;

/// gcc inlines a function into itself only if it is declared `inline`.
pub fn is_worth_unrolling(id: FunctionId, body: &Block) -> bool {
    recurses(body, &|callee| callee == id) && body.size() <= LARGEST_UNROLLED
}

/// Whether every way to a result leads through a call of its own C function.
pub fn is_endless(program: &Program, id: FunctionId) -> bool {
    let function = &program.functions[&id];
    let is_self = |callee| {
        callee == id
            || function.group.is_some() && program.functions[&callee].group == function.group
    };
    recurses(&function.body, &is_self)
        && !escapes(&function.body, &is_self, &mut FxHashSet::default())
}

/// `ways_out` are the joins from which the function can return without calling itself.
fn escapes(block: &Block, is_self: IsSelf, ways_out: &mut FxHashSet<Label>) -> bool {
    if calls(block, is_self) {
        return false;
    }
    for statement in &block.statements {
        if let Statement::Join(join) = statement
            && deep(|| escapes(&join.body, is_self, ways_out))
        {
            ways_out.insert(join.label);
        }
    }
    match &block.end {
        End::Jump(label, _) => ways_out.contains(label),
        End::Case(_) => block.end.branches().any(|it| deep(|| escapes(it, is_self, ways_out))),
        End::Tail(Call::Direct(callee, _), _) => !is_self(*callee),
        End::Return(_) | End::Tail(..) => true,
        End::Fail(..) | End::Unreachable => false,
    }
}

fn recurses(body: &Block, is_self: IsSelf) -> bool {
    let mut found = false;
    body.walk(&mut |block| found |= calls(block, is_self));
    found
}

fn calls(block: &Block, is_self: IsSelf) -> bool {
    block
        .lets()
        .any(|(_, rhs)| matches!(rhs, Rhs::Call(Call::Direct(callee, _)) if is_self(*callee)))
}
