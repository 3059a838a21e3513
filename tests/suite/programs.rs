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
