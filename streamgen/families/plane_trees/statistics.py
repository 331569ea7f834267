"""The usual statistics of each species of plane trees. Codes hold places in these lists."""

from collections.abc import Iterator
from functools import lru_cache

from streamgen.families.plane_trees.quantities import Depths, Nodes, Widest
from streamgen.families.plane_trees.restrictions import (
    INTERNAL,
    LEAVES,
    Height,
    Outdegrees,
    Root,
    TreeSpecies,
)
from streamgen.names.amounts import Amount
from streamgen.restrictions.amounts import measured
from streamgen.restrictions.species import Restriction
from streamgen.seam.statistics import Statistic

_BRANCHING = Amount.compared(">=", 2)
ROOT_DEPTH = "the root has depth 0"


@lru_cache(1 << 6)
def statistics_of(species: TreeSpecies) -> tuple[Statistic, ...]:
    return (*_by_outdegree(species), *_by_depth())


def _by_outdegree(species: TreeSpecies) -> Iterator[Statistic]:
    """The size of a full tree fixes its numbers of nodes, so those are listed but not mined."""

    def of(restriction: Restriction[TreeSpecies], cost: int, *synonyms: str) -> Statistic:
        statistic = restriction.as_statistic(species)
        assert statistic
        # A total has the plural: "Sum of the root degrees of all ordered trees".
        plurals = (f"{statistic.noun}s",) * statistic.is_measure
        return statistic._replace(cost=cost, synonyms=synonyms, loose_synonyms=plurals)

    def nodes(degrees: Amount, cost: int, *synonyms: str, skips_root: bool = False) -> Statistic:
        return of(Outdegrees(Amount.ONE, degrees, skips_root), cost, *synonyms)

    allowed, unit = species.degrees, species.unit
    is_full = allowed.is_finite and 1 not in allowed
    yield nodes(Amount.NONE, int(not is_full and unit != LEAVES))
    yield of(Root(Amount.ONE), int(not is_full), "degree of the root", "root outdegree")
    yield of(Height(Amount.ONE), 1, "depth")
    largest = ("largest outdegree", "maximal outdegree")
    yield Statistic("maximum outdegree", "", Widest(), 0 if allowed.is_finite else 3, "", largest)
    what, gloss = Nodes(~Amount.ONE, Amount.SOME), "maximal paths down through nodes of outdegree 1"
    yield Statistic("branches", "branch", what, 0 if is_full else 2, gloss)
    if is_full:
        return
    if unit != INTERNAL:
        yield nodes(Amount.SOME, 1, "internal vertices")
    if unit in (LEAVES, INTERNAL):
        yield nodes(Amount.ANY, 2, skips_root=True)
        yield nodes(Amount.ANY, 2, "vertices")
    if 1 in allowed:
        yield nodes(Amount.ONE, 1, "unary nodes")
    yield nodes(Amount.TWO, 2, "binary nodes")
    if not allowed.is_finite:
        yield nodes(_BRANCHING, 2, "branch nodes", "branchnodes")
        yield nodes(Amount.ODD, 2)
        yield nodes(Amount.EVEN, 2)


def _by_depth() -> Iterator[Statistic]:
    leaves, nodes = Amount.NONE, Amount.ANY
    for degrees, depths, cost in (
        (leaves, Amount.ONE, 2),
        (leaves, Amount.ODD, 2),
        (leaves, Amount.EVEN, 2),
        (nodes, Amount.TWO, 3),
        (nodes, Amount.ODD, 2),
        (nodes, Amount.EVEN, 3),
    ):
        yield at_depths(degrees, depths, cost)
    for noun, degrees in ("path length", nodes), ("external path length", leaves):
        gloss = f"the sum of the depths of the {Outdegrees(Amount.ONE, degrees).noun.many}"
        yield Statistic(noun, "", Depths(degrees), 3, gloss, loose_synonyms=(f"{noun}s",))


def at_depths(degrees: Amount, depths: Amount, cost: int = 0) -> Statistic:
    """Count the nodes with one of some outdegrees at one of some depths.

    >>> at_depths(Amount.NONE, Amount.ODD).noun
    'leaves at odd depth'
    """
    one, many = Outdegrees(Amount.ONE, degrees).noun
    own, *others = (f" at {measured(word, depths)}" for word in ("depth", "height", "level"))
    synonyms, what = tuple(many + each for each in others), Nodes(degrees, depths)
    span = degrees.span + depths.span
    return Statistic(many + own, one + own, what, cost, ROOT_DEPTH, synonyms, span=span)
