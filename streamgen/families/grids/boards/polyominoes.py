"""The tiles, and how a set of them is written. A tile may be turned and flipped."""

from collections.abc import Collection
from itertools import groupby, product
from typing import NamedTuple

from streamgen.automata.frontier.tiles import Cells
from streamgen.names.amounts import listed

NOUNS = ("", "monominoes", "dominoes", "trominoes", "tetrominoes", "pentominoes", "hexominoes")


class Tile(NamedTuple):
    area: int
    letter: str
    """The letter that it looks like, unless it is a rectangle or a brick."""
    sides: tuple[int, ...]
    """Those of the least box that holds it, in rising order."""
    cells: Cells

    @property
    def words(self) -> str:
        if self.area < 3:
            return NOUNS[self.area]
        if self.area == 3:
            return f"{'right' if self.letter else 'straight'} trominoes"
        if self.letter:
            return f"{self.letter} {NOUNS[self.area]}"
        if self.sides[0] > 1:
            return f"{' X '.join(map(str, self.sides))} bricks"
        return f"{self.sides[1]} X {self.sides[2]} tiles"


def brick(*sides: int) -> Tile:
    """A rectangle, or with three sides a brick."""
    a, b, c = sorted([1, *sides][-3:])
    return Tile(a * b * c, "", (a, b, c), tuple(product(range(a), range(b), range(c))))


def _drawn(letter: str, picture: str) -> Tile:
    rows = picture.split()
    cells = [(x, 0, y) for y, row in enumerate(rows) for x, mark in enumerate(row) if mark == "#"]
    return Tile(len(cells), letter, (1, *sorted([len(rows), len(rows[0])])), tuple(sorted(cells)))


_PICTURES = {
    3: {"L": "#. ##"},
    4: {"L": "#.. ###", "T": "### .#.", "Z": "##. .##"},
    5: {
        "F": ".## ##. .#.",
        "L": "#... ####",
        "N": "##.. .###",
        "P": "### ##.",
        "T": "### .#. .#.",
        "U": "#.# ###",
        "V": "#.. #.. ###",
        "W": "#.. ##. .##",
        "X": ".#. ### .#.",
        "Y": ".#.. ####",
        "Z": "##. .#. .##",
    },
}
SHAPES: dict[int, dict[str, Tile]] = {
    area: {"I": brick(1, area)}
    | ({"O": brick(2, 2)} if area == 4 else {})
    | {letter: _drawn(letter, picture) for letter, picture in _PICTURES.get(area, {}).items()}
    for area in range(1, 6)
}
"""The polyominoes of each area, by their letters."""


def squares(least: int, most: int) -> frozenset[Tile]:
    return frozenset(brick(k, k) for k in range(least, most + 1))


def in_words(tiles: Collection[Tile], rows: int) -> str:
    """Write a set of tiles for a board of so many rows.

    >>> in_words([brick(2, 2), *SHAPES[3].values(), SHAPES[5]["U"], SHAPES[5]["P"]], 5)
    'trominoes of any shape, 2 X 2 tiles and pentominoes of shapes P, U'
    """
    if rows > 2 and set(tiles) == squares(1, rows):
        return "integer-sided square tiles"
    texts = []
    for area, same in groupby(sorted(tiles), lambda each: each.area):
        group = list(same)
        letters = sorted(letter for letter, each in SHAPES.get(area, {}).items() if each in group)
        if len(group) == 1 or area not in SHAPES:
            texts += [each.words for each in group]
        elif len(letters) == len(SHAPES[area]):
            texts.append(f"{NOUNS[area]} of any shape")
        else:
            texts.append(f"{NOUNS[area]} of shapes {', '.join(letters)}")
    return listed(texts)
