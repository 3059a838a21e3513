//! The postfix language: its defining examples, its limits, and random programs.

mod model;

use crate::support::{Folder, Job, LEVELS, Outcome, check_each, runner};
use proptest::prelude::*;

fn m2c(folder: &Folder, command: &[&str], source: impl AsRef<[u8]>) -> Job {
    folder.write("main.pf", source);
    folder.m2c(command).arg("main.pf")
}

fn eval(source: impl AsRef<[u8]>) -> Outcome {
    m2c(&Folder::new(), &["eval"], source).run()
}

fn lines(values: &str) -> String {
    values.split_whitespace().flat_map(|value| [value, "\n"]).collect()
}

/// One for each example in the text that defines the language, in its order.
const DEFINING_EXAMPLES: [(&str, &str); 14] = [
    ("left := 9; right := 2; less := λ p . λ q . p q -; left right less;", "7"),
    ("m := 14; n := 4; m n +; m n -; m n *; m n /; m n %;", "18 10 56 3 2"),
    ("triple := λ n . 3 n *; 2 triple; 3 triple 4 triple +;", "6 21"),
    ("plus-square := λ m . λ n . n n * m +; 2 5 plus-square;", "27"),
    ("scaled-sum := λ i . λ j . λ k . i j + k + i *; 2 3 4 scaled-sum;", "18"),
    ("3 2 ( λ n . n 3 + ) -;", "-2"),
    ("1 ( λ i . 3 ( λ j . j ( λ k . k j * ) 2 + ) i + );", "12"),
    ("outer := λ m . λ n . m ( λ k . k n + ) m *; 3 4 outer;", "21"),
    ("three := 3; five := 3 2 +; three; five;", "3 5"),
    ("n := 2; double := λ n . n n +; 3 double; n;", "6 2"),
    ("? 5 -> 3 ! 10 : ; ? 0 -> 3 ! 10 : ; ? -5 -> 3 ! 10 : ;", "3 10 10"),
    ("= := λ m . λ n . ? m n - -> 0 ! ? 0 m n - - -> 0 ! 1 : : ; 1 2 =; 2 2 =; 3 2 =;", "0 1 0"),
    ("up-to := λ k . ? k -> k 1 - up-to k + ! 0 : ; 6 up-to;", "21"),
    (
        "go := λ last . λ at . λ p . λ q . ? at last - -> q ! last at 1 + q p q + go : ;
         fib := λ k . k 2 - 0 1 1 go; 10 fib;",
        "89",
    ),
];

#[test]
fn the_defining_examples() {
    for (source, values) in DEFINING_EXAMPLES {
        eval(source).success().prints(&lines(values));
    }
    eval("( λ m . 3 m * ) ( λ n . n 2 - );").fails(1, &["main.pf:1:1", "not higher-order"]);
}

#[test]
fn files_are_one_sequence_of_statements() {
    let files = [("a.pf", "f := λ n . n k +; k := 1; 1 f;"), ("b.pf", "k := 5; 1 f;")];
    Folder::with(&files).m2c(["eval", "a.pf", "b.pf"]).run().success().prints("2\n6\n");
}

#[test]
fn files_as_people_save_them() {
    let clean = "café := λ n . n 1 +; // naïve\n2 café;\n";
    let emit = |bytes: &[u8]| m2c(&Folder::new(), &["emit", "-O0"], bytes).stdout();
    let utf16 = "\u{feff}".encode_utf16().chain(clean.encode_utf16()).flat_map(u16::to_le_bytes);
    let (before, after) = clean.split_once('ï').unwrap();
    let variants: [Vec<u8>; 9] = [
        format!("\u{feff}{clean}").into(),
        utf16.collect(),
        clean.replace('\n', "\r\n").into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().replace(' ', "\t").into(),
        clean.replace(' ', "\u{a0}").into(),
        format!("#!/usr/bin/env m2c\n{clean}").into(),
        clean.replacen('é', "e\u{301}", 1).into(),
        [before.as_bytes(), b"\xef", after.as_bytes()].concat(),
    ];
    let expected = emit(clean.as_bytes());
    for variant in variants {
        eval(&variant).success().prints("3\n");
        assert_eq!(emit(&variant), expected);
    }
    eval(b"1;\ncaf\xe9 := 1;").fails(1, &["main.pf:2:4", "UTF-8", "--encoding"]);
    eval("1 2\0 +;").fails(1, &["main.pf:1:4", "NUL"]);
}

#[test]
fn nesting_has_a_limit() {
    let lambdas = |n| format!("0 {}{};", "( λ x . x 1 + ".repeat(n), ")".repeat(n));
    let branches = |n| format!("{}7{};", "? 1 -> ".repeat(n), " ! 0 :".repeat(n));
    eval(lambdas(10_000)).success().prints("10000\n");
    eval(branches(10_000)).success().prints("7\n");
    for source in [lambdas(10_001), branches(10_001), "(".repeat(1_000_000)] {
        let outcome = eval(source).fails(1, &["limit of 10,000"]);
        assert!(outcome.stderr.lines().count() < 10, "{outcome}");
    }
}

#[test]
fn flat_things_have_no_limit() {
    eval(format!("0 {};", "1 + ".repeat(100_000))).success().prints("100000\n");
    eval(format!("{}{};", "1 ".repeat(100_001), "- ".repeat(100_000))).success().prints("1\n");
    let chain: String = (0..50_000).map(|n| format!("f{} := λ n . n f{n} 1 +;\n", n + 1)).collect();
    eval(format!("{chain} f0 := λ n . n; 0 f50000;")).success().prints("50000\n");
    let counting = "x := 0; next := λ n . x n +;".to_owned() + &"x := 1 next;".repeat(20_000);
    eval(counting + "x;").success().prints("20000\n");
}

#[test]
fn copies_have_a_limit() {
    let large = format!("large := λ n . n {};", "step ".repeat(100_000));
    let source = large + &"step := λ n . n; 1 large;\n".repeat(1000);
    m2c(&Folder::new(), &["check"], source).run().fails(1, &["limit of 2,000,000"]);
}

#[test]
fn small_integers_overflow_where_they_are_computed() {
    let wide = "1; x := 99999999999999999999; 2;";
    let subtraction = "1; ? 4611686018427387903 -4611686018427387903 - -> 2 ! 3 : ;";
    for source in [wide, subtraction] {
        let outcome = m2c(&Folder::new(), &["eval", "--ints", "small"], source).run();
        outcome.fails(70, &["integer overflow"]).prints("1\n");
    }
}

#[test]
fn atoms_in_c() {
    let externs = r#"
        (extern triple "triple" [i32] i64)
        (extern odd "is_odd" [int] bool)
        (extern lamp "lamp" [bool] (process void))
        (extern lit "lit" [] (process u8))
        (extern size "strlen" [text] size "string.h")"#;
    let c = "#include <stdbool.h>\n#include <stdint.h>\nstatic uint8_t count;
        int64_t triple(int32_t n) { return 3 * (int64_t)n; }
        bool is_odd(int n) { return n & 1; }
        void lamp(bool on) { count += on; }
        uint8_t lit(void) { return count; }\n";
    let folder = Folder::with(&[("atoms.m", externs), ("atoms.c", c)]);
    let source = "2000000000 triple; 3 odd 4 odd -; lit 5 lamp 0 lamp 1 lamp lit + + + -;
        3000000000 triple;";
    for level in LEVELS {
        let outcome = m2c(&folder, &["run", level, "atoms.m", "atoms.c"], source).run();
        outcome.fails(70, &["error: "]).prints(&lines("6000000000 1 -2"));
    }
    m2c(&folder, &["eval", "atoms.m"], source).run().fails(70, &["extern `triple`"]);
    m2c(&folder, &["check", "atoms.m"], "1 size;").run().fails(1, &["main.pf:1:3", "`text`"]);
}

#[test]
fn an_atom_must_give_an_integer() {
    let folder = Folder::with(&[("atoms.m", "(defn odd [n] (eq? 1 (mod n 2)))")]);
    let outcome = m2c(&folder, &["eval", "atoms.m"], "f := λ n . n odd; 3 f;").run();
    outcome.fails(70, &["error: expected an integer (in f)"]);
}

#[test]
fn recursion_allocates_nothing() {
    let source = "fib := λ n . ? n 1 - -> n 1 - fib n 2 - fib + ! n : ; 25 fib;";
    let outcome = m2c(&Folder::new(), &["run", "--stats"], source).run();
    outcome.fails(0, &["allocations=0 "]).prints("75025\n");
}

#[test]
fn any_text_is_compiled_or_refused_with_a_place() {
    let words = "; ; ; ( ) . λ \\ := ? -> ! : + / f g x x 0 1 -2 // \n \0 é f:= \u{fffd} #!";
    let phrases = ["f := λ x .", "g :=", "( λ x . x )", "? x -> 1 ! x :", "1 f ;", "x 1 +"];
    let pieces: Vec<&str> = words.split(' ').chain(phrases).collect();
    let piece = (prop::sample::select(pieces), prop::sample::select(vec![" ", " ", " ", ""]));
    let property = |pieces: Vec<(&str, &str)>| {
        let text: String = pieces.into_iter().flat_map(|(word, gap)| [word, gap]).collect();
        let source = m2c::Source::text("a.pf", m2c::Language::Postfix, text);
        if let Err(error) = m2c::compile(&[source], &m2c::Options::default()) {
            prop_assert!(!error.diagnostics.is_empty());
            prop_assert!(error.diagnostics.iter().all(|found| found.location.is_some()), "{error}");
        }
        Ok(())
    };
    runner(1000).run(&prop::collection::vec(piece, 0..24), property).unwrap();
}

#[test]
fn random_programs_agree_with_a_stack_machine() {
    let programs = std::cell::RefCell::new(Vec::new());
    let property = |program: model::Program| {
        let outcome = eval(program.text());
        prop_assert_eq!((outcome.status, outcome.stdout), program.run(), "{}", program.text());
        programs.borrow_mut().push(program);
        Ok(())
    };
    runner(150).run(&model::programs(), property).unwrap();
    let programs = programs.into_inner();
    let compiled: Vec<_> = programs.iter().step_by(25).zip(LEVELS.iter().cycle()).collect();
    check_each(
        &compiled,
        |(program, level)| format!("{level} {}", program.text()),
        |(program, level)| {
            let (status, output) = program.run();
            m2c(&Folder::new(), &["run", level], program.text())
                .run()
                .fails(status, &[])
                .prints(&output);
        },
    );
}

#[test]
fn the_interpreter_has_ten_million_frames() {
    let source = "depth := λ n . ? n -> n 1 - depth 1 + ! 0 : ; 10000000 depth; 99000000 depth;";
    eval(source).fails(70, &["error: stack overflow\n"]).prints("10000000\n");
}
