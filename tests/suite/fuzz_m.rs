//! The front end for M on random input: it never panics or hangs, and what it accepts it expands
//! to a program that it accepts. The submodules check the forms and the prelude.

mod expand;
mod long_lists;
mod misuse;
mod patterns;

use crate::support::{Folder, Outcome, entries, root, runner};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const DIALECTS: [&str; 3] = ["m", "m-paper", "m-spec"];

const HEADS: &str =
    "fn ap def defs macro macro* symbol impure extern export if cond and or let letrec
    defn list do quote unquote splice data match std.list std.symbol std.name process
    m n x y leaf node cons pair left right add id car";
const ATOMS: &str =
    r#"m n x y leaf node _ "" "t" 0 -1 0x nil true else int void fn def if main () []"#;
const MARKS: [&str; 20] = [
    "(", ")", "[", "]", "\"", "\"\"", "\\", "\\u{", ";", "#", "#!", "\n", "\r", " ", "\0", "“",
    "é", "e\u{301}", "\u{feff}", "\u{a0}",
];

/// Gives the random forms macros to call and constructors to match.
const PREAMBLE: &str =
    "(macro m id) (macro* n (fn es (ap right es))) (data tree leaf (node x y))\n";

fn word(words: &'static str) -> impl Strategy<Value = String> {
    select(words.split_whitespace().collect::<Vec<_>>()).prop_map(String::from)
}

fn form() -> impl Strategy<Value = String> {
    word(ATOMS).prop_recursive(4, 30, 4, |inner| {
        let items = prop::collection::vec(inner, 0..5).prop_map(|items| items.join(" "));
        prop_oneof![
            4 => (word(HEADS), items.clone()).prop_map(|(head, items)| format!("({head} {items})")),
            1 => items.clone().prop_map(|items| format!("({items})")),
            2 => items.prop_map(|items| format!("[{items}]")),
        ]
    })
}

fn m2c(command: &str, dialect: &str, source: &[u8]) -> Outcome {
    let folder = Folder::new();
    folder.write("main.m", source);
    folder.m2c([command, "--lang", dialect, "main.m"]).timeout(120).run()
}

fn survives(dialect: &str, source: &[u8]) {
    let outcome = m2c("expand", dialect, source);
    if outcome.status == 0 {
        m2c("check", "m", outcome.stdout.as_bytes()).success();
    } else {
        outcome.fails(1, &["error: ", "main.m"]);
    }
}

#[test]
fn random_forms() {
    let programs = (select(&DIALECTS[..]), prop::collection::vec(form(), 1..4));
    let result = runner(300).run(&programs, |(dialect, forms)| {
        let preamble =
            if dialect == "m-paper" { PREAMBLE.replace("ap ", "") } else { PREAMBLE.into() };
        survives(dialect, (preamble + &forms.join("\n")).as_bytes());
        Ok(())
    });
    result.unwrap();
}

#[test]
fn random_characters() {
    let piece = prop_oneof![
        8 => select(&MARKS[..]).prop_map(Vec::from),
        4 => word(ATOMS).prop_map(Vec::from),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    let files = (select(&DIALECTS[..]), prop::collection::vec(piece, 0..12));
    let result = runner(200).run(&files, |(dialect, pieces)| {
        survives(dialect, &pieces.concat());
        Ok(())
    });
    result.unwrap();
}

/// Replaces a few words of a real program.
#[test]
fn mutated_programs() {
    let paths = entries(&root().join("tests/programs/m"));
    let sources = paths.iter().filter(|path| path.extension().is_some_and(|it| it == "m"));
    let sources: Vec<_> = sources.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let replacement = prop_oneof![word(HEADS), form(), select(&MARKS[..]).prop_map(String::from)];
    let edits = prop::collection::vec((any::<Index>(), replacement), 1..4);
    let result = runner(150).run(&(any::<Index>(), edits), |(source, edits)| {
        let is_boundary = |c: char| c.is_whitespace() || "()[]".contains(c);
        let mut pieces: Vec<_> =
            source.get(&sources).split_inclusive(is_boundary).map(String::from).collect();
        for (place, replacement) in edits {
            let piece = place.get_mut(&mut pieces);
            piece.replace_range(..piece.trim_end_matches(is_boundary).len(), &replacement);
        }
        survives("m", pieces.concat().as_bytes());
        Ok(())
    });
    result.unwrap();
}
