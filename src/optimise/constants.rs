//! Marks the cells that hold nothing but constants, so that the C has them as static data.

use crate::ir::*;
use crate::options::Options;

pub fn run(program: &mut Program, _: &Options) {
    for Function { body, locals, .. } in program.functions.values_mut() {
        let mut is_constant = vec![false; locals.len()];
        body.walk(&mut |block| {
            for (var, rhs) in block.lets() {
                is_constant[var.index()] = match rhs {
                    Rhs::Text(_) => true,
                    Rhs::Construct { fields, .. } => fields
                        .iter()
                        .all(|field| field.var().is_none_or(|it| is_constant[it.index()])),
                    _ => false,
                };
                locals[var.index()].uncounted |= is_constant[var.index()];
            }
        });
    }
}
