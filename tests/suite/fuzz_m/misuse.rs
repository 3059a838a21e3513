//! A value that is not what the prelude wants is a run-time error that names the caller.

use crate::support::{Folder, LEVELS};

const MISUSES: [(&str, &str); 20] = [
    ("(add true 1)", "expected an integer"),
    ("(add id 1)", "expected an integer"),
    ("(add (fn [f x] (f x)) 1)", "expected an integer"),
    ("(add (fn [f x] (f (f x))) 1)", "expected an integer"),
    ("(inc (right -1))", "expected an integer"),
    ("(match \"a\" [0 1] [_ 2])", "expected an integer"),
    ("(if 0 1 2)", "expected a boolean"),
    ("(and -1 true)", "expected a boolean"),
    ("(not \"\")", "expected a boolean"),
    ("(car 5)", "expected a list"),
    ("(cdr id)", "expected a list"),
    ("(nil? true)", "expected a left or a right"),
    ("(match nil [(pair a b) a])", "expected a pair"),
    ("(error [true])", "expected a text"),
    ("(car nil)", "car of an empty list"),
    ("(nth -1 [1])", "nth: index out of range"),
    ("(text [0xd800])", "not a code point"),
    ("(cond [false 1])", "no condition of a `cond` is true"),
    ("(match [1] [[2] 0])", "no pattern of a `match` fits"),
    ("(match 3 [(left x) x])", "no pattern of a `match` fits"),
];

#[test]
fn each_is_an_error_at_every_level() {
    let clause = |(index, (code, _)): (usize, &(&str, &str))| format!("[\"{index}\" {code}]\n");
    let clauses: String = MISUSES.iter().enumerate().map(clause).collect();
    let source =
        format!("(defn misuse [which] (match which {clauses})) (args (compose misuse car))");
    let folder = Folder::with(&[("main.m", &source)]);
    for level in LEVELS {
        folder.m2c(["build", level, "main.m", "-o", &format!("program{level}")]).stdout();
    }
    for (index, (_, message)) in MISUSES.iter().enumerate() {
        let compiled = LEVELS.map(|level| folder.command(folder.join(format!("program{level}"))));
        for job in compiled.into_iter().chain([folder.m2c(["eval", "main.m", "--"])]) {
            job.arg(index.to_string()).run().fails(70, &[&format!("error: {message} (in misuse)")]);
        }
    }
}
