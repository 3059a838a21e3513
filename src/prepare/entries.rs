//! Fits unknown calls to the runtime, which passes a closure and at most five arguments.
//!
//! Each closure that it may call gets an entry, which opens the closure and calls its function:
//!
//! ```text
//! adder/fn1/entry(self, x) = case self of closure(n) => tail adder/fn1(n, x)
//! ```

use crate::ir::*;
use crate::options::Options;
use std::collections::BTreeSet;

pub fn run(program: &mut Program, _: &Options) {
    let mut made = BTreeSet::new();
    for function in program.functions.values_mut() {
        function.rewrite_blocks(shorten_applications);
        function.body.for_each_made_tag(|tag| made.extend(tag.function().map(|_| tag)));
    }
    if let Some(called) = &program.called_indirectly {
        made.retain(|tag| called.contains(tag));
    }
    let mut names = TakenNames::of(program);
    while let Some(tag) = made.pop_first() {
        let entry = entry(program, tag, &mut names);
        entry.body.for_each_made_tag(|next| made.extend([next]));
        let entry = program.add(entry);
        program.entries.insert(tag, entry);
    }
}

fn entry(program: &Program, tag: Tag, names: &mut TakenNames) -> Function {
    let id = tag.function().expect("only closures and processes have entries");
    let target = &program.functions[&id];
    let held = tag.fields();
    let step = if held == 0 { "entry".into() } else { format!("entry{held}") };
    let mut entry =
        Function::new(names.claim(&target.name, &step), Role::Entry, target.site.clone());
    let closure = entry.new_var(Some("self".into()));
    let known = target.parameters.iter().take(held + MOST_ARGUMENTS);
    let known: Vec<_> = known.map(|var| entry.add_local(&target.locals[var.index()])).collect();
    entry.parameters = [&[closure], &known[held..]].concat();
    entry.bounces = target.bounces;

    let mut body = Block::from(End::Tail(Call::Direct(id, atoms(&known)), Site::default()));
    let missing = target.parameters.len() - known.len();
    if missing > 0 {
        // What is known of the parameters holds only for calls that are completed.
        entry
            .locals
            .iter_mut()
            .for_each(|it| *it = Local { name: it.name.take(), ..Local::default() });
        let next = Tag::of_function(id, known.len(), missing);
        body.end = End::Return(entry.construct(next, atoms(&known), &mut body.statements));
    }
    if held == 0 {
        entry.locals[closure.index()].uncounted = true;
        entry.body = body;
    } else {
        let arms = vec![Arm { tag, fields: known[..held].to_vec(), body }];
        entry.body = End::case(closure, arms, None).into();
    }
    entry
}

/// `f(a, b, c, d, e, g)` becomes `f(a, b, c, d, e)(g)`.
fn shorten_applications(function: &mut Function, block: &mut Block) {
    let mut shorten = |call: &mut Call, site: &Site, before: &mut Vec<Statement>| {
        let Call::Apply(callee, arguments) = call else { return };
        let leading = (arguments.len() - 1) / MOST_ARGUMENTS * MOST_ARGUMENTS;
        for chunk in arguments[..leading].chunks(MOST_ARGUMENTS) {
            let rest = function.new_var(None);
            let call = Call::Apply(*callee, chunk.to_vec());
            before.push(Statement::Let(rest, Rhs::Call(call), site.clone()));
            *callee = Atom::Var(rest);
        }
        arguments.drain(..leading);
    };
    for mut statement in std::mem::take(&mut block.statements) {
        if let Statement::Let(_, Rhs::Call(call), site) = &mut statement {
            shorten(call, site, &mut block.statements);
        }
        block.statements.push(statement);
    }
    if let End::Tail(call, site) = &mut block.end {
        shorten(call, site, &mut block.statements);
    }
}
