//! What `m2c check` says of each source in tests/diagnostics/AREA/, as a snapshot beside it.
//!
//! `M2C_ONLY=text` picks sources by `AREA/NAME`; `INSTA_UPDATE=always` renews the snapshots.

use crate::support::{Folder, check_each, entries, root};
use std::path::{Path, PathBuf};

#[test]
fn snapshots() {
    let top = root().join("tests/diagnostics");
    let name = |path: &PathBuf| path.strip_prefix(&top).unwrap().display().to_string();
    let only = std::env::var("M2C_ONLY").unwrap_or_default();
    let is_source = |path: &PathBuf| {
        path.is_dir() || path.extension().is_some_and(|e| e == "m" || e == "pf" || e == "vc")
    };
    let all = entries(&top).into_iter().flat_map(|area| entries(&area)).filter(is_source);
    let sources: Vec<_> = all.filter(|path| name(path).contains(&only)).collect();
    assert!(!sources.is_empty(), "no source matches M2C_ONLY={only}");
    check_each(&sources, name, |path| check(path));
}

fn check(path: &Path) {
    let folder = Folder::new();
    let name = path.file_name().unwrap();
    folder.copy(path, name);
    let outcome = folder.m2c(["check"]).arg(name).run();
    assert!(matches!(outcome.status, 0 | 1) && !outcome.stderr.is_empty(), "{outcome}");
    let shown = format!("{}--- status {}\n{}", listing(path), outcome.status, outcome.stderr);
    insta::with_settings!({
        snapshot_path => path.parent().unwrap(),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name.to_str().unwrap(), shown);
    });
}

fn listing(path: &Path) -> String {
    if path.is_dir() {
        return entries(path).iter().map(|file| listing(file)).collect();
    }
    let text = String::from_utf8_lossy(&std::fs::read(path).unwrap()).into_owned();
    format!("--- {}\n{}\n", path.file_name().unwrap().display(), text.trim_end())
}
