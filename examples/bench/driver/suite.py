"""Finds, builds and runs every version of every benchmark."""

import hashlib
import random
import shlex
import shutil
import subprocess
import tomllib
from dataclasses import dataclass
from pathlib import Path

from measure import BenchError, Command, Cost, call, measure, median, progress

FOLDER = Path(__file__).resolve().parents[1]

M, WITH_DATA, POSTFIX, VITAMIN = "M", "M with data", "postfix", "Vitamin"
OCAML, CHEZ, C = "OCaml", "Chez", "C"

# OCaml is first because the other outputs are held against its own.
FILES = {
    OCAML: "{}.ml",
    CHEZ: "{}.ss",
    C: "{}.c",
    M: "{}.m",
    WITH_DATA: "with-data.m",
    POSTFIX: "{}.pf",
    VITAMIN: "{}.vc",
}


@dataclass(frozen=True)
class Settings:
    m2c: Path
    flags: str
    build: Path
    rounds: int
    quick: bool


@dataclass(frozen=True)
class Benchmark:
    name: str
    size: int
    quick: int
    integer: bool = False
    reads_text: bool = False

    def sources(self) -> dict[str, Path]:
        paths = {key: FOLDER / self.name / file.format(self.name) for key, file in FILES.items()}
        return {version: path for version, path in paths.items() if path.exists()}


@dataclass(frozen=True)
class Result:
    benchmark: Benchmark
    costs: dict[str, Cost]

    def time_over(self, version: str, other: str) -> float:
        return self.costs[version].seconds / self.costs[other].seconds

    def time_over_best_rival(self, version: str) -> float:
        return max(self.time_over(version, OCAML), self.time_over(version, CHEZ))


def load() -> list[Benchmark]:
    table = tomllib.loads((FOLDER / "programs.toml").read_text(encoding="utf-8"))
    return [Benchmark(name, **fields) for name, fields in table.items()]


def uses_zarith(source: Path) -> bool:
    return "Zarith" in source.read_text(encoding="utf-8")


def has_zarith() -> bool:
    query = ["ocamlfind", "query", "zarith"]
    if not shutil.which(query[0]):
        return False
    return subprocess.run(query, capture_output=True, check=False).returncode == 0


def require_tools(benchmarks: list[Benchmark], settings: Settings) -> None:
    packages = {"cc": "gcc", "time": "time"}
    if benchmarks:
        packages |= {"ocamlopt": "ocaml-nox", "chezscheme": "chezscheme"}
    missing = [package for tool, package in packages.items() if not shutil.which(tool)]
    if any(uses_zarith(each.sources()[OCAML]) for each in benchmarks) and not has_zarith():
        missing += ["ocaml-findlib", "libzarith-ocaml-dev"]
    if missing:
        raise BenchError(f"tools are missing; on Debian: apt-get install {' '.join(missing)}")
    if not settings.m2c.is_file():
        raise BenchError(f"{settings.m2c} is missing: run `cargo build --release`, or pass --m2c")


def rival_recipe(version: str, source: Path) -> tuple[list[str], str]:
    """The command, and its standard input, that turns `main.*` into `program`."""
    if version == C:
        return ["cc", "-O2", "main.c", "-o", "program"], ""
    if version == CHEZ:
        script = '(compile-program "main.ss" "program")'
        return ["chezscheme", "--quiet", "--optimize-level", "2"], script
    zarith = ["ocamlfind", "ocamlopt", "-package", "zarith", "-linkpkg"]
    compiler = zarith if uses_zarith(source) else ["ocamlopt"]
    return [*compiler, "-O3", "-inline", "200", "main.ml", "-o", "program"], ""


def build_rival(version: str, source: Path, settings: Settings) -> Command:
    """Builds afresh only if the source, the recipe or the compiler has changed."""
    command, script = rival_recipe(version, source)
    installed = Path(shutil.which(command[0]) or command[0]).stat().st_mtime
    key = hashlib.sha256(repr((source.read_bytes(), command, script, installed)).encode())
    folder = settings.build / "rivals" / f"{source.name}-{key.hexdigest()[:12]}"
    program = folder / "program"
    if not program.exists():
        folder.mkdir(parents=True, exist_ok=True)
        shutil.copy(source, folder / f"main{source.suffix}")
        messages = call(command, folder, script)
        if not program.exists():
            raise BenchError(f"{source} did not compile:\n{messages}")
    return ["chezscheme", "--program", program] if version == CHEZ else [program]


def build(version: str, source: Path, settings: Settings) -> Command:
    if version in (OCAML, CHEZ, C):
        return build_rival(version, source, settings)
    program = settings.build / source.parent.name / source.name.replace(".", "-")
    program.parent.mkdir(exist_ok=True)
    inputs = [source] if source.suffix == ".m" else [source, FOLDER / "argument.m"]
    call([settings.m2c, "build", *inputs, "-o", program, *shlex.split(settings.flags)])
    return [program]


def text_file(lines: int, settings: Settings) -> Path:
    """Lines of made-up words, a few of them not ASCII."""
    path = settings.build / f"text-{lines}.txt"
    if not path.exists():
        draw = random.Random(1)
        letters = "etaoinshrdlucmfwypvbgk" * 8 + "TAS019é世"
        words = ["".join(draw.choices(letters, k=draw.randint(1, 9))) for _ in range(5000)]
        text = (" ".join(draw.choices(words, k=draw.randint(1, 20))) + "\n" for _ in range(lines))
        path.write_text("".join(text), encoding="utf-8")
    return path


def run_round(
    benchmark: Benchmark, commands: dict[str, Command], settings: Settings
) -> dict[str, Cost]:
    size = benchmark.quick if settings.quick else benchmark.size
    stdin = text_file(size, settings) if benchmark.reads_text else None
    costs, expected = {}, b""
    for version, command in commands.items():
        costs[version], output = measure([*command, str(size)], stdin)
        if version == OCAML:
            expected = output
        if not output or output != expected:
            raise BenchError(
                f"{benchmark.name} {size} printed {output[:200]!r} in {version}, "
                f"but {expected[:200]!r} in OCaml"
            )
    return costs


def run(benchmarks: list[Benchmark], settings: Settings) -> list[Result]:
    """Runs everything once a round, so that a change in the machine's load hits all alike."""
    commands = {}
    for benchmark in benchmarks:
        progress(f"building {benchmark.name}")
        sources = benchmark.sources().items()
        commands[benchmark] = {key: build(key, source, settings) for key, source in sources}
    rounds = []
    for number in range(settings.rounds if benchmarks else 0):
        progress(f"round {number + 1} of {settings.rounds}")
        rounds.append({each: run_round(each, commands[each], settings) for each in benchmarks})
    return [
        Result(each, {key: median([costs[each][key] for costs in rounds]) for key in versions})
        for each, versions in commands.items()
    ]
