//! Names, fields, and everything that stands for a call: `f(a)`, `a.f(b)`, operators and sigils.

use super::Resolver;
use super::scope::{Binding, Keyword, ModuleId, Namespace};
use super::unbound::suggestion;
use crate::core::Name;
use crate::diagnostic::Diagnostic;
use crate::source::{FileId, Span};
use crate::vitamin::syntax::{Form, Identifier, Literal, Meaning, Standard, Syntax, Tree};
use crate::vitamin::tree::{Item, Kind, Node};

/// What a call calls.
pub enum Target {
    /// With the place of its name.
    Named(Binding, Span),
    Computed(Tree),
}

impl Resolver<'_, '_, '_> {
    /// What a tree calls, and with which arguments, if it is a call. Reports unknown names.
    pub fn target(&mut self, tree: &Tree) -> Option<(Target, Vec<Tree>)> {
        let named = |binding| Target::Named(binding, tree.span);
        Some(match &tree.form {
            Form::Call(callee, arguments) => {
                let (target, receiver) = self.callee(callee);
                (target, receiver.into_iter().chain(arguments.iter().cloned()).collect())
            }
            Form::Sigil(name, text, _) => {
                let text = Syntax::new(tree.span, Form::Literal(Literal::Text(text.clone())));
                (named(self.require(Namespace::Value, name, tree.span)), vec![text])
            }
            Form::Operator(operator, holes) => {
                let Meaning::Named(name, file) = &operator.meaning else { return None };
                let binding = match self.operator_meaning(name, *file) {
                    Some(binding) => self.unambiguous(binding, name, operator.span),
                    None => self.unbound(
                        Namespace::Value,
                        &Identifier::written(name.clone()),
                        operator.span,
                    ),
                };
                let as_list = || vec![Syntax::new(tree.span, Form::List(holes.clone()))];
                (named(binding), if operator.takes_many() { as_list() } else { holes.clone() })
            }
            _ => return None,
        })
    }

    /// What a call's head would mean, found without reporting anything or looking inside it.
    pub fn head_meaning(&mut self, tree: &Tree) -> Option<Binding> {
        match &tree.form {
            Form::Call(callee, _) => match callee.holes(Standard::Dot) {
                Some([receiver, member]) => match self.module(receiver) {
                    Some(module) => {
                        let key =
                            (Namespace::Value, Identifier::written(member.name()?.text.clone()));
                        self.scopes.member(module, &key).cloned()
                    }
                    None => self.lookup(Namespace::Value, member.name()?),
                },
                _ => self.lookup(Namespace::Value, callee.name()?),
            },
            Form::Sigil(name, ..) => self.lookup(Namespace::Value, name),
            Form::Operator(operator, _) => match &operator.meaning {
                Meaning::Named(name, file) => self.operator_meaning(name, *file),
                Meaning::Standard(_) => None,
            },
            _ => None,
        }
    }

    /// With the receiver, if that becomes the first argument.
    fn callee(&mut self, callee: &Tree) -> (Target, Option<Tree>) {
        if let Some(name) = callee.name() {
            return (
                Target::Named(self.require(Namespace::Value, name, callee.span), callee.span),
                None,
            );
        }
        if let Some(binding) = self.qualified(callee) {
            return (Target::Named(binding, callee.span), None);
        }
        if let Some([receiver, member]) = callee.holes(Standard::Dot)
            && let Some(name) = member.name()
            && (self.lookup(Namespace::Value, name).is_some()
                || !self.world.fields.contains_key(&name.text))
            && !self.is_unknown_module(receiver)
        {
            let binding = self.require(Namespace::Value, name, member.span);
            return (Target::Named(binding, member.span), Some(receiver.clone()));
        }
        (Target::Computed(callee.clone()), None)
    }

    fn is_unknown_module(&self, tree: &Tree) -> bool {
        let unknown = |name: &Identifier| self.lookup(Namespace::Value, name).is_none();
        tree.name().is_some_and(|name| name.text.starts_with(char::is_uppercase) && unknown(name))
    }

    /// What `Module.name` means, if the tree is that.
    pub fn qualified(&mut self, tree: &Tree) -> Option<Binding> {
        let [path, member] = tree.holes(Standard::Dot)? else { return None };
        let (name, module) = (member.name()?, self.module(path)?);
        Some(self.require_member(module, Namespace::Value, &name.text, member.span))
    }

    /// An operator's function is the one at the top of the file that declares it, if there is one.
    fn operator_meaning(&self, name: &Name, file: FileId) -> Option<Binding> {
        let key = (Namespace::Value, Identifier::written(name.clone()));
        let home = self.files.modules[&file];
        let mut place = self.context.place;
        if self.scopes[place.module].root != home {
            place.module = home;
        }
        let inner_modules =
            self.scopes[home].members.values().filter_map(|members| match members[0].binding {
                Binding::Module(inner) => Some(inner),
                _ => None,
            });
        let in_inner =
            |inner: ModuleId| Some((&self.scopes[inner].name, self.scopes.member(inner, &key)?));
        (self.scopes.top_level(place, &key, true))
            .or_else(|| self.outermost(&key))
            .or_else(|| self.lookup(Namespace::Value, &key.1))
            .or_else(|| {
                Some(inner_modules.filter_map(in_inner).min_by_key(|found| found.0)?.1.clone())
            })
    }

    pub fn call(&mut self, tree: &Tree) -> Kind {
        let (target, arguments) = self.target(tree).expect("a call");
        let callee = match target {
            Target::Computed(callee) => self.expression(&callee),
            Target::Named(Binding::Keyword(Keyword::Quote), _) => {
                return self.quote(tree, &arguments);
            }
            Target::Named(Binding::Primitive(primitive), _) => {
                return Kind::Primitive(primitive, self.expressions(&arguments));
            }
            // Only a macro's own body gets here, where it calls itself as a function.
            Target::Named(Binding::Macro(own), span) => {
                Node { span, kind: Kind::Item(Item::Function(own)) }
            }
            Target::Named(binding, span) => Node { span, kind: self.value(binding, span) },
        };
        Kind::Call(Box::new(callee), self.expressions(&arguments))
    }

    pub fn library_call(&mut self, name: &str, span: Span, arguments: Vec<Node>) -> Kind {
        Kind::Call(
            Box::new(Node { span, kind: Kind::Item(self.world.library[name].clone()) }),
            arguments,
        )
    }

    /// What a name stands for in an expression.
    pub fn value(&mut self, binding: Binding, span: Span) -> Kind {
        match binding {
            Binding::Item(Item::Variable(variable)) => {
                self.reach(variable, span).err().unwrap_or(Kind::Item(Item::Variable(variable)))
            }
            Binding::Item(item) => {
                self.context.uses.push(item.clone());
                Kind::Item(item)
            }
            Binding::Literal(literal) => Kind::Literal(literal),
            Binding::M(name) => {
                let entry = self.request.m.lookup(&name).expect("a name that M has listed");
                Kind::M(name.replace('-', "_").into(), Box::new(entry))
            }
            Binding::Keyword(Keyword::Break) if self.context.in_loop => Kind::Break,
            Binding::Keyword(Keyword::Continue) if self.context.in_loop => Kind::Continue,
            Binding::Keyword(Keyword::Break) => self.outside_loop("break", span),
            Binding::Keyword(Keyword::Continue) => self.outside_loop("continue", span),
            Binding::Keyword(Keyword::Quote) => {
                self.error(span, "`quote` must be called, as in `quote(x)`")
            }
            Binding::Keyword(Keyword::Unquote) => {
                self.error(span, "`unquote` and `splice` work only inside `quote`")
            }
            Binding::Macro(function) => {
                let name = &self.world[function].signature.name;
                self.error(span, format!("`{name}` is a macro, so it can only be called"))
            }
            _ => Kind::Error,
        }
    }

    fn outside_loop(&mut self, keyword: &str, span: Span) -> Kind {
        let error = Diagnostic::error(span, format!("`{keyword}` is not inside a loop"));
        let hint =
            self.context.in_function.then(|| "it cannot leave a function or a lambda".into());
        self.report(Diagnostic { hint, ..error })
    }

    /// `receiver.member`, where it is not called.
    pub fn dot(&mut self, tree: &Tree, receiver: &Tree, member: &Tree) -> Kind {
        if let Some(binding) = self.qualified(tree) {
            return self.value(binding, tree.span);
        }
        if let (true, Some(name)) = (self.is_unknown_module(receiver), receiver.name()) {
            self.require(Namespace::Module, name, receiver.span);
            return Kind::Error;
        }
        let subject = self.expression(receiver);
        let Some(name) = self.name(member, "the name of a field") else { return Kind::Error };
        if !self.world.fields.contains_key(&name.text) {
            let is_function = self.lookup(Namespace::Value, &name).is_some();
            self.awaited_fields.push((name.text.clone(), member.span, is_function));
        }
        Kind::Field(Box::new(subject), name.text)
    }

    /// A field may belong to a type that is declared after its use, or in a later file.
    pub fn report_unknown_fields(&mut self) {
        for (name, span, is_function) in std::mem::take(&mut self.awaited_fields) {
            if self.world.fields.contains_key(&name) || self.files.may_define(&name) {
                continue;
            }
            let hint = match is_function {
                true => Some(format!("to call `{name}`, write `.{name}()`")),
                false if self.may_hint() => {
                    suggestion(&name, self.world.fields.keys().map(|field| &**field))
                }
                false => None,
            };
            self.report(Diagnostic {
                hint,
                ..Diagnostic::error(span, format!("no type has a field `{name}`"))
            });
        }
    }
}
