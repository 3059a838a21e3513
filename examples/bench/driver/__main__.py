"""Times m2c's programs against OCaml, Chez Scheme and C. Run it as `make bench`."""

import argparse
import os
import sys
from pathlib import Path

import chart
import compiler
import report
import suite
from measure import BenchError

ROOT = Path(__file__).resolve().parents[3]
COMPILER = "compiler"


def parse_arguments(known: list[str]) -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="bench", description=__doc__)
    add = parser.add_argument
    add("names", nargs="*", metavar="NAME", help=f"what to time (default: all): {' '.join(known)}")
    m2c = os.environ.get("M2C", ROOT / "target/release/m2c")
    add("--m2c", type=Path, default=m2c, help="the compiler to measure (default: $M2C, or release)")
    add("--flags", default="", help="more options for `m2c build`, as in --flags='--cc clang'")
    add("--rounds", type=int, default=5, help="runs of each program; the median counts")
    add("--quick", action="store_true", help="use tiny sizes, to check the programs alone")
    add("--build", type=Path, default=ROOT / "target/bench", help="where builds are kept")
    add("--chart", type=Path, metavar="FILE.svg", help="default: chart.svg among the builds")
    arguments = parser.parse_args()
    for name in arguments.names:
        if name not in known:
            parser.error(f"no benchmark is called {name}; there are: {' '.join(known)}")
    if arguments.rounds < 1:
        parser.error("--rounds must be at least 1")
    return arguments


def main() -> None:
    everything = suite.load()
    known = [benchmark.name for benchmark in everything] + [COMPILER]
    arguments = parse_arguments(known)
    names = arguments.names or known
    benchmarks = [benchmark for benchmark in everything if benchmark.name in names]
    settings = suite.Settings(
        m2c=arguments.m2c.resolve(),
        flags=arguments.flags,
        build=arguments.build.resolve(),
        rounds=arguments.rounds,
        quick=arguments.quick,
    )
    suite.require_tools(benchmarks, settings)
    settings.build.mkdir(parents=True, exist_ok=True)

    results = suite.run(benchmarks, settings)
    targets = report.program_targets(results)
    if results:
        print(report.program_tables(results), flush=True)
        path = arguments.chart or settings.build / "chart.svg"
        path.write_text(chart.draw(results), encoding="utf-8")
    if COMPILER in names:
        targets += compiler.targets(settings)
    print(report.target_table(targets))
    print(report.conditions(settings))


if __name__ == "__main__":
    try:
        main()
    except (BenchError, OSError) as error:
        sys.exit(f"error: {error}")
    except KeyboardInterrupt:
        sys.exit(130)
