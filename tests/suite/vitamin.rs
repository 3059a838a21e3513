//! The Vitamin front end. Whole programs are in tests/programs/vitamin, and compile errors in
//! tests/diagnostics/vitamin.

mod allocation;
mod examples;
mod failures;
mod fuzz;
mod grammar;
mod lexer;
mod modules;
mod scale;

use crate::support::{Folder, Outcome};

fn m2c(arguments: &[&str], source: &str) -> Outcome {
    Folder::with(&[("main.vc", source)]).m2c(arguments).arg("main.vc").run()
}

fn eval(source: &str) -> Outcome {
    m2c(&["eval"], source)
}

/// Requires what each expression prints as, after some declarations.
#[track_caller]
fn values(declarations: &str, cases: &[(&str, &str)]) {
    let source: String = cases.iter().map(|(text, _)| format!("println({text})\n")).collect();
    let expected: String = cases.iter().map(|(_, value)| format!("{value}\n")).collect();
    eval(&format!("{declarations}\n{source}")).success().prints(&expected);
}

/// Requires a compile error with a part of a message for each statement, after some declarations.
#[track_caller]
fn refusals(declarations: &str, cases: &[(&str, &str)]) {
    for (statement, message) in cases {
        m2c(&["check"], &format!("{declarations}\n{statement}\n")).fails(1, &[message, "main.vc:"]);
    }
}
