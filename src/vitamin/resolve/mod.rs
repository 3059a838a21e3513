//! Reads a program's files, expands their macros, and ties each name to what it means.
//!
//! A file's declarations are entered first, so that they are unordered. A function's body is
//! resolved after the file's statements, or sooner if a macro needs it.

mod annotations;
mod blocks;
mod calls;
mod data;
mod expressions;
mod files;
mod functions;
mod macros;
mod modules;
mod patterns;
mod print;
mod protocols;
mod quote;
mod scope;
mod unbound;

pub use files::standard_operators;

use super::Request;
use super::read::Table;
use super::syntax::{Literal, Tree};
use super::tree::{DataId, FunctionId, Item, Kind, Node, ProtocolId, VariableId, World};
use crate::core::{Global, Name, Space};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use annotations::Alias;
use files::Files;
use functions::Body;
use macros::Macros;
use rustc_hash::FxHashMap;
use scope::{ModuleId, Position, Scopes};
use std::rc::Rc;

pub struct Resolved {
    pub world: World,
    pub diagnostics: Vec<Diagnostic>,
    /// What is in scope at the end of an interactive session.
    pub names: Vec<Name>,
}

pub fn resolve(request: &mut Request) -> Resolved {
    let operators = standard_operators(request.sources);
    let m_names = request.m.names().into_iter();
    let mut resolver = Resolver {
        m_names: m_names.map(|name| (name.replace('-', "_").into(), name)).collect(),
        macros: Macros::new(request.options.integers),
        request,
        world: World::default(),
        diagnostics: Vec::new(),
        operators: Rc::new(operators),
        scopes: Scopes::default(),
        files: Files::default(),
        context: Context::top(Place { module: ModuleId::LIBRARY, position: Position::default() }),
        pending: Pending::default(),
        bodies: Vec::new(),
        aliases: Vec::new(),
        top_variables: FxHashMap::default(),
        spellings: FxHashMap::default(),
        awaited_fields: Vec::new(),
        hints_given: 0,
    };
    resolver.read_library();
    resolver.read_inputs();
    resolver.report_unknown_fields();
    let names = if resolver.request.interactive { resolver.session_names() } else { Vec::new() };
    Resolved { world: resolver.world, diagnostics: resolver.diagnostics, names }
}

struct Resolver<'r, 'a, 'l> {
    request: &'r mut Request<'a, 'l>,
    world: World,
    diagnostics: Vec<Diagnostic>,
    operators: Rc<Table>,
    /// The definitions of the M files, by what Vitamin calls them.
    m_names: FxHashMap<Name, Name>,
    scopes: Scopes,
    files: Files,
    context: Context,
    pending: Pending,
    /// One for each of the world's functions.
    bodies: Vec<Body>,
    aliases: Vec<Alias>,
    /// Where each is declared and, for a plain `let`, its value as written.
    top_variables: FxHashMap<VariableId, (Place, Option<Tree>)>,
    macros: Macros,
    /// How many globals have asked for each name.
    spellings: FxHashMap<Global, usize>,
    /// Each use of a field that no type had yet, and whether a function has its name.
    awaited_fields: Vec<(Name, Span, bool)>,
    hints_given: usize,
}

/// Where a top-level statement stands.
#[derive(Clone, Copy)]
struct Place {
    module: ModuleId,
    position: Position,
}

/// What surrounds the tree that is being resolved.
struct Context {
    place: Place,
    /// Whether it is a file's statement, and not inside a global function.
    in_script: bool,
    in_function: bool,
    in_loop: bool,
    /// The locals below this height belong to whatever was interrupted to resolve this.
    floor: usize,
    /// How many locals are in scope around the declaration that it is in.
    declared_among: usize,
    /// Local variables before this one are out of a global function's reach.
    first_variable: usize,
    /// The variable of the top level whose lambda it is.
    own_variable: Option<VariableId>,
    /// The macro whose body it is.
    own_macro: Option<FunctionId>,
    type_parameters: Vec<Name>,
    /// The globals that it names, which must be resolved before a macro can run it.
    uses: Vec<Item>,
}

impl Context {
    fn top(place: Place) -> Context {
        Context {
            place,
            in_script: false,
            in_function: false,
            in_loop: false,
            floor: 0,
            declared_among: 0,
            first_variable: 0,
            own_variable: None,
            own_macro: None,
            type_parameters: Vec::new(),
            uses: Vec::new(),
        }
    }
}

/// The declarations that have a name so far, and nothing more.
#[derive(Default)]
struct Pending {
    uses: Vec<(Place, Tree)>,
    aliases: Vec<usize>,
    data: Vec<(Place, DataId, Vec<Tree>)>,
    protocols: Vec<(Place, ProtocolId, Vec<Tree>)>,
    instances: Vec<(Place, Tree)>,
    functions: Vec<FunctionId>,
    /// The functions that an entry of a session defines again, and their successors.
    replaced: Vec<(FunctionId, FunctionId)>,
}

impl Resolver<'_, '_, '_> {
    /// Does a job as if at the top level, out of sight of the present locals.
    fn at<T>(&mut self, place: Place, job: impl FnOnce(&mut Self) -> T) -> T {
        let floor = self.scopes.height();
        self.within(Context { floor, ..Context::top(place) }, job)
    }

    fn within<T>(&mut self, context: Context, job: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.context, context);
        let result = crate::stack::deep(|| self.scoped(job));
        self.context = outer;
        result
    }

    /// Forgets the locals that a job binds.
    fn scoped<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        let height = self.scopes.height();
        let result = job(self);
        self.scopes.unwind(height);
        result
    }

    fn in_library(&self) -> bool {
        self.context.place.module == ModuleId::LIBRARY
    }

    /// A global that no other has. Only those that would share a name are numbered.
    fn new_global(&mut self, name: &str) -> Global {
        let mut global = if self.in_library() {
            Global::new(Space::VitaminLibrary, name.trim_start_matches('%'))
        } else {
            let prefix = &self.scopes[self.context.place.module].prefix;
            Global::new(Space::Vitamin, format!("{prefix}{name}"))
        };
        loop {
            let count = self.spellings.entry(global.clone()).or_default();
            *count += 1;
            if *count == 1 {
                return global;
            }
            global.name = format!("{}.{count}", global.name).into();
        }
    }

    fn report(&mut self, diagnostic: Diagnostic) -> Kind {
        self.diagnostics.push(diagnostic);
        Kind::Error
    }

    fn error(&mut self, span: Span, message: impl Into<String>) -> Kind {
        self.report(Diagnostic::error(span, message))
    }
}

fn nil(span: Span) -> Node {
    Node { span, kind: Kind::Literal(Literal::Nil) }
}
