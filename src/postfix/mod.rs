//! The front end for the postfix language.
//!
//! The stack exists only at compile time: `translate` follows it to build ordinary expressions.
//! Late binding is settled here too. A function is translated when a statement first reaches it,
//! under the names in force there, and again if a name that it depends on has changed since.
//!
//! ```text
//! f := λ a . a 1 +;  g := λ a . a f;  1 g;   =>   (def f …) (def g (fn [a] (f a)))
//! f := λ a . a 2 *;                   5 g;   =>   (def f.2 …) (def g.2 (fn [a] (f.2 a)))
//! ```

mod atom;
mod names;
mod parse;
mod token;
mod translate;

use crate::core::{Definition, Expr, Global, Name, Primitive, Program, Space, Var};
use crate::diagnostic::{Diagnostic, Severity};
use crate::m::Library;
use crate::options::{Integers, Options};
use crate::source::{FileId, SourceMap, Span};
use names::{Binding, Function, Names};
use parse::{Expression, Item, Statement};
use rustc_hash::{FxHashMap, FxHashSet};
use std::rc::Rc;
use translate::Translator;

pub use token::is_incomplete;

/// How many items may be translated again because of reassignments, which can otherwise make a
/// program's size quadratic.
const MOST_RETRANSLATED: usize = 2_000_000;

/// The postfix files of one program, which share their names.
pub struct Compiler {
    integers: Integers,
    names: Names,
    /// Where each name is first assigned, which may be still to come.
    assignments: FxHashMap<Name, Span>,
    retranslated: usize,
    diagnostics: Vec<Diagnostic>,
    /// A body may be checked many times, but each of its faults is reported once.
    reported: FxHashSet<(Option<Span>, String)>,
}

impl Compiler {
    pub fn new(options: &Options) -> Compiler {
        Compiler {
            integers: options.integers,
            names: Names::default(),
            assignments: FxHashMap::default(),
            retranslated: 0,
            diagnostics: Vec::new(),
            reported: FxHashSet::default(),
        }
    }

    /// Appends a file's statements, and the definitions that they reach.
    pub fn add_file(
        &mut self,
        sources: &SourceMap,
        file: FileId,
        library: &Library,
        program: &mut Program,
    ) {
        let statements = parse::parse(sources.file(file), file, &mut self.diagnostics);
        for (name, span) in statements.iter().filter_map(|statement| statement.target.clone()) {
            self.assignments.entry(name).or_insert(span);
        }
        for statement in statements {
            self.statement(statement, library, program);
        }
    }

    /// Adds the function that a name now means, as if a statement had reached it.
    pub fn function(
        &mut self,
        name: &str,
        library: &Library,
        program: &mut Program,
    ) -> Option<Global> {
        let function = self.names.function(&name.into())?;
        let global = self.names.reach(&function);
        self.translate_reached(function.span, library, program);
        Some(global)
    }

    /// Those that have been assigned, in no order.
    pub fn names(&self) -> Vec<Name> {
        self.names.all().cloned().collect()
    }

    /// Checks the functions that nothing reached, and gives all that was found, in source order.
    pub fn finish(mut self, library: &Library) -> Vec<Diagnostic> {
        for function in self.names.functions() {
            self.check_if_unreached(&function, library);
        }
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span);
        self.diagnostics
    }

    fn statement(&mut self, statement: Statement, library: &Library, program: &mut Program) {
        let Statement { target, value, span } = statement;
        let Some((name, _)) = target else {
            let value = value.and_then(|value| Translator::new(self, library).statement(&value));
            program.statements.extend(value.map(|value| define(print(value, span), span)));
            return self.translate_reached(span, library, program);
        };
        let binding = match value {
            Some(value) => self.assign(&name, value, span, library, program),
            None => Binding::Broken,
        };
        self.translate_reached(span, library, program);
        if let Some(replaced) = self.names.function(&name) {
            self.check_if_unreached(&replaced, library);
        }
        self.names.assign(name, binding);
    }

    fn assign(
        &mut self,
        name: &Name,
        mut value: Expression,
        span: Span,
        library: &Library,
        program: &mut Program,
    ) -> Binding {
        let alone = value.items.len() == 1;
        let is_lambda = |(item, _): &mut (Item, Span)| alone && matches!(item, Item::Lambda(_));
        if let Some((Item::Lambda(lambda), _)) = value.items.pop_if(is_lambda) {
            return Binding::Function(Rc::new(Function::new(name.clone(), lambda, span)));
        }
        let Some(value) = Translator::new(self, library).statement(&value) else {
            return Binding::Broken;
        };
        // Most numbers are given once, and then need no cell.
        let safe =
            |number: &num_bigint::BigInt| self.integers == Integers::Big || number.bits() < 15;
        if matches!(&value, Expr::Integer(number, _) if safe(number)) && !self.names.has(name) {
            let global = self.names.new_global(name);
            program.definitions.insert(global.clone(), define(value, span));
            return Binding::Constant(global);
        }
        let cell = Global::new(Space::Postfix, format!("{name}.cell"));
        let empty = Expr::Primitive(Primitive::CellNew, vec![Expr::Integer(0.into(), span)], span);
        program.definitions.entry(cell.clone()).or_insert(define(empty, span));
        let store =
            Expr::Primitive(Primitive::CellSet, vec![Expr::Global(cell.clone()), value], span);
        program.statements.push(Definition { blame: Some(name.clone()), ..define(store, span) });
        Binding::Variable(cell)
    }

    fn translate_reached(&mut self, statement: Span, library: &Library, program: &mut Program) {
        while let Some((global, function)) = self.names.next_reached() {
            if function.reached.replace(true) && !self.may_retranslate(&function, statement) {
                continue;
            }
            let known = self.diagnostics.len();
            let body = Translator::new(self, library).function(&function);
            let blame = Some(function.name.clone());
            program.definitions.insert(global, Definition { blame, ..define(body, function.span) });
            for error in &mut self.diagnostics[known..] {
                error
                    .related
                    .push((statement, format!("this statement reaches `{}`", function.name)));
            }
        }
    }

    fn may_retranslate(&mut self, function: &Function, statement: Span) -> bool {
        let before = self.retranslated;
        self.retranslated += function.size;
        if before <= MOST_RETRANSLATED && self.retranslated > MOST_RETRANSLATED {
            let message = "reassigned functions make the program larger than the limit of \
                           2,000,000 copied items";
            let hint = "each reassignment copies the functions that depend on the name";
            self.diagnostics.push(Diagnostic::error(statement, message).with_hint(hint));
        }
        self.retranslated <= MOST_RETRANSLATED
    }

    fn check_if_unreached(&mut self, function: &Function, library: &Library) {
        if !function.reached.get() {
            let known = self.diagnostics.len();
            Translator::new(self, library).check_only(function);
            self.diagnostics[known..].iter_mut().for_each(|it| it.severity = Severity::Warning);
        }
    }

    fn report(&mut self, error: Diagnostic) {
        if self.reported.insert((error.span, error.message.clone())) {
            self.diagnostics.push(error);
        }
    }
}

fn define(body: Expr, span: Span) -> Definition {
    Definition { body, span, blame: None, curried: false }
}

fn print(value: Expr, span: Span) -> Expr {
    let number = Expr::Primitive(Primitive::PrintInteger, vec![value], span);
    let newline = Expr::Primitive(Primitive::PrintNewline, Vec::new(), span);
    Expr::Let(vec![(Var::fresh(""), number)], newline.into())
}
