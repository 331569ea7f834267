"""The names of digraphs, tournaments and binary relations."""

from collections.abc import Sequence
from dataclasses import replace

from streamgen.families.digraphs import FAMILY
from streamgen.families.digraphs.examples import EXAMPLES
from streamgen.families.digraphs.variants import ANY_LOOPS, EITHER_WAY, NEIGHBOUR, TWO_WAY
from streamgen.families.graphs.naming import CONNECTED, defined, of_degree, on_vertices, with_axiom
from streamgen.families.graphs.variants import SYMMETRIC, with_loops
from streamgen.logic.syntax import Equal, Formula, Implies, Not, Quantified
from streamgen.names.amounts import Amount
from streamgen.names.said import (
    Gloss,
    Has,
    MeaninglessError,
    Measured,
    Quality,
    Statement,
    Tally,
    Things,
    UncountableError,
    every,
)
from streamgen.names.wording import Table, Wording, merged, nouns
from streamgen.restrictions.formulas import all_of, arc
from streamgen.restrictions.request import Request
from streamgen.restrictions.variant import Variant
from streamgen.seam.countable import Countable

_LOOPLESS, _TOURNAMENTS, _ACYCLIC, _CONNECTED, _CONNECTED_ACYCLIC = range(0, 20, 4)
_OWN_NEIGHBOUR = "a loop makes a vertex its own neighbor"


def _for_pairs(body: Formula) -> Formula:
    return Quantified("V", "x", Quantified("V", "y", body))


_BOTH_WAYS, _LOOP = all_of(arc("x", "y"), arc("y", "x")), arc("x", "x")
_PROPERTIES = {
    "symmetric": SYMMETRIC,
    "antisymmetric": _for_pairs(Implies(_BOTH_WAYS, Equal("x", "y"))),
    "irreflexive": Quantified("V", "x", Not(_LOOP)),
    "reflexive": Quantified("V", "x", _LOOP),
}
"""The adjectives of relations, from the noun outwards."""


def _define(statements: Sequence[Statement]) -> Countable:
    request = Request(statements, {"vertex": 0, "element": 0, "order": 0})
    kind, is_strong = request.take("kind", "digraphs"), request.take("strongly connected")
    is_acyclic, is_connected = request.take("acyclic"), request.take("connected") and not is_strong
    is_relation = kind == "binary relations"
    if not request.take("weakly") and is_connected and is_relation:
        raise MeaninglessError('a "connected" relation is several things; say "weakly connected"')
    # In the OEIS, relations on a set are labelled, and those on n nodes are not.
    is_on_a_set = is_relation and (request.take("partial") or request.unit != "vertex")
    is_unlabelled = request.is_unlabelled("" if is_on_a_set else kind + " on nodes" * is_relation)
    number = [[_LOOPLESS, _CONNECTED], [_ACYCLIC, _CONNECTED_ACYCLIC]][is_acyclic][is_connected]
    if is_acyclic and kind != "digraphs":
        raise UncountableError(f'"acyclic" goes with digraphs, and not with {kind}')
    if kind == "tournaments":
        if is_connected:
            raise MeaninglessError('every tournament is weakly connected; say "strongly connected"')
        number = _TOURNAMENTS
    variant = FAMILY.numbered(number + 2 * request.take("colored") + is_unlabelled)
    variant = replace(variant, links=(*variant.links, NEIGHBOUR))
    has_loops = request.take("loops", None) if kind == "digraphs" and not is_acyclic else False
    if has_loops is None:
        request.warnings.append(
            'digraphs have no loops, as in the OEIS; or add "with loops allowed"'
        )
    if has_loops or is_relation:
        variant = _with_loops(variant, kind if is_relation else "digraphs with loops allowed")
    if kind == "oriented graphs":
        objects = variant.objects.replace("loopless digraphs", kind)
        variant = replace(
            variant, objects=objects, base=(*variant.base, _for_pairs(Not(_BOTH_WAYS)))
        )
    for word, formula in _PROPERTIES.items() if is_relation else ():
        if request.take(word):
            if word == "symmetric" and any(map(_is_about_edges, statements)):
                raise MeaninglessError('an edge may be one arc or two here; count the "arcs"')
            variant = replace(
                variant, objects=f"{word} {variant.objects}", base=(*variant.base, formula)
            )
    return defined(
        request, FAMILY, with_axiom(variant, "strongly connected") if is_strong else variant
    )


def _is_about_edges(statement: Statement) -> bool:
    return isinstance(statement, Tally) and statement.things.noun == "edge"


def _with_loops(variant: Variant, name: str) -> Variant:
    links = (
        each._replace(gloss=f"{each.gloss}; {_OWN_NEIGHBOUR}".lstrip("; "))
        for each in variant.links
    )
    return replace(
        variant,
        objects=variant.objects.replace("loopless digraphs", name),
        base=(ANY_LOOPS, *variant.base[1:]),
        links=tuple(links),
        shapes=with_loops(variant.shapes),
        largest=3,
    )


def _at_most_one(measure: str) -> Statement:
    return every("vertex", Measured(measure, Amount.compared("<=", 1)))


def _regular(degree: int) -> list[Statement]:
    return [
        every("vertex", Measured(each, Amount.among([degree])))
        for each in ("indegree", "outdegree")
    ]


_WEAKLY = Quality("weakly")
_RELATIONS = Quality("kind", "binary relations")
_PARTIAL = _RELATIONS, Quality("partial"), _at_most_one("outdegree")
_TABLE: Table = {
    "OBJECTS": {
        "digraphs|directed graphs|directed graphs or digraphs": [],
        "dags|directed acyclic graphs|acyclic digraphs or dags": [Quality("acyclic")],
        "tournaments": [Quality("kind", "tournaments")],
        "oriented graphs": [Quality("kind", "oriented graphs")],
        "(|binary )relations": [_RELATIONS],
        "partial (functions|transformations)": [*_PARTIAL],
        "partial (permutations|injections)": [*_PARTIAL, _at_most_one("indegree")],
    },
    "SAID": {
        "weakly connected": [*CONNECTED, _WEAKLY],
        "strongly connected|strong": [Quality("strongly connected")],
        "acyclic": [Quality("acyclic")],
        "simple|loopless|without loops|with no loops": [Quality("loops", False)],
        "with (|self )loops(| allowed)|(|self )loops allowed|allowing loops": [Quality("loops")],
        "# regular": _regular,
        **{word: [Quality(word)] for word in _PROPERTIES},
        **{text.replace("-", " "): [Gloss(text)] for text in (TWO_WAY, _OWN_NEIGHBOUR)},
        "a neighbor is an in - or out neighbor": [Gloss(EITHER_WAY)],
    },
    "THING": {
        **nouns(
            ("element", "element|set|element set", "elements"),
            ("arc", "arc", "arcs"),
            ("neighbor", "neighbor", "neighbors"),
            ("out-neighbor", "out neighbor|successor", "out neighbors|successors"),
            ("in-neighbor", "in neighbor|predecessor", "in neighbors|predecessors"),
            ("two-way neighbor", "two way neighbor", "two way neighbors"),
        ),
        **of_degree("vertex", "outdegree", 0, "sink", "sinks"),
        **of_degree("vertex", "indegree", 0, "source", "sources"),
    },
    "PROPERTY": {"isolated": Has(Amount.NONE, Things("neighbor"))},
}
WORDING = Wording(
    "digraphs, tournaments, relations",
    merged(on_vertices("vertex", "indegree", "outdegree"), _TABLE),
    _define,
    examples=EXAMPLES,
)
