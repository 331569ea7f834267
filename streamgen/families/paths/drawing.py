"""A path on its grid, and for a terminal as a range of mountains where its steps allow."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, chain, pairwise
from math import ceil, floor

from streamgen.families.paths.species import Vector
from streamgen.seam.pictures import SPAN, Picture, Point, Shape

_COLOURS = ("", "red", "blue", "green", "gold", "violet", "brown")
_STROKES: dict[Vector, str] = {(1, 1): "/", (1, -1): "\\", (1, 0): "_", (2, 0): "__"}


def drawn(steps: Sequence[tuple[Vector, int]], text: str, possible: Iterable[Vector]) -> Picture:
    """Each step comes with its colour. A third coordinate is drawn askew, into the page.

    The text has mountains only if every `possible` step has a stroke, so that a list is uniform.
    """
    flat = [(x + 0.5 * sum(z), y + 0.3 * sum(z)) for (x, y, *z), _ in steps]
    points = list(accumulate(flat, lambda p, q: (p[0] + q[0], p[1] + q[1]), initial=(0.0, 0.0)))
    across, up = (
        range(floor(min(each)), max(ceil(max(each)), 1) + 1) for each in zip(*points, strict=True)
    )
    unit = min(24, SPAN / (len(across) - 1), SPAN / (len(up) - 1))

    def at(x: float, y: float) -> Point:
        return unit * (x - (across[0] + across[-1]) / 2), unit * ((up[0] + up[-1]) / 2 - y)

    grid = [(*at(x, up[0]), *at(x, up[-1])) for x in across]
    grid += [(*at(across[0], y), *at(across[-1], y)) for y in up]
    corners, radius = [at(*each) for each in _apart(points)], min(2, unit / 5)
    shapes = [Shape("line", each, "string") for each in grid]
    shapes.append(Shape("line", list(chain(*corners))))
    shapes += (Shape("node", (*each, radius), "vertex") for each in corners[1:])
    shapes.append(Shape("node", (*corners[0], 1.5 * radius), "start"))
    for ((x, y), (to_x, to_y)), (_, colour) in zip(pairwise(corners), steps, strict=True):
        if colour:
            middle = (x + to_x) / 2, (y + to_y) / 2, 1.5 * radius
            shapes.append(Shape("node", middle, f"vertex {_COLOURS[colour % len(_COLOURS)]}"))
    has_strokes = steps and all(each in _STROKES for each in possible)
    rows = _mountains([vector for vector, _ in steps]) if has_strokes else []
    return Picture([text, *rows], shapes, text)


def _apart(points: Sequence[Point]) -> Iterator[Point]:
    """Move each further visit of a point a little aside, so that a retraced step can be seen.

    >>> list(_apart([(0, 0), (1, 0), (0, 0)]))
    [(0.0, 0.0), (1.0, 0.0), (0.25, 0.125)]
    """
    visits = Counter[Point]()
    for x, y in points:
        yield x + visits[x, y] / 4, y + visits[x, y] / 8
        visits[x, y] += 1


def _mountains(vectors: Sequence[Vector]) -> list[str]:
    r"""Draw steps that go right and rise or fall by at most 1.

    >>> print("\n".join(_mountains([(1, 1), (2, 0), (1, -1), (1, 1), (1, -1)])))
     __
    /  \/\
    """
    heights = pairwise(accumulate((rise for _, rise in vectors), initial=0))
    strokes = [(min(ends), _STROKES[each]) for ends, each in zip(heights, vectors, strict=True)]
    rows = range(max(strokes)[0], min(strokes)[0] - 1, -1)
    return ["".join(s if at == row else " " * len(s) for at, s in strokes).rstrip() for row in rows]
