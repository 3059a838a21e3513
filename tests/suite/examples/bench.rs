//! The benchmarks are right, their driver works, and allocation counts are what is promised.

use super::{Built, NO_LEAK, example, has_extension, statistic};
use crate::support::{Folder, M2C, check_each, entries, have};

/// A small size for each benchmark, and what its OCaml version prints for that.
const EXPECTED: [(&str, u32, &str); 19] = [
    ("backtrack", 30, "11\n"),
    ("church", 5, "170\n"),
    ("collatz", 1000, "178\n"),
    ("derive", 2, "354286\n"),
    ("fib", 20, "6765\n"),
    ("heap", 1000, "996\n"),
    ("interpreter", 15, "610\n"),
    ("merge-sort", 1, "447693309\n"),
    ("monad", 3, "153035\n"),
    ("pi", 50, "31415926535897932384626433832795028841971693993751\n"),
    ("pipeline", 3, "13490666\n"),
    ("primes", 1000, "168\n"),
    ("queens", 7, "40\n"),
    ("red-black", 2000, "1992\n14\n"),
    ("scott", 50, "328\n"),
    ("sort", 1, "932603514\n"),
    ("tak", 6, "7\n"),
    ("text", 100, "1 TWO ONE\n2 \n3 X  3 Sé\n3\n"),
    ("trees", 8, "5981400\n"),
];
const INPUT: &str = "one two\n\nsé 3  x\n";

#[test]
fn every_version_prints_the_right_result() {
    let listed = std::fs::read_to_string(example("bench/programs.toml")).unwrap();
    let mut names: Vec<_> = listed.lines().filter_map(|line| line.split_once(" = {")).collect();
    names.sort();
    assert!(names.iter().map(|(name, _)| *name).eq(EXPECTED.map(|(name, ..)| name)));

    let mut versions = Vec::new();
    for (name, size, output) in EXPECTED {
        let files = entries(&example("bench").join(name)).into_iter();
        let ours = files.filter(|path| ["m", "pf", "vc"].iter().any(|e| has_extension(path, e)));
        versions.extend(ours.map(|path| (path, size, output)));
    }
    check_each(
        &versions,
        |(path, ..)| path.display().to_string(),
        |(path, size, output)| {
            let mut inputs = vec![path.clone()];
            if !has_extension(path, "m") {
                inputs.push(example("bench/argument.m"));
            }
            let built = Built::quickly(&inputs);
            built
                .job()
                .arg(size.to_string())
                .stdin(INPUT)
                .run()
                .fails(0, &[NO_LEAK])
                .prints(output);
        },
    );
}

/// How many more allocations a probe makes for 1,000 more items, and for one more pass over 1,000.
fn extra_allocations(probe: &str) -> (u64, u64) {
    let built = Built::quickly(&[example("bench/allocations").join(probe)]);
    let count = |items: u32, passes: u32| {
        let outcome = built.job().args([items, passes].map(|n| n.to_string())).run();
        statistic(&outcome.fails(0, &[NO_LEAK]), "allocations")
    };
    let base = count(1000, 1);
    (count(2000, 1) - base, count(1000, 2) - base)
}

#[test]
fn a_list_of_lambdas_takes_one_allocation_an_item_and_none_to_walk() {
    assert_eq!(extra_allocations("encoded-list.m"), (1000, 0));
}

#[test]
fn map_over_an_unshared_list_allocates_nothing() {
    assert_eq!(extra_allocations("map.m"), (1000, 0));
}

#[test]
fn insertion_into_an_unshared_tree_allocates_only_the_new_node() {
    assert_eq!(extra_allocations("insert.m"), (1000, 0));
}

#[test]
fn the_driver_prints_every_target_and_draws_a_chart() {
    let tools = [
        ("python3", "python3"),
        ("time", "time"),
        ("ocamlopt", "ocaml-nox"),
        ("chezscheme", "chezscheme"),
        ("tcc", "tcc"),
    ];
    if !tools.iter().all(|(tool, package)| have(tool, package)) {
        return;
    }
    let folder = Folder::new();
    let options = ["--m2c", M2C, "--build=.", "--quick", "--rounds=1", "--flags=--cc tcc"];
    let driver = folder.command(example("bench/run")).args(options);
    let report = driver.args(["fib", "scott", "text", "compiler"]).stdout();
    let targets = report.lines().filter(|line| line.ends_with("yes |") || line.ends_with("NO |"));
    assert_eq!(targets.count(), 14, "{report}");
    assert!(folder.read("chart.svg").contains(">scott</text>"));
}
