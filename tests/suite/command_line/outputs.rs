//! No command loses a file, or leaves a stray one.

use super::hello;
use crate::support::Folder;
use std::fs::{self, File};
use std::os::unix::fs::PermissionsExt;
use std::time::SystemTime;

#[test]
fn a_failure_leaves_the_old_output() {
    let folder = hello();
    folder.write("bad.m", "(println");
    folder.write("out", "precious");
    folder.write("out.h", "precious");
    for line in [
        "m2c emit bad.m -o out",
        "m2c build bad.m -o out",
        "m2c build hello.m -o out --header out.h --split new/c --cc false",
        "m2c emit hello.m -o out --header missing/out.h",
        // A limit on file size stands for a full disk.
        "ulimit -f 1; m2c emit hello.m -o out --header out.h",
    ] {
        folder.shell(line).run().fails(1, &["error: "]);
        assert_eq!([folder.read("out"), folder.read("out.h")], ["precious"; 2], "{line}");
        assert_eq!(folder.names(), ["bad.m", "hello.m", "out", "out.h"], "{line}");
    }
}

#[test]
fn an_output_that_is_an_input_is_refused() {
    let folder = hello();
    folder.write("glue.c", "int glue;\n");
    folder.write("script", "1");
    folder.shell("ln -s hello.m soft && ln hello.m hard").run().success();
    for line in [
        "m2c emit hello.m -o hello.m",
        "m2c emit . -o ./hello.m",
        "m2c emit hello.m -o soft",
        "m2c emit hello.m -o hard",
        "m2c emit hello.m -o a.c --header hello.m",
        "m2c emit hello.m -o a.c --depfile hello.m",
        "m2c emit - -o script < script",
        "m2c build hello.m glue.c -o glue.c",
        "m2c build script",
    ] {
        folder.shell(line).run().fails(2, &["would overwrite"]);
    }
    folder.shell("m2c emit hello.m -o a.c --header a.c").run().fails(2, &["two outputs"]);
    assert_eq!(
        folder.shell("cat hello.m glue.c script").stdout(),
        "(println \"hello\")\nint glue;\n1"
    );
    assert_eq!(folder.names(), ["glue.c", "hard", "hello.m", "script", "soft"]);
}

#[test]
fn a_failed_write_is_an_error() {
    let folder = hello();
    folder.shell("m2c emit hello.m -o missing/a.c").run().fails(1, &["cannot write missing/a.c"]);
    folder.shell("m2c build hello.m -o .").run().fails(1, &["folder"]);
    if !std::path::Path::new("/dev/full").exists() {
        return;
    }
    for command in
        ["emit hello.m", "expand hello.m", "completions bash", "--help", "fmt - <hello.m"]
    {
        folder.shell(&format!("m2c {command} >/dev/full")).run().fails(1, &["No space left"]);
    }
    for command in ["eval", "run -O0"] {
        folder.shell(&format!("m2c {command} hello.m >/dev/full")).run().fails(70, &["error: "]);
    }
}

#[test]
fn a_closed_pipe_ends_quietly() {
    let endless = "(defn count [n] (do (println n) (count (inc n)))) (count 0)";
    let folder =
        Folder::with(&[("a.m", endless), ("b.m", &format!("\"{}\"", "x".repeat(200_000)))]);
    for command in ["eval a.m", "run -O0 a.m", "emit b.m"] {
        let outcome = folder.shell(&format!("TMPDIR=. m2c {command} | head -c 1")).run().success();
        assert_eq!((outcome.stdout.len(), &*outcome.stderr), (1, ""), "{command}");
    }
    assert_eq!(folder.names(), ["a.m", "b.m"]);
}

#[test]
fn an_unchanged_file_keeps_its_time_stamp() {
    let folder = hello();
    let emit = || folder.m2c(["emit", "hello.m", "-o", "a.c"]).run().success();
    let is_old =
        || folder.join("a.c").metadata().unwrap().modified().unwrap() == SystemTime::UNIX_EPOCH;
    emit();
    File::open(folder.join("a.c")).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    emit();
    assert!(is_old());
    folder.write("hello.m", "2");
    emit();
    assert!(!is_old());
}

#[test]
fn links_modes_and_streams_survive() {
    let folder = hello();
    let c = folder.m2c(["emit", "hello.m"]).stdout();
    fs::set_permissions(folder.write("real.c", ""), fs::Permissions::from_mode(0o640)).unwrap();
    folder.shell("ln -s real.c link.c && m2c emit hello.m -o link.c").run().success();
    assert!(folder.join("link.c").is_symlink() && folder.read("real.c") == c);
    assert_eq!(folder.join("real.c").metadata().unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(
        folder
            .shell("mkfifo pipe; cat pipe & m2c emit hello.m -o pipe; wait; test -p pipe")
            .stdout(),
        c
    );
    assert_eq!(folder.m2c(["emit", "hello.m", "-o", "-"]).stdout(), c);
}

#[test]
fn emit_check_is_a_diff_test() {
    let folder = hello();
    let check = || folder.m2c(["emit", "hello.m", "--check", "a.c"]).run();
    check().fails(1, &["a.c does not exist"]);
    assert_eq!(folder.names(), ["hello.m"]);
    let saved = folder.m2c(["emit", "hello.m"]).stdout().replace('\n', "\r\n");
    folder.write("a.c", &saved);
    check().success().prints("");
    folder.write("hello.m", "(println \"howdy\")");
    let diff = check().fails(1, &["a.c differs"]).stdout;
    assert!(diff.starts_with("--- a.c\n+++ a.c\n@@ "), "{diff}");
    assert!(diff.lines().any(|line| line.starts_with('+') && line.contains("howdy")), "{diff}");
    assert_eq!(folder.read("a.c"), saved);
}
