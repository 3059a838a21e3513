//! Runs a macro call in the sandbox, within bounds.
//!
//! What a macro makes has the span of its call, so the bounds are kept by span: they cover a call
//! in the source together with every call that it leads to.

use super::Library;
use super::encode::{DEPTH_LIMIT, Decoder, STEPS_PER_ITEM, Undecodable};
use super::expand::Expander;
use super::names::Meaning;
use super::syntax::{Sexp, quoted};
use super::unit::{Declaration, Role, State, UnitId};
use crate::core::{Definition, Global};
use crate::diagnostic::Diagnostic;
use crate::interpret::{Budget, Fault, Sandbox};
use crate::options::Integers;
use crate::source::{Language, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

const CALL_LIMIT: u32 = 50_000;
const GROWTH_LIMIT: u32 = 2_000_000;

pub struct Macros {
    sandbox: Sandbox,
    integers: Integers,
    accounts: FxHashMap<Span, Account>,
    /// Macros that went past a bound. They do not run again, as each try would take seconds.
    runaways: FxHashSet<UnitId>,
    /// For `m2c expand`: by the identity of each call, the call and its result.
    pub results: Option<FxHashMap<usize, (Sexp, Sexp)>>,
}

/// What one call in the source has used.
struct Account {
    /// The macro that it names.
    called: Rc<Declaration>,
    calls: u32,
    steps: u64,
    growth: u32,
}

impl Macros {
    pub fn new(integers: Integers) -> Macros {
        let (accounts, runaways) = Default::default();
        Macros { sandbox: Sandbox::new(integers), integers, accounts, runaways, results: None }
    }

    pub fn forget_definitions(&mut self) {
        self.sandbox = Sandbox::new(self.integers);
    }

    /// Names the macro if the complaint is about code that the user never wrote.
    pub fn with_origin(&self, diagnostic: Diagnostic) -> Diagnostic {
        match diagnostic.span.and_then(|span| self.accounts.get(&span)) {
            Some(Account { called, .. }) if diagnostic.related.is_empty() => explained(
                diagnostic.with_related(called.span, "in the code that this macro made"),
                called,
            ),
            _ => diagnostic,
        }
    }
}

/// Why a call gave no result.
enum Setback {
    /// The reason has been reported elsewhere.
    Known,
    Failed(String, Option<(Span, &'static str)>),
    Runaway(String),
}

impl Library {
    /// A definition for compile time, unless it has errors or is being expanded.
    pub fn definition(&mut self, global: &Global) -> Option<Definition> {
        let id = self.defined(global.space, &global.name)?;
        self.expand(id);
        let unit = &mut self.units[id];
        unit.is_reached = true;
        let has_errors = unit.expansion.diagnostics.iter().any(Diagnostic::is_error)
            || matches!(unit.role(), Some(Role::Malformed));
        if unit.state != State::Expanded || has_errors || !unit.expansion.stalled.is_empty() {
            return None;
        }
        unit.is_settled = true;
        unit.expansion.code.clone()
    }
}

impl Expander<'_> {
    /// What a call of the definition `id` stands for; `None` after an error.
    pub(super) fn macro_call(&mut self, id: UnitId, call: &Sexp) -> Option<Sexp> {
        let called = self.library.units[id].declaration.clone()?;
        let takes_all = matches!(called.role, Role::Macro { takes_all: true, .. });
        let operands = &call.children()[1..];
        let (taken, surplus) = operands.split_at(if takes_all { operands.len() } else { 1 });
        let outcome = match self.library.macros.runaways.contains(&id) {
            true => Err(Setback::Known),
            false => self.run(&called, takes_all, taken, call),
        };
        let result =
            outcome.map_err(|setback| self.report_setback(id, &called, call, setback)).ok()?;
        let mut result = self.with_surplus(result, surplus, call.span);
        if let Some(results) = &mut self.library.macros.results {
            result = unshared(&result);
            results.insert(call.identity()?, (call.clone(), result.clone()));
        }
        Some(result)
    }

    /// `(m a b)` is `((m a) b)`.
    fn with_surplus(&mut self, result: Sexp, surplus: &[Sexp], span: Span) -> Sexp {
        if surplus.is_empty() {
            return result;
        }
        let takes_syntax = match self.resolve_head(&result) {
            Some(Meaning::Defined(id)) => self.library.units[id].is_macro(),
            meaning => matches!(meaning, Some(Meaning::Form(_))),
        };
        let needs_ap = self.library.dialect(span) == Language::MSpec && !takes_syntax;
        let ap = needs_ap.then(|| Sexp::symbol("std.ap", span));
        Sexp::list(ap.into_iter().chain([result]).chain(surplus.iter().cloned()).collect(), span)
    }

    fn run(
        &mut self,
        called: &Rc<Declaration>,
        takes_all: bool,
        taken: &[Sexp],
        call: &Sexp,
    ) -> Result<Sexp, Setback> {
        let span = call.span;
        let account = self.account(span, called);
        account.calls += 1;
        if account.calls > CALL_LIMIT {
            return Err(Setback::Runaway(
                "it leads to more than the limit of 50,000 macro calls".into(),
            ));
        }
        let earlier_steps = account.steps + STEPS_PER_ITEM * taken.len() as u64;
        let argument = match taken {
            [only] if !takes_all => self.encodings.encode(only),
            all => self.encodings.encode_all(None, all),
        };
        let (sandbox, mut budget) = (self.library.macros.sandbox.clone(), Budget::default());
        let supplier = &mut |global: &Global| self.library.definition(global);
        let value = budget
            .charge(earlier_steps)
            .and_then(|()| sandbox.global(&called.global, &mut budget, supplier))
            .and_then(|function| sandbox.apply(function, vec![argument], &mut budget, supplier));
        let encodings = &mut self.encodings;
        let mut decoder =
            Decoder { encodings, sandbox: &sandbox, budget: &mut budget, supplier, span };
        let result =
            value.map_err(Undecodable::Fault).and_then(|it| decoder.decode(&it, self.depth));
        let result = result.map_err(|why| self.setback(why, &sandbox))?;
        let depth = self.depth.saturating_add(result.depth());
        let account = self.account(span, called);
        account.steps = budget.spent();
        account.growth = account.growth.saturating_add(result.size().saturating_sub(call.size()));
        if account.growth > GROWTH_LIMIT {
            return Err(Setback::Runaway(
                "it makes more than the limit of 2 million expressions".into(),
            ));
        }
        if depth > DEPTH_LIMIT {
            Err(self.setback(Undecodable::TooDeep, &sandbox))
        } else {
            Ok(result)
        }
    }

    fn account(&mut self, span: Span, called: &Rc<Declaration>) -> &mut Account {
        let new = || Account { called: called.clone(), calls: 0, steps: 0, growth: 0 };
        self.library.macros.accounts.entry(span).or_insert_with(new)
    }

    fn setback(&self, why: Undecodable, sandbox: &Sandbox) -> Setback {
        match why {
            Undecodable::TooDeep => {
                Setback::Runaway("its code is nested deeper than the limit of 100,000".into())
            }
            Undecodable::Misfit(value, wanted) => {
                let found = sandbox.describe(&value);
                Setback::Failed(
                    format!("returned no expression: found {found} in place of {wanted}"),
                    None,
                )
            }
            Undecodable::Fault(Fault::Unavailable(global)) => {
                let unit = self
                    .library
                    .defined(global.space, &global.name)
                    .map(|id| &self.library.units[id]);
                let expanding = unit.filter(|unit| unit.state == State::Expanding);
                expanding.and_then(|unit| unit.declaration.as_ref()).map_or(
                    Setback::Known,
                    |needed| {
                        let why = "it needs this definition, which needs that call";
                        Setback::Failed("needs its own expansion".into(), Some((needed.span, why)))
                    },
                )
            }
            Undecodable::Fault(fault @ (Fault::Steps | Fault::Memory)) => {
                Setback::Runaway(fault.to_string())
            }
            Undecodable::Fault(fault) => {
                let place = if let Fault::Error(failure) = &fault { failure.span } else { None };
                let place = place.filter(|span| !self.library.sources.file(span.file).bundled);
                Setback::Failed(
                    format!("failed: {fault}"),
                    place.map(|span| (span, "it failed here")),
                )
            }
        }
    }

    fn report_setback(&mut self, id: UnitId, called: &Declaration, call: &Sexp, setback: Setback) {
        let name = quoted(&called.global.name);
        let error = |what: String, related: Option<(Span, &str)>| {
            let (span, why) = related.unwrap_or((called.span, "it is defined here"));
            let error = Diagnostic::error(call.span, format!("the macro {name} {what}"));
            explained(error.with_related(span, why), called)
        };
        match setback {
            Setback::Known => {}
            Setback::Failed(what, related) => self.report(error(what, related)),
            Setback::Runaway(why) => {
                self.library.macros.runaways.insert(id);
                self.library.diagnostics.push(error(format!("was stopped: {why}"), None));
            }
        }
    }
}

/// Whoever calls a plain definition as a macro has most likely forgotten `ap`.
fn explained(diagnostic: Diagnostic, called: &Declaration) -> Diagnostic {
    match called.role {
        Role::Macro { .. } => diagnostic,
        _ => diagnostic
            .with_hint("in m-spec, (name e) is a macro call; apply a function with (ap f a)"),
    }
}

/// A copy in which no list stands twice, so that each call has one result.
fn unshared(sexp: &Sexp) -> Sexp {
    sexp.map(unshared)
}
