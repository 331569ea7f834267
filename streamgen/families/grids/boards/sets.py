"""The kinds of set that are counted in a graph, each as roles that its vertices play."""

from collections.abc import Collection

from streamgen.automata.frontier.rules import Demand, Role, Rule

_ALL = range(5)


def _none(*roles: int) -> Demand:
    return Demand(roles, 0, 0)


def _some(*roles: int) -> Demand:
    return Demand(roles, 1, None)


def _chosen(least: int, most: int | None, roles: Collection[int] = _ALL) -> Demand:
    return Demand(roles, least, most, is_along_chosen=True)


def _vertices(outside: list[Demand], inside: list[Demand], is_connected: bool = False) -> Rule:
    """The role 0 is to be outside the set, and the role 1 to be in it."""
    return Rule((Role(0, tuple(outside)), Role(1, tuple(inside))), is_connected=is_connected)


def _edges(*roles: list[Demand], is_connected: bool = False, is_acyclic: bool = False) -> Rule:
    return Rule(tuple(Role(0, tuple(each)) for each in roles), True, is_connected, is_acyclic)


# A set is irredundant if each member dominates a vertex that no other member does. So a member has
# no neighbour in the set (role 0), or else (1) it has a private neighbour (2). An outsider that is
# not private has several neighbours in the set (3), or none (4).
_IRREDUNDANT = (
    Role(1, (_none(0, 1),)),
    Role(1, (_some(1), _none(0), _some(2))),
    Role(0, (Demand((0, 1), 1, 1),)),
    Role(0, (Demand((0, 1), 2, None),)),
    Role(0, (_none(0, 1),)),
)
# In a minimal total dominating set, each member (0 or 1) is the only one next to some vertex. Such
# a vertex has the role 0 or 2, and one next to several members has 1 or 3.
_MINIMAL_TOTAL = (
    Role(1, (Demand((0, 1), 1, 1), _some(0, 2))),
    Role(1, (Demand((0, 1), 2, None), _some(0, 2))),
    Role(0, (Demand((0, 1), 1, 1),)),
    Role(0, (Demand((0, 1), 2, None),)),
)
INDEPENDENT = "independent vertex sets"
CUBIC_TREES = "spanning trees with degrees 1 and 3"
RULES = {
    INDEPENDENT: _vertices([], [_none(1)]),
    f"maximal {INDEPENDENT}": _vertices([_some(1)], [_none(1)]),
    "vertex covers": _vertices([_none(0)], []),
    "minimal vertex covers": _vertices([_none(0)], [_some(0)]),
    "dominating sets": _vertices([_some(1)], []),
    "minimal dominating sets": Rule(_IRREDUNDANT[:4]),
    "total dominating sets": _vertices([_some(1)], [_some(1)]),
    "minimal total dominating sets": Rule(_MINIMAL_TOTAL),
    "connected dominating sets": _vertices([_some(1)], [], is_connected=True),
    "irredundant sets": Rule(_IRREDUNDANT),
    "nonempty connected induced subgraphs": _vertices([], [], is_connected=True),
    "matchings": _edges([_chosen(0, 1)]),
    "maximal matchings": _edges([_chosen(1, 1)], [_chosen(0, 0), _none(1)]),
    "perfect matchings": _edges([_chosen(1, 1)]),
    "edge covers": _edges([_chosen(1, None)]),
    # A minimal edge cover is a union of stars, so no chosen edge joins two centres.
    "minimal edge covers": _edges([_chosen(1, 1)], [_chosen(2, None), _chosen(0, 0, [1])]),
    "2-factors": _edges([_chosen(2, 2)]),
    "undirected Hamiltonian cycles": _edges([_chosen(2, 2)], is_connected=True),
    "undirected Hamiltonian paths": _edges([_chosen(0, 2)], is_connected=True, is_acyclic=True),
    "spanning trees": _edges([], is_connected=True, is_acyclic=True),
    CUBIC_TREES: _edges([_chosen(1, 1)], [_chosen(3, 3)], is_connected=True, is_acyclic=True),
    "spanning forests": _edges([], is_acyclic=True),
    "connected spanning subgraphs": _edges([], is_connected=True),
}
OF_ONE_SIZE = frozenset(
    (
        "perfect matchings",
        "2-factors",
        "undirected Hamiltonian cycles",
        "undirected Hamiltonian paths",
        "spanning trees",
        CUBIC_TREES,
    )
)
"""The number of vertices of the graph decides how many edges these have."""


def colourings(colours: int) -> Rule:
    return Rule(tuple(Role(colour, (_none(colour),)) for colour in range(colours)))
