"""The species that are mined, under their numbers."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import Any

from streamgen.families.graphs.totals import KINDS
from streamgen.logic.syntax import Axiom, Equal, Formula, Implies, Not, Quantified
from streamgen.restrictions.colours import HAS, anything, four_ways, noun
from streamgen.restrictions.formulas import CONNECTED, all_of, arc
from streamgen.restrictions.species import Noun
from streamgen.restrictions.variant import (
    RELATION,
    Arcs,
    Drawing,
    Link,
    Notation,
    Structure,
    Symmetry,
    Variant,
)
from streamgen.seam.pictures import Picture

VERTEX = noun("vertex", "vertices")
NON_NEIGHBOUR = "a non-neighbor is another vertex that is not adjacent"
SYMMETRIC = Quantified("V", "x", Quantified("V", "y", Implies(arc("x", "y"), arc("y", "x"))))
SWAP = Symmetry((0,), (1, 0))
"""It exchanges the two links: the complement of a graph, or the converse of a digraph."""


def numbered() -> dict[int, Variant]:
    def non_edge(x: str, y: str) -> Formula:
        return all_of(Not(arc(x, y)), Not(Equal(x, y)))

    simple = Variant(
        "simple graphs on n {} vertices",
        0,
        KINDS,
        (Axiom("graph", RELATION),),
        (anything(VERTEX),),
        (
            neighbour(noun("isolated vertex", "isolated vertices"))._replace(uniform="{}-regular"),
            Link(HAS, non_edge, noun("non-neighbor"), inverse=1, gloss=NON_NEIGHBOUR),
        ),
        Drawing("graph", partial(as_arcs, "-"), is_undirected=True),
        partial(by_pairs, ((), (1, -1))),
        5,
        "x and y are adjacent",
        is_slow=True,
        symmetries=(SWAP,),
        notation=EDGES,
    )
    in_one_piece = replace(connected(simple, "connected"), symmetries=())
    return dict(enumerate([*four_ways(simple), *four_ways(in_one_piece)]))


def neighbour(isolated: Noun) -> Link:
    return Link(HAS, arc, noun("neighbor"), inverse=0, measure="degree", lacking=isolated)


def connected(variant: Variant, word: str) -> Variant:
    objects, base = f"{word} {variant.objects}", (*variant.base, CONNECTED)
    return replace(variant, objects=objects, cost=variant.cost + 1, base=base)


def by_pairs(choices: tuple[tuple[int, ...], ...], n: int) -> Iterator[Arcs]:
    """Yield the relations in which each pair u < v has one of the choices. -1 is v to u."""
    pairs = list(combinations(range(n), 2))
    for chosen in product(choices, repeat=len(pairs)):
        ways = zip(pairs, chosen, strict=True)
        yield frozenset((u, v) if way > 0 else (v, u) for (u, v), some in ways for way in some)


def with_loops(shapes: Callable[[int], Iterator[Arcs]]) -> Callable[[int], Iterator[Arcs]]:
    def looped(n: int) -> Iterator[Arcs]:
        for arcs, loops in product(shapes(n), product((0, 1), repeat=n)):
            yield arcs | {(at, at) for at in range(n) if loops[at]}

    return looped


def as_arcs(joint: str, found: Structure, _: bool) -> tuple[None, Picture]:
    """Write the arcs, or with the joint - the edges, and then the elements that have none.

    >>> as_arcs("-", Structure(frozenset({(0, 1), (1, 0)}), (0, 0, 1)), False)[1].text
    ['1-2 3*']
    """
    marks = found.marks(has_numbers=True)
    shown = [(u, v) for u, v in sorted(found.arcs) if joint != "-" or u <= v]
    alone = [mark for at, mark in enumerate(marks) if all(at not in ends for ends in shown)]
    return None, Picture([" ".join([*(f"{marks[u]}{joint}{marks[v]}" for u, v in shown), *alone])])


def from_images(images: tuple[Any, ...]) -> tuple[Arcs, int]:
    """Give the arcs from each element to its image or parent, and their number. 0 is no parent."""
    return frozenset((at, image - 1) for at, image in enumerate(images) if image), len(images)


class _Pairs(tuple[tuple[int, int], ...]):
    """Edges or arcs that also know the number of vertices, since they show no isolated one."""

    size: int


def _pairs(is_directed: bool, arcs: Sequence[tuple[int, ...]], n: int) -> tuple[Any, ...]:
    pairs = _Pairs((u + 1, v + 1) for u, v in arcs if is_directed or u <= v)
    pairs.size = n
    return pairs


def _from_pairs(is_directed: bool, pairs: tuple[Any, ...]) -> tuple[Arcs, int]:
    arcs = frozenset((u - 1, v - 1) for u, v in pairs)
    n = pairs.size if isinstance(pairs, _Pairs) else max(map(max, pairs), default=0)
    return arcs if is_directed else arcs | {(v, u) for u, v in arcs}, n


def _written(joint: str, pairs: tuple[Any, ...]) -> str:
    return f"{{{', '.join(f'{u}{joint}{v}' for u, v in pairs)}}}"


ARROWS = Drawing("digraph", partial(as_arcs, ">"), ("u>v is an arc",))
EDGES = Notation(partial(_pairs, False), partial(_written, "-"), partial(_from_pairs, False))
ARCS = Notation(partial(_pairs, True), partial(_written, "->"), partial(_from_pairs, True))
