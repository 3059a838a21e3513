//! Publishes the diagnostics of the open documents, on a thread of its own.
//!
//! An editor does not say which files make a program. So a document is compiled alone, and then
//! again with each neighbour that defines a name which a diagnostic points at, until none is left.

use super::outline::Outline;
use super::protocol::{self, send};
use super::workspace::{Document, Workspace};
use crate::compilation::Compilation;
use crate::diagnostic::Diagnostic;
use crate::options::Options;
use crate::source::{SourceFile, SourceMap, Span};
use crate::stack;
use lsp_server::Notification;
use serde_json::{Value, json};
use std::collections::BTreeSet;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};

const MOST_DIAGNOSTICS: usize = 500;

pub fn start(options: Options) -> Sender<Workspace> {
    let (sender, changes) = mpsc::channel();
    std::thread::spawn(move || stack::with_large_stack(|| follow(&changes, &options)));
    sender
}

fn follow(changes: &Receiver<Workspace>, options: &Options) {
    let mut published = BTreeSet::<String>::new();
    let mut newer = None;
    while let Some(workspace) = newer.take().or_else(|| changes.recv().ok()) {
        let closed = published.extract_if(.., |uri| workspace.document(uri).is_none());
        closed.for_each(|uri| publish(json!({"uri": uri, "diagnostics": []})));
        for document in &workspace.documents {
            newer = changes.try_iter().last();
            if newer.is_some() {
                break;
            }
            let Document { uri, version, .. } = document;
            // A fault in the compiler, which goes to standard error, must not end the checking.
            let checked =
                catch_unwind(AssertUnwindSafe(|| diagnostics(&workspace, document, options)));
            let diagnostics = checked.unwrap_or_else(|_| {
                let range = protocol::range(&document.file, 0..0);
                vec![json!({"range": range, "severity": 1, "message": "internal error in m2c"})]
            });
            publish(json!({"uri": uri, "version": version, "diagnostics": diagnostics}));
            published.insert(uri.clone());
        }
    }
}

fn publish(params: Value) {
    send(Notification::new("textDocument/publishDiagnostics".into(), params));
}

fn diagnostics(workspace: &Workspace, document: &Document, options: &Options) -> Vec<Value> {
    let mut files = vec![document.file.clone()];
    let mut neighbours = None;
    loop {
        let compilation = compile(workspace, &files, options);
        let wanted = names_pointed_at(&compilation);
        if !wanted.is_empty() {
            let neighbours = neighbours.get_or_insert_with(|| workspace.neighbours(&document.file));
            if add_definers(&mut files, neighbours, wanted) {
                continue;
            }
        }
        let Compilation { sources, diagnostics, .. } = &compilation;
        let shown =
            diagnostics.iter().filter_map(|found| convert(workspace, document, sources, found));
        return shown.take(MOST_DIAGNOSTICS).collect();
    }
}

fn compile(workspace: &Workspace, files: &[Arc<SourceFile>], options: &Options) -> Compilation {
    let mut compilation = Compilation::new(options.clone(), None);
    compilation.unsaved = workspace.open_files().cloned().collect();
    files.iter().for_each(|file| compilation.add(Ok(SourceFile::clone(file))));
    compilation.front_end();
    compilation
}

/// The first name at each diagnostic's place. Vitamin writes `_` for M's `-`.
fn names_pointed_at(Compilation { sources, diagnostics, .. }: &Compilation) -> BTreeSet<String> {
    let first_name = |span: Span| {
        let file = sources.file(span.file);
        let mut words =
            file.text[file.range(span)].split(|c: char| c.is_whitespace() || "()[]".contains(c));
        words.find(|word| !word.is_empty())
    };
    let names = diagnostics.iter().filter_map(|found| first_name(found.span?));
    names.flat_map(|name| [name.to_owned(), name.replace('_', "-")]).collect()
}

/// Adds the neighbours that define a wanted name, unless one defines what the files do already:
/// that is some other program. Tells whether it added any.
fn add_definers(
    files: &mut Vec<Arc<SourceFile>>,
    neighbours: &[Arc<SourceFile>],
    wanted: BTreeSet<String>,
) -> bool {
    let names = |file: &Arc<SourceFile>| Outline::of(file).names();
    let mut defined: BTreeSet<_> = files.iter().flat_map(names).collect();
    let before = files.len();
    for neighbour in neighbours {
        let offered = names(neighbour);
        if offered.is_disjoint(&defined) && !offered.is_disjoint(&wanted) {
            files.push(neighbour.clone());
            defined.extend(offered);
        }
    }
    files.len() > before
}

/// `None` if it concerns only other files.
fn convert(
    workspace: &Workspace,
    document: &Document,
    sources: &SourceMap,
    found: &Diagnostic,
) -> Option<Value> {
    let range =
        |span: Span| protocol::range(sources.file(span.file), sources.file(span.file).range(span));
    let mut places = found.span.iter().chain(found.related.iter().map(|(span, _)| span));
    let own = match places.find(|span| sources.file(span.file).name == document.file.name) {
        Some(&span) => range(span),
        None if found.span.is_none() => protocol::range(&document.file, 0..0),
        None => return None,
    };
    let related = found.related.iter().filter_map(|(span, why)| {
        let uri = workspace.uri(sources.file(span.file))?;
        Some(json!({"location": {"uri": uri, "range": range(*span)}, "message": why}))
    });
    let hint = found.hint.as_ref().map_or(String::new(), |hint| format!("\nhint: {hint}"));
    Some(json!({
        "range": own,
        "severity": if found.is_error() { 1 } else { 2 },
        "source": "m2c",
        "message": found.message.clone() + &hint,
        "relatedInformation": related.collect::<Value>(),
    }))
}
