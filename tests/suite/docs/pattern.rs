//! Expected text, in which `...` stands for what is left out.

const GAP: &str = "...";

#[track_caller]
pub fn require(expected: &str, printed: &str) {
    assert!(fits(expected, printed), "--- expected\n{expected}--- printed\n{printed}");
}

/// Blank lines do not count.
fn fits(expected: &str, printed: &str) -> bool {
    fn lines(text: &str) -> Vec<&str> {
        text.lines().map(str::trim_end).filter(|line| !line.is_empty()).collect()
    }
    lines_fit(&lines(expected), &lines(printed))
}

fn lines_fit(expected: &[&str], printed: &[&str]) -> bool {
    match (expected, printed) {
        ([gap, rest @ ..], _) if gap.trim() == GAP => {
            (0..=printed.len()).any(|skipped| lines_fit(rest, &printed[skipped..]))
        }
        ([wanted, rest @ ..], [line, later @ ..]) => {
            line_fits(wanted, line) && lines_fit(rest, later)
        }
        _ => expected.is_empty() && printed.is_empty(),
    }
}

pub fn line_fits(expected: &str, line: &str) -> bool {
    let Some((start, rest)) = expected.split_once(GAP) else { return expected == line };
    line.strip_prefix(start).is_some_and(|line| {
        (0..=line.len()).filter_map(|skipped| line.get(skipped..)).any(|end| line_fits(rest, end))
    })
}

#[test]
fn a_gap_excuses_only_itself() {
    assert!(fits("a\n...\nd ... f\n", "a\nb\nc\nd e f\n\n"));
    for printed in ["", "a\n", "b\nd e f\n", "a\nd e g\n", "a\nd e f\ng\n"] {
        assert!(!fits("a\n...\nd ... f\n", printed), "{printed:?}");
    }
}
