//! What the test modules share.

mod folder;
mod job;
mod program;

pub use folder::Folder;
pub use job::{Job, Outcome};
pub use program::{Program, programs};

use proptest::test_runner::{Config, RngSeed, TestRunner};
use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::Mutex;

/// The binary under test.
pub const M2C: &str = env!("CARGO_BIN_EXE_m2c");

/// The options that must all give what the interpreter gives.
pub const LEVELS: [&str; 3] = ["-O0", "-O2", "-Os"];

/// The checkout.
pub fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR"))
}

/// The `PATH`, with the binary under test first.
pub fn path_with_m2c() -> std::ffi::OsString {
    let own = Path::new(M2C).parent().unwrap().to_owned();
    let usual = std::env::var_os("PATH").unwrap_or_default();
    std::env::join_paths(std::iter::once(own).chain(std::env::split_paths(&usual))).unwrap()
}

/// Cargo, for a test that builds m2c again. Such tests share unoptimised dependencies, in a folder
/// of their own so that the binary under test is not replaced.
pub fn cargo(folder: &Path) -> Job {
    let job = Job::new(env!("CARGO")).current_dir(folder).timeout(1800);
    job.env("CARGO_TARGET_DIR", Path::new(env!("CARGO_TARGET_TMPDIR")).join("cargo"))
        .env("CARGO_PROFILE_DEV_OPT_LEVEL", "0")
        .env("CARGO_PROFILE_DEV_DEBUG", "false")
        .env("CARGO_INCREMENTAL", "0")
}

/// Waits for something that another process will do.
#[track_caller]
pub fn wait_until(what: &str, mut happened: impl FnMut() -> bool) {
    let start = std::time::Instant::now();
    while !happened() {
        assert!(start.elapsed().as_secs() < 120, "gave up waiting until {what}");
        std::thread::sleep(std::time::Duration::from_millis(20));
    }
}

/// What a folder holds, sorted.
pub fn entries(folder: &Path) -> Vec<PathBuf> {
    let listing = std::fs::read_dir(folder).unwrap_or_else(|e| panic!("{}: {e}", folder.display()));
    let mut paths: Vec<_> = listing.map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

/// Whether a tool is there. If it is not, the caller skips what needs it; see `leave_out`.
pub fn have(tool: &str, debian_package: &str) -> bool {
    let found = which::which(tool).is_ok();
    if !found {
        leave_out(&format!("needs {tool} (Debian: {debian_package})"));
    }
    found
}

/// Records that the current test skips something, for `make test` to list. CI fails on any.
pub fn leave_out(why: &str) {
    let line = format!("{}: {why}\n", std::thread::current().name().unwrap_or("a test"));
    // Unlike `eprintln!`, this is not swallowed when the test passes.
    std::io::stderr().write_all(format!("left out: {line}").as_bytes()).unwrap();
    if let Some(log) = std::env::var_os("M2C_LEFT_OUT") {
        let mut log = std::fs::File::options().append(true).create(true).open(log).unwrap();
        log.write_all(line.as_bytes()).unwrap();
    }
}

fn number_from_environment<T: std::str::FromStr>(name: &str) -> Option<T> {
    let text = std::env::var(name).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{name} is not a number: {text}")))
}

/// How many cases a property test tries: `M2C_CASES`, else its quick default.
pub fn cases(quick: u32) -> u32 {
    number_from_environment("M2C_CASES").unwrap_or(quick)
}

/// `M2C_SEED`, else a fixed seed.
pub fn seed() -> u64 {
    number_from_environment("M2C_SEED").unwrap_or(1)
}

/// A proptest runner that obeys `cases` and `seed`, and writes no files.
pub fn runner(quick: u32) -> TestRunner {
    TestRunner::new(Config {
        cases: cases(quick),
        rng_seed: RngSeed::Fixed(seed()),
        failure_persistence: None,
        ..Config::default()
    })
}

/// Checks every item, on all cores, and then fails with the names of those whose check panicked.
pub fn check_each<T: Sync>(
    items: &[T],
    name: impl Fn(&T) -> String + Sync,
    check: impl Fn(&T) + Sync,
) {
    let waiting = Mutex::new(items.iter());
    let failed = Mutex::new(Vec::new());
    let next = || waiting.lock().unwrap().next();
    let work = || {
        while let Some(item) = next() {
            if catch_unwind(AssertUnwindSafe(|| check(item))).is_err() {
                eprintln!("^ that was {}\n", name(item));
                failed.lock().unwrap().push(name(item));
            }
        }
    };
    let test = std::thread::current().name().unwrap_or_default().to_owned();
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            std::thread::Builder::new().name(test.clone()).spawn_scoped(scope, work).unwrap();
        }
    });
    let mut failed = failed.into_inner().unwrap();
    failed.sort();
    assert!(
        failed.is_empty(),
        "{} of {} failed:\n  {}",
        failed.len(),
        items.len(),
        failed.join("\n  ")
    );
}
