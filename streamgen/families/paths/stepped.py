"""The paths that are given by their steps: from left to right, towards a corner, or anywhere."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from math import gcd

from streamgen.automata.lattice import Axis, Move
from streamgen.families.paths.classical import BRIDGE, EXCURSION, JOINTS, MEANDER
from streamgen.families.paths.species import PathSpecies, Step, Vector, written
from streamgen.names.amounts import Size

_NOUNS = {EXCURSION: "excursions", MEANDER: "meanders", BRIDGE: "bridges"}
NORTH_EAST = frozenset({(0, 1), (1, 0)})
REGIONS = {
    "the plane": (None, None),
    "the upper half-plane": (None, 0),
    "the quarter plane": (0, 0),
    "space": (None, None, None),
    "the first octant": (0, 0, 0),
}
"""The floor of each coordinate."""
ENDS: dict[tuple[int | None, ...], str] = {(0, None): "on the y-axis", (None, 0): "on the x-axis"}


def directed(vectors: Iterable[Vector], axis: Axis, length: Size | None = None) -> PathSpecies:
    """Paths from left to right, whose length is their width. By default it is any that they have.

    >>> directed([(1, 1), (1, -2)], EXCURSION).objects
    'excursions of length 3n with steps (1,-2), (1,1),'
    """
    steps = [Step((x, y), Move(x, (y,))) for x, y in sorted(vectors)]
    length = length or Size(_period(steps, (axis,)))
    if axis in _NOUNS:
        return _species(f"{_NOUNS[axis]} of length {length}", steps, "", (axis,), length, True)
    target = f"the line x = {length}" if axis.end is None else written((length, axis.end))
    tail = "" if axis.floor is None else f"staying on or above y = {axis.floor}"
    return _species(f"lattice paths from (0,0) to {target}", steps, tail, (axis,), length, True)


def cornered(vectors: Iterable[Vector], corner: Sequence[Size], side: str = "") -> PathSpecies:
    """Paths to a point such as (n,n), whose steps have no negative coordinate.

    The length is the sum of the coordinates. To (pn + a, qn + b), the axis is q x - p y, which
    ends at q a - p b whatever n is. The `side` of the line y = x that is barred is "above" or
    "below".
    """
    first, sign = corner[0], -1 if side == "below" else 1

    def shift(vector: Sequence[int]) -> Vector:
        pairs = zip(corner[1:], vector[1:], strict=True)
        return tuple(sign * (size.times * vector[0] - first.times * each) for size, each in pairs)

    steps = [Step(each, Move(sum(each), shift(each))) for each in sorted(vectors)]
    axes = tuple(Axis(0 if side else None, end) for end in shift([size.plus for size in corner]))
    length = Size(sum(size.times for size in corner), sum(size.plus for size in corner))
    head = f"lattice paths from {written((0,) * len(corner))} to {written(tuple(corner))}"
    return _species(head, steps, side and f"never going {side} the line y = x", axes, length)


def walks(
    vectors: Iterable[Vector], region: str, end: Sequence[int | None], length: Size | None = None
) -> PathSpecies:
    """Walks whose length is their number of steps. A coordinate of the `end` may be free.

    >>> walks([(1, 1), (-1, 0), (0, -1)], "the quarter plane", (0, 0)).objects
    'walks of 3n steps in the quarter plane with steps (-1,0), (0,-1), (1,1), ending at (0,0),'
    """
    steps, end = [Step(each, Move(1, each)) for each in sorted(vectors)], tuple(end)
    axes = tuple(Axis(*each) for each in zip(REGIONS[region], end, strict=True))
    length = length or Size(_period(steps, axes))
    tail = "" if set(end) == {None} else f"ending {ENDS.get(end) or f'at {written(end)}'}"
    head = f"walks of {length} steps in {region}"
    return replace(_species(head, steps, tail, axes, length), is_walk=True)


def _species(
    head: str,
    steps: list[Step],
    tail: str,
    axes: tuple[Axis, ...],
    length: Size,
    has_heights: bool = False,
) -> PathSpecies:
    listed = ", ".join(filter(None, [*(step.name for step in steps), tail]))
    objects = f"{head} with steps {listed},"
    return PathSpecies(objects, 0, (), tuple(steps), axes, length, has_heights, joints=JOINTS)


def _period(steps: Sequence[Step], axes: Sequence[Axis]) -> int:
    """A number that divides the length of every path, where each end is free or 0.

    Euclid's algorithm on each coordinate that must end at 0 leaves a basis of the sums of steps
    in which they all vanish. The period is the greatest common divisor of their widths.
    """
    rows = [[*step.move.shift, step.move.width] for step in steps]
    for place in (at for at, axis in enumerate(axes) if axis.end == 0):
        while len(moving := sorted((r for r in rows if r[place]), key=lambda r: abs(r[place]))) > 1:
            least, other = moving[:2]
            times = other[place] // least[place]
            other[:] = [a - times * b for a, b in zip(other, least, strict=True)]
        rows = [row for row in rows if not row[place]]
    return gcd(*(row[-1] for row in rows)) or 1
