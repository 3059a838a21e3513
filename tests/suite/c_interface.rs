//! Calling C, and being called. The C and M of the longer tests are in tests/c-interface/.

use crate::portability::{SANITIZED, STRICT, STRICT_CXX};
use crate::support::{Folder, LEVELS, Outcome, have, root};

fn fixtures() -> Folder {
    let folder = Folder::new();
    folder.copy(&root().join("tests/c-interface"), ".");
    folder
}

fn emit(folder: &Folder, arguments: &str) {
    folder.m2c(["emit"]).args(arguments.split(' ')).run().success();
}

/// Builds `out`.
fn build(folder: &Folder, compiler: &str, flags: &[&str], inputs: &str) {
    let job = folder.command(compiler).args(flags).args(inputs.split(' '));
    job.args(["-o", "out", "-lm", "-lpthread"]).run().success();
}

fn run(folder: &Folder, arguments: &[&str]) -> Outcome {
    folder.command(folder.join("out")).args(arguments).run()
}

fn checked_flags() -> Vec<&'static str> {
    let sanitized = if have("gcc", "gcc") { &SANITIZED[..] } else { &[] };
    [&STRICT[..], sanitized].concat()
}

#[test]
fn every_type_goes_out_and_comes_back() {
    let folder = fixtures();
    for level in LEVELS {
        emit(&folder, &format!("{level} externs.m -o out.c"));
        build(&folder, "cc", &checked_flags(), "out.c device.c");
        run(&folder, &[]).success().prints(&folder.read("externs.out"));
    }
}

#[test]
fn reals_go_out_and_come_back() {
    let folder = fixtures();
    for level in LEVELS {
        emit(&folder, &format!("{level} reals.m reals.vc -o out.c --header reals.h"));
        build(&folder, "cc", &STRICT, "out.c reals.c");
        run(&folder, &[]).success().prints("(3.0, 0.10000000149011612, 4.8)\n");
    }
}

#[test]
fn an_integer_that_does_not_fit_is_an_error() {
    let limits: [(&str, i128, i128); 10] = [
        ("i8", i8::MIN.into(), i8::MAX.into()),
        ("i16", i16::MIN.into(), i16::MAX.into()),
        ("i32", i32::MIN.into(), i32::MAX.into()),
        ("i64", i64::MIN.into(), i64::MAX.into()),
        ("u8", 0, u8::MAX.into()),
        ("u16", 0, u16::MAX.into()),
        ("u32", 0, u32::MAX.into()),
        ("u64", 0, u64::MAX.into()),
        ("int", i32::MIN.into(), i32::MAX.into()),
        ("size", 0, usize::MAX as i128),
    ];
    let declare = |(of, ..): &(&str, _, _)| format!("(extern {of} \"same_{of}\" [{of}] {of})\n");
    let all = limits.map(|(of, ..)| of).join(" ");
    let main = format!(
        "(defn number [word] ((parse-int word) error id))
         (def main (do [words args] (println (nth (number (car words)) [{all}] (number (nth 1 words))))))"
    );
    let folder = fixtures();
    folder.write("fit.m", limits.iter().map(declare).collect::<String>() + &main);
    folder.m2c(["build", "fit.m", "device.c", "-o", "out"]).run().success();
    for (index, (_, least, most)) in limits.into_iter().enumerate() {
        let pass = |number: i128| run(&folder, &[&index.to_string(), &number.to_string()]);
        for edge in [least, most] {
            pass(edge).success().prints(&format!("{edge}\n"));
        }
        for beyond in [least - 1, most + 1, 1 << 100] {
            pass(beyond).fails(70, &["error: integer does not fit its C type"]);
        }
    }
}

#[test]
fn a_library_needs_no_set_up_and_is_called_back_from_an_extern() {
    let folder = fixtures();
    for options in ["-O0", "-O2", "-Os --ints small", "--runtime separate"] {
        emit(&folder, &format!("{options} --library game.m -o game.c --header game.h"));
        let runtime = if options.ends_with("separate") { " m2c_runtime.c" } else { "" };
        build(&folder, "cc", &checked_flags(), &format!("game.c player.c{runtime}"));
        run(&folder, &[]).success().prints(&folder.read("player.out"));
    }
    run(&folder, &["overflow"]).fails(70, &["error: integer does not fit its C type"]);
    run(&folder, &["deep"]).fails(70, &["error: stack overflow"]);
}

#[test]
fn two_prefixes_link_into_one_cxx_program() {
    if !have("g++", "g++") {
        return;
    }
    let library = |name: &str, step| {
        format!(
            "(def base (sum (range 0 {step})))
             (defn plus [a b] (add base (add a b)))
             (defn name [n] (concat [\"{name} \" (show (pow n 30))]))
             (export plus \"{name}_add\" [i32 i32] i32)
             (export name \"{name}_show\" [i32] text)"
        )
    };
    let main = r#"
        #include "left.h"
        #include "right.h"
        #include <iostream>
        int main() {
            left_limit_stack(100000);
            right_limit_stack(100000);
            const char *one = left_show(2), *other = right_show(10);
            std::cout << left_add(1, 2) << ' ' << right_add(1, 2) << ' ' << one << ' ' << other;
        }"#;
    let (left, right) = (library("left", 3), library("right", 5));
    let folder = Folder::with(&[("left.m", &left), ("right.m", &right), ("main.cpp", main)]);
    for (runtime, more) in [("inline", ""), ("separate", " left_runtime.c right_runtime.c")] {
        for name in ["left", "right"] {
            let files = format!("{name}.m -o {name}.c --header {name}.h");
            emit(&folder, &format!("--library --runtime {runtime} --prefix {name}_ {files}"));
        }
        folder.command("cc").args(STRICT).args(["-c", "left.c"]).run().success();
        build(&folder, "g++", &STRICT_CXX, &format!("main.cpp right.c{more} -x none left.o"));
        let expected = format!("6 13 left 1073741824 right 1{}", "0".repeat(30));
        run(&folder, &[]).success().prints(&expected);
    }
}

#[test]
fn every_external_name_and_macro_has_the_prefix() {
    let folder = fixtures();
    for (index, environment) in ["--library", "--freestanding"].into_iter().enumerate() {
        emit(&folder, &format!("{environment} --prefix game_ game.m -o whole{index}.c"));
        emit(&folder, &format!("{environment} --prefix game_ game.m --split split{index}"));
        let mut files = crate::support::entries(&folder.join(format!("split{index}")));
        files.push(folder.join(format!("whole{index}.c")));
        for file in files {
            let text = folder.read(&file);
            let macros = text.lines().filter_map(|line| line.strip_prefix("#define "));
            let strays: Vec<_> =
                macros.filter(|it| !it.starts_with("GAME_") && !it.starts_with('_')).collect();
            assert!(strays.is_empty(), "{} defines {strays:?}", file.display());
            if file.extension().is_some_and(|it| it == "c") {
                folder
                    .command("cc")
                    .args(STRICT)
                    .args(["-c", "-o", "part.o"])
                    .arg(&file)
                    .run()
                    .success();
                let symbols =
                    folder.command("nm").args(["-g", "--defined-only", "part.o"]).stdout();
                assert!(
                    symbols.lines().all(|line| line.contains(" game_")),
                    "{}: {symbols}",
                    file.display()
                );
            }
        }
    }
}

#[test]
fn a_header_compiles_alone() {
    let folder = fixtures();
    folder.write("twice.c", "#include \"game.h\"\n#include \"game.h\"\n");
    for environment in ["-O2", "--library", "--freestanding"] {
        emit(&folder, &format!("{environment} game.m -o game.c --header game.h"));
        folder.command("cc").args(STRICT).args(["-fsyntax-only", "twice.c"]).run().success();
        if have("g++", "g++") {
            folder
                .command("g++")
                .args(STRICT_CXX)
                .args(["-fsyntax-only", "twice.c"])
                .run()
                .success();
        }
    }
    let header = folder.read("game.h");
    for prototype in [
        "int32_t game_score(int32_t, int32_t);",
        "void m2c_init(void *heap, size_t bytes);",
        "int m2c_port_read(void);",
    ] {
        assert!(header.contains(prototype), "no {prototype} in {header}");
    }
}

#[test]
fn what_cannot_become_c_is_refused_where_it_is_written() {
    let refused = |options: &str, source: &str, texts: &[&str]| {
        let folder = Folder::with(&[("a.m", source)]);
        folder.m2c(["emit", "a.m"]).args(options.split(' ')).run().fails(1, texts);
    };
    let two_types = "(extern a \"f\" [int] int)\n(extern b \"f\" [u8] int)\n(a (b 1))";
    refused("-O2", two_types, &["`f` is given two different types", "a.m:2"]);
    refused("-O2", "(export inc \"main\" [int] int)", &["`main`", "a.m:1"]);
    refused("--library", "(export inc \"class\" [int] int)", &["`class`", "a.m:1"]);
    refused(
        "--freestanding --prefix x_",
        "(export inc \"x_init\" [int] int)",
        &["`x_init`", "a.m:1"],
    );
    for level in LEVELS {
        let source = "(defn load [name] (read-file name))\n\n(def main (do [words args] (load (car words))))";
        let texts = ["`read-file` needs an operating system", "a.m:1", "`args` needs", "a.m:3"];
        refused(&format!("{level} --freestanding"), source, &texts);
    }
}
