//! Files as modules, and the C functions that M files declare.

use crate::support::Folder;

#[test]
fn a_module_runs_once_and_first_wherever_it_is_given() {
    let folder = Folder::with(&[
        ("app/main.vc", "print(\"main \")\nuse Left\nuse Right\nprint(Base.n)"),
        ("app/Left.vc", "use Base\nn += 1\nprint(\"left \")"),
        ("app/Right.vc", "print(\"right \")\nBase.n *= 10"),
        ("app/Base.vc", "var n = 1\nprint(\"base \")"),
    ]);
    let expected = "base left right main 20";
    folder.m2c(["eval", "app/main.vc"]).run().success().prints(expected);
    folder.m2c(["eval", "app"]).run().success().prints(expected);
    folder.m2c(["eval", "app/main.vc", "app/Base.vc"]).run().success().prints(expected);
}

#[test]
fn a_module_on_the_command_line_may_lie_anywhere() {
    let folder = Folder::with(&[("main.vc", "use Far\nprint(x)"), ("lib/Far.vc", "let x = 1")]);
    folder.m2c(["eval", "main.vc", "lib/Far.vc"]).run().success().prints("1");
    folder.m2c(["eval", "main.vc"]).run().fails(1, &["there is no module `Far`"]);
}

#[test]
fn use_passes_on_only_what_a_module_itself_defines() {
    let folder = Folder::with(&[
        ("Base.vc", "#operator(sum, \"_ <+> ↑\", plus)\nfun plus(a, b) = a + b"),
        ("Middle.vc", "use Base\nlet three = 1 <+> 2"),
        ("name.vc", "use Middle\nplus(three, 1)"),
        ("operator.vc", "use Middle\nthree <+> 1"),
        ("alias.vc", "use Base as B\nfun plus(a, b) = 0\nprint(1 <+> B.plus(2, 3))"),
    ]);
    folder.m2c(["check", "name.vc"]).run().fails(1, &["`plus` is not defined"]);
    folder.m2c(["check", "operator.vc"]).run().fails(1, &["found `<+>`"]);
    folder.m2c(["eval", "alias.vc"]).run().success().prints("6");
}

#[test]
fn a_constructor_may_share_the_name_of_its_module() {
    let module = "data Stack = Stack(List)\nfun empty() = Stack([])";
    let folder =
        Folder::with(&[("Stack.vc", module), ("main.vc", "use Stack\nprint(Stack.empty())")]);
    folder.m2c(["eval", "main.vc"]).run().success().prints("Stack([])");
}

#[test]
fn externs_take_and_give_reals() {
    let externs = r#"(extern c-scale "scale" [f64 f32 int] f64)
        (extern c-note "note" [text bool] (process void))
        (extern c-notes "notes" [] (process u32))"#;
    let c = "#include <stdbool.h>\n#include <stdint.h>
        static uint32_t count;
        double scale(double x, float by, int times) { return x * by * times; }
        void note(const char *text, bool twice) { count += (text[0] == 'a') << twice; }
        uint32_t notes(void) { return count; }\n";
    let program = "println((c_scale(1.5, 2, 3), c_note(\"a\", true), c_notes()))
        println(map([1, 0.5]) { x in c_scale(x, x, 2) })";
    let folder = Folder::with(&[("c.m", externs), ("c.c", c), ("main.vc", program)]);
    let outcome = folder.m2c(["run", "main.vc", "c.m", "c.c"]).run();
    outcome.success().prints("(9.0, nil, 2)\n[2.0, 0.5]\n");
}
