//! Freestanding programs on the emulated Cortex-M0, RV32 and ATmega328P.

pub mod board;

use crate::support::{Program, check_each, programs, root};
use board::{ATMEGA, Board, CORTEX_M0, Image, RV32, boards, firmware_folder};

/// A program of examples/firmware, and what it must print.
fn example(board: &'static Board, name: &str) -> (Image, String) {
    let file = |extension| firmware_folder().join(name).with_extension(extension);
    let image = board.image().set("NAME", name);
    for path in ["m", "c", "in"].map(file).iter().filter(|path| path.exists()) {
        image.copy(path);
    }
    (image, std::fs::read_to_string(file("out")).unwrap())
}

fn on_each_board(check: impl Fn(&'static Board) + Sync) {
    check_each(&boards(), |board| board.name.into(), |board| check(board));
}

#[test]
fn the_lock_obeys_its_serial_line() {
    on_each_board(|board| {
        let (image, expected) = example(board, "lock");
        image.set("HEAP", 512).run().success().prints(&expected);
    });
}

#[test]
fn a_program_pays_only_for_what_it_uses() {
    for (board, quarters) in [(&CORTEX_M0, 4), (&RV32, 5), (&ATMEGA, 8)] {
        for (name, most) in [("blink", 1024), ("lists", 4096)].iter().filter(|_| board.is_there()) {
            let (image, expected) = example(board, name);
            image.run().success().prints(&expected);
            let (flash, ram) = image.size();
            let place = format!("{name} on {}", board.name);
            assert!(flash <= most * quarters / 4, "{place} takes {flash} bytes of flash");
            assert!(ram <= 128, "{place} takes {ram} bytes of RAM");
        }
    }
}

fn source(board: &'static Board, name: &str) -> Image {
    let image = board.image();
    let name = image.copy(&root().join("tests/suite/boards").join(name));
    image.set("PROGRAM", name)
}

#[test]
fn changing_sizes_run_for_ever_in_a_small_heap() {
    on_each_board(|board| {
        // simavr is some fifty times slower than QEMU.
        let thousands = if board.name == ATMEGA.name { 20 } else { 1000 };
        let image = source(board, "churn.m").file("INPUT", "input", format!("{thousands}\n"));
        image.set("HEAP", 1024).run().success().prints(&format!("{thousands} thousand turns\n"));
    });
}

#[test]
fn every_heap_that_is_too_small_gives_an_error_and_a_fresh_start() {
    on_each_board(|board| {
        let image = source(board, "starved.m").set("M2CFLAGS", "-Os --prefix starved_");
        let driver = image.copy(&root().join("tests/suite/boards/starved.c"));
        let outcome = image.set("SOURCES", driver).set("HEAP", 768).run().success();
        let (failures, last) = outcome.stdout.rsplit_once("error: out of memory\n").unwrap();
        assert!(failures.lines().count() > 20, "{outcome}");
        assert!(failures.lines().all(|line| line == "error: out of memory"), "{outcome}");
        assert_eq!(last, "[\"1\" \"1099511627776\" \"1208925819614629174706176\"]\n");
    });
}

#[test]
fn the_stack_limit_holds() {
    on_each_board(|board| {
        for level in ["-O0", "-Os"] {
            let outcome = source(board, "endless.m").set("M2CFLAGS", level).run();
            outcome.fails(70, &[]).prints("1\nerror: stack overflow\n");
        }
    });
}

#[test]
fn constants_stay_in_flash() {
    let numbers: Vec<_> = (0..600).map(|n| n.to_string()).collect();
    let program = format!(
        "(defn count [items n] (if (nil? items) n (count (cdr items) (inc n))))
         (println (count [{}] 0)) (println (count \"{}\" 0))",
        numbers.join(" "),
        "λx".repeat(1000)
    );
    on_each_board(|board| {
        let image = board.image().file("PROGRAM", "a.m", &program).set("HEAP", 128);
        image.run().success().prints("600\n2000\n");
        assert!(image.size().1 <= 128);
    });
}

/// boards/programs.txt says which test programs fit which boards.
#[test]
fn test_programs_agree_with_the_interpreter() {
    let list = std::fs::read_to_string(root().join("tests/suite/boards/programs.txt")).unwrap();
    let (programs, boards) = (programs(), boards());
    let mut runs: Vec<(&Program, &Board)> = Vec::new();
    for line in list.lines().filter(|line| !line.starts_with('#')) {
        let words: Vec<_> = line.split_whitespace().collect();
        let program = programs.iter().find(|program| program.name == words[0]);
        assert!(program.is_some() || std::env::var("M2C_ONLY").is_ok(), "no program {}", words[0]);
        let chosen = boards.iter().filter(|board| words.contains(&board.name));
        runs.extend(chosen.filter_map(|board| Some((program?, *board))));
    }
    check_each(
        &runs,
        |(program, board)| format!("{} on {}", program.name, board.name),
        |(program, board)| run_test_program(program, board),
    );
}

fn run_test_program(program: &Program, board: &'static Board) {
    let image = board.image().file("INPUT", "input", &program.stdin).set("HEAP", board.roomy_heap);
    let source = image.copy(&program.path);
    // Under -Os an error does not name its definition.
    let level = if program.status == 70 { "-O2" } else { "-Os" };
    let flags = format!("{level} {}", program.flags.join(" "));
    let mut outcome = image.set("PROGRAM", source).set("M2CFLAGS", flags).run();
    // A board has one stream, on which an error comes last.
    if let Some(start) = outcome.stdout.rfind("error: ").filter(|_| program.status == 70) {
        outcome.stderr = outcome.stdout.split_off(start);
    }
    program.check(outcome);
}
