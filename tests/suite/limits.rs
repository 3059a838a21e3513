//! Past a limit comes a short error that names it, within a cap on memory. Below the limits,
//! programs of any depth and length work, and their C grows in proportion.

use crate::support::{Folder, check_each, have};

const MOST_BRACKETS: usize = 10_000;

fn refused(file: &str, source: &str, cause: &str) {
    let folder = Folder::with(&[(file, source)]);
    let outcome = folder.shell(&format!("ulimit -v 4194304; m2c emit {file}")).run();
    let outcome = outcome.fails(1, &[cause, file]).prints("");
    assert!(outcome.stderr.lines().count() < 20 && outcome.stderr.len() < 2000, "{outcome}");
}

fn nest(open: &str, inner: &str, close: &str, depth: usize) -> String {
    format!("{}{inner}{}", open.repeat(depth), close.repeat(depth))
}

fn each(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn nesting() {
    for (file, start, open, end) in
        [("a.m", "", "(id ", ""), ("a.pf", "", "( ", ";"), ("a.vc", "println", "(", "")]
    {
        let source = |depth| format!("{start}{}{end}", nest(open, "7", ")", depth));
        let folder = Folder::with(&[(file, &source(MOST_BRACKETS))]);
        assert_eq!(folder.m2c(["eval", file]).stdout(), "7\n");
        folder.m2c(["emit", file]).run().success();
        refused(file, &source(MOST_BRACKETS + 1), "10,000");
        refused(file, &open.repeat(1_000_000), "10,000");
    }
}

#[test]
fn file_size() {
    let source = format!("7\n;{}", " ".repeat((64 << 20) - 3));
    assert_eq!(Folder::with(&[("a.m", &source)]).m2c(["eval", "a.m"]).stdout(), "7\n");
    refused("a.m", &(source + " "), "64 MiB");
    Folder::new().shell("yes | m2c check -").run().fails(1, &["64 MiB"]);
}

#[test]
fn runaway_macros() {
    let macros = [
        ("a.m", "(defn spin [e] (spin e)) (macro m spin) (m 1)"),
        ("a.m", "(defn dive [e] (inc (dive e))) (macro m dive) (m 1)"),
        ("a.m", "(macro m (fn e (quote (m (unquote e))))) (m 1)"),
        ("a.m", "(macro m (fn e (quote (m ((unquote e) (unquote e)))))) (m 1)"),
        ("a.m", "(macro m (fn e (fold (fn [e _] (right [e e])) e (range 0 100)))) (m 1)"),
        ("a.m", "(defn grow [xs] (grow (append xs xs))) (macro m (fn e (grow [e]))) (m 1)"),
        ("a.m", "(defn grow [n] (grow (mul n n))) (macro m (fn _ (grow 3))) (m 1)"),
        ("a.m", "(macro m (fn _ (left (show (pow 7 (pow 10 12)))))) (m 1)"),
        ("a.vc", "fun spin(e) = spin(e)\ndef m(e) = spin(e)\nm(1)\n"),
        ("a.vc", "def m(e) = quote(m((unquote(e), unquote(e))))\nm(1)\n"),
    ];
    check_each(
        &macros,
        |(_, source)| source.to_string(),
        |(file, source)| refused(file, source, "macro"),
    );
}

struct Big {
    file: &'static str,
    size: usize,
    /// A program of that size, which prints it.
    source: fn(usize) -> String,
    /// Whether it defines `run`, to be called with a zero that the optimiser cannot foresee.
    with_zero: bool,
}

const ZERO: &str = "(def main (do [words args] (run (length words))))\n";

const BIG: [Big; 10] = [
    Big {
        file: "encoded-ifs.m",
        size: 2000,
        source: |n| {
            let tests = each(n, |i| format!("((eq? z {}) (fn _ {i}) (fn _ ", i + 1));
            format!("(defn run [z] (println {tests}{n}{}))", ") id)".repeat(n))
        },
        with_zero: true,
    },
    Big {
        file: "ifs.m",
        size: 2000,
        source: |n| {
            let tests = each(n, |i| format!("(if (eq? z {}) {i} ", i + 1));
            format!("(defn run [z] (println {tests}{n}{}))", ")".repeat(n))
        },
        with_zero: true,
    },
    Big {
        file: "cond.m",
        size: 10_000,
        source: |n| {
            let clauses = each(n, |i| format!("[(eq? z {}) {i}]\n", i + 1));
            format!("(defn run [z] (println (cond {clauses} [else {n}])))")
        },
        with_zero: true,
    },
    Big {
        file: "list.m",
        size: 100_000,
        source: |n| format!("(length [{}])", each(n, |i| format!("{i} "))),
        with_zero: false,
    },
    Big {
        file: "text.m",
        size: 100_000,
        source: |n| format!("(length \"{}\")", "é?".repeat(n / 2)),
        with_zero: false,
    },
    Big {
        file: "do.m",
        size: 10_000,
        source: |n| format!("(do {} (println {n}))", each(n, |i| format!("(eprintln {i})\n"))),
        with_zero: false,
    },
    Big {
        file: "definitions.m",
        size: 50_000,
        source: |n| {
            let unused = each(n, |i| format!("(defn f{} [x] (inc (f{i} x)))\n", i + 1));
            format!("(defn f0 [x] x) {unused} (defn run [z] (println (mul 100 (f{} z))))", n / 100)
        },
        with_zero: true,
    },
    Big {
        file: "statements.pf",
        size: 1000,
        source: |n| format!("x := 0;\n{}x;", "x := x 1 +;\n".repeat(n)),
        with_zero: false,
    },
    Big {
        file: "statements.vc",
        size: 1000,
        // It starts from the input, or a short program would be worked out at compile time.
        source: |n| {
            format!("var x = if (input() == nil) 0 else 1\n{}println(x)", "x += 1\n".repeat(n))
        },
        with_zero: false,
    },
    Big {
        file: "list.vc",
        size: 100_000,
        source: |n| format!("println(length([{}0]))", each(n - 1, |i| format!("{i}, "))),
        with_zero: false,
    },
];

impl Big {
    fn folder(&self, size: usize) -> Folder {
        let source = (self.source)(size) + if self.with_zero { ZERO } else { "" };
        Folder::with(&[(self.file, &source)])
    }

    fn check(&self) {
        let (folder, printed) = (self.folder(self.size), format!("{}\n", self.size));
        folder.m2c(["eval", self.file]).run().success().prints(&printed);
        let c = folder.m2c(["emit", self.file]).stdout();
        let tenth = self.folder(self.size / 10).m2c(["emit", self.file]).stdout();
        assert!(
            c.len() < tenth.len() * 13,
            "{} bytes of C, but {} for a tenth",
            c.len(),
            tenth.len()
        );
        folder.m2c(["run", self.file]).run().success().prints(&printed);
        if have("clang", "clang") {
            folder.write("optimised.c", c);
            folder.m2c(["emit", "-O0", self.file, "-o", "plain.c"]).run().success();
            folder.shell("clang -std=c99 -pedantic -Werror -fsyntax-only *.c").run().success();
        }
    }
}

#[test]
fn big_programs() {
    let only = std::env::var("M2C_ONLY").unwrap_or_default();
    let chosen: Vec<_> = BIG.iter().filter(|big| big.file.contains(&only)).collect();
    check_each(&chosen, |big| big.file.into(), |big| big.check());
}
