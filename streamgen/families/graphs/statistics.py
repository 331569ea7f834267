"""The usual statistics of graphs, and what those of trees, digraphs and functions share."""

from streamgen.families.graphs.components import Components, is_in_one_piece
from streamgen.families.graphs.edges import Edges
from streamgen.families.graphs.measures import Measure
from streamgen.families.graphs.variants import SYMMETRIC
from streamgen.names.amounts import Amount, K
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.formulas import arc
from streamgen.restrictions.species import Restriction
from streamgen.restrictions.variant import Variant
from streamgen.restrictions.witnesses import Witnesses
from streamgen.seam.statistics import Statistic

LOOPS = Statistic("loops", "loop", Witnesses(arc("x", "x")), synonyms=("self-loops",))
_LEAST_DEGREE = Statistic(
    "minimum degree",
    what=Measure.LEAST_DEGREE,
    synonyms=tuple(f"{word} degree" for word in ("minimal", "min", "smallest", "least")),
)
_ELEMENTS = ("vertices", "vertex"), ("nodes", "node"), ("points", "point"), ("elements", "element")


def of_graphs(variant: Variant) -> list[Statistic]:
    if SYMMETRIC in variant.base:
        # With loops, degrees and edges are counted in several ways.
        return [LOOPS, *components(variant), *colours(variant)]
    return [
        edges(variant),
        *components(variant),
        linked(variant, 0, Amount.NONE, 1, "vertices of degree 0"),
        linked(variant, 0, Amount.ONE, 2, "leaves", "leaf", "endpoints", "pendant vertices"),
        linked(variant, 0, Amount.TWO, 0),
        linked(variant, 0, Amount.ODD, 2, "odd vertices"),
        linked(variant, 0, Amount.SOME, 0, "non-isolated vertices", "nonisolated vertices"),
        greatest("degree", 0),
        _LEAST_DEGREE,
        *colours(variant),
    ]


def edges(variant: Variant, *synonyms: str, cost: int = 1) -> Statistic:
    return _listed(Edges(K), variant, cost, *synonyms)


def components(variant: Variant, *synonyms: str) -> list[Statistic]:
    """There is no such statistic if every object has one component."""
    words = "components", "component", "connected components", *synonyms
    return [] if is_in_one_piece(variant) else [_listed(Components(K), variant, 1, *words)]


def colours(variant: Variant) -> list[Statistic]:
    names = ("red", "blue") if variant.colours else ()
    element = variant.conditions[0].noun.one
    return [meeting(variant, f"{name} {element}", int(name == "red")) for name in names]


def meeting(variant: Variant, condition: str, cost: int, *synonyms: str) -> Statistic:
    """The elements that meet the condition with this noun."""
    place = [each.noun.one for each in variant.conditions].index(condition)
    return _listed(Elements(K, 0, ITSELF, Amount.SOME, place), variant, cost, *synonyms)


def linked(variant: Variant, link: int, amount: Amount, cost: int, *synonyms: str) -> Statistic:
    """The elements that are linked to so many others."""
    return _listed(Elements(K, 0, link, amount, 0), variant, cost, *synonyms)


def greatest(measure: str, cost: int) -> Statistic:
    synonyms = tuple(f"{word} {measure}" for word in ("maximal", "max", "largest", "greatest"))
    return Statistic(f"maximum {measure}", "", Measure.GREATEST_DEGREE, cost, "", synonyms)


def _listed(counted: Restriction[Variant], variant: Variant, cost: int, *words: str) -> Statistic:
    """Take the noun and gloss from the restriction. A vertex may be called a node, and so on."""
    statistic = counted.as_statistic(variant)
    assert statistic
    renamed = (
        " ".join(other[form] if word == own[form] else word for word in text.split())
        for text in (statistic.noun, statistic.singular, *words)
        for own in _ELEMENTS
        for form in (0, 1)
        if own[form] in text.split()
        for other in _ELEMENTS
    )
    synonyms = dict.fromkeys((*words, *renamed))
    return statistic._replace(cost=cost, synonyms=tuple(synonyms))
