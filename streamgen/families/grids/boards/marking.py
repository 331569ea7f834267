"""The sets of vertices, sets of edges or proper colourings of one kind in a graph."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Any

from streamgen.automata.frontier.marking import marking_sweep
from streamgen.automata.frontier.rules import Rule
from streamgen.automata.frontier.sweep import Sweep
from streamgen.families.grids.boards import drawing
from streamgen.families.grids.boards.board import Board, a_or_an
from streamgen.families.grids.boards.graphs import Graph, moves_of
from streamgen.families.grids.boards.sets import INDEPENDENT, OF_ONE_SIZE, RULES, colourings
from streamgen.families.grids.boards.statistics import (
    EDGES,
    MOST_ACROSS,
    VERTICES,
    of_colour,
    of_pieces,
)
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import measured
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic


@dataclass(frozen=True)
class Marking(Board):
    sets: str | int
    """A key of `RULES`, or a number of colours."""
    graph: Graph

    @property
    def rule(self) -> Rule:
        return colourings(self.sets) if isinstance(self.sets, int) else RULES[self.sets]

    @property
    def places_pieces(self) -> bool:
        return self.sets == INDEPENDENT and bool(self.graph.piece) and not self.extreme

    @property
    def objects(self) -> str:
        graph, amount = self.graph, self.amount
        if isinstance(self.sets, int):
            return f"proper {self.sets}-colorings of {graph.words(self.columns)}"
        if self.places_pieces:
            is_plural = amount is Amount.NONE or not amount.is_singular
            pieces = f"nonattacking {graph.piece}{'s' * is_plural}"
            placed = f"any number of {pieces}" if amount is Amount.ANY else amount.before(pieces)
            board = a_or_an(f"{self.sides(graph.strip.rows)} board")
            return f"ways to place {placed} on {board}"
        extreme = ("", "maximum ", "minimum ")[self.extreme]
        size = "" if amount is Amount.ANY else f" of {measured('size', amount)}"
        return f"{extreme}{self.sets}{size} in {graph.words(self.columns)}"

    @property
    def reach(self) -> int:
        """A ring is a simple graph from three columns on, and one vertex may dominate three."""
        return max([3, *(back + 1 for _, _, back in self.graph.strip.edges)])

    @property
    def has_empty(self) -> bool:
        strip = self.graph.strip
        return not (strip.closing or strip.hubs or self.rule.is_connected)

    @property
    def conventions(self) -> Conventions:
        if isinstance(self.sets, int):
            return Conventions("colouring")
        if self.rule.chooses_edges:
            return Conventions("set of edges", notes=["the vertices are numbered column by column"])
        if self.places_pieces:
            return Conventions("placement", notes=[f"* is a {self.graph.piece}"])
        return Conventions("set of vertices", notes=["* is in the set"])

    @property
    def statistics(self) -> tuple[Statistic, ...]:
        """All the colours have one triangle, so only the first is mined."""
        others: Iterable[Statistic] = ()
        if isinstance(self.sets, int):
            first, *others = map(of_colour, range(1, self.sets + 1))
        elif self.places_pieces:
            first = of_pieces(self.graph.piece)
        else:
            first = EDGES if self.rule.chooses_edges else VERTICES
        is_free = self.amount is Amount.ANY and not self.extreme and self.sets not in OF_ONE_SIZE
        return first._replace(cost=int(is_free and self.graph.strip.rows <= MOST_ACROSS)), *others

    def counted_in(self, statistic: Statistic, letter: Any) -> int:
        """The start's letter is a list of the hubs' marks, and any other begins with one mark."""
        marks = letter if isinstance(letter, list) else [letter[0]]
        return marks.count(statistic.what - 1)

    def value(self, statistic: Statistic, listed: tuple[Any, ...]) -> int:
        return listed.count(statistic.what)

    def cells(self, columns: int) -> int:
        return self.graph.strip.order(columns)

    def with_rows(self, rows: int) -> "Marking":
        return replace(self, graph=moves_of(self.graph.piece or "wazir", rows), is_square=False)

    def narrower(self) -> Iterator[Sweep]:
        return (marking_sweep(each, self.rule) for each in self.graph.strip.narrower())

    def sweep(self) -> Sweep:
        return marking_sweep(self.graph.strip, self.rule)

    def normal_form(self) -> bytes:
        strip = self.graph.strip._replace(edges=tuple(sorted(self.graph.strip.edges)))
        return repr((self.sets, strip, self.columns, self.amount.as_size, self.extreme)).encode()

    def listed(self, letters: list[Any], columns: int) -> tuple[Any, ...]:
        """Give the vertices, the edges or each vertex's colour, all numbered from 1.

        Of parallel edges, the second has a third entry 1, and so on.
        """
        hubs, *steps = letters
        marks = [*(mark for mark, _ in steps), *hubs]
        if isinstance(self.sets, int):
            return tuple(mark + 1 for mark in marks)
        if not self.rule.chooses_edges:
            return tuple(vertex for vertex, mark in enumerate(marks, 1) if mark)
        edges, copies = [], Counter[tuple[int, int]]()
        for vertex, (_, chosen) in enumerate(steps):
            for bit, other in enumerate(self.graph.strip.neighbours_before(vertex, columns)):
                if other is not None:
                    ends = min(vertex, other) + 1, max(vertex, other) + 1
                    if chosen >> bit & 1:
                        edges.append((*ends, copies[ends]) if copies[ends] else ends)
                    copies[ends] += 1
        return tuple(sorted(edges))

    def notation(self, listed: tuple[Any, ...]) -> str:
        if isinstance(self.sets, int):
            return " ".join(map(str, listed))
        if self.rule.chooses_edges:
            return "{" + ", ".join(f"{u}-{v}" + "'" * sum(copy) for u, v, *copy in listed) + "}"
        return "{" + ",".join(map(str, listed)) + "}"

    def draw(self, listed: tuple[Any, ...], columns: int) -> Picture:
        strip = self.graph.strip
        if isinstance(self.sets, int):
            return drawing.colouring(strip, columns, listed)
        if self.rule.chooses_edges:
            return drawing.edge_set(strip, columns, listed, self.notation(listed))
        if self.places_pieces:
            return drawing.pieces(strip, columns, listed)
        return drawing.vertex_set(strip, columns, listed)
