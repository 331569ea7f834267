"""The names of trees and forests."""

from collections.abc import Sequence
from functools import partial

from streamgen.families.graphs.components import COMPONENT
from streamgen.families.graphs.naming import defined, on_vertices
from streamgen.families.trees import FAMILY
from streamgen.families.trees.examples import EXAMPLES
from streamgen.families.trees.height import HEIGHT, Height
from streamgen.families.trees.variants import LEAF
from streamgen.logic.syntax import Comparison
from streamgen.names.amounts import Amount
from streamgen.names.said import (
    Gloss,
    Is,
    MeaninglessError,
    Measured,
    Negated,
    Quality,
    Statement,
    Tally,
    Things,
    no,
)
from streamgen.names.wording import Table, Wording, merged, nouns
from streamgen.restrictions.request import Request
from streamgen.seam.countable import Countable

_FOREST, _ROOTED = Quality("forest"), Quality("rooted")


def _define(statements: Sequence[Statement]) -> Countable:
    is_forest = _FOREST in statements
    # A tree's size may be given by its edges, which are one fewer than its nodes.
    request = Request(statements, {"node": 0, "order": 0} | ({} if is_forest else {"edge": 1}))
    is_rooted, is_unlabelled = (
        request.take("rooted"),
        request.is_unlabelled("forests" if is_forest else "trees"),
    )
    number = (
        8 * request.take("forest") + 4 * is_rooted + 2 * request.take("colored") + is_unlabelled
    )
    variant = FAMILY.numbered(number)
    heights = [each for each in request.measures if each.measure == "height" and is_rooted]
    heights = [each for each in heights if not each.is_loose]
    request.measures = [each for each in request.measures if each not in heights]
    if request.take("series-reduced"):
        if is_rooted:
            raise MeaninglessError('of rooted trees, say "in which no node has exactly one child"')
        request.tallies.append(no("node", Measured("degree", Amount.TWO)))
    request.tallies = [_in_own_words(each, is_rooted, is_forest) for each in request.tallies]
    return defined(request, FAMILY, variant, [Height.of(each.amount) for each in heights])


def _in_own_words(tally: Tally, is_rooted: bool, is_forest: bool) -> Tally:
    """ "The root" of a tree is every root, and a rooted forest has a root for each tree."""
    if (
        tally.things.noun == COMPONENT
        and is_rooted
        and is_forest
        and not (tally.things.tests or tally.said)
    ):
        return tally._replace(things=tally.things._replace(noun="root"))
    if tally.things.noun == "root" and not (tally.amount or is_forest):
        return tally._replace(amount=Amount.EVERY)
    return tally


def _of_trees(comparison: Comparison, k: int) -> list[Statement]:
    return [Tally(Amount.compared(comparison, k), Things(COMPONENT))]


_TABLE: Table = {
    "OBJECTS": {
        "trees": [],
        "forests|forests of (|free |unrooted )trees": [_FOREST],
        "forests of rooted trees": [_FOREST, _ROOTED],
        **{
            f"forests of {label} {rooted}trees": [
                _FOREST,
                Quality("labeled", label == "labeled"),
                *[_ROOTED] * bool(rooted),
            ]
            for label in ("labeled", "unlabeled")
            for rooted in ("", "rooted ")
        },
    },
    "SAID": {
        "rooted": [_ROOTED],
        "free|unrooted": [Quality("rooted", False)],
        "(with|of) (|exactly )# (|rooted )trees": partial(_of_trees, "="),
        "(with|of) at most # (|rooted )trees": partial(_of_trees, "<="),
        "(with|of) at least # (|rooted )trees": partial(_of_trees, ">="),
        **{
            f"with an {word} number of (|rooted )trees": [Tally(amount, Things(COMPONENT))]
            for word, amount in (("even", Amount.EVEN), ("odd", Amount.ODD))
        },
        "unordered|non planar": [],
        "series reduced|homeomorphically irreducible": [Quality("series-reduced")],
        **{text: [Gloss(text)] for text in (LEAF, HEIGHT)},
    },
    "THING": nouns(
        ("leaf", "leaf|leaf node|endpoint", "leaves|leaf nodes|endpoints"),
        ("root", "root|root node", "roots|root nodes"),
        ("child", "child", "children"),
        ("neighbor", "neighbor", "neighbors"),
        (COMPONENT, "(|rooted )tree", "components"),
    ),
    "PROPERTY": {
        "non leaf|internal": Negated(Is("leaf")),
        "non root|nonroot": Negated(Is("root")),
        "isolated": Measured("degree", Amount.NONE),
    },
    "MEASURE": {"height": "height"},
    "MUTUAL": {"adjacent": "neighbor"},
    "LINK": {"adjacent to": "neighbor", "(a|the) child of|children of": "a child of"},
}
WORDING = Wording(
    "trees, forests",
    merged(on_vertices("node", "degree", "outdegree"), _TABLE),
    _define,
    examples=EXAMPLES,
)
