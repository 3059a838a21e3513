//! Looks up a name that must mean something, and explains when it does not.

use super::Resolver;
use super::scope::{Binding, ModuleId, Namespace};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Span;
use crate::vitamin::read::spaced;
use crate::vitamin::syntax::Identifier;

/// Finding a near name takes time in proportion to the program.
const MOST_HINTS: usize = 50;

impl Resolver<'_, '_, '_> {
    pub fn require(&mut self, namespace: Namespace, name: &Identifier, span: Span) -> Binding {
        match self.lookup(namespace, name) {
            Some(binding) => self.unambiguous(binding, &name.text, span),
            None => self.unbound(namespace, name, span),
        }
    }

    pub fn unambiguous(&mut self, binding: Binding, name: &str, span: Span) -> Binding {
        let Binding::Ambiguous(modules) = binding else { return binding };
        let choices =
            modules.iter().map(|&module| format!("`{}.{name}`", self.scopes[module].name));
        let hint = format!("write {}", choices.collect::<Vec<_>>().join(" or "));
        self.report(Diagnostic::error(span, format!("`{name}` is ambiguous")).with_hint(hint));
        Binding::Error
    }

    pub fn require_member(
        &mut self,
        module: ModuleId,
        namespace: Namespace,
        name: &str,
        span: Span,
    ) -> Binding {
        let key = (namespace, Identifier::written(name));
        self.scopes
            .member(module, &key)
            .cloned()
            .unwrap_or_else(|| self.no_member(module, name, span))
    }

    pub fn no_member(&mut self, module: ModuleId, name: &str, span: Span) -> Binding {
        if !self.files.may_define(name) {
            let hint = self.may_hint().then(|| {
                suggestion(name, self.scopes[module].members.keys().map(|key| &*key.1.text))
            });
            let message = format!("the module `{}` has no `{name}`", self.scopes[module].name);
            self.report(Diagnostic { hint: hint.flatten(), ..Diagnostic::error(span, message) });
        }
        Binding::Error
    }

    pub fn unbound(&mut self, namespace: Namespace, name: &Identifier, span: Span) -> Binding {
        let text = &*name.text;
        if self.files.may_define(text) {
            return Binding::Error;
        }
        let later = self.scopes.top_level(self.context.place, &(namespace, name.clone()), true);
        let is_module = self.lookup(Namespace::Module, name).is_some();
        let message = match namespace {
            _ if later.is_some() => format!("`{text}` is used before its definition"),
            Namespace::Value if is_module => format!("`{text}` is a module, not a value"),
            Namespace::Value if is_numeral(text) => format!("`{text}` is not a number"),
            Namespace::Value => format!("`{text}` is not defined"),
            Namespace::Type => format!("there is no type `{text}`"),
            Namespace::Module => format!("there is no module `{text}`"),
        };
        let hint = if later.is_some() || is_module { None } else { self.hint(namespace, text) };
        self.report(Diagnostic { hint, ..Diagnostic::error(span, message) });
        Binding::Error
    }

    fn hint(&mut self, namespace: Namespace, name: &str) -> Option<String> {
        if let Some(spaced) = spaced(name) {
            return Some(format!("operators need spaces around them: `{spaced}`"));
        }
        match name {
            "_" => return Some("`_` stands only where a name is being bound".into()),

            _ if name.starts_with('\'') => return Some("a string stands in double quotes".into()),
            _ if !self.may_hint() => return None,
            _ => {}
        }
        let visible = self.scopes.visible(self.context.place.module, namespace);
        if let Some(whole) = self
            .scopes
            .visible(self.context.place.module, namespace)
            .filter(|whole| whole.strip_prefix(name).is_some_and(|rest| rest.starts_with(':')))
            .min()
        {
            return spaced(whole)
                .map(|spaced| format!("`{whole}` is one name; did you mean `{spaced}`?"));
        }
        let in_m = self.m_names.keys().filter(|_| namespace == Namespace::Value);
        let near =
            suggestion(name, visible.chain(in_m).map(|name| &**name).filter(|near| *near != name));
        let file =
            || format!("there is no `module {name} {{ … }}`, and no {name}.vc beside this file");
        near.or_else(|| (namespace == Namespace::Module).then(file))
    }

    pub fn may_hint(&mut self) -> bool {
        self.hints_given += 1;
        self.hints_given <= MOST_HINTS
    }
}

pub fn suggestion<'a>(name: &str, names: impl Iterator<Item = &'a str>) -> Option<String> {
    let alike = |near: &&str| name.chars().count() > 1 && near.starts_with(char::is_alphabetic);
    nearest(name, names.filter(alike)).map(|near| format!("did you mean `{near}`?"))
}

fn is_numeral(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_digit()) && spaced(name).is_none()
}
