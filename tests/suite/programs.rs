//! Each test program gives its expected result under the interpreter and at every level.
//!
//! `M2C_ONLY=text cargo test programs::` runs those whose `AREA/NAME` holds the text.

use crate::support::{Folder, Outcome, Program, check_each, programs};

#[test]
fn interpreted() {
    check_each(&programs(), name, |program| {
        program.check(run(program, &["eval"]));
    });
}

#[test]
fn unoptimised() {
    check_compiled("-O0");
}

#[test]
fn optimised_for_speed() {
    check_compiled("-O2");
}

#[test]
fn optimised_for_size() {
    check_compiled("-Os");
}

#[test]
fn an_application_that_became_a_case_fails_in_the_same_words() {
    let source = "(defn down [n] (n (fn _ 0) down))
        (def main (do [words args] (down (sub (length words) 1))))";
    let folder = Folder::with(&[("main.m", source)]);
    for command in [&["eval"][..], &["run", "-O0"], &["run", "-O2"], &["run", "-Os"]] {
        let outcome = folder.m2c(command).arg("main.m").run().fails(70, &[]);
        assert_eq!(outcome.stderr, "error: cannot apply a negative integer\n", "{command:?}");
    }
}

fn check_compiled(level: &str) {
    check_each(&programs(), name, |program| {
        let outcome = program.check(run(program, &["run", level, "--stats"]));
        // An error or `exit` may leave objects behind.
        if program.status == 0 {
            assert!(outcome.stderr.ends_with(" live_at_exit=0\n"), "a leak in {outcome}");
        }
    });
}

fn name(program: &Program) -> String {
    program.name.clone()
}

fn run(program: &Program, command: &[&str]) -> Outcome {
    let folder = Folder::new();
    program.run(program.m2c(&folder, command).arg("--"))
}
