"""The generating functions of set partitions with red and blue elements.

The conditions tell apart only a few *classes* of blocks, by their numbers of red and of blue
elements. If B(x) adds up the classes, the partitions have exp(B(x)) with labels, and
exp(Sum_{k>=1} B(x^k)/k) without.
"""

from collections.abc import Callable, Sequence
from itertools import product
from math import lcm
from typing import Any, TypeAlias

import sympy
from sympy import Expr

from streamgen.families.partitions import series
from streamgen.families.partitions.division import Division
from streamgen.families.partitions.restrictions import COLOURS
from streamgen.families.partitions.statistics import Members, Parts
from streamgen.names.amounts import Amount
from streamgen.restrictions.elements import ITSELF, Elements
from streamgen.restrictions.marks import Marks, Things, by_marks, joined
from streamgen.restrictions.part_series import finished, periodic
from streamgen.restrictions.size_sums import NoFormError, exponential, or_none, ordinary
from streamgen.series.functions import K, Series, X, sum_over
from streamgen.series.tidying import in_lowest_terms, tidied

Counts: TypeAlias = Callable[[Elements[Any], bool, tuple[int, int]], bool]
"""Whether a rule counts a blue or a red element, in a block of so many blue and red ones."""
_MOST_CLASSES = 8


@or_none
def series_of(
    variant: Division, rules: Sequence[Elements[Any]], counts: Counts, totalled: object = None
) -> Series | None:
    if any(max(each.subject, each.target) >= len(COLOURS) for each in rules):
        return None
    is_blind = not any(each.subject or each.target or each.link == ITSELF for each in rules)
    if is_blind and not isinstance(totalled, Members):
        return series.series_of(variant, rules, totalled)
    sets = [each.inner for each in rules]
    if isinstance(totalled, Members | Parts):
        sets.append(totalled.amount if isinstance(totalled, Members) else totalled.size)
    elif totalled:
        return None
    blocks = _Blocks(_classes(sets), counts, not variant.is_unlabelled)
    conditions = joined((Things(each), each.outer) for each in rules)
    value = by_marks(conditions, Things(totalled) if totalled else None, blocks.partitions)
    method = "the multiset construction" if variant.is_unlabelled else "the exponential formula"
    return finished(value, method, not variant.is_unlabelled)


def _classes(sets: Sequence[Amount]) -> list[Amount]:
    """Split the numbers of elements of one colour, so that no set tells those of a class apart."""
    start = max([1, *(periodic(each).start for each in sets)])
    period = lcm(*(each.period for each in sets))
    if period > 2 or start + period > _MOST_CLASSES:
        raise NoFormError("the formula would be too long")
    large = Amount.compared(">=", start)
    late = (large & Amount.congruent([rest], period) for rest in range(period))
    return [*(Amount.among([few]) for few in range(start)), *late]


class _Blocks:
    def __init__(self, classes: list[Amount], counts: Counts, is_labelled: bool) -> None:
        self._classes, self._counts, self._is_labelled = classes, counts, is_labelled

    def partitions(self, marks: Marks) -> Expr:
        """Without labels, a weight y shows in only the first few terms of the sum over k."""
        if self._is_labelled:
            return marks.coefficient(sympy.exp(self._sum(marks)))
        if -1 in map(marks.at_zero, marks.weights.values()) or (marks.exact and marks.is_total):
            raise NoFormError("the formula would be too long")
        blocks = self._sum(marks)
        plain = in_lowest_terms(marks.at_zero(blocks))
        value = sympy.exp(sum_over(K, 1, plain.xreplace({X: X**K}) / K))
        if marks.is_total:
            own = in_lowest_terms(marks.coefficient(blocks))
            return value * sum_over(K, 1, own.xreplace({X: X**K}))
        copies = range(1, sum(marks.exact) + 1)
        more = ((self._sum(marks.copied(k)) - plain).xreplace({X: X**k}) / k for k in copies)
        return value * tidied(marks.coefficient(sympy.exp(sum(more))))

    def _sum(self, marks: Marks) -> Expr:
        powers = exponential if self._is_labelled else ordinary
        terms = []
        for blue, red in product(self._classes, repeat=2):
            if any(block := (min(blue.members), min(red.members))):
                whole, of_blue, of_red = (
                    self._weight(marks, e, block) for e in (None, False, True)
                )
                terms.append(whole * powers(blue, of_blue * X, 0) * powers(red, of_red * X, 0))
        total = sympy.Add(*terms)
        return sympy.expand(total) if self._is_labelled else in_lowest_terms(total)

    def _weight(self, marks: Marks, is_red: bool | None, block: tuple[int, int]) -> Expr:
        """The weight of each element of one colour, or with None that of the block itself."""
        own = (w for things, w in marks.weights.items() if self._has(things.kind, is_red, block))
        return sympy.Mul(*own)

    def _has(self, kind: Any, is_red: bool | None, block: tuple[int, int]) -> bool:
        if isinstance(kind, Parts):
            return sum(block) in kind.size and kind.is_sum == (is_red is not None)
        if is_red is None:
            return False
        if isinstance(kind, Members):
            mates = {"blue": block[0], "red": block[1], "": sum(block)}[kind.mates]
            return kind.colour in ("", "red" if is_red else "blue") and mates in kind.amount
        return self._counts(kind, is_red, block)
