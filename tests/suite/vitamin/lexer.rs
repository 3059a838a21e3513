//! Space, comments, atoms, numbers and strings.

use super::{eval, refusals, values};

#[test]
fn line_breaks_end_statements_outside_round_and_square_brackets() {
    let source = "print((1\n+ 2, [3\n+ 4]))\nprint({ 5\n- 6 }())\nprint([{\n7\n(8\n- 1)\n}()])";
    eval(source).success().prints("(3, [7])-6[7]");
    eval("let a = 1 \\ + 2\n+ 3 \\ // a comment\n* 2\nprint(a)").success().prints("9");
    eval("let a =\n1 +\n\n2\nif (a < 0)\nprint(0)\n\nelse\nprint(a)").success().prints("3");
    eval(";;\n print(1);\x0b\x0c\t\0;print(2);\n;").success().prints("12");
    eval("").success().prints("");
    refusals("", &[("let a = 1\n* 2", "expected an expression, found `*`")]);
}

#[test]
fn comments_nest_and_separate() {
    eval("let a = 1/* x /* y */ \" */+// z */\n2//\nprint(a/**/)").success().prints("3");
    eval("print(\"// /* \")").success().prints("// /* ");
    refusals("", &[("/* a /* b */", "this comment is never closed")]);
}

#[test]
fn atoms_end_only_at_separators() {
    let declarations = "#operator(sum, \"_ :+ ↑\", max)
        data Box = box(inside: Int)
        let p = box(1); let q = 2; let p:+q = 3; let a-b? = 4; let 値 = 5; let q:: = 6
        let `for` = 7; let `two words` = 8";
    values(
        declarations,
        &[
            ("p.inside", "1"),
            ("[q,q]", "[2, 2]"),
            ("p:+q", "3"),
            ("q :+ 9", "9"),
            ("q: q", "(2, 2)"),
            ("q:(q)", "(2, 2)"),
            ("q:/**/q", "(2, 2)"),
            ("1:[q]", "(1, [2])"),
            ("[a-b?, 値, q::, `for`, `two words`]", "[4, 5, 6, 7, 8]"),
        ],
    );
    refusals(declarations, &[("(q :, q)", "found `,`"), ("q q", "found `q`"), ("q*q", "`q * q`")]);
}

#[test]
fn every_form_of_number() {
    values(
        "",
        &[
            ("[7, 2_500_000, 0123, 5_, 000, 1__0__0, -3]", "[7, 2500000, 123, 5, 0, 100, -3]"),
            (
                "[2.75, 0.5, 1_0.0_1, 2e3, 2E+3, 1.5e-7]",
                "[2.75, 0.5, 10.01, 2000.0, 2000.0, 1.5e-07]",
            ),
            ("[0x0, 0xfF, 0xCafe_F00d, -0x10]", "[0, 255, 3405705229, -16]"),
            (
                "[0x1.8p1, 0xA.Bp-4, 0x1p-1074, 0x1.fffffffffffff8p0]",
                "[3.0, 0.66796875, 5e-324, 2.0]",
            ),
            ("[0b0, 0b1010_0101, 0o0, 0o17, 0o1_000]", "[0, 165, 0, 15, 512]"),
            ("[2#101, 16#fF, 36#Z_z, 10#009]", "[5, 255, 1295, 9]"),
            (
                "[3i, 0.5i, 1e2i, 0b11i, -2i]",
                "[0.0+3.0i, 0.0+0.5i, 0.0+100.0i, 0.0+3.0i, 0.0-2.0i]",
            ),
            ("0xFFFF_FFFF_FFFF_FFFF_F", "295147905179352825855"),
            ("[-4.abs(), 2.5.floor(), 0xA.max(1)]", "[4, 2, 10]"),
        ],
    );
    let invalid = ["7.", "7.\nabs()", ".25", "0x", "0b2", "1e", "0x_1"];
    refusals("", &invalid.map(|text| (text, "is not a number")));
}

#[test]
fn strings_and_sigils() {
    values(
        "def sigil_as_typed(text) = [text]\nfun sigil_size(text) = length(text)",
        &[
            (r#"["", "Grüße, 世界"]"#, r#"["", "Grüße, 世界"]"#),
            (
                r#"split("\"\t\n\r\0\\\u{1F600}", "")"#,
                r#"["\"", "\t", "\n", "\r", "\0", "\\", "😀"]"#,
            ),
            (r#""""one " two "" three \""" end""""#, r#"one " two "" three """ end"#),
            ("[\"\"\"\n    a\n\n      b\\n c\n  \"\"\"]", r#"["a\n\n  b\n c"]"#),
            (
                "[\"\"\"\n\ta\n\tb\"\"\", \"\"\"a\n  b\n\"\"\", \"\"\"\n\"\"\"]",
                r#"["a\nb", "a\n  b\n", ""]"#,
            ),
            (r#"as_typed"a\n\"""#, r#"["a\\n\\\""]"#),
            ("as_typed\"\"\"\n  a \"\\q\n  \"\"\"", r#"["a \"\\q"]"#),
            (r#"size"a\n""#, "3"),
            (r#"r"\d+$x""#, r"\d+$x"),
            ("s\"\"\"\n    ${1 + 1}\n     $true\\t.\n    \"\"\"", "2\n true\t."),
        ],
    );
    refusals(
        "",
        &[("\"a\nb\"", "this string is never closed"), ("q\"a\"", "`sigil_q` is not defined")],
    );
}
