//! Gradual types, and how they relate.

use super::tree::DataId;
use crate::core::Name;
use rustc_hash::FxHashMap;
use std::fmt;
use std::rc::Rc;

/// A larger type forgets its innermost parts, so that work on types is bounded.
const SIZE_LIMIT: usize = 100;

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// Known only at run time.
    Any,
    /// Of what has no value: `return`, or the items of `[]`.
    Never,
    Parameter(Name),
    /// For the library's functions that take several types, and tell them apart themselves.
    OneOf(Rc<[Type]>),
    Of(Head, Rc<[Type]>),
}

/// What can be told of a value's type in constant time.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Head {
    Int,
    Real,
    Complex,
    Bool,
    Unit,
    String,
    List,
    Tuple(usize),
    /// Its arguments are the types of this many parameters, and then of the result.
    Function(usize),
    Data(Name, DataId),
}

/// What each type parameter stands for.
pub type Solution = FxHashMap<Name, Type>;

impl From<Head> for Type {
    /// With nothing known of its parts.
    fn from(head: Head) -> Type {
        let count = match head {
            Head::List => 1,
            Head::Tuple(size) => size,
            Head::Function(parameters) => parameters + 1,
            _ => 0,
        };
        Type::Of(head, vec![Type::Any; count].into())
    }
}

impl Head {
    /// Numbers of a lower rank turn into those of a higher one where they must.
    pub fn rank(&self) -> Option<u8> {
        match self {
            Head::Int => Some(0),
            Head::Real => Some(1),
            Head::Complex => Some(2),
            _ => None,
        }
    }
}

impl Type {
    pub fn of(head: Head, arguments: impl IntoIterator<Item = Type>) -> Type {
        let mut arguments: Vec<Type> = arguments.into_iter().collect();
        if arguments.iter().map(Type::size).sum::<usize>() > SIZE_LIMIT {
            arguments.iter_mut().filter(|part| part.size() > 1).for_each(|part| *part = Type::Any);
        }
        Type::Of(head, arguments.into())
    }

    pub fn list(item: Type) -> Type {
        Type::of(Head::List, [item])
    }

    fn size(&self) -> usize {
        1 + self.arguments().iter().map(Type::size).sum::<usize>()
    }

    pub fn head(&self) -> Option<&Head> {
        if let Type::Of(head, _) = self { Some(head) } else { None }
    }

    pub fn is(&self, head: &Head) -> bool {
        self.head() == Some(head)
    }

    pub fn arguments(&self) -> &[Type] {
        if let Type::Of(_, arguments) = self { arguments } else { &[] }
    }

    /// One of its arguments, if it has this head.
    pub fn part(&self, head: &Head, index: usize) -> Type {
        self.arguments().get(index).filter(|_| self.is(head)).cloned().unwrap_or(Type::Any)
    }

    /// Whether a value of this type may be what is wanted.
    pub fn fits(&self, wanted: &Type) -> bool {
        match (self, wanted) {
            (Type::Any | Type::Never, _) | (_, Type::Any | Type::Never) => true,
            (Type::Parameter(_), Type::OneOf(_)) => true,
            (_, Type::OneOf(choices)) => choices.iter().any(|choice| self.fits(choice)),
            (Type::OneOf(choices), _) => choices.iter().any(|choice| choice.fits(wanted)),
            (Type::Of(head, parts), Type::Of(wanted_head, wanted_parts)) if head == wanted_head => {
                let taken = if let Head::Function(count) = head { *count } else { 0 };
                let mut pairs = parts.iter().zip(wanted_parts.iter()).enumerate();
                pairs.all(
                    |(at, (own, other))| if at < taken { other.fits(own) } else { own.fits(other) },
                )
            }
            (Type::Of(head, _), Type::Of(wanted, _)) => {
                head.rank().is_some() && head.rank() < wanted.rank()
            }
            _ => self == wanted,
        }
    }

    /// Given that it fits: whether it already says all that the wanted type does.
    pub fn implies(&self, wanted: &Type) -> bool {
        match (self, wanted) {
            (Type::Of(_, parts), Type::Of(_, wanted)) => {
                parts.iter().zip(wanted.iter()).all(|(own, other)| own.implies(other))
            }
            _ => *self == Type::Never || wanted.head().is_none(),
        }
    }

    /// What is true of values of either type.
    pub fn join(&self, other: &Type) -> Type {
        match (self, other) {
            (Type::Never, either) | (either, Type::Never) => either.clone(),
            _ if self == other => self.clone(),
            (Type::Of(head, parts), Type::Of(other_head, others)) if head == other_head => {
                Type::of(head.clone(), parts.iter().zip(others.iter()).map(|(a, b)| a.join(b)))
            }
            _ => Type::Any,
        }
    }

    /// What is known of a value of this type once it has passed for the wanted one.
    pub fn narrowed(&self, wanted: &Type) -> Type {
        match (self, wanted) {
            (Type::Of(head, parts), Type::Of(other_head, others)) if head == other_head => {
                Type::of(head.clone(), parts.iter().zip(others.iter()).map(|(a, b)| a.narrowed(b)))
            }
            (Type::Never, _) | (_, Type::Any | Type::Never | Type::OneOf(_)) => self.clone(),
            _ => wanted.clone(),
        }
    }

    pub fn substituted(&self, solution: &Solution) -> Type {
        match self {
            _ if solution.is_empty() => self.clone(),
            Type::Parameter(name) => solution.get(name).unwrap_or(self).clone(),
            Type::Of(head, parts) => {
                Type::of(head.clone(), parts.iter().map(|part| part.substituted(solution)))
            }
            _ => self.clone(),
        }
    }

    /// Widens the parameters in `solution` so that this type covers `actual`. False on a conflict.
    pub fn solve(&self, actual: &Type, solution: &mut Solution) -> bool {
        match self {
            Type::Parameter(name) => solution.get_mut(name).is_none_or(|known| {
                let agrees = known.fits(actual) || actual.fits(known);
                if agrees {
                    *known = known.join(actual);
                }
                agrees
            }),
            Type::Of(head, parts) if *actual != Type::Never => {
                // What a function takes says nothing of the values that there are.
                let taken = if let Head::Function(count) = head { *count } else { 0 };
                let mut given = parts.iter().enumerate().skip(taken);
                given.all(|(index, part)| part.solve(&actual.part(head, index), solution))
            }
            _ => true,
        }
    }
}

/// Each parameter stands for the same type.
pub fn uniform(parameters: &[Name], meaning: Type) -> Solution {
    parameters.iter().map(|name| (name.clone(), meaning.clone())).collect()
}

/// Each parameter stands for the argument in its place.
pub fn pairwise(parameters: &[Name], arguments: &[Type]) -> Solution {
    let padded = arguments.iter().cloned().chain(std::iter::repeat(Type::Any));
    parameters.iter().cloned().zip(padded).collect()
}

impl fmt::Display for Type {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let listed = |types: &[Type], between| {
            types.iter().map(Type::to_string).collect::<Vec<_>>().join(between)
        };
        let unknown = |part: &Type| matches!(part, Type::Any | Type::Never);
        match self {
            Type::Any | Type::Never => out.write_str("Any"),
            Type::Parameter(name) => out.write_str(name),
            Type::OneOf(choices) => out.write_str(&listed(choices, " or ")),
            Type::Of(head, parts) if parts.iter().all(unknown) => head.fmt(out),
            Type::Of(Head::Tuple(_), parts) => write!(out, "({})", listed(parts, ", ")),
            Type::Of(Head::Function(count), parts) => {
                write!(out, "({}) -> {}", listed(&parts[..*count], ", "), parts[*count])
            }
            Type::Of(head, parts) => write!(out, "{head}({})", listed(parts, ", ")),
        }
    }
}

impl fmt::Display for Head {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Head::Tuple(size) => write!(out, "a tuple of {size}"),
            Head::Function(count) => write!(out, "a function of {}", counted(*count, "parameter")),
            Head::Data(name, _) => out.write_str(name),
            named => write!(out, "{named:?}"),
        }
    }
}

pub fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
