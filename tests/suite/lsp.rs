//! The language server, by its protocol and under Neovim.

mod client;

use crate::support::{Folder, have, path_with_m2c, root, runner};
use client::Client;
use proptest::{collection::vec, sample::select};
use serde_json::{Value, json};
use std::io::Write;

/// A range as `[line, first column, end column]`.
fn place(range: &Value) -> Value {
    json!([range["start"]["line"], range["start"]["character"], range["end"]["character"]])
}

fn places(diagnostics: Vec<Value>) -> Value {
    diagnostics.iter().map(|found| place(&found["range"])).collect()
}

fn column(list: &Value, key: &str) -> Value {
    list.as_array().unwrap().iter().map(|item| item[key].clone()).collect()
}

#[test]
fn diagnostics_count_utf16_units_in_every_language() {
    let mut client = Client::start(&[], &[]);
    assert_eq!(places(client.open("a b.m", "1\r\n(pair \"é😀\" lost)")), json!([[1, 12, 16]]));
    assert_eq!(places(client.open("a.pf", "😀 := 1; 😀 lost +;")), json!([[0, 12, 16]]));
    assert_eq!(places(client.open("a.vc", "println((\"😀\", lost))")), json!([[0, 15, 19]]));
    assert_eq!(client.open("b.m", "(def unused lost)")[0]["severity"], 2);
    client.notify("textDocument/didClose", json!({"textDocument": {"uri": client.uri("b.m")}}));
    assert!(client.diagnostics("b.m", Value::Null).is_empty());
}

#[test]
fn a_program_is_the_document_and_the_files_that_it_needs() {
    let files = [
        ("app/a-rival.m", "(def main 1) (defn twice [n] lost)"),
        ("app/numbers.m", "(defn twice [n] (scale-by 2 n))"),
        ("lib/deep/scale.m", "(defn scale-by [a b] (mul a b))"),
        ("app/Shapes.vc", "let sides = 3"),
    ];
    let mut client = Client::start(&files, &["lib"]);
    assert_eq!(places(client.open("app/main.m", "(def main (twice (scale-by 1 2)))")), json!([]));
    assert_eq!(client.ask("definition", "app/main.m", [0, 12])["uri"], client.uri("app/numbers.m"));
    assert_eq!(places(client.open("app/a.pf", "4 twice;")), json!([]));
    assert_eq!(places(client.open("app/a.vc", "use Shapes\nscale_by(sides, 2)")), json!([]));
    // What is not saved yet counts.
    client.open("app/Shapes.vc", "let corners = 3");
    assert_eq!(
        places(client.open("app/a.vc", "use Shapes\nscale_by(sides, 2)")),
        json!([[1, 9, 14]])
    );
    client.open("app/numbers.m", "");
    assert_eq!(places(client.open("app/a.pf", "4 scale-by;")).as_array().unwrap().len(), 1);
}

const SCOPES: &str = "\
; Not about it.

; A binary tree,
; with keys.
(data tree leaf (node l key r))
; Counts 🌳.
(defn size [t] (match t [leaf 0] [(node t _ r) (add (size t) (size r))]))
(def t \"🌳\") (let [t t u t] (do [t (impure t)] (fn x t)))
(defn unfinished [sizes] (siz";

#[test]
fn definition_follows_scope() {
    let mut client = Client::start(&[], &[]);
    client.open("a.m", SCOPES);
    for (from, to) in [
        ([6, 22], [6, 12, 13]),
        ([6, 26], [4, 11, 15]),
        ([6, 36], [4, 17, 21]),
        ([6, 53], [6, 6, 10]),
        ([6, 58], [6, 40, 41]),
        ([7, 21], [7, 5, 6]),
        ([7, 25], [7, 19, 20]),
        ([7, 43], [7, 19, 20]),
        ([7, 53], [7, 33, 34]),
    ] {
        assert_eq!(place(&client.ask("definition", "a.m", from)["range"]), json!(to), "{from:?}");
    }
    for nothing in [[0, 3], [7, 9], [6, 49], [99, 99]] {
        assert_eq!(client.ask("definition", "a.m", nothing), Value::Null);
    }
}

#[test]
fn hover_completion_and_symbols_work_in_an_unfinished_file() {
    let mut client = Client::start(&[], &[]);
    client.open("a.m", SCOPES);
    let mut hover = |at| client.ask("hover", "a.m", at)["contents"]["value"].clone();
    assert_eq!(hover([6, 53]), "```lisp\n(size t)\n```\nCounts 🌳.");
    assert_eq!(hover([6, 36]), "```lisp\n(node l key r)\n```\nA binary tree,\nwith keys.");

    let items = &client.ask("completion", "a.m", [8, 29])["items"];
    assert_eq!(column(items, "label"), json!(["sizes", "size"]));
    assert_eq!(place(&items[0]["textEdit"]["range"]), json!([8, 26, 29]));

    let symbols = client.ask("documentSymbol", "a.m", [0, 0]);
    assert_eq!(column(&symbols, "name"), json!(["tree", "size", "t", "unfinished"]));
    assert_eq!(column(&symbols[0]["children"], "name"), json!(["leaf", "node"]));
    assert_eq!(client.ask("formatting", "a.m", [0, 0]), Value::Null);
}

#[test]
fn every_standard_name_is_offered_with_its_documentation() {
    let mut client = Client::start(&[], &[]);
    client.open("a.m", " (std.fold-r)");
    let items = client.ask("completion", "a.m", [0, 0])["items"].clone();
    let labels = column(&items, "label");
    for name in ["map", "add", "println", "fn", "if", "match", "extern"] {
        assert!(labels.as_array().unwrap().contains(&json!(name)), "{name}");
    }
    let bare = items.as_array().unwrap().iter().filter(|item| item["documentation"] == "");
    assert_eq!(column(&bare.cloned().collect(), "label"), json!([]));
    let items = &client.ask("completion", "a.m", [0, 12])["items"];
    assert_eq!(column(items, "label"), json!(["std.fold-right"]));
}

#[test]
fn formatting_keeps_line_ends() {
    let mut client = Client::start(&[], &[]);
    client.open("a.m", "( add 1\r\n2) 3");
    assert_eq!(client.ask("formatting", "a.m", [0, 0])[0]["newText"], "(add 1 2)\r\n3\r\n");
}

#[test]
fn it_survives_what_it_cannot_serve_and_ends_in_order() {
    let mut client = Client::start(&[], &[]);
    client.input.write_all(b"Content-Length: 3\r\n\r\n{{{").unwrap();
    client.notify("textDocument/didChange", json!([7]));
    assert_eq!(client.request("textDocument/rename", json!({})).unwrap_err().code, -32601);
    assert_eq!(client.ask("hover", "never-opened.m", [0, 0]), Value::Null);
    assert_eq!(client.open("deep.m", &"(".repeat(50_000))[0]["severity"], 1);
    client.ask("completion", "deep.m", [0, 9000]);
    client.open(
        "a.m",
        "(macro m (fn _ (write-file \"made\" \"\"))) (m 1) (write-file \"made\" \"\")",
    );
    assert!(client.folder.names().is_empty());
    assert_eq!(client.request("shutdown", Value::Null).unwrap(), Value::Null);
    assert_eq!(client.exit(), Some(0));
    assert_eq!(Client::start(&[], &[]).exit(), Some(1));
}

#[test]
fn any_text_is_answered_at_any_place() {
    let pieces =
        "( ( ( ) ) [ ] \n( \r\n \" ; # \\ 😀 \0 x fn def defn let letrec do match data std.list";
    let pieces: Vec<_> = pieces.split(' ').chain([" "; 12]).collect();
    let client = std::cell::RefCell::new(Client::start(&[], &[]));
    let result = runner(60).run(
        &(vec(select(pieces), 0..60), 0..3_usize, 0..50_usize),
        |(pieces, line, column)| {
            let mut client = client.borrow_mut();
            let diagnostics = client.open("a.m", &pieces.concat());
            assert!(diagnostics.iter().all(|found| found["source"] == "m2c"), "{diagnostics:?}");
            for feature in ["definition", "hover", "formatting"] {
                client.ask(feature, "a.m", [line, column]);
            }
            assert!(client.ask("completion", "a.m", [line, column])["items"].is_array());
            assert!(client.ask("documentSymbol", "a.m", [0, 0]).is_array());
            Ok(())
        },
    );
    result.unwrap();
}

#[test]
fn neovim_is_served() {
    if !have("nvim", "neovim") {
        return;
    }
    let folder = Folder::with(&[
        ("main.m", "(def   main\n(pair \"é😀\" (double (lenght nil))))\n"),
        ("más números.m", "; Twice n.\n(defn double [n] (mul n 2))\n"),
        ("other.pf", "é := 2 double; é unknown +;\n"),
        ("other.vc", "println((\"é😀\", missing))\n"),
    ]);
    let scripts = root().join("tests/suite/lsp");
    let job = folder.command("nvim").args(["--headless", "-n", "-i", "NONE", "-u"]);
    let job = job.arg(scripts.join("init.lua")).arg("-S").arg(scripts.join("session.lua"));
    let homes = ["XDG_CONFIG_HOME", "XDG_CACHE_HOME", "XDG_STATE_HOME", "XDG_DATA_HOME"];
    let job = homes.iter().fold(job, |job, name| job.env(name, folder.path()));
    job.env("PATH", path_with_m2c()).run().success().prints(
        "diagnostic lenght\n\
         hover ```lisp\n(double n)\n```\nTwice n.\n\
         completion double\n\
         symbol main\n\
         formatted (def main (pair \"é😀\" (double (length nil))))\n\
         definition más números.m double\n\
         diagnostic unknown\n\
         diagnostic missing\n",
    );
}
