"""The species that are mined, under their numbers."""

from dataclasses import replace
from functools import partial

from streamgen.families.graphs.totals import KINDS
from streamgen.families.graphs.variants import ARCS, ARROWS, SWAP, VERTEX, by_pairs, connected
from streamgen.logic.syntax import Axiom, Not, Quantified
from streamgen.restrictions.colours import HAS, anything, four_ways, noun
from streamgen.restrictions.formulas import all_of, any_of, arc
from streamgen.restrictions.variant import RELATION, Link, Symmetry, Variant

TWO_WAY = "two-way neighbors are joined by an arc in each direction"
EITHER_WAY = "a neighbor is an in- or out-neighbor"
NEIGHBOUR = Link(
    HAS,
    lambda x, y: any_of(arc(x, y), arc(y, x)),
    noun("neighbor"),
    gloss=EITHER_WAY,
    lacking=noun("isolated vertex", "isolated vertices"),
)
"""No mined restriction has this link."""
ANY_LOOPS = Quantified("V", "x", any_of(arc("x", "x"), Not(arc("x", "x"))))


def numbered() -> dict[int, Variant]:
    both = Link(
        HAS,
        lambda x, y: all_of(arc(x, y), arc(y, x)),
        noun("two-way neighbor"),
        inverse=2,
        cost=1,
        gloss=TWO_WAY,
    )
    links = (
        Link(HAS, arc, noun("out-neighbor"), inverse=1, measure="outdegree", lacking=noun("sink")),
        Link(
            HAS,
            lambda x, y: arc(y, x),
            noun("in-neighbor"),
            inverse=0,
            measure="indegree",
            lacking=noun("source"),
        ),
    )
    loopless = Variant(
        "loopless digraphs on n {} vertices",
        0,
        KINDS,
        (Quantified("V", "x", Not(arc("x", "x"))),),
        (anything(VERTEX),),
        (*links, both),
        ARROWS,
        partial(by_pairs, ((), (1,), (-1,), (1, -1))),
        4,
        "there is an arc from x to y",
        is_slow=True,
        symmetries=(Symmetry((0,), (1, 0, 2)),),
        notation=ARCS,
    )
    one_way = replace(loopless, links=links, symmetries=(SWAP,))
    tournaments = replace(
        one_way,
        objects="tournaments on n {} vertices",
        base=(Axiom("tournament", RELATION),),
        shapes=partial(by_pairs, ((1,), (-1,))),
        largest=5,
    )
    acyclic = replace(
        one_way,
        objects="acyclic digraphs on n {} vertices",
        base=(Axiom("acyclic", RELATION),),
        shapes=partial(by_pairs, ((), (1,))),
        largest=5,
    )
    in_one_piece = (connected(each, "weakly connected") for each in (loopless, acyclic))
    plain = (loopless, tournaments, acyclic, *in_one_piece)
    return dict(enumerate(variant for each in plain for variant in four_ways(each)))
