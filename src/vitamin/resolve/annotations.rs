//! Types as they are written, and aliases.

use super::scope::{Binding, Namespace};
use super::{Place, Resolver};
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::vitamin::syntax::{Form, Standard, Tree, applied, items};
use crate::vitamin::types::{Head, Type, counted, pairwise};

pub struct Alias {
    parameters: Vec<Name>,
    meaning: Meaning,
}

enum Meaning {
    Written(Place, Tree),
    BeingResolved,
    Known(Type),
}

/// What an unknown name that looks like a type parameter is taken for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Unknown {
    NewParameter,
    Anything,
    Mistake,
}

impl Resolver<'_, '_, '_> {
    pub fn annotation(&mut self, tree: &Tree, unknown: Unknown) -> Type {
        let each = |this: &mut Self, trees: &[Tree]| this.annotations(trees, unknown);
        match tree.standard() {
            Some((Standard::Parentheses, [])) => Head::Unit.into(),
            Some((Standard::Parentheses, [inner])) => match items(inner) {
                [single] => each(self, std::slice::from_ref(single)).remove(0),
                parts => Type::of(Head::Tuple(parts.len()), each(self, parts)),
            },
            Some((Standard::Arrow, _)) => self.function_type(tree, unknown),
            Some((Standard::Alternative, choices)) if self.in_library() => {
                Type::OneOf(each(self, choices).into())
            }
            _ => self.named_type(tree, unknown),
        }
    }

    fn annotations(&mut self, trees: &[Tree], unknown: Unknown) -> Vec<Type> {
        crate::stack::deep(|| trees.iter().map(|tree| self.annotation(tree, unknown)).collect())
    }

    /// `a -> b -> c` is read from the left, but as a type it means `a -> (b -> c)`.
    fn function_type(&mut self, mut tree: &Tree, unknown: Unknown) -> Type {
        let mut stages = Vec::new();
        while let Some([left, right]) = tree.holes(Standard::Arrow) {
            stages.push(right);
            tree = left;
        }
        stages.push(tree);
        let result = self.annotations(std::slice::from_ref(stages[0]), unknown).remove(0);
        stages[1..].iter().fold(result, |result, &taken| {
            let written = match taken.holes(Standard::Parentheses) {
                Some(inside) => inside.first().map_or(&[][..], items),
                None => std::slice::from_ref(taken),
            };
            let parameters = self.annotations(written, unknown);
            Type::of(Head::Function(parameters.len()), parameters.into_iter().chain([result]))
        })
    }

    fn named_type(&mut self, tree: &Tree, unknown: Unknown) -> Type {
        let (head, written) = applied(tree);
        if let Some(parameter) = self.type_parameter(tree, unknown) {
            return parameter;
        }
        let binding = self.type_binding(head);
        let arguments = self.annotations(written, unknown);
        let (expected, meaning) = match binding {
            Binding::Type(Type::Of(Head::List, _)) => {
                (1, Type::list(arguments.first().cloned().unwrap_or(Type::Any)))
            }
            Binding::Type(meaning) => (0, meaning),
            Binding::Data(data) => {
                let count = self.world[data].parameters.len();
                let padded = arguments.iter().cloned().chain(std::iter::repeat(Type::Any));
                (count, Type::of(self.world[data].head.clone(), padded.take(count)))
            }
            Binding::Alias(alias) => {
                let meaning = self.alias_meaning(alias, tree);
                let parameters = &self.aliases[alias].parameters;
                (parameters.len(), meaning.substituted(&pairwise(parameters, &arguments)))
            }
            // Any value may turn out to have an instance.
            _ => return Type::Any,
        };
        if !written.is_empty() && written.len() != expected {
            let takes = counted(expected, "argument");
            self.error(tree.span, format!("this type takes {takes}, not {}", written.len()));
        }
        meaning
    }

    pub fn type_binding(&mut self, tree: &Tree) -> Binding {
        if let Some([module, member]) = tree.holes(Standard::Dot)
            && let (Some(module), Some(name)) = (self.module(module), member.name())
        {
            return self.require_member(module, Namespace::Type, &name.text, member.span);
        }
        if let Form::List(_) = tree.form {
            self.report(
                Diagnostic::error(tree.span, "expected a type").with_hint("write `List(…)`"),
            );
            return Binding::Error;
        }
        match self.name(tree, "a type") {
            Some(name) => self.require(Namespace::Type, &name, tree.span),
            None => Binding::Error,
        }
    }

    fn type_parameter(&mut self, tree: &Tree, unknown: Unknown) -> Option<Type> {
        let text = &tree.name()?.text;
        if !self.context.type_parameters.contains(text) {
            let looks_so = text.starts_with(char::is_lowercase) || text.chars().count() == 1;
            let misspelt = ["int", "real", "bool", "string", "list", "complex"].contains(&&**text);
            if !looks_so || misspelt || self.lookup(Namespace::Type, tree.name()?).is_some() {
                return None;
            }
            match unknown {
                Unknown::NewParameter if &**text != "_" => {
                    self.context.type_parameters.push(text.clone())
                }
                Unknown::Mistake => return None,
                _ => return Some(Type::Any),
            }
        }
        Some(Type::Parameter(text.clone()))
    }

    pub fn declare_alias(&mut self, head: &Tree, meaning: &Tree, local: bool) {
        let (name, parameters) = applied(head);
        let Some(identifier) = self.name(name, "the name of a type") else { return };
        let alias = self.aliases.len();
        let parameters = self.type_parameters(parameters);
        self.aliases.push(Alias {
            parameters,
            meaning: Meaning::Written(self.context.place, meaning.clone()),
        });
        self.declare((Namespace::Type, identifier), name.span, Binding::Alias(alias), local);
        self.pending.aliases.push(alias);
    }

    pub fn type_parameters(&mut self, trees: &[Tree]) -> Vec<Name> {
        let mut names = Vec::new();
        for tree in trees {
            let Some(name) = self.name(tree, "the name of a type parameter") else { continue };
            if names.contains(&name.text) {
                self.error(tree.span, format!("`{}` is a parameter twice", name.text));
            }
            names.push(name.text);
        }
        names
    }

    pub fn settle_alias(&mut self, alias: usize, local: bool) {
        let Meaning::Written(place, tree) = &self.aliases[alias].meaning else { return };
        let (place, tree) = (*place, tree.clone());
        self.aliases[alias].meaning = Meaning::BeingResolved;
        let meaning = self.in_declaration(place, local, |this| {
            this.context.type_parameters.extend(this.aliases[alias].parameters.clone());
            this.annotation(&tree, Unknown::Mistake)
        });
        self.aliases[alias].meaning = Meaning::Known(meaning);
    }

    fn alias_meaning(&mut self, alias: usize, used: &Tree) -> Type {
        self.settle_alias(alias, false);
        if let Meaning::Known(meaning) = &self.aliases[alias].meaning {
            return meaning.clone();
        }
        let error = Diagnostic::error(used.span, "this alias is defined by itself");
        self.report(error.with_hint("only `data` makes a recursive type"));
        Type::Any
    }
}
