//! Reads the typed rules that programs are made from.
//!
//! An entry starts a line, and goes on over indented ones. `#` starts a comment.
//!
//! | entry | meaning |
//! |---|---|
//! | `[lists 80]` | starts a group, which is on in 80% of programs |
//! | `[misuse 20 3]` | the same, but a program uses it at most 3 times |
//! | `type 3 (list a)` | a type of values, and its weight |
//! | `opaque 3 (fn a b)` | the same, for values that cannot be compared |
//! | `define leaf node = TEXT` | a definition, for programs that mention one of these names |
//! | `5 TYPE = TEMPLATE` | a rule, and its weight |
//! | `base TYPE = TEMPLATE` | a rule that ends generation, in any program; the simplest is first |
//!
//! One letter in a type stands for any type of values; `p` and `q` only for comparable ones. Types
//! that are not declared, such as `statement`, name other pieces of syntax; `program` is the start.
//!
//! | in a template | meaning |
//! |---|---|
//! | `$x` | a fresh name |
//! | `‹add\|sub›` | one of these texts |
//! | `«TYPE»` | a term of that type |
//! | `«$x : a ; ($f «a») : b => TYPE»` | the same, with more rules in scope |
//! | `«!($f $tail) : b => TYPE»` | a rule in scope that may be used once |
//! | `«-jump => TYPE»` | without the rules in scope of the type `jump` |
//! | `«*TYPE»` | several terms, one a line |
//! | `«+$x : a»` | puts rules in scope, until the end of the nearest template with a `*` |

use super::term::Term;
use std::collections::HashSet;

pub type Text = &'static str;

#[derive(Clone, Debug, PartialEq)]
pub struct Type {
    pub name: Text,
    pub parts: Vec<Type>,
}

pub enum Piece {
    Text(Text),
    Name(Text),
    Choice(Vec<Text>),
    Hole { hidden: Vec<Text>, bindings: Vec<Template>, kind: Type },
    Several(Type),
    Export(Vec<Template>),
}

pub struct Template {
    pub result: Type,
    pub pieces: Vec<Piece>,
    pub once: bool,
}

pub struct Rule {
    pub group: usize,
    pub weight: u64,
    pub is_base: bool,
    pub template: Template,
}

pub struct Group {
    pub name: Text,
    pub percent: u64,
    pub limit: u64,
}

pub struct Declaration {
    pub group: usize,
    pub weight: u64,
    pub is_comparable: bool,
    pub pattern: Type,
}

#[derive(Default)]
pub struct Grammar {
    pub groups: Vec<Group>,
    pub types: Vec<Declaration>,
    pub rules: Vec<Rule>,
    /// The names that each defines, and its text. One may mention those before it.
    definitions: Vec<(Text, Text)>,
}

impl Grammar {
    pub fn parse(text: Text) -> Grammar {
        let mut grammar = Grammar::default();
        let starts_entry = |at: &usize| !text[*at..].starts_with([' ', '\n']);
        let starts = text.match_indices('\n').map(|(at, _)| at + 1).filter(starts_entry);
        let mut start = 0;
        for end in starts {
            grammar.add(text[start..end].trim_end());
            start = end;
        }
        grammar
    }

    fn add(&mut self, entry: Text) {
        let number = |word: &str| word.parse().unwrap_or_else(|_| panic!("bad number in {entry}"));
        let group = self.groups.len().wrapping_sub(1);
        let (keyword, rest) = entry.split_once(' ').unwrap_or((entry, ""));
        if let Some(name) = keyword.strip_prefix('[') {
            let mut numbers = rest.trim_end_matches(']').split(' ').map(number);
            let (percent, limit) = (numbers.next().unwrap(), numbers.next().unwrap_or(u64::MAX));
            self.groups.push(Group { name, percent, limit });
        } else if let "type" | "opaque" = keyword {
            let (weight, pattern) = rest.split_once(' ').unwrap();
            let (weight, pattern) = (number(weight), Type::parse(pattern));
            self.types.push(Declaration {
                group,
                weight,
                is_comparable: keyword == "type",
                pattern,
            });
        } else if keyword != "#" {
            let (left, right) = rest.split_once(" =").unwrap_or_else(|| panic!("no = in {entry}"));
            if keyword == "define" {
                return self.definitions.push((left, right.trim()));
            }
            let is_base = keyword == "base";
            let weight = if is_base { 2 } else { number(keyword) };
            let template = Template::parse(right, left);
            self.rules.push(Rule { group, weight, is_base, template });
        }
    }

    /// A whole source file: the program, after the definitions that it needs.
    pub fn source(&self, program: &Term) -> String {
        let body = program.to_string();
        let words = |text| str::split(text, |c: char| !c.is_alphanumeric() && !"-_?".contains(c));
        let mut mentioned: HashSet<&str> = words(&body).collect();
        let mut lines: Vec<_> = body.lines().rev().filter(|line| !line.trim().is_empty()).collect();
        for (names, text) in self.definitions.iter().rev() {
            if names.split(' ').any(|name| mentioned.contains(name)) {
                mentioned.extend(words(text));
                lines.push(text);
            }
        }
        lines.iter().rev().flat_map(|line| [line, "\n"]).collect()
    }

    pub fn is_value(&self, kind: &Type) -> bool {
        self.types.iter().any(|declared| declared.pattern.name == kind.name)
    }

    pub fn is_comparable(&self, kind: &Type) -> bool {
        self.types.iter().any(|each| each.pattern.name == kind.name && each.is_comparable)
            && kind.parts.iter().all(|part| self.is_comparable(part))
    }
}

impl Type {
    pub fn parse(text: Text) -> Type {
        let text = text.trim();
        match text.strip_prefix('(').and_then(|inner| inner.strip_suffix(')')) {
            None => Type { name: text, parts: Vec::new() },
            Some(inner) => {
                let words = split_outside(inner, " ", ['(', ')']);
                Type {
                    name: words[0],
                    parts: words[1..].iter().copied().map(Type::parse).collect(),
                }
            }
        }
    }

    pub fn is_variable(&self) -> bool {
        self.name.len() == 1
    }

    /// Itself, and every type inside it.
    pub fn nodes(&self) -> Vec<&Type> {
        std::iter::once(self).chain(self.parts.iter().flat_map(Type::nodes)).collect()
    }
}

impl Template {
    fn parse(text: Text, result: Text) -> Template {
        let mut rest = text.trim();
        let once = rest.starts_with('!');
        rest = rest.trim_start_matches('!');
        let mut pieces = Vec::new();
        while !rest.is_empty() {
            let (piece, length) = Piece::parse(rest);
            pieces.push(piece);
            rest = &rest[length..];
        }
        Template { result: Type::parse(result), pieces, once }
    }

    /// Each occurrence of a type variable.
    pub fn variables(&self) -> Vec<Text> {
        let of_type = |kind: &Type| -> Vec<Text> {
            kind.nodes().iter().filter(|node| node.is_variable()).map(|node| node.name).collect()
        };
        let of_all = |all: &[Template]| all.iter().flat_map(Template::variables).collect();
        let of_piece = |piece: &Piece| match piece {
            Piece::Hole { bindings, kind, .. } => [of_all(bindings), of_type(kind)].concat(),
            Piece::Several(kind) => of_type(kind),
            Piece::Export(bindings) => of_all(bindings),
            _ => Vec::new(),
        };
        of_type(&self.result).into_iter().chain(self.pieces.iter().flat_map(of_piece)).collect()
    }

    pub fn holes(&self) -> usize {
        let is_hole = |piece: &&Piece| matches!(piece, Piece::Hole { .. } | Piece::Several(_));
        self.pieces.iter().filter(is_hole).count()
    }
}

impl Piece {
    /// The first piece of a template, and its length.
    fn parse(text: Text) -> (Piece, usize) {
        if let Some(rest) = text.strip_prefix('«') {
            let inner = split_outside(rest, "»", ['«', '»'])[0];
            (Piece::parse_hole(inner), inner.len() + "«»".len())
        } else if let Some(rest) = text.strip_prefix('‹') {
            let inner = rest.split('›').next().unwrap();
            (Piece::Choice(inner.split('|').collect()), inner.len() + "‹›".len())
        } else if let Some(rest) = text.strip_prefix('$') {
            let name = rest.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap();
            (Piece::Name(name), name.len() + 1)
        } else {
            let length = text.find(['«', '‹', '$']).unwrap_or(text.len());
            (Piece::Text(&text[..length]), length)
        }
    }

    fn parse_hole(text: Text) -> Piece {
        let split = |text, separator| split_outside(text, separator, ['«', '»']);
        let binding = |text: Text| {
            let (template, kind) = text.rsplit_once(" : ").unwrap_or_else(|| panic!("bad {text}"));
            Template::parse(template, kind)
        };
        if let Some(kind) = text.strip_prefix('*') {
            return Piece::Several(Type::parse(kind));
        }
        if let Some(bindings) = text.strip_prefix('+') {
            return Piece::Export(split(bindings, " ;").into_iter().map(binding).collect());
        }
        let mut halves = split(text, "=>");
        let kind = Type::parse(halves.pop().unwrap());
        let entries = halves.into_iter().flat_map(|half| split(half, " ;")).map(str::trim);
        let (hidden, bindings): (Vec<_>, Vec<_>) = entries.partition(|each| each.starts_with('-'));
        Piece::Hole {
            hidden: hidden.into_iter().map(|name| &name[1..]).collect(),
            bindings: bindings.into_iter().map(binding).collect(),
            kind,
        }
    }
}

/// Splits at each separator that is not between these brackets.
fn split_outside(text: Text, separator: &str, [open, close]: [char; 2]) -> Vec<Text> {
    let (mut parts, mut start, mut depth) = (Vec::new(), 0, 0);
    for (at, character) in text.char_indices() {
        if depth == 0 && text[at..].starts_with(separator) {
            parts.push(&text[start..at]);
            start = at + separator.len();
        } else {
            depth += i32::from(character == open) - i32::from(character == close);
        }
    }
    parts.push(&text[start..]);
    parts
}
