//! `m2c expand` keeps a program's meaning, and leaves no call of its macros.

use crate::support::{Folder, check_each, programs};

#[test]
fn the_test_programs_mean_the_same() {
    let ours: Vec<_> =
        programs().into_iter().filter(|program| program.name.starts_with("m/")).collect();
    check_each(
        &ours,
        |program| program.name.clone(),
        |program| {
            let folder = Folder::new();
            folder.write("expanded.m", program.m2c(&folder, &["expand"]).stdout());
            program.check(program.run(folder.m2c(["eval", "expanded.m", "--"])));
        },
    );
}

fn expanded(source: &str) -> String {
    let text = Folder::with(&[("main.m", source)]).m2c(["expand", "main.m"]).stdout();
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

#[test]
fn calls_are_replaced_but_not_in_a_quote() {
    let source = "(macro one (fn _ (quote 1)))
        (macro both (fn e (quote [(unquote e) (quote (unquote e))])))
        (if true (both (one x)) 0)";
    assert_eq!(expanded(source), "(if true [1 (quote (one x))] 0)");
}

#[test]
fn a_macro_that_is_used_as_a_value_stays() {
    assert_eq!(expanded("(macro m id) (m (map m []))"), "(macro m id) (map m [])");
}

#[test]
fn a_file_keeps_its_dialect_if_that_can_write_it() {
    let header = "; m2c: m-paper\n";
    assert_eq!(expanded(&format!("{header}(macro m id) (m \"a b\")")), "; m2c: m-paper \"a b\"");
    let carriage_return = "(macro m (fn _ (quote (symbol (unquote (left (list 13)))))))  (m x)";
    assert_eq!(expanded(&format!("{header}{carriage_return}")), "(symbol (std.name \"\\r\"))");
}
