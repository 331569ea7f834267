"""The words in the names of plane trees."""

import re

from streamgen.families.plane_trees.mined import SERIES_REDUCED, UNARY_BINARY
from streamgen.families.plane_trees.statistics import ROOT_DEPTH
from streamgen.names.amounts import Amount
from streamgen.names.aperiodic import phrases_for
from streamgen.names.said import (
    Extreme,
    Is,
    Measured,
    Quality,
    Statement,
    Things,
    UncountableError,
    number_in,
)
from streamgen.names.wording import Forms, Table, merged, nouns

_ORDERED, _ROOTED, _PLANE = Quality("ordered"), Quality("rooted"), Quality("plane")
_ORDERS: dict[str, list[Statement]] = {"ordered": [_ORDERED], "plane": [_ORDERED, _PLANE]}
_FULL = "(full|strict|strictly|proper)"
_NODE, _NODES = "(node|vertex)", "(nodes|vertices)"
_PARITIES = {"odd": Amount.ODD, "even": Amount.EVEN}
_NON_ROOT, _INTERNAL = "(non root|nonroot)", "(internal|inner|non leaf)"


def _full(arity: int) -> list[Statement]:
    if arity < 2:
        raise UncountableError("a full tree has at least 2 children at each internal node")
    return [Quality("outdegrees", Amount.among([0, arity]))]


def _loose(arity: int) -> list[Statement]:
    """Without "full", a node may be meant to have fewer children, in places or not."""
    return [*_full(arity), Quality("not said to be full")]


def _root_at(depth: int) -> list[Statement]:
    if depth:
        raise UncountableError(f"here {ROOT_DEPTH}")
    return []


_SHAPES: dict[str, list[Statement]] = {
    f"{_FULL} binary": _full(2),
    f"{_FULL} ternary": _full(3),
    "binary": _loose(2),
    "ternary": _loose(3),
    "unary binary": [Quality("outdegrees", UNARY_BINARY)],
}
_OWN: Table = {
    "OBJECTS": {
        **{f"{order} trees": said for order, said in _ORDERS.items()},
        **{f"{order} rooted trees": [*said, _ROOTED] for order, said in _ORDERS.items()},
        **{f"{o} planted trees": [*said, Quality("planted")] for o, said in _ORDERS.items()},
        **{f"{shape} trees": said for shape, said in _SHAPES.items()},
        f"{_FULL} # ary trees": _full,
        "# ary trees": _loose,
        "motzkin trees": [_ORDERED, *_SHAPES["unary binary"]],
    },
    "SAID": {
        **_ORDERS,
        **_SHAPES,
        f"{_FULL} # ary": _full,
        "# ary": _loose,
        "rooted": [_ROOTED],
        "unrooted|free": [Quality("rooted", False)],
        "planted": [Quality("planted")],
        ROOT_DEPTH.replace("0", "#"): _root_at,
        "series reduced": [Quality("outdegrees", SERIES_REDUCED)],
    },
    "THING": nouns(
        ("edge", "edge", "edges"),
        ("node", _NODE, _NODES),
        ("non-root node", f"{_NON_ROOT} {_NODE}", f"{_NON_ROOT} {_NODES}"),
        ("internal node", f"{_INTERNAL} {_NODE}", f"{_INTERNAL} {_NODES}"),
        (
            "non-root internal node",
            f"{_NON_ROOT} {_INTERNAL} {_NODE}",
            f"{_NON_ROOT} {_INTERNAL} {_NODES}",
        ),
        ("leaf", f"leaf|(leaf|external) {_NODE}", f"leaves|(leaf|external) {_NODES}"),
        ("non-root leaf", f"{_NON_ROOT} leaf", f"{_NON_ROOT} leaves"),
        ("root", "root", "roots"),
        ("child", "child", "children"),
        ("node of 1", f"unary {_NODE}", f"unary {_NODES}"),
        ("node of 2", f"binary {_NODE}", f"binary {_NODES}"),
        ("branch node", f"(branch|branching) {_NODE}", f"(branch|branching) {_NODES}"),
        ("node of 1 or 2", f"unary or binary {_NODE}", f"unary or binary {_NODES}"),
    )
    | {"outdegrees|out degrees": Things("outdegree", (), True)},
    "MEASURE": {
        "outdegree|out degree": "outdegree",
        "degree": "degree",
        "root (degree|outdegree)|degree of the root": "root degree",
        "height|depth": "height",
        "(maximum|maximal|largest) (outdegree|out degree)": Extreme(
            Things("node"), "outdegree", True
        ),
    },
}
TABLE = merged(phrases_for(), _OWN)
_DEPTH = "(?:depth|height|level)"


def _at_depth(found: re.Match[str]) -> Is:
    depths = _PARITIES.get(found[1]) or Amount.compared("=", number_in(found[2]))
    return Is(Things("at", (Measured("depth", depths),)))


FORMS: Forms = {"PROPERTY": {rf"at (?:(odd|even) {_DEPTH}|{_DEPTH} (\d+))": _at_depth}}
