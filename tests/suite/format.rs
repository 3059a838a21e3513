//! `m2c fmt` changes only the space between tokens, and a second run changes nothing.

use crate::support::{Folder, check_each, programs, root, runner};
use proptest::prelude::*;
use proptest::sample::select;

fn format(text: &str, dialect: &str) -> String {
    Folder::new().m2c(["fmt", "-", "--lang", dialect]).stdin(text).stdout()
}

#[test]
fn the_prelude_and_the_examples_are_formatted() {
    let outcome =
        Folder::new().m2c(["fmt", "--check", "src", "examples"]).current_dir(root()).run();
    assert!(outcome.status == 0, "run `make fmt`: {outcome}");
}

#[test]
fn the_standard_layout_comes_back_from_any_other() {
    let standard = include_str!("../format/standard.m");
    let squeeze = |line: &str| {
        let keeps_its_end = line.contains(';') || line.is_empty();
        let starts_anew = line.trim_start().starts_with(';') || !line.starts_with(' ');
        (starts_anew, line.trim().replace("(", "(  "), keeps_its_end)
    };
    let (mut messy, mut ended) = (String::new(), false);
    for (starts_anew, line, keeps_its_end) in standard.lines().map(squeeze) {
        messy += if starts_anew || ended { "\n" } else { "\t" };
        messy += &line;
        ended = keeps_its_end;
    }
    Folder::new().m2c(["fmt", "-"]).stdin(messy).run().success().prints(standard);
}

#[test]
fn test_programs_mean_the_same_when_formatted() {
    let mut programs = programs();
    programs.retain(|program| program.name.starts_with("m/") && program.errors.is_empty());
    check_each(
        &programs,
        |program| program.name.clone(),
        |program| {
            let folder = Folder::new();
            let before = program.m2c(&folder, &["expand"]).stdout();
            let source = program.path.file_name().unwrap();
            let lang = program.flags.iter().skip_while(|flag| !flag.starts_with("--lang")).take(2);
            folder.m2c(["fmt"]).args(lang).arg(source).run().success();
            folder.m2c(["expand"]).args(&program.flags).arg(source).run().success().prints(&before);
        },
    );
}

/// Tokens, and the space after each.
fn source(dialect: &'static str) -> impl Strategy<Value = Vec<(&'static str, &'static str)>> {
    let mut atoms = vec![
        "x",
        "-12",
        "é😀",
        "\"a ; (b\"",
        "\"two  \n lines\"",
        "a-name-that-is-very-long-indeed",
    ];
    atoms.extend(["def", "defn", "fn", "fn", "let", "if", "cond", "match", "do", "ap", "data"]);
    atoms.extend(match dialect {
        "m" => ["\"\\\"\\\\\"", "a#b"],
        "m-paper" => ["\"\"a \" b\"\"", "[#"],
        _ => ["\"\\\" )\"", "#]"],
    });
    let hash = if dialect == "m" { " # hash (\n" } else { "\n" };
    let comments = [" ; beside \"\n", "\n; above\n", "\n\n;; apart  \n\n", hash];
    let space = prop_oneof![12 => select(vec![" ", " ", "\n", "\t ", "\n\n\n"]), 1 => select(comments.to_vec())].boxed();
    let brackets =
        if dialect == "m" { vec![("(", ")"), ("(", ")"), ("[", "]")] } else { vec![("(", ")")] };
    let atom = (select(atoms), space.clone()).prop_map(|atom| vec![atom]);
    let form = atom.prop_recursive(7, 120, 5, move |inner| {
        let parts = (
            select(brackets.clone()),
            space.clone(),
            prop::collection::vec(inner, 0..6),
            space.clone(),
        );
        parts.prop_map(|((open, close), first, items, last)| {
            [vec![(open, first)], items.concat(), vec![(close, last)]].concat()
        })
    });
    prop::collection::vec(form, 0..12).prop_map(|forms| forms.concat())
}

#[test]
fn random_sources_keep_their_tokens_and_comments_and_settle_at_once() {
    for dialect in ["m", "m-paper", "m-spec"] {
        let result = runner(60).run(&source(dialect), |tokens| {
            let once = format(
                &tokens.iter().flat_map(|&(token, space)| [token, space]).collect::<String>(),
                dialect,
            );
            let mut rest = once.as_str();
            for (token, space) in tokens {
                for (wanted, is_comment) in
                    [(token, false), (space.trim(), !space.trim().is_empty())]
                {
                    let after = rest.trim_start().strip_prefix(wanted);
                    prop_assert!(after.is_some(), "{wanted} is lost in\n{once}");
                    rest = after.unwrap();
                    prop_assert!(!is_comment || rest.starts_with('\n'), "{once}");
                }
            }
            prop_assert_eq!(rest.trim(), "");
            prop_assert!(
                !once.replace("two  \n", "").contains(" \n"),
                "a trailing space in\n{once}"
            );
            prop_assert_eq!(&format(&once, dialect), &once);
            Ok(())
        });
        result.unwrap_or_else(|failure| panic!("{dialect}: {failure}"));
    }
}

#[test]
fn the_first_line_keeps_its_meaning() {
    for text in ["#!/bin/m2c\n; m2c: m-paper\n[a\n", "\n; m2c: m-paper\n[a]\n", ""] {
        assert_eq!(format(text, "m"), text);
    }
    assert_eq!(format(" #!name", "m-spec"), "\n#!name\n");
}

#[test]
fn deep_and_long_forms_stay_linear() {
    let deep = format!("{}x{}", "(function a ".repeat(9999), ")".repeat(9999));
    assert!(format(&deep, "m").len() < deep.len() * 15);
    let long = format(&format!("[{}]", "item ".repeat(200_000)), "m");
    assert!(long.lines().all(|line| line.len() <= 100) && long.lines().count() < 11_000);
}

#[test]
fn files_are_rewritten_as_they_were_saved_or_not_at_all() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder =
        Folder::with(&[("broken.m", "( f  (x)"), ("other.pf", "1   2 +;"), ("plain.m", "( f  x)")]);
    folder.write("windows.m", utf16("\u{feff}( f ; é\r\n x)"));
    folder.write("legacy.m", b"( f ) ; \xe9");
    let bytes = |name| std::fs::read(folder.join(name)).unwrap();

    let diff = folder.m2c(["fmt", "--check", "plain.m"]).run().fails(1, &[]).stdout;
    assert!(diff.contains("\n-( f  x)\n") && diff.ends_with("\n+(f x)\n"), "{diff}");
    assert_eq!(folder.read("plain.m"), "( f  x)");

    folder.m2c(["fmt", "."]).run().fails(1, &["broken.m:1:1", "legacy.m:1:9", "--encoding"]);
    assert_eq!(
        ["broken.m", "other.pf", "plain.m"].map(|name| folder.read(name)),
        ["( f  (x)", "1   2 +;", "(f x)\n"]
    );
    assert_eq!(bytes("windows.m"), utf16("\u{feff}(f ; é\r\n  x)\r\n"));
    assert_eq!(bytes("legacy.m"), b"( f ) ; \xe9");
    folder.m2c(["fmt", "legacy.m", "--encoding", "latin1"]).run().success();
    assert_eq!(bytes("legacy.m"), b"(f) ; \xe9\n");
    folder.m2c(["fmt", "other.pf"]).run().fails(2, &["only M"]);
}
