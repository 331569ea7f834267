"""The four directions of an array, the neighbours that they give a cell, and the words for both.

As in the OEIS's names of arrays, a diagonal runs from northwest to southeast, and an antidiagonal
from northeast to southwest.
"""

from collections.abc import Iterable
from typing import TypeAlias

from streamgen.automata.grid_watchers import Cell
from streamgen.names.amounts import listed

Cells: TypeAlias = tuple[Cell, ...]
ROW, COLUMN, DIAGONAL, ANTIDIAGONAL = DIRECTIONS = (0, 1), (1, 0), (1, 1), (1, -1)
STRAIGHT = ROW, COLUMN
KNIGHT = (1, -2), (1, 2), (2, -1), (2, 1)
"""Half of a knight's moves. `both_ways` gives all."""
ADJECTIVES = dict(
    zip(DIRECTIONS, ("horizontal", "vertical", "diagonal", "antidiagonal"), strict=True)
)
_NOUNS = ADJECTIVES | {ROW: "row", COLUMN: "column"}


def in_order(directions: Iterable[Cell]) -> Cells:
    return tuple(sorted(set(directions), key=DIRECTIONS.index))


def both_ways(directions: Iterable[Cell]) -> Cells:
    return tuple(sorted({(way * i, way * j) for i, j in directions for way in (1, -1)}))


def adjectives(directions: Cells) -> str:
    return listed(_named(directions, ADJECTIVES), "or")


def adverbs(directions: Cells, joint: str) -> str:
    return listed([f"{each}ly" for each in _named(directions, ADJECTIVES)], joint)


def lines(directions: Cells, ending: str = "") -> str:
    return listed([each + ending for each in _named(directions, _NOUNS)])


def neighbours(offsets: Cells) -> str:
    """Name the cells at some sorted offsets.

    >>> neighbours(both_ways(STRAIGHT)), neighbours(((-1, 0), (0, -2)))
    ('horizontal or vertical neighbors', 'neighbors at offset (-1,0) or (0,-2)')
    """
    directions = tuple(each for each in DIRECTIONS if each in offsets)
    if offsets in (both_ways(DIRECTIONS), both_ways(KNIGHT)):
        return f"{'king' if directions else 'knight'}-move neighbors"
    if offsets == both_ways(directions):
        return f"{adjectives(directions)} neighbors"
    return f"neighbors at offset {listed([f'({i},{j})' for i, j in offsets], 'or')}"


def _named(directions: Cells, words: dict[Cell, str]) -> list[str]:
    """Without "antidiagonal" beside it, "diagonal" could be taken for both."""
    is_alone = ANTIDIAGONAL not in directions
    return ["nw-se " * (is_alone and each == DIAGONAL) + words[each] for each in directions]
