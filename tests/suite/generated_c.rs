//! How the generated C reads, and that no name, text or depth of the source can break it.

use crate::portability::STRICT;
use crate::support::{Folder, LEVELS, check_each, entries, have, programs, root};
use std::path::{Path, PathBuf};

const HEADING: &str = "/* ---- The program ---- */\n";

/// Each source in tests/generated/ beside its C, without the runtime. Its first line is a comment
/// that ends in the options, in round brackets. `make golden` renews the snapshots.
#[test]
fn snapshots() {
    let mut sources = entries(&root().join("tests/generated"));
    sources.retain(|path| path.extension().is_some_and(|it| it == "m" || it == "pf" || it == "vc"));
    check_each(&sources, |path: &PathBuf| path.display().to_string(), |path| snapshot(path));
}

fn snapshot(path: &Path) {
    let source = std::fs::read_to_string(path).unwrap();
    let name = path.file_name().unwrap().to_str().unwrap();
    let (_, options) = source.lines().next().unwrap().rsplit_once('(').unwrap();
    let folder = Folder::with(&[(name, &source)]);
    let c = folder.m2c(["emit", name]).args(options.trim_end_matches(')').split(' ')).stdout();
    insta::with_settings!({
        snapshot_path => path.parent().unwrap(),
        prepend_module_to_snapshot => false,
        omit_expression => true,
    }, {
        insta::assert_snapshot!(name, format!("{source}\n{}", &c[c.find(HEADING).unwrap()..]));
    });
}

#[test]
fn lines_are_tidy_and_functions_have_comments() {
    let name = |program: &crate::support::Program| program.name.clone();
    check_each(&programs(), name, |program| {
        for level in ["-O0", "-O2"] {
            assert_tidy(&program.m2c(&Folder::new(), &["emit", level]).stdout());
        }
    });
}

#[track_caller]
fn assert_tidy(c: &str) {
    for line in c.lines() {
        assert!(line.chars().count() <= 100, "too long: {line}");
        assert!(line == line.trim_end() && !line.contains('\t'), "stray space: {line:?}");
    }
    let program = &c[c.find(HEADING).unwrap()..];
    for function in program.split("\n\n").filter(|paragraph| paragraph.trim_end().ends_with("\n}"))
    {
        assert!(function.starts_with("/* "), "no comment above {function}");
    }
}

/// How deep braces and brackets nest. No text in these tests holds one.
fn nesting(c: &str) -> i32 {
    let step = |depth: &mut i32, character| {
        *depth += i32::from("{(".contains(character)) - i32::from("})".contains(character));
        Some(*depth)
    };
    c[c.find(HEADING).unwrap()..].chars().scan(0, step).max().unwrap()
}

fn run_strictly(folder: &Folder, compiler: &str, expected: &str) {
    folder
        .command(compiler)
        .args(STRICT)
        .args(["out.c", "-o", "out", "-lm", "-lpthread"])
        .run()
        .success();
    folder.command(folder.join("out")).run().success().prints(expected);
}

#[test]
fn deep_sources_nest_within_what_c99_promises() {
    const DEPTH: usize = 300;
    let nest = |open: &dyn Fn(usize) -> String, core: &str, close: &str| {
        (0..DEPTH).map(open).collect::<String>() + core + &close.repeat(DEPTH)
    };
    let in_then = nest(&|i| format!("(if (gt? n {i}) "), "7", " n)");
    let in_else = nest(&|i| format!("(if (eq? n {i}) {i} "), "7", ")");
    let operand = nest(&|i| format!("(add 1 (if (lt? n {i}) 0 "), "7", "))");
    let arms = nest(&|i| format!("(match (pick n {i}) [a 1] [b 2] [c 3] [d "), "7", "])");
    let source = format!(
        "(data four a b c d)
         (defn pick [n i] (nth (min 3 (sub n i)) [a b c d]))
         (defn in-then [n] {in_then})
         (defn in-else [n] (add 1 {in_else}))
         (defn operand [n] {operand})
         (defn arms [n] (add 1 {arms}))
         (def main (do [words args] (println (map (fn f (f (add 400 (length words))))
                                                  [in-then in-else operand arms]))))"
    );
    let folder = Folder::with(&[("deep.m", &source)]);
    for level in ["-O0", "-O2"] {
        folder.m2c(["emit", level, "deep.m", "-o", "out.c"]).run().success();
        let c = folder.read("out.c");
        assert_tidy(&c);
        assert!(nesting(&c) < 40, "{level} nests {} deep", nesting(&c));
        run_strictly(&folder, "cc", "[7 8 307 8]\n");
    }
}

#[test]
fn long_names_and_texts_stay_within_limits() {
    let name = "long-".repeat(1000);
    let text = "0123456789 ??/ é".repeat(6250);
    let source = format!(
        "(defn {name}a [{name}x {name}y] (sub {name}x {name}y))
         (defn {name}b [{name}x] (add {name}x ({name}a {name}x 1)))
         ({name}b 4)
         (println \"{text}\")"
    );
    let folder = Folder::with(&[("long.m", &source)]);
    folder.m2c(["emit", "-O0", "long.m", "-o", "out.c"]).run().success();
    let compiler = if have("clang", "clang") { "clang" } else { "cc" };
    run_strictly(&folder, compiler, &format!("7\n{text}\n"));
    assert_tidy(&folder.read("out.c"));
}

/// Whatever the C library's headers declare here, a definition and a parameter may be called so.
#[test]
fn every_name_in_the_standard_headers_is_safe() {
    let headers = "assert complex ctype dirent errno fcntl fenv float inttypes limits locale math \
        poll pthread sched setjmp signal stdarg stdio stdlib string strings sys/mman sys/resource \
        sys/select sys/stat sys/time sys/types sys/wait termios time unistd wchar wctype";
    let include = |it| format!("(std.extern <{it}> \"abs\" [int] int \"{it}.h\") (<{it}> 0)\n");
    let uses = "(std.do std.args (std.list-dir \".\") (std.read-file \"a\") std.read-line)\n";
    let everything = headers.split_whitespace().map(include).collect::<String>() + uses;
    let folder = Folder::with(&[("all.m", &everything)]);
    folder.m2c(["emit", "-O0", "all.m", "-o", "out.c"]).run().success();
    let expanded =
        folder.command("cc").args(["-D_GNU_SOURCE", "-E", "-P", "-dD", "out.c"]).stdout();
    let words = expanded.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    let is_name =
        |word: &&str| word.starts_with(|c: char| c.is_ascii_lowercase()) && *word != "main";
    let names: std::collections::BTreeSet<_> = words.filter(is_name).collect();
    assert!(names.contains("fopen") && names.len() > 1000);

    // With dashes, since m2c marks every name that has an underscore.
    let names: Vec<_> = names.iter().map(|name| name.replace('_', "-")).collect();
    let define = |name: &String| format!("(std.defn {name} [{name}] (std.pair {name} 1))\n");
    let definitions: String = names.iter().map(define).collect();
    folder.write("names.m", format!("{definitions}[{}]", names.join(" ")));
    folder.m2c(["emit", "-O0", "all.m", "names.m", "-o", "out.c"]).run().success();
    assert!(folder.read("out.c").contains(" fopen_(m2c_value fopen)"));
    let check = folder.command("cc").args(STRICT).args(["-D_GNU_SOURCE", "-fsyntax-only", "out.c"]);
    check.run().success();
}

#[test]
fn straight_code_that_runs_once_is_not_optimised() {
    let steps: String = (0..600).map(|i| format!("[x{i} read-line] (impure x{i}) ")).collect();
    let marks = |source: String| {
        let c = Folder::with(&[("a.m", &source)]).m2c(["emit", "a.m"]).stdout();
        c.contains("static M2C_RUNS_ONCE ")
    };
    assert!(marks(format!("(do {steps} (println 1))")));
    assert!(!marks(format!("(defn again [n] (do {steps} (again n))) (again 1)")));
}

#[test]
fn only_what_is_reached_is_written() {
    let folder = Folder::with(&[("a.m", "(defn spare [x] (mul x 12345))\n(println \"hello\")")]);
    for level in LEVELS {
        let c = folder.m2c(["emit", level, "a.m"]).stdout();
        assert!(
            c.contains("\"hello\"") && !c.contains("spare") && !c.contains("m2c_mul("),
            "{level}"
        );
    }
}
