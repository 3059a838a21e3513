//! What a name means: among the locals, in the enclosing modules, or where its macro was written.

use super::{Place, Resolver};
use crate::core::{Name, Primitive};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Identifier, Literal, Mark};
use crate::vitamin::tree::{DataId, FunctionId, Item, ProtocolId};
use crate::vitamin::types::Type;
use rustc_hash::FxHashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Namespace {
    Value,
    Type,
    Module,
}

pub type Key = (Namespace, Identifier);

#[derive(Clone, Debug, PartialEq)]
pub enum Binding {
    Item(Item),
    Macro(FunctionId),
    Keyword(Keyword),
    Literal(Literal),
    Primitive(Primitive),
    /// A definition in an M file, by its own name.
    M(Name),
    Type(Type),
    Data(DataId),
    Alias(usize),
    Protocol(ProtocolId),
    Module(ModuleId),
    /// Each of these modules brings in something else by this name.
    Ambiguous(Vec<ModuleId>),
    /// Stands for something whose error is already reported.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Keyword {
    Break,
    Continue,
    Quote,
    Unquote,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct ModuleId(usize);

impl ModuleId {
    pub const LIBRARY: ModuleId = ModuleId(0);
}

/// A statement's number, and then that of the statement among those that a macro made of it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position(pub u32, pub u32);

pub struct Module {
    pub name: Name,
    /// What the names of its globals start with.
    pub prefix: String,
    pub parent: Option<ModuleId>,
    /// The module of its whole file.
    pub root: ModuleId,
    /// By position. There are several if a variable is declared again.
    pub members: FxHashMap<Key, Vec<Member>>,
    /// Which modules bring in each name.
    pub imports: FxHashMap<Key, Vec<ModuleId>>,
}

pub struct Member {
    pub binding: Binding,
    pub span: Option<Span>,
    pub position: Position,
}

/// Where a quoted name was written, and the mark that it had there.
#[derive(Clone, Copy)]
pub struct Origin {
    pub place: Place,
    /// How many of the locals were in scope.
    pub height: usize,
    pub mark: Mark,
}

#[derive(Default)]
pub struct Scopes {
    modules: Vec<Module>,
    /// Each with the height at which it was bound.
    locals: FxHashMap<Key, Vec<(usize, Binding)>>,
    bound: Vec<Key>,
    origins: Vec<Origin>,
}

impl std::ops::Index<ModuleId> for Scopes {
    type Output = Module;

    fn index(&self, module: ModuleId) -> &Module {
        &self.modules[module.0]
    }
}

impl std::ops::IndexMut<ModuleId> for Scopes {
    fn index_mut(&mut self, module: ModuleId) -> &mut Module {
        &mut self.modules[module.0]
    }
}

impl Scopes {
    pub fn new_module(&mut self, name: Name, prefix: String, parent: Option<ModuleId>) -> ModuleId {
        let module = ModuleId(self.modules.len());
        let root = parent.map_or(module, |parent| self[parent].root);
        let (members, imports) = Default::default();
        self.modules.push(Module { name, prefix, parent, root, members, imports });
        module
    }

    pub fn new_mark(&mut self, origin: Origin) -> Mark {
        self.origins.push(origin);
        Mark(self.origins.len() as u32)
    }

    pub fn height(&self) -> usize {
        self.bound.len()
    }

    pub fn bind(&mut self, key: Key, binding: Binding) {
        self.locals.entry(key.clone()).or_default().push((self.bound.len(), binding));
        self.bound.push(key);
    }

    pub fn unwind(&mut self, height: usize) {
        for key in self.bound.drain(height..) {
            self.locals.entry(key).or_default().pop();
        }
    }

    /// The innermost local of this name that was bound between two heights.
    pub fn local(&self, key: &Key, floor: usize, ceiling: usize) -> Option<&(usize, Binding)> {
        let all = self.locals.get(key)?;
        all[..all.partition_point(|local| local.0 < ceiling)]
            .last()
            .filter(|local| local.0 >= floor)
    }

    /// What a module offers to others.
    pub fn member(&self, module: ModuleId, key: &Key) -> Option<&Binding> {
        Some(&self[module].members.get(key)?.last()?.binding)
    }

    /// The module and those around it.
    pub fn enclosing(&self, module: ModuleId) -> impl Iterator<Item = ModuleId> {
        std::iter::successors(Some(module), |&inner| self[inner].parent)
    }

    /// With `ahead`, a variable counts even if its declaration is still to come.
    pub fn top_level(&self, place: Place, key: &Key, ahead: bool) -> Option<Binding> {
        self.enclosing(place.module).find_map(|module| {
            let own = self[module].members.get(key).and_then(|members| {
                let behind = members.partition_point(|member| member.position < place.position);
                let member = &members[behind.saturating_sub(1)];
                (behind > 0 || ahead || !member.binding.is_variable()).then_some(&member.binding)
            });
            own.cloned().or_else(|| self.imported(module, key))
        })
    }

    fn imported(&self, module: ModuleId, key: &Key) -> Option<Binding> {
        match &self[module].imports.get(key)?[..] {
            &[source] => self.member(source, key).cloned(),
            sources => Some(Binding::Ambiguous(sources.to_vec())),
        }
    }

    /// The names that may be meant here, in no order.
    pub fn visible(&self, module: ModuleId, namespace: Namespace) -> impl Iterator<Item = &Name> {
        let modules = self.enclosing(module).chain([ModuleId::LIBRARY]).map(|module| &self[module]);
        let top = modules.flat_map(|module| module.members.keys().chain(module.imports.keys()));
        let keys = self.bound.iter().chain(top).filter(move |key| key.0 == namespace);
        keys.map(|key| &key.1.text).filter(|name| !is_hidden(name))
    }
}

impl Binding {
    fn is_variable(&self) -> bool {
        matches!(self, Binding::Item(Item::Variable(_)))
    }
}

/// Whether a name in the library is for the library and the compiler alone.
fn is_hidden(name: &str) -> bool {
    name.starts_with('%') || name.ends_with(')')
}

impl Resolver<'_, '_, '_> {
    /// Reports nothing.
    pub fn lookup(&self, namespace: Namespace, name: &Identifier) -> Option<Binding> {
        let mut key = (namespace, name.clone());
        let (mut place, mut ceiling) = (self.context.place, usize::MAX);
        let mut ahead = !self.context.in_script;
        loop {
            if let Some((_, local)) = self.scopes.local(&key, self.context.floor, ceiling) {
                return Some(local.clone());
            }
            if let Some(found) = self.scopes.top_level(place, &key, ahead) {
                return Some(found);
            }
            let Some(origin) = (key.1.mark.0 as usize).checked_sub(1) else { break };
            let origin = self.scopes.origins[origin];
            (place, ceiling, key.1.mark, ahead) = (origin.place, origin.height, origin.mark, true);
        }
        // A lambda may be called after a later variable has its value.
        let later =
            || self.scopes.top_level(place, &key, true).filter(|_| self.context.in_function);
        self.outermost(&key).or_else(later)
    }

    /// What the M files or the library mean by a name.
    pub fn outermost(&self, key: &Key) -> Option<Binding> {
        let text = &key.1.text;
        if self.in_library() {
            return Primitive::named(text.strip_prefix('@')?).map(Binding::Primitive);
        }
        let in_m =
            self.m_names.get(text.replace('-', "_").as_str()).filter(|_| key.0 == Namespace::Value);
        let in_library = || self.scopes.member(ModuleId::LIBRARY, key).filter(|_| !is_hidden(text));
        in_m.cloned().map(Binding::M).or_else(|| in_library().cloned())
    }

    /// Adds a name to the present module or, inside a function or block, to the locals.
    pub fn declare(&mut self, key: Key, span: Span, binding: Binding, local: bool) {
        if local {
            return self.scopes.bind(key, binding);
        }
        if let (true, Binding::Item(item)) = (self.in_library(), &binding) {
            self.world.library.insert(key.1.text.clone(), item.clone());
        }
        let Place { module, position } = self.context.place;
        let message = format!("`{}` is defined twice", key.1.text);
        let members = self.scopes[module].members.entry(key).or_default();
        // A variable hides whatever had its name before it.
        if let Some(first) =
            members.last().filter(|_| !binding.is_variable()).and_then(|other| other.span)
        {
            if first.file == span.file {
                let error = Diagnostic::error(span, message);
                return self.diagnostics.push(error.with_related(first, "first defined here"));
            }
            // A later entry of an interactive session replaces it.
            members.clear();
        }
        let index = members.partition_point(|member| member.position <= position);
        members.insert(index, Member { binding, span: Some(span), position });
    }
}
