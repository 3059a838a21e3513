//! Turns one unit into core: resolves names, expands macros and translates the forms.
//!
//! A malformed expression is reported and becomes a `Fail`, so that one run finds every error.

mod binding;
mod control;
mod declare;
mod foreign;
mod inline;
mod quote;
mod scope;

pub use control::statement;
pub use inline::Template;

use super::Library;
use super::encode::Encodings;
use super::form::Form;
use super::names::Meaning;
use super::report::undefined_message;
use super::syntax::{Kind, Sexp, quoted};
use super::unit::{Declaration, Expansion, Role, UnitId};
use crate::core::{Definition, Expr, Name, Space};
use crate::diagnostic::Diagnostic;
use crate::source::{Language, Span};
use crate::stack::deep;
use rustc_hash::FxHashSet;
use scope::{Resolved, Scope};

/// What is wrong with a form; `None` if it does not fit its usage, which says enough.
pub type Checked<T> = Result<T, Option<Box<Diagnostic>>>;

pub fn refuse<T>(diagnostic: Diagnostic) -> Checked<T> {
    Err(Some(diagnostic.into()))
}

pub struct Expander<'a> {
    pub library: &'a mut Library,
    pub out: Expansion,
    pub encodings: Encodings,
    /// How many expressions enclose the current one.
    pub depth: u32,
    unit: UnitId,
    space: Space,
    scope: Scope,
    /// What an earlier expansion of this unit defined, and this one has not yet.
    earlier: FxHashSet<UnitId>,
}

/// What an expression is once the macro calls at its head are expanded.
enum Head {
    Form(Form, Sexp),
    Other(Sexp),
    /// A macro gave no result.
    Stalled,
}

pub fn unit(library: &mut Library, id: UnitId) -> Expansion {
    let unit = &mut library.units[id];
    let (space, form, declaration) = (unit.space, unit.form.clone(), unit.declaration.clone());
    let earlier = std::mem::take(&mut unit.expansion).declared.into_iter().collect();
    let (out, encodings, scope) = Default::default();
    let mut expander =
        Expander { library, out, encodings, depth: 0, unit: id, space, scope, earlier };
    match declaration {
        Some(declaration) => expander.definition(&declaration, form.span),
        None => expander.top_level(&form),
    }
    expander.report_withdrawn();
    expander.out
}

impl Expander<'_> {
    fn definition(&mut self, declaration: &Declaration, span: Span) {
        let body = match &declaration.role {
            Role::Value(body) | Role::Macro { body, .. } | Role::Inline(body) => {
                self.scope.hidden = body.hidden.clone();
                self.expr(&body.value)
            }
            Role::Constructor(variant) => declare::constructor_function(variant),
            Role::Extern { foreign, is_process } => foreign::caller(foreign, *is_process),
            Role::Malformed => placeholder(span),
        };
        let blame = (self.space == Space::M).then(|| declaration.global.name.clone());
        self.out.code = Some(Definition { body, span, blame, curried: true });
    }

    fn top_level(&mut self, sexp: &Sexp) {
        match self.head(sexp) {
            Head::Form(form, sexp) if form.declares() || form == Form::Export => {
                self.library.units[self.unit].is_settled = true;
                let outcome = self.declaration(form, &sexp);
                self.settle(outcome, form, &sexp);
            }
            head => self.out.code = Some(statement(self.translate(head, sexp.span), sexp.span)),
        }
    }

    pub fn expr(&mut self, sexp: &Sexp) -> Expr {
        self.depth += 1;
        let expr = deep(|| {
            let head = self.head(sexp);
            self.translate(head, sexp.span)
        });
        self.depth -= 1;
        expr
    }

    fn exprs(&mut self, sexps: &[Sexp]) -> Vec<Expr> {
        sexps.iter().map(|sexp| self.expr(sexp)).collect()
    }

    fn head(&mut self, sexp: &Sexp) -> Head {
        let mut sexp = sexp.clone();
        loop {
            let expanded = match sexp.as_list() {
                Some([head, operands @ ..]) => match self.resolve_head(head) {
                    Some(Meaning::Form(form)) => return Head::Form(form, sexp),
                    Some(Meaning::Defined(id)) if self.is_macro_call(id, &sexp, operands) => {
                        self.macro_call(id, &sexp)
                    }
                    _ => return Head::Other(sexp),
                },
                _ => return Head::Other(sexp),
            };
            let Some(expanded) = expanded else {
                self.out.stalled.push(sexp);
                return Head::Stalled;
            };
            sexp = expanded;
        }
    }

    fn is_macro_call(&self, head: UnitId, call: &Sexp, operands: &[Sexp]) -> bool {
        match self.library.units[head].role() {
            Some(Role::Macro { takes_all, .. }) => *takes_all || !operands.is_empty(),
            _ => self.library.dialect(call.span) == Language::MSpec && operands.len() == 1,
        }
    }

    fn translate(&mut self, head: Head, span: Span) -> Expr {
        match head {
            Head::Form(form, sexp) => {
                let outcome = self.form(form, &sexp);
                self.settle(outcome, form, &sexp).unwrap_or_else(|| placeholder(span))
            }
            Head::Other(sexp) => match &sexp.kind {
                Kind::Symbol(name) => self.name(name, sexp.span),
                Kind::Text(text) => Expr::Text(text.clone()),
                Kind::Brackets(items) => Expr::List(self.exprs(items)),
                Kind::List(items) => self.call(items, sexp.span),
            },
            Head::Stalled => placeholder(span),
        }
    }

    fn form(&mut self, form: Form, sexp: &Sexp) -> Checked<Expr> {
        let span = sexp.span;
        Ok(match (form, &sexp.children()[1..]) {
            (Form::Fn, [parameters @ .., body]) => self.function(parameters, body)?,
            (Form::Ap, [function, items @ ..]) if self.is_form(function, Form::List) => {
                Expr::List(self.exprs(items))
            }
            (Form::Ap, [function, arguments @ ..]) => self.apply(function, arguments, span),
            (Form::Symbol, [word]) => Expr::Text(word.as_word().ok_or(None)?.clone()),
            (Form::Impure, [value]) => control::impure(self.expr(value)),
            (Form::Process, [effects]) => Expr::Process(self.expr(effects).into()),
            (Form::If, [condition, then, otherwise]) => {
                Expr::branch(self.condition(condition), self.expr(then), self.expr(otherwise))
            }
            (Form::Cond, clauses) => self.cond(clauses, span)?,
            (Form::And | Form::Or, operands) => self.connective(operands, form == Form::Or),
            (Form::Let, [bindings, body]) => self.sequential_let(bindings, body)?,
            (Form::Letrec, [bindings, body]) => self.recursive_let(bindings, body)?,
            (Form::List, items) => Expr::List(self.exprs(items)),
            (Form::Do, steps @ [_, ..]) => self.steps(steps)?,
            (Form::Quote, [quoted]) => self.quote(quoted),
            (Form::Match, [value, clauses @ ..]) => self.matching(value, clauses, span)?,
            (Form::Def | Form::Defn | Form::Macro | Form::MacroOfAll, _) => {
                Expr::Global(self.define(form, sexp)?)
            }
            (Form::Defs | Form::Data | Form::Extern | Form::Export, _) => {
                let message = format!("`{}` stands only at top level", form.name());
                return refuse(Diagnostic::error(span, message));
            }
            _ => return Err(None),
        })
    }

    /// Reports what was wrong with a form, if anything.
    fn settle<T>(&mut self, outcome: Checked<T>, form: Form, sexp: &Sexp) -> Option<T> {
        let error = match outcome {
            Ok(value) => return Some(value),
            Err(Some(error)) => *error,
            Err(None) => {
                let error = Diagnostic::error(sexp.span, format!("malformed `{}`", form.name()));
                error.with_hint(self.usage(form, sexp.span))
            }
        };
        self.report(error);
        None
    }

    pub fn usage(&self, form: Form, span: Span) -> String {
        let lacks_brackets =
            self.library.dialect(span) != Language::M && form.usage().contains('[');
        let aside = if lacks_brackets { ", with (std.list a b) for [a b]" } else { "" };
        format!("write {}{aside}", form.usage())
    }

    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.out.diagnostics.push(diagnostic);
    }

    fn fail(&mut self, span: Span, message: impl Into<String>, hint: impl Into<String>) -> Expr {
        self.report(Diagnostic::error(span, message).with_hint(hint));
        placeholder(span)
    }

    fn name(&mut self, name: &Name, span: Span) -> Expr {
        match self.resolve(name, span) {
            Resolved::Local(var) => Expr::Local(var),
            Resolved::Hidden => {
                let message = format!("a definition cannot use the local name {}", quoted(name));
                self.fail(span, message, "a definition is global wherever it stands; use `let`")
            }
            Resolved::Outer(Meaning::Defined(id)) => self.global(id, Vec::new(), span),
            Resolved::Outer(Meaning::Numeral(value)) => Expr::Integer(value, span),
            Resolved::Outer(Meaning::Undefined) => {
                self.note_undefined(name, span);
                Expr::Fail(undefined_message(name).into(), span)
            }
            Resolved::Outer(_) => {
                let message = format!("{} is a form, and cannot be used as a value", quoted(name));
                let hint = match &**name {
                    "and" | "or" => format!("wrap it in a function: (fn [a b] ({name} a b))"),
                    _ => "a form stands only at the head of a list".into(),
                };
                self.fail(span, message, hint)
            }
        }
    }

    /// `(f a b)`, where `f` is neither a form nor a macro.
    fn call(&mut self, items: &[Sexp], span: Span) -> Expr {
        let [function, arguments @ ..] = items else {
            return self.fail(span, "`()` is not an expression", "the empty list is `nil`");
        };
        if arguments.is_empty() || self.library.dialect(span) != Language::MSpec {
            return self.apply(function, arguments, span);
        }
        let hint = "(name e) is a macro call there, and needs a global name; write (ap f a b)";
        self.fail(span, "in m-spec, a function is applied with `ap`", hint)
    }

    fn apply(&mut self, function: &Sexp, arguments: &[Sexp], span: Span) -> Expr {
        match self.resolve_head(function) {
            Some(Meaning::Defined(id)) => {
                let arguments = self.exprs(arguments);
                self.global(id, arguments, span)
            }
            Some(Meaning::Primitive(it)) if it.operands().len() == arguments.len() => {
                Expr::Primitive(it, self.exprs(arguments), span)
            }
            Some(Meaning::Coercion(encoding)) if arguments.len() == 1 => {
                Expr::Coerce(encoding, self.expr(&arguments[0]).into(), span)
            }
            _ => application(self.expr(function), self.exprs(arguments), span),
        }
    }

    pub fn is_form(&mut self, sexp: &Sexp, form: Form) -> bool {
        let name = sexp.as_symbol().map(|name| name.strip_prefix("std.").unwrap_or(name));
        name == Some(form.name()) && matches!(self.resolve_head(sexp), Some(Meaning::Form(_)))
    }

    /// What `[a b]` holds, or `(list a b)` where that is the prelude's.
    pub fn bracketed<'s>(&mut self, sexp: &'s Sexp) -> Option<&'s [Sexp]> {
        match (&sexp.kind, sexp.children()) {
            (Kind::Brackets(items), _) => Some(items),
            (_, [head, items @ ..]) if self.is_form(head, Form::List) => Some(items),
            _ => None,
        }
    }

    /// The two halves of `[a b]` in a clause of `form`.
    pub fn clause<'s>(&mut self, form: Form, sexp: &'s Sexp) -> Option<(&'s Sexp, &'s Sexp)> {
        if let Some([first, second]) = self.bracketed(sexp) {
            return Some((first, second));
        }
        let message =
            format!("a clause of `{}` is two expressions in square brackets", form.name());
        self.fail(sexp.span, message, self.usage(form, sexp.span));
        None
    }
}

/// Stands for code that had an error.
pub fn placeholder(span: Span) -> Expr {
    Expr::Fail("this code did not compile".into(), span)
}

fn application(function: Expr, arguments: Vec<Expr>, span: Span) -> Expr {
    if arguments.is_empty() { function } else { Expr::Apply(function.into(), arguments, span) }
}
