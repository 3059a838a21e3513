//! The top level of a file: its unordered declarations, its modules, and `use`.

use super::patterns::bound_names;
use super::scope::{Binding, Key, ModuleId, Namespace, Position};
use super::{Context, Place, Resolver};
use crate::diagnostic::Diagnostic;
use crate::vitamin::syntax::{Form, Identifier, Mark, Standard, Tree, annotated, items};
use crate::vitamin::tree::{Item, Kind, Node, Role, Statement, TopLevel};

const NAMESPACES: [Namespace; 3] = [Namespace::Value, Namespace::Type, Namespace::Module];

/// The statements that run, as opposed to those that only declare.
type Script = Vec<(Place, Tree)>;

impl Resolver<'_, '_, '_> {
    pub fn top_level(&mut self, module: ModuleId, trees: &[Tree]) -> Vec<Statement> {
        let mut written = Script::new();
        let mut position = Position(self.files.statements_seen, 0);
        self.enter(module, trees, &mut |position| position.0 += 1, &mut position, &mut written);
        self.files.statements_seen = position.0;
        self.import_from(0, false);
        let script = self.expand_top_level(written);
        self.import_from(0, true);
        self.pending.uses.clear();
        self.settle();
        let mut statements = Vec::new();
        for (place, tree) in script {
            let floor = self.scopes.height();
            let context = Context { floor, in_script: true, ..Context::top(place) };
            statements.push(self.within(context, |this| this.top_statement(&tree)));
        }
        self.resolve_pending_functions();
        statements
    }

    /// Declares what the statements declare, and adds the rest to the script.
    fn enter(
        &mut self,
        module: ModuleId,
        trees: &[Tree],
        advance: &mut dyn FnMut(&mut Position),
        position: &mut Position,
        script: &mut Script,
    ) {
        for tree in trees {
            advance(position);
            let place = Place { module, position: *position };
            self.at(place, |this| match (&tree.form, tree.standard()) {
                (Form::Sequence(parts), _) => this.enter(module, parts, advance, position, script),
                (_, Some((Standard::Module, [name, body]))) => {
                    if let Some((inner, body)) = this.declare_module(name, body) {
                        this.enter(inner, body, advance, position, script);
                    }
                }
                (_, Some((Standard::Use, _))) => this.pending.uses.push((place, tree.clone())),
                (_, Some((Standard::Fun, _))) => this.declare_function(tree, false),
                (_, Some((keyword @ (Standard::Let | Standard::Var), [pattern, value]))) => {
                    this.declare_variables(keyword, pattern, value);
                    script.push((place, tree.clone()));
                }
                _ if this.declaration(tree, false) => {}
                _ => script.push((place, tree.clone())),
            });
        }
    }

    /// Enters a declaration that means the same at any depth; false if the tree is none.
    pub fn declaration(&mut self, tree: &Tree, local: bool) -> bool {
        match tree.standard() {
            Some((Standard::Def, _)) => self.declare_function(tree, local),
            Some((Standard::Type, [head, meaning])) => self.declare_alias(head, meaning, local),
            Some((Standard::Data, [head, cases])) => self.declare_data(head, cases, local),
            Some((Standard::Protocol, [head, body])) => self.declare_protocol(head, body, local),
            Some((Standard::Instance, _)) => {
                self.pending.instances.push((self.context.place, tree.clone()))
            }
            _ => return false,
        }
        true
    }

    /// Replaces each statement that is a macro call by what it declares and runs.
    fn expand_top_level(&mut self, mut waiting: Script) -> Script {
        let mut script = Script::new();
        let mut made = 0;
        waiting.reverse();
        while let Some((place, tree)) = waiting.pop() {
            let floor = self.scopes.height();
            let context = Context { floor, in_script: true, ..Context::top(place) };
            let Some(expansion) = self.within(context, |this| this.expand_once(&tree)) else {
                script.push((place, tree));
                continue;
            };
            let (mut position, mut inner) = (place.position, Script::new());
            let mut advance = |position: &mut Position| {
                made += 1;
                position.1 = made;
            };
            let known_uses = self.pending.uses.len();
            self.enter(place.module, &[expansion], &mut advance, &mut position, &mut inner);
            self.import_from(known_uses, false);
            waiting.extend(inner.into_iter().rev());
        }
        script
    }

    fn top_statement(&mut self, tree: &Tree) -> Statement {
        if let Some((Standard::Let | Standard::Var, _)) = tree.standard() {
            return self.variables(tree, true);
        }
        let node = self.expression(tree);
        if !self.request.interactive || !self.request.files.contains(&tree.span.file) {
            return Statement::Do(node);
        }
        Statement::Do(Node {
            span: tree.span,
            kind: self.library_call("%echo", tree.span, vec![node]),
        })
    }

    fn declare_variables(&mut self, keyword: Standard, pattern: &Tree, value: &Tree) {
        let is_plain = keyword == Standard::Let && annotated(pattern).0.name().is_some();
        let role = if keyword == Standard::Let { Role::Let } else { Role::Var };
        for (name, span) in bound_names(pattern) {
            let variable = self.new_variable(&name, span, role);
            let global = self.new_global(&name.text);
            self.world.globals.insert(global.clone(), Item::Variable(variable));
            let shared = self.request.interactive;
            let starts_as_literal = is_plain && !shared && matches!(value.form, Form::Literal(_));
            self.world[variable].top =
                Some(TopLevel { global, shared, starts_as_literal, for_macros: None });
            self.top_variables
                .insert(variable, (self.context.place, is_plain.then(|| value.clone())));
            self.declare(
                (Namespace::Value, name),
                span,
                Binding::Item(Item::Variable(variable)),
                false,
            );
        }
    }

    fn declare_module<'t>(
        &mut self,
        name: &Tree,
        body: &'t Tree,
    ) -> Option<(ModuleId, &'t [Tree])> {
        let identifier = self.name(name, "the name of a module")?;
        let parent = self.context.place.module;
        let prefix = format!("{}{}.", self.scopes[parent].prefix, identifier.text);
        let module =
            self.scopes.new_module(identifier.text.clone(), shortened(prefix), Some(parent));
        self.declare((Namespace::Module, identifier), name.span, Binding::Module(module), false);
        Some((module, self.declarations_in(body, "a module")))
    }

    /// The statements between the braces of a module, protocol, instance or match.
    pub fn declarations_in<'t>(&mut self, body: &'t Tree, what: &str) -> &'t [Tree] {
        match &body.form {
            Form::Braces(None, statements) | Form::Sequence(statements) => return statements,
            Form::Error => Kind::Error,
            _ => self.error(body.span, format!("the body of {what} must be `{{ … }}`")),
        };
        &[]
    }

    /// Until the last time, what is missing may yet be declared by a macro or another `use`.
    fn import_from(&mut self, first: usize, last_time: bool) {
        for index in first..self.pending.uses.len() {
            let (place, tree) = self.pending.uses[index].clone();
            self.at(place, |this| {
                let path = tree.after("use").expect("a use names a module");
                let ready = this.module(path).filter(|&source| this.has_all_listed(&tree, source));
                if last_time || ready.is_some() {
                    this.import(&tree, false);
                }
            });
        }
    }

    /// Carries out a `use`. Doing so again changes nothing.
    pub fn import(&mut self, tree: &Tree, local: bool) {
        let path = tree.after("use").expect("a use names a module");
        let Some(source) = self.required_module(path) else { return };
        let module = self.context.place.module;
        if let Some(alias) = tree.after("as") {
            let Some(name) = self.name(alias, "a name for the module") else { return };
            let (key, binding) = ((Namespace::Module, name), Binding::Module(source));
            if local || self.scopes.member(module, &key) != Some(&binding) {
                self.declare(key, alias.span, binding, local);
            }
            return;
        }
        for key in self.imported_names(tree, source) {
            if local {
                let binding = self.scopes.member(source, &key).expect("a member").clone();
                self.scopes.bind(key, binding);
            } else {
                let sources = self.scopes[module].imports.entry(key).or_default();
                sources.extend((!sources.contains(&source)).then_some(source));
            }
        }
    }

    fn has_all_listed(&self, tree: &Tree, source: ModuleId) -> bool {
        listed(tree)
            .iter()
            .all(|item| item.name().is_some_and(|name| self.meanings(source, name).count() > 0))
    }

    /// The namespaces in which a module has a name.
    fn meanings(&self, source: ModuleId, name: &Identifier) -> impl Iterator<Item = Key> {
        let keys = NAMESPACES.map(|namespace| (namespace, Identifier::written(name.text.clone())));
        keys.into_iter().filter(move |key| self.scopes.member(source, key).is_some())
    }

    fn imported_names(&mut self, tree: &Tree, source: ModuleId) -> Vec<Key> {
        let mut keys = Vec::new();
        for item in listed(tree) {
            let Some(name) = self.name(item, "a name") else { continue };
            let known = keys.len();
            keys.extend(self.meanings(source, &name));
            if keys.len() == known {
                self.no_member(source, &name.text, item.span);
            }
        }
        if tree.after("show").is_some() {
            return keys;
        }
        let members = self.scopes[source].members.keys();
        members.filter(|key| key.1.mark == Mark::WRITTEN && !keys.contains(key)).cloned().collect()
    }

    fn required_module(&mut self, path: &Tree) -> Option<ModuleId> {
        let binding = if let Some([outer, inner]) = path.holes(Standard::Dot) {
            let (outer, name) =
                (self.required_module(outer)?, self.name(inner, "the name of a module")?);
            self.require_member(outer, Namespace::Module, &name.text, inner.span)
        } else {
            let name = self.name(path, "the name of a module")?;
            let in_file = self
                .lookup(Namespace::Module, &name)
                .is_none()
                .then(|| self.file_module(&name.text, path.span));
            match in_file.flatten() {
                Some(module) => Binding::Module(module),
                None => self.require(Namespace::Module, &name, path.span),
            }
        };
        if let Binding::Module(module) = binding {
            return Some(module);
        }
        self.files.any_lost = true;
        None
    }

    /// The module that a tree before a dot names, if it names one.
    pub fn module(&mut self, path: &Tree) -> Option<ModuleId> {
        let binding = if let Some([outer, inner]) = path.holes(Standard::Dot) {
            let key = (Namespace::Module, Identifier::written(inner.name()?.text.clone()));
            let outer = crate::stack::deep(|| self.module(outer))?;
            self.scopes.member(outer, &key)?.clone()
        } else {
            let name = path.name()?;
            let value = self.lookup(Namespace::Value, name);
            match self.lookup(Namespace::Module, name) {
                _ if matches!(value, Some(Binding::Item(Item::Variable(_)))) => return None,
                Some(binding) => self.unambiguous(binding, &name.text, path.span),
                None if value.is_none()
                    || self.files.used.contains(&(path.span.file, name.text.clone())) =>
                {
                    Binding::Module(self.file_module(&name.text, path.span)?)
                }
                None => return None,
            }
        };
        if let Binding::Module(module) = binding { Some(module) } else { None }
    }

    pub fn name(&mut self, tree: &Tree, what: &str) -> Option<Identifier> {
        match &tree.form {
            Form::Name(name) => return Some(name.clone()),
            Form::Error => Kind::Error,
            _ => self.report(Diagnostic::error(tree.span, format!("expected {what}"))),
        };
        None
    }
}

/// The names after `show` or `hide`.
fn listed(import: &Tree) -> &[Tree] {
    import.after("show").or(import.after("hide")).map_or(&[], items)
}

/// Keeps the names of globals short, however deep their modules are nested.
fn shortened(prefix: String) -> String {
    prefix[prefix.ceil_char_boundary(prefix.len().saturating_sub(100))..].to_owned()
}
