//! The invariants that every pass keeps. Debug builds check them after each.

use super::*;

/// Says what is wrong with the first function that breaks an invariant.
pub fn check(program: &Program) -> Result<(), String> {
    let mut names = rustc_hash::FxHashSet::default();
    for function in program.functions.values() {
        let mut checker = Checker {
            program,
            bindings: vec![Binding::Unseen; function.locals.len()],
            scope: Vec::new(),
            labels: vec![None; function.labels as usize],
        };
        require(names.insert(&function.name), || "its name is taken".into())
            .and_then(|()| checker.scoped(&function.parameters, &function.body))
            .map_err(|fault| format!("in {}: {fault}", function.name))?;
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq)]
enum Binding {
    Unseen,
    InScope,
    Ended,
}

struct Checker<'a> {
    program: &'a Program,
    bindings: Vec<Binding>,
    scope: Vec<Var>,
    /// How many parameters each label in scope has.
    labels: Vec<Option<usize>>,
}

type Checked = Result<(), String>;

fn require(holds: bool, fault: impl FnOnce() -> String) -> Checked {
    if holds { Ok(()) } else { Err(fault()) }
}

impl Checker<'_> {
    fn scoped(&mut self, bound: &[Var], block: &Block) -> Checked {
        let depth = self.scope.len();
        bound.iter().try_for_each(|&var| self.bind(var))?;
        block.statements.iter().try_for_each(|statement| self.statement(statement))?;
        crate::stack::deep(|| self.end(&block.end))?;
        for statement in &block.statements {
            if let Statement::Join(join) = statement {
                self.labels[join.label.index()] = None;
            }
        }
        self.scope.drain(depth..).for_each(|var| self.bindings[var.index()] = Binding::Ended);
        Ok(())
    }

    fn bind(&mut self, var: Var) -> Checked {
        let before = std::mem::replace(&mut self.bindings[var.index()], Binding::InScope);
        self.scope.push(var);
        require(before == Binding::Unseen, || format!("{var:?} is bound twice"))
    }

    fn uses(&self, vars: impl IntoIterator<Item = Var>) -> Checked {
        vars.into_iter().try_for_each(|var| {
            require(self.bindings[var.index()] == Binding::InScope, || {
                format!("{var:?} is unbound")
            })
        })
    }

    fn statement(&mut self, statement: &Statement) -> Checked {
        match statement {
            Statement::Let(var, rhs, _) => {
                self.rhs(rhs)?;
                self.bind(*var)
            }
            Statement::Join(join) => {
                self.labels[join.label.index()] = Some(join.parameters.len());
                crate::stack::deep(|| self.scoped(&join.parameters, &join.body))
            }
            Statement::Release(release) => {
                self.uses(release.kept.iter().copied().chain([release.cell]))?;
                release.token.map_or(Ok(()), |token| self.bind(token))
            }
            Statement::Dup(var)
            | Statement::Drop(var)
            | Statement::Discard(var, _)
            | Statement::Extend { cell: var, .. } => self.uses([*var]),
        }
    }

    fn rhs(&self, rhs: &Rhs) -> Checked {
        let mut used = Vec::new();
        rhs.for_each_atom(|atom| used.extend(atom.var()));
        self.uses(used)?;
        match rhs {
            Rhs::Construct { tag, fields, token } => {
                self.uses(*token)?;
                require(fields.len() == tag.fields(), || format!("{tag:?} has the wrong fields"))
            }
            Rhs::Primitive { primitive, operands, .. } => {
                let fits = operands.len() == primitive.operands().len();
                require(fits, || format!("{primitive:?} has the wrong operands"))
            }
            Rhs::Call(call) => self.call(call),
            _ => Ok(()),
        }
    }

    fn call(&self, call: &Call) -> Checked {
        let Call::Direct(id, arguments) = call else { return Ok(()) };
        let callee = self.program.functions.get(id).ok_or("a callee is missing")?;
        let fits = callee.parameters.len() == arguments.len();
        require(fits, || format!("{} gets the wrong arguments", callee.name))
    }

    fn end(&mut self, end: &End) -> Checked {
        let mut used = Vec::new();
        end.for_each_atom(|atom| used.extend(atom.var()));
        self.uses(used)?;
        match end {
            End::Tail(call, _) => self.call(call),
            End::Jump(label, arguments) => {
                let fits = self.labels[label.index()] == Some(arguments.len());
                require(fits, || format!("a jump to {label:?} does not fit"))
            }
            End::Case(case) => {
                for arm in &case.arms {
                    require(arm.fields.len() == arm.tag.fields(), || "an arm lacks fields".into())?;
                    self.scoped(&arm.fields, &arm.body)?;
                }
                case.default.iter().try_for_each(|default| self.scoped(&[], default))
            }
            _ => Ok(()),
        }
    }
}
