//! The patterns of `case`, `let` and `for`.

use super::Resolver;
use super::annotations::Unknown;
use super::calls::Target;
use super::scope::{Binding, Namespace};
use crate::diagnostic::Diagnostic;
use crate::source::Span;
use crate::vitamin::syntax::{Form, Identifier, Literal, Standard, Tree, applied, items};
use crate::vitamin::tree::{Builder, Fit, Item, Pattern, Role, VariableId};
use crate::vitamin::types::counted;
use rustc_hash::FxHashSet;

/// What a pattern belongs to.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binder {
    /// Every name in it is a new variable.
    Let { role: Role, top: bool },
    /// A name may be a constructor.
    Case,
    /// One of the choices of `|`, which bind nothing.
    Choice,
}

struct Reading {
    binder: Binder,
    seen: FxHashSet<Identifier>,
}

impl Resolver<'_, '_, '_> {
    /// Binds its variables in the present scope.
    pub fn pattern(&mut self, tree: &Tree, binder: Binder) -> Pattern {
        self.subpattern(tree, &mut Reading { binder, seen: FxHashSet::default() })
    }

    fn subpattern(&mut self, tree: &Tree, reading: &mut Reading) -> Pattern {
        Pattern { span: tree.span, fit: crate::stack::deep(|| self.fit(tree, reading)) }
    }

    fn subpatterns(&mut self, trees: &[Tree], reading: &mut Reading) -> Vec<Pattern> {
        trees.iter().map(|tree| self.subpattern(tree, reading)).collect()
    }

    fn fit(&mut self, tree: &Tree, reading: &mut Reading) -> Fit {
        let in_let = matches!(reading.binder, Binder::Let { .. });
        match (&tree.form, tree.standard()) {
            (Form::Name(name), _) if &*name.text == "_" => Fit::Anything,
            (Form::Name(name), _) => self.name_pattern(name, tree.span, reading),
            (Form::Literal(literal), _) => literal_pattern(literal),
            (Form::Error, _) => Fit::Anything,
            (Form::List(parts), _) => {
                let end = Pattern { span: tree.span, fit: Fit::Built(Builder::Empty, Vec::new()) };
                let cons = |tail, head| Pattern {
                    span: tree.span,
                    fit: Fit::Built(Builder::Cons, vec![head, tail]),
                };
                self.subpatterns(parts, reading).into_iter().rfold(end, cons).fit
            }
            (_, Some((Standard::Parentheses, []))) => Fit::Built(Builder::Unit, Vec::new()),
            (_, Some((Standard::Parentheses, [inner]))) => {
                self.tuple_pattern(items(inner), reading)
            }
            (_, Some((Standard::Colon, [subject, written]))) if in_let || self.is_type(written) => {
                let subject = Box::new(self.subpattern(subject, reading));
                let meaning = self.annotation(written, Unknown::Anything);
                if in_let {
                    Fit::Annotated(subject, meaning)
                } else {
                    Fit::Tested(subject, meaning)
                }
            }
            (_, Some((Standard::Tuple | Standard::Colon | Standard::Arrow, parts))) => {
                self.tuple_pattern(parts, reading)
            }
            (_, Some((Standard::Cons, parts))) => {
                Fit::Built(Builder::Cons, self.subpatterns(parts, reading))
            }
            (_, Some((Standard::Alternative, choices))) if !in_let => Fit::Either(
                choices.iter().map(|choice| self.pattern(choice, Binder::Choice)).collect(),
            ),
            _ => self.constructor_pattern(tree, reading),
        }
    }

    fn tuple_pattern(&mut self, parts: &[Tree], reading: &mut Reading) -> Fit {
        let mut parts = self.subpatterns(parts, reading);
        match parts.len() {
            0 => Fit::Built(Builder::Unit, parts),
            1 => parts.remove(0).fit,
            size => Fit::Built(Builder::Tuple(size), parts),
        }
    }

    fn is_type(&mut self, tree: &Tree) -> bool {
        let head = applied(tree).0;
        let qualified = head.holes(Standard::Dot).is_some();
        qualified || head.name().is_some_and(|name| self.lookup(Namespace::Type, name).is_some())
    }

    fn name_pattern(&mut self, name: &Identifier, span: Span, reading: &mut Reading) -> Fit {
        let meaning = self.lookup(Namespace::Value, name);
        match meaning.filter(|_| !matches!(reading.binder, Binder::Let { .. })) {
            Some(Binding::Literal(literal)) => return literal_pattern(&literal),
            Some(binding @ (Binding::Item(Item::Constructor(_)) | Binding::Ambiguous(_))) => {
                let constructors = self.constructors_among(&binding, name);
                // Inside a pattern, a name such as `p` or `node` is more likely meant as new.
                if constructors.contains(&0) || name.text.starts_with(char::is_uppercase) {
                    let binding = self.unambiguous(binding, &name.text, span);
                    return self.built(binding, span, &[], reading);
                }
            }
            _ => {}
        }
        if let Some(spaced) =
            crate::vitamin::read::spaced(&name.text).filter(|_| name.text.contains("::"))
        {
            let warning = Diagnostic::warning(span, format!("`{}` is one name", name.text));
            self.report(warning.with_hint(format!("did you mean `{spaced}`?")));
        }
        if reading.binder == Binder::Choice {
            self.error(span, "the choices of `|` cannot bind a name");
        } else if !reading.seen.insert(name.clone()) {
            self.error(span, format!("`{}` is bound twice in this pattern", name.text));
        }
        Fit::Variable(self.binder(reading.binder, name, span))
    }

    /// How many fields each constructor has that a binding may stand for.
    fn constructors_among(&self, binding: &Binding, name: &Identifier) -> Vec<u32> {
        match binding {
            Binding::Item(Item::Constructor(constructor)) => {
                vec![self.world[*constructor].shape.fields]
            }
            Binding::Ambiguous(modules) => {
                let key = (Namespace::Value, Identifier::written(name.text.clone()));
                let members = modules.iter().filter_map(|&module| self.scopes.member(module, &key));
                members.flat_map(|member| self.constructors_among(member, name)).collect()
            }
            _ => Vec::new(),
        }
    }

    pub fn binder(&mut self, binder: Binder, name: &Identifier, span: Span) -> VariableId {
        let Binder::Let { role, top } = binder else {
            return self.bind_variable(name.clone(), span, Role::Parameter);
        };
        let place = self.context.place;
        let members = self.scopes[place.module].members.get(&(Namespace::Value, name.clone()));
        let declared = members.filter(|_| top).and_then(|members| {
            let index = members.binary_search_by_key(&place.position, |member| member.position);
            Some(&members[index.ok()?].binding)
        });
        match declared {
            Some(&Binding::Item(Item::Variable(variable))) => variable,
            _ => self.bind_variable(name.clone(), span, role),
        }
    }

    fn constructor_pattern(&mut self, tree: &Tree, reading: &mut Reading) -> Fit {
        if !matches!(reading.binder, Binder::Let { .. })
            && let Some(expansion) = self.expand_once(tree)
        {
            return self.subpattern(&expansion, reading).fit;
        }
        if let Some(binding) = self.qualified(tree) {
            return self.built(binding, tree.span, &[], reading);
        }
        match self.target(tree) {
            Some((Target::Named(binding, _), parts)) => {
                self.built(binding, tree.span, &parts, reading)
            }
            _ => {
                self.error(tree.span, "this is not a pattern");
                self.mistaken(std::slice::from_ref(tree))
            }
        }
    }

    fn built(
        &mut self,
        binding: Binding,
        span: Span,
        parts: &[Tree],
        reading: &mut Reading,
    ) -> Fit {
        match binding {
            Binding::Item(Item::Constructor(constructor)) => {
                let shape = &self.world[constructor].shape;
                if shape.fields as usize == parts.len() {
                    return Fit::Built(
                        Builder::Data(constructor),
                        self.subpatterns(parts, reading),
                    );
                }
                let fields = counted(shape.fields as usize, "field");
                self.error(span, format!("`{}` has {fields}, not {}", shape.name, parts.len()));
            }
            Binding::Error => {}
            _ => drop(self.error(span, "only a constructor can take a value apart")),
        }
        self.mistaken(parts)
    }

    /// Keeps the names in a faulty pattern from being reported too.
    fn mistaken(&mut self, parts: &[Tree]) -> Fit {
        for (name, _) in parts.iter().flat_map(bound_names) {
            self.scopes.bind((Namespace::Value, name), Binding::Error);
        }
        Fit::Anything
    }
}

fn literal_pattern(literal: &Literal) -> Fit {
    match literal {
        Literal::Nil => Fit::Built(Builder::Unit, Vec::new()),
        Literal::Boolean(value) => Fit::Built(Builder::Boolean(*value), Vec::new()),
        _ => Fit::Literal(literal.clone()),
    }
}

/// The names that the pattern of a `let` binds, in order.
pub fn bound_names(pattern: &Tree) -> Vec<(Identifier, Span)> {
    let mut names = Vec::new();
    let mut waiting = vec![pattern];
    while let Some(tree) = waiting.pop() {
        let inside: Vec<&Tree> = match (&tree.form, tree.standard()) {
            (Form::Name(name), _) => {
                names.extend((&*name.text != "_").then(|| (name.clone(), tree.span)));
                continue;
            }
            (Form::Call(_, parts), _) => parts.iter().collect(),
            (_, Some((Standard::Colon, [subject, _]))) => vec![subject],
            (_, Some((Standard::Dot, _))) => continue,
            _ => tree.children().collect(),
        };
        waiting.extend(inside.into_iter().rev());
    }
    names
}
