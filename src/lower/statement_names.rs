//! Names top-level expressions after their content, so that adding one renames no other.

use crate::core::{Definition, Expr, Name, Printer, Space};
use rustc_hash::FxHashMap;

pub fn name_all(statements: &[Definition]) -> Vec<Name> {
    let mut seen = FxHashMap::default();
    let name = |statement: &Definition| {
        let name = name_of(&statement.body);
        let count = seen.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
        if *count == 1 { name.into() } else { format!("{name}-{count}").into() }
    };
    statements.iter().map(name).collect()
}

/// The first of the program's own definitions that it mentions, and a digest.
fn name_of(body: &Expr) -> String {
    let mut subject = None;
    body.walk(&mut |expr| match expr {
        Expr::Global(global) if !matches!(global.space, Space::Prelude | Space::VitaminLibrary) => {
            subject.get_or_insert(&global.name);
        }
        _ => {}
    });
    let digest = digest(&Printer::default().form(String::new(), body));
    match subject {
        Some(subject) => format!("{subject}-{digest:04x}"),
        None => format!("{digest:04x}"),
    }
}

/// FNV-1a, folded. It is spelt out because a library's hash may change with its version.
fn digest(text: &str) -> u16 {
    let step = |hash: u32, byte| (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193);
    let hash = text.bytes().fold(0x811c_9dc5, step);
    (hash ^ hash >> 16) as u16
}
