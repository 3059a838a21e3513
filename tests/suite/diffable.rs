//! The same program gives the same bytes, and a small edit gives a small diff.

use crate::support::{Folder, LEVELS, check_each, have, root, runner};
use proptest::prelude::*;
use similar::{Algorithm, ChangeTag, TextDiff};

/// Between them: data, macros, lambdas, local recursion, groups, globals, constants and externs.
const DEFINITIONS: &[&str] = &[
    "(data shape (circle r) (box w h) dot (both a b))",
    "(data answer yes no)",
    "(defn area [s] (match s [(circle r) (mul 3 (square r))] [(box w h) (mul w h)] [dot 0] \
     [(both a b) (add (area a) (area b))]))",
    "(defn square [x] (mul x x))",
    "(defn even? [n] (if (0? n) yes (odd? (dec n))))",
    "(defn odd? [n] (if (0? n) no (even? (dec n))))",
    "(def shapes [(circle 2) (both (box 3 4) dot)])",
    "(def primes [2 3 5 7 11 13 17 19 23 29])",
    "(defn scale [k xs] (map (fn x (mul k x)) xs))",
    "(defn total [xs] (letrec [go (fn [xs sum] (match xs [nil sum] [(cons x r) (go r (add x sum))]))] \
     (go xs 0)))",
    "(macro twice (fn e (quote (add (unquote e) (unquote e)))))",
    "(defn swap [p] (p (fn [a b] (fn k (k b a)))))",
    "(defn a-b [x] (concat [\"dash\" (show x)]))",
    "(defn a_b [x] (concat [\"underscore\" (show (add x 123456789012345678901234567890))]))",
    "(extern c-abs \"abs\" [int] int \"stdlib.h\")",
    "(extern beep \"beep\" [u8] (process void))",
    "(export square \"square_of\" [i32] i64)",
    "(export odd-square \"odd_square\" [u8] text)",
    "(defn odd-square [n] (show (odd? (square n))))",
    "(def main (do [words args] (beep 1) (for-each println (map a-b (scale (length words) primes)))))",
];

const EXPRESSIONS: &[&str] = &[
    "(total (map area shapes))",
    "(map (fn f (f 7)) [even? odd? a_b c-abs])",
    "(swap (pair (twice (total primes)) (sort gt? (scale 2 primes))))",
];

fn emit(folder: &Folder, level: &str, files: &[String]) -> String {
    folder.m2c(["emit", level]).args(files).stdout()
}

fn emit_text(level: &str, source: &str) -> String {
    emit(&Folder::with(&[("a.m", source)]), level, &["a.m".into()])
}

fn plain() -> String {
    [DEFINITIONS, EXPRESSIONS].concat().join("\n")
}

#[test]
fn order_files_paths_comments_and_layout_change_nothing() {
    const FILES: [&str; 3] = ["z.m", "a folder/é.m", "deep/er/z.m"];
    const GAPS: [&str; 5] = [" ", "\n", "\t  ", " ; a note\n", "\r\n\r\n"];
    let expected = LEVELS.map(|level| emit_text(level, &plain()));
    let order = Just(DEFINITIONS.to_vec()).prop_shuffle();
    let homes = prop::collection::vec(0..FILES.len(), DEFINITIONS.len());
    let gaps = prop::collection::vec(prop::sample::select(&GAPS[..]), 1..9);
    let files = Just(FILES.to_vec()).prop_shuffle();
    let result = runner(8).run(&(order, homes, gaps, files), |(order, homes, gaps, files)| {
        let folder = Folder::new();
        for (index, file) in files.iter().enumerate() {
            let here = order.iter().zip(&homes).filter(|(_, home)| **home == index);
            let mut forms: Vec<_> = here.map(|(form, _)| *form).collect();
            forms.insert(homes[index].min(forms.len()), EXPRESSIONS[index]);
            let text = forms.join(" ");
            let spaced =
                text.split(' ').zip(gaps.iter().cycle()).flat_map(|(word, gap)| [word, gap]);
            folder.write(file, spaced.collect::<String>());
        }
        let paths: Vec<_> =
            files.iter().map(|file| folder.join(file).display().to_string()).collect();
        for (level, expected) in LEVELS.iter().zip(&expected) {
            let found = emit(&folder, level, &paths);
            let diff = TextDiff::from_lines(expected, &found).unified_diff().to_string();
            prop_assert!(diff.is_empty(), "at {level}:\n{diff}");
        }
        Ok(())
    });
    result.unwrap();
}

#[test]
fn an_unrelated_definition_and_its_use_change_at_most_ten_lines() {
    let additions = [
        "(defn aaa [x] (add x 1))\n(println (aaa 1))",
        "(defn zzz [x] (map (fn y (pair \"new\" (add x y))) (range 0 x)))\n(zzz 3)",
        "(data aaa first-tag (second-tag x))\n(defn mid [n] (if (0? n) first-tag (second-tag (mid (dec n)))))\n(mid 2)",
        "(def big (pow 7 100))\n(do [line read-line] (println (div big (length line))))",
    ];
    for level in LEVELS {
        let before = emit_text(level, &plain());
        for addition in additions {
            for source in [format!("{addition}\n{}", plain()), format!("{}\n{addition}", plain())] {
                let after = emit_text(level, &source);
                assert_ne!(before, after);
                // The default algorithm cuts corners, and sees deletions in a long insertion.
                let diff = TextDiff::configure()
                    .algorithm(Algorithm::RawMyers)
                    .diff_lines(&before, &after);
                let changed =
                    diff.iter_all_changes().filter(|it| it.tag() == ChangeTag::Delete).count();
                assert!(changed <= 10, "{addition} at {level}:\n{}", diff.unified_diff());
            }
        }
    }
}

#[test]
fn unoptimised_an_edit_changes_its_own_definition_alone() {
    let before = emit_text("-O0", &plain());
    let after = emit_text("-O0", &plain().replace("(mul x x)", "(add (mul x x) (mul x 3))"));
    let others = |c: &str| {
        let paragraphs = c.split("\n\n").filter(|paragraph| !paragraph.starts_with("/* square */"));
        paragraphs.collect::<Vec<_>>().join("\n\n")
    };
    assert_ne!(before, after);
    let diff = TextDiff::from_lines(others(&before), others(&after)).unified_diff().to_string();
    assert!(diff.is_empty(), "{diff}");
}

#[test]
fn a_changed_constant_rewrites_one_file_of_a_split_program() {
    let folder = Folder::with(&[
        (
            "rates.m",
            "(def rate 20)\n(def label \"net\")\n(defn taxed [x] (add x (div (mul x rate) 100)))",
        ),
        ("main.m", "(println label)\n(map (fn x (taxed (add x 1))) [99 199])"),
        ("lib/main.m", "(println \"net\")"),
    ]);
    let split = || {
        folder
            .m2c(["emit", "-O0", "--split", "c", "rates.m", "main.m", "lib/main.m"])
            .run()
            .success();
        let files = crate::support::entries(&folder.join("c")).into_iter();
        files
            .map(|path| (path.file_name().unwrap().to_owned(), folder.read(path)))
            .collect::<Vec<_>>()
    };
    let mut before = split();
    for (source, old, new, c_file) in [
        ("rates.m", "20", "5000000000", "rates.c"),
        ("rates.m", "\"net\"", "\"gross\"", "rates.c"),
        ("main.m", "x 1", "x 2", "main-2.c"),
        ("lib/main.m", "net", "end", "main.c"),
    ] {
        folder.write(source, folder.read(source).replace(old, new));
        let after = split();
        let changed: Vec<_> =
            after.iter().filter(|it| !before.contains(it)).map(|it| &it.0).collect();
        assert_eq!(changed, [c_file], "from {old} to {new}");
        before = after;
    }
    let sources = before.iter().map(|(name, _)| folder.join("c").join(name));
    let sources = sources.filter(|path| path.extension().is_some_and(|it| it == "c"));
    let build = folder.command("cc").args(crate::portability::STRICT).args(sources);
    build.args(["-o", "out", "-lm", "-lpthread"]).run().success();
    folder.command(folder.join("out")).run().prints("gross\n[5050000101 10050000201]\nend\n");
}

const SHARES: &str = "\
(defn share [total people]
  (let [each (div total people)]
    (if (lt? each 10)
        (sub each 1)
        (mul each 2))))
(println (share 100 5))
(println (share 100 0))
";

#[test]
fn under_g_an_error_gives_file_and_line() {
    let folder = Folder::with(&[("shares.m", SHARES), ("top.m", "1\n(div 1 0)\n")]);
    for command in [&["eval"][..], &["run", "-O0"], &["run", "-O2"]] {
        let run = |file| folder.m2c(command).args(["-g", file]).run();
        run("shares.m").fails(70, &["error: division by zero (in share at shares.m:2)\n"]);
        run("top.m").fails(70, &["error: division by zero (in top.m:2)\n"]);
    }
}

#[test]
fn gdb_stops_on_a_line_of_the_source() {
    if !have("gdb", "gdb") {
        return;
    }
    let folder = Folder::with(&[("shares.m", SHARES)]);
    folder.m2c(["build", "-g", "-O0", "shares.m", "-o", "shares"]).run().success();
    let commands = ["break shares.m:4", "break shares.m:5", "run", "print total / 2", "backtrace"];
    let job = folder.command("gdb").args(["-batch", "-nx", "./shares"]);
    let said = job.args(commands.iter().flat_map(|command| ["-ex", command])).stdout();
    for expected in ["Breakpoint 2, share (", "5\t        (mul each 2))))", "= 100\n", "shares.m:6"]
    {
        assert!(said.contains(expected), "no {expected:?} in {said}");
    }
}

/// The C of some examples is kept in tests/golden/, hello's with its runtime and the others'
/// without. `make golden` renews it.
#[test]
fn golden_c() {
    let examples = [
        ("hello.m", "hello.c", "inline"),
        ("bench/fib/fib.m", "fib.c", "separate"),
        ("calculator.m", "calculator.c", "separate"),
        ("postfix/primes.pf", "primes.c", "separate"),
        ("vitamin/mandelbrot.vc", "mandelbrot.c", "separate"),
        ("bench/red-black/red-black.m", "red-black.c", "separate"),
    ];
    check_each(
        &examples,
        |example| example.1.to_owned(),
        |&(source, name, runtime)| {
            let folder = Folder::new();
            let golden = root().join("tests/golden").join(name);
            let emit = |how| {
                let job = folder.m2c(["emit", "--runtime", runtime, how, name]);
                job.arg(root().join("examples").join(source)).run().success()
            };
            emit("-o");
            if std::env::var_os("M2C_RENEW").is_some() {
                std::fs::copy(folder.join(name), &golden).unwrap();
            }
            folder.copy(&golden, name);
            emit("--check");
        },
    );
}
