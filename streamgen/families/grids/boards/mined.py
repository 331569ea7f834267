"""The species of boards, and their codes.

A tile that is added can give a board its first tiling, so a board is no condition that could be
added to another. Each species is its simplest board, and one restriction names any other in full.
"""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Self

from streamgen.families.grids.boards import menus
from streamgen.families.grids.boards.board import Board
from streamgen.families.grids.boards.marking import Marking
from streamgen.families.grids.boards.polyominoes import Tile
from streamgen.families.grids.boards.tiling import Tiling
from streamgen.names.amounts import Amount, Size
from streamgen.restrictions.codes import HEAD, among
from streamgen.restrictions.species import Restriction, Species
from streamgen.restrictions.specified import Specified
from streamgen.seam.definition import Points, Reading
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True, slots=True, eq=False)
class Boards(Species):
    simplest: Board
    menu: menus.TileMenu | None


@dataclass(frozen=True, slots=True)
class _Whole(Restriction[Boards]):
    outer: Amount = field(metadata=among(menus.AMOUNTS).metadata)

    @abstractmethod
    def board(self, species: Boards) -> Board: ...

    def phrase(self, variant: Boards) -> str:
        return self.board(variant).objects


@dataclass(frozen=True, slots=True)
class _Tiles(_Whole):
    rows: int
    times: int
    high: int
    low: int
    """These two bytes have a bit for each tile of the menu."""

    @classmethod
    def listed(cls, variant: Boards, most: int) -> Iterator[tuple[int, Self]]:
        assert variant.menu
        for cost, rows, times, bits in menus.tilings(variant.menu):
            yield max(1, cost - variant.cost), cls(Amount.ANY, rows, times, *divmod(bits, 256))

    def board(self, species: Boards) -> Board:
        assert species.menu
        tiles = species.menu.chosen(256 * self.high + self.low)
        return _tiling(species.menu, self.rows, tiles, self.times)


@dataclass(frozen=True, slots=True)
class _Sets(_Whole):
    sets: int
    shape: int
    rows: int
    times: int

    @classmethod
    def listed(cls, variant: Boards, most: int) -> Iterator[tuple[int, Self]]:
        for cost, amount, *fields in menus.markings():
            yield max(1, cost - variant.cost), cls(amount, *fields)

    def board(self, species: Boards) -> Board:
        sets, graph = menus.SETS[self.sets], menus.GRAPHS[self.shape].make(self.rows)
        columns = Size(self.times)
        return Marking(sets.name, graph, columns=columns, amount=self.outer, extreme=sets.extreme)


class Mined(Specified):
    variant: Boards

    @property
    def board(self) -> Board:
        whole: list[Any] = self.restrictions
        board: Board = whole[0].board(self.variant) if whole else self.variant.simplest
        return board

    @property
    def reading(self) -> Reading:
        objects = self.board.objects
        return Reading(objects, objects)

    @property
    def name(self) -> str:
        return f"Number of {self.board.objects}."

    @property
    def threshold(self) -> int:
        return self.board.threshold

    @property
    def a0(self) -> int | None:
        return self.board.a0

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        return self.board.statistics

    @property
    def points(self) -> Points:
        """A board is one of a long series, so even the plainest starts below other objects."""
        board = self.board
        tiles = len(board.tiles) if isinstance(board, Tiling) else 0
        arbitrary = 60 * max(tiles - 2, 0) + 110 * (board.amount is not Amount.ANY)
        return Points(620 - 50 * self.layer - arbitrary)

    @property
    def outline(self) -> bytes:
        """Sets of one kind have one outline on all graphs, and so have the tilings of a menu."""
        is_marking = isinstance(self.board, Marking)
        return (
            self.code[2:HEAD] + self.code[HEAD + 2 : HEAD + 3] * is_marking if self.parts else b""
        )

    @property
    def is_valid(self) -> bool:
        """Damage could make a board that is far too large, so it must be one that is mined."""
        return not self.code[HEAD:] or self.code in self.family.children(
            self.family.code(self.variant.cost, self.code[3:HEAD]), self.layer
        )


def _tiling(menu: menus.TileMenu, rows: int, tiles: frozenset[Tile], times: int = 1) -> Tiling:
    return Tiling(rows, tiles, menu.layers, menu.is_tatami, columns=Size(times))


def _species(cost: int, simplest: Board, menu: menus.TileMenu | None = None) -> Boards:
    return Boards(
        simplest.objects,
        cost,
        (_Tiles if menu else _Sets,),
        simplest,
        menu,
        definition=Mined,
        counted="streamgen.families.grids.boards.counting:CountedMined",
        takes_several=False,
    )


def _tilings(cost: int, menu: menus.TileMenu, rows: int, bits: int) -> Boards:
    return _species(cost, _tiling(menu, rows, menu.chosen(bits)), menu)


SPECIES: dict[int, Species] = {
    200: _species(0, Marking(menus.SETS[0].name, menus.GRAPHS[0].make(1))),
    201: _tilings(0, menus.SMALL, 2, 0b10),
    202: _tilings(3, menus.TATAMI, 2, 0b10),
    203: _tilings(3, menus.BRICKS, 2, 0b10),
    204: _tilings(5, menus.PENTOMINOES, 5, 0b100),
}
