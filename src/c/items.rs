//! Prints each function and constant that the program's start and exports lead to, and no other.

use super::context::Context;
use super::print::{Printer, comment};
use super::survey::Symbol;
use super::syntax::{Declaration, Function, Type};
use super::{body, constants, foreign, start};
use crate::core::Name;
use crate::ir::{self, FunctionId, Owner, Role, Tag};
use crate::runtime::{Shape, ShapeKind};
use crate::source::{FileId, Span};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;

/// A C function, with the variable or enumeration that belongs to it.
pub struct Item {
    /// What other functions need to see of it.
    pub declaration: String,
    pub definition: String,
    /// The user's source file that it comes from.
    pub home: Option<FileId>,
    /// Whether it has `#line` directives, whose effect lasts to the end of the file.
    pub is_placed: bool,
    /// The names of the constants that it mentions.
    pub constants: Vec<Name>,
}

struct Constant {
    declaration: String,
    /// The constants that it holds, whose height is less.
    held: Vec<Name>,
    height: usize,
}

#[derive(Default)]
pub struct Items {
    /// In the order in which they are written: by definition, and the program's start last.
    pub functions: Vec<(Name, Item)>,
    constants: FxHashMap<Name, Constant>,
    tags: BTreeMap<Name, Tag>,
}

struct Collector<'a, 'p> {
    context: &'a Context<'a>,
    printer: &'a mut Printer<'p>,
    seen: FxHashSet<&'a Symbol>,
    waiting: Vec<&'a Symbol>,
}

pub fn collect(context: &Context, printer: &mut Printer) -> Items {
    let mut collector =
        Collector { context, printer, seen: FxHashSet::default(), waiting: Vec::new() };
    let mut roots = Vec::new();
    for export in &context.program.exports {
        let title = format!("What C calls as {}", export.c_name);
        let item = collector.item(&title, &foreign::export(context, export), export.site.span);
        roots.push((export.c_name.clone(), Item { declaration: String::new(), ..item }));
    }
    roots.sort_by(|(a, _), (b, _)| a.cmp(b));
    for (title, function) in start::functions(context) {
        let item = collector.item(title, &function, None);
        roots.push(("".into(), Item { declaration: String::new(), ..item }));
    }
    let mut items = Items::default();
    let mut functions = Vec::new();
    while let Some(symbol) = collector.waiting.pop() {
        let name = context.names.of(symbol).clone();
        if let Some((first, item)) = collector.function(symbol) {
            functions.push((&first.name, name, item));
        } else if let Some(declaration) = constants::declaration(context, symbol) {
            collector.printer.take_own_names();
            let declaration = collector.printer.declaration(&declaration);
            let height = if let Symbol::Cell(index) = symbol {
                context.survey.cells.all[*index].height
            } else {
                0
            };
            items
                .constants
                .insert(name, Constant { declaration, held: collector.follow(), height });
        } else if let Symbol::Tag(tag) = symbol {
            items.tags.insert(name, *tag);
            context.program.entries.get(tag).into_iter().for_each(|&entry| {
                collector.reach(context.names.function(entry));
            });
        }
    }
    functions.sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    items.functions =
        functions.into_iter().map(|(_, name, item)| (name, item)).chain(roots).collect();
    items
}

/// The definitions of some functions, whether or not anything leads to them.
pub fn alone(context: &Context, printer: &mut Printer, symbols: &[Symbol]) -> Vec<String> {
    let mut collector =
        Collector { context, printer, seen: FxHashSet::default(), waiting: Vec::new() };
    symbols.iter().filter_map(|symbol| Some(collector.function(symbol)?.1.definition)).collect()
}

impl<'a> Collector<'a, '_> {
    fn reach(&mut self, name: &str) -> Option<&'a Symbol> {
        let symbol = self.context.names.symbol(name)?;
        if self.seen.insert(symbol) {
            self.waiting.push(symbol);
        }
        Some(symbol)
    }

    /// Reaches what was just printed, and gives the constants among that.
    fn follow(&mut self) -> Vec<Name> {
        let mut names = self.printer.take_own_names();
        names.retain(|name| {
            matches!(
                self.reach(name),
                Some(Symbol::Text(_) | Symbol::Integer(_) | Symbol::Table(_) | Symbol::Cell(_))
            )
        });
        names
    }

    /// With the first of the functions that it holds. `None` if the symbol is no function.
    fn function(&mut self, symbol: &Symbol) -> Option<(&'a ir::Function, Item)> {
        let context = self.context;
        let members = match symbol {
            Symbol::Group(id) => &context.survey.groups[id].members[..],
            Symbol::Function(id) => match context.survey.group_of(&context.program.functions[id]) {
                Some(group) if group.entrances <= 1 => &group.members[..],
                _ => std::slice::from_ref(id),
            },
            Symbol::Twin(id) | Symbol::Attempt(id) => std::slice::from_ref(id),
            _ => return None,
        };
        let first = &context.program.functions[&members[0]];
        let function = match first.group {
            _ if matches!(symbol, Symbol::Attempt(_)) => body::attempt(context, members[0]),
            Some(group) if members.len() == 1 && context.survey.groups.contains_key(&group) => {
                body::entrance(context, members[0], group)
            }
            _ => body::function(context, symbol, members),
        };
        let note = match symbol {
            Symbol::Twin(_) => ", for as long as its integers are small",
            Symbol::Attempt(_) => ", on small integers if they will do",
            _ => "",
        };
        let mut item = self.item(&(title(context, members) + note), &function, first.site.span);
        if let Symbol::Group(id) = symbol {
            let starts = body::start_enumeration(context, &context.survey.groups[id]);
            item.declaration.insert_str(0, &self.printer.declaration(&starts));
        } else if first.role == Role::Entry && !context.is_split {
            // The runtime's table of entries declares it.
            item.declaration.clear();
        } else if first.role == Role::Global {
            self.add_store(members[0], &mut item);
        }
        Some((first, item))
    }

    fn add_store(&mut self, global: FunctionId, item: &mut Item) {
        let mut declare = |storage| {
            let name = self.context.names.of(&Symbol::Value(global)).into();
            self.printer.declaration(&Declaration::Variable(
                storage,
                Type::named("m2c_global"),
                name,
            ))
        };
        if self.context.is_split {
            item.declaration += &declare("extern ");
            item.definition.insert_str(0, &(declare("") + "\n"));
        } else {
            item.declaration += &declare("static ");
        }
    }

    fn item(&mut self, title: &str, function: &Function, span: Option<Span>) -> Item {
        let declaration = self.printer.prototype(function);
        self.printer.take_own_names();
        let definition = comment(title) + &self.printer.function(function);
        let constants = self.follow();
        let home =
            span.map(|span| span.file).filter(|&file| !self.context.sources.file(file).bundled);
        Item { declaration, definition, home, is_placed: function.has_places(), constants }
    }
}

fn title(context: &Context, members: &[FunctionId]) -> String {
    let describe = |id: &FunctionId| {
        let name = &context.program.functions[id].name;
        let owner = match &name.owner {
            Owner::Definition(global) => global.to_string(),
            Owner::Statement(_) => "A top-level expression".to_owned(),
            Owner::Export(name) => format!("The export {name}"),
        };
        if name.path.is_empty() { owner } else { format!("{owner} ({})", name.path.join(", ")) }
    };
    members.iter().map(describe).collect::<Vec<_>>().join("; ")
}

impl Items {
    /// Declares the constants that some functions need, each after those that it holds.
    pub fn constants_of(&self, functions: &[&Item]) -> String {
        let mut waiting: Vec<_> = functions.iter().flat_map(|item| &item.constants).collect();
        let mut needed = BTreeMap::new();
        while let Some(name) = waiting.pop() {
            let Constant { declaration, held, height } = &self.constants[name];
            if needed.insert((height, name), declaration.as_str()).is_none() {
                waiting.extend(held);
            }
        }
        needed.into_values().collect()
    }

    /// By name.
    pub fn shapes(&self, context: &Context) -> Vec<Shape> {
        let shape = |(name, &tag): (&Name, &Tag)| {
            let entry = context.program.entries.get(&tag);
            let entry = entry.map(|&entry| context.names.function(entry).to_string());
            let kind = match tag {
                Tag::Selector { arms, index, .. } => ShapeKind::Selector { arms, index },
                Tag::Data { constructor, .. } => {
                    let it = &context.program.constructors[constructor.0 as usize];
                    ShapeKind::Data { name: it.name.to_string(), arms: it.arms, index: it.index }
                }
                Tag::Closure { arity, .. } => ShapeKind::Closure { arity, entry },
                Tag::Process { .. } => ShapeKind::Process { entry },
                Tag::Nil | Tag::Cons => unreachable!("the runtime has these"),
            };
            Shape { tag: name.to_string(), fields: tag.fields(), kind }
        };
        self.tags.iter().map(shape).collect()
    }
}
