//! The passes between the front ends and C, in order.

use crate::lower::{self, closures, lift};
use crate::optimise::{self, constants, facts, globals, inline, narrow, parameters, peel};
use crate::options::{Optimisation, Options};
use crate::prepare::{borrow, count, entries, extend, reuse, stack_checks, tail_calls, unbox};
use crate::{core, ir, normalise};
use std::fmt::Display;
use std::ops::ControlFlow;

struct Pass<P> {
    name: &'static str,
    summary: &'static str,
    /// Whether `-O0` leaves it out.
    is_optional: bool,
    run: fn(&mut P, &Options),
}

const fn needed<P>(
    name: &'static str,
    summary: &'static str,
    run: fn(&mut P, &Options),
) -> Pass<P> {
    Pass { name, summary, is_optional: false, run }
}

const fn optional<P>(
    name: &'static str,
    summary: &'static str,
    run: fn(&mut P, &Options),
) -> Pass<P> {
    Pass { name, summary, is_optional: true, run }
}

const ON_CORE: &[Pass<core::Program>] = &[
    needed("core", "what the front ends made, as far as it is reached", |program, _| {
        lower::keep_reached(program)
    }),
    needed("uncurry", "nested lambdas and applications merged", |program, _| {
        program.definitions.values_mut().chain(&mut program.statements).for_each(normalise::uncurry)
    }),
    needed("selectors", "lambdas that only select, as constructors", |program, _| {
        program
            .definitions
            .values_mut()
            .chain(&mut program.statements)
            .for_each(normalise::selectors)
    }),
    needed("split", "huge functions cut into pieces", |program, _| lower::split::run(program)),
];

const LIFT: (&str, &str) = ("lift", "every lambda a function of its own");
const CLOSURES: (&str, &str) = ("closures", "direct calls, and closures as constructed values");

const ON_IR: &[Pass<ir::Program>] = &[
    optional("globals", "globals that are read once, as calls", globals::run),
    optional("inline", "small functions inlined, higher-order ones specialised", inline::run),
    optional(
        "cases",
        "checks removed and applications made cases, by flow analysis",
        |it, options| {
            narrow::run(it, options, false);
        },
    ),
    optional("repeat", "the last two in turn, until they find no more", optimise::repeat),
    optional("parameters", "unused parameters removed", parameters::run),
    optional("peel", "base cases tested before recursive calls, at -O2", peel::run),
    needed("tail-calls", "loops, groups and trampolines", tail_calls::run),
    optional("facts", "the variables that are never cells, or always reals", facts::run),
    optional("constants", "cells of constants as static data", constants::run),
    needed("entries", "the functions through which the runtime calls closures", entries::run),
    needed("unbox", "reals as C doubles", unbox::run),
    optional("borrow", "parameters that are only looked at", borrow::run),
    needed("count", "reference counting", count::run),
    needed("reuse", "dying cells reused in place, at -O2", reuse::run),
    needed("extend", "recursion under a constructor as a loop", extend::run),
    needed("stack-checks", "the functions that check the stack", stack_checks::run),
];

/// The names that `--dump` takes, in order, each with a line on what the pass does.
pub fn passes() -> Vec<(&'static str, &'static str)> {
    let on_core = ON_CORE.iter().map(|pass| (pass.name, pass.summary));
    let on_ir = ON_IR.iter().map(|pass| (pass.name, pass.summary));
    on_core.chain([LIFT, CLOSURES]).chain(on_ir).collect()
}

/// Takes a program as the front ends left it to one that is ready to print as C.
pub fn run(program: core::Program, options: &Options) -> ir::Program {
    let never_stop =
        |_: &str, _: &dyn Display| ControlFlow::<std::convert::Infallible>::Continue(());
    let ControlFlow::Continue(program) = run_watched(program, options, never_stop);
    program
}

/// As `run`, but compiles one definition alone, for callers of which nothing is known.
pub fn run_for(
    mut program: core::Program,
    options: &Options,
    global: &core::Global,
) -> ir::Program {
    let span = program.definitions[global].span;
    // Handing it to C twice keeps it, and keeps it from being merged into its one reader.
    let sink = core::Foreign {
        name: "keep".into(),
        c_name: "keep".into(),
        parameters: vec![core::CType::Ptr; 2],
        result: core::CType::Void,
        header: None,
        span,
    };
    let body = core::Expr::Foreign(sink.into(), vec![core::Expr::Global(global.clone()); 2], span);
    program.statements = vec![core::Definition { body, span, blame: None, curried: false }];
    program.exports.clear();
    run(program, options)
}

/// The program after the named pass, or `None` if these options leave that pass out.
pub fn dump(program: core::Program, options: &Options, pass: &str) -> Option<String> {
    let stop_at_pass = |name: &str, program: &dyn Display| match name == pass {
        true => ControlFlow::Break(program.to_string()),
        false => ControlFlow::Continue(()),
    };
    run_watched(program, options, stop_at_pass).break_value()
}

fn run_watched<B>(
    mut program: core::Program,
    options: &Options,
    watch: impl Fn(&str, &dyn Display) -> ControlFlow<B>,
) -> ControlFlow<B, ir::Program> {
    for pass in ON_CORE {
        (pass.run)(&mut program, options);
        watch(pass.name, &program)?;
    }
    let lifted = lift::run(program);
    watch(LIFT.0, &lifted)?;
    let mut program = closures::run(lifted);
    watch(CLOSURES.0, &program)?;
    let optimises = options.optimisation != Optimisation::None;
    for pass in ON_IR.iter().filter(|pass| optimises || !pass.is_optional) {
        (pass.run)(&mut program, options);
        watch(pass.name, &program)?;
        debug_assert_eq!(ir::check(&program), Ok(()), "after {}", pass.name);
    }
    ControlFlow::Continue(program)
}
