//! The C name of everything at file scope.
//!
//! A name follows from its source name or content alone. Only where two still come out the same
//! does one give way, and take a fingerprint.

mod reserved;
mod spelling;

pub use reserved::{is_keyword, is_standard_header};

use super::cells::{Cell, Field};
use super::survey::{Survey, Symbol, built_in};
use crate::core::{Global, Name, Space};
use crate::ir::{FunctionId, FunctionName, Owner, Program, Tag};
use rustc_hash::{FxHashMap, FxHashSet};
use spelling::{cut, fingerprint, slug, spell};

/// These leave room on a line for indentation, and for what is added to a name.
const LONGEST_NAME: usize = 36;
const LONGEST_LOCAL: usize = 24;
const LONGEST_SLUG: usize = 20;

pub struct Names {
    names: FxHashMap<Symbol, Name>,
    symbols: FxHashMap<Name, Symbol>,
    prefix: String,
}

/// What the layout and the options ask of names.
pub struct Style<'a> {
    /// What the runtime's names start with.
    pub prefix: &'a str,
    /// What the names of functions and variables start with.
    pub scope: String,
    /// What to call top-level expressions, in place of a name after their content.
    pub statements: FxHashMap<Name, Name>,
}

impl Names {
    pub fn new(program: &Program, survey: &Survey, style: &Style) -> Names {
        let mut namer = Namer {
            cells: Vec::new(),
            program,
            survey,
            style,
            outside: survey.outside_names(program).collect(),
        };
        survey.cells.all.iter().for_each(|cell| namer.add_cell(cell));
        let mut wishes: Vec<_> = survey.symbols.iter().map(|s| (namer.wish(s), s)).collect();
        wishes.sort_unstable_by(|(a, _), (b, _)| a.cmp(b));
        let prefix = style.prefix.to_owned();
        let mut names = Names { names: Default::default(), symbols: Default::default(), prefix };
        let mut grant =
            |name: &str, symbol| !namer.outside.contains(name) && names.add(name, symbol);
        wishes.retain(|(wish, symbol)| !grant(&wish.name, symbol));
        for (wish, symbol) in wishes {
            let mut name = format!("{}_{}", wish.name.trim_end_matches('_'), wish.fingerprint());
            while !grant(&name, symbol) {
                name.push('x');
            }
        }
        names
    }

    fn add(&mut self, name: &str, symbol: &Symbol) -> bool {
        let is_free = !self.symbols.contains_key(name);
        if is_free {
            let name = Name::from(name);
            self.symbols.insert(name.clone(), symbol.clone());
            self.names.insert(symbol.clone(), name);
        }
        is_free
    }

    pub fn of(&self, symbol: &Symbol) -> &Name {
        &self.names[symbol]
    }

    pub fn function(&self, id: FunctionId) -> &Name {
        self.of(&Symbol::Function(id))
    }

    /// `None` for the name of an extern.
    pub fn symbol(&self, name: &str) -> Option<&Symbol> {
        self.symbols.get(name)
    }

    /// What a local would like to be called.
    pub fn local(&self, source: &str) -> Name {
        let mut name = identifier(cut(&spell(source).text, LONGEST_LOCAL));
        if reserved::everywhere(&name) || is_the_runtimes(&name, &self.prefix) {
            name.push('_');
        }
        name.into()
    }
}

fn identifier(text: &str) -> String {
    let start = if text.starts_with(|first: char| first.is_ascii_digit()) { "n" } else { "" };
    format!("{start}{text}")
}

fn is_the_runtimes(name: &str, prefix: &str) -> bool {
    name.starts_with("m2c_") || name.starts_with(prefix)
}

/// Of two wishes for one name, the lesser is granted.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Wish {
    name: String,
    /// How many steps it is away from a definition.
    distance: usize,
    /// Tells it from every other symbol.
    identity: String,
}

impl Wish {
    fn fingerprint(&self) -> String {
        fingerprint(&self.identity)
    }

    fn between(self, before: &str, after: &str) -> Wish {
        let name = format!("{before}{}{after}", self.name);
        let identity = format!("{before} {} {after}", self.identity);
        Wish { name: name.replace("__", "_"), distance: self.distance + 1, identity }
    }

    /// Adds the fingerprint unless the name, as it stands, says all and is short enough.
    fn made_distinct(mut self, is_lossy: bool) -> Wish {
        if is_lossy || self.name.len() > LONGEST_NAME {
            self.name = format!("{}_{}", cut(&self.name, LONGEST_NAME - 7), self.fingerprint());
        }
        self
    }
}

struct Namer<'a> {
    program: &'a Program,
    survey: &'a Survey,
    style: &'a Style<'a>,
    /// The names of externs and exports.
    outside: FxHashSet<&'a str>,
    /// For the static cells, each of which is named after those that it holds.
    cells: Vec<Wish>,
}

impl Namer<'_> {
    fn wish(&self, symbol: &Symbol) -> Wish {
        match symbol {
            Symbol::Function(id) => self.scoped(self.function(*id)),
            Symbol::Group(id) => {
                self.scoped(self.function(self.survey.groups[id].members[0]).between("", "_group"))
            }
            Symbol::Value(id) => self.scoped(self.function(*id).between("", "_value")),
            Symbol::Twin(id) => self.scoped(self.function(*id).between("", "_small")),
            Symbol::Attempt(id) => self.scoped(self.function(*id).between("", "_try_small")),
            Symbol::Cell(index) => self.cells[*index].clone(),
            Symbol::Start(id) => self.function(*id).between("START_", ""),
            Symbol::Tag(tag) => self.tag(*tag).between("TAG_", ""),
            Symbol::Text(text) => constant("TEXT_", text, ' '),
            Symbol::Integer(value) => constant("BIG_", &signed(value), ' '),
            Symbol::Table(items) => {
                constant("LIST_", &items.iter().map(signed).collect::<Vec<_>>().join(","), ',')
            }
        }
    }

    fn add_cell(&mut self, cell: &Cell) {
        let tag = |tag: Tag| built_in(tag).map_or_else(|| self.tag(tag).name, str::to_lowercase);
        let field = |field: &Field| match field {
            Field::Int(value) => signed(value),
            Field::Immediate(immediate) => tag(*immediate),
            Field::Text(text) => format!("{text:?}"),
            Field::Cell(index) => format!("({})", self.cells[*index].fingerprint()),
        };
        let parts: Vec<_> =
            [tag(cell.tag)].into_iter().chain(cell.fields.iter().map(field)).collect();
        let identity = parts.join(" ");
        let words = slug(identity.split('(').next().unwrap_or_default(), LONGEST_SLUG);
        let is_lossy = words.replace('_', " ") != identity;
        let wish = Wish { name: format!("CELL_{words}"), distance: 0, identity };
        self.cells.push(wish.made_distinct(is_lossy));
    }

    fn scoped(&self, mut wish: Wish) -> Wish {
        let name = &wish.name;
        if !self.style.scope.is_empty() {
            wish.name.insert_str(0, &self.style.scope);
        } else if !name.ends_with('_')
            && (reserved::at_file_scope(name)
                || is_the_runtimes(name, self.style.prefix)
                || self.outside.contains(name.as_str()))
        {
            wish.name.push('_');
        }
        wish
    }

    fn function(&self, id: FunctionId) -> Wish {
        let FunctionName { owner, path } = &self.program.functions[&id].name;
        match owner {
            Owner::Definition(global) => definition(global, path),
            Owner::Export(name) => named("export_", name, path, "export"),
            Owner::Statement(name) => {
                named("top_", self.style.statements.get(name).unwrap_or(name), path, "statement")
            }
        }
    }

    fn tag(&self, tag: Tag) -> Wish {
        let counted = |what: &str, count: u32| match count {
            0 => String::new(),
            _ => format!("_{what}{count}"),
        };
        match tag {
            Tag::Data { constructor, fields } => {
                let constructor = &self.program.constructors[constructor.0 as usize];
                let part = if fields == constructor.fields { "" } else { &format!("_of{fields}") };
                definition(&constructor.identity, &[]).between("", part)
            }
            Tag::Closure { function, held, arity } => {
                let mut wish = self.function(function).between("", &counted("with", held));
                wish.identity += &counted("arity", arity);
                wish.between("FN_", "")
            }
            Tag::Process { function, held } => {
                self.function(function).between("DO_", &counted("with", held))
            }
            Tag::Selector { arms, index, fields } => {
                let name = format!("ARM_{}_of_{arms}{}", index + 1, counted("with", fields));
                Wish { identity: name.clone(), name, distance: 0 }
            }
            Tag::Nil | Tag::Cons => unreachable!("the runtime names these"),
        }
    }
}

fn definition(global: &Global, path: &[Name]) -> Wish {
    let name = &*global.name;
    let (library, space) = match global.space {
        Space::Prelude => ("std_", "prelude"),
        Space::VitaminLibrary => ("vc_", "library"),
        Space::M => ("", "m"),
        Space::Postfix => ("", "postfix"),
        Space::Vitamin => ("", "vitamin"),
    };
    let internal = name.strip_prefix('%').filter(|_| !library.is_empty());
    let mut wish = named(library, internal.unwrap_or(name), path, space);
    let poses_as_library = ["std_", "vc_"].iter().any(|start| wish.name.starts_with(start));
    // The mark keeps `a_b` from `a-b`, `%fold` from `fold`, and `std-map` from `std.map`.
    if internal.is_some()
        || library.is_empty() && poses_as_library
        || global.space == Space::M && name.contains(['_', '.'])
    {
        wish.name.push('_');
        wish.identity.push('_');
    }
    wish
}

fn named(start: &str, owner: &str, path: &[Name], space: &str) -> Wish {
    let spelling = spell(owner);
    let mut name = identifier(&format!("{start}{}", spelling.text));
    let mut identity = format!("{space} {owner}");
    for step in path {
        name = format!("{name}_{}", spell(step).text);
        identity = format!("{identity}\n{step}");
    }
    Wish { name, distance: path.len(), identity }.made_distinct(spelling.is_lossy)
}

fn constant(start: &str, content: &str, separator: char) -> Wish {
    let words = slug(content, LONGEST_SLUG);
    let is_lossy = content.is_empty() || words.replace('_', &separator.to_string()) != content;
    let identity = content.to_owned();
    Wish { name: format!("{start}{words}"), distance: 0, identity }.made_distinct(is_lossy)
}

fn signed(value: impl ToString) -> String {
    value.to_string().replace('-', "m")
}
