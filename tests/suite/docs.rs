//! Runs every example in README.md and docs/. `M2C_ONLY=m.md` picks pages by name.
//!
//! A page runs from top to bottom in one folder, which holds a copy of examples/. The first word
//! of a fence says what its block is:
//!
//! | fence | what is checked |
//! |---|---|
//! | `m`, `postfix`, `vitamin` [flags] | `m2c eval` prints the next `output` block, else the `=> VALUE` comments; it fails just if an `error` block follows, with that text |
//! | any with `file=NAME` | the file is written, and a later block must use it |
//! | any with `from=PATH` | the lines occur in that file, of the folder or else of the checkout |
//! | `console` [`needs=TOOL,…`] | each `$ ` line is run by bash, and prints the lines below it; it exits with 0 unless `$ echo $?` follows |
//! | `repl` [flags] | `> ` and `\| ` lines are typed into `m2c repl`, which prints the others |
//! | `sh` | not run: only cargo, make, git and apt lines, which other tests and CI cover |
//! | `text` | not an example |
//!
//! In expected text, a line `...` stands for any lines, and `...` within a line for any text.

mod markdown;
mod pattern;

use crate::support::{Folder, check_each, entries, have, root};
use markdown::{Block, blocks};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

fn pages() -> Vec<PathBuf> {
    let only = std::env::var("M2C_ONLY").unwrap_or_default();
    let mut pages = entries(&root().join("docs"));
    pages.push(root().join("README.md"));
    pages.retain(|page| page.is_file() && name(page).ends_with(".md"));
    pages.retain(|page| name(page).starts_with(&only));
    assert!(!pages.is_empty(), "no page matches M2C_ONLY={only}");
    pages
}

fn name(page: &Path) -> String {
    page.file_name().unwrap().display().to_string()
}

#[test]
fn examples_do_as_they_say() {
    check_each(&pages(), |page| name(page), |page| check_page(page));
}

#[test]
fn links_lead_somewhere() {
    for page in pages() {
        for link in markdown::local_links(&std::fs::read_to_string(&page).unwrap()) {
            let (file, anchor) = link.split_once('#').unwrap_or((&link, ""));
            let target = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(target.exists(), "{} links to {link}, which is not there", name(&page));
            if !anchor.is_empty() {
                let anchors = markdown::anchors(&std::fs::read_to_string(target).unwrap());
                let found = anchors.iter().any(|known| known == anchor);
                assert!(found, "{} links to {link}, which is no heading", name(&page));
            }
        }
    }
}

fn check_page(page: &Path) {
    let folder = Folder::new();
    folder.copy(&root().join("examples"), "examples");
    let blocks = blocks(&std::fs::read_to_string(page).unwrap());
    let mut rest = &blocks[..];
    let mut failed = Vec::new();
    while let Some((block, later)) = rest.split_first() {
        let results = later.iter().take_while(|block| matches!(&*block.kind, "output" | "error"));
        let (results, later) = later.split_at(results.count());
        if catch_unwind(AssertUnwindSafe(|| check(&folder, block, results, later))).is_err() {
            eprintln!("^ that was {}:{}\n", name(page), block.line);
            failed.push(block.line);
        }
        rest = later;
    }
    assert!(failed.is_empty(), "the examples at lines {failed:?} failed");
}

fn check(folder: &Folder, block: &Block, results: &[Block], later: &[Block]) {
    if let Some(path) = block.attribute("file") {
        folder.write(path, &block.text);
        if results.is_empty() {
            return assert!(later.iter().any(|user| uses(user, path)), "nothing uses {path}");
        }
    }
    match (&*block.kind, block.attribute("from")) {
        ("m" | "postfix" | "vitamin", None) => return check_program(folder, block, results),
        (_, Some(path)) => check_excerpt(folder, block, path),
        ("console", _) => check_console(folder, block),
        ("repl", _) => check_repl(folder, block),
        ("sh", _) => check_not_run(block),
        ("text", _) => {}
        (other, _) => panic!("nothing runs a `{other}` block; see {}", file!()),
    }
    assert!(results.is_empty(), "only a program is followed by `output` or `error`");
}

fn uses(block: &Block, path: &str) -> bool {
    let stem = path.split(['/', '.']).next().unwrap();
    block.kind != "text" && (block.text.contains(stem) || block.text.contains("make"))
}

fn check_program(folder: &Folder, block: &Block, results: &[Block]) {
    let file = block.attribute("file").unwrap_or(match &*block.kind {
        "m" => "example.m",
        "postfix" => "example.pf",
        _ => "example.vc",
    });
    folder.write(file, &block.text);
    let outcome = folder.m2c(["eval", file]).args(block.flags()).run();
    let result = |kind| results.iter().find(|block| block.kind == kind).map(|block| &block.text);
    match result("error") {
        Some(expected) => {
            assert!(matches!(outcome.status, 1 | 70), "expected an error from {outcome}");
            pattern::require(expected, &outcome.stderr);
        }
        None => assert!(outcome.status == 0, "{outcome}"),
    }
    let values = block.text.lines().filter_map(|line| {
        ["; => ", "// => ", "# => "].iter().find_map(|mark| Some(line.split_once(mark)?.1))
    });
    let values = values.map(|value| format!("{value}\n")).collect();
    pattern::require(result("output").unwrap_or(&values), &outcome.stdout);
}

fn check_excerpt(folder: &Folder, block: &Block, path: &str) {
    let file = if folder.join(path).exists() { folder.join(path) } else { root().join(path) };
    let text = std::fs::read_to_string(file).unwrap_or_else(|error| panic!("{path}: {error}"));
    let mut lines = text.lines();
    for wanted in block.text.lines().map(str::trim).filter(|line| !matches!(*line, "" | "...")) {
        let found = lines.any(|line| pattern::line_fits(wanted, line.trim()));
        assert!(found, "{path} does not go on to the line: {wanted}");
    }
}

fn check_console(folder: &Folder, block: &Block) {
    const END: char = '\u{1}';
    let tools = block.attribute("needs").into_iter().flat_map(|tools| tools.split(','));
    if !tools.into_iter().all(|tool| have(tool, "see .ci/run")) {
        return;
    }
    let steps = block.commands();
    let mut script = String::from("exec 2>&1\nset -o pipefail\n");
    for (command, _) in &steps {
        let command = command.replace("cargo run --release --", "m2c");
        let command = command.replace("cargo run --", "m2c");
        script += &format!("{command}\ns=$?; printf '{END}%d{END}' $s; (exit $s)\n");
    }
    let printed = folder.shell(&script).env("CCACHE_DIR", folder.join(".ccache")).run().stdout;
    let parts: Vec<_> = printed.split(END).collect();
    assert!(parts.len() > steps.len() * 2, "the shell stopped early: {printed}");
    for (index, (command, expected)) in steps.iter().enumerate() {
        let (output, status) = (parts[index * 2], parts[index * 2 + 1]);
        let shown = steps.get(index + 1).is_some_and(|(next, _)| next == "echo $?");
        assert!(status == "0" || shown, "status {status} from `{command}`:\n{output}");
        pattern::require(expected, output);
    }
}

fn check_repl(folder: &Folder, block: &Block) {
    let (mut typed, mut expected) = (String::new(), String::new());
    for line in block.text.split_inclusive('\n') {
        match line.strip_prefix("> ").or(line.strip_prefix("| ").filter(|_| !typed.is_empty())) {
            Some(input) => typed += input,
            None => expected += line,
        }
    }
    let outcome =
        folder.shell(&format!("m2c repl {} 2>&1", block.words.join(" "))).stdin(typed).run();
    pattern::require(&expected, &outcome.stdout);
}

fn check_not_run(block: &Block) {
    for line in block.text.replace("\\\n", " ").lines() {
        let command = line.split_whitespace().next().unwrap_or("#");
        let covered = ["#", "cargo", "make", "git", "cd", "sudo", "apt", "apt-get", "bash"];
        let covered = covered.contains(&command) || command.starts_with("M2C_");
        assert!(covered, "put this in a `console` block, so that it is run: {line}");
    }
}
