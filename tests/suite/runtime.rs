//! The C runtime: by itself, and under hosted programs when things go wrong.

mod failures;
mod sources;
mod sums;

use crate::support::Folder;

#[test]
fn a_program_gets_only_the_parts_that_it_uses() {
    let emit = |source| Folder::with(&[("a.m", source)]).m2c(["emit", "a.m"]).stdout();
    let hello = emit("(println \"hello\")");
    let power = emit("(defn f [n] (if (0? n) 1 (mul n (f (dec n))))) (println (f 99))");
    for part in ["m2c_big_mul", "m2c_allocate", "pthread_create"] {
        assert!(power.contains(part) && !hello.contains(part), "{part}");
    }
    for part in ["m2c_real", "m2c_read_file", "m2c_port_write", "M2C_USES", "M2C_FREESTANDING"] {
        assert!(!power.contains(part), "{part}");
    }
}

#[test]
fn files_are_written_read_and_listed() {
    let program = r#"
        (defn report [p] (do [outcome p] (println outcome)))
        (report (write-file "in/b" "λ\0x"))
        (report (read-file "in/b"))
        (report (list-dir "in"))
        (report (read-file "in"))
        (report (list-dir "in/b"))
        (report (write-file "none/c" ""))
        (do [outcome (read-file "in/b\0")] (println (left? outcome)))
        (do [outcome (read-file "in/é")] (println (outcome id length)))"#;
    let folder = Folder::with(&[("a.m", program), ("in/é", &"λ".repeat(40_000)), ("in/B", "")]);
    let expected = "(right <function>)\n(right \"λ\\0x\")\n(right [\"B\" \"b\" \"é\"])\n\
        (left \"in: Is a directory\")\n(left \"in/b: Not a directory\")\n\
        (left \"none/c: No such file or directory\")\ntrue\n40000\n";
    folder.m2c(["eval", "a.m"]).run().success().prints(expected);
    folder.m2c(["run", "--stats", "a.m"]).run().fails(0, &["live_at_exit=0"]).prints(expected);
}

#[test]
fn input_comes_in_pieces_that_keep_code_points_whole() {
    let program = "(defn sizes [_]
          (do [piece read-text]
              (piece (fn _ (impure 0)) (fn text (do (println (length text)) (sizes 0))))))
        (sizes 0)";
    let input = format!("a\r\n{}\nz", "→".repeat(3000));
    let outcome = Folder::with(&[("a.m", program)]).m2c(["run", "-O0", "a.m"]).stdin(input).run();
    outcome.success().prints("3\n1366\n1366\n269\n1\n");
}
