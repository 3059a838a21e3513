//! The text of `--dump` for first-order programs.

use super::*;
use std::fmt::{self, Display, Write};

impl Display for FunctionName {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match &self.owner {
            Owner::Definition(global) => write!(out, "{global}")?,
            Owner::Statement(name) => write!(out, "top.{name}")?,
            Owner::Export(name) => write!(out, "export.{name}")?,
        }
        self.path.iter().try_for_each(|step| write!(out, "/{step}"))
    }
}

impl Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let mut functions: Vec<_> = self.functions.values().collect();
        functions.sort_by_key(|function| &function.name);
        functions
            .into_iter()
            .try_for_each(|function| Printer { program: self, function }.function(out))
    }
}

struct Printer<'a> {
    program: &'a Program,
    function: &'a Function,
}

fn list<T>(items: impl IntoIterator<Item = T>, show: impl FnMut(T) -> String) -> String {
    items.into_iter().map(show).collect::<Vec<_>>().join(", ")
}

impl Printer<'_> {
    fn function(&self, out: &mut impl Write) -> fmt::Result {
        let function = self.function;
        let parameters = list(function.parameters.iter().enumerate(), |(index, &var)| {
            let mark = if function.borrowed.get(index) == Some(&true) { "&" } else { "" };
            format!("{mark}{}", self.var(var))
        });
        let kind = if function.role == Role::Global { "global" } else { "function" };
        write!(out, "{kind} {}({parameters})", function.name)?;
        if let Some(group) = function.group {
            write!(out, " group {}", self.name(group))?;
        }
        writeln!(out, "{}", if function.bounces { " bounces" } else { "" })?;
        self.block(out, &function.body, 1)?;
        writeln!(out)
    }

    fn block(&self, out: &mut impl Write, block: &Block, depth: usize) -> fmt::Result {
        let indent = "  ".repeat(depth.min(40));
        for statement in &block.statements {
            writeln!(out, "{indent}{}", self.statement(statement))?;
            if let Statement::Join(join) = statement {
                crate::stack::deep(|| self.block(out, &join.body, depth + 1))?;
            }
        }
        writeln!(out, "{indent}{}", self.end(&block.end))?;
        let End::Case(case) = &block.end else { return Ok(()) };
        let patterns = case.arms.iter().map(|arm| self.value(arm.tag, &build::atoms(&arm.fields)));
        for (pattern, body) in patterns.chain(["_".into()]).zip(block.end.branches()) {
            writeln!(out, "{indent}| {pattern} ->")?;
            crate::stack::deep(|| self.block(out, body, depth + 1))?;
        }
        Ok(())
    }

    fn statement(&self, statement: &Statement) -> String {
        match statement {
            Statement::Let(var, rhs, _) => format!("{} = {}", self.var(*var), self.rhs(rhs)),
            Statement::Join(join) => {
                format!("join j{}({})", join.label.0, list(&join.parameters, |&var| self.var(var)))
            }
            Statement::Dup(var) => format!("dup {}", self.var(*var)),
            Statement::Drop(var) => format!("drop {}", self.var(*var)),
            Statement::Release(release) => format!(
                "release {} keeping ({}){}",
                self.var(release.cell),
                list(&release.kept, |&var| self.var(var)),
                self.token(" as ", release.token),
            ),
            Statement::Discard(token, _) => format!("discard {}", self.var(*token)),
            Statement::Extend { cell, field } => format!("extend {} at {field}", self.var(*cell)),
        }
    }

    fn rhs(&self, rhs: &Rhs) -> String {
        match rhs {
            Rhs::Integer(value) => value.to_string(),
            Rhs::Real(value) => format!("{value:?}"),
            Rhs::Text(text) => format!("{text:?}"),
            Rhs::Global(id) => format!("global {}", self.name(*id)),
            Rhs::Construct { tag, fields, token } => {
                format!("new {}{}", self.value(*tag, fields), self.token(" in ", *token))
            }
            Rhs::List(items, tail) => format!("[{} | {}]", self.atoms(items), self.atom(*tail)),
            Rhs::Integers(items) => format!("{items:?}"),
            Rhs::Call(call) => self.call(call),
            Rhs::Coerce(encoding, atom) => format!("{} as {}", self.atom(*atom), encoding.name()),
            Rhs::Primitive { primitive, operands, released } => {
                let operands = list(operands.iter().enumerate(), |(index, &atom)| {
                    let mark = if released.get(index) == Some(&true) { "drop " } else { "" };
                    format!("{mark}{}", self.atom(atom))
                });
                format!("%{}({operands})", primitive.name())
            }
            Rhs::Foreign(foreign, atoms) => {
                format!("extern {}({})", foreign.c_name, self.atoms(atoms))
            }
            Rhs::BoxReal(var) => format!("box {}", self.var(*var)),
            Rhs::UnboxReal(atom) => format!("unbox {}", self.atom(*atom)),
        }
    }

    fn end(&self, end: &End) -> String {
        match end {
            End::Return(atom) => format!("return {}", self.atom(*atom)),
            End::Tail(call, _) => format!("tail {}", self.call(call)),
            End::Jump(label, arguments) => format!("jump j{}({})", label.0, self.atoms(arguments)),
            End::Case(case) => format!("case {}", self.var(case.scrutinee)),
            End::Fail(message, _) => format!("fail {message:?}"),
            End::Unreachable => "unreachable".into(),
        }
    }

    fn call(&self, call: &Call) -> String {
        match call {
            Call::Direct(id, atoms) => format!("{}({})", self.name(*id), self.atoms(atoms)),
            Call::Apply(callee, atoms) => {
                format!("apply {}({})", self.atom(*callee), self.atoms(atoms))
            }
            Call::Run(process) => format!("run {}", self.atom(*process)),
        }
    }

    fn value(&self, tag: Tag, fields: &[Atom]) -> String {
        let name = match tag {
            Tag::TRUE => "true".into(),
            Tag::FALSE => "false".into(),
            Tag::PAIR => "pair".into(),
            Tag::LEFT => "left".into(),
            Tag::RIGHT => "right".into(),
            Tag::ID => "id".into(),
            Tag::Nil => "nil".into(),
            Tag::Cons => "cons".into(),
            Tag::Selector { arms, index, .. } => format!("selector-{}-of-{arms}", index + 1),
            Tag::Data { constructor, .. } => {
                self.program.constructors[constructor.0 as usize].name.to_string()
            }
            Tag::Closure { function, .. } => format!("closure {}", self.name(function)),
            Tag::Process { function, .. } => format!("process {}", self.name(function)),
        };
        if fields.is_empty() { name } else { format!("{name}({})", self.atoms(fields)) }
    }

    fn token(&self, word: &str, token: Option<Var>) -> String {
        token.map_or(String::new(), |token| format!("{word}{}", self.var(token)))
    }

    fn name(&self, id: FunctionId) -> &FunctionName {
        &self.program.functions[&id].name
    }

    fn atoms(&self, atoms: &[Atom]) -> String {
        list(atoms, |&atom| self.atom(atom))
    }

    fn atom(&self, atom: Atom) -> String {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Int(value) => value.to_string(),
            Atom::Immediate(tag) => self.value(tag, &[]),
        }
    }

    fn var(&self, var: Var) -> String {
        format!("{}.{}", self.function.locals[var.index()].name.as_deref().unwrap_or("t"), var.0)
    }
}
