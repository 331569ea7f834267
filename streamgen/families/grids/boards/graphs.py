"""The graphs that repeat one column, each with the words that a name has for it."""

from collections.abc import Iterator, Sequence
from itertools import combinations, product
from math import prod
from typing import NamedTuple

from streamgen.automata.frontier.strips import Strip
from streamgen.families.grids.boards.board import side
from streamgen.names.amounts import Size


class Graph(NamedTuple):
    template: str
    """Its words, with its index as a {side}, as a {subscript} or {bare}."""
    strip: Strip
    scale: Size = Size()
    """Its index as a function of its number of columns. A wheel goes by its vertices."""
    piece: str = ""
    """The chess piece whose moves are its edges."""
    is_square: bool = False

    def words(self, columns: Size) -> str:
        index = Size(self.scale.times * columns.times, self.scale.at(columns.plus))
        subscript = "n" if index == Size() else f"{{{index}}}"
        return self.template.format(side=side(index), subscript=subscript, bare=index)


class Factor(NamedTuple):
    """A path P_k, a cycle C_k, a complete graph K_k, or a complete multipartite one K_{a,b,c}."""

    letter: str
    sizes: tuple[int, ...]

    @property
    def order(self) -> int:
        return sum(self.sizes)

    def __str__(self) -> str:
        sizes = ",".join(map(str, self.sizes))
        return f"{self.letter}_{{{sizes}}}" if self.sizes[1:] else f"{self.letter}_{sizes}"

    def joins(self, u: int, v: int) -> bool:
        if self.letter != "K":
            return abs(u - v) in (1, self.order - 1 if self.letter == "C" else 1)
        part = [at for at, size in enumerate(self.sizes) for _ in range(size)]
        return part[u] != part[v] if self.sizes[1:] else u != v


def factor(letter: str, *sizes: int) -> Factor:
    """Of the names of one graph, P_2 is taken for K_2, and C_3 for K_3."""
    sizes = (len(sizes),) if set(sizes) == {1} else tuple(sorted(sizes))
    if sizes in ((1,), (2,)):
        return Factor("P", sizes)
    return Factor(letter.replace("K", "C") if sizes == (3,) else letter, sizes)


def cartesian(factors: Sequence[Factor], is_ring: bool) -> Graph:
    """The product of some fixed graphs with P_n or C_n.

    >>> cartesian([factor("C", 4)], False).words(Size(2))
    'the graph C_4 X P_{2n}'
    """
    factors = sorted((each for each in factors if each.order > 1), key=lambda f: (f.order, f))
    rows = prod(each.order for each in factors)
    edges = [*((u, v, 0) for u, v in _section(factors)), *((at, at, 1) for at in range(rows))]
    long = f"{'C' if is_ring else 'P'}_{{subscript}}"
    if not factors:
        template = f"the {'cycle' if is_ring else 'path'} graph {long}"
    elif is_ring and rows == 2:
        template = "the {side}-prism graph"
    elif not is_ring and factors == [factor("P", rows)]:
        template = f"the {rows} X {{side}} grid graph"
    else:
        template = f"the graph {' X '.join([*map(_escaped, factors), long])}"
    return Graph(template, Strip(rows, tuple(edges), tuple(range(rows)) * is_ring))


def strong(fixed: Factor, is_ring: bool) -> Graph:
    """The strong product with P_n or C_n, which also has the diagonals of the squares."""
    if fixed.letter == "P" and not is_ring:
        return moves_of("king", fixed.order)
    strip = cartesian([fixed], is_ring).strip
    diagonals = [(*ends, 1) for u, v in _section([fixed]) for ends in ((u, v), (v, u))]
    template = (
        f"the strong product of {_escaped(fixed)} and {'C' if is_ring else 'P'}_{{subscript}}"
    )
    return Graph(template, strip._replace(edges=(*strip.edges, *diagonals)))


LEAPS = {
    "king": [(0, 1), (1, 1)],
    "knight": [(1, 2)],
    "camel": [(1, 3)],
    "zebra": [(2, 3)],
    "bishop": [(k, k) for k in range(1, 64)],
    "wazir": [(0, 1)],
}
"""How far each piece goes along the two axes, the shorter way first."""


def moves_of(piece: str, rows: int) -> Graph:
    """The graph of a chess piece on a board of so many rows. That of the wazir is the grid."""
    if piece == "wazir":
        return cartesian([factor("P", rows)], False)
    edges = tuple(
        (u, v, back)
        for u, v, back in product(range(rows), range(rows), range(max(rows, 4)))
        if (back or u < v) and tuple(sorted((abs(u - v), back))) in LEAPS[piece]
    )
    return Graph(f"the {rows} X {{side}} {piece} graph", Strip(rows, edges), piece=piece)


def square(piece: str) -> Graph:
    """The same with as many rows as columns. Its strip is a sample with every kind of move."""
    sample = moves_of(piece, 4)
    return sample._replace(template=sample.template.replace("4", "{side}"), is_square=True)


def fan(hubs: int) -> Graph:
    return Graph(f"the fan graph F_{{{{{hubs},{{bare}}}}}}", Strip(1, (_RAIL,), hubs=hubs))


def _section(factors: Sequence[Factor]) -> Iterator[tuple[int, int]]:
    vertices = enumerate(product(*(range(each.order) for each in factors)))
    for (u, these), (v, those) in combinations(vertices, 2):
        unlike = [
            each.joins(a, b) for each, a, b in zip(factors, these, those, strict=True) if a != b
        ]
        if unlike == [True]:
            yield u, v


def _escaped(fixed: Factor) -> str:
    return str(fixed).replace("{", "{{").replace("}", "}}")


def _indexed(name: str, strip: Strip, times: int = 1) -> dict[str, Graph]:
    return {name.lower(): Graph(f"the {{side}}-{name} graph", strip, Size(times))}


_RAIL, _RUNG, _SECOND_RAIL = (0, 0, 1), (0, 1, 0), (1, 1, 1)
_LADDER = _RAIL, _RUNG, _SECOND_RAIL
_CROSSES = (0, 2, 0), (0, 3, 0), (1, 2, 0), (1, 3, 0), (2, 0, 1), (3, 1, 1)
NAMED = {
    "path": cartesian([], False),
    "cycle": cartesian([], True),
    "ladder": cartesian([factor("P", 2)], False),
    "prism": cartesian([factor("P", 2)], True),
    "wheel": Graph("the wheel graph on {bare} vertices", Strip(1, (_RAIL,), (0,), 1), Size(1, 1)),
    **_indexed("Moebius ladder", Strip(2, _LADDER, (1, 0))),
    **_indexed("antiprism", Strip(2, (*_LADDER, (1, 0, 1)), (0, 1))),
    **_indexed("crossed prism", Strip(4, _CROSSES, (0, 1, 2, 3)), 2),
    **_indexed("gear", Strip(2, (_RUNG, (1, 0, 1)), (0, 1), 1)),
    **_indexed("helm", Strip(2, (_RAIL, _RUNG), (0, 1), 1)),
    **_indexed("web", Strip(3, (*_LADDER, (1, 2, 0)), (0, 1, 2))),
    **_indexed("sunlet", Strip(2, (_RAIL, _RUNG), (0, 1))),
    **_indexed("centipede", Strip(2, (_RAIL, _RUNG))),
}
