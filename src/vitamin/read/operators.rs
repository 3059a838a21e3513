//! The operators in force at some place in a file, and how their groups are related.

use super::lexer::{closer, is_separator, nesting, normalised};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Hole, Meaning, Operator, Part};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Ordering;
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

#[derive(Clone, Default)]
pub struct Table {
    /// Each group, and those that it is declared above.
    groups: BTreeMap<Name, BTreeSet<Name>>,
    /// By their first atom, the operators that start with it.
    prefix: FxHashMap<Name, Family>,
    /// By their first atom, the operators that start with a hole.
    infix: FxHashMap<Name, Family>,
    /// What this file itself declares, and so passes on to those that use it.
    own: Vec<Rc<Operator>>,
}

/// Operators that start alike, and so share a group.
pub type Family = Rc<Vec<Rc<Operator>>>;

impl Table {
    /// The table that another file starts from.
    pub fn inherited(&self) -> Table {
        Table { own: Vec::new(), ..self.clone() }
    }

    pub fn prefix(&self, atom: &str) -> Option<&Family> {
        self.prefix.get(atom)
    }

    pub fn infix(&self, atom: &str) -> Option<&Family> {
        self.infix.get(atom)
    }

    pub fn groups(&self) -> impl Iterator<Item = &str> {
        self.groups.keys().map(|group| &**group)
    }

    pub fn has_group(&self, group: &str) -> bool {
        self.groups.contains_key(group)
    }

    pub fn add_group(&mut self, group: &Name) {
        self.groups.entry(group.clone()).or_default();
    }

    /// `Greater` if the first binds tighter; `None` if they are unrelated.
    pub fn compare(&self, first: &str, second: &str) -> Option<Ordering> {
        let above = |high, low| self.groups.get(high).is_some_and(|lower| lower.contains(low));
        match () {
            () if first == second => Some(Ordering::Equal),
            () if above(first, second) => Some(Ordering::Greater),
            () if above(second, first) => Some(Ordering::Less),
            () => None,
        }
    }

    pub fn relate(&mut self, high: &Name, low: &Name, span: Span) -> Result<(), Diagnostic> {
        if self.compare(high, low) == Some(Ordering::Greater) {
            return Ok(());
        }
        if let Some(path) = self.path(low, high) {
            let cycle = format!("{high} above {}", path.join(" above "));
            return Err(Diagnostic::error(span, format!("these groups form a cycle: {cycle}")));
        }
        self.add_group(low);
        self.groups.entry(high.clone()).or_default().insert(low.clone());
        Ok(())
    }

    /// The shortest way down from one group to another.
    fn path<'a>(&'a self, from: &'a str, to: &'a str) -> Option<Vec<&'a str>> {
        let mut seen = FxHashSet::from_iter([from]);
        let mut queue = vec![(from, None)];
        let mut next = 0;
        while queue.get(next)?.0 != to {
            let lower = self.groups.get(queue[next].0).into_iter().flatten();
            queue.extend(lower.filter(|low| seen.insert(low)).map(|low| (&**low, Some(next))));
            next += 1;
        }
        let steps = std::iter::successors(Some(next), |&step| queue[step].1);
        let mut path: Vec<_> = steps.map(|step| queue[step].0).collect();
        path.reverse();
        Some(path)
    }

    pub fn declare(&mut self, operator: Operator) -> Result<(), Diagnostic> {
        let operator = Rc::new(operator);
        self.insert(&operator, operator.span)?;
        self.own.push(operator);
        Ok(())
    }

    /// Brings in a module's operators, and the groups that it knows.
    pub fn import(&mut self, module: &Table, span: Span) -> Result<(), Diagnostic> {
        for (high, lower) in &module.groups {
            self.add_group(high);
            lower.iter().try_for_each(|low| self.relate(high, low, span))?;
        }
        module.own.iter().try_for_each(|operator| self.insert(operator, span))
    }

    /// An operator of a standard one's shape replaces it; any other clash is an error.
    fn insert(&mut self, operator: &Rc<Operator>, span: Span) -> Result<(), Diagnostic> {
        let atom = operator.first_atom();
        let starts_with_hole = matches!(operator.parts[0], Part::Hole(_));
        let families = if starts_with_hole { &mut self.infix } else { &mut self.prefix };
        let family = Rc::make_mut(families.entry(atom.clone()).or_default());
        if let Some(other) = family.first().filter(|other| other.group != operator.group) {
            let message = format!("`{atom}` already belongs to the group `{}`", other.group);
            let hint = "operators that start alike must be in one group";
            return Err(Diagnostic::error(span, message).with_hint(hint));
        }
        match family.iter_mut().find(|other| same_shape(&other.parts, &operator.parts)) {
            None => family.push(operator.clone()),
            Some(other) if Rc::ptr_eq(other, operator) => {}
            Some(other) if matches!(other.meaning, Meaning::Standard(_)) => {
                *other = operator.clone()
            }
            Some(other) => {
                let error =
                    Diagnostic::error(span, format!("the operator `{atom}` is declared twice"));
                return Err(error.with_related(other.span, "first declared here"));
            }
        }
        Ok(())
    }
}

fn same_shape(first: &[Part], second: &[Part]) -> bool {
    let alike = |(a, b): (&Part, &Part)| a == b || matches!((a, b), (Part::Hole(_), Part::Hole(_)));
    first.len() == second.len() && first.iter().zip(second).all(alike)
}

/// Reads an operator's shape, such as `"if ( _ ) _"`. An error is a message.
pub fn parts(shape: &str) -> Result<Vec<Part>, &'static str> {
    let words = shape.split_inclusive(is_separator).flat_map(|piece| {
        let word = piece.trim_end_matches(is_separator);
        [word, piece[word.len()..].trim()]
    });
    let part = |word| match word {
        "_" => Part::Hole(Hole::Same),
        "↑" | "_^" => Part::Hole(Hole::Tighter),
        "→" | "_*" => Part::Hole(Hole::Many),
        atom => Part::Atom(normalised(atom)),
    };
    let parts: Vec<_> = words.filter(|word| !word.is_empty()).map(part).collect();
    check_holes(&parts)?;
    check_atoms(&parts)?;
    Ok(parts)
}

fn check_holes(parts: &[Part]) -> Result<(), &'static str> {
    let is_hole = |part: &Part| matches!(part, Part::Hole(_));
    if parts.iter().all(is_hole) {
        return Err("an operator needs at least one atom");
    }
    if parts.windows(2).any(|two| two.iter().all(is_hole)) {
        return Err("an operator needs an atom between each two holes");
    }
    let separates = |part: &Part| matches!(part, Part::Atom(atom) if nesting(atom) == 0);
    let many = Part::Hole(Hole::Many);
    if parts[0] == many || parts.windows(2).any(|two| two[1] == many && !separates(&two[0])) {
        return Err("`→` must follow the atom that separates its operands");
    }
    Ok(())
}

fn check_atoms(parts: &[Part]) -> Result<(), &'static str> {
    const UNBALANCED: &str = "the brackets in an operator must match";
    let mut open = Vec::new();
    for (index, part) in parts.iter().enumerate() {
        let Part::Atom(atom) = part else { continue };
        let holds_one_hole = matches!(&parts[index + 1..], [Part::Hole(_), end, ..] if end.is("}"));
        match &**atom {
            "{" if index == 0 => return Err("an operator cannot start with `{`"),
            "{" if !holds_one_hole => return Err("braces in an operator must be `{ _ }`"),
            "(" | "[" | "{" => open.push(closer(atom)),
            ")" | "]" | "}" if open.pop() != Some(atom) => return Err(UNBALANCED),
            ";" | "\\" | "\"" | "`" | "\0" => {
                return Err("this operator has a part that is no atom");
            }
            _ if atom.contains("//") || atom.contains("/*") => {
                return Err("an operator cannot hold `//` or `/*`, which start comments");
            }
            _ => {}
        }
    }
    if open.is_empty() { Ok(()) } else { Err(UNBALANCED) }
}
