//! Finding the C compiler, and what it is given.

use super::hello;
use crate::support::{Folder, have};

/// Stands in for a compiler: notes its arguments, and writes the output that is asked for.
const RECORDER: &str = r#"echo "${0##*/} $*" >>"$LOG"
while [ $# -gt 0 ]; do [ "$1" = -o ] && echo made >"$2" && exit; shift; done; exit 1"#;

/// The command that compiles hello.m, when the `PATH` has only these compilers.
fn compile_command(compilers: &[&str], variables: &[(&str, &str)], flags: &[&str]) -> String {
    let folder = hello();
    for name in compilers {
        folder.script(format!("bin/{name}"), RECORDER);
    }
    let job = folder.m2c(["build", "-c", "hello.m"]).args(flags);
    let job = job.env("PATH", folder.join("bin")).env("LOG", folder.join("log"));
    variables.iter().fold(job, |job, (name, value)| job.env(name, value)).run().success();
    folder.read("log").lines().last().unwrap().to_owned()
}

#[track_caller]
fn assert_command(command: &str, start: &str, flags: &[&str]) {
    let has = |flag: &&str| command.contains(&format!(" {flag} "));
    assert!(command.starts_with(start) && flags.iter().all(has), "{command}");
}

#[test]
fn the_option_comes_before_the_variable_and_that_before_the_search() {
    let all = ["tcc", "clang", "gcc", "cc", "wrapper"];
    for count in 1..=4 {
        let found = compile_command(&all[..count], &[("CC", "")], &[]);
        assert_command(&found, &format!("{} ", all[count - 1]), &["-O2"]);
    }
    let variables = [("CC", "wrapper gcc -m64"), ("CFLAGS", "-DA -DB")];
    let command = compile_command(&all, &variables, &["-Os", "-g"]);
    assert_command(&command, "wrapper gcc -m64 ", &["-Os", "-g", "-DA -DB"]);
    let command = compile_command(&all, &variables, &["--cc", "tcc", "--cflags", "-DC", "-O0"]);
    assert_command(&command, "tcc ", &["-O0", "-DC"]);
    assert!(!command.contains("-DA"), "{command}");
    let command = compile_command(&all, &variables[1..], &["--cflags", "-DC"]);
    assert!(command.contains("-DC") && !command.contains("-DA"), "{command}");
}

#[test]
fn a_target_picks_its_cross_compiler_whatever_cc_says() {
    let all =
        ["cc", "arm-none-eabi-gcc", "riscv64-unknown-elf-gcc", "avr-gcc", "aarch64-linux-gnu-gcc"];
    for (target, compiler, flags) in [
        ("cortex-m0", all[1], &["-mcpu=cortex-m0", "-mthumb", "-ffreestanding"][..]),
        ("cortex-m4", all[1], &["-mcpu=cortex-m4"]),
        ("thumbv6m-none-eabi", all[1], &["-march=armv6s-m"]),
        ("arm-none-eabi", all[1], &[]),
        ("rv32imac", all[2], &["-march=rv32imac", "-mabi=ilp32"]),
        ("atmega328p", all[3], &["-mmcu=atmega328p"]),
        ("aarch64-unknown-linux-gnu", all[4], &[]),
    ] {
        let command =
            compile_command(&all, &[("CC", "cc")], &["--freestanding", "--target", target]);
        assert_command(&command, compiler, flags);
    }
}

#[test]
fn a_missing_compiler_says_what_to_install() {
    let folder = hello();
    let bare = |line: &str| folder.m2c(line.split(' ')).env("PATH", folder.join("bin")).run();
    bare("run hello.m").fails(1, &["no C compiler", "apt install gcc"]);
    bare("run hello.m --cc clang").fails(1, &["`clang`", "apt install clang"]);
    bare("eval hello.m").success().prints("hello\n");
    assert!(bare("emit hello.m").success().stdout.contains("main("));
    folder.script("bin/cc", "exit 0");
    for (target, package) in
        [("cortex-m0", "gcc-arm-none-eabi"), ("atmega328p", "gcc-avr"), ("avr-none", "gcc-avr")]
    {
        bare(&format!("build -c hello.m --freestanding --target {target}")).fails(1, &[package]);
    }
    let named_folder = folder.m2c(["run", "hello.m"]).env("CC", folder.join("bin")).run();
    named_folder.fails(1, &["CC names the folder", "bin/cc"]);
}

#[test]
fn a_failure_shows_the_command_and_its_output() {
    let folder = hello();
    folder.write("broken.c", "int x = oops;\n");
    let outcome = folder.m2c(["build", "-O0", "hello.m", "broken.c", "-DNOTE=a b"]).run();
    outcome
        .fails(1, &["error: the C compiler failed", "\n$ ", "'-DNOTE=a b'", "broken.c:1", "oops"]);
    assert_eq!(folder.names(), ["broken.c", "hello.m"]);
}

#[test]
fn paths_with_spaces_and_shell_syntax_are_only_paths() {
    let folder = Folder::with(&[("my $(touch x); é/a b.m", "1"), ("tmp dir/.keep", "")]);
    let compiler = folder.script("My Tools/c c", "exec cc \"$@\"");
    let job = folder.m2c(["build", "-O0", "my $(touch x); é/a b.m", "-o", "out `file`"]);
    let job = job.env("CC", format!("{} -w", compiler.display()));
    job.env("TMPDIR", folder.join("tmp dir")).run().success();
    assert_eq!(folder.command(folder.join("out `file`")).stdout(), "1\n");
    assert_eq!(folder.names(), ["My Tools", "my $(touch x); é", "out `file`", "tmp dir"]);
    assert_eq!(folder.shell("ls -A 'tmp dir'").stdout(), ".keep\n");
}

#[test]
fn c_files_objects_and_libraries_are_linked() {
    let source = r#"(extern a "a" [] (process int) "a.h") (extern b "b" [int] int)
        (extern c "c" [int] int) (extern d "d" [int] int)
        (do [n a] (println (d (c (b n)))))"#;
    let folder = Folder::with(&[
        ("main.m", source),
        ("include/a.h", "int a(void);\n"),
        ("a.c", "#include \"a.h\"\nint a(void) { return FIRST; }\n"),
        ("b.c", "int b(int n) { return n * 10 + 2; }\n"),
        ("c.c", "int c(int n) { return n * 10 + 3; }\n"),
        ("d.c", "int d(int n) { return n * 10 + 4; }\n"),
    ]);
    let archives = "cc -c b.c c.c d.c && ar rcs c.a c.o && mkdir lib && ar rcs lib/libd.a d.o";
    folder.shell(archives).run().success();
    let line = "m2c build -O0 main.m a.c b.o c.a -I include -DFIRST=1 -L lib -ld --depfile main.d";
    assert_eq!(folder.shell(&format!("{line} && ./main")).stdout(), "1234\n");
    let rule = folder.read("main.d");
    assert!(
        rule.starts_with("main: main.m a.c b.o c.a ") && rule.contains(" include/a.h"),
        "{rule}"
    );
}

#[test]
fn other_compilers_serve() {
    for (compiler, package) in [("tcc", "tcc"), ("clang", "clang"), ("g++", "g++")] {
        if have(compiler, package) {
            let printed = hello().m2c(["run", "hello.m", "-j", "2", "--cc", compiler]).stdout();
            assert_eq!(printed, "hello\n");
        }
    }
}

#[test]
fn cross_compilers_make_objects_for_their_machine() {
    for (target, compiler, package, elf_machine) in [
        ("cortex-m0", "arm-none-eabi-gcc", "gcc-arm-none-eabi", 40),
        ("thumbv7em-none-eabihf", "arm-none-eabi-gcc", "gcc-arm-none-eabi", 40),
        ("rv32imac", "riscv64-unknown-elf-gcc", "gcc-riscv64-unknown-elf", 243),
        ("atmega328p", "avr-gcc", "gcc-avr", 83),
    ] {
        if have(compiler, package) {
            let folder = hello();
            let job =
                folder.m2c(["build", "-c", "-Os", "--freestanding", "hello.m", "--target", target]);
            assert_eq!(job.run().success().stderr, "");
            let object = std::fs::read(folder.join("hello.o")).unwrap();
            assert_eq!((&object[..5], object[18]), (&b"\x7fELF\x01"[..], elf_machine), "{target}");
        }
    }
}
