//! Run-time errors, in Vitamin's words.

use super::{eval, m2c};
use crate::support::{Folder, check_each};

const DECLARATIONS: &str = "
    fun any(x) = x
    data Maybe(a) = none | some(item: a)
    data Point = point(x: Int)
    protocol Sized(a) = { fun size(x: a): Int }
    instance Sized(Point) = { fun size(p) = any(\"big\") }
    fun first(xs: List(a)): a = match (xs) { case x :: _ -> x; case [] -> error(\"empty\") }
    fun early() = late
";

const CASES: &[(&str, &str)] = &[
    ("any(1) + any(\"a\")", "cannot apply `+` to Int and String (in f)"),
    ("any(nil) * 2i", "cannot apply `*` to Unit and Complex (in f)"),
    ("any(2i) ^ 2", "cannot apply `^` to Complex and Int (in f)"),
    ("- any([])", "expected a number (Int, Real or Complex) for `-`, found List (in f)"),
    ("any(1.5) mod 2", "expected Int for `mod`, found Real (in f)"),
    ("1 div any(0)", "division by zero (in f)"),
    ("any([1]) ++ any(\"a\")", "cannot apply `++` to List and String (in f)"),
    ("1 :: any(2)", "expected List after `::`, found Int (in f)"),
    ("any(true) < 1", "cannot order Bool and Int (in f)"),
    ("any(any) == any(any)", "cannot compare functions (in f)"),
    ("1 in any(2)", "expected List or String after `in`, found Int (in f)"),
    ("if (any(0)) 1", "expected Bool as a condition, found Int (in f)"),
    ("[true and any(1)]", "expected Bool for `and`, found Int (in f)"),
    ("any(1)(2)", "expected a function of 1 parameter, found Int (in f)"),
    ("any(any)()", "expected a function of 0 parameters, found a function of 1 parameter (in f)"),
    (
        "any({ 1 })(1)",
        "expected a function of 1 parameter, found a function of 0 parameters (in f)",
    ),
    ("any(point)(\"a\")", "expected Int for `x` of `point`, found String (in f)"),
    ("any({ n: Int in n })(0.5)", "expected Int for `n`, found Real (in f)"),
    (
        "{ let m: Maybe(Int) = any(some(nil)) }",
        "expected Int in the Maybe(Int) for `m`, found Unit (in f)",
    ),
    (
        "{ let xs: List(Int) = any(range(0, 99) ++ [nil]); for (x in xs) x + 1 }",
        "expected Int, found Unit (in f)",
    ),
    ("{ var n: Int = 0; n = any((1, 2)) }", "expected Int for `n`, found a tuple of 2 (in f)"),
    ("{ let (a, b) = any([]) }", "the pattern does not fit this List (in f)"),
    ("match (any(1)) { case 2 -> 3 }", "no case of the match fits (in f)"),
    ("none.item", "none has no field `item` (in f)"),
    ("any(1).x", "Int has no field `x` (in f)"),
    ("size(any(none))", "there is no instance of `Sized` for Maybe (in size)"),
    ("size(point(1))", "expected Int as the result of `size`, found String (in size)"),
    ("first([])", "empty (in first)"),
    ("early()", "`late` is used before it has a value (in early)"),
    ("error([1, \"a\"])", "[1, \"a\"] (in f)"),
    ("Int(\"1 2\")", "cannot make an Int of \"1 2\" (in f)"),
    ("Real(any(true))", "cannot make a Real of Bool (in f)"),
    ("floor(1 / 0)", "not a finite number"),
    ("sort([1, \"a\"])", "cannot order String and Int (in f)"),
    ("filter([1], any)", "expected Bool as a condition, found Int"),
];

#[test]
fn each_has_its_message() {
    check_each(
        CASES,
        |(text, _)| text.to_string(),
        |(text, message)| {
            let source = format!("{DECLARATIONS}\nfun f() = {text}\nprint(1); f(); let late = [2]");
            eval(&source).fails(70, &[&format!("error: {message}\n")]).prints("1");
        },
    );
}

#[test]
fn debugging_gives_the_line() {
    let source = "fun f(x) =\n    x + 1\nf(nil)";
    for command in ["eval", "run"] {
        m2c(&[command, "-g"], source).fails(70, &["Unit and Int (in f at main.vc:2)\n"]);
    }
}

#[test]
fn only_plain_values_pass_into_m() {
    for (value, what) in
        [("[{ x in x }]", "a function"), ("0.5", "Real"), ("(1, 2)", "a tuple of 2")]
    {
        let source = format!("fun any(x) = x\nkeep(any({value}))");
        let folder = Folder::with(&[("main.vc", &source), ("keep.m", "(def keep id)")]);
        folder.m2c(["eval", "."]).run().fails(70, &[&format!("{what} cannot be passed to M")]);
    }
}

#[test]
fn exit_and_ptime() {
    eval("print(ptime() { 1 }); exit(3); print(2)").fails(3, &["time: ", " ms\n"]).prints("1");
}
