"""Plane trees are counted by the equation of their series."""

from collections.abc import Iterator
from functools import lru_cache, partial
from itertools import islice
from math import lcm, prod
from typing import TYPE_CHECKING, Any, Self

from streamgen.counting.ordered_trees.listing import Tree, list_trees
from streamgen.counting.ordered_trees.rows import rows_by_height, rows_by_weight, rows_by_width
from streamgen.counting.ordered_trees.rules import Counter, Node, Rules
from streamgen.counting.ordered_trees.series import Weight, count_trees
from streamgen.families.plane_trees.definition import TOLD_APART, PlaneTree
from streamgen.families.plane_trees.quantities import Deepest, Quantity, Summed, Widest
from streamgen.families.plane_trees.restrictions import (
    EDGES,
    INTERNAL,
    LEAVES,
    Height,
    Outdegrees,
    Root,
)
from streamgen.families.trees.drawing import ROOTED
from streamgen.names.amounts import Amount, Varying
from streamgen.names.aperiodic import Aperiodic
from streamgen.restrictions.specified import CountedSpecified
from streamgen.restrictions.variant import Structure
from streamgen.seam.pictures import Conventions, Picture
from streamgen.seam.statistics import Statistic

if TYPE_CHECKING:
    from streamgen.series.functions import Series
    from streamgen.series.systems import Grammar

_MOST_IN_GALLERY, _LARGEST_IN_GALLERY = 5000, 12
_MANY_TERMS = 250
"""From so many on, it pays to derive a recurrence."""
_WIDEST = 128
"""The rules of a grammar must end, or repeat, by this outdegree."""
_MOST_MARKS = 40


class CountedPlaneTree(PlaneTree, CountedSpecified):
    def terms(self, count: int, saves_memory: bool = False) -> Iterator[int]:
        if count < _MANY_TERMS:
            return islice(count_trees(self.rules, count), 1, None)
        from streamgen.series.continuation import Parity, continued

        self.check()
        halves = None
        if parity := self.parity:
            every = self.without(parity).grammar
            halves = Parity(every, partial(every, parity), 1 in parity.outer)
        directly = partial(count_trees, self.rules)
        return continued(directly, self.grammar, range(1, count + 1), halves)

    def rows(self, statistic: Statistic, count: int) -> Iterator[list[int]]:
        match statistic.what:
            case Deepest():
                rows = rows_by_height(self.rules, count)
            case Widest():
                rows = rows_by_width(partial(self.rules, told_apart=None), count)
            case Summed() as summed:
                rules = partial(self.rules, told_apart=summed.told_apart)
                rows = rows_by_weight(rules, Weight(summed.of, summed.reads_depth), count)
        return islice(rows, 1, None)

    def value(self, statistic: Statistic, listed: Tree) -> int:
        quantity: Quantity = statistic.what
        return quantity.value(listed)

    def series(self) -> "Series | None":
        from streamgen.families.plane_trees.generating import tree_series

        return tree_series(self)

    def total_series(self, statistic: Statistic) -> "Series | None":
        from streamgen.families.plane_trees.generating import tree_total

        return tree_total(self, statistic.what)

    @property
    def is_incremental(self) -> bool:
        return True

    @property
    def largest(self) -> int:
        steady = tuple(each for each in self.restrictions if not isinstance(each.outer, Varying))
        terms = enumerate(self.with_parts(steady).terms(_LARGEST_IN_GALLERY))
        return next((n for n, term in terms if term > _MOST_IN_GALLERY), _LARGEST_IN_GALLERY)

    def wider(self) -> Iterator[Self]:
        """With fewer conditions, a size may have infinitely many trees."""
        return (each for each in super().wider() if not each.why_infinite)

    def objects(self, n: int) -> list[Tree]:
        return list(self.listing(n))

    def listing(self, n: int) -> Iterator[tuple[Any, ...]]:
        return list_trees(self.rules(n), n)

    def notation(self, listed: Tree) -> str:
        return f"({''.join(map(self.notation, listed))})"

    def draw(self, example: Tree) -> Picture:
        """The nodes are numbered level by level, so that siblings keep their order."""
        nodes, arcs = [example], list[tuple[int, int]]()
        for parent, node in enumerate(nodes):
            arcs += ((child, parent) for child in range(len(nodes), len(nodes) + len(node)))
            nodes += node
        return ROOTED.draw(Structure(frozenset(arcs), (0,) * len(nodes)), False)[1]

    @property
    def conventions(self) -> Conventions:
        return Conventions("rooted tree")

    def rules(self, size: int, told_apart: Amount | None = Amount.ANY) -> Rules:
        """Give rules that hold for the trees up to this size.

        Their period suits a further set of outdegrees, `told_apart`. With None they have no period.

        Raises:
            UncountableError: The trees are infinitely many, or the rules are past a limit.
        """
        self.check()
        counters = [
            Counter(each.outer.start, tuple(k in each.outer for k in range(each.outer.span)))
            for each in self.tallies
        ]
        start, period = self._repeating(size, told_apart)
        nodes, roots = ([self._node(d, at) for d in range(start + period)] for at in (False, True))
        lowest, highest = self.heights
        if highest is not None and highest < lowest:
            return Rules(nodes, [None] * len(roots), period, counters)
        return Rules(nodes, roots, period, counters, lowest, highest)

    def lasting_rules(self, told_apart: Amount) -> Rules | None:
        """Give the rules that hold at every size, if they are few."""
        rules = self.rules(_WIDEST, told_apart)
        marks = prod(len(each.passes) for each in rules.counters)
        return rules if len(rules.nodes) <= _WIDEST and marks <= _MOST_MARKS else None

    def grammar(self, marked: Outdegrees | None = None) -> "Grammar | None":
        """Its statistic is the number of the nodes that `marked` counts."""
        from streamgen.counting.ordered_trees.grammar import Summand, tree_grammar

        rules = self.lasting_rules(marked.degrees if marked else Amount.ANY)
        summand = Summand(lambda d, depth: marked.counts(d, not depth)) if marked else Summand()
        return tree_grammar(rules, summand) if rules else None

    @property
    def parity(self) -> Outdegrees | None:
        """A restriction that asks for an even or an odd number of some nodes."""
        return next((e for e in self.tallies if e.outer in (Amount.EVEN, Amount.ODD)), None)

    def without(self, restriction: Outdegrees) -> Self:
        return self.with_parts(tuple(e for e in self.restrictions if e is not restriction))

    def _normal_form(self) -> bytes | None:
        """It has the outdegrees that are left, which of them are counted, and the heights."""
        inner, root = (self._degrees(None, is_root) for is_root in (False, True))
        counted: dict[tuple[int, int], Amount] = {}
        for each in self.tallies:
            among = self._degrees(each, False), self._degrees(each, True)
            counted[among] = counted.get(among, Amount.ANY) & each.outer
        lowest, highest = self.heights
        is_empty = 0 not in counted.pop((0, 0), Amount.ANY) or Amount.EMPTY in counted.values()
        if is_empty or not root or (highest is not None and highest < lowest):
            return None
        return repr((inner, root, sorted(counted.items()), lowest, highest)).encode()

    def _degrees(self, counted: Outdegrees | None, is_root: bool) -> int:
        """The outdegrees that are allowed, and counted, as a bit set."""
        found = _bits(Outdegrees(Amount.SOME, self.variant.degrees), is_root)
        found &= _bits(counted, is_root) if counted else found
        for each in self.restrictions:
            if isinstance(each, Outdegrees) and each.outer is Amount.NONE:
                found &= ~_bits(each, is_root)
            elif isinstance(each, Root) and is_root:
                found &= _bits(each, is_root)
        return found

    @property
    def heights(self) -> tuple[int, int | None]:
        """The least height, and the greatest if there is one."""
        heights = (each.outer for each in self.restrictions if isinstance(each, Height))
        bounds = [each.bounds for each in heights if each.bounds]
        highest = min((most for _, most in bounds if most is not None), default=None)
        return max((least for least, _ in bounds), default=0), highest

    def _repeating(self, size: int, told_apart: Amount | None) -> tuple[int, int]:
        """From which outdegree on, and with what period, the rules repeat. 0 is no more nodes."""
        if self.widest is not None:
            return max(self.widest, 1), 0
        if told_apart is None:
            return size + 1, 0
        own = (each for each in self.restrictions if not isinstance(each, Height))
        sets = [told_apart, self.variant.degrees, *(getattr(e, "degrees", e.outer) for e in own)]
        if any(isinstance(each, Aperiodic) for each in sets):
            return size + 1, 0
        start, period = max([1, *(s.start for s in sets)]), lcm(*(s.period for s in sets))
        return (start, period) if start + period <= size else (size + 1, 0)

    def _node(self, degree: int, is_root: bool) -> Node | None:
        if not self.allows(degree, is_root):
            return None
        sizes = {EDGES: not is_root, LEAVES: degree == 0, INTERNAL: degree > 0}
        marks = tuple(int(each.counts(degree, is_root)) for each in self.tallies)
        return Node(int(sizes.get(self.variant.unit, True)), marks)


@lru_cache(1 << 11)
def _bits(restriction: Outdegrees | Root, is_root: bool) -> int:
    if isinstance(restriction, Root):
        return sum(1 << d for d in range(TOLD_APART) if d in restriction.outer)
    return sum(1 << d for d in range(TOLD_APART) if restriction.counts(d, is_root))
