//! Blocks, and the statements that bind names in them.

use super::annotations::Unknown;
use super::patterns::Binder;
use super::scope::{Binding, Namespace};
use super::{Resolver, nil};
use crate::diagnostic::Diagnostic;
use crate::vitamin::syntax::{Form, Standard, Tree, annotated};
use crate::vitamin::tree::{Item, Kind, Node, Role, Statement};
use crate::vitamin::types::Type;
use rustc_hash::FxHashMap;
use std::rc::Rc;

impl Resolver<'_, '_, '_> {
    /// The body of a function, branch or loop, where braces make a block.
    pub fn body(&mut self, tree: &Tree) -> Node {
        let statements = match &tree.form {
            Form::Braces(None, statements) => statements,
            _ => match self.expand_once(tree) {
                Some(expansion) => return crate::stack::deep(|| self.body(&expansion)),
                None if is_declaration(tree) => std::slice::from_ref(tree),
                None => return self.expression(tree),
            },
        };
        Node { span: tree.span, kind: crate::stack::deep(|| self.block(statements)) }
    }

    pub fn block(&mut self, trees: &[Tree]) -> Kind {
        self.scoped(|this| {
            let mut waiting: Vec<Tree> = trees.iter().rev().cloned().collect();
            let mut statements = Vec::new();
            while let Some(tree) = waiting.pop() {
                if let Form::Sequence(parts) = &tree.form {
                    waiting.extend(parts.iter().rev().cloned());
                } else if let Some(expansion) = this.expand_once(&tree) {
                    waiting.push(expansion);
                } else {
                    statements.push(this.statement(tree, &mut waiting));
                }
            }
            Kind::Block(statements)
        })
    }

    /// `waiting` has the statements that follow, last first.
    fn statement(&mut self, tree: Tree, waiting: &mut Vec<Tree>) -> Statement {
        match tree.standard() {
            Some((Standard::Let | Standard::Var, _)) => return self.variables(&tree, false),
            Some((Standard::Fun, _)) => {
                let next = || waiting.pop_if(|next| next.holes(Standard::Fun).is_some());
                let neighbours: Vec<Tree> =
                    [tree].into_iter().chain(std::iter::from_fn(next)).collect();
                return self.local_functions(&neighbours);
            }
            Some((Standard::Use, _)) => self.import(&tree, true),
            Some((Standard::Module, _)) => {
                drop(self.error(tree.span, "a module cannot stand inside a block"))
            }
            _ if is_declaration(&tree) => self.local_declaration(&tree),
            _ => return Statement::Do(self.expression(&tree)),
        }
        Statement::Do(nil(tree.span))
    }

    fn local_declaration(&mut self, tree: &Tree) {
        let outer = std::mem::take(&mut self.pending);
        self.declaration(tree, true);
        self.settle_declarations(true);
        for function in std::mem::replace(&mut self.pending, outer).functions {
            self.resolve_function(function, true);
        }
    }

    fn local_functions(&mut self, trees: &[Tree]) -> Statement {
        let mut seen = FxHashMap::default();
        let mut named = Vec::new();
        for tree in trees {
            let written = tree.after("fun").unwrap_or(tree);
            let Some(name) = self.name(written, "a name") else { continue };
            if let Some(first) = seen.insert(name.clone(), written.span) {
                let error =
                    Diagnostic::error(written.span, format!("`{}` is defined twice", name.text));
                self.report(error.with_related(first, "first defined here"));
            }
            named.push((self.bind_variable(name, written.span, Role::Function), tree));
        }
        let functions = named.into_iter().map(|(variable, tree)| {
            let outer = self.context.type_parameters.len();
            let signature = Rc::new(self.signature(tree));
            let lambda = crate::stack::deep(|| self.function_body(tree, signature));
            self.context.type_parameters.truncate(outer);
            (variable, lambda)
        });
        Statement::Functions(functions.collect())
    }

    /// A `let` or `var`. At the top level, its variables are already declared.
    pub fn variables(&mut self, tree: &Tree, top: bool) -> Statement {
        let Some((keyword, [pattern, value])) = tree.standard() else {
            unreachable!("a let or var")
        };
        let role = if keyword == Standard::Let { Role::Let } else { Role::Var };
        let (subject, annotation) = annotated(pattern);
        let name = subject.name().filter(|name| role == Role::Let && &*name.text != "_");
        if let (Some(name), Form::Braces(parameters, statements)) = (name, &value.form) {
            let declared =
                annotation.map_or(Type::Any, |tree| self.annotation(tree, Unknown::Anything));
            let variable = self.binder(Binder::Let { role, top }, name, subject.span);
            self.scopes
                .bind((Namespace::Value, name.clone()), Binding::Item(Item::Variable(variable)));
            if top {
                self.context.own_variable = Some(variable);
            }
            let parameters = parameters.as_deref().unwrap_or_default();
            let lambda = crate::stack::deep(|| {
                self.anonymous(name.text.clone(), value.span, parameters, statements)
            });
            return Statement::Recursive(variable, declared, lambda);
        }
        let value = self.expression(value);
        Statement::Let(self.pattern(pattern, Binder::Let { role, top }), value)
    }
}

pub fn is_declaration(tree: &Tree) -> bool {
    use Standard::{Data, Def, Fun, Instance, Let, Module, Protocol, Type, Use, Var};
    matches!(
        tree.standard(),
        Some((Let | Var | Fun | Def | Type | Data | Protocol | Instance | Module | Use, _))
    )
}
