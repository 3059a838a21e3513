//! The word counter and the JSON formatter are right, and stream 50 MB through little memory.

use super::{Built, NO_LEAK, example, statistic};
use serde_json::{Value, json};
use std::sync::LazyLock;

const LARGE: usize = 50_000_000;
const LITTLE_MEMORY: u64 = 200_000;

static WORDS: LazyLock<Built> = LazyLock::new(|| Built::with(&[example("tools/words.m")], &[]));
static JSON: LazyLock<Built> = LazyLock::new(|| Built::with(&[example("tools/json.m")], &[]));

#[test]
fn words_lists_the_most_frequent_first() {
    let text = "\u{FEFF}The cat\u{2014}the café.\r\n\nA cat, THE end";
    let report = "3\tlines\n8\twords\n5\tdifferent words\n\n3\tthe\n2\tcat\n1\ta\n1\tcafé\n";
    WORDS.job().arg("4").stdin(text).run().fails(0, &[NO_LEAK]).prints(report);
    WORDS.job().arg("many").run().fails(2, &["usage"]);
}

#[test]
fn words_keeps_only_the_different_words() {
    let block: String = (0..500).map(|n| format!("Line {n} of the same naïve text\n")).collect();
    let blocks = LARGE.div_ceil(block.len());
    let (lines, words) = (500 * blocks, 3500 * blocks);
    let report = format!("{lines}\tlines\n{words}\twords\n506\tdifferent words\n\n{lines}\tline\n");
    let outcome = WORDS.job().arg("1").stdin(block.repeat(blocks)).run().success().prints(&report);
    assert!(statistic(&outcome, "peak_bytes") < LITTLE_MEMORY, "{outcome}");
}

fn record() -> Value {
    json!({
        "name": "a \"quoted\" [name], é世😀\n\u{1}",
        "numbers": [0, -12, 3.25, 1.5e300, -2e-7],
        "nested": {"empty": {}, "none": [], "flags": [true, false, null, [[1]]]},
    })
}

#[test]
fn json_indents_as_serde_does() {
    let input = format!(" {} \r\n\t7\"x\"", record().to_string().replace(",\"n", " ,\n \"n"));
    let expected = format!("{:#}\n7\n\"x\"\n", record());
    JSON.job().stdin(input).run().fails(0, &[NO_LEAK]).prints(&expected);
}

#[test]
fn json_says_what_it_expected() {
    for (input, wanted) in [
        ("", "a value, but found the end"),
        ("[1 2]", "a comma or ], but found \"2]\""),
        ("[1,]", "a value"),
        ("{\"a\":1]", "a comma or }"),
        ("{a:1}", "a name in quotes"),
        ("{\"a\" 1}", "a colon"),
        ("\"a\nb\"", "a closing quote"),
        ("\"\\x\"", "an escape"),
        ("\"\\u12g4\"", "a hexadecimal digit"),
        ("01", "a value, but found \"01\""),
        ("1.", "a value"),
        ("1e+", "a value"),
        ("-", "a value"),
        ("nul", "a value"),
    ] {
        JSON.job().stdin(input).run().fails(1, &[&format!("error: expected {wanted}")]);
    }
}

#[test]
fn json_streams_one_long_line() {
    let compact = format!("{},", record());
    let indented = format!("{:#}", json!([record()]));
    let count = LARGE.div_ceil(compact.len());
    let item = format!("{},\n", &indented["[\n".len()..indented.len() - "\n]".len()]);
    let outcome = JSON.job().stdin(format!("[{}0]", compact.repeat(count))).run().success();
    assert!(outcome.stdout == format!("[\n{}  0\n]\n", item.repeat(count)), "{outcome}");
    assert!(statistic(&outcome, "peak_bytes") < LITTLE_MEMORY, "{outcome}");
}
