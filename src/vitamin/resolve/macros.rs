//! Runs macros in the interpreter's sandbox.

use super::functions::Body;
use super::quote::{Expansion, Template, is_splice};
use super::scope::{Binding, Namespace};
use super::{Resolver, print};
use crate::core::{Global, Space};
use crate::diagnostic::Diagnostic;
use crate::interpret::{Budget, Fault, Sandbox, Value, View};
use crate::options::Integers;
use crate::source::Span;
use crate::vitamin::generate;
use crate::vitamin::syntax::{Form, Literal, Syntax, Tree};
use crate::vitamin::tree::{FunctionId, Item};
use crate::vitamin::types::counted;
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;

/// Limits on all that one written call leads to, through the macro calls that it makes.
const CALL_LIMIT: usize = 100_000;
const GROWTH_LIMIT: usize = 2_000_000;
/// What making one tree costs, in the interpreter's steps.
const TREE_STEPS: u64 = 20;

pub struct Macros {
    sandbox: Sandbox,
    /// How many constructors, tuple sizes and instances the sandbox's code knows of.
    known: [usize; 3],
    instances: usize,
    templates: Vec<Rc<Template>>,
    /// The functions that are resolved, with all that they name.
    ready: FxHashSet<FunctionId>,
    /// By the written call. What a template makes has the place of that call.
    spent: FxHashMap<Span, Spent>,
    /// Whether a macro has passed a limit. No more are run then, so that the end comes soon.
    stopped: bool,
}

#[derive(Default)]
struct Spent {
    budget: Budget,
    calls: usize,
    growth: usize,
}

impl Macros {
    pub fn new(integers: Integers) -> Macros {
        let (templates, ready, spent) = Default::default();
        Macros {
            sandbox: Sandbox::new(integers),
            known: [0; 3],
            instances: 0,
            templates,
            ready,
            spent,
            stopped: false,
        }
    }

    pub fn add_template(&mut self, template: Template) -> usize {
        self.templates.push(Rc::new(template));
        self.templates.len() - 1
    }

    pub fn note_instance(&mut self) {
        self.instances += 1;
        self.ready.clear();
    }
}

/// Why a macro gave no tree.
enum Failure {
    /// Something that it needs has an error of its own.
    Reported,
    Because(String),
    Limit(String),
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        match fault {
            Fault::Unavailable(_) => Failure::Reported,
            Fault::Steps | Fault::Memory => Failure::Limit(fault.to_string()),
            _ => Failure::Because(fault.to_string()),
        }
    }
}

type Outcome<T> = Result<T, Failure>;

impl Resolver<'_, '_, '_> {
    /// What a macro call stands for; `None` if the tree is no such call.
    pub fn expand_once(&mut self, tree: &Tree) -> Option<Tree> {
        let Binding::Macro(function) = self.head_meaning(tree)? else { return None };
        if self.context.own_macro == Some(function) {
            return None;
        }
        if let Form::Sigil(name, text, _) = &tree.form
            && self.world[function].global.space == Space::VitaminLibrary
        {
            // The library's sigils need no interpreter: `r` gives its text, and `s` is a form.
            let raw = Syntax::new(tree.span, Form::Literal(Literal::Text(text.clone())));
            return (&*name.text == "sigil_r").then_some(raw);
        }
        let (_, arguments) = self.target(tree)?;
        let mut spent = self.macros.spent.remove(&tree.span).unwrap_or_default();
        let outcome = self.run_macro(function, tree, &arguments, &mut spent);
        self.macros.spent.insert(tree.span, spent);
        Some(outcome.unwrap_or_else(|failure| self.failed(function, tree.span, failure)))
    }

    fn failed(&mut self, function: FunctionId, span: Span, failure: Failure) -> Tree {
        self.macros.stopped |= matches!(failure, Failure::Limit(_));
        if let Failure::Because(why) | Failure::Limit(why) = failure {
            let name = &self.world[function].signature.name;
            let error = Diagnostic::error(span, format!("the macro `{name}` failed: {why}"));
            self.report(error.with_related(self.world[function].span, "it is defined here"));
        }
        Syntax::new(span, Form::Error)
    }

    fn run_macro(
        &mut self,
        function: FunctionId,
        call: &Tree,
        arguments: &[Tree],
        spent: &mut Spent,
    ) -> Outcome<Tree> {
        if self.macros.stopped {
            return Err(Failure::Reported);
        }
        self.prepare(function)?;
        let expected = self.world[function].signature.parameters.len();
        if expected != arguments.len() {
            return Err(Failure::Because(format!(
                "it takes {}, not {}",
                counted(expected, "argument"),
                arguments.len()
            )));
        }
        let budget = &mut spent.budget;
        let values =
            arguments.iter().map(|tree| self.encode(tree, budget)).collect::<Outcome<_>>()?;
        let value = self.apply(&self.world[function].global.clone(), values, budget)?;
        let tree = self.decode(
            value,
            &mut Expansion { span: call.span, marks: FxHashMap::default() },
            budget,
        )?;
        spent.calls += 1;
        spent.growth = spent.growth.saturating_add(tree.size.saturating_sub(call.size));
        if spent.calls > CALL_LIMIT {
            return Err(Failure::Limit(
                "its expansion did not end within the limit of 100,000 macro calls".into(),
            ));
        }
        if spent.growth > GROWTH_LIMIT {
            return Err(Failure::Limit(
                "its expansion is larger than the limit of 2,000,000 trees".into(),
            ));
        }
        Ok(tree)
    }

    /// Resolves all that a macro may run.
    fn prepare(&mut self, function: FunctionId) -> Outcome<()> {
        self.settle();
        let mut reached = FxHashSet::default();
        let mut waiting = vec![Item::Function(function)];
        while let Some(item) = waiting.pop() {
            match item {
                Item::Function(function)
                    if !self.macros.ready.contains(&function) && reached.insert(function) =>
                {
                    self.resolve_function(function, false);
                    let Body::Resolved(uses) = &self.bodies[function.0] else {
                        let name = &self.world[function].signature.name;
                        return Err(Failure::Because(format!(
                            "it needs `{name}`, which needs its expansion"
                        )));
                    };
                    waiting.extend_from_slice(uses);
                }
                Item::Method(method) => {
                    let method = &self.world[method];
                    let instances = self.world[method.protocol].instances.values();
                    waiting.extend(
                        instances.filter_map(|(_, own)| own[method.index]).map(Item::Function),
                    );
                }
                Item::Variable(variable) => {
                    let Some((place, value)) = self.top_variables.get_mut(&variable) else {
                        continue;
                    };
                    let (place, Some(value)) = (*place, value.take()) else { continue };
                    let (node, uses) = self.at(place, |this| {
                        (this.expression(&value), std::mem::take(&mut this.context.uses))
                    });
                    self.world[variable]
                        .top
                        .as_mut()
                        .expect("a variable of the top level")
                        .for_macros = Some(node);
                    waiting.extend(uses);
                }
                _ => {}
            }
        }
        self.macros.ready.extend(reached);
        let known =
            [self.world.constructors.len(), self.world.tuple_sizes.len(), self.macros.instances];
        if std::mem::replace(&mut self.macros.known, known) != known {
            self.macros.sandbox = Sandbox::new(self.request.options.integers);
        }
        Ok(())
    }

    fn apply(
        &mut self,
        function: &Global,
        mut arguments: Vec<Value>,
        budget: &mut Budget,
    ) -> Outcome<Value> {
        let request = &mut *self.request;
        let mut supplier = |global: &Global| match global.space {
            Space::Vitamin | Space::VitaminLibrary => generate::for_macro(
                &self.world,
                request.sources,
                request.options,
                global,
                &mut self.diagnostics,
            ),
            _ => request.m.definition(global),
        };
        if arguments.is_empty() {
            arguments.push(Value::UNIT);
        }
        let function = self.macros.sandbox.global(function, budget, &mut supplier)?;
        Ok(self.macros.sandbox.apply(function, arguments, budget, &mut supplier)?)
    }

    fn apply_library(
        &mut self,
        name: &str,
        arguments: Vec<Value>,
        budget: &mut Budget,
    ) -> Outcome<Value> {
        self.apply(&Global::new(Space::VitaminLibrary, name), arguments, budget)
    }

    /// A literal or a list arrives as its value, and any other tree as a `Syntax`.
    fn encode(&mut self, tree: &Tree, budget: &mut Budget) -> Outcome<Value> {
        budget.charge(TREE_STEPS)?;
        let named = tree.name().and_then(|name| self.lookup(Namespace::Value, name));
        let literal = match (&tree.form, &named) {
            (Form::Literal(literal), _) | (_, Some(Binding::Literal(literal))) => literal,
            (Form::List(items), _) => {
                let items =
                    items.iter().map(|item| crate::stack::deep(|| self.encode(item, budget)));
                return Ok(Value::list(items.collect::<Outcome<Vec<_>>>()?));
            }
            (Form::Error, _) => return Err(Failure::Reported),
            _ => {
                let text = print::pieces(tree, &[]).remove(0);
                let number = self.macros.add_template(Template {
                    tree: tree.clone(),
                    holes: Vec::new(),
                    home: None,
                });
                return self.apply_library(
                    "written-tree",
                    vec![Value::integer(number.into()), Value::text(text)],
                    budget,
                );
            }
        };
        Ok(match literal {
            Literal::Integer(integer) => Value::integer(integer.clone()),
            Literal::Real(real) => Value::Real(*real),
            Literal::Complex(re, im) => {
                self.apply_library("new-complex", vec![Value::Real(*re), Value::Real(*im)], budget)?
            }
            Literal::Text(text) => Value::text(&**text),
            Literal::Boolean(value) => Value::boolean(*value),
            Literal::Nil => Value::UNIT,
        })
    }

    fn decode(
        &mut self,
        value: Value,
        expansion: &mut Expansion,
        budget: &mut Budget,
    ) -> Outcome<Tree> {
        budget.charge(TREE_STEPS)?;
        let description = items(&self.apply_library("describe", vec![value], budget)?);
        let mut each = |this: &mut Self, list: &Value, budget: &mut Budget| {
            let decoded = items(list)
                .into_iter()
                .map(|item| crate::stack::deep(|| this.decode(item, expansion, budget)));
            decoded.collect::<Outcome<Vec<_>>>()
        };
        let form = match (text(&description[0]), &description[1..]) {
            ("syntax", [Value::Integer(number), fillings]) => {
                let template = self.macros.templates[*number as usize].clone();
                let fillings = each(self, fillings, budget)?
                    .into_iter()
                    .zip(&template.holes)
                    .map(spread)
                    .collect();
                budget
                    .charge(template.home.map_or(0, |_| template.tree.size as u64 * TREE_STEPS))?;
                return Ok(self.fill(&template, fillings, expansion));
            }
            ("list", [list]) => Form::List(each(self, list, budget)?),
            ("tuple", [list]) => {
                let comma = self.operators.infix(",").expect("a standard operator")[0].clone();
                let parentheses =
                    self.operators.prefix("(").expect("a standard operator")[1].clone();
                let parts = Form::Operator(comma, each(self, list, budget)?);
                Form::Operator(parentheses, vec![Syntax::new(expansion.span, parts)])
            }
            (kind, parts) => Form::Literal(literal(kind, parts)?),
        };
        Ok(Syntax::new(expansion.span, form))
    }
}

/// What `splice` inserts is the items of a list, not the list.
fn spread((filling, hole): (Tree, &Tree)) -> Tree {
    match &filling.form {
        Form::List(items) if is_splice(hole) => {
            Syntax::new(filling.span, Form::Sequence(items.clone()))
        }
        _ => filling,
    }
}

fn literal(kind: &str, parts: &[Value]) -> Outcome<Literal> {
    Ok(match (kind, parts) {
        ("integer", [digits]) => Literal::Integer(text(digits).parse().expect("an integer's text")),
        ("real", [Value::Real(real)]) => Literal::Real(*real),
        ("complex", [Value::Real(re), Value::Real(im)]) => Literal::Complex(*re, *im),
        ("string", [string]) => Literal::Text(text(string).into()),
        ("true" | "false", []) => Literal::Boolean(kind == "true"),
        ("nil", []) => Literal::Nil,
        _ => return Err(Failure::Because(format!("it gave {kind}, which is not syntax"))),
    })
}

fn text(value: &Value) -> &str {
    if let View::Text(text) = value.view() { text } else { "" }
}

fn items(mut list: &Value) -> Vec<Value> {
    let mut items = Vec::new();
    while let View::Cons(head, tail) = list.view() {
        items.push(head.clone());
        list = tail;
    }
    items
}
