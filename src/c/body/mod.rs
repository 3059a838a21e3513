//! Writes one function, or one group of functions, as a C function.
//!
//! `flow` and `case` choose its shape; `operation` and `memory` write the statements within.

mod case;
mod flow;
mod group;
mod memory;
mod operation;
mod outline;
mod twin;

pub use group::{entrance, start_enumeration};
pub use twin::attempt;

use super::context::{Context, string, type_of};
use super::survey::Symbol;
use super::syntax::{Effect, Expr, Function, Local, Place, Statement, Type, walk};
use super::{recursion, tidy};
use crate::core::{Kind, Name};
use crate::ir::{self, Arm, Atom, Block, End, FunctionId, Owner, Rhs, Role, Site, Var};
use flow::{Exits, Landing};
use outline::{Outline, Target};
use rustc_hash::FxHashMap;

/// The C function that is named after `symbol` and holds the code of `members`, first one first.
pub fn function(context: &Context, symbol: &Symbol, members: &[FunctionId]) -> Function {
    let source = &context.program.functions[&members[0]];
    let is_statement =
        matches!(source.name.owner, Owner::Statement(_)) && source.role == Role::Root;
    let result = if is_statement { Type::VOID } else { type_of(source.result) };
    let mut writer = Writer {
        context,
        function: Function::new(context.names.of(symbol), result),
        out: Vec::new(),
        landings: FxHashMap::default(),
        extension: None,
        is_twin: matches!(symbol, Symbol::Twin(_)),
        id: members[0],
        source,
        outline: Outline::default(),
        values: Vec::new(),
        matched: FxHashMap::default(),
        tokens: FxHashMap::default(),
        place: None,
    };
    writer.group(members, matches!(symbol, Symbol::Group(_)));
    let mut function = writer.function;
    function.body = writer.out;
    function.specifiers = context.specifiers();
    if context.survey.run_once.contains(&members[0]) {
        function.specifiers.push("M2C_RUNS_ONCE");
    } else if members.len() == 1
        && context.favours_speed()
        && !context.is_split
        && recursion::is_worth_unrolling(members[0], &source.body)
    {
        function.specifiers.push("inline");
    }
    function.place = context.place(source.site.span);
    mend_end(&mut function);
    tidy::run(&mut function);
    function
}

/// Leaves out a last `return;`, and says where control cannot come if a compiler might not see it:
/// tcc warns unless a function plainly ends, and gcc if it has no `return` at all.
fn mend_end(function: &mut Function) {
    if function.result == Type::VOID {
        function.body.pop_if(|last| matches!(last, Statement::Return(None)));
        return;
    }
    let mut returns = false;
    walk(&mut function.body, &mut |statement| returns |= matches!(statement, Statement::Return(_)));
    let is_said = function.body.last() == Some(&unreachable());
    if !(is_said || returns && ends_plainly(&function.body)) {
        function.body.push(unreachable());
    }
}

fn ends_plainly(statements: &[Statement]) -> bool {
    match statements.last() {
        Some(Statement::Block(inner)) => ends_plainly(inner),
        last => {
            matches!(last, Some(Statement::Return(_) | Statement::Goto(_) | Statement::Loop(..)))
        }
    }
}

fn unreachable() -> Statement {
    Statement::Evaluate(Expr::call("M2C_UNREACHABLE", []))
}

struct Writer<'a> {
    context: &'a Context<'a>,
    function: Function,
    /// The list of statements being written.
    out: Vec<Statement>,
    landings: FxHashMap<Target, Landing>,
    extension: Option<Extension>,
    is_twin: bool,
    /// The member being written, which the remaining fields are about.
    id: FunctionId,
    source: &'a ir::Function,
    outline: Outline,
    /// What stands for each variable: a local, or a constant.
    values: Vec<Option<Expr>>,
    /// The arm that each variable is known to fit.
    matched: FxHashMap<Var, &'a Arm>,
    tokens: FxHashMap<Var, memory::Token<'a>>,
    /// Under `-g`, where the statements being written come from.
    place: Option<Place>,
}

/// The locals of a function that builds its result from the top down.
#[derive(Clone, Copy)]
struct Extension {
    result: Local,
    /// Points to `result`, or to the field that is still to be filled.
    hole: Local,
}

impl<'a> Writer<'a> {
    fn new_local(&mut self, source: &ir::Local, of: Type) -> Local {
        let name = source.name.as_ref().map(|name| self.context.names.local(name));
        self.function.local(name, of)
    }

    /// Gives a variable a local, which the caller declares.
    fn bind(&mut self, var: Var) -> Local {
        self.bind_as(var, type_of(self.source.locals[var.index()].representation))
    }

    fn bind_as(&mut self, var: Var, of: Type) -> Local {
        let local = self.new_local(&self.source.locals[var.index()], of);
        self.alias(var, local.into());
        local
    }

    fn alias(&mut self, var: Var, value: Expr) {
        self.values[var.index()] = Some(value);
    }

    fn define(&mut self, var: Var, value: Expr) {
        let local = self.bind(var);
        self.out.push(Statement::Declare(local, Some(value)));
    }

    /// Lets a temporary that is a form of something else be called after that.
    fn suggest_name(&mut self, var: Var, name: Option<Name>) {
        if let Expr::Local(local) = *self.stand_in(var) {
            let own = &mut self.function.locals[local.0].name;
            *own = own.take().or(name);
        }
    }

    fn name_of(&self, atom: Atom) -> Option<Name> {
        let Expr::Local(local) = self.stand_in(atom.var()?) else { return None };
        self.function.locals[local.0].name.clone()
    }

    /// Keeps a boolean as C's `bool`, since most are only tested.
    fn define_condition(&mut self, var: Var, condition: Expr) {
        let local = self.bind_as(var, Type::BOOL);
        self.out.push(Statement::Declare(local, Some(condition)));
    }

    fn temporary(&mut self, of: Type, value: Expr) -> Expr {
        let local = self.function.local(None, of);
        self.out.push(Statement::Declare(local, Some(value)));
        local.into()
    }

    fn evaluate(&mut self, function: &'static str, arguments: impl Into<Vec<Expr>>) {
        self.out.push(Statement::Evaluate(Expr::call(function, arguments)));
    }

    fn stand_in(&self, var: Var) -> &Expr {
        self.values[var.index()].as_ref().expect("a variable is bound before it is used")
    }

    fn condition(&self, var: Var) -> Option<Expr> {
        match self.stand_in(var) {
            Expr::Local(local) if self.function.locals[local.0].of == Type::BOOL => {
                Some(Expr::Local(*local))
            }
            _ => None,
        }
    }

    fn var(&self, var: Var) -> Expr {
        self.condition(var).map_or_else(|| self.stand_in(var).clone(), Expr::boolean_value)
    }

    fn atom(&self, atom: Atom) -> Expr {
        match atom {
            Atom::Var(var) => self.var(var),
            Atom::Int(value) => super::context::small_integer(value),
            Atom::Immediate(tag) => self.context.immediate(tag),
        }
    }

    fn atoms(&self, atoms: &[Atom]) -> Vec<Expr> {
        atoms.iter().map(|&atom| self.atom(atom)).collect()
    }

    fn move_to(&mut self, site: &Site) {
        let place = self.context.place(site.span);
        if place.is_some() && place != self.place {
            self.out.extend(place.clone().map(Statement::Line));
            self.place = place;
        }
    }

    /// Says where a block starts, since the C before it comes from some other branch.
    fn start_at(&mut self, block: &Block, otherwise: Option<Place>) {
        if self.context.options.debug {
            let lets = block.statements.iter().filter_map(|statement| match statement {
                ir::Statement::Let(_, _, site) => Some(site),
                _ => None,
            });
            let end = match &block.end {
                End::Tail(_, site) | End::Fail(_, site) => Some(site),
                _ => None,
            };
            self.place =
                lets.chain(end).find_map(|site| self.context.place(site.span)).or(otherwise);
            self.out.extend(self.place.clone().map(Statement::Line));
        }
    }

    fn statement(&mut self, statement: &'a ir::Statement) {
        match statement {
            ir::Statement::Let(var, rhs, site) if self.is_twin => {
                self.twin_operation(*var, rhs, site)
            }
            ir::Statement::Dup(_) | ir::Statement::Drop(_) if self.is_twin => {}
            ir::Statement::Let(var, rhs, site) => {
                self.move_to(site);
                self.operation(*var, rhs, site);
            }
            ir::Statement::Dup(var) => self.count("dup", *var),
            ir::Statement::Drop(var) => self.drop(*var),
            ir::Statement::Release(release) => self.release(release),
            ir::Statement::Discard(token, fields) => {
                self.evaluate("m2c_discard", [self.var(*token), Expr::number(fields)]);
            }
            ir::Statement::Extend { cell, field } => {
                let Extension { hole, .. } = self.extension.expect("the outline finds each one");
                let slot = self.var(*cell).slot(*field as usize);
                self.out.push(Statement::Store(Expr::from(hole).pointee(), self.var(*cell)));
                self.out.push(Statement::Assign(hole, slot.address()));
            }
            ir::Statement::Join(_) => unreachable!("`block` takes these"),
        }
    }

    fn check_stack(&mut self) {
        match self.is_twin {
            true => self.require(Expr::query("m2c_has_stack", [])),
            false => self.evaluate("m2c_check_stack", []),
        }
    }

    fn leave(&mut self, value: Expr) {
        if let Some(Extension { result, hole }) = self.extension {
            self.out.push(Statement::Store(Expr::from(hole).pointee(), value));
            self.out.push(Statement::Return(Some(result.into())));
        } else if self.function.result == Type::VOID {
            if matches!(value, Expr::Local(_)) || value.effect() == Effect::Acts {
                self.evaluate("m2c_drop", [value]);
            }
            self.out.push(Statement::Return(None));
        } else {
            self.out.push(Statement::Return(Some(value)));
        }
    }

    fn fail(&mut self, message: &str, site: &Site) {
        self.move_to(site);
        self.evaluate("m2c_fail", [string(message), self.context.blame(site)]);
    }

    fn unreachable(&mut self, block: &Block) {
        let stops = |(_, rhs): (Var, &Rhs)| matches!(rhs, Rhs::Primitive { primitive, .. } if primitive.result() == Kind::Never);
        if !block.lets().any(stops) {
            self.out.push(unreachable());
        }
    }
}
