//! Mixfix operators under partial precedence.

use super::{eval, refusals, values};

/// Each operator gives its operands as a tuple or list, which shows how it was read.
const OPERATORS: &str = r#"
    fun two(a, b) = (a, b)
    fun three(a, b, c) = (a, b, c)
    fun many(operands) = operands
    fun one(a) = [a]
    #group(low, above(tuple, declare))
    #group(middle, above(low))
    #group(high, above(middle))
    #operator(low, "_ <l ↑", two)
    #operator(low, "_ <also ↑", two)
    #operator(low, "when _ then _ otherwise _", three)
    #operator(low, "when _ then _", two)
    #operator(low, "_ ? _ ! _", three)
    #operator(middle, "↑ r> _", two)
    #operator(middle, "_ & →", many)
    #operator(middle, "↑ <n> ↑", two)
    #operator(middle, "_ ++!", one)
    #operator(high, "~ _", one)
    #operator(high, "_ ~ ↑", two)
    #operator(high, "call _ ( _ , → )", many)
"#;

#[test]
fn holes_decide_how_operators_associate() {
    values(
        OPERATORS,
        &[
            ("1 <l 2 <l 3", "((1, 2), 3)"),
            ("1 <l 2 <also 3 <l 4", "(((1, 2), 3), 4)"),
            ("1 r> 2 r> 3", "(1, (2, 3))"),
            ("1 & 2 & 3 & 4", "[1, 2, 3, 4]"),
            ("1 ++! ++!", "[[1]]"),
            ("~ ~ 1 ~ 2", "[[(1, 2)]]"),
            ("1 <l 2 r> 3 <also 4 & 5", "((1, (2, 3)), [4, 5])"),
            ("1 ? 2 r> 3 ! 4 ? 5 ! 6", "(1, (2, 3), (4, 5, 6))"),
            ("when 1 then 2", "(1, 2)"),
            ("when 1 & 2 then 3 otherwise when 4 then 5", "([1, 2], 3, (4, 5))"),
            ("1 r> when 2 then 3 <l 4", "(1, (2, (3, 4)))"),
            ("call 1 (2, 3, 4)", "[1, 2, 3, 4]"),
        ],
    );
    refusals(
        OPERATORS,
        &[
            ("1 <n> 2 <n> 3", "cannot be chained"),
            ("when when 1 then 2 then 3", "cannot be nested"),
            ("when 1 <l 2 then 3", "expected `then`"),
        ],
    );
}

#[test]
fn only_declared_relations_hold() {
    values(OPERATORS, &[("1 r> 2 ~ 3", "(1, (2, 3))"), ("1 <l (2 ~ 3)", "(1, (2, 3))")]);
    refusals(
        OPERATORS,
        &[
            ("1 <l 2 ~ 3", "`<l` and `~` have no precedence"),
            ("1 ~ 2 <also 3", "`~` and `<also` have no precedence"),
            ("one(1) <l 2", "`(` and `<l` have no precedence"),
            ("#group(low, above(high))", "cycle"),
            ("#group(self, above(self))", "cycle"),
            ("#operator(high, \"when _\", one)", "already belongs to the group `low`"),
        ],
    );
}

#[test]
fn an_operator_holds_from_its_declaration_on() {
    let source = "let <> = 1\nprint(<>)\n#operator(sum, \"_ <> ↑\", max)\nprint(`<>` <> 2)";
    eval(source).success().prints("12");
}

#[test]
fn standard_operators_can_be_extended_and_replaced() {
    let declarations = "def choose(c, a, b) = quote(if (unquote(c)) unquote(a) else unquote(b))
        #operator(control, \"if _ then _ else _\", choose)
        #operator(product, \"_ * ↑\", min)";
    values(declarations, &[("if 1 > 2 then error(0) else if (true) 3 * 4", "3")]);
    refusals(declarations, &[("if if true then 1 else 2 then 3 else 4", "cannot be nested")]);
}

#[test]
fn the_standard_groups_are_in_order() {
    values(
        "fun add(a, b) = 0\nfun apply(f) = f()\nfun both(a, b, f) = f(a, b)\nvar v = 0",
        &[
            (
                "[2 ^ 3 ^ 2, - 2 ^ 2, 2 ^ - 1, - 7 div 2, 20 / 2 / 5, 7 - 2 - 1]",
                "[512, -4, 0.5, -4, 2.0, 4]",
            ),
            ("1 + 2 * 3 :: [4] ++ [5] ++ []", "[7, 4, 5]"),
            ("not 1 :: [] == [2] and 1 not in [2] or false", "true"),
            ("true or false and false", "true"),
            (
                "[1 : 2 : 3, 1 -> 2 -> 3, false or true : 0]",
                "[(1, (2, 3)), ((1, 2), 3), (true, 0)]",
            ),
            ("[1 == 1 == 1, 1 != 2 != 1, 3 >= 3 > 2, (1 < 2) == true]", "[true, true, true, true]"),
            ("{ v = 1 : 2; v }()", "(1, 2)"),
            ("{ v = if (false) 1 else 2 + 3; v }()", "5"),
            ("{ if (true) v = 6 else v = 7; v += 4; v -= 1; v *= 2; v /= 4; v }()", "4.5"),
            ("{ let t = 1, 2; t }()", "(1, 2)"),
            ("if (true) if (false) 1 else 2", "2"),
            ("[apply() { 1 }, apply { 2 }, both(1, 2) { a, b in a + b }]", "[1, 2, 3]"),
            ("[{ v in [v] }(1), { (v in [v]) }(), { n: Int, s in n }(3, 4)]", "[[1], true, 3]"),
            ("[1, 2,]", "[1, 2]"),
        ],
    );
}
