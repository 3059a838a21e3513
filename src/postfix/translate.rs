//! Follows the stack through an expression, checks its use, and builds the core.
//!
//! ```text
//! n 1 - fact n *       =>   (%mul (fact (%sub n 1)) n)
//! 3 ( λ x . x x * )    =>   (let [x 3] (%mul x x))
//! ```
//!
//! The core evaluates left to right, so effects keep the order of the source.

use super::names::{Binding, Function};
use super::parse::{Expression, Item, Lambda, glued_word_hint};
use super::{Compiler, atom};
use crate::core::{self, Expr, Global, Name, Primitive, Var};
use crate::diagnostic::{Diagnostic, nearest};
use crate::m::{Entry, Library};
use crate::source::Span;
use crate::stack;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// Operands nest this deep before they get names, so that a long expression stays flat.
const TALLEST: usize = 32;
/// Looking for a similar name takes time, so a flood of errors goes without.
const MOST_SUGGESTIONS: usize = 100;

pub struct Translator<'a> {
    compiler: &'a mut Compiler,
    library: &'a Library,
    /// The parameters in scope, innermost last.
    locals: FxHashMap<Name, Vec<Var>>,
    /// The function whose translation depends on the free names.
    user: Option<Name>,
    /// Whether the code is kept, so that the functions it calls are reached.
    reaches: bool,
    failed: bool,
}

/// What an item does, under the names in force.
enum Action<'i> {
    Push(Expr),
    Branch(&'i [Expression; 3]),
    Lambda(&'i Lambda),
    Function(Rc<Function>),
    Primitive(Primitive),
    Atom(Entry),
    /// Nothing is known, not even how many values it takes.
    Unknown,
}

impl Action<'_> {
    fn arity(&self) -> usize {
        match self {
            Action::Push(_) | Action::Branch(_) | Action::Unknown => 0,
            Action::Lambda(lambda) => lambda.parameters.len(),
            Action::Function(function) => function.lambda.parameters.len(),
            Action::Primitive(_) => 2,
            Action::Atom(entry) => entry.parameters,
        }
    }

    fn defined_at(&self) -> Option<Span> {
        match self {
            Action::Function(function) => Some(function.span),
            Action::Atom(entry) => Some(entry.span),
            _ => None,
        }
    }
}

/// The stack of one expression, whose values are still to be computed.
#[derive(Default)]
struct Stack {
    /// Each with its height.
    values: Vec<(Expr, usize)>,
    /// What has been computed already, in order.
    bindings: Vec<(Var, Expr)>,
    /// How many values, from the bottom, are variables of `bindings`.
    named: usize,
}

impl Stack {
    /// The top values, and the height of an expression made of them.
    fn take(&mut self, count: usize) -> (Vec<Expr>, usize) {
        if self.values.last().is_some_and(|&(_, height)| height >= TALLEST) {
            self.name_all();
        }
        let start = self.values.len().saturating_sub(count);
        self.named = self.named.min(start);
        let (values, heights): (Vec<_>, Vec<_>) = self.values.drain(start..).unzip();
        (values, heights.into_iter().max().unwrap_or(0) + 1)
    }

    fn name_all(&mut self) {
        for (value, height) in &mut self.values[self.named..] {
            if !matches!(value, Expr::Local(_)) {
                let var = Var::fresh("");
                self.bindings.push((var.clone(), std::mem::replace(value, Expr::Local(var))));
            }
            *height = 0;
        }
        self.named = self.values.len();
    }
}

impl<'a> Translator<'a> {
    pub fn new(compiler: &'a mut Compiler, library: &'a Library) -> Translator<'a> {
        let locals = FxHashMap::default();
        Translator { compiler, library, locals, user: None, reaches: true, failed: false }
    }

    /// `None` if it has an error.
    pub fn statement(mut self, expression: &Expression) -> Option<Expr> {
        let value = self.expression(expression, "this statement");
        (!self.failed).then_some(value)
    }

    pub fn function(mut self, function: &Function) -> Expr {
        self.user = Some(function.name.clone());
        let what = format!("the body of `{}`", function.name);
        let (parameters, body) = self.lambda(&function.lambda, &what);
        Expr::Lambda(core::Lambda { parameters, body: body.into() })
    }

    pub fn check_only(self, function: &Function) {
        Translator { reaches: false, ..self }.function(function);
    }

    fn lambda(&mut self, lambda: &Lambda, what: &str) -> (Vec<Var>, Expr) {
        let parameters: Vec<Var> = lambda.parameters.iter().cloned().map(Var::fresh).collect();
        for var in &parameters {
            self.locals.entry(var.name.clone()).or_default().push(var.clone());
        }
        let body = self.expression(&lambda.body, what);
        for name in &lambda.parameters {
            self.locals.get_mut(name).and_then(Vec::pop);
        }
        (parameters, body)
    }

    /// After one error the stack is unknown, so only names and nested expressions are checked.
    fn expression(&mut self, expression: &Expression, what: &str) -> Expr {
        let (mut stack, mut known) = (Stack::default(), true);
        let items = expression.items.iter();
        let actions: Vec<_> = items.map(|(item, at)| (self.action(item, *at), item, *at)).collect();
        let mut actions = actions.into_iter().peekable();
        while let Some((action, item, span)) = actions.next() {
            if known && action.arity() > stack.values.len() {
                let before_function = actions.peek().is_some_and(|(next, ..)| next.arity() > 0);
                self.error(too_few(&action, item, span, stack.values.len(), before_function));
                known = false;
            }
            known &= !matches!(action, Action::Unknown);
            let (arguments, height) = stack.take(action.arity());
            stack.values.push((stack::deep(|| self.perform(action, arguments, span)), height));
        }
        if known && stack.values.len() != 1 {
            self.error(not_one(what, expression.span, stack.values.len()));
        }
        let value = stack.values.pop().map_or_else(|| refused(expression.span), |(value, _)| value);
        if stack.bindings.is_empty() { value } else { Expr::Let(stack.bindings, value.into()) }
    }

    fn perform(&mut self, action: Action, arguments: Vec<Expr>, span: Span) -> Expr {
        let integers = self.compiler.integers;
        match action {
            Action::Push(value) => value,
            Action::Branch([condition, then, otherwise]) => {
                let value = self.expression(condition, "this condition");
                let condition = atom::is_positive(value, integers, condition.span);
                let then = self.expression(then, "this arm of the branch");
                Expr::branch(condition, then, self.expression(otherwise, "this arm of the branch"))
            }
            Action::Lambda(lambda) => {
                let (parameters, body) = self.lambda(lambda, "the body of this lambda");
                Expr::Let(parameters.into_iter().zip(arguments).collect(), body.into())
            }
            Action::Function(function) if self.reaches => {
                let global = self.compiler.names.reach(&function);
                Expr::Apply(Expr::Global(global).into(), arguments, span)
            }
            Action::Primitive(primitive) => Expr::Primitive(primitive, arguments, span),
            Action::Atom(entry) => atom::call(&entry, arguments, integers, span),
            Action::Function(_) | Action::Unknown => refused(span),
        }
    }

    fn action<'i>(&mut self, item: &'i Item, span: Span) -> Action<'i> {
        let name = match item {
            Item::Number(number) => return Action::Push(Expr::Integer(number.clone(), span)),
            Item::Branch(parts) => return Action::Branch(parts),
            Item::Lambda(lambda) => return Action::Lambda(lambda),
            Item::Name(name) => name,
        };
        if let Some(var) = self.locals.get(name).and_then(|vars| vars.last()) {
            return Action::Push(Expr::Local(var.clone()));
        }
        if let Some(user) = &self.user {
            self.compiler.names.depend(user, name);
        }
        match self.compiler.names.get(name) {
            Some(Binding::Function(function)) => Action::Function(function.clone()),
            Some(Binding::Constant(global)) => Action::Push(Expr::Global(global.clone())),
            Some(Binding::Variable(cell)) => Action::Push(content(cell, span)),
            Some(Binding::Broken) => {
                self.failed = true;
                Action::Unknown
            }
            None => self.atom(name, span).unwrap_or_else(|error| {
                self.error(*error);
                Action::Unknown
            }),
        }
    }

    fn atom(&self, name: &Name, span: Span) -> Result<Action<'static>, Box<Diagnostic>> {
        let Some(entry) = self.library.lookup(name) else {
            let built_in = atom::BUILT_IN.iter().find(|(known, _)| *known == &**name);
            let action = built_in.map(|&(_, primitive)| Action::Primitive(primitive));
            return action.ok_or_else(|| self.undefined(name, span).into());
        };
        let Some(c_type) = atom::unusable_type(&entry) else { return Ok(Action::Atom(entry)) };
        let message =
            format!("`{name}` uses the type `{c_type}`, but atoms take and give integers");
        Err(Diagnostic::error(span, message).with_related(entry.span, "declared here").into())
    }

    fn undefined(&self, name: &Name, span: Span) -> Diagnostic {
        let error = Diagnostic::error(span, format!("`{name}` is not defined"));
        if let Some(&later) = self.compiler.assignments.get(name) {
            return error.with_related(later, "it is assigned here, which is too late");
        }
        Diagnostic { hint: glued_word_hint(name).or_else(|| self.suggestion(name)), ..error }
    }

    fn suggestion(&self, name: &str) -> Option<String> {
        if self.compiler.diagnostics.len() >= MOST_SUGGESTIONS {
            return None;
        }
        if let Some(rest) = name.strip_suffix(['+', '-', '*', '/', '%'])
            && (self.locals.contains_key(rest) || rest.parse::<i128>().is_ok())
        {
            return Some(format!("`{name}` is read as one name; put a space after `{rest}`"));
        }
        let atoms = self.library.names();
        let locals = self.locals.iter().filter(|(_, vars)| !vars.is_empty()).map(|(name, _)| name);
        let candidates = locals.chain(self.compiler.names.all()).chain(&atoms);
        nearest(name, candidates.map(|name| &**name)).map(|near| format!("did you mean `{near}`?"))
    }

    fn error(&mut self, error: Diagnostic) {
        self.failed = true;
        self.compiler.report(error);
    }
}

fn content(cell: &Global, span: Span) -> Expr {
    Expr::Primitive(Primitive::CellGet, vec![Expr::Global(cell.clone())], span)
}

/// Stands in a program that will not run.
fn refused(span: Span) -> Expr {
    Expr::Fail("a compile error".into(), span)
}

fn values(count: usize) -> String {
    if count == 1 { "1 value".to_owned() } else { format!("{count} values") }
}

fn is_or_are(count: usize) -> String {
    if count == 1 { "1 is".to_owned() } else { format!("{count} are") }
}

fn too_few(action: &Action, item: &Item, span: Span, held: usize, passed: bool) -> Diagnostic {
    let subject =
        if let Item::Name(name) = item { format!("`{name}`") } else { "this lambda".into() };
    let (takes, missing) = (values(action.arity()), is_or_are(action.arity() - held));
    let lack = format!("{subject} takes {takes}, and {missing} missing");
    let rule = "the language is not higher-order, so a function cannot be passed to another";
    let error = match action {
        Action::Lambda(_) if passed => Diagnostic::error(span, rule).with_hint(lack),
        Action::Function(_) | Action::Atom(_) if passed && held == 0 => {
            Diagnostic::error(span, lack).with_hint(rule)
        }
        _ => Diagnostic::error(span, lack),
    };
    match action.defined_at() {
        Some(place) => error.with_related(place, format!("{subject} is defined here")),
        None => error,
    }
}

fn not_one(what: &str, span: Span, count: usize) -> Diagnostic {
    let found = match count {
        0 => "no value: 1 is missing".to_owned(),
        _ => format!("{count} values: {} left over", is_or_are(count - 1)),
    };
    Diagnostic::error(span, format!("{what} leaves {found}")).with_hint("it must leave exactly one")
}
