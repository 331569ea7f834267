"""Graphs and digraphs."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import combinations, product

from streamgen.logic.syntax import Axiom, Equal, Formula, Not, Quantified
from streamgen.search.families.family import RELATION, Arcs, Link, Symmetry, Variant
from streamgen.search.families.formulas import all_of, arc
from streamgen.search.families.kinds.elements import Elements
from streamgen.search.families.objects.parts import HAS, anything, four_ways, noun

_VERTEX = noun("vertex", "vertices")
_SWAP = Symmetry((0,), (1, 0))
CONNECTED = Axiom("connected", RELATION)


def graphs() -> tuple[Variant, ...]:
    def non_edge(x: str, y: str) -> Formula:
        return all_of(Not(arc(x, y)), Not(Equal(x, y)))

    gloss = "a non-neighbour is another vertex that is not adjacent"
    simple = Variant(
        "simple graphs on n {} vertices",
        0,
        (Axiom("graph", RELATION),),
        (Elements,),
        (anything(_VERTEX),),
        (
            Link(HAS, arc, noun("neighbour"), inverse=0),
            Link(HAS, non_edge, noun("non-neighbour"), inverse=1, gloss=gloss),
        ),
        "graph",
        partial(_by_pairs, ((), (1, -1))),
        5,
        "x and y are adjacent",
        is_dear=True,
        symmetries=(_SWAP,),
    )
    connected = replace(_connected(simple, "connected"), symmetries=())
    return (*four_ways(simple), *four_ways(connected))


def digraphs() -> tuple[Variant, ...]:
    both = Link(
        HAS,
        lambda x, y: all_of(arc(x, y), arc(y, x)),
        noun("two-way neighbour"),
        inverse=2,
        cost=1,
        gloss="two-way neighbours are joined by an arc in each direction",
    )
    links = (
        Link(HAS, arc, noun("out-neighbour"), inverse=1),
        Link(HAS, lambda x, y: arc(y, x), noun("in-neighbour"), inverse=0),
    )
    loopless = Variant(
        "loopless digraphs on n {} vertices",
        0,
        (Quantified("V", "x", Not(arc("x", "x"))),),
        (Elements,),
        (anything(_VERTEX),),
        (*links, both),
        "digraph",
        partial(_by_pairs, ((), (1,), (-1,), (1, -1))),
        4,
        "there is an arc from x to y",
        is_dear=True,
        symmetries=(Symmetry((0,), (1, 0, 2)),),
    )
    one_way = replace(loopless, links=links, symmetries=(_SWAP,))
    tournaments = replace(
        one_way,
        objects="tournaments on n {} vertices",
        base=(Axiom("tournament", RELATION),),
        shapes=partial(_by_pairs, ((1,), (-1,))),
        largest=5,
    )
    acyclic = replace(
        one_way,
        objects="acyclic digraphs on n {} vertices",
        base=(Axiom("acyclic", RELATION),),
        shapes=partial(_by_pairs, ((), (1,))),
        largest=5,
    )
    connected = (_connected(each, "weakly connected") for each in (loopless, acyclic))
    plain = (loopless, tournaments, acyclic, *connected)
    return tuple(variant for each in plain for variant in four_ways(each))


def _connected(variant: Variant, word: str) -> Variant:
    objects, base = f"{word} {variant.objects}", (*variant.base, CONNECTED)
    return replace(variant, objects=objects, cost=variant.cost + 1, base=base)


def _by_pairs(choices: tuple[tuple[int, ...], ...], n: int) -> Iterator[Arcs]:
    """Each pair takes one choice of directions."""
    pairs = list(combinations(range(n), 2))
    for chosen in product(choices, repeat=len(pairs)):
        ways = zip(pairs, chosen, strict=True)
        yield frozenset((u, v) if way > 0 else (v, u) for (u, v), some in ways for way in some)
