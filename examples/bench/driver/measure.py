"""Runs one command, and finds its CPU time and peak memory."""

import os
import resource
import shlex
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

Command = Sequence[str | Path]


class BenchError(Exception):
    """Something that makes the figures meaningless, worded for the user."""


@dataclass(frozen=True)
class Cost:
    seconds: float
    mebibytes: float


def median(costs: Sequence[Cost]) -> Cost:
    seconds = statistics.median(cost.seconds for cost in costs)
    return Cost(seconds, statistics.median(cost.mebibytes for cost in costs))


def progress(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


def failure(command: Command, errors: bytes) -> BenchError:
    line = shlex.join(str(word) for word in command)
    return BenchError(f"`{line}` failed:\n{errors.decode(errors='replace')}")


def call(command: Command, folder: Path | None = None, stdin: str = "") -> str:
    """Runs a command that is not timed, and gives its standard output and error."""
    done = subprocess.run(
        command, cwd=folder, input=stdin.encode(), capture_output=True, check=False
    )
    if done.returncode != 0:
        raise failure(command, done.stdout + done.stderr)
    return (done.stdout + done.stderr).decode(errors="replace")


def children_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def measure(command: Command, stdin: Path | None = None) -> tuple[Cost, bytes]:
    """Gives the cost of a command and all its children, and its standard output.

    A child's peak memory starts at its parent's, which would hide everything smaller than Python.
    So the parent is GNU time, which is tiny.
    """
    with (
        tempfile.NamedTemporaryFile() as peak,
        tempfile.TemporaryFile() as output,
        open(stdin or os.devnull, "rb") as source,
    ):
        timed: Command = ["time", "--format=%M", f"--output={peak.name}", *command]
        before = children_seconds()
        done = subprocess.run(
            timed, stdin=source, stdout=output, stderr=subprocess.PIPE, check=False
        )
        seconds = children_seconds() - before
        if done.returncode != 0:
            raise failure(command, done.stderr + peak.read())
        output.seek(0)
        return Cost(seconds, int(peak.read()) / 1024), output.read()
