//! M in M agrees with m2c.

use super::{Built, example};
use crate::support::{Folder, check_each, entries};
use std::sync::LazyLock;

static REFERENCE: LazyLock<Built> = LazyLock::new(|| Built::quickly(&[example("reference/src")]));

#[test]
fn its_interpreter_and_its_compiler_agree_with_eval() {
    let programs = entries(&example("reference/programs"));
    assert!(!programs.is_empty());
    check_each(
        &programs,
        |path| path.display().to_string(),
        |path| {
            let folder = Folder::new();
            let expected = folder.m2c(["eval"]).arg(path).run();
            assert!(expected.stdout.lines().count() >= 3, "{expected}");
            let interpreted = REFERENCE.job().arg("run").arg(path).run();
            interpreted.fails(expected.status, &[]).prints(&expected.stdout);

            folder.write("main.c", REFERENCE.job().arg("compile").arg(path).stdout());
            let cc = folder.command("cc").args(["-std=c99", "-pedantic-errors", "main.c", "-I"]);
            cc.arg(example("reference")).args(["-o", "main"]).run().success();
            let compiled = folder.command(folder.join("main")).run();
            compiled.fails(expected.status, &[]).prints(&expected.stdout);
        },
    );
}

#[test]
fn it_explains_a_bad_program() {
    for (source, message) in [
        ("1\n(ap add\n  1", "main.m:2: this parenthesis is never closed"),
        ("; (\n\n1)", "main.m:3: this parenthesis closes nothing"),
        ("\"open", "main.m:1: a quoted symbol is never closed"),
        ("(def x 1) (def x 2)", "x is defined twice"),
        ("(add 1 2)", "an application is written (ap f x)"),
        ("(fn)", "malformed fn"),
        ("(macro m (m x)) (m y)", "needs its own expansion"),
    ] {
        let folder = Folder::with(&[("main.m", source)]);
        REFERENCE.job().arg("run").arg(folder.join("main.m")).run().fails(70, &[message]);
    }
}
