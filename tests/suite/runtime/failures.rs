//! Running out of stack, memory and room to write.

use crate::support::{Folder, Outcome, root};
use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

/// Leaves the program as `./a`.
fn build(source: &str, flags: &[&str]) -> Folder {
    let folder = Folder::with(&[("a.m", source)]);
    folder.m2c(["build", "a.m", "-o", "a"]).args(flags).run().success();
    folder
}

fn shell(folder: &Folder, command: &str) -> Outcome {
    folder.command("sh").args(["-c", command]).run()
}

const EXHAUST: &str = r#"
    (defn depth [n] (if (0? n) 0 (sub 1 (depth (dec n)))))
    (defn hoard [items] (if (nil? items) 0 (hoard (cons 1 items))))
    (defn task [name]
      (match name
        ["deep" (depth 1000001)]
        ["endless" (depth (pow 2 60))]
        ["hoard" (hoard [1])]
        ["power" (pow 3 (pow 10 15))]
        [_ (shift-left 1 (pow 10 30))]))
    (def main (do [names args] (println "start") (println (task (car names)))))"#;

#[test]
fn the_stack_and_the_heap_end_in_errors() {
    for level in ["-O0", "-O2"] {
        let folder = build(EXHAUST, &[level]);
        shell(&folder, "ulimit -s 256; ./a deep").success().prints("start\n1\n");
        let fails = |command, error| shell(&folder, command).fails(70, &[error]).prints("start\n");
        fails("ulimit -v 200000; ./a endless", "error: stack overflow");
        // Too little for a thread of its own.
        fails("ulimit -v 12000; ulimit -s 512; ./a endless", "error: stack overflow");
        fails("ulimit -v 200000; ./a hoard", "error: out of memory");
        fails("./a power", "error: out of memory");
        fails("./a shift", "error: out of memory");
    }
}

#[test]
fn each_allocation_can_fail() {
    let program = r#"
        (data tree leaf (node l r))
        (defn nest [n] (if (0? n) leaf (node (nest (dec n)) n)))
        (def main
          (do [line read-line]
              (println (div (pow 7 3000) (pow 5 1500)))
              (println (map (fn word (parse-int word)) (split 32 (line id id))))
              (println [(equal? (nest 20) (nest 20)) (length (show (map pair (range 0 40))))])))"#;
    let folder = Folder::with(&[("a.m", program)]);
    folder.m2c(["emit", "-O0", "a.m", "-o", "a.c"]).run().success();
    let compile = folder.command("cc").args(["-DM2C_DEBUG_HEAP", "-Dmalloc=failing_malloc", "a.c"]);
    compile.arg(root().join("runtime-c/tests/failing_malloc.c")).arg("-pthread").run().success();
    let input = b"12 x\xff 123456789012345678901234567890\n";
    let expected = folder.m2c(["eval", "a.m"]).stdin(input).stdout();
    for failing in 0.. {
        let job = folder.command(folder.join("a.out")).env("FAILING", failing.to_string());
        let outcome = job.stdin(input).run();
        if !outcome.stderr.starts_with("refused\n") {
            assert!(failing > 100, "only {failing} allocations");
            outcome.success().prints(&expected);
            break;
        }
        let outcome = outcome.fails(70, &["error: out of memory\n"]);
        assert!(expected.starts_with(&outcome.stdout), "{outcome}");
    }
}

const ECHO: &str = r#"
    (defn again [_] (do (println "y") (again 0)))
    (defn echo [_]
      (do [line read-line] (line (fn _ (print "")) (fn text (do (println text) (echo 0))))))
    (def main (do [names args] (if (nil? names) (echo 0) (again 0))))"#;

#[test]
fn pipes_and_failed_writes() {
    let folder = build(ECHO, &[]);
    let closed = shell(&folder, "(./a yes; echo $? >&2) | head -n 1").prints("y\n");
    assert_eq!(closed.stderr, "0\n");
    let failed = "error: cannot write to standard output: ";
    if std::path::Path::new("/dev/full").exists() {
        shell(&folder, "./a yes > /dev/full").fails(70, &[failed, "No space left"]);
        shell(&folder, "printf x | ./a > /dev/full").fails(70, &[failed]);
    }
    shell(&folder, "ulimit -f 1; ./a yes > out").fails(70, &[failed, "File too large"]);
    shell(&folder, "./a < .").fails(70, &["error: cannot read input: Is a directory"]);

    // Each answer must arrive before the next question is asked.
    let mut command = folder.command("timeout").args(["60", "./a"]).into_command();
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for question in ["one", "two"] {
        writeln!(child.stdin.as_mut().unwrap(), "{question}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), question);
    }
    assert!(child.wait().unwrap().success());
}
