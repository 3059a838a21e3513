//! Closure conversion: a lifted function that is called with all its arguments gets a direct call,
//! and any other use of it builds a closure.
//!
//! ```text
//! (map f xs)   =>   t = new closure f(n); tail map(t, xs)
//! ```
//!
//! This file lays out the program's functions; `body` converts each one's expression.

use super::body::Converter;
use super::lift::{self, Unit};
use crate::core::{Constructor, Encoding, Global, Shape};
use crate::ir::*;
use rustc_hash::FxHashMap;
use std::sync::Arc;

pub fn run(lifted: lift::Program) -> Program {
    let mut layout = Layout::default();
    let mut first_ids = Vec::new();
    let mut next = 0;
    for unit in &lifted.units {
        let root = &unit.functions[0];
        match &root.name.owner {
            Owner::Definition(global) => {
                layout.globals.insert(global.clone(), (FunctionId(next), root.parameters.len()));
            }
            Owner::Statement(_) => layout.program.statements.push(FunctionId(next)),
            Owner::Export(_) => {}
        }
        first_ids.push(next);
        next += unit.functions.len() as u32;
    }
    let first_export = lifted.units.len() - lifted.exports.len();
    for (index, export) in (first_export..).zip(lifted.exports) {
        layout.program.exports.push(Export {
            c_name: export.c_name,
            parameters: export.parameters,
            result: export.result,
            function: FunctionId(first_ids[index]),
            site: site_of(&lifted.units[index]),
        });
    }
    for (unit, first_id) in lifted.units.into_iter().zip(first_ids) {
        for index in 0..unit.functions.len() {
            let function = convert(&mut layout, &unit, first_id, index);
            layout.program.functions.insert(FunctionId(first_id + index as u32), function);
        }
    }
    layout.add_probes();
    layout.program.prune();
    layout.program
}

fn site_of(unit: &Unit) -> Site {
    Site { blame: unit.blame.clone(), span: Some(unit.span) }
}

fn convert(layout: &mut Layout, unit: &Unit, first_id: u32, index: usize) -> Function {
    let source = &unit.functions[index];
    let role = match source.name.owner {
        _ if index > 0 => Role::Plain,
        Owner::Definition(_) if source.parameters.is_empty() => Role::Global,
        Owner::Definition(_) => Role::Plain,
        Owner::Statement(_) | Owner::Export(_) => Role::Root,
    };
    let mut function = Function::new(source.name.clone(), role, site_of(unit));
    function.inlining = source.inlining;
    let mut function = Converter::new(layout, unit, first_id, function).function(source);
    if index == 0 && matches!(source.name.owner, Owner::Statement(_)) {
        function.rewrite_blocks(|function, block| {
            function.bind_tail_call(block);
            if let End::Return(result) = &mut block.end {
                *result = Atom::Immediate(Tag::ID);
            }
        });
    }
    function
}

/// What the functions of a program share while they are converted.
#[derive(Default)]
pub(super) struct Layout {
    program: Program,
    /// Each definition's function, and its number of parameters.
    pub globals: FxHashMap<Global, (FunctionId, usize)>,
    constructors: FxHashMap<Arc<Constructor>, ConstructorId>,
    pub coerced: std::collections::BTreeSet<Encoding>,
}

impl Layout {
    pub fn tag(&mut self, shape: &Shape) -> Tag {
        match *shape {
            Shape::Selector { arms, index, fields } => Tag::Selector { arms, index, fields },
            Shape::Nil => Tag::Nil,
            Shape::Cons => Tag::Cons,
            Shape::Data(ref data) => {
                let all = &mut self.program.constructors;
                let constructor = *self.constructors.entry(data.clone()).or_insert_with(|| {
                    all.push(data.clone());
                    ConstructorId(all.len() as u32 - 1)
                });
                Tag::Data { constructor, fields: data.fields }
            }
        }
    }

    /// Gives each probe a caller that has the convention which the runtime expects.
    fn add_probes(&mut self) {
        for &encoding in &self.coerced {
            let (probe, _) = self.globals[&encoding.probe()];
            let Function { name, site, .. } = &self.program.functions[&probe];
            let mut caller = Function::new(name.child("start"), Role::Root, site.clone());
            caller.parameters = vec![caller.new_var(Some("value".into()))];
            let call = Call::Direct(probe, atoms(&caller.parameters));
            caller.body = End::Tail(call, Site::default()).into();
            let caller = self.program.add(caller);
            self.program.probes.insert(encoding, caller);
        }
    }
}
