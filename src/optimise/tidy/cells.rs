//! Turns each mutable cell that is only read and written into plain variables.
//!
//! ```text
//! c = cell-new(0); join loop() { n = cell-get(c); cell-set(c, n + 1); jump loop() }
//!   =>   join loop(n) { jump loop(n + 1) }
//! ```

use crate::core::Primitive::{CellGet, CellNew, CellSet};
use crate::ir::*;
use crate::stack::deep;
use std::collections::{BTreeMap, BTreeSet};

pub fn promote(function: &mut Function) -> bool {
    let cells = private_cells(function);
    if cells.is_empty() {
        return false;
    }
    let carried = |live: BTreeSet<Var>| live.intersection(&cells).copied().collect();
    let carried = function.live_at_joins().into_iter().map(carried).collect();
    let mut body = function.body.take();
    Promoter { function, cells, carried }.block(&mut body, BTreeMap::new());
    function.body = body;
    true
}

fn private_cells(function: &Function) -> BTreeSet<Var> {
    let mut accesses = BTreeMap::new();
    function.body.walk(&mut |block| {
        for (var, rhs) in block.lets() {
            match rhs {
                Rhs::Primitive { primitive: CellNew, .. } => accesses.extend([(var, 0)]),
                Rhs::Primitive { primitive: CellGet | CellSet, operands, .. } => {
                    if let Some(count) = operands[0].var().and_then(|it| accesses.get_mut(&it)) {
                        *count += 1;
                    }
                }
                _ => {}
            }
        }
    });
    let uses = if accesses.is_empty() { Vec::new() } else { function.use_counts() };
    accesses
        .into_iter()
        .filter(|&(cell, count)| uses[cell.index()] == count)
        .map(|it| it.0)
        .collect()
}

struct Promoter<'a> {
    function: &'a mut Function,
    cells: BTreeSet<Var>,
    /// For each join, the cells whose contents become its parameters.
    carried: Vec<Vec<Var>>,
}

type Contents = BTreeMap<Var, Atom>;

impl Promoter<'_> {
    fn block(&mut self, block: &mut Block, mut contents: Contents) {
        for statement in &mut block.statements {
            match statement {
                Statement::Let(var, rhs, _) => self.binding(*var, rhs, &mut contents),
                Statement::Join(join) => {
                    let mut inner = Contents::new();
                    for &cell in &self.carried[join.label.index()] {
                        let parameter = self.function.new_namesake(cell);
                        join.parameters.push(parameter);
                        inner.insert(cell, Atom::Var(parameter));
                    }
                    deep(|| self.block(&mut join.body, inner));
                }
                _ => {}
            }
        }
        if let End::Jump(label, arguments) = &mut block.end {
            arguments.extend(self.carried[label.index()].iter().map(|cell| contents[cell]));
        }
        block.end.branches_mut().for_each(|branch| deep(|| self.block(branch, contents.clone())));
    }

    fn binding(&self, var: Var, rhs: &mut Rhs, contents: &mut Contents) {
        let Rhs::Primitive { primitive, operands, .. } = rhs else { return };
        let unit = Atom::Immediate(Tag::ID);
        let (cell, written) = match (*primitive, &operands[..]) {
            (CellNew, &[value]) => (var, Some(value)),
            (CellSet, &[Atom::Var(cell), value]) => (cell, Some(value)),
            (CellGet, &[Atom::Var(cell)]) => (cell, None),
            _ => return,
        };
        if self.cells.contains(&cell) {
            contents.extend(written.map(|value| (cell, value)));
            *rhs = Rhs::copy(if written.is_some() { unit } else { contents[&cell] });
        }
    }
}
