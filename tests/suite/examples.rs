//! The programs in examples/ do what they say.

mod bench;
mod reference;
mod tools;

use crate::support::{Folder, Job, Outcome, check_each, entries, root};
use std::path::{Path, PathBuf};

/// Each program at the top of examples/, its input, and its output.
const SHORT: [(&str, &str, &str); 5] = [
    (
        "calculator.m",
        "2 ^ 100 - (1 + 2) * 3\n 10 - 4 - 3\n-2 ^ 2 ^ 3 % 7\n(1 +\n1 ? 2\n",
        "1267650600228229401496703205367\n3\n3\nthe line ends too soon\ncannot read \"? 2\"\n",
    ),
    ("encodings.m", "", "(pair true false)\n[5 4 3 2 1]\n[10 8 6 4 2]\n294\n9\n"),
    ("hello.m", "", "Hello, world!\n"),
    (
        "macros.m",
        "",
        "165\n[[3 4 5] [6 8 10] [5 12 13] [9 12 15] [8 15 17]]\n[1 1 2 6 24 120 720 5040]\n",
    ),
    (
        "primes.m",
        "",
        "[2 3 5 7 11 13 17 19 23 29 31 37 41 43 47]\n7\n31\n127\n8191\n131071\n524287\n2147483647\n\
         2305843009213693951\n618970019642690137449562111\n162259276829213363391578010288127\n\
         170141183460469231731687303715884105727\n",
    ),
];

#[test]
fn short_programs() {
    let present = entries(&example("")).into_iter().filter(|path| has_extension(path, "m"));
    assert_eq!(present.collect::<Vec<_>>(), SHORT.map(|(name, ..)| example(name)));
    check_each(
        &SHORT,
        |(name, ..)| name.to_string(),
        |&(name, input, output)| {
            let interpreted = Folder::new().m2c(["eval"]).arg(example(name)).stdin(input).run();
            interpreted.success().prints(output);
            Built::quickly(&[example(name)])
                .job()
                .stdin(input)
                .run()
                .fails(0, &[NO_LEAK])
                .prints(output);
        },
    );
}

const NO_LEAK: &str = " live_at_exit=0\n";

fn example(name: &str) -> PathBuf {
    root().join("examples").join(name)
}

fn has_extension(path: &Path, extension: &str) -> bool {
    path.extension().is_some_and(|found| found == extension)
}

/// An executable that reports its allocations.
struct Built(Folder);

impl Built {
    fn with(inputs: &[PathBuf], options: &[&str]) -> Built {
        let folder = Folder::new();
        folder
            .m2c(["build", "--stats", "-o", "program"])
            .args(inputs)
            .args(options)
            .run()
            .success();
        Built(folder)
    }

    /// Optimised by m2c, but not by the C compiler, which would take most of the time.
    fn quickly(inputs: &[PathBuf]) -> Built {
        let has_tcc = which::which("tcc").is_ok();
        Built::with(inputs, &[if has_tcc { "--cc=tcc" } else { "--cflags=-O0" }])
    }

    fn job(&self) -> Job {
        self.0.command(self.0.join("program"))
    }
}

/// One of the figures that `--stats` prints.
fn statistic(outcome: &Outcome, name: &str) -> u64 {
    let value = |word: &str| word.strip_prefix(name)?.strip_prefix('=')?.parse().ok();
    outcome.stderr.split_whitespace().find_map(value).unwrap_or_else(|| panic!("{outcome}"))
}
