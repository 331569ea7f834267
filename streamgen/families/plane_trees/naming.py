"""The names of plane trees."""

from collections.abc import Iterator, Sequence
from typing import TypeGuard

from streamgen.families.plane_trees import FAMILY
from streamgen.families.plane_trees.definition import PlaneTree
from streamgen.families.plane_trees.examples import EXAMPLES
from streamgen.families.plane_trees.mined import species
from streamgen.families.plane_trees.phrases import FORMS, TABLE
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    NODES,
    Height,
    Outdegrees,
    Root,
    TreeSpecies,
)
from streamgen.families.plane_trees.statistics import at_depths
from streamgen.names.amounts import Amount, K, Varying, depends_on_n
from streamgen.names.said import (
    Has,
    Is,
    MeaninglessError,
    Measured,
    Negated,
    Statement,
    Tally,
    Test,
    Things,
    UncountableError,
)
from streamgen.names.wording import Wording
from streamgen.restrictions.conditions import amount_of, steady
from streamgen.restrictions.request import Request
from streamgen.restrictions.species import Restriction
from streamgen.seam.countable import Countable
from streamgen.seam.statistics import Statistic
from streamgen.triangles.derived import Column, Triangle

_UNITS = {
    "edge": EDGES,
    "non-root node": EDGES,
    "node": NODES,
    "internal node": INTERNAL,
    "leaf": LEAVES,
}
_NODES = {
    "node": Amount.ANY,
    "outdegree": Amount.ANY,
    "internal node": Amount.SOME,
    "leaf": Amount.NONE,
    "node of 1": Amount.ONE,
    "node of 2": Amount.TWO,
    "branch node": Amount.compared(">=", 2),
    "node of 1 or 2": Amount.among([1, 2]),
}
"""The outdegrees that each noun stands for."""


def _define(statements: Sequence[Statement]) -> Countable:
    # Edges or nodes give the size, or else the first things of which there are n.
    sizes = [each for each in statements if _is_a_size(each)]
    sizing = min(sizes, key=lambda e: _UNITS[e.things.noun] not in (EDGES, NODES), default=None)
    noun = sizing.things.noun if sizing else ""
    said = [
        sizing._replace(things=Things("size")) if sizing and e is sizing else e for e in statements
    ]
    request = Request(said, {} if noun else {"edge": 0, "node": 0})
    if request.size and not noun:
        raise MeaninglessError("say what n counts: nodes, edges, leaves or internal nodes")
    trees = _species(request, _UNITS.get(noun, ""))
    is_planted = request.take("planted")
    found: list[Restriction[TreeSpecies]] = [Root(Amount.ONE)] * is_planted
    kinds = {"height": Height, "root degree": Root}
    for each in [each for each in request.measures if each.measure in kinds]:
        if not request.size and depends_on_n(each.values):
            raise MeaninglessError("trees are counted by their size, so n must give that too")
        request.measures.remove(each)
        found.append(kinds[str(each.measure)](each.amount))
    placed = {tally: at for tally in request.conditions() if (at := _at_depths(tally))}
    others = (tally for tally in request.conditions() if tally not in placed)
    found += (each for tally in others for each in _restrictions(tally))
    steady_ones = tuple(each for each in found if not isinstance(each.outer, Varying))
    definition = PlaneTree(FAMILY, b"", trees, steady_ones)
    definition.check()
    if is_planted:
        if not definition.allows(1, True):
            raise UncountableError('a planted tree\'s root has one child; say "non-root nodes"')
        request.warnings.append(
            'a planted tree is taken to have a root of degree 1; for any root, write "rooted"'
        )
    defined = request.defined(FAMILY, trees, found)
    if not placed:
        return defined
    (tally, statistic), *more = placed.items()
    amount = amount_of(tally)
    if more or defined.is_triangle or not (amount is K or amount.bounds):
        raise UncountableError(
            "a name can give one number of nodes at a depth, or bounds on it, and then no other k"
        )
    return Triangle(defined, statistic) if amount is K else Column(defined, statistic, amount)


def _at_depths(tally: Tally) -> Statistic | None:
    """Read "k leaves at depth 2", which is a statistic but no restriction."""
    match tally:
        case Tally(_, Things(noun, [*tests, Is(Things("at", [Measured() as depths]))]), ()):
            if noun not in _NODES:
                raise MeaninglessError(f"a {noun} cannot be said to be at a depth")
            degrees = _NODES[noun] & steady(_outdegrees(tests, noun))
            return at_depths(_worded(degrees), depths.amount)
    return None


def _is_a_size(statement: Statement) -> TypeGuard[Tally]:
    match statement:
        case Tally(Varying(comparison="=") as amount, Things(noun, ()), ()):
            return noun in _UNITS and amount is not K
    return False


def _species(request: Request, unit: str) -> TreeSpecies:
    degrees, is_loose = request.take("outdegrees", Amount.ANY), request.take("not said to be full")
    is_ordered, is_plane = request.take("ordered"), request.take("plane")
    is_rooted, is_labelled = request.take("rooted", None), request.take("labeled", None)
    if is_labelled or request.is_numbered:
        raise UncountableError("only unlabeled plane trees can be counted")
    if is_rooted is False or (is_plane and not is_rooted and is_labelled is False):
        raise UncountableError(
            'only rooted plane trees can be counted, and "unlabeled plane trees" often have no root'
        )
    is_full = degrees.is_finite and 1 not in degrees
    if is_loose and unit not in (LEAVES, INTERNAL):
        raise UncountableError(
            "such a tree's nodes may have all their children or none, or any of them; "
            'write "full", or "ordered rooted trees" with a bound on the outdegrees'
        )
    if not is_ordered and (is_rooted or is_labelled is False or (is_loose and unit == LEAVES)):
        raise UncountableError('such trees are often unordered; write "ordered" if they are not')
    if not is_ordered:
        request.warnings.append('the children are taken to be ordered; write "ordered" to say so')
    elif is_plane and not is_rooted and degrees is Amount.ANY:
        request.warnings.append('plane trees are taken to be rooted; write "rooted" to say so')
    if not unit:
        unit = INTERNAL if is_full else EDGES
        request.warnings.append(f'n is taken to count the {unit}; write "with n {unit}" to say so')
    return species(unit, degrees)


def _restrictions(tally: Tally) -> Iterator[Restriction[TreeSpecies]]:
    things = tally.things
    noun, skips_root = things.noun.removeprefix("non-root "), things.noun.startswith("non-root")
    if noun == "root":
        degrees = _outdegrees(things.tests + tally.said, noun)
        if tally.amount not in (None, Amount.SOME) or degrees is Amount.ANY:
            raise MeaninglessError("a tree has one root, and only its degree can be given")
        yield Root(degrees)
        return
    if noun == "edge" and tally.amount is K and not things.tests + tally.said:
        yield Outdegrees(K, Amount.ANY, True)
        return
    if noun not in _NODES:
        raise MeaninglessError(f"only the size can say how many {noun or 'number'}s there are")
    match things.tests:
        case [Measured("height")] if noun != "outdegree":
            raise UncountableError("the height or depth of a single node cannot be asked for")
    outer, among = amount_of(tally), _NODES[noun] & steady(_outdegrees(things.tests, noun))
    said = steady(_outdegrees(tally.said, noun))
    degrees = among & (~said if outer is Amount.EVERY else said)
    outer = Amount.NONE if outer is Amount.EVERY else outer
    if degrees is Amount.ANY and outer is not K:
        raise MeaninglessError("only the size can say how many nodes there are")
    if outer is Amount.NONE and 0 in degrees:
        raise UncountableError('every tree has a leaf; for the other nodes, say "internal node"')
    if degrees is not Amount.EMPTY or outer is not Amount.NONE:
        yield Outdegrees(outer, _worded(degrees), skips_root)


def _worded(degrees: Amount) -> Amount:
    """Refuse the outdegrees for which a name has no words."""
    steady(degrees if 0 in degrees else degrees.of_positive)
    return degrees


def _outdegrees(tests: Sequence[Test], noun: str) -> Amount:
    found = Amount.ANY
    for test in tests:
        match test:
            case Has(amount, Things("child", ())):
                own = amount
            case Measured("degree") if noun != "root":
                raise UncountableError('a degree may count the edge to the parent; say "outdegree"')
            case Measured(measure) if measure in ("degree", "outdegree") or (
                not measure and noun == "outdegree"
            ):
                own = test.amount
            case Negated(inner):
                own = ~steady(_outdegrees([inner], noun))
            case _:
                raise MeaninglessError("only its outdegree can be said of a node")
        found = own if found is Amount.ANY else steady(found) & steady(own)
    return found


WORDING = Wording("plane trees", TABLE, _define, FORMS, examples=EXAMPLES)
