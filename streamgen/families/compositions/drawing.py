"""A composition as bars side by side, and a cyclic one as beads on a string."""

from collections.abc import Sequence
from itertools import accumulate

from streamgen.seam.pictures import SPAN, STRIP, Picture, Shape, label, on_circle


def as_sum(parts: Sequence[int]) -> str:
    return "+".join(map(str, parts))


def bars(parts: Sequence[int]) -> Picture:
    """Each part is a bar of its length."""
    n, shapes = sum(parts), []
    unit = min(18, SPAN / n)
    for part, end in zip(parts, accumulate(parts), strict=True):
        left, width = unit * (end - part - n / 2), unit * part
        shapes.append(Shape("cell", (left, -10, width - 1.5, 20), "tile"))
        shapes.append(label((left + width / 2 - 1, 0), part))
    return Picture([as_sum(parts)], shapes, as_sum(parts).replace("+", " + "), STRIP)


def beads(parts: Sequence[int]) -> Picture:
    """The parts go clockwise from the top."""
    shapes = [Shape("node", (0, 0, 32), "string")]
    for place, part in enumerate(parts):
        centre = on_circle(place, len(parts), 32)
        shapes += Shape("node", (*centre, 10), "tile"), label(centre, part)
    return Picture([as_sum(parts)], shapes)
