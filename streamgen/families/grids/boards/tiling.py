"""The tilings of a rectangle or a box."""

from dataclasses import dataclass, field, replace
from typing import Any

from streamgen.automata.frontier.sweep import Sweep, tabulate
from streamgen.automata.frontier.tiles import Cells, orientations, tiling_sweep
from streamgen.families.grids.boards import drawing
from streamgen.families.grids.boards.board import Board, a_or_an
from streamgen.families.grids.boards.polyominoes import Tile, brick, in_words, squares
from streamgen.families.grids.boards.statistics import (
    DIRECTED,
    MOST_ACROSS,
    TILES,
    Direction,
    of_kinds,
)
from streamgen.names.amounts import Amount
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

TATAMI = "no four tiles meet at a point"
ANY_WAY = "in any orientation"


@dataclass(frozen=True)
class Tiling(Board):
    rows: int
    tiles: frozenset[Tile]
    layers: int = 1
    is_tatami: bool = False
    is_turned: bool = field(default=False, compare=False)
    """It was given as n X k, and then usage differs on which way is vertical."""

    @property
    def objects(self) -> str:
        sides = self.sides(self.rows)
        flat = "square" if self.is_square else "rectangle"
        board = a_or_an(f"{self.layers} X {sides} box" if self.layers > 1 else f"{sides} {flat}")
        if self.tiles == {brick(1, 2)}:
            head = f"domino tilings of {board}"
        else:
            may_turn = self.rows > 1 and any(
                each.area > 2 and (each.letter or each.sides[1] < each.sides[2])
                for each in self.tiles
            )
            tiles = in_words(self.tiles, self.rows if self.layers == 1 else 0)
            head = f"tilings of {board} using {tiles}{f' ({ANY_WAY})' * may_turn}"
        if self.amount is not Amount.ANY:
            head += f", with {self.amount.before('tile' if self.amount.is_singular else 'tiles')}"
        return head + f", in which {TATAMI}" * self.is_tatami

    @property
    def reach(self) -> int:
        if self.is_square and self.tiles == squares(1, self.rows):
            return 2
        return max(each.sides[-1] for each in self.tiles)

    @property
    def has_empty(self) -> bool:
        return True

    @property
    def conventions(self) -> Conventions:
        layers = ["the layers of the box stand side by side"] * (self.layers > 1)
        return Conventions("tiling", notes=["the cells of a tile have one letter", *layers])

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        has_directions = self.layers == 1 < self.rows and not self.is_turned
        directed = DIRECTED if has_directions and brick(1, 2) in self.tiles else ()
        found = TILES, *of_kinds(self.tiles), *directed
        return tuple(each._replace(cost=self._cost_of(each)) for each in found)

    def counted_in(self, statistic: Statistic, letter: Cells | None) -> int:
        if not letter:
            return 0
        if isinstance(statistic.what, Direction):
            return len(letter) == 2 and letter[1][0] + 1 == statistic.what.value
        x, y, z = letter[0]
        shape = tuple((u - x, v - y, w - z) for u, v, w in letter)
        return any(shape in orientations(tile.cells) for tile in statistic.what)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        if isinstance(statistic.what, Direction):
            axis = int(statistic.what is Direction.VERTICAL)
            return sum(len(tile) == 2 and tile[0][axis] == tile[1][axis] for tile in listed)
        shapes = {orientations(tile.cells) for tile in statistic.what}
        return sum(
            orientations(tuple((*cell, 1)[:3] for cell in tile)) in shapes for tile in listed
        )

    def cells(self, columns: int) -> int:
        return self.layers * self.rows * columns

    def with_rows(self, rows: int) -> "Tiling":
        return replace(self, rows=rows, is_square=False)

    def sweep(self) -> Sweep:
        cells = (each.cells for each in self.tiles)
        return tiling_sweep(self.rows, self.layers, cells, self.is_tatami)

    def normal_form(self) -> bytes | None:
        """Only the placings that occur in some tiling matter, so an idle tile changes nothing."""
        steps = tabulate(self.sweep()).steps
        used = sorted({cells for rows in steps for row in rows for cells, _, _ in row if cells})
        board = self.layers, self.rows, self.columns, self.amount.as_size, self.is_tatami
        return repr((board, used)).encode() if used else None

    def listed(self, letters: list[Any], columns: int) -> tuple[Any, ...]:
        """Each tile is its cells, as (row, column) from 1, or in a box (row, column, layer)."""
        section, width = self.rows * self.layers, 2 + (self.layers > 1)
        return tuple(
            tuple(sorted((z + 1, place // section + x + 1, y + 1)[:width] for x, y, z in cells))
            for place, cells in enumerate(letters[1:])
            if cells
        )

    def notation(self, listed: tuple[Any, ...]) -> str:
        layers = zip(*map(str.split, drawing.lettered(listed)), strict=True)
        return " ".join(map("/".join, layers)) or drawing.EMPTY

    def draw(self, listed: tuple[Any, ...], columns: int) -> Picture:
        return drawing.tiling(listed)

    def _cost_of(self, statistic: Statistic) -> int:
        """Tiles of one area are equally many in all tilings. Of two directions, one will do."""
        is_fixed = statistic is TILES and len({each.area for each in self.tiles}) == 1
        if is_fixed or statistic.what is Direction.HORIZONTAL or self.cells(1) > MOST_ACROSS:
            return 0
        return 1 + (len(self.tiles) > 2)
