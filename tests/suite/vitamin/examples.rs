//! The programs in examples/vitamin do what they say. The manual runs derive.vc.

use crate::support::{Folder, root};

fn output(example: &str, input: &str) -> String {
    let path = root().join("examples/vitamin").join(example);
    Folder::new().m2c(["eval"]).arg(path).stdin(input).stdout()
}

#[test]
fn mandelbrot_is_symmetric_and_solid_along_the_real_axis() {
    let picture = output("mandelbrot.vc", "");
    let rows: Vec<_> = picture.lines().collect();
    assert!(rows.len() == 11 && rows.iter().eq(rows.iter().rev()), "{picture}");
    // The set holds the reals from -2 to 1/4.
    assert_eq!(rows[5].find(|c| c != '%'), Some(23), "{picture}");
}

#[test]
fn checks_quotes_its_claims() {
    let expected = "ok      squares == [4, 9, 25, 49, 121, 169, 289, 361]\n\
                    FAILED  is_prime(91)\n1 failed\n";
    assert_eq!(output("checks.vc", ""), expected);
}

#[test]
fn word_count_ranks_by_count_and_then_by_word() {
    let text = "k j i h g f e d c b a\nthe end, the (very) end: the k\n";
    let expected = "3 the\n2 end\n2 k\n1 a\n1 b\n1 c\n1 d\n1 e\n1 f\n1 g\n";
    assert_eq!(output("word-count", text), expected);
}
