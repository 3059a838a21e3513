//! The commands, their options and their exit statuses.

mod compilers;
mod outputs;
mod signals;
mod terminal;

use crate::support::Folder;
use serde_json::{Value, json};

const COMMANDS: [&str; 10] =
    ["run", "build", "emit", "eval", "check", "expand", "repl", "fmt", "lsp", "completions"];

/// A folder that holds hello.m.
fn hello() -> Folder {
    Folder::with(&[("hello.m", "(println \"hello\")\n")])
}

#[test]
fn help_gives_examples_that_are_valid_usage() {
    let folder = Folder::new();
    for command in COMMANDS {
        assert!(folder.m2c(["--help"]).stdout().contains(&format!("\n  {command} ")));
        let help = folder.m2c([command, "--help"]).stdout();
        let examples = help.split_once("Examples:\n").expect(command).1;
        for example in examples.lines().filter(|line| !line.trim().is_empty()) {
            let words = shlex::split(example.split(['<', '>']).next().unwrap()).unwrap();
            assert_eq!(words[..2], ["m2c", command]);
            let outcome = folder.m2c(&words[1..]).run();
            assert!(matches!(outcome.status, 0 | 1), "{outcome}");
        }
    }
    assert_eq!(folder.m2c(["--version"]).stdout(), format!("m2c {}\n", env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_manual_names_every_option() {
    let manual = include_str!("../../docs/command-line.md");
    for command in COMMANDS {
        let help = Folder::new().m2c([command, "--help"]).stdout();
        let options = help.split([' ', ',', '\n']).filter(|word| word.starts_with("--"));
        for option in
            options.filter(|word| word[2..].chars().all(|c| c.is_alphabetic() || c == '-'))
        {
            assert!(option == "--verbose" || manual.contains(option), "{command} {option}");
        }
    }
}

#[test]
fn wrong_usage_is_status_2() {
    let folder = hello();
    folder.write("notes.txt", "");
    folder.write("glue.c", "");
    for (line, text) in [
        ("", "Usage"),
        ("biuld hello.m", "'build'"),
        ("run", "no source file"),
        ("eval", "no source file"),
        ("run hello.m --fast", "--fast"),
        ("run hello.m -O7", "0, 2, s"),
        ("run hello.m --lang cobol", "vitamin"),
        ("run hello.m --encoding klingon", "no such encoding"),
        ("run hello.m notes.txt", "after `--`"),
        ("run hello.m --target cortex-m0", "cannot run here"),
        ("build hello.m -j 0", "--jobs"),
        ("build hello.m --target cortex-m9", "did you mean"),
        ("emit hello.m glue.c", "not a source file"),
        ("emit hello.m --prefix 9x", "not a C name"),
        ("emit hello.m --dump nothing", "no pass called"),
        ("emit hello.m --runtime separate", "needs an output file"),
        ("emit hello.m --depfile d", "needs an output file"),
    ] {
        folder.m2c(line.split_whitespace()).run().fails(2, &[text]).prints("");
    }
    assert_eq!(folder.names(), ["glue.c", "hello.m", "notes.txt"]);
}

#[test]
fn run_and_eval_pass_on_arguments_input_and_status() {
    let program = "(do [words args] [line read-line] (println words) (println line) (exit 3))";
    let folder = Folder::with(&[("a.m", program)]);
    for command in ["run", "eval"] {
        let job = folder.m2c([command, "a.m", "--", "-x", "two words", "$(é)"]).stdin("typed\n");
        job.run().fails(3, &[]).prints("[\"-x\" \"two words\" \"$(é)\"]\n(right \"typed\")\n");
    }
    assert_eq!(folder.names(), ["a.m"]);
}

#[test]
fn a_script_runs_by_its_first_line() {
    let folder = Folder::with(&[("text", "#!/usr/bin/env m2c\n(do [words args] (println words))")]);
    let printed = folder.shell("install text script && ./script --help a.m").stdout();
    assert_eq!(printed, "[\"--help\" \"a.m\"]\n");
}

#[test]
fn a_run_time_error_is_status_70_after_the_output() {
    let folder = Folder::with(&[("a.m", "(println 1)\n(defn half [n]\n  (div n 0))\n(half 4)\n")]);
    for command in ["run", "eval"] {
        let outcome = folder.shell(&format!("m2c {command} -g a.m 2>&1")).run().fails(70, &[]);
        assert!(outcome.stdout.starts_with("1\nerror: "), "{outcome}");
        assert!(outcome.stdout.ends_with("(in half at a.m:3)\n"), "{outcome}");
    }
}

#[test]
fn inputs_are_files_folders_standard_input_or_text() {
    let folder = Folder::with(&[
        ("src/b.m", "(add one 1)"),
        ("src/a.M", "(def one 1) one"),
        ("src/c/d.m", "3"),
        ("src/.#b.m", "((("),
        ("src/notes.txt", "((("),
        ("script", "#!/usr/bin/env -S m2c eval\n4"),
        ("sum.txt", "2 3 +;"),
        ("empty/notes.txt", ""),
    ]);
    let eval = |line: &str| folder.m2c(["eval"]).args(line.split(' '));
    assert_eq!(eval("src script").stdout(), "1\n2\n3\n4\n");
    assert_eq!(eval("src/b.m src").stdout(), "2\n1\n3\n");
    assert_eq!(eval("- src/a.M -e -7").stdin("(neg one)").stdout(), "-1\n1\n-7\n");
    assert_eq!(eval("--lang postfix sum.txt").stdout(), "5\n");
    assert_eq!(eval("--lang vitamin -").stdin("println(2 + 4)").stdout(), "6\n");
    eval("empty").run().fails(1, &["empty holds no source files"]);
    eval("lost.m gone.m").run().fails(1, &["cannot read lost.m", "cannot read gone.m"]);
}

#[test]
fn options_change_the_meaning_alike_in_eval_and_run() {
    let folder = Folder::with(&[("big.m", "(std.pow 2 70)"), ("bare.m", "(add 1 2)")]);
    for command in ["eval", "run"] {
        let printed = folder.m2c([command, "big.m", "--no-prelude"]).stdout();
        assert_eq!(printed, "1180591620717411303424\n");
        folder.m2c([command, "big.m", "--ints", "small"]).run().fails(70, &["error: "]);
        folder.m2c([command, "bare.m", "--no-prelude"]).run().fails(1, &["bare.m:1:2"]);
    }
}

#[test]
fn build_names_its_output_after_the_first_input() {
    let folder = hello();
    folder.write("app/main.m", "7");
    folder.m2c(["build", "-O0", "hello.m"]).run().success();
    folder.m2c(["build", "-O0", "-c", "hello.m"]).run().success();
    folder.m2c(["build", "-O0", "app/"]).run().success();
    assert_eq!(folder.names(), ["app", "hello", "hello.m", "hello.o"]);
    assert_eq!(
        folder.shell("cc hello.o -o linked && ./linked && ./hello && app/app").stdout(),
        "hello\nhello\n7\n"
    );
}

#[test]
fn every_pass_can_be_dumped() {
    let folder = Folder::with(&[(
        "a.m",
        "(defn count [n] (if (0? n) 0 (inc (count (dec n))))) (do [w args] (println (count (length w))))",
    )]);
    let list = folder.m2c(["emit", "--dump", "list"]).stdout();
    assert!(list.lines().count() > 5, "{list}");
    for pass in list.lines().map(|line| line.split(' ').next().unwrap()) {
        let dump = folder.m2c(["emit", "a.m", "--dump", pass]).stdout();
        assert!(dump.contains("count") && !dump.contains("#include"), "{pass}: {dump}");
    }
}

#[test]
fn expand_writes_m_that_means_the_same() {
    let source = "(macro twice (fn e (quote (add (unquote e) (unquote e)))))\n(twice 21)\n";
    let folder = Folder::with(&[("a.m", source), ("b.pf", "1;")]);
    let expanded = folder.m2c(["expand", "a.m"]).stdout();
    assert!(expanded.contains("21 21") && !expanded.contains("(twice 21)"), "{expanded}");
    assert_eq!(folder.m2c(["eval", "-"]).stdin(expanded).stdout(), "42\n");
    folder.m2c(["expand", "b.pf"]).run().fails(2, &["only M"]);
}

#[test]
fn check_reports_every_error_for_people_or_for_tools() {
    let folder = Folder::with(&[
        ("a.m", "(def é 1)\n(def é 2)\n(pair \"é\" lenght)\n"),
        ("b.m", "(def unused lost)"),
    ]);
    let outcome = folder.m2c(["check", "a.m"]).run().fails(1, &["a.m:2:", "a.m:3:11", "length"]);
    assert!(outcome.stdout.is_empty() && !outcome.stderr.contains('\x1b'), "{outcome}");
    folder.m2c(["check", "b.m"]).run().fails(0, &["warning: ", "b.m:1:13"]);

    let outcome = folder.m2c(["check", "a.m", "--message-format", "json"]).run().fails(1, &[]);
    let found: Vec<Value> = outcome.stdout.lines().map(|line| line.parse().unwrap()).collect();
    let [twice, unknown] = &found[..] else { panic!("{outcome}") };
    assert_eq!((&twice["line"], &twice["related"][0]["line"]), (&json!(2), &json!(1)));
    let place = ["severity", "file", "line", "column", "end_line", "end_column"];
    assert_eq!(json!(place.map(|key| &unknown[key])), json!(["error", "a.m", 3, 11, 3, 17]));
}

#[test]
fn compiling_runs_no_process() {
    let source = "(macro m (fn e (write-file \"made\" \"x\")))\n(m 1)\n";
    let folder = Folder::with(&[("a.m", source), ("b.m", "(write-file \"made\" \"x\")")]);
    for command in ["check", "emit", "expand"] {
        folder.m2c([command, "a.m"]).run().fails(1, &["a.m:2:"]);
        folder.m2c([command, "b.m"]).run().success();
    }
    assert_eq!(folder.names(), ["a.m", "b.m"]);
}

#[test]
fn completions_complete() {
    let folder = Folder::new();
    let ask = "source <(m2c completions bash); COMP_WORDS=(m2c emit --dep); COMP_CWORD=2; \
               _m2c m2c --dep emit; echo \"${COMPREPLY[@]}\"";
    assert_eq!(folder.shell(ask).stdout(), "--depfile\n");
    for shell in ["zsh", "fish", "elvish", "powershell"] {
        assert!(folder.m2c(["completions", shell]).stdout().contains("no-prelude"));
    }
}
