"""A set partition as its blocks, and a partition of a number as its Ferrers diagram."""

from collections.abc import Sequence
from itertools import accumulate, groupby, zip_longest
from operator import itemgetter
from typing import Any

from streamgen.families.partitions.division import LIST, Division
from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import SPAN, Picture, Point, Shape, dot, label


def notation(variant: Division, pairs: Sequence[tuple[Any, int]]) -> str:
    """Write parts or blocks, each of which comes with its kind, or with 0 if there are none."""
    if variant.has_overlines:
        return "+".join(str(size) + "'" * kind for size, kind in pairs)
    if variant.is_of_a_number:
        return "+".join(f"{size}{_subscript(kind)}" for size, kind in pairs)
    left, right = "()" if variant.noun is LIST else "{}"
    texts = (f"{left}{','.join(map(str, block))}{right}{_subscript(k)}" for block, k in pairs)
    return (" | " if variant.is_ordered else " ").join(texts)


def picture(variant: Division, pairs: Sequence[tuple[Any, int]]) -> Picture:
    """Draw the same. A kind is a tint and a number, and an overline is a tinted corner."""
    parts, text = [part for part, _ in pairs], notation(variant, pairs)
    tints = [_tint(kind - 1) for _, kind in pairs]
    if variant.has_overlines:
        # Of the rows of one length, only the lowest ends in a corner.
        rows = zip_longest(parts, parts[1:])
        tints = [_tint(size != below and (size, 1) in pairs) for size, below in rows]
        shapes = ferrers_diagram(parts, tints, only_last=True)
    elif variant.is_of_a_number:
        shapes = ferrers_diagram(parts, tints)
        shapes += _kinds([shapes[end - 1] for end in accumulate(parts)], pairs)
    else:
        shapes, centres = _rows(list(map(len, parts)), tints)
        shapes += _kinds(shapes, pairs)
        shapes += map(label, centres, (each for block in parts for each in block))
    return Picture([text], shapes, data={"atoms": {}, "layout": parts})


def ferrers_diagram(
    sizes: Sequence[int], tints: Sequence[str] = (), only_last: bool = False
) -> list[Shape]:
    """Draw a row of cells for each part, row by row."""
    unit = min(16, SPAN / sum(sizes))
    left, top = -unit * sizes[0] / 2, -unit * len(sizes) / 2
    return [
        Shape(
            "cell",
            (left + unit * x, top + unit * y, unit - 1, unit - 1),
            f"tile{tints[y] if tints and (x == size - 1 or not only_last) else ''}",
        )
        for y, size in enumerate(sizes)
        for x in range(size)
    ]


def _kinds(ends: Sequence[Shape], pairs: Sequence[tuple[Any, int]]) -> list[Shape]:
    """Write each row's kind after its last cell, since there may be more kinds than tints."""
    cells = zip((each.at for each in ends), pairs, strict=True)
    return [label((x + wide + 6, y + high / 2), k) for (x, y, wide, high), (_, k) in cells if k]


def _subscript(kind: int) -> str:
    return f"_{kind}" if kind else ""


def _tint(number: int) -> str:
    """The page has three tints, so they come round again after the plain one."""
    return f" letter-{number % 4}" if number > 0 and number % 4 else ""


def _rows(sizes: Sequence[int], tints: Sequence[str] = ()) -> tuple[list[Shape], list[Point]]:
    """Draw a box for each block, one below another, and give the places of their elements."""
    wide, high = SPAN / max(6, sum(sizes)), min(22, SPAN / len(sizes))
    boxes, centres = [], list[Point]()
    for row, size in enumerate(sizes):
        y, width = high * (row + 0.5 - len(sizes) / 2), wide * size + 4
        style = f"tile{(tints and tints[row]) or ' block'}"
        boxes.append(Shape("cell", (-width / 2, y - high / 2 + 1, width, high - 2), style))
        centres += ((wide * (place + 0.5 - size / 2), y) for place in range(size))
    return boxes, centres


def _blocks_of(found: Structure, has_numbers: bool) -> list[list[int]]:
    """List the blocks by their least elements, or without numbers the largest first."""
    elements = range(len(found.colours))
    firsts = sorted((min(v for u, v in found.arcs if u == at), at) for at in elements)
    blocks = [[at for _, at in block] for _, block in groupby(firsts, itemgetter(0))]
    return blocks if has_numbers else sorted(blocks, key=len, reverse=True)


def _as_blocks(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    blocks, marks = _blocks_of(found, has_numbers), found.marks(has_numbers)
    shapes, centres = _rows(list(map(len, blocks)))
    for centre, at in zip(centres, (at for block in blocks for at in block), strict=True):
        colour = found.colour_of(at)
        shapes.append(label(centre, at + 1, colour) if has_numbers else dot(centre, colour))
    text = "".join(f"{{{' '.join(marks[at] for at in block)}}}" for block in blocks)
    return blocks, Picture([text], shapes)


def _as_ferrers_diagram(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    blocks = _blocks_of(found, has_numbers)
    sizes = list(map(len, blocks))
    text = "+".join(map(str, sizes))
    return blocks, Picture([text], ferrers_diagram(sizes), text.replace("+", " + "))


BLOCKS, FERRERS = Drawing("blocks", _as_blocks), Drawing("parts", _as_ferrers_diagram)
