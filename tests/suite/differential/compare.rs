//! Runs one program in the interpreter and in several builds, and compares what they do.

use crate::support::{Folder, Job, LEVELS, M2C, Outcome};

const ARGUMENTS: [&str; 3] = ["7", "two", "é"];
const RUN_TIME_ERROR: i32 = 70;
/// How a shell reports SIGXCPU.
const OUT_OF_TIME: i32 = 128 + 24;
/// A program takes a quarter of this as its stack, which a lost tail call then overflows.
const LITTLE_MEMORY: &str = "ulimit -d 32768; exec \"$@\"";

pub struct Case {
    pub file: &'static str,
    /// The C compiler for most builds.
    pub compiler: &'static str,
    pub small_integers: bool,
    /// False if several errors are possible, of which any may be the one that shows.
    pub same_errors: bool,
}

#[derive(Clone)]
pub struct Build {
    level: &'static str,
    compiler: &'static str,
    flags: &'static str,
}

pub enum Verdict {
    Agrees {
        has_printed: bool,
    },
    /// Every program ends, but nested loops make a few take far too long.
    TooCostly,
    Disagrees(Disagreement),
}

pub struct Disagreement {
    /// Shrinking must keep it.
    pub symptom: String,
    /// None if the interpreter refuses the program, or crashes.
    pub build: Option<Build>,
    /// Of the interpreter, the build and the program, as far as they came.
    outcomes: Vec<Outcome>,
}

impl Case {
    pub fn builds(&self, seed: u64) -> Vec<Build> {
        let compiler = self.compiler;
        let mut builds: Vec<_> =
            LEVELS.map(|level| Build { level, compiler, flags: "-DM2C_DEBUG_HEAP" }).into();
        builds.push(if seed.is_multiple_of(8) {
            let flags = "-std=c99 -pedantic -Wall -Wextra -Werror";
            Build { level: "-O2", compiler: "cc", flags }
        } else {
            Build { level: "-O2", compiler, flags: "-O0" }
        });
        builds
    }

    pub fn compare(&self, source: &str, builds: &[Build]) -> Verdict {
        let folder = Folder::with(&[(self.file, source)]);
        let input = ["--ints", if self.small_integers { "small" } else { "big" }, self.file];
        let expected = limited(&folder, 2).args([M2C, "eval"]).args(input).arg("--");
        let expected = expected.args(ARGUMENTS).run();
        let ran_out = ["stack overflow", "out of memory"].map(|why| expected.stderr.contains(why));
        if expected.status == OUT_OF_TIME || ran_out.contains(&true) {
            return Verdict::TooCostly;
        }
        if ![0, RUN_TIME_ERROR].contains(&expected.status) {
            let symptom = error_message(&expected).unwrap_or("the interpreter crashes").into();
            return Verdict::Disagrees(Disagreement {
                symptom,
                build: None,
                outcomes: vec![expected],
            });
        }
        for build in builds {
            let options = [build.level, "--cc", build.compiler, "--stats", "-o", "program"];
            let built = limited(&folder, 60).args([M2C, "build"]).args(input).args(options);
            let built = built.arg(format!("--cflags={}", build.flags)).run();
            let ran = (built.status == 0).then(|| run_program(&folder));
            let symptom = match &ran {
                Some(ran) => self.symptom(&expected, ran),
                None => Some("the build fails"),
            };
            if let Some(symptom) = symptom {
                let (symptom, build) = (symptom.into(), Some(build.clone()));
                let outcomes = [expected, built].into_iter().chain(ran).collect();
                return Verdict::Disagrees(Disagreement { symptom, build, outcomes });
            }
        }
        Verdict::Agrees { has_printed: !expected.stdout.is_empty() }
    }

    fn symptom(&self, expected: &Outcome, ran: &Outcome) -> Option<&'static str> {
        let (ours, theirs) = (error_message(ran), error_message(expected));
        if ran.status != expected.status {
            Some("the status differs")
        } else if ran.stdout != expected.stdout {
            Some("the output differs")
        } else if ours.is_some() != theirs.is_some() || self.same_errors && ours != theirs {
            Some("the error differs")
        } else if ran.status == 0 && !ran.stderr.ends_with(" live_at_exit=0\n") {
            Some("the program leaks")
        } else {
            None
        }
    }
}

/// Runs its arguments with a limit on CPU time, which unlike a timeout ignores the machine's load.
fn limited(folder: &Folder, seconds: u32) -> Job {
    let script = format!("ulimit -c 0; ulimit -S -t {seconds}; \"$@\"; exit $?");
    folder.command("sh").args(["-c", &script, "sh"])
}

/// With the debug heap, these settings make glibc overwrite each freed object and notice a second
/// release, at a fraction of a sanitizer's cost.
fn run_program(folder: &Folder) -> Outcome {
    let tunables = "glibc.malloc.perturb=170:glibc.malloc.tcache_count=0:glibc.malloc.mxfast=0";
    let job = limited(folder, 20).args(["sh", "-c", LITTLE_MEMORY, "sh", "./program"]);
    job.env("GLIBC_TUNABLES", tunables).args(ARGUMENTS).run()
}

fn error_message(outcome: &Outcome) -> Option<&str> {
    outcome.stderr.lines().rfind(|line| line.starts_with("error: "))
}

impl std::fmt::Display for Disagreement {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        writeln!(out, "=== {}", self.symptom)?;
        self.outcomes.iter().try_for_each(|outcome| writeln!(out, "=== {outcome}"))
    }
}
