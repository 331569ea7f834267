"""The boards that are mined, and their costs. Codes hold places in these tables, so they only grow.

The widths are set so that a transfer matrix takes well under a second to make.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, partial
from itertools import combinations
from math import gcd
from typing import NamedTuple

from streamgen.families.grids.boards.graphs import (
    NAMED,
    Graph,
    cartesian,
    factor,
    fan,
    moves_of,
    strong,
)
from streamgen.families.grids.boards.polyominoes import SHAPES, Tile, brick
from streamgen.families.grids.boards.sets import CUBIC_TREES, INDEPENDENT, RULES
from streamgen.names.amounts import Amount

AMOUNTS = (Amount.ANY, *(Amount.among([k]) for k in range(2, 7)))
_DEEPEST = 8
"""The greatest cost of a board with its tiles."""


@dataclass(frozen=True, eq=False)
class TileMenu:
    tiles: tuple[tuple[Tile, int], ...]
    """Up to 16 tiles, each with its cost."""
    rows: dict[int, int]
    """The cost of each number of rows."""
    most_states: int
    layers: int = 1
    is_tatami: bool = False
    series: tuple[int, ...] = ()
    """Sets that have a name of their own, as bits. Each is cut to the tiles that fit the board."""

    def chosen(self, bits: int) -> frozenset[Tile]:
        return frozenset(tile for at, (tile, _) in enumerate(self.tiles) if bits >> at & 1)


_COMMON = (
    (brick(1, 1), 1),
    (brick(1, 2), 0),
    (brick(2, 2), 1),
    (SHAPES[3]["L"], 1),
    (brick(1, 3), 1),
)
_SQUARES = 0b1111_1100_0000_0101
SMALL = TileMenu(
    (
        *_COMMON,
        *((SHAPES[4][letter], 2) for letter in "ILTZ"),
        (brick(2, 3), 2),
        *((brick(k, k), 2 if k == 3 else 9) for k in range(3, 9)),
    ),
    {1: 1, 2: 1, 3: 2, 4: 2, 5: 3, 6: 4, 7: 5, 8: 6, 9: 7, 10: 7},
    2100,
    series=(_SQUARES, _SQUARES - 1, 0b1_1000, 0b1_1110_0100),
)
TATAMI = TileMenu(_COMMON[:4], {2: 3, 3: 4, 4: 4, 5: 5, 6: 6, 7: 7}, 600, is_tatami=True)
BRICKS = TileMenu((*_COMMON, (brick(2, 2, 2), 2), (brick(2, 3), 2)), {2: 4, 3: 6}, 600, layers=2)
PENTOMINOES = TileMenu(
    ((brick(1, 1), 4), (brick(1, 2), 4), *((each, 1) for each in SHAPES[5].values())),
    {2: 3, 3: 3, 5: 4},
    12_500,
)


@cache
def tilings(menu: TileMenu) -> list[tuple[int, int, int, int]]:
    """List each mined tiling as its cost, its rows, the multiple of n in its length, and its tiles.

    The length is the least multiple whose area the tiles can fill. One or two larger tiles that are
    not rectangles often need twice that, by a colouring argument, so then both are mined.
    """
    places = range(len(menu.tiles))
    costs = {
        sum(1 << at for at in some): sum(menu.tiles[at][1] for at in some)
        for count in range(1, 6)
        for some in combinations(places, count)
    }
    found = []
    for rows, own in menu.rows.items():
        fitting = sum(1 << at for at in places if menu.tiles[at][0].sides[1] <= rows)
        named = {bits & fitting: min(2, costs.get(bits & fitting, 2)) for bits in menu.series}
        for bits, cost in (costs | named).items():
            if bits < 2 or bits & ~fitting or own + cost > _DEEPEST:
                continue
            if _states(tiles := menu.chosen(bits), rows * menu.layers) <= menu.most_states:
                area = gcd(*(each.area for each in tiles))
                times = area // gcd(area, rows * menu.layers)
                found.append((own + cost, rows, times, bits))
                if area > 3 and len(tiles) < 3 and all(each.letter for each in tiles):
                    found.append((own + cost + 1, rows, 2 * times, bits))
    return found


def _states(tiles: frozenset[Tile], across: int) -> int:
    """Guess the number of states. Squares leave few, since each covers several rows alike."""
    reaches = [2 if each.sides[1] == each.sides[2] else each.sides[2] for each in tiles]
    states: int = max(reaches) ** across * len(tiles)
    return states // 4 if len(tiles) == 1 and not min(tiles).letter else states


class Sets(NamedTuple):
    name: str | int
    cost: int
    widest: int
    """The most vertices on the frontier."""
    extreme: int = 0


SETS = (
    Sets(INDEPENDENT, 0, 12),
    Sets("matchings", 0, 8),
    Sets("perfect matchings", 0, 10),
    Sets("dominating sets", 1, 6),
    Sets(3, 1, 6),
    Sets("spanning trees", 1, 7),
    Sets(f"maximal {INDEPENDENT}", 2, 6),
    Sets("maximal matchings", 2, 5),
    Sets("edge covers", 2, 6),
    Sets("total dominating sets", 2, 5),
    Sets("undirected Hamiltonian cycles", 2, 8),
    Sets("undirected Hamiltonian paths", 2, 5),
    Sets("2-factors", 2, 6),
    Sets("minimal dominating sets", 3, 4),
    Sets("minimal total dominating sets", 3, 4),
    Sets("minimal edge covers", 3, 4),
    Sets("irredundant sets", 3, 4),
    Sets("connected dominating sets", 3, 5),
    Sets("nonempty connected induced subgraphs", 3, 6),
    Sets("spanning forests", 3, 5),
    Sets("connected spanning subgraphs", 3, 5),
    Sets(4, 3, 4),
    Sets(5, 4, 4),
    Sets(INDEPENDENT, 3, 8, 1),
    Sets("matchings", 3, 4, 1),
    Sets("dominating sets", 3, 4, -1),
    Sets("total dominating sets", 3, 4, -1),
    Sets("edge covers", 4, 4, -1),
    Sets(f"maximal {INDEPENDENT}", 4, 4, -1),
    Sets(CUBIC_TREES, 4, 5),
)


class Graphs(NamedTuple):
    make: Callable[[int], Graph]
    sizes: range
    cost: int


def _product(letter: str, is_ring: bool, *more: int) -> Callable[[int], Graph]:
    return lambda k: cartesian([*(factor("P", each) for each in more), factor(letter, k)], is_ring)


_RINGS = (
    "wheel",
    "moebius ladder",
    "antiprism",
    "crossed prism",
    "gear",
    "helm",
    "web",
    "sunlet",
    "centipede",
)
_PARTS = (1, 3), (1, 1, 2), (1, 4), (2, 3), (1, 2, 2), (1, 1, 1, 2), (2, 2, 2), (3, 3)
GRAPHS = (
    Graphs(_product("P", False), range(1, 13), 0),
    Graphs(_product("P", True), range(1, 7), 1),
    Graphs(_product("C", False), range(3, 11), 1),
    Graphs(partial(moves_of, "king"), range(2, 9), 1),
    Graphs(lambda k: NAMED[_RINGS[k]], range(len(_RINGS)), 2),
    Graphs(_product("C", True), range(3, 7), 2),
    Graphs(_product("K", False), range(4, 7), 2),
    Graphs(_product("K", True), range(4, 7), 3),
    Graphs(fan, range(1, 3), 3),
    Graphs(lambda k: cartesian([factor("K", *_PARTS[k])], False), range(len(_PARTS)), 3),
    Graphs(_product("P", False, 2), range(3, 6), 2),
    Graphs(_product("C", False, 2), range(3, 5), 3),
    Graphs(partial(moves_of, "knight"), range(2, 5), 3),
    Graphs(partial(moves_of, "bishop"), range(2, 4), 3),
    Graphs(lambda k: strong(factor("P", k), True), range(2, 5), 3),
    Graphs(lambda k: strong(factor("C", k), False), range(3, 9), 3),
)


@cache
def markings() -> list[tuple[int, Amount, int, int, int, int]]:
    """List each as its cost, its amount, its places in the tables, its size and its multiple."""
    found = []
    for shape, graphs in enumerate(GRAPHS):
        for size in graphs.sizes:
            graph = graphs.make(size)
            for place, sets in enumerate(SETS):
                if (width := _width(graph, sets)) <= sets.widest:
                    cost = 1 + graphs.cost + sets.cost + (width > 2) + (width > 4) + (width > 7)
                    found += [
                        (cost + more, amount, place, shape, size, times)
                        for more, amount, times in _forms(graph, sets)
                    ]
    return found


def _width(graph: Graph, sets: Sets) -> int:
    """Count the vertices on the frontier. Many diagonals among the edges to choose weigh as two."""
    strip = graph.strip
    waiting = {(u, age) for u, _, back in strip.edges for age in range(back)}
    chooses_edges = isinstance(sets.name, str) and RULES[sets.name].chooses_edges
    has_diagonals = sum(back > 0 for _, _, back in strip.edges) > strip.rows + 2
    return (
        len(waiting) * (1 + bool(strip.closing))
        + strip.hubs
        + 2 * (chooses_edges and has_diagonals)
    )


def _forms(graph: Graph, sets: Sets) -> Iterator[tuple[int, Amount, int]]:
    """Yield the further cost, the amount and the multiple of n with which such sets are mined."""
    strip = graph.strip
    rows, is_grid = strip.rows, graph == moves_of("wazir", strip.rows)
    # Odd degrees need an even number of vertices, and so do cycles that cover a grid.
    are_cycles = sets.name in ("2-factors", "undirected Hamiltonian cycles")
    is_paired = (are_cycles and is_grid) or (
        sets.name in ("perfect matchings", CUBIC_TREES) and not strip.hubs
    )
    yield 0, Amount.ANY, 2 if is_paired and rows % 2 else 1
    # Where both sides are even, each 2 X 2 square holds one of the most kings that fit.
    if (sets.name, sets.extreme) == (INDEPENDENT, 1) and (1, 0, 1) in strip.edges and rows % 2 == 0:
        yield 0, Amount.ANY, 2
    if sets == SETS[0] and (graph.piece or is_grid) and 2 < rows < 7:
        yield 3, Amount.among([rows]), 1
