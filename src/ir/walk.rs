//! Ways to visit and rename the parts of a function.

use super::{Atom, Block, Call, End, FunctionId, Join, Label, Rhs, Statement, Tag, Var};
use crate::stack::deep;

impl Atom {
    pub fn var(self) -> Option<Var> {
        match self {
            Atom::Var(var) => Some(var),
            _ => None,
        }
    }

    pub fn boolean(value: bool) -> Atom {
        Atom::Immediate(if value { Tag::TRUE } else { Tag::FALSE })
    }

    /// The atom for an integer, if it is narrow enough to have one.
    pub fn integer(value: i64) -> Option<Atom> {
        (-(1 << 14)..1 << 14).contains(&value).then_some(Atom::Int(value as i16))
    }
}

impl Call {
    /// The unknown function or process that is called.
    pub fn callee(&self) -> Option<Atom> {
        match self {
            Call::Direct(..) => None,
            Call::Apply(callee, _) | Call::Run(callee) => Some(*callee),
        }
    }

    pub fn arguments(&self) -> &[Atom] {
        match self {
            Call::Direct(_, arguments) | Call::Apply(_, arguments) => arguments,
            Call::Run(_) => &[],
        }
    }

    pub fn for_each_atom(&self, visit: impl FnMut(Atom)) {
        self.callee().into_iter().chain(self.arguments().iter().copied()).for_each(visit);
    }

    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Call::Direct(_, arguments) => arguments.iter_mut().for_each(visit),
            Call::Apply(callee, arguments) => {
                visit(callee);
                arguments.iter_mut().for_each(visit);
            }
            Call::Run(process) => visit(process),
        }
    }
}

impl Rhs {
    /// Another name for an atom, which the inliner removes.
    pub fn copy(atom: Atom) -> Rhs {
        Rhs::List(Vec::new(), atom)
    }

    pub fn construct(tag: Tag, fields: Vec<Atom>) -> Rhs {
        Rhs::Construct { tag, fields, token: None }
    }

    pub fn primitive(primitive: crate::core::Primitive, operands: Vec<Atom>) -> Rhs {
        Rhs::Primitive { primitive, operands, released: [false; 2] }
    }

    /// Whether it can be left out when its result is unused.
    pub fn is_removable(&self, integers: crate::options::Integers) -> bool {
        match self {
            Rhs::Integer(_) | Rhs::Integers(_) => integers == crate::options::Integers::Big,
            Rhs::Primitive { primitive, .. } => primitive.is_removable(integers),
            Rhs::Global(_) | Rhs::Call(_) | Rhs::Coerce(..) | Rhs::Foreign(..) => false,
            _ => true,
        }
    }

    /// Whether it has no effect and gives the same whenever it runs, so that it can be moved.
    pub fn is_movable(&self, integers: crate::options::Integers) -> bool {
        use crate::core::Primitive::CellGet;
        self.is_removable(integers) && !matches!(self, Rhs::Primitive { primitive: CellGet, .. })
    }

    /// Whether it takes over the reference of each operand. A call does as its callee says.
    pub fn consumes_operands(&self) -> bool {
        matches!(self, Rhs::Construct { .. } | Rhs::List(..) | Rhs::Coerce(..))
    }

    /// Visits the operands; a reuse token is none.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        match self {
            Rhs::Integer(_) | Rhs::Real(_) | Rhs::Text(_) | Rhs::Global(_) | Rhs::Integers(_) => {}
            Rhs::Construct { fields: atoms, .. }
            | Rhs::Primitive { operands: atoms, .. }
            | Rhs::Foreign(_, atoms) => atoms.iter().copied().for_each(visit),
            Rhs::List(items, tail) => items.iter().chain([tail]).copied().for_each(visit),
            Rhs::Call(call) => call.for_each_atom(visit),
            Rhs::Coerce(_, atom) | Rhs::UnboxReal(atom) => visit(*atom),
            Rhs::BoxReal(var) => visit(Atom::Var(*var)),
        }
    }

    /// For use before reals are unboxed.
    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            Rhs::Construct { fields: atoms, .. }
            | Rhs::Primitive { operands: atoms, .. }
            | Rhs::Foreign(_, atoms) => atoms.iter_mut().for_each(visit),
            Rhs::List(items, tail) => items.iter_mut().chain([tail]).for_each(visit),
            Rhs::Call(call) => call.for_each_atom_mut(visit),
            Rhs::Coerce(_, atom) | Rhs::UnboxReal(atom) => visit(atom),
            _ => {}
        }
    }
}

impl End {
    /// Visits the operands, the scrutinee of a case among them, but not the arms.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        match self {
            End::Return(atom) => visit(*atom),
            End::Tail(call, _) => call.for_each_atom(visit),
            End::Jump(_, arguments) => arguments.iter().copied().for_each(visit),
            End::Case(case) => visit(Atom::Var(case.scrutinee)),
            End::Fail(..) | End::Unreachable => {}
        }
    }

    /// A scrutinee must stay a variable.
    pub fn for_each_atom_mut(&mut self, mut visit: impl FnMut(&mut Atom)) {
        match self {
            End::Return(atom) => visit(atom),
            End::Tail(call, _) => call.for_each_atom_mut(visit),
            End::Jump(_, arguments) => arguments.iter_mut().for_each(visit),
            End::Case(case) => {
                let mut scrutinee = Atom::Var(case.scrutinee);
                visit(&mut scrutinee);
                case.scrutinee = scrutinee.var().unwrap_or(case.scrutinee);
            }
            End::Fail(..) | End::Unreachable => {}
        }
    }

    /// The arms of a case, then its default.
    pub fn branches(&self) -> impl Iterator<Item = &Block> {
        let case = if let End::Case(case) = self { Some(case) } else { None };
        case.into_iter().flat_map(|case| case.arms.iter().map(|arm| &arm.body).chain(&case.default))
    }

    pub fn branches_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let case = if let End::Case(case) = self { Some(&mut **case) } else { None };
        case.into_iter()
            .flat_map(|case| case.arms.iter_mut().map(|arm| &mut arm.body).chain(&mut case.default))
    }
}

impl From<End> for Block {
    fn from(end: End) -> Block {
        Block { statements: Vec::new(), end }
    }
}

impl Block {
    pub fn take(&mut self) -> Block {
        std::mem::replace(self, End::Unreachable.into())
    }

    /// Replaces this block's end by another block.
    pub fn continue_with(&mut self, rest: Block) {
        self.statements.extend(rest.statements);
        self.end = rest.end;
    }

    /// This block's own joins, without those of its children.
    pub fn joins(&self) -> impl Iterator<Item = &Join> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Join(join) => Some(join),
            _ => None,
        })
    }

    pub fn joins_mut(&mut self) -> impl Iterator<Item = &mut Join> {
        self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Join(join) => Some(join),
            _ => None,
        })
    }

    /// Whether it does nothing but return, jump or fail.
    pub fn is_exit(&self) -> bool {
        self.statements.is_empty() && !matches!(self.end, End::Case(_) | End::Tail(..))
    }

    /// The bodies of its joins, then its branches.
    pub fn children(&self) -> impl Iterator<Item = &Block> {
        self.joins().map(|join| &join.body).chain(self.end.branches())
    }

    /// Whether all that it does is to stop the program.
    pub fn is_doomed(&self) -> bool {
        self.is_doomed_given(&[])
    }

    /// As `is_doomed`, where that is known of these joins.
    pub fn is_doomed_given(&self, joins: &[Label]) -> bool {
        let stops = match self.end {
            End::Jump(label, _) => joins.contains(&label),
            ref end => matches!(end, End::Fail(..) | End::Unreachable),
        };
        stops && !self.lets().any(|(_, rhs)| matches!(rhs, Rhs::Call(_) | Rhs::Global(_)))
    }

    pub fn children_mut(&mut self) -> impl Iterator<Item = &mut Block> {
        let joins = self.statements.iter_mut().filter_map(|statement| match statement {
            Statement::Join(join) => Some(&mut join.body),
            _ => None,
        });
        joins.chain(self.end.branches_mut())
    }

    /// Visits this block and all in it, parents first.
    pub fn walk<'a>(&'a self, visit: &mut impl FnMut(&'a Block)) {
        visit(self);
        self.children().for_each(|child| deep(|| child.walk(visit)));
    }

    /// Visits all blocks, children first, so that what a visit adds is not visited.
    pub fn walk_mut(&mut self, visit: &mut impl FnMut(&mut Block)) {
        self.children_mut().for_each(|child| deep(|| child.walk_mut(visit)));
        visit(self);
    }

    /// This block's own bindings, without those of its children.
    pub fn lets(&self) -> impl Iterator<Item = (Var, &Rhs)> {
        self.statements.iter().filter_map(|statement| match statement {
            Statement::Let(var, rhs, _) => Some((*var, rhs)),
            _ => None,
        })
    }

    /// Visits every operand, at any depth.
    pub fn for_each_atom(&self, mut visit: impl FnMut(Atom)) {
        self.walk(&mut |block| {
            block.lets().for_each(|(_, rhs)| rhs.for_each_atom(&mut visit));
            block.end.for_each_atom(&mut visit);
        });
    }

    /// Visits every call at any depth, and says whether it is a tail call.
    pub fn for_each_call<'a>(&'a self, mut visit: impl FnMut(&'a Call, bool)) {
        self.walk(&mut |block| {
            for (_, rhs) in block.lets() {
                if let Rhs::Call(call) = rhs {
                    visit(call, false);
                }
            }
            if let End::Tail(call, _) = &block.end {
                visit(call, true);
            }
        });
    }

    pub fn for_each_call_mut(&mut self, mut visit: impl FnMut(&mut Call)) {
        self.walk_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Let(_, Rhs::Call(call), _) = statement {
                    visit(call);
                }
            }
            if let End::Tail(call, _) = &mut block.end {
                visit(call);
            }
        });
    }

    /// Visits the tag of every value that is made, at any depth.
    pub fn for_each_made_tag(&self, mut visit: impl FnMut(Tag)) {
        self.for_each_atom(|atom| {
            if let Atom::Immediate(tag) = atom {
                visit(tag);
            }
        });
        self.walk(&mut |block| {
            for (_, rhs) in block.lets() {
                if let Rhs::Construct { tag, .. } = rhs {
                    visit(*tag);
                }
            }
        });
    }

    /// Visits each function that is called, made a closure of, or is a global that is read.
    pub fn for_each_reference(&self, mut visit: impl FnMut(FunctionId)) {
        self.for_each_made_tag(|tag| tag.function().into_iter().for_each(&mut visit));
        self.walk(&mut |block| {
            for (_, rhs) in block.lets() {
                if let Rhs::Global(id) | Rhs::Call(Call::Direct(id, _)) = rhs {
                    visit(*id);
                }
            }
            if let End::Tail(Call::Direct(id, _), _) = &block.end {
                visit(*id);
            }
        });
    }

    pub fn jumps_to(&self, label: Label) -> bool {
        matches!(self.end, End::Jump(target, _) if target == label)
            || self.children().any(|child| deep(|| child.jumps_to(label)))
    }

    /// Renames uses of variables, but not their bindings.
    pub fn rename(&mut self, new_name: &impl Fn(Var) -> Var) {
        let rename = |atom: &mut Atom| {
            if let Atom::Var(var) = atom {
                *var = new_name(*var);
            }
        };
        self.walk_mut(&mut |block| {
            for statement in &mut block.statements {
                if let Statement::Let(_, rhs, _) = statement {
                    rhs.for_each_atom_mut(rename);
                }
            }
            block.end.for_each_atom_mut(rename);
        });
    }

    /// Roughly how many lines of C it makes.
    pub fn size(&self) -> usize {
        let mut size = 0;
        self.walk(&mut |block| size += block.lets().count() + 1);
        size
    }
}
