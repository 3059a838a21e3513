//! Random input gives a located error or a program that runs: never a panic or a hang.

use crate::support::{Folder, entries, root, runner};
use proptest::prelude::*;
use proptest::sample::{Index, select};

const ATOMS: &str =
    "x f m p T P a _ 0 -1 2.5 1i \"s\" s\"$x\" nil true none some Int List Any [] ()
    break continue return quote unquote splice map length String range";
const OPERATORS: &str = "+ - * / ^ div ++ :: == < in not and or : -> | = += , . ; else let var fun
    def type data protocol instance case module use as show if while for match
    #group #operator <+>";
const MARKS: [&str; 24] = [
    "(", ")", "[", "]", "{", "}", "\"", "\"\"\"", "\\", "`", "/*", "*/", "//", "\n", " ", "\0",
    "s\"", "${", "\\u{", "0x", "“", "é", "#", ":",
];
const FORMS: [&str; 34] = [
    "@ + @",
    "@ ^ @",
    "@ ++ @",
    "@ :: @",
    "@ < @",
    "@ == @",
    "@ in @",
    "@ or @",
    "@ : @",
    "@ -> @",
    "@ = @",
    "(@, @)",
    "[@, @]",
    "@(@)",
    "@.@",
    "@.@(@)",
    "{ @; @ }",
    "{ @ in @ }",
    "m(@)",
    "quote(@)",
    "unquote(@)",
    "if (@) @ else @",
    "for (@ in @) @",
    "match (@) { case @ -> @ }",
    "let @ = @",
    "var @: @ = @",
    "fun @(@): @ = @",
    "def @(@) = @",
    "data @ = @ | @(@)",
    "type @ = @",
    "protocol @(@) = { fun @(@) }",
    "instance P(@) = { fun p(@) = @ }",
    "module @ { @ }",
    "@ <+> @",
];

/// Gives the random code something to use.
const PREAMBLE: &str = "var x = 1; fun f(a) = a; def m(a) = quote([unquote(a), x])
    data T(a) = none | some(x: a); protocol P(a) = { fun p(x: a) }
    #operator(sum, \"_ <+> →\", f)\n";

fn word(words: &'static str) -> impl Strategy<Value = String> {
    select(words.split_whitespace().collect::<Vec<_>>()).prop_map(String::from)
}

fn form() -> impl Strategy<Value = String> {
    word(ATOMS).prop_recursive(4, 24, 3, |inner| {
        (select(&FORMS[..]), prop::collection::vec(inner, 4)).prop_map(|(form, parts)| {
            parts.iter().fold(form.to_owned(), |form, part| form.replacen('@', part, 1))
        })
    })
}

/// `check` never runs a program, so only those that are sure to end are given to `eval`.
fn survives(command: &str, source: &[u8]) {
    let folder = Folder::new();
    folder.write("main.vc", source);
    let outcome = folder.m2c([command, "main.vc"]).timeout(120).run();
    match outcome.status {
        0 => {}
        70 if command == "eval" => drop(outcome.fails(70, &["error: "])),
        _ => assert!(!outcome.fails(1, &["error: ", "main.vc:"]).stderr.contains("<vitamin>")),
    }
}

#[test]
fn random_forms() {
    let result = runner(200).run(&prop::collection::vec(form(), 1..3), |forms| {
        let source = forms.join("\n");
        let command = if source.contains("fun") || source.contains('{') { "check" } else { "eval" };
        survives(command, format!("{PREAMBLE}{source}").as_bytes());
        Ok(())
    });
    result.unwrap();
}

#[test]
fn random_tokens() {
    let piece = prop_oneof![
        4 => select(&MARKS[..]).prop_map(Vec::from),
        6 => word(ATOMS).prop_map(Vec::from),
        6 => word(OPERATORS).prop_map(|word| format!(" {word} ").into()),
        1 => any::<u8>().prop_map(|byte| vec![byte]),
    ];
    let result = runner(150).run(&prop::collection::vec(piece, 0..12), |pieces| {
        survives("check", &pieces.concat());
        Ok(())
    });
    result.unwrap();
}

/// Replaces a few words of a real program.
#[test]
fn mutated_programs() {
    let paths = entries(&root().join("tests/programs/vitamin"));
    let sources = paths.iter().filter(|path| path.extension().is_some_and(|it| it == "vc"));
    let sources: Vec<_> = sources.map(|path| std::fs::read_to_string(path).unwrap()).collect();
    let edits = prop::collection::vec((any::<Index>(), prop_oneof![word(OPERATORS), form()]), 1..6);
    let result = runner(80).run(&(any::<Index>(), edits), |(source, edits)| {
        let is_boundary = |c: char| c.is_whitespace() || "()[]{},\"".contains(c);
        let mut pieces: Vec<_> =
            source.get(&sources).split_inclusive(is_boundary).map(String::from).collect();
        for (place, replacement) in edits {
            let piece = place.get_mut(&mut pieces);
            piece.replace_range(..piece.trim_end_matches(is_boundary).len(), &replacement);
        }
        survives("check", pieces.concat().as_bytes());
        Ok(())
    });
    result.unwrap();
}
