"""A set partition as its blocks, and a partition of a number as its Ferrers diagram."""

from itertools import groupby
from operator import itemgetter

from streamgen.restrictions.variant import Drawing, Structure
from streamgen.seam.pictures import SPAN, Picture, Shape, dot, label


def _blocks_of(found: Structure, has_numbers: bool) -> list[list[int]]:
    """List the blocks by their least elements, or without numbers the largest first."""
    elements = range(len(found.colours))
    firsts = sorted((min(v for u, v in found.arcs if u == at), at) for at in elements)
    blocks = [[at for _, at in block] for _, block in groupby(firsts, itemgetter(0))]
    return blocks if has_numbers else sorted(blocks, key=len, reverse=True)


def _as_blocks(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    blocks, marks, shapes = _blocks_of(found, has_numbers), found.marks(has_numbers), []
    wide, high = SPAN / max(6, len(marks)), min(22, SPAN / len(blocks))
    for row, block in enumerate(blocks):
        y, width = high * (row + 0.5 - len(blocks) / 2), wide * len(block) + 4
        shapes.append(Shape("cell", (-width / 2, y - high / 2 + 1, width, high - 2), "tile block"))
        for place, at in enumerate(block):
            centre, colour = (wide * (place + 0.5 - len(block) / 2), y), found.colour_of(at)
            shapes.append(label(centre, at + 1, colour) if has_numbers else dot(centre, colour))
    text = "".join(f"{{{' '.join(marks[at] for at in block)}}}" for block in blocks)
    return blocks, Picture([text], shapes)


def _as_ferrers_diagram(found: Structure, has_numbers: bool) -> tuple[list[list[int]], Picture]:
    blocks, unit = _blocks_of(found, has_numbers), min(16, SPAN / len(found.colours))
    left, top = -unit * len(blocks[0]) / 2, -unit * len(blocks) / 2
    cells = [
        Shape("cell", (left + unit * x, top + unit * y, unit - 1, unit - 1), "tile")
        for y, block in enumerate(blocks)
        for x in range(len(block))
    ]
    parts = [str(len(block)) for block in blocks]
    return blocks, Picture(["+".join(parts)], cells, " + ".join(parts))


BLOCKS, FERRERS = Drawing("blocks", _as_blocks), Drawing("parts", _as_ferrers_diagram)
