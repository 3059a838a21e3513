//! `m2c repl`, from a pipe and on a terminal.

mod terminal;

use crate::support::{Folder, Outcome};

fn repl(folder: &Folder, flags: &[&str], typed: &str) -> Outcome {
    folder.m2c(["repl"]).args(flags).stdin(typed).run()
}

/// Types the lines that start with `> `, and expects the others; `! ` marks a part of the errors.
#[track_caller]
fn converse(folder: &Folder, flags: &[&str], script: &str) {
    let (mut typed, mut printed, mut errors) = (String::new(), String::new(), Vec::new());
    for line in script.trim().lines().map(str::trim) {
        match line.split_at_checked(2) {
            Some(("> ", input)) => typed.extend([input, "\n"]),
            Some(("! ", error)) => errors.push(error),
            _ => printed.extend([line, "\n"]),
        }
    }
    let outcome = repl(folder, flags, &typed).fails(0, &errors).prints(&printed);
    let is_report = |line: &&str| line.starts_with("error:") || line.starts_with("warning:");
    let reports = outcome.stderr.lines().filter(is_report).count();
    assert_eq!(reports, errors.into_iter().filter(is_report).count(), "{outcome}");
}

#[test]
fn m_definitions_can_be_replaced() {
    let script = r#"
        > (def base 10) (defn above [n]
        >   ; a comment with a (
        >   (add base n))
        > (above 1)
        11
        > (def base 20)
        > (above 1) "two
        > lines"
        21
        "two\nlines"
        > (macro* constant (fn parts (quote (def (splice parts)))))
        > (constant base 30)
        > (above 1)
        31
        > (def base 40)
        > (above 1)
        41
        > (data shape dot (box side))
        > (data shape dot (box width height))
        > (box 1 2)
        (box 1 2)
        > (defn inc [n] (add n 100))
        > [(inc 1) (std.inc 1)]
        [101 2]
        > (def main (println "not yet"))
        > (println "once")
        once
        > main
        not yet"#;
    converse(&Folder::new(), &[], script);
}

#[test]
fn m_survives_every_kind_of_error() {
    let script = r#"
        > (defn share [n] (div 12 n))
        > (def ratio (share 0))
        > ratio
        ! error: division by zero (in share)
        > ratio
        ! error: division by zero (in share)
        > (def egg (inc hen)) (def hen (inc egg)) egg
        ! error: a definition needs its own value (in egg)
        > (def share (fn))
        ! error:
        > (shaer 1)
        ! error: undefined name `shaer`
        ! `share`
        > )
        ! error:
        > (def twice 1) (def twice 2)
        ! error: `twice` is defined twice
        > (defn later [n] (missing n))
        ! warning: undefined name `missing`
        > (def kept 5) (error "stop")
        ! error: stop
        > (defn missing [n] (add n kept))
        > (later (share 4))
        8
        > (defn share [n] n)
        > ratio
        0
        > (defn endless [n] (inc (endless n)))
        > (endless 1)
        ! error: stack overflow
        > (extern c-abs "abs" [int] int "stdlib.h")
        > (c-abs -1)
        ! error: the extern `c-abs`
        > :lod x
        ! error: there is no command `:lod`
        ! `:load`
        > :c
        ! error: expected `:c NAME`
        > :c shaer
        ! error: there is no C for `shaer`
        > :load absent.m
        ! error: cannot read absent.m
        > kept
        5
        > (add 1
        ! error:"#;
    converse(&Folder::new(), &[], script);
}

#[test]
fn postfix_keeps_its_variables() {
    let script = r"
        > x := 2 3 +;
        > f := \ n .
        >   n x * ; // done
        > 2 f;
        10
        > x := x 1 +; 2 f;
        12
        > x := 1 0 /;
        ! error: division by zero
        > f := 1 2;
        ! error: this statement leaves 2 values
        > g := \ n . n f later;
        ! warning: `later` is not defined
        > later := \ n . n 1 +;
        > 2 g;
        13
        > f := \ n . n x -;
        > 2 g;
        -3
        > x := \ n . n; 7 x;
        7
        > x := 9; 2 g;
        -6";
    converse(&Folder::new(), &["--lang", "postfix"], script);
}

#[test]
fn vitamin_keeps_its_variables() {
    let script = r#"
        > var total = 1
        > fun bump(by) = {
        >   total += by
        >   total
        > }
        > bump(2) +
        >   1
        4
        > let counter = { bump(10) }
        > fun bump(by) = { total -= by; total }
        > counter()
        -7
        > let total = "text"; error("stop")
        ! error: stop
        > totl
        ! error:
        > total + 1
        -6
        > let size: Int = 3
        > let size = 1 div 0
        ! error: division by zero
        > size + 1
        4
        > fun size() = 5
        > size()
        5
        > println("once")
        once
        > data Maybe(a) = none | some(a)
        > let held = some(1)
        > match (held) { case none -> 0; case some(n) -> n }
        1"#;
    converse(&Folder::new(), &["--lang", "vitamin"], script);
}

#[test]
fn files_are_loaded_together_and_again() {
    let folder = Folder::with(&[
        ("a.m", "(def a (inc b)) (println a) (def main (println \"main\"))"),
        ("my b.m", "(def b 1) (def gone 0)"),
        ("c.pf", "a 10 *;"),
    ]);
    let script = r#"
        2
        > (write-file "my b.m" "(def b 5)")
        > :load ./my b.m
        > a
        6
        > gone
        ! error: undefined name `gone`
        > (def b 7)
        > :l c.pf
        80
        > :load a.m "my b.m"
        6
        > :lang postfix
        > a b +;
        11"#;
    converse(&folder, &["a.m", "my b.m"], script);
}

#[test]
fn expand_and_c_run_nothing() {
    let cases = [
        (
            "m",
            "(macro same id) (defn halve [n] (div n 2))",
            "(same (println 12345))",
            "(println 12345)\n",
        ),
        ("postfix", "halve := λ n . n 2 /;", "12345 halve;", "(ap halve 12345)"),
        ("vitamin", "fun halve(n) = n div 2", "println(12345)", "12345"),
    ];
    for (language, definition, code, expansion) in cases {
        for level in ["-O0", "-O2"] {
            let answer = |command: &str| {
                let typed = format!("{definition}\n{command}\n");
                let outcome = repl(&Folder::new(), &["--lang", language, level], &typed).success();
                assert_eq!(outcome.stderr, "");
                outcome.stdout
            };
            let expanded = answer(&format!(":expand {code}"));
            assert!(expanded.starts_with('(') && expanded.contains(expansion), "{expanded}");
            assert!(!expanded.contains("same") && !expanded.contains("\n12345\n"), "{expanded}");
            let c = answer(":c halve");
            assert!(c.contains("halve(") && c.contains("div") && !c.contains("#include"), "{c}");
        }
    }
}

#[test]
fn programs_share_the_input_and_can_exit() {
    let typed = "(do [line read-line] (println line))\nhello\n(exit 3)\n1\n";
    repl(&Folder::new(), &[], typed).fails(3, &[]).prints("(right \"hello\")\n");
    repl(&Folder::new(), &[], "1\r\n:q\r\n2").success().prints("1\n");
    repl(&Folder::new(), &[], "1\n2").success().prints("1\n2\n");
}
