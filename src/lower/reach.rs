//! Drops the definitions that no statement or export leads to.

use crate::core::{Expr, Global, Program};

pub fn keep_reached(program: &mut Program) {
    let mut unreached = std::mem::take(&mut program.definitions);
    let mut pending = Vec::new();
    let adapters = program.exports.iter().map(|export| &export.adapter);
    program.statements.iter().chain(adapters).for_each(|root| needs(&root.body, &mut pending));
    while let Some(global) = pending.pop() {
        if let Some(definition) = unreached.remove(&global) {
            needs(&definition.body, &mut pending);
            program.definitions.insert(global, definition);
        }
    }
}

fn needs(body: &Expr, found: &mut Vec<Global>) {
    body.walk(&mut |expr| match expr {
        Expr::Global(global) => found.push(global.clone()),
        Expr::Coerce(encoding, ..) => found.push(encoding.probe()),
        _ => {}
    });
}
