//! A source gives the same result, and the same C, however an editor saved it; or else an error
//! that names the cause.

use crate::support::{Folder, check_each};
use encoding_rs::{SHIFT_JIS, WINDOWS_1252};

/// Each names something `café`, and has a comment `naïve`.
struct Sample {
    file: &'static str,
    text: &'static str,
    printed: &'static str,
    /// Has the text literal `"é"` on its second line, if the language has texts.
    with_text: Option<&'static str>,
}

const SAMPLES: [Sample; 5] = [
    Sample {
        file: "default.m",
        text: "; naïve\n(def café\n  \"one\ntwo\")\n(length café)\n(println café) # naïve\n",
        printed: "7\none\ntwo\n",
        with_text: Some("1\n(println \"é\")\n"),
    },
    Sample {
        file: "paper.m",
        text: "; m2c: m-paper\n(def café\n  (symbol \"one\ntwo\"))\n(println café) ; naïve\n",
        printed: "one\ntwo\n",
        with_text: None,
    },
    Sample {
        file: "spec.m",
        text: "; m2c: m-spec\n(def café\n  (symbol \"one\ntwo\"))\n(ap println café) ; naïve\n",
        printed: "one\ntwo\n",
        with_text: None,
    },
    Sample {
        file: "postfix.pf",
        text: "// naïve\ncafé := \\ x .\n  x x *;\n7 café; // naïve\n",
        printed: "49\n",
        with_text: None,
    },
    Sample {
        file: "vitamin.vc",
        text: "// naïve\nlet café = \"\"\"one\ntwo\"\"\"\nprintln(1 +\n  2)\nprintln(café) // naïve\n",
        printed: "3\none\ntwo\n",
        with_text: Some("println(1)\nprintln(\"é\")\n"),
    },
];

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

/// The text in UTF-8, but for one character in Windows-1252.
fn with_legacy(text: &str, character: char) -> Vec<u8> {
    text.split(character).map(str::as_bytes).collect::<Vec<_>>().join(&(character as u8))
}

fn variants(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    vec![
        ("byte-order mark", marked.clone().into()),
        ("UTF-16LE", utf16(&format!("\u{feff}{windows}"), u16::to_le_bytes)),
        ("UTF-16BE", utf16(&marked, u16::to_be_bytes)),
        ("UTF-16LE, unmarked", utf16(text, u16::to_le_bytes)),
        ("UTF-16BE, unmarked", utf16(text, u16::to_be_bytes)),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("mixed line ends", text.replacen('\n', "\r\n", 2).into()),
        ("no last newline", text.trim_end().into()),
        ("tabs", text.replace(' ', "\t").into()),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("#! line", format!("#!/usr/bin/env -S m2c run\n{text}").into()),
        ("mark and #! line", format!("\u{feff}#!/usr/bin/env -S m2c run\r\n{text}").into()),
        ("NFD", text.replace('é', "e\u{301}").into()),
        ("NFD once", text.replacen('é', "e\u{301}", 1).into()),
        ("legacy bytes in comments", with_legacy(text, 'ï')),
    ]
}

#[test]
fn every_way_of_saving_gives_the_same_result_and_c() {
    check_each(
        &SAMPLES,
        |sample| sample.file.into(),
        |sample| {
            let folder = Folder::with(&[(sample.file, sample.text)]);
            let c = folder.m2c(["emit", sample.file]).stdout();
            let check = |name: &str, bytes: &[u8], flags: &[&str]| {
                let path =
                    folder.write(format!("{name}/día uno/{}", sample.file.to_uppercase()), bytes);
                folder.m2c(["eval"]).arg(&path).args(flags).run().success().prints(sample.printed);
                folder.m2c(["emit"]).arg(&path).args(flags).run().success().prints(&c);
            };
            for (name, bytes) in variants(sample.text) {
                check(name, &bytes, &[]);
            }
            check("legacy", &WINDOWS_1252.encode(sample.text).0, &["--encoding", "cp1252"]);
            check("legacy named in vain", sample.text.as_bytes(), &["--encoding", "latin-1"]);
        },
    );
}

#[test]
fn a_multibyte_encoding_is_decoded_before_it_is_read() {
    // In Shift JIS the second byte of 表 is that of a backslash.
    let folder = Folder::new();
    folder.write("a.m", SHIFT_JIS.encode("(println \"表\")").0);
    assert_eq!(folder.m2c(["eval", "a.m", "--encoding", "shift_jis"]).stdout(), "表\n");
}

#[test]
fn what_cannot_be_read_gets_an_error_that_names_the_cause() {
    for sample in &SAMPLES {
        let refused = |bytes: &[u8], texts: &[&str]| {
            let folder = Folder::new();
            folder.write(sample.file, bytes);
            folder
                .m2c(["eval", sample.file])
                .run()
                .fails(1, texts)
                .fails(1, &[sample.file])
                .prints("");
        };
        refused(&with_legacy(sample.text, 'é'), &[":2:", "--encoding"]);
        let utf32 = format!("\u{feff}{}", sample.text);
        refused(
            &utf32.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect::<Vec<_>>(),
            &["UTF-32"],
        );
        if !sample.file.ends_with(".vc") {
            refused(sample.text.replacen("café", "café\0", 1).as_bytes(), &[":2:", "NUL"]);
        }
        if let Some(text) = sample.with_text {
            refused(&with_legacy(text, 'é'), &[":2:", "--encoding"]);
            refused(text.replace("\"é\"", "“é”").as_bytes(), &[":2:", "typographic"]);
        }
    }
    let folder = Folder::with(&[("a.vc", "println(1\0+\x002)\n")]);
    assert_eq!(folder.m2c(["eval", "a.vc"]).stdout(), "3\n");
}

#[test]
fn places_are_the_same_however_a_file_is_saved() {
    let folder = Folder::new();
    let text = "(def a 1)\n\n(pair \"a\" lost)\n";
    for (name, bytes) in variants(text).into_iter().filter(|(name, _)| !name.contains("#!")) {
        folder
            .m2c(["check"])
            .arg(folder.write(format!("{name}.m"), bytes))
            .run()
            .fails(1, &[".m:3:11\n"]);
    }
}

#[test]
fn an_empty_file_is_an_empty_program() {
    for name in ["a.m", "a.pf", "a.vc"] {
        for text in ["", "\u{feff}", "#!/usr/bin/env -S m2c run"] {
            assert_eq!(Folder::with(&[(name, text)]).m2c(["eval", name]).stdout(), "");
        }
    }
    assert_eq!(Folder::with(&[("a.m", "")]).m2c(["run", "a.m"]).stdout(), "");
}
