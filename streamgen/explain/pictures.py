"""A family's objects as small pictures in a terminal, from the JSON of `explain.objects`."""

from itertools import zip_longest
from math import cos, pi, sin
from typing import Any

_GAP = 3
_WIDTH = 84


def gallery(found: dict[str, Any]) -> list[str]:
    """The objects side by side, in as many rows as they need."""
    pictures = [_picture(model, found) for model in found["models"]]
    width = max((len(line) for picture in pictures for line in picture), default=0) + _GAP
    across, lines = max(1, _WIDTH // width), []
    for start in range(0, len(pictures), across):
        rows = list(zip_longest(*pictures[start : start + across], fillvalue=""))
        lines += [""] * (bool(start) and len(rows) > 1)
        lines += ("".join(cell.ljust(width) for cell in row).rstrip() for row in rows)
    return lines


def _picture(model: dict[str, Any], found: dict[str, Any]) -> list[str]:
    layout, drawing = model["layout"], found["drawing"]
    red = {at for name in found["colours"] for [at] in model["atoms"].get(name, ())}
    has_numbers = found["ordered"] or layout is None
    marks = [
        f"{at + 1}{'*' * (at in red)}" if has_numbers else "o*"[at in red]
        for at in range(found["n"])
    ]
    arcs = model["atoms"].get("B", [])
    match drawing:
        case "word":
            lines = ["".join(map(str, layout))]
        case "necklace":
            lines = _ring(layout)
        case "composition":
            lines = ["+".join(map(str, layout))]
        case "parts":
            lines = ["+".join(str(len(block)) for block in layout)]
        case "permutation" | "blocks":
            brackets = "({})" if drawing == "permutation" else "{{{}}}"
            lines = ["".join(brackets.format(" ".join(marks[at] for at in g)) for g in layout)]
        case "tree" | "rooted tree":
            lines = [line for tree in layout for line in _branches(tree, marks)]
        case _:
            joint, shown = (
                ("-", [a for a in arcs if a[0] < a[1]]) if found["graphs"] else (">", arcs)
            )
            alone = [mark for at, mark in enumerate(marks) if all(at not in arc for arc in arcs)]
            lines = [" ".join([*(f"{marks[u]}{joint}{marks[v]}" for u, v in shown), *alone])]
    if not (found["ordered"] or found["unlabelled"]):
        lines[0] += f"  x{model['labellings']}"
    return lines


def _ring(letters: list[int]) -> list[str]:
    """Clockwise from the top."""
    radius = 1 if len(letters) <= 4 else 2
    grid = [[" "] * (4 * radius + 1) for _ in range(2 * radius + 1)]
    for place, letter in enumerate(letters):
        angle = 2 * pi * place / len(letters)
        row, column = round(radius * (1 - cos(angle))), round(2 * radius * (1 + sin(angle)))
        grid[row][column] = str(letter)
    return [line for row in grid if (line := "".join(row).rstrip())]


def _branches(tree: list[Any], marks: list[str]) -> list[str]:
    lines = [marks[tree[0]]]
    for place, subtree in enumerate(tree[1:], 2):
        first, *rest = _branches(subtree, marks)
        is_last = place == len(tree)
        lines += [f"{'└' if is_last else '├'}─{first}"]
        lines += (f"{' ' if is_last else '│'} {line}" for line in rest)
    return lines
