//! `m2c expand`: the program as M again, with each macro call replaced by its result.

use super::Library;
use super::lex::is_bare;
use super::macros::Macros;
use super::read::NAME_HEAD;
use super::syntax::{Kind, LIST_HEAD, Sexp, TEXT_HEAD};
use super::unit::{Unit, UnitId};
use crate::core::{Expr, Program};
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{FileId, Language, SourceFile, SourceMap};
use crate::stack::deep;
use rustc_hash::{FxHashMap, FxHashSet};

/// The `shown` files of a program as one, in the dialect that they share or else the default one.
pub fn expand(
    sources: &mut SourceMap,
    files: &[FileId],
    shown: &[FileId],
    options: &Options,
) -> (String, Vec<Diagnostic>) {
    let (forms, diagnostics) = expanded_forms(sources, files, shown, options);
    let dialects: Vec<_> = shown.iter().map(|&file| sources.file(file).language).collect();
    let shared = dialects.first().filter(|&first| dialects.iter().all(|it| it == first));
    let text = shared.and_then(|&dialect| write(&forms, dialect, shown == files));
    (text.or_else(|| write(&forms, Language::M, false)).unwrap_or_default(), diagnostics)
}

/// The top-level forms, without the macros that nothing uses any more.
fn expanded_forms(
    sources: &mut SourceMap,
    files: &[FileId],
    shown: &[FileId],
    options: &Options,
) -> (Vec<Sexp>, Vec<Diagnostic>) {
    let mut macros = Macros::new(options.integers);
    macros.results = Some(FxHashMap::default());
    let mut library = Library::with_macros(sources, files, options, macros);
    let mut program = Program::default();
    files.iter().for_each(|&file| library.add_statements(file, &mut program));
    program.statements.extend(library.main());
    library.link(&mut program);
    let used = library.used_as_values();
    let is_kept = |unit: &&Unit| match unit.expansion.declared[..] {
        [id] if unit.expansion.code.is_none() && library.units[id].is_macro() => {
            used.contains(&id) || !library.units[id].expansion.declared.is_empty()
        }
        _ => unit.expansion.parts.is_empty(),
    };
    let units = shown.iter().flat_map(|&file| library.top_level_units(file));
    let forms = units.filter(is_kept).map(|unit| library.replace_calls(&unit.form)).collect();
    (forms, library.diagnostics())
}

impl Library {
    fn used_as_values(&self) -> FxHashSet<UnitId> {
        let mut used = FxHashSet::default();
        let main = self.main();
        let code = self.units.iter().flat_map(|unit| {
            unit.expansion.code.iter().chain(unit.expansion.export.iter().map(|it| &it.adapter))
        });
        for definition in code.chain(&main) {
            definition.body.walk(&mut |expr| {
                if let Expr::Global(global) = expr {
                    used.extend(self.defined(global.space, &global.name));
                }
            });
        }
        used
    }

    fn replace_calls<'a>(&'a self, mut sexp: &'a Sexp) -> Sexp {
        let result = |call: &Sexp| self.macros.results.as_ref()?.get(&call.identity()?);
        while let Some((_, replacement)) = result(sexp) {
            sexp = replacement;
        }
        sexp.map(|child| self.replace_calls(child))
    }
}

/// `None` if the dialect cannot write one of the symbols; the default one can write any.
fn write(forms: &[Sexp], dialect: Language, names_dialect: bool) -> Option<String> {
    let name = Language::NAMES.iter().find(|it| it.1 == dialect && dialect != Language::M);
    let header = name.filter(|_| names_dialect).map(|(name, _)| format!("; m2c: {name}\n"));
    let mut writer = Writer { dialect, text: header.unwrap_or_default() };
    for form in forms {
        writer.sexp(form)?;
        writer.text.push('\n');
    }
    let mut sources = SourceMap::default();
    let id = sources.add(SourceFile::new("", dialect, &writer.text));
    Some(crate::format::format(id, sources.file(id)).unwrap_or(writer.text))
}

struct Writer {
    dialect: Language,
    text: String,
}

impl Writer {
    fn sexp(&mut self, sexp: &Sexp) -> Option<()> {
        let symbol = |name: &str| Sexp::symbol(name, sexp.span);
        let is_default = self.dialect == Language::M;
        match &sexp.kind {
            Kind::Symbol(name) if is_bare(name, self.dialect) => self.text += name,
            Kind::Symbol(name) if is_default => {
                self.text += &format!("({NAME_HEAD} {})", escaped(name))
            }
            Kind::Symbol(name) => self.text += &literal(name, self.dialect)?,
            Kind::Text(text) if is_default => self.text += &escaped(text),
            Kind::Text(text) => self.list("()", &[symbol(TEXT_HEAD), symbol(text)])?,
            Kind::Brackets(items) if is_default => self.list("[]", items)?,
            Kind::Brackets(items) => {
                self.list("()", &[&[symbol(LIST_HEAD)], &items[..]].concat())?
            }
            Kind::List(items) => self.list("()", items)?,
        }
        Some(())
    }

    fn list(&mut self, brackets: &str, items: &[Sexp]) -> Option<()> {
        self.text += &brackets[..1];
        for (index, item) in items.iter().enumerate() {
            self.text += if index > 0 { " " } else { "" };
            deep(|| self.sexp(item))?;
        }
        self.text += &brackets[1..];
        Some(())
    }
}

fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\n' | '\t' | '\r' | '\0' | '\\' | '"' => c.escape_debug().to_string(),
        _ if c.is_control() => c.escape_unicode().to_string(),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escape).collect::<String>())
}

/// A quoted symbol of m-paper or m-spec.
fn literal(name: &str, dialect: Language) -> Option<String> {
    match dialect {
        _ if name.contains(['\r', '\0']) => None,
        Language::MSpec => Some(format!("\"{}\"", name.replace('\\', "\\\\").replace('"', "\\\""))),
        _ if !name.is_empty() && !name.contains('"') => Some(format!("\"{name}\"")),
        _ if name.contains("\"\"") || name.ends_with('"') => None,
        _ => Some(format!("\"\"{name}\"\"")),
    }
}
