//! The requests that are answered for M. Each gives null for a document in another language.

use super::outline::{Definition, Kind, Outline};
use super::workspace::{Document, Workspace};
use super::{protocol, scope};
use crate::format::tree::Form;
use crate::m;
use crate::source::{Language, SourceFile, SourceMap};
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::sync::LazyLock;

pub type Feature = fn(&Workspace, &Document, &Value) -> Option<Value>;

pub fn named(method: &str) -> Option<Feature> {
    Some(match method.strip_prefix("textDocument/")? {
        "definition" => {
            |workspace, document, params| at_cursor(workspace, document, params, definition)
        }
        "hover" => |workspace, document, params| at_cursor(workspace, document, params, hover),
        "completion" => {
            |workspace, document, params| at_cursor(workspace, document, params, completion)
        }
        "documentSymbol" => |_, document, _| Some(symbols(&document.file)),
        "formatting" => |_, document, _| formatting(document),
        _ => return None,
    })
}

pub fn answer(feature: Feature, workspace: &Workspace, params: &Value) -> Value {
    let document = params["textDocument"]["uri"].as_str().and_then(|uri| workspace.document(uri));
    let document = document.filter(|document| document.file.language.is_m());
    document.and_then(|document| feature(workspace, document, params)).unwrap_or_default()
}

static PRELUDE: LazyLock<Vec<SourceFile>> = LazyLock::new(|| {
    let file = |&(name, text)| {
        let mut file = SourceFile::new(name, Language::M, text);
        file.bundled = true;
        file
    };
    m::PRELUDE.iter().map(file).collect()
});

/// A place in a document, and the names that can be used there.
struct Cursor<'a> {
    workspace: &'a Workspace,
    file: &'a SourceFile,
    offset: usize,
    atom: Option<&'a Form<'a>>,
    /// Innermost last.
    locals: Vec<&'a Form<'a>>,
    /// The document's, its neighbours' and the prelude's, in that order.
    globals: Vec<(&'a SourceFile, Definition<'a>)>,
}

fn at_cursor(
    workspace: &Workspace,
    document: &Document,
    params: &Value,
    feature: fn(&Cursor) -> Option<Value>,
) -> Option<Value> {
    let file = &*document.file;
    let offset = protocol::offset(file, &params["position"])?;
    let (own, neighbours) = (Outline::of(file), workspace.neighbours(file));
    // A neighbour that defines one of the same names is some other program.
    let names = own.names();
    let others = neighbours.iter().map(|file| Outline::of(file));
    let mut others: Vec<_> = others.filter(|other| other.names().is_disjoint(&names)).collect();
    others.extend(PRELUDE.iter().map(Outline::of));
    let globals: Vec<_> = std::iter::once(&own)
        .chain(&others)
        .flat_map(|outline| outline.definitions().into_iter().map(|found| (outline.file, found)))
        .filter(|(file, found)| {
            found.kind != Kind::Type && (!file.bundled || !found.name.text.starts_with('%'))
        })
        .collect();
    let path = scope::path(&own.top.forms, offset);
    let locals = scope::locals(&path, offset, |name| {
        globals
            .iter()
            .any(|(_, found)| found.kind == Kind::Constructor && found.name.name() == Some(name))
    });
    let atom = path.last().copied().filter(|form| form.is_atom());
    feature(&Cursor { workspace, file, offset, atom, locals, globals })
}

impl<'a> Cursor<'a> {
    /// In the default dialect, a quoted atom is a text.
    fn name(&self) -> Option<&'a str> {
        let atom = self.atom?;
        atom.name().filter(|_| self.file.language != Language::M || !atom.text.starts_with('"'))
    }

    fn local(&self) -> Option<&'a Form<'a>> {
        let name = self.name()?;
        let itself =
            self.locals.iter().find(|local| Some(local.start) == self.atom.map(|atom| atom.start));
        itself.or(self.locals.iter().rfind(|local| local.name() == Some(name))).copied()
    }

    fn global(&self) -> Option<(&'a SourceFile, Definition<'a>)> {
        let name = self.name()?;
        self.globals.iter().copied().find(|(file, found)| {
            let own = found.name.name();
            own == Some(name) || (file.bundled && own == name.strip_prefix("std."))
        })
    }
}

fn definition(cursor: &Cursor) -> Option<Value> {
    let local = cursor.local().map(|local| (cursor.file, local));
    let (file, name) = local.or(cursor.global().map(|(file, found)| (file, found.name)))?;
    Some(json!({"uri": cursor.workspace.uri(file)?, "range": protocol::range(file, name.range())}))
}

fn hover(cursor: &Cursor) -> Option<Value> {
    let (signature, comment) = match (cursor.local(), cursor.global()) {
        (Some(local), _) => {
            (local.text.into(), format!("Bound on line {}.", cursor.file.line(local.start as u32)))
        }
        (_, Some((_, found))) => (found.signature(), found.documentation()),
        _ => {
            let name = cursor.name()?;
            let form =
                forms().find(|form| form.name() == name.strip_prefix("std.").unwrap_or(name))?;
            (form.usage().into(), String::new())
        }
    };
    let text = format!("```lisp\n{signature}\n```\n{comment}");
    Some(json!({
        "contents": {"kind": "markdown", "value": text.trim_end()},
        "range": protocol::range(cursor.file, cursor.atom?.range()),
    }))
}

/// The protocol's numbers for a kind, as a completion and as a symbol.
fn kind_numbers(kind: Kind) -> (u8, u8) {
    match kind {
        Kind::Function => (3, 12),
        Kind::Macro => (14, 25),
        Kind::Value => (6, 13),
        Kind::Type => (13, 10),
        Kind::Constructor => (4, 9),
    }
}

/// Each replaces the whole of what was typed, since editors end a word at `-` or `?`.
fn completion(cursor: &Cursor) -> Option<Value> {
    let start = cursor.atom.map_or(cursor.offset, |atom| atom.start);
    let typed = &cursor.file.text[start..cursor.offset];
    let range = protocol::range(cursor.file, start..cursor.offset);
    let prefix = if typed.starts_with("std.") { "std." } else { "" };
    let (mut items, mut seen) = (Vec::new(), BTreeSet::new());
    let mut offer = |label: String, kind, detail: &str, documentation: &str| {
        if label.starts_with(typed) && seen.insert(label.clone()) {
            items.push(json!({
                "label": label,
                "kind": kind_numbers(kind).0,
                "detail": detail,
                "documentation": documentation,
                "textEdit": {"range": range, "newText": label},
            }));
        }
    };
    for local in cursor.locals.iter().rev() {
        offer(local.text.into(), Kind::Value, "", "");
    }
    for (file, found) in &cursor.globals {
        let label = format!("{}{}", if file.bundled { prefix } else { "" }, found.name.text);
        offer(label, found.kind, &found.signature(), &found.documentation());
    }
    for form in forms() {
        offer(format!("{prefix}{}", form.name()), Kind::Macro, form.usage(), "A special form.");
    }
    Some(json!({"isIncomplete": false, "items": items}))
}

fn forms() -> impl Iterator<Item = m::Form> {
    m::Form::all().filter(|form| !form.name().starts_with('%'))
}

fn symbols(file: &SourceFile) -> Value {
    let outline = Outline::of(file);
    let symbol = |found: &Definition| {
        json!({
            "name": found.name.text,
            "detail": found.signature(),
            "kind": kind_numbers(found.kind).1,
            "range": protocol::range(file, found.form.range()),
            "selectionRange": protocol::range(file, found.name.range()),
        })
    };
    let definitions = outline.definitions();
    let groups = definitions.chunk_by(|first, next| std::ptr::eq(first.outer, next.outer));
    let with_constructors = |group: &[Definition]| {
        let mut parent = symbol(&group[0]);
        parent["children"] = group[1..].iter().map(symbol).collect();
        parent
    };
    groups.map(with_constructors).collect()
}

/// A document that cannot be read stays as it is; its diagnostics say why.
fn formatting(Document { file, crlf, .. }: &Document) -> Option<Value> {
    let text = crate::format::format(SourceMap::default().next_id(), file).ok()?;
    if text == *file.text {
        return Some(json!([]));
    }
    let text = if *crlf { text.replace('\n', "\r\n") } else { text };
    Some(json!([{"range": protocol::range(file, 0..file.text.len()), "newText": text}]))
}
