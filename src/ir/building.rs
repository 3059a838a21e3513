//! Writes a function's blocks in the order in which they run, although a join stands before its jumps.

use super::*;

/// Where the value of the code being built goes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    /// To the code that is added next.
    Next,
    Return,
    Jump(Label),
}

#[derive(Default)]
pub struct Flow {
    current: OpenBlock,
    is_jumped_to: Vec<bool>,
}

#[derive(Default)]
struct OpenBlock {
    statements: Vec<Statement>,
    /// Outermost first: what came before a branching, where it rejoins, and the branching itself.
    branchings: Vec<(Vec<Statement>, Label, Var, Block)>,
    end: Option<End>,
}

impl OpenBlock {
    fn finish(self) -> Block {
        let end = self.end.expect("a block is ended before it is finished");
        let mut body = Block { statements: self.statements, end };
        for (mut statements, label, result, branching) in self.branchings.into_iter().rev() {
            statements.push(Statement::Join(Join { label, parameters: vec![result], body }));
            statements.extend(branching.statements);
            body = Block { statements, end: branching.end };
        }
        body
    }
}

/// A pass that writes a function. A method that gives `None` has ended the current block.
pub trait Building: Sized {
    fn parts(&mut self) -> (&mut Function, &mut Flow);

    /// `fill` must end the block.
    fn nested(&mut self, fill: impl FnOnce(&mut Self) -> Option<Atom>) -> Block {
        let outer = std::mem::take(&mut self.parts().1.current);
        fill(self);
        std::mem::replace(&mut self.parts().1.current, outer).finish()
    }

    fn emit(&mut self, rhs: Rhs, site: Site) -> Atom {
        let (function, flow) = self.parts();
        let var = function.new_var(None);
        flow.current.statements.push(Statement::Let(var, rhs, site));
        Atom::Var(var)
    }

    fn construct(&mut self, tag: Tag, fields: Vec<Atom>) -> Atom {
        let (function, flow) = self.parts();
        function.construct(tag, fields, &mut flow.current.statements)
    }

    fn emit_call(&mut self, call: Call, site: Site, to: Destination) -> Option<Atom> {
        if to == Destination::Return {
            return self.end(End::Tail(call, site));
        }
        let result = self.emit(Rhs::Call(call), site);
        self.deliver(result, to)
    }

    fn end(&mut self, last: impl Into<Block>) -> Option<Atom> {
        let (last, current) = (last.into(), &mut self.parts().1.current);
        current.statements.extend(last.statements);
        current.end = Some(last.end);
        None
    }

    fn new_label(&mut self) -> Label {
        let (function, flow) = self.parts();
        flow.is_jumped_to.push(false);
        function.new_label()
    }

    fn is_jumped_to(&mut self, label: Label) -> bool {
        self.parts().1.is_jumped_to[label.index()]
    }

    fn jump(&mut self, label: Label, arguments: Vec<Atom>) -> Option<Atom> {
        self.parts().1.is_jumped_to[label.index()] = true;
        self.end(End::Jump(label, arguments))
    }

    fn deliver(&mut self, value: Atom, to: Destination) -> Option<Atom> {
        match to {
            Destination::Next => Some(value),
            Destination::Return => self.end(End::Return(value)),
            Destination::Jump(label) => self.jump(label, vec![value]),
        }
    }

    /// Adds code that has several ends, with a join after it if more follows.
    fn branching(
        &mut self,
        to: Destination,
        build: impl FnOnce(&mut Self, Destination) -> Block,
    ) -> Option<Atom> {
        if to != Destination::Next {
            let block = build(self, to);
            return self.end(block);
        }
        let label = self.new_label();
        let block = build(self, Destination::Jump(label));
        if !self.is_jumped_to(label) {
            return self.end(block);
        }
        let (function, flow) = self.parts();
        let result = function.new_var(None);
        let before = std::mem::take(&mut flow.current.statements);
        flow.current.branchings.push((before, label, result, block));
        Some(Atom::Var(result))
    }
}
