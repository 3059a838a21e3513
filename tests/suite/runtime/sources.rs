//! runtime-c/ by itself, as hand-written C uses it.

use super::sums::{self, Sums};
use crate::boards::board::{ATMEGA, Board, CORTEX_M0};
use crate::support::{Folder, cases, check_each, have, root};
use std::path::PathBuf;

const STRICT: [&str; 4] = ["-pedantic", "-Wall", "-Wextra", "-Werror"];

fn source(name: &str) -> PathBuf {
    root().join("runtime-c").join(name)
}

#[test]
fn the_whole_runtime_has_no_warnings() {
    let compilers = [
        ("gcc", "gcc", "-std=c99"),
        ("clang", "clang", "-std=c99"),
        ("g++", "g++", "-xc++"),
        ("tcc", "tcc", "-std=c99"),
    ];
    let configurations: [&[&str]; 4] = [
        &[],
        &["-DM2C_LIBRARY=1", "-DM2C_SMALL_INTEGERS=1", "-DM2C_STATS=1", "-DM2C_DEBUG_HEAP"],
        &["-DM2C_FREESTANDING=1", "-DM2C_STATS=1"],
        &["-DM2C_FREESTANDING=1", "-DM2C_SMALL_INTEGERS=1"],
    ];
    for (compiler, package, language) in compilers {
        for flags in configurations.iter().filter(|_| have(compiler, package)) {
            let folder = Folder::new();
            let job = folder.command(compiler).arg(language).args(STRICT).args(*flags);
            job.arg("-c").arg(source("runtime.c")).run().success();
        }
    }
}

fn passes_its_own_checks(name: &str) {
    let folder = Folder::new();
    folder.command("cc").arg(source(name)).args(["-std=c99", "-O1", "-lm"]).run().success();
    folder.command(folder.join("a.out")).run().success();
}

#[test]
fn the_bare_metal_heap_is_first_fit_and_loses_nothing() {
    passes_its_own_checks("tests/arena.c");
}

#[test]
fn a_partial_application_has_the_arity_that_remains() {
    passes_its_own_checks("tests/partial.c");
}

/// Each way has its own width of limb, byte order or heap.
fn calculate_on_the_host(flags: &[&str], sums: &Sums) {
    let port = source("tests/port.c");
    let sanitized = "-O1 -fsanitize=address,undefined -fno-sanitize-recover=all -DM2C_DEBUG_HEAP";
    let mut ways =
        vec![("cc", "-O2".to_owned(), None), ("cc", "-DM2C_FREESTANDING=1".to_owned(), None)];
    if have("gcc", "gcc") {
        ways.push(("gcc", sanitized.to_owned(), None));
    }
    if have("tcc", "tcc") {
        ways.push(("tcc", String::new(), None));
    }
    if have("powerpc-linux-gnu-gcc", "gcc-powerpc-linux-gnu") && have("qemu-ppc", "qemu-user") {
        ways.push(("powerpc-linux-gnu-gcc", "-static".to_owned(), Some("qemu-ppc")));
    }
    check_each(
        &ways,
        |(compiler, options, _)| format!("{compiler} {options}"),
        |(compiler, options, emulator)| {
            let folder = Folder::new();
            let job = folder.command(compiler).args(options.split_whitespace()).args(flags);
            let job = job.args(options.contains("FREESTANDING").then_some(&port));
            job.arg(source("tests/calculator.c")).args(["-lm", "-pthread"]).run().success();
            let program = folder.join("a.out");
            let job = match emulator {
                Some(emulator) => folder.command(emulator).arg(program),
                None => folder.command(program),
            };
            sums.check(job.stdin(sums.input()).run());
        },
    );
}

fn calculate_on(board: &'static Board, flags: &str, heap: usize, sums: &Sums) {
    if board.is_there() {
        let image = board.image().file("INPUT", "input", sums.input()).set("HEAP", heap);
        let folder = image.copy(&source(""));
        let sources = format!("#define M2C_FREESTANDING 1\n{flags}\n");
        let sources = sources + &format!("#include \"{folder}/tests/calculator.c\"\n");
        sums.check(image.set("PROGRAM", "").file("SOURCES", "main.c", sources).run());
    }
}

#[test]
fn integers_agree_with_num_bigint() {
    let rounds = cases(200);
    let sizes = [(rounds, 70), (rounds, 300), (rounds / 10, 5000), (rounds / 50, 30_000)];
    calculate_on_the_host(&[], &sums::integers(&sizes));
}

#[test]
fn reals_agree_with_rust() {
    calculate_on_the_host(&["-DREALS"], &sums::doubles(cases(200)));
}

#[test]
fn integers_with_limbs_of_16_bits() {
    calculate_on(&ATMEGA, "", 1024, &sums::integers(&[(12, 40), (8, 130)]));
}

#[test]
fn reals_without_a_floating_point_unit() {
    calculate_on(&CORTEX_M0, "#define REALS", 4096, &sums::doubles(30));
    calculate_on(&ATMEGA, "#define REALS", 700, &sums::floats(20));
}
