"""Draws each program's time as bars, with the faster of OCaml and Chez at 1."""

from statistics import geometric_mean

from suite import CHEZ, OCAML, M, Result

SERIES = [(M, "m2c", "#0b62d6"), (OCAML, "OCaml", "#e69f00"), (CHEZ, "Chez Scheme", "#9aa3ad")]
WIDTH, LEFT, TOP = 720, 130, 70
BAR, GROUP = 7, 30
UNIT = 180
LONGEST = 3


def label(x: float, y: float, text: str, attributes: str = "") -> str:
    return f'<text x="{x:g}" y="{y:g}" {attributes}>{text}</text>'


def box(x: float, y: float, width: float, height: float, colour: str) -> str:
    return f'<rect x="{x:g}" y="{y:g}" width="{width:.1f}" height="{height:g}" fill="{colour}"/>'


def heading() -> list[str]:
    title = "CPU time over the faster of OCaml and Chez Scheme (shorter is better)"
    parts = [label(LEFT, 22, title, 'font-size="14" font-weight="bold"')]
    for index, (_, name, colour) in enumerate(SERIES):
        x = LEFT + 80 * index
        parts += [box(x, 33, 10, 10, colour), label(x + 15, 42, name)]
    return parts


def grid(height: int) -> list[str]:
    parts = []
    for ratio in range(LONGEST + 1):
        x = LEFT + UNIT * ratio
        parts.append(box(x, TOP - 4, 1, height - TOP, "#555" if ratio == 1 else "#ddd"))
        parts.append(label(x, TOP - 8, str(ratio), 'text-anchor="middle"'))
    return parts


def group(y: int, name: str, ratios: list[float]) -> list[str]:
    """A bar that would leave the chart is cut short, and has its figure beside it, as m2c's do."""
    parts = [label(LEFT - 8, y + 15, name, 'text-anchor="end"')]
    for index, ((version, _, colour), ratio) in enumerate(zip(SERIES, ratios, strict=True)):
        top, width = y + BAR * index, UNIT * min(ratio, LONGEST)
        parts.append(box(LEFT, top, width, BAR - 1, colour))
        if version == M or ratio > LONGEST:
            style = f'font-size="9" fill="{colour}"'
            parts.append(label(round(LEFT + width + 4), top + BAR - 1, f"{ratio:.2f}", style))
    return parts


def draw(results: list[Result]) -> str:
    rows = {
        result.benchmark.name: [result.time_over_best_rival(version) for version, _, _ in SERIES]
        for result in results
    }
    means = [geometric_mean(column) for column in zip(*rows.values(), strict=True)]
    rows = {'<tspan font-weight="bold">geometric mean</tspan>': means} | rows
    height = TOP + GROUP * len(rows) + 4
    parts = [box(0, 0, WIDTH, height, "white"), *heading(), *grid(height)]
    for index, (name, ratios) in enumerate(rows.items()):
        parts += group(TOP + GROUP * index, name, ratios)
    opening = (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" '
        f'viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="12" fill="#222">'
    )
    return "\n".join([opening, *parts, "</svg>\n"])
