"""The names of graphs, and what those of trees and digraphs share with them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from streamgen.families.graphs import FAMILY
from streamgen.families.graphs.components import COMPONENT, COMPONENTS, Components, check_local
from streamgen.families.graphs.edges import Edges
from streamgen.families.graphs.examples import EXAMPLES
from streamgen.families.graphs.variants import NON_NEIGHBOUR, SYMMETRIC, with_loops
from streamgen.logic.syntax import Axiom
from streamgen.names.amounts import Amount, depends_on_n
from streamgen.names.said import (
    Extreme,
    Gloss,
    MeaninglessError,
    Measured,
    Quality,
    Statement,
    Tally,
    Things,
    UncountableError,
    every,
)
from streamgen.names.wording import Either, Table, Wording, merged, nouns
from streamgen.restrictions.colours import COLOURED
from streamgen.restrictions.conditions import Interpreter
from streamgen.restrictions.family import RestrictedFamily
from streamgen.restrictions.request import Request
from streamgen.restrictions.species import Restriction
from streamgen.restrictions.variant import RELATION, Variant
from streamgen.seam.countable import Countable

CONNECTED = [Quality("connected")]


def on_vertices(vertex: str, *measures: str) -> Table:
    """The phrases for vertices, which the variants call by this noun, and for their degrees."""
    greatest, least = "(maximum|maximal|max|largest)", "(minimum|minimal|min|smallest)"
    spelt = {each: f"({each}|{each.removesuffix('degree')} degree)" for each in measures}
    table: Table = {
        "THING": {
            **nouns(
                (vertex, "vertex|node|point|(vertex|node) set", "vertices|nodes|points"),
                ("edge", "edge|arc", "edges|arcs"),
            ),
        },
        "MEASURE": {
            "order": "order",
            **{f"{words}(|s)": each for each, words in spelt.items()},
            **{f"{greatest} {w}": Extreme(Things(vertex), each, True) for each, w in spelt.items()},
            **{f"{least} {w}": Extreme(Things(vertex), each, False) for each, w in spelt.items()},
        },
        "SAID": {
            "connected": CONNECTED,
            "not necessarily connected": [Quality("connected", False)],
            **{
                f"with (all|only) {words}s {parity}|with (all|only) {parity} {words}s": [
                    every(vertex, Measured(each, amount))
                ]
                for each, words in spelt.items()
                for parity, amount in (("even", Amount.EVEN), ("odd", Amount.ODD))
            },
        },
    }
    return merged(COLOURED, COMPONENTS, table)


def of_degree(vertex: str, measure: str, degree: int, one: str, many: str) -> dict[str, Things]:
    tests = (Measured(measure, Amount.among([degree])),)
    return {one: Things(vertex, tests), many: Things(vertex, tests, True)}


def defined(
    request: Request,
    family: RestrictedFamily,
    variant: Variant,
    more: Iterable[Restriction[Any]] = (),
) -> Countable:
    """Finish a request whose conditions are on vertices, their degrees, edges and components."""
    vertex = variant.conditions[0].noun.one
    for measure in list(request.measures):
        if measure.measure != "height" and not measure.is_loose:
            request.measures.remove(measure)
            request.tallies.append(every(vertex, measure))
    interpreter = Interpreter(variant)

    def restrictions(tally: Tally) -> Iterator[Restriction[Any]]:
        if tally.things.noun in ("edge", "arc"):
            yield Edges.of(tally)
        elif tally.things.noun == COMPONENT:
            yield Components.of(tally, variant)
        else:
            yield from interpreter.restrictions(tally)

    found = [each for tally in request.conditions() for each in restrictions(tally)]
    check_local(found, interpreter.variant)
    return request.defined(family, interpreter.variant, [*found, *more])


def with_axiom(variant: Variant, adjective: str) -> Variant:
    if variant.is_unlabelled:
        raise UncountableError(f'{adjective} objects can be counted only labeled; add "labeled"')
    axiom = Axiom(adjective.replace(" ", "_"), RELATION)
    return replace(variant, objects=f"{adjective} {variant.objects}", base=(*variant.base, axiom))


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {"vertex": 0, "order": 0})
    is_unlabelled = request.is_unlabelled("" if request.take("usually labeled") else "graphs")
    variant = FAMILY.numbered(
        4 * request.take("connected") + 2 * request.take("colored") + is_unlabelled
    )
    degrees = [each.amount for each in request.measures if each.measure == "degree"]
    fixed = (each for each in degrees if not depends_on_n(each))
    if request.take("regular") and not any(len(e.members) == e.is_finite == 1 for e in fixed):
        raise UncountableError('regular graphs are counted for one degree, as in "4-regular"')
    if request.take("bipartite"):
        variant = with_axiom(variant, "bipartite")
    if request.take("loops"):
        if request.tallies or request.measures:
            raise UncountableError("with loops, degrees and edges are counted in several ways")
        variant = _with_loops(variant)
    return defined(request, FAMILY, variant)


def _with_loops(variant: Variant) -> Variant:
    if "bipartite" in variant.objects:
        raise MeaninglessError("a bipartite graph has no loops")
    return replace(
        variant,
        objects=variant.objects.replace("simple graphs", "graphs with loops allowed"),
        base=(SYMMETRIC, *variant.base[1:]),
        shapes=with_loops(variant.shapes),
        largest=4,
    )


def _regular(degree: int) -> list[Statement]:
    return [every("vertex", Measured("degree", Amount.among([degree])))]


_EVEN = [every("vertex", Measured("degree", Amount.EVEN))]
_REGULAR = {"cubic|trivalent|trivalent or cubic": 3, "quartic": 4, "quintic": 5, "sextic": 6}
_TABLE: Table = {
    "OBJECTS": {
        "graphs": [],
        "even graphs|euler graphs": _EVEN,
        "perfect matchings": [Quality("usually labeled"), *_regular(1)],
    },
    "SAID": {
        "undirected": [],
        "simple|loopless|(without|with no) loops(| or multiple edges)": [Quality("loops", False)],
        "with (|self )loops(| allowed)|(|self )loops allowed|allowing loops": [Quality("loops")],
        "regular": [Quality("regular")],
        "bipartite|2 colorable": [Quality("bipartite")],
        "eulerian": Either([_EVEN, _EVEN + CONNECTED]),
        "# regular|# valent": _regular,
        **{word: _regular(degree) for word, degree in _REGULAR.items()},
        NON_NEIGHBOUR.replace("-", " "): [Gloss(NON_NEIGHBOUR)],
    },
    "THING": {
        **nouns(
            ("neighbor", "neighbor", "neighbors"), ("non-neighbor", "non neighbor", "non neighbors")
        ),
        **of_degree(
            "vertex", "degree", 1, "leaf|endpoint|end point", "leaves|endpoints|end points"
        ),
    },
    "PROPERTY": {
        "isolated": Measured("degree", Amount.NONE),
        "pendant": Measured("degree", Amount.ONE),
    },
    "MUTUAL": {"adjacent": "neighbor"},
    "LINK": {"adjacent to": "neighbor"},
}
WORDING = Wording(
    "graphs", merged(on_vertices("vertex", "degree"), _TABLE), _define, examples=EXAMPLES
)
