"""The statistics of tilings, sets and colourings.

The one that is an object's weight has no `what`. That of the others is some tiles, a `Direction`
or a colour.
"""

import re
from collections.abc import Iterator
from enum import Enum
from functools import lru_cache
from itertools import groupby
from operator import attrgetter

from streamgen.families.grids.boards.polyominoes import NOUNS, SHAPES, Tile
from streamgen.seam.statistics import Statistic

MOST_ACROSS = 4
"""The triangles of wider boards are not mined."""
_SIZE = ("size", "sizes", "cardinality", "elements")
VERTICES = Statistic("vertices", "vertex", synonyms=("nodes", "node"), loose_synonyms=_SIZE)
EDGES = Statistic("edges", "edge", loose_synonyms=_SIZE)
TILES = Statistic("tiles", "tile")


class Direction(Enum):
    """How a domino lies on a flat board. Its value is the number of columns that it meets."""

    VERTICAL = 1
    HORIZONTAL = 2


DIRECTED = tuple(
    Statistic(f"{each.name.lower()} dominoes", f"{each.name.lower()} domino", each)
    for each in Direction
)


def of_pieces(piece: str) -> Statistic:
    return Statistic(f"{piece}s", piece, loose_synonyms=("pieces", "vertices", *_SIZE))


def of_colour(colour: int) -> Statistic:
    """All the colours have one triangle, so "a color" is the first."""
    return Statistic(
        f"vertices of color {colour}",
        f"vertex of color {colour}",
        colour,
        synonyms=(f"vertices colored {colour}", f"nodes of color {colour}"),
        loose_synonyms=(f"color {colour}", *("color", "a color") * (colour == 1)),
    )


@lru_cache(1 << 10)
def of_kinds(tiles: frozenset[Tile]) -> tuple[Statistic, ...]:
    """List each kind of tile, and the polyominoes of each area, unless they are all the tiles.

    >>> [each.noun for each in of_kinds(frozenset([*SHAPES[1].values(), *SHAPES[3].values()]))]
    ['monominoes', 'straight trominoes', 'right trominoes', 'trominoes']
    """
    return tuple(
        Statistic(noun, re.sub("(?<=o)es$|s$", "", noun), some)
        for noun, some in _kinds(tiles)
        if some != tiles
    )


def _kinds(tiles: frozenset[Tile]) -> Iterator[tuple[str, frozenset[Tile]]]:
    for area, same in groupby(sorted(tiles), attrgetter("area")):
        group = list(same)
        yield from ((each.words, frozenset([each])) for each in group)
        if group[1:] and area in SHAPES:
            yield NOUNS[area], frozenset(group)
