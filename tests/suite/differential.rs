//! Compiled programs agree with the interpreter, and leak nothing.
//!
//! Each case is a random well-typed program, made from the rules in `differential/*.rules`. The
//! first that fails is shrunk and shown. Case `i` has the seed `M2C_SEED + i`, so a long run is
//!
//!     M2C_SEED=1000 M2C_CASES=5000 cargo test --test suite differential::
//!
//! With `M2C_KEEP=FOLDER`, every program is also saved there.

mod compare;
mod generate;
mod grammar;
mod term;

use crate::support::{cases, check_each, have, seed};
use compare::{Case, Disagreement, Verdict};
use generate::{Dice, Generator};
use grammar::Grammar;
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use term::Term;

struct Language {
    file: &'static str,
    rules: &'static str,
    /// Whether the language says which of several errors shows.
    is_ordered: bool,
}

#[test]
fn m() {
    let rules = include_str!("differential/m.rules");
    check(&Language { file: "main.m", rules, is_ordered: false }, 48);
}

#[test]
fn vitamin() {
    let rules = include_str!("differential/vitamin.rules");
    check(&Language { file: "main.vc", rules, is_ordered: true }, 16);
}

fn check(language: &Language, quick: u32) {
    let grammar = Grammar::parse(language.rules);
    // tcc is some fifty times faster than the others, which is what pays for so many cases.
    let (compiler, count) =
        if have("tcc", "tcc") { ("tcc", cases(quick)) } else { ("cc", cases(quick / 8)) };
    let seeds: Vec<_> = (0..count).map(|index| seed() + u64::from(index)).collect();
    let (has_failed, wasted) = (AtomicBool::new(false), AtomicU32::new(0));
    let check_seed = |&seed: &u64| {
        if has_failed.load(Relaxed) {
            return;
        }
        let (case, program) = make_case(language, &grammar, seed, compiler);
        let source = grammar.source(&program);
        if let Some(folder) = std::env::var_os("M2C_KEEP") {
            let path = Path::new(&folder).join(format!("{seed}-{}", case.file));
            std::fs::write(path, &source).unwrap();
        }
        match case.compare(&source, &case.builds(seed)) {
            Verdict::Agrees { has_printed: true } => {}
            Verdict::Agrees { .. } | Verdict::TooCostly => _ = wasted.fetch_add(1, Relaxed),
            Verdict::Disagrees(_) if has_failed.swap(true, Relaxed) => {}
            Verdict::Disagrees(found) => panic!("{}", report(&case, &grammar, program, found)),
        }
    };
    check_each(&seeds, |seed| format!("M2C_SEED={seed} M2C_CASES=1"), check_seed);
    let wasted = wasted.into_inner();
    assert!(wasted <= 1 + count / 3, "{wasted} of {count} programs were silent or too costly");
}

fn make_case(
    language: &Language,
    grammar: &Grammar,
    seed: u64,
    compiler: &'static str,
) -> (Case, Term) {
    let mut dice = Dice::new(seed);
    let small_integers = dice.chance(20);
    // The fewer the definitions, the more the optimiser can prove about them.
    let size = *dice.choose(&[40, 100, 200, 400, 400, 800]);
    let mut generator = Generator::new(grammar, dice);
    if small_integers {
        generator.switch_off("big");
    }
    let program = generator.program(size);
    let has_one_error =
        !small_integers && !generator.has_used("misuse") && !generator.has_used("disguises");
    let same_errors = language.is_ordered || has_one_error;
    (Case { file: language.file, compiler, small_integers, same_errors }, program)
}

fn report(case: &Case, grammar: &Grammar, program: Term, mut found: Disagreement) -> String {
    eprintln!("{}; shrinking the program", found.symptom);
    let builds = Vec::from_iter(found.build.clone());
    let simplest = |kind: &_| Generator::simplest(grammar, kind);
    let smallest = program.shrink(simplest, |candidate| {
        match case.compare(&grammar.source(candidate), &builds) {
            Verdict::Disagrees(again) if again.symptom == found.symptom => found = again,
            _ => return false,
        }
        true
    });
    format!("--- {}\n{}\n{found}", case.file, grammar.source(&smallest))
}
