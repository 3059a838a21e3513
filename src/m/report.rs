//! Gathers the diagnostics of all units, and decides how grave each undefined name is.

use super::Library;
use super::syntax::{composed, quoted};
use super::unit::{Undefined, Unit};
use crate::core::{Name, Space};
use crate::diagnostic::{Diagnostic, nearest};
use crate::source::Language;
use rustc_hash::{FxHashMap, FxHashSet};

/// Finding a hint looks at every name, so only the first few get one.
pub const HINT_LIMIT: usize = 50;

/// What people who know other languages write.
const FOREIGN_WORDS: [(&str, &str); 24] = [
    ("+", "add"),
    ("-", "sub"),
    ("*", "mul"),
    ("/", "div"),
    ("%", "mod"),
    ("=", "eq?"),
    ("==", "eq?"),
    ("!=", "ne?"),
    ("<", "lt?"),
    ("<=", "le?"),
    (">", "gt?"),
    (">=", "ge?"),
    ("lambda", "fn"),
    ("λ", "fn"),
    ("define", "def"),
    ("defun", "defn"),
    ("defmacro", "macro*"),
    ("begin", "do"),
    ("let*", "let"),
    ("null?", "nil?"),
    ("zero?", "0?"),
    ("display", "print"),
    ("foldl", "fold"),
    ("foldr", "fold-right"),
];

impl Library {
    /// Everything found so far. Call it after the last `link`, which tells what is reachable.
    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let mut all = self.diagnostics.clone();
        all.extend(self.repeated_exports());
        let mut in_code = Vec::new();
        let doubtful = self.doubtful_names();
        let mut hints_left = HINT_LIMIT;
        for unit in &self.units {
            in_code.extend(unit.expansion.diagnostics.iter().cloned());
            for undefined in
                unit.expansion.undefined.iter().filter(|it| !doubtful.contains(&it.name))
            {
                let hint = if hints_left > 0 { self.hint(undefined) } else { None };
                hints_left = hints_left.saturating_sub(1);
                in_code.push(Diagnostic { hint, ..self.undefined(unit, undefined) });
            }
        }
        all.extend(in_code.into_iter().map(|diagnostic| self.macros.with_origin(diagnostic)));
        all.sort_by_key(|diagnostic| diagnostic.span.map(|span| (span.file, span.start)));
        let mut seen = FxHashSet::default();
        all.retain(|diagnostic| seen.insert(diagnostic.clone()));
        all
    }

    fn repeated_exports(&self) -> impl Iterator<Item = Diagnostic> {
        let mut places = FxHashMap::default();
        let exports = self.units.iter().filter_map(|unit| unit.expansion.export.as_ref());
        exports.filter_map(move |export| {
            let first = places.insert(&export.c_name, export.adapter.span)?;
            let message = format!("the C function `{}` is exported twice", export.c_name);
            Some(
                Diagnostic::error(export.adapter.span, message)
                    .with_related(first, "it is also declared here"),
            )
        })
    }

    /// The names that an unreadable form or a failed top-level macro call might have defined.
    fn doubtful_names(&self) -> FxHashSet<Name> {
        let mut names = FxHashSet::default();
        let is_stalled = |unit: &&Unit| {
            let is_whole = |call: &super::Sexp| call.span == unit.form.span;
            unit.declaration.is_none() && unit.expansion.stalled.iter().any(is_whole)
        };
        let stalled = self.units.iter().filter(is_stalled).map(|unit| &unit.form);
        for form in self.broken.iter().chain(stalled) {
            form.for_each_word(&mut |word| {
                names.insert(composed(word));
            });
        }
        names
    }

    fn undefined(&self, unit: &Unit, undefined: &Undefined) -> Diagnostic {
        let message = undefined_message(&undefined.name);
        if unit.is_reached && self.dialect(undefined.span) == Language::M {
            Diagnostic::error(undefined.span, message)
        } else {
            Diagnostic::warning(undefined.span, message)
        }
    }

    fn hint(&self, undefined: &Undefined) -> Option<String> {
        let name = &*undefined.name;
        let mut after_sign = name.trim_start_matches(['-', '+']).chars();
        Some(match name {
            "_" => "`_` binds nothing, so it has no value".into(),
            "else" => "`else` stands only at the start of the last clause of a `cond`".into(),
            "unquote" | "splice" => format!("`{name}` stands only inside a `quote`"),
            "ap" => "m-paper applies a function as (f a b)".into(),
            _ if name.starts_with('[') => "this dialect has no [a b]: write (std.list a b)".into(),
            _ if name.starts_with('\'') => "write a text as \"…\", and quote with (quote …)".into(),
            _ if self.standard(name, false).is_some() => {
                format!("under --no-prelude, write `std.{name}`")
            }
            _ => match self.likely_meant(undefined) {
                Some(meant) => format!("did you mean {}?", quoted(&meant)),
                None if after_sign.next()?.is_ascii_digit() => {
                    "numbers are integers, written as 12, -3, 0xFF or 0b101".into()
                }
                None => return None,
            },
        })
    }

    fn likely_meant(&self, undefined: &Undefined) -> Option<String> {
        let name = &*undefined.name;
        let prefix = if name.starts_with("std.") || !self.has_prelude { "std." } else { "" };
        if let Some((_, ours)) = FOREIGN_WORDS.iter().find(|(theirs, _)| *theirs == name) {
            return Some(format!("{prefix}{ours}"));
        }
        let standard: Vec<_> =
            self.standard_names().iter().map(|name| format!("{prefix}{name}")).collect();
        let own = self.names.get(&Space::M).into_iter().flat_map(|names| names.keys());
        let written = own.chain(&undefined.nearest_local).map(|name| &**name);
        let candidates = written.chain(standard.iter().map(String::as_str));
        nearest(name, candidates).filter(|_| name.chars().nth(1).is_some()).map(String::from)
    }
}

pub fn undefined_message(name: &str) -> String {
    format!("undefined name {}", quoted(name))
}
