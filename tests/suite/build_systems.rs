//! m2c under make, CMake, Cargo, ccache and distcc.

use crate::support::{Folder, cargo, entries, have, root, wait_until};
use std::collections::BTreeMap;
use std::net::{Ipv4Addr, TcpListener};
use std::path::Path;
use std::process::Child;
use std::time::{Duration, SystemTime};

fn example() -> Folder {
    let folder = Folder::new();
    let example = root().join("examples/build-systems");
    for name in ["rules", "src", "main.c", "Makefile", "CMakeLists.txt", "Cargo.toml", "build.rs"] {
        folder.copy(&example.join(name), name);
    }
    folder
}

fn modified(path: &Path) -> SystemTime {
    path.metadata().unwrap().modified().unwrap()
}

/// Makes everything a minute older, so that what is written next is newer on any file system.
fn age(path: &Path) {
    if path.is_dir() {
        entries(path).iter().for_each(|entry| age(entry));
    }
    let earlier = modified(path) - Duration::from_secs(60);
    std::fs::File::open(path).unwrap().set_modified(earlier).unwrap();
}

fn edit(folder: &Folder, name: &str, old: &str, new: &str) {
    age(folder.path());
    assert!(folder.read(name).contains(old));
    folder.write(name, folder.read(name).replace(old, new));
}

/// `build` must follow each change to the example's sources, and compile C only when it changed.
fn check_rebuilds(folder: &Folder, build: &str, program: &str) {
    let result = || folder.shell(&format!("{build} >&2 && {program}")).stdout();
    assert_eq!(result(), "7 68\n");
    edit(folder, "rules/score.m", "[3 50]", "[3 100]");
    assert_eq!(result(), "7 118\n");

    edit(folder, "rules/dice.m", "; What", "; Only a comment. What");
    let before = modified(&folder.join(program));
    assert_eq!((result(), modified(&folder.join(program))), ("7 118\n".into(), before));

    std::fs::rename(folder.join("rules/dice.m"), folder.join("rules/thrown dice.m")).unwrap();
    assert_eq!(result(), "7 118\n");
    edit(folder, "rules/thrown dice.m", "fold max 0", "fold max 2");
    assert_eq!(result(), "17 118\n");
}

#[test]
fn make_follows_the_depfile() {
    check_rebuilds(&example(), "make CFLAGS=-O0", "./dice");
}

#[test]
fn cmake_follows_the_depfile() {
    if have("cmake", "cmake") {
        let folder = example();
        folder.shell("cmake -S . -B build").run().success();
        check_rebuilds(&folder, "cmake --build build", "build/dice");
    }
}

#[test]
fn a_build_script_uses_the_library() {
    let folder = example();
    edit(&folder, "Cargo.toml", "\"../..\"", &format!("{:?}", root()));
    folder.copy(&root().join("Cargo.lock"), "Cargo.lock");
    let test = || cargo(folder.path()).args(["test", "--offline", "--lib"]).run();
    assert!(test().success().stdout.contains("1 passed"));
    folder.write("rules/dice.m", "(def most-alike lenght)");
    test().fails(101, &["--> rules/dice.m:1:17", "length"]);
}

#[test]
fn the_library_evaluates_without_running_a_process() {
    let text = "(def big (pow 2 70)) (def bad (div 1 0)) (def main (exit 9))";
    let sources = [m2c::Source::text("a.m", m2c::Language::M, text)];
    let value = |name| m2c::evaluate(&sources, name, &m2c::Options::default());
    assert_eq!(value("big").unwrap(), "1180591620717411303424");
    assert_eq!(value("main").unwrap(), "<process>");
    for (name, cause) in [("bad", "(in bad)"), ("bgi", "`big`"), ("map", "does not define")] {
        let error = value(name).unwrap_err().to_string();
        assert!(error.starts_with("error: ") && error.contains(cause), "{error}");
    }
}

#[test]
fn a_depfile_lists_the_modules_that_were_found() {
    let folder = Folder::with(&[
        ("main.vc", "use Shapes\nprintln(sides)\n"),
        ("Shapes.vc", "let sides = 3\n"),
    ]);
    folder.shell("m2c emit main.vc -o main.c --depfile main.d").run().success();
    assert_eq!(folder.read("main.d"), "main.c: main.vc Shapes.vc\nmain.vc:\nShapes.vc:\n");
}

/// A program in several files, which prints 6042.
fn large_program() -> Folder {
    Folder::with(&[
        ("src/main.m", "(def main (println (add (scale 6) (offset 2))))"),
        ("src/scale.m", "(defn scale [n] (mul n 1000))"),
        ("src/offset.m", "(defn offset [n] (sum [n 40]))"),
    ])
}

#[test]
fn changing_a_constant_rewrites_one_file_of_a_split_program() {
    let folder = large_program();
    let build = || folder.shell("m2c build src -O0 --split c -j 2 -o app && ./app").stdout();
    let stamps = || -> BTreeMap<_, _> {
        entries(&folder.join("c")).into_iter().map(|path| (path.clone(), modified(&path))).collect()
    };
    assert_eq!(build(), "6042\n");
    edit(&folder, "src/scale.m", "1000", "2000");
    let before = stamps();
    assert_eq!(build(), "12042\n");
    let mut changed = stamps();
    changed.retain(|path, stamp| before.get(path) != Some(stamp));
    assert_eq!(changed.into_keys().collect::<Vec<_>>(), [folder.join("c/scale.c")]);
    let by_hand = "m2c emit src -O0 --split c --check c && cc c/*.c -o other && ./other";
    assert_eq!(folder.shell(by_hand).stdout(), "12042\n");
}

#[test]
fn a_split_clears_away_its_own_old_files_and_no_others() {
    let folder = large_program();
    let emit = "m2c emit src -O0 --split c";
    folder.write("c/main.c", "int mine;\n");
    folder.shell(emit).run().fails(1, &["c/main.c, which m2c did not write"]);
    folder
        .shell(&format!("mv c/main.c c/mine.c && {emit} && mv src/scale.m src/times.m"))
        .run()
        .success();
    folder.shell(&format!("{emit} --check c")).run().fails(1, &["c/scale.c", "c/times.c"]);
    let rebuilt = format!("{emit} && {emit} --check c && cc c/*.c && ./a.out && cat c/mine.c");
    assert_eq!(folder.shell(&rebuilt).stdout(), "6042\nint mine;\n");
}

#[test]
fn jobs_run_at_once() {
    let folder = large_program();
    // No compiler goes on until three have started.
    folder.script(
        "meet",
        ": >started.$$; until [ $(ls started.* | wc -l) -ge 3 ]; do sleep 0.05; done; exec cc \"$@\"",
    );
    assert_eq!(folder.m2c(["run", "src", "-O0", "-j3", "--cc", "./meet"]).stdout(), "6042\n");
}

#[test]
fn ccache_compiles_only_what_changed() {
    if !have("ccache", "ccache") {
        return;
    }
    let folder = large_program();
    let build = |printed: &str| {
        let line = "rm -f log; m2c build src -O0 -j 2 -o app && ./app";
        let job = folder.shell(line).env("CC", "ccache gcc").env("TMPDIR", folder.path());
        let job = job.env("CCACHE_DIR", folder.join("cache"));
        job.env("CCACHE_STATSLOG", folder.join("log")).run().success().prints(printed);
        let count = |end| folder.read("log").lines().filter(|line| end == *line).count();
        (count("direct_cache_hit") + count("preprocessed_cache_hit"), count("cache_miss"))
    };
    let (hits, files) = build("6042\n");
    assert!(hits == 0 && files > 3, "{hits} hits, {files} misses");
    assert_eq!(build("6042\n"), (files, 0));
    folder.write("src/scale.m", "(defn scale [n] (mul n 2000))");
    assert_eq!(build("12042\n"), (files - 1, 1));
}

/// Stopped, with its workers, when dropped.
struct Daemon(Child);

impl Drop for Daemon {
    fn drop(&mut self) {
        // SAFETY: `kill` touches no memory. The daemon leads a process group of its own.
        unsafe { libc::kill(-(self.0.id() as i32), libc::SIGTERM) };
        let _ = self.0.wait();
    }
}

#[test]
fn distcc_compiles_on_a_daemon() {
    if !have("distccd", "distcc") {
        return;
    }
    let folder = large_program();
    let port = TcpListener::bind((Ipv4Addr::LOCALHOST, 0)).unwrap().local_addr().unwrap().port();
    let options = "--daemon --no-detach --listen 127.0.0.1 --allow 127.0.0.1 --jobs 2 --log-stderr";
    let job = folder.command("distccd").args(options.split(' ')).arg("--log-level=info");
    let mut command = job.arg(format!("--port={port}")).env("TMPDIR", "/tmp").into_command();
    std::os::unix::process::CommandExt::process_group(&mut command, 0);
    command.stderr(std::fs::File::create(folder.join("log")).unwrap());
    let _daemon = Daemon(command.spawn().unwrap());
    wait_until("distccd listens", || folder.read("log").contains("listening on"));

    let job = folder.m2c(["run", "src", "-O0", "-j", "2", "--split", "c", "--cc", "distcc gcc"]);
    let job = job.env("DISTCC_HOSTS", format!("127.0.0.1:{port}")).env("DISTCC_FALLBACK", "0");
    assert_eq!(job.env("DISTCC_DIR", folder.path()).stdout(), "6042\n");
    let c_files = entries(&folder.join("c"))
        .into_iter()
        .filter(|path| path.extension().unwrap() == "c")
        .count();
    let compiled = || folder.read("log").matches("COMPILE_OK").count();
    wait_until("the daemon has logged every file", || compiled() == c_files);
}
