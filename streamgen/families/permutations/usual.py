"""The usual statistics of permutations. Codes hold places in these lists."""

from functools import cache
from typing import Any

from streamgen.families.permutations.measures import Measure
from streamgen.families.permutations.pieces import CYCLE, Extremal, Pieces
from streamgen.families.permutations.statistics import RECORDS, Tallied
from streamgen.families.permutations.subsequences import Monotone
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.amounts import ANY_SIZE
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.variant import Variant
from streamgen.seam.statistics import Statistic

_RUN = "increasing run"


def _usual(what: Any, cost: int, *synonyms: str) -> Statistic:
    own: Statistic = (Tallied(K, what) if isinstance(what, str) else what).as_statistic()
    return own._replace(cost=cost, synonyms=(*own.synonyms, *synonyms))


LABELLED = (
    _usual("fixed point", 1, "fixpoints", "1-cycles"),
    _usual(Pieces(K, CYCLE, ANY_SIZE), 1),
    _usual("descent", 1, "falls"),
    _usual("excedance", 1, "exceedances", "strict excedances"),
    _usual("inversion", 1),
    _usual("ascent", 3, "rises"),
    _usual("peak", 2),
    _usual("valley", 3),
    _usual("weak excedance", 3, "weak exceedances"),
    _usual("deficiency", 3, "anti-excedances"),
    _usual("component", 2),
    _usual("succession", 2),
    _usual(Pieces(K, CYCLE, Amount.TWO), 2),
    _usual(Pieces(K, CYCLE, Amount.ODD), 2),
    _usual(Pieces(K, CYCLE, Amount.EVEN), 3),
    _usual(Extremal(K, CYCLE, True), 3, "largest cycle"),
    _usual(Pieces(K, _RUN, ANY_SIZE), 3),
    _usual("alternating run", 3),
    _usual("double descent", 3),
    _usual("double ascent", 3),
    _usual("rising or falling succession", 3),
    _usual(Extremal(K, CYCLE, False), 3, "smallest cycle"),
    _usual(Extremal(K, _RUN, True), 3),
    _usual(Monotone(K, True), 3),
    _usual(Measure(K, "major index"), 3, "maj", "major indices"),
    _usual(Measure(K, "first increasing run length"), 3),
    *(_usual(each, 0) for each in RECORDS),
)


@cache
def statistics_of(variant: Variant) -> tuple[Statistic, ...]:
    """Without labels, only the cycle type is left. Colours make a triangle less plain."""
    own = [each for each in LABELLED if each.what.is_of_cycle_type or not variant.is_unlabelled]
    if not variant.colours:
        return tuple(own)
    place = next(at for at, each in enumerate(variant.conditions) if each.verb.one == "is red")
    said: Elements[Variant] = Elements(K, 0, ITSELF, Amount.SOME, place)
    red = said.as_statistic(variant)
    assert red
    return tuple(each._replace(cost=each.cost and each.cost + 1) for each in (red, *own))
