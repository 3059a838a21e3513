//! Every test program's C, under each compiler with the strictest flags.
//!
//! To stay quick, a compiler gets each program at one of m2c's levels, chosen so that every level
//! meets some compiler. `M2C_CASES=3` gives it all three.

use crate::support::{Folder, LEVELS, Program, cases, check_each, have, programs};

pub const STRICT: [&str; 5] = ["-std=c99", "-pedantic", "-Wall", "-Wextra", "-Werror"];
pub const STRICT_CXX: [&str; 6] = ["-x", "c++", "-pedantic", "-Wall", "-Wextra", "-Werror"];
pub const SANITIZED: [&str; 3] =
    ["-fsanitize=address,undefined", "-fno-sanitize-recover=all", "-DM2C_DEBUG_HEAP"];

/// Some of gcc's warnings need its optimiser.
#[test]
fn gcc() {
    if have("gcc", "gcc") {
        build_and_run(0, "gcc", &[&STRICT, &["-O2"]], None);
    }
}

/// Unoptimised, as the rest are: no tail call may rest on the C compiler.
#[test]
fn clang() {
    if have("clang", "clang") {
        build_and_run(1, "clang", &[&STRICT], None);
    }
}

#[test]
fn as_cxx() {
    if have("g++", "g++") {
        build_and_run(2, "g++", &[&STRICT_CXX], None);
    }
}

#[test]
fn tcc() {
    if have("tcc", "tcc") {
        (0..LEVELS.len())
            .for_each(|turn| build_and_run(turn, "tcc", &[&["-Wall", "-Werror"]], None));
    }
}

#[test]
fn sanitized() {
    if have("gcc", "gcc") {
        build_and_run(1, "gcc", &[&STRICT, &SANITIZED], None);
    }
}

#[test]
fn big_endian_32_bit() {
    let compiler = "powerpc-linux-gnu-gcc";
    if have(compiler, "gcc-powerpc-linux-gnu") && have("qemu-ppc", "qemu-user") {
        build_and_run(2, compiler, &[&STRICT, &["-static"]], Some("qemu-ppc"));
    }
}

fn build_and_run(turn: usize, compiler: &str, flags: &[&[&str]], emulator: Option<&str>) {
    let mut programs = programs();
    if emulator.is_some() {
        // What overflows under `--ints small` depends on the width of a pointer.
        programs.retain(|program| !program.flags.iter().any(|flag| flag.ends_with("small")));
    }
    let mut jobs = Vec::new();
    for program in &programs {
        let first = turn + program.name.bytes().map(usize::from).sum::<usize>();
        let turns = (first..).take(LEVELS.len().min(cases(1) as usize));
        jobs.extend(turns.map(|turn| (program, LEVELS[turn % LEVELS.len()])));
    }
    let name = |(program, level): &(&Program, &str)| format!("{} {level}", program.name);
    check_each(&jobs, name, |&(program, level)| {
        let folder = Folder::new();
        program.m2c(&folder, &["emit", level, "-o", "out.c"]).run().success();
        let build = folder.command(compiler).args(flags.concat());
        let built = build.args(["out.c", "-o", "out", "-lm", "-lpthread"]).run().success();
        assert!(built.stderr.is_empty(), "a warning from {built}");
        let job = match emulator {
            Some(emulator) => folder.command(emulator).arg("./out"),
            None => folder.command(folder.join("out")),
        };
        // An error or `exit` may leave objects behind.
        let leaks = format!("detect_leaks={}", u8::from(program.status == 0));
        program.check(program.run(job.env("ASAN_OPTIONS", leaks + ":allocator_may_return_null=1")));
    });
}
