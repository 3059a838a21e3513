//! Long and deep programs. Work that grew with the square of their size would hit the timeout.

use super::{eval, m2c};
use crate::support::check_each;

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

#[test]
fn fifty_thousand_lines_of_every_declaration() {
    let group = |n| {
        format!(
            "data D{n} = d{n}(x: Int) | e{n}
            type T{n} = List(D{n})
            instance P(D{n}) = {{ fun p(v) = {n} }}
            module M{n} {{ fun g{n}(v) = v.x }}
            use M{n}
            def m{n}(e) = quote(unquote(e) + {n})
            fun f{n}(v: D{n}) = match (v) {{ case d{n}(_) -> m{n}(g{n}(v)); case e{n} -> p(v) }}
            let same = f{n}(d{n}(1))
            let (a{n}, b{n}) = (same, total)
            total += a{n}\n"
        )
    };
    let head = "protocol P(a) = { fun p(v: a): Int }\nvar total = 0\n";
    eval(&format!("{head}{}println(total)", each(5_000, group))).success().prints("12502500\n");
}

#[test]
fn long_forms() {
    let sources = [
        format!("println(0{})", " + 1".repeat(20_000)),
        format!("println(length(\"\"{}))", " ++ \"a\"".repeat(20_000)),
        format!("println(length({}[]))", "1 :: ".repeat(20_000)),
        format!("if (0{}) println(20000)", each(20_000, |n| format!(" < {}", n + 1))),
        format!("let n = 20000\n{}println(n)", each(10_000, |n| format!("if (n == {n}) 0\nelse "))),
        format!(
            "match (20000) {{\n{}case n -> println(n) }}",
            each(10_000, |n| format!("case {n} -> 0\n"))
        ),
        format!("fun up(n) = n + 4\nprintln(0{})", ".up()".repeat(5_000)),
        format!(
            "def up(n) = quote(unquote(n) + 4)\nprintln({}0{})",
            "up(".repeat(5_000),
            ")".repeat(5_000)
        ),
        format!("println({}20000{})", "{ ".repeat(5_000), " }()".repeat(5_000)),
        format!("let t = 1\n{}println(20000)", "let t = [(t, t)]\n".repeat(5_000)),
    ];
    check_each(
        &sources,
        |source| source[..30].into(),
        |source| {
            eval(source).success().prints("20000\n");
        },
    );
}

#[test]
fn long_and_deep_values() {
    let source = "data Chain = end | link(Chain)
        let numbers = range(0, 100000).map() { n in n * 7919 mod 100000 }
        let chain = fold(numbers, end) { inner, _ in link(inner) }
        println(sort(numbers ++ []) == range(0, 100000) and chain != link(chain))
        println((length(String(chain)), length(join(reverse(numbers), \",\"))))";
    eval(source).success().prints("true\n(600003, 588889)\n");
}

#[test]
fn operators_nest_up_to_a_limit() {
    m2c(&["check"], &format!("{}1", "- ".repeat(200_001))).fails(1, &["limit of 200,000"]);
}
