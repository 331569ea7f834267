"""Simple graphs."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial
from itertools import combinations, product
from typing import ClassVar

from streamgen.logic.syntax import Axiom, Equal, Formula, Not
from streamgen.restrictions.colours import HAS, anything, four_ways, noun
from streamgen.restrictions.elements import Elements
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.formulas import CONNECTED, all_of, arc
from streamgen.restrictions.variant import (
    RELATION,
    Arcs,
    Drawing,
    Link,
    Structure,
    Symmetry,
    Variant,
)
from streamgen.seam.pictures import Picture

VERTEX = noun("vertex", "vertices")
SWAP = Symmetry((0,), (1, 0))
"""It exchanges the two links: the complement of a graph, or the converse of a digraph."""


def _variants() -> dict[int, Variant]:
    def non_edge(x: str, y: str) -> Formula:
        return all_of(Not(arc(x, y)), Not(Equal(x, y)))

    gloss = "a non-neighbour is another vertex that is not adjacent"
    simple = Variant(
        "simple graphs on n {} vertices",
        0,
        (Axiom("graph", RELATION),),
        (Elements,),
        (anything(VERTEX),),
        (
            Link(HAS, arc, noun("neighbour"), inverse=0),
            Link(HAS, non_edge, noun("non-neighbour"), inverse=1, gloss=gloss),
        ),
        Drawing("graph", partial(as_arcs, "-"), is_undirected=True),
        partial(by_pairs, ((), (1, -1))),
        5,
        "x and y are adjacent",
        is_slow=True,
        symmetries=(SWAP,),
    )
    in_one_piece = replace(connected(simple, "connected"), symmetries=())
    return dict(enumerate([*four_ways(simple), *four_ways(in_one_piece)]))


def connected(variant: Variant, word: str) -> Variant:
    objects, base = f"{word} {variant.objects}", (*variant.base, CONNECTED)
    return replace(variant, objects=objects, cost=variant.cost + 1, base=base)


def by_pairs(choices: tuple[tuple[int, ...], ...], n: int) -> Iterator[Arcs]:
    """Yield the relations in which each pair u < v has one of the choices. -1 is v to u."""
    pairs = list(combinations(range(n), 2))
    for chosen in product(choices, repeat=len(pairs)):
        ways = zip(pairs, chosen, strict=True)
        yield frozenset((u, v) if way > 0 else (v, u) for (u, v), some in ways for way in some)


def as_arcs(joint: str, found: Structure, _: bool) -> tuple[None, Picture]:
    """Write the arcs, or with the joint - the edges, and then the elements that have none.

    >>> as_arcs("-", Structure(frozenset({(0, 1), (1, 0)}), (0, 0, 1)), False)[1].text
    ['1-2 3*']
    """
    marks = found.marks(has_numbers=True)
    shown = [(u, v) for u, v in sorted(found.arcs) if joint != "-" or u < v]
    alone = [mark for at, mark in enumerate(marks) if all(at not in ends for ends in shown)]
    return None, Picture([" ".join([*(f"{marks[u]}{joint}{marks[v]}" for u, v in shown), *alone])])


ARROWS = Drawing("digraph", partial(as_arcs, ">"), ("u>v is an arc",))


class Graphs(RestrictedFamily):
    name, tag, precedence = "graphs", 2, 60
    synonyms: ClassVar[Mapping[str, str]] = {
        **RestrictedFamily.synonyms,
        "every vertex has exactly two neighbours": "2 regular",
        "every vertex has exactly three neighbours": "3 regular cubic",
    }
    variants = staticmethod(_variants)


FAMILY = Graphs()
