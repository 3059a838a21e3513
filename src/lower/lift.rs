//! Lambda lifting: makes every lambda and process a function of its own, whose first parameters
//! are the variables that it captures.
//!
//! ```text
//! (def adder (fn [n] (map (fn [x] (add n x)))))
//!   =>   adder [n] = (map f)      f captures [n], takes [x] = (add n x)
//! ```
//!
//! Afterwards a variable that names a lifted function stands for that function with its captures.
//! So the functions of a `letrec` do not hold each other, and make no reference cycle.

use super::{split, statement_names};
use crate::core::{self, Definition, Expr, Lambda, Name, Printer, Var};
use crate::ir::{FunctionName, Inlining, Owner};
use crate::source::Span;
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};
use std::fmt;

/// A `let`-bound function that captures more stays one value, so that capturing it stays cheap.
const MOST_SPREAD_CAPTURES: usize = 8;

pub struct Program {
    pub units: Vec<Unit>,
    pub exports: Vec<core::Export>,
}

/// A definition, statement or export, with the functions lifted out of it.
pub struct Unit {
    pub span: Span,
    pub blame: Option<Name>,
    /// The unit itself comes first.
    pub functions: Vec<Function>,
    /// The index of the function that a variable names.
    pub named_by: FxHashMap<Var, usize>,
}

pub struct Function {
    pub name: FunctionName,
    pub captures: Vec<Var>,
    /// None for a process, or for a unit that is no lambda.
    pub parameters: Vec<Var>,
    pub body: Expr,
    pub inlining: Inlining,
}

pub fn run(mut program: core::Program) -> Program {
    let mut units = Vec::new();
    for (global, definition) in program.definitions {
        units.push(lift(Owner::Definition(global), definition, true));
    }
    let names = statement_names::name_all(&program.statements);
    for (name, statement) in names.into_iter().zip(program.statements) {
        units.push(lift(Owner::Statement(name), statement, false));
    }
    for export in &mut program.exports {
        let adapter = Definition { body: export.adapter.body.take(), ..export.adapter.clone() };
        let owner = Owner::Export(export.c_name.clone());
        units.push(lift(owner, adapter, !export.parameters.is_empty()));
    }
    Program { units, exports: program.exports }
}

fn lift(owner: Owner, definition: Definition, may_take_parameters: bool) -> Unit {
    let (parameters, body) = match definition.body {
        Expr::Lambda(lambda) if may_take_parameters => (lambda.parameters, *lambda.body),
        body => (Vec::new(), body),
    };
    let mut lifter = Lifter::new(FunctionName { owner, path: Vec::new() });
    let root = lifter.declare(lifter.root.clone(), Inlining::Named);
    lifter.define(root, parameters, body, &mut Free::default());
    let named_by = lifter.spread_captures();
    Unit { span: definition.span, blame: definition.blame, functions: lifter.functions, named_by }
}

/// Variables in the order of their first use.
#[derive(Default)]
struct Free {
    order: Vec<Var>,
    /// Those in `order`, and those bound in the function.
    seen: FxHashSet<u64>,
}

impl Free {
    fn add(&mut self, var: &Var) {
        if self.seen.insert(var.id) {
            self.order.push(var.clone());
        }
    }

    fn bind<'a>(&mut self, vars: impl IntoIterator<Item = &'a Var>) {
        self.seen.extend(vars.into_iter().map(|var| var.id));
    }
}

struct Lifter {
    root: FunctionName,
    /// Outer and earlier functions first. Captures may still name other functions.
    functions: Vec<Function>,
    named_by: FxHashMap<Var, usize>,
    /// The variable that a `let` gives a function, by its index.
    aliases: FxHashMap<usize, Var>,
    taken: FxHashSet<String>,
    counts: FxHashMap<String, usize>,
}

impl Lifter {
    fn new(root: FunctionName) -> Lifter {
        Lifter {
            root,
            functions: Vec::new(),
            named_by: FxHashMap::default(),
            aliases: FxHashMap::default(),
            taken: FxHashSet::default(),
            counts: FxHashMap::default(),
        }
    }

    /// `fn1`, `fn2` and so on for what has no name; `loop`, `loop2` for what has.
    fn name(&mut self, given: &str, otherwise: &str) -> FunctionName {
        let stem = if given.is_empty() { otherwise } else { given };
        let count = self.counts.entry(stem.into()).or_default();
        loop {
            *count += 1;
            let is_bare = *count == 1 && !given.is_empty();
            let step = if is_bare { stem.into() } else { format!("{stem}{count}") };
            if self.taken.insert(step.clone()) {
                return self.root.child(step);
            }
        }
    }

    fn declare(&mut self, name: FunctionName, inlining: Inlining) -> usize {
        let (captures, parameters, body) = (Vec::new(), Vec::new(), Expr::List(Vec::new()));
        self.functions.push(Function { name, captures, parameters, body, inlining });
        self.functions.len() - 1
    }

    /// Lifts what is in a function's body, and adds what it captures to `outer`.
    fn define(&mut self, index: usize, parameters: Vec<Var>, mut body: Expr, outer: &mut Free) {
        let mut free = Free::default();
        free.bind(&parameters);
        self.expr(&mut body, &mut free);
        free.order.iter().for_each(|var| outer.add(var));
        let function = &mut self.functions[index];
        (function.captures, function.parameters, function.body) = (free.order, parameters, body);
    }

    fn expr(&mut self, expr: &mut Expr, free: &mut Free) {
        match expr {
            Expr::Local(var) => return free.add(var),
            Expr::Lambda(_) | Expr::Process(_) => return self.closure(expr, None, free),
            Expr::LetRec(functions, body) => {
                self.recursive(std::mem::take(functions), free);
                *expr = body.take();
                return deep(|| self.expr(expr, free));
            }
            Expr::Let(bindings, body) => {
                for (var, value) in bindings {
                    free.bind([&*var]);
                    match value {
                        Expr::Lambda(_) => self.closure(value, Some(var), free),
                        _ => deep(|| self.expr(value, free)),
                    }
                }
                return deep(|| self.expr(body, free));
            }
            Expr::Case(case) => free.bind(case.arms.iter().flat_map(|arm| &arm.fields)),
            Expr::Join(join) => free.bind(&join.parameters),
            _ => {}
        }
        expr.for_each_child_mut(|child| deep(|| self.expr(child, free)));
    }

    fn closure(&mut self, expr: &mut Expr, alias: Option<&Var>, free: &mut Free) {
        let (kind, inlining, parameters, body) = match expr.take() {
            Expr::Lambda(it) if split::is_piece(&it) => {
                ("part", Inlining::Never, it.parameters, it.body)
            }
            Expr::Lambda(it) => ("fn", Inlining::Anonymous, it.parameters, it.body),
            Expr::Process(body) => ("do", Inlining::Anonymous, Vec::new(), body),
            _ => unreachable!("only lambdas and processes are closures"),
        };
        let name = self.name(alias.map_or("", |alias| &alias.name), kind);
        let var = Var::fresh(name.path[0].clone());
        let index = self.declare(name, inlining);
        deep(|| self.define(index, parameters, *body, free));
        self.aliases.extend(alias.map(|alias| (index, alias.clone())));
        self.named_by.insert(var.clone(), index);
        *expr = Expr::Local(var);
    }

    /// The functions of one `letrec` all capture the same variables.
    fn recursive(&mut self, functions: Vec<(Var, Lambda)>, free: &mut Free) {
        let first = self.functions.len();
        let mut shared = Free::default();
        for (var, _) in &functions {
            let name = self.name(&var.name, "fn");
            let index = self.declare(name, Inlining::Named);
            self.named_by.insert(var.clone(), index);
            shared.bind([var]);
            free.bind([var]);
        }
        let members = first..self.functions.len();
        for (index, (_, lambda)) in members.clone().zip(functions) {
            deep(|| self.define(index, lambda.parameters, *lambda.body, &mut shared));
        }
        members.for_each(|index| self.functions[index].captures = shared.order.clone());
        shared.order.iter().for_each(|var| free.add(var));
    }

    /// Replaces each captured function by what it captures.
    fn spread_captures(&mut self) -> FxHashMap<Var, usize> {
        let mut named_by = std::mem::take(&mut self.named_by);
        for index in 0..self.functions.len() {
            let mut captures = Free::default();
            for var in &self.functions[index].captures {
                match named_by.get(var) {
                    Some(&other) => {
                        self.functions[other].captures.iter().for_each(|it| captures.add(it))
                    }
                    None => captures.add(var),
                }
            }
            if captures.order.len() <= MOST_SPREAD_CAPTURES {
                named_by.extend(self.aliases.remove(&index).map(|alias| (alias, index)));
            }
            self.functions[index].captures = captures.order;
        }
        named_by
    }
}

impl fmt::Display for Program {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for unit in &self.units {
            let mut printer = Printer::default();
            for function in &unit.functions {
                let captures = printer.vars(&function.captures);
                let parameters = printer.vars(&function.parameters);
                let head =
                    format!("function {} captures {captures} takes {parameters}", function.name);
                writeln!(out, "{}\n", printer.form(head, &function.body))?;
            }
        }
        Ok(())
    }
}
