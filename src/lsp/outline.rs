//! What an M file defines, by its syntax alone: no macro is run, and the file need not be whole.

use crate::format::tree::{self, Form, Sequence};
use crate::source::{SourceFile, SourceMap};
use std::collections::BTreeSet;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Function,
    Macro,
    Value,
    Type,
    Constructor,
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub kind: Kind,
    pub name: &'a Form<'a>,
    /// For a constructor, its part of the `data` form.
    pub form: &'a Form<'a>,
    /// The whole defining form.
    pub outer: &'a Form<'a>,
}

pub struct Outline<'a> {
    pub file: &'a SourceFile,
    pub top: Sequence<'a>,
}

impl<'a> Outline<'a> {
    /// That of a file in another language is empty.
    pub fn of(file: &'a SourceFile) -> Outline<'a> {
        let top = file.language.is_m().then(|| tree::read(SourceMap::default().next_id(), file).0);
        Outline { file, top: top.unwrap_or_default() }
    }

    /// In the order of the text.
    pub fn definitions(&self) -> Vec<Definition<'_>> {
        let mut found = Vec::new();
        let mut waiting: Vec<_> = self.top.forms.iter().rev().collect();
        while let Some(form) = waiting.pop() {
            found.extend(defined_by(form));
            if !matches!(form.keyword(), Some("quote" | "symbol")) {
                waiting.extend(form.items().iter().rev());
            }
        }
        found
    }

    /// Those that stand for values.
    pub fn names(&self) -> BTreeSet<String> {
        let values = self.definitions().into_iter().filter(|found| found.kind != Kind::Type);
        values.filter_map(|found| found.name.name().map(String::from)).collect()
    }
}

fn defined_by<'a>(form: &'a Form<'a>) -> Vec<Definition<'a>> {
    let [_, name, rest @ ..] = form.items() else { return Vec::new() };
    let kind = match form.keyword() {
        Some("def") if rest.first().and_then(Form::keyword) == Some("fn") => Kind::Function,
        Some("defn" | "extern") => Kind::Function,
        Some("macro" | "macro*") => Kind::Macro,
        Some("data") => Kind::Type,
        // By custom, a macro that is called `define-…` or `def-…` defines its first argument.
        Some(word) if matches!(word.split('-').next(), Some("def" | "define")) => Kind::Value,
        _ => return Vec::new(),
    };
    let constructors = rest.iter().filter(|_| kind == Kind::Type).map(|part| Definition {
        kind: Kind::Constructor,
        name: part.items().first().unwrap_or(part),
        form: part,
        outer: form,
    });
    let all = std::iter::once(Definition { kind, name, form, outer: form }).chain(constructors);
    all.filter(|found| found.name.name().is_some()).collect()
}

impl Definition<'_> {
    /// How it is called, as in `(map f xs)`.
    pub fn signature(&self) -> String {
        let parameters = match (self.kind, self.form.keyword(), self.form.items()) {
            (Kind::Type | Kind::Constructor, ..) | (_, Some("extern"), _) => {
                return self.form.text.into();
            }
            (_, Some("defn"), [_, _, parameters, ..]) => parameters.elements().iter().collect(),
            (Kind::Function, _, [_, _, lambda, ..]) => super::scope::parameters(lambda),
            _ => return self.name.text.into(),
        };
        let words = std::iter::once(self.name).chain(parameters).map(|form| form.text);
        format!("({})", words.collect::<Vec<_>>().join(" "))
    }

    /// The comment directly above it, else the one beside it, else that of its `data` form.
    pub fn documentation(&self) -> String {
        let own = comment_on(self.form);
        if own.is_empty() { comment_on(self.outer) } else { own }
    }
}

fn comment_on(form: &Form) -> String {
    let above = if form.after_blank { &[] } else { &form.above[..] };
    let paragraph = &above[above.iter().rposition(|comment| comment.after_blank).unwrap_or(0)..];
    let lines = paragraph.iter().map(|comment| comment.text);
    let lines = lines.filter(|line| !line.starts_with("#!") && !line.contains("m2c: m"));
    let lines = lines.chain(form.beside.filter(|_| paragraph.is_empty()));
    lines.map(|line| line.trim_start_matches([';', '#']).trim()).collect::<Vec<_>>().join("\n")
}
