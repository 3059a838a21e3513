//! Tests for the base case before a recursive call, where there are several such calls.
//!
//! ```text
//! a = fib(n - 1)   =>   m = n - 1; a = if m < 2 then m else fib(m)
//! ```
//!
//! Half or more of the calls of such a function are leaves, and these then cost no frame.

use super::inline;
use crate::core::Kind;
use crate::ir::*;
use crate::options::{Optimisation, Options};
use std::ops::RangeInclusive;

const CALLS_TO_PEEL: RangeInclusive<usize> = 2..=6;
/// In a larger function, the frames saved are not worth the code.
const LARGEST: usize = 40;

pub fn run(program: &mut Program, options: &Options) {
    if options.optimisation != Optimisation::Speed {
        return;
    }
    let mut names = TakenNames::of(program);
    let mut has_peeled = false;
    for id in program.functions.keys().copied().collect::<Vec<_>>() {
        let function = &program.functions[&id];
        let mut calls = 0;
        function.body.for_each_call(|call, is_tail| {
            calls +=
                usize::from(!is_tail && matches!(call, Call::Direct(callee, _) if *callee == id));
        });
        if CALLS_TO_PEEL.contains(&calls)
            && function.body.size() <= LARGEST
            && let Some(body) = guard(id, function, options)
        {
            let name = names.claim(&function.name, "guard");
            let guard = program.add(Function {
                name,
                body,
                inlining: Inlining::Always,
                ..function.clone()
            });
            let host = program.function_mut(id);
            redirect(&mut host.body, id, guard);
            (host.is_settled, has_peeled) = (false, true);
        }
    }
    if has_peeled {
        inline::run(program, options);
    }
}

/// The function's first test and its base cases, with a call of it in place of the rest.
fn guard(id: FunctionId, function: &Function, options: &Options) -> Option<Block> {
    let Block { statements, end: End::Case(case) } = &function.body else { return None };
    let is_test = |it: &Statement| {
        matches!(it, Statement::Let(_, rhs @ Rhs::Primitive { primitive, .. }, _)
            if primitive.result() == Kind::Boolean && rhs.is_movable(options.integers))
    };
    let is_base = |arm: &&Arm| {
        let is_simple = |it: &Statement| matches!(it, Statement::Let(_, rhs, _) if rhs.is_movable(options.integers));
        let Block { statements, end } = &arm.body;
        matches!(end, End::Return(_)) && statements.len() <= 1 && statements.iter().all(is_simple)
    };
    let arms: Vec<_> = case.arms.iter().filter(is_base).cloned().collect();
    let call = End::Tail(Call::Direct(id, atoms(&function.parameters)), function.site.clone());
    (!arms.is_empty() && statements.len() <= 1 && statements.iter().all(is_test)).then(|| Block {
        statements: statements.clone(),
        end: End::case(case.scrutinee, arms, Some(call.into())),
    })
}

fn redirect(body: &mut Block, from: FunctionId, to: FunctionId) {
    body.walk_mut(&mut |block| {
        for statement in &mut block.statements {
            match statement {
                Statement::Let(_, Rhs::Call(Call::Direct(id, _)), _) if *id == from => *id = to,
                _ => {}
            }
        }
    });
}
