//! Diagnostics for tools: one JSON object a line, all of them.

use super::Diagnostic;
use crate::source::{SourceMap, Span};
use serde_json::{Value, json};

pub fn render_json(sources: &SourceMap, diagnostics: &[Diagnostic]) -> String {
    diagnostics.iter().map(|diagnostic| format!("{}\n", object(sources, diagnostic))).collect()
}

fn object(sources: &SourceMap, diagnostic: &Diagnostic) -> Value {
    let related = diagnostic.related.iter().map(|(span, why)| located(sources, Some(*span), why));
    let mut object = located(sources, diagnostic.span, &diagnostic.message);
    object["severity"] = json!(if diagnostic.is_error() { "error" } else { "warning" });
    object["hint"] = json!(diagnostic.hint);
    object["related"] = related.collect();
    object
}

fn located(sources: &SourceMap, span: Option<Span>, message: &str) -> Value {
    let place = span.map(|span| sources.locate(span));
    let place = place.as_ref();
    json!({
        "message": message,
        "file": place.map(|place| &place.file),
        "line": place.map(|place| place.line),
        "column": place.map(|place| place.column),
        "end_line": place.map(|place| place.end_line),
        "end_column": place.map(|place| place.end_column),
    })
}
