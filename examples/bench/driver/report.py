"""Turns measurements into Markdown tables."""

import os
import platform
import re
import shutil
from dataclasses import dataclass
from pathlib import Path
from statistics import geometric_mean

from measure import call
from suite import CHEZ, OCAML, POSTFIX, VITAMIN, WITH_DATA, C, M, Result, Settings


@dataclass(frozen=True)
class Target:
    measure: str
    value: float
    limit: float
    detail: str = ""


def table(rows: list[list[str]]) -> str:
    """The first row is the heading. The first column is flush left, the others flush right."""
    widths = [max(3, *map(len, column)) for column in zip(*rows, strict=True)]
    rule = ["-" * widths[0]] + ["-" * (width - 1) + ":" for width in widths[1:]]
    lines = []
    for first, *rest in [rows[0], rule, *rows[1:]]:
        cells = [first.ljust(widths[0]), *map(str.rjust, rest, widths[1:])]
        lines.append(f"| {' | '.join(cells)} |\n")
    return "".join(lines)


def program_row(result: Result) -> list[str]:
    costs = [result.costs.get(version) for version in (M, OCAML, CHEZ, C)]
    return [
        result.benchmark.name,
        *(f"{cost.seconds:.3f}" if cost else "" for cost in costs),
        f"{result.time_over_best_rival(M):.2f}",
        f"{result.time_over(M, C):.2f}" if C in result.costs else "",
        *(f"{cost.mebibytes:.1f}" if cost else "" for cost in costs),
    ]


def program_tables(results: list[Result]) -> str:
    names = ["m2c", OCAML, CHEZ, C]
    heading = ["program", *(f"{name} s" for name in names), "over best", "over C"]
    heading += [f"{name} MiB" for name in names]
    tables = [table([heading, *map(program_row, results)])]
    others = [
        [f"{result.benchmark.name} in {version}", f"{cost.seconds:.3f}", f"{cost.mebibytes:.1f}"]
        for result in results
        for version, cost in result.costs.items()
        if version in (WITH_DATA, POSTFIX, VITAMIN)
    ]
    if others:
        tables.append(table([["other versions", "m2c s", "m2c MiB"], *others]))
    return "\n".join(tables)


def worst(measure: str, ratios: dict[str, float], limit: float) -> list[Target]:
    if not ratios:
        return []
    name = max(ratios, key=lambda name: ratios[name])
    return [Target(f"{measure}, worst", ratios[name], limit, name)]


def program_targets(results: list[Result]) -> list[Target]:
    if not results:
        return []
    named = {result.benchmark.name: result for result in results}
    over_best = {name: result.time_over_best_rival(M) for name, result in named.items()}
    over_c = {name: each.time_over(M, C) for name, each in named.items() if each.benchmark.integer}
    over_data = {
        name: each.time_over(M, WITH_DATA)
        for name, each in named.items()
        if WITH_DATA in each.costs
    }
    over_m = {
        f"{name} in {version}": each.time_over(version, M)
        for name, each in named.items()
        for version in (POSTFIX, VITAMIN)
        if version in each.costs
    }
    memory = [each.costs[M].mebibytes / each.costs[OCAML].mebibytes for each in results]
    rivals = "time over the faster of OCaml and Chez"
    return [
        Target(f"{rivals}, geometric mean", geometric_mean(over_best.values()), 1.0),
        *worst(rivals, over_best, 2.0),
        *worst("time over C, integer programs", over_c, 1.3),
        *worst("lambda encodings over `data` and `match`", over_data, 1.2),
        *worst("postfix and Vitamin over M", over_m, 1.2),
        Target("peak memory over OCaml's, geometric mean", geometric_mean(memory), 1.0),
    ]


def target_table(targets: list[Target]) -> str:
    rows = [
        [
            each.measure + (f" ({each.detail})" if each.detail else ""),
            f"{each.value:.2f}",
            f"{each.limit:g}",
            "yes" if each.value <= each.limit else "NO",
        ]
        for each in targets
    ]
    return table([["measure", "value", "at most", "met"], *rows])


def processor() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", cpuinfo.read_text() if cpuinfo.exists() else "")
    return model[1] if model else platform.machine()


def conditions(settings: Settings) -> str:
    queries = {"": ["cc", "--version"], "OCaml ": ["ocamlopt", "-version"]}
    queries["Chez Scheme "] = ["chezscheme", "--version"]
    versions = [
        name + call(query).splitlines()[0]
        for name, query in queries.items()
        if shutil.which(query[0])
    ]
    return (
        f"CPU time, user and system, start-up included; the median of {settings.rounds}.\n"
        f"{processor()}, {os.cpu_count()} cores; {'; '.join(versions)}."
    )
