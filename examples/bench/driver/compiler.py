"""Measures m2c itself, and counts what its programs allocate."""

import random
import re
from collections.abc import Sequence
from pathlib import Path

from measure import BenchError, Command, Cost, call, measure, median, progress
from report import Target
from suite import FOLDER, Settings

C_HELLO = '#include <stdio.h>\nint main(void) { puts("Hello, world!"); return 0; }\n'

# Each is a function from an integer to an integer, which calls the definitions {a} and {b}.
BODIES = [
    "(if (lt? n {k}) ({a} (add n {j})) ({b} (mod n {k})))",
    "(let [x ({a} n) y (mul x {j})] (cond [(gt? y {k}) (sub y n)] [else ({b} y)]))",
    "(match (shape-of n) [dot ({a} {j})] [(line x) (add x {k})] [(box w h) ({b} (mul w h))])",
    "(sum (map (fn x (add ({a} x) {k})) [n ({b} {j})]))",
    "(letrec [go (fn [i t] (if (0? i) ({a} t) (go (dec i) (add t {k}))))] (go {j} ({b} n)))",
    "((pair ({a} n) {k}) (fn [x y] (max x ({b} (div y {j})))))",
    '(add (length (concat ["item {k}: " (show ({a} n))])) ({b} {j}))',
    "(match (range 0 (mod n {j})) [nil ({a} {k})] [(cons h t) (add ({b} h) (length t))])",
]

PREAMBLE = """(data shape dot (line length) (box width height))
(defn shape-of [n] (match (mod n 3) [0 dot] [1 (line n)] [_ (box n 2)]))
(def main (do [words args] (println (f0 (length words)))))
"""


def many_definitions(count: int) -> str:
    """A tree of calls that reaches every definition, with shared helpers at its leaves."""
    draw = random.Random(1)
    helpers = count // 20
    callers = count - helpers
    lines = [PREAMBLE]
    for index in range(callers):
        a, b = (
            f"f{child}" if child < callers else f"helper{child % helpers}"
            for child in (2 * index + 1, 2 * index + 2)
        )
        body = draw.choice(BODIES).format(a=a, b=b, j=draw.randint(2, 9), k=draw.randint(10, 999))
        lines.append(f"(defn f{index} [n] {body})\n")
    for index in range(helpers):
        lines.append(f"(defn helper{index} [n] (mod (add (mul n {index + 2}) 7) 1009))\n")
    return "".join(lines)


def interleave(commands: Sequence[Command], rounds: int) -> list[Cost]:
    costs = [[measure(command)[0] for command in commands] for _ in range(rounds)]
    return [median(column) for column in zip(*costs, strict=True)]


def hello(settings: Settings, folder: Path) -> Target:
    progress("building hello")
    (folder / "hello.c").write_text(C_HELLO)
    m2c: Command = [settings.m2c, "build", FOLDER.parent / "hello.m", "-o", folder / "hello-m"]
    cc: Command = ["cc", "-O2", folder / "hello.c", "-o", folder / "hello-c"]
    ours, theirs = interleave([m2c, cc], 3 * settings.rounds)
    if call([folder / "hello-m"]) != call([folder / "hello-c"]):
        raise BenchError("the two hellos print different things")
    detail = f"{ours.seconds:.3f} s, {theirs.seconds:.3f} s"
    return Target("`build` of hello over `cc -O2`'s", ours.seconds / theirs.seconds, 5, detail)


def scaling(settings: Settings, folder: Path) -> list[Target]:
    few, many = (20, 200) if settings.quick else (2_000, 20_000)
    progress(f"emitting {few:,} and {many:,} definitions")
    commands: list[Command] = []
    for count in (few, many):
        source = folder / f"definitions-{count}.m"
        source.write_text(many_definitions(count))
        commands.append([settings.m2c, "emit", source, "-o", source.with_suffix(".c")])
    small, large = interleave(commands, settings.rounds)

    progress(f"compiling the C of {many:,} definitions, once")
    program = folder / f"definitions-{many}"
    cc, _ = measure(["cc", "-O2", program.with_suffix(".c"), "-o", program])
    if call([program]) != call([settings.m2c, "eval", program.with_suffix(".m")]):
        raise BenchError(f"{program} and the interpreter print different things")

    growth = f"`emit` of {many:,} definitions over {few:,}"
    times = f"{large.seconds:.2f} s, {small.seconds:.2f} s"
    sizes = f"{large.mebibytes:.0f} MiB, {small.mebibytes:.0f} MiB"
    share = f"`emit` of {many:,} definitions over `cc -O2` of their C"
    return [
        Target(f"{growth}, time", large.seconds / small.seconds, 13, times),
        Target(f"{growth}, memory", large.mebibytes / small.mebibytes, 13, sizes),
        Target(share, large.seconds / cc.seconds, 0.2, f"{cc.seconds:.1f} s"),
    ]


def allocations(settings: Settings, folder: Path) -> list[Target]:
    """Each probe works on `items` items and then repeats one step `passes` times."""

    def counts(probe: str) -> tuple[float, float]:
        program = folder / probe
        source = FOLDER / "allocations" / f"{probe}.m"
        call([settings.m2c, "build", "--stats", source, "-o", program])

        def count(items: int, passes: int) -> int:
            stats = call([program, str(items), str(passes)])
            return int(re.findall(r"allocations=(\d+)", stats)[0])

        base = count(1000, 1)
        return (count(2000, 1) - base) / 1000, (count(1000, 2) - base) / 1000

    progress("counting allocations")
    build, walk = counts("encoded-list")
    return [
        Target("allocations an item, to build a list of lambdas", build, 1),
        Target("allocations an item, to walk it", walk, 0),
        Target("allocations an item, to `map` over an unshared list", counts("map")[1], 0),
        Target("allocations an insert, into an unshared tree", counts("insert")[0], 1),
    ]


def targets(settings: Settings) -> list[Target]:
    folder = settings.build / "compiler"
    folder.mkdir(exist_ok=True)
    return [*allocations(settings, folder), hello(settings, folder), *scaling(settings, folder)]
