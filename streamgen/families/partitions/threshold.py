"""Estimates the size by which each number in some restrictions on parts has had room to matter.

"At most three parts" first matters at the least sum of four parts. That is 4, or 1+2+3+4 if they
are distinct, or 2+3+5+7 if they are distinct primes. The needs of the restrictions are added.
"""

from collections.abc import Sequence
from typing import Any

from streamgen.families.partitions.conditions import Apart, Gaps, Kinds, Repeats
from streamgen.families.partitions.restrictions import FOR_ALL, BySize, InBlocks
from streamgen.names.amounts import Amount
from streamgen.restrictions.sizes import Sized
from streamgen.restrictions.species import Restriction

_FAR = 300
"""No larger size is looked at."""


def threshold_of(rules: Sequence[Restriction[Any]]) -> int:
    """Estimate the threshold of restrictions of which none stands for several."""
    for_all = [each for each in rules if isinstance(each, BySize) and each.outer in FOR_ALL]
    room = _Room(for_all, rules)
    needs = [room.need(each) for each in rules if each not in for_all]
    return max((each.inner.span - bool(each.inner.bounds) for each in for_all), default=0) + sum(
        needs
    )


class _Room:
    def __init__(self, for_all: list[BySize], rules: Sequence[Restriction[Any]]) -> None:
        self._barring = [Sized(each.outer, each.inner) for each in for_all]
        self._repeats = [e for e in rules if isinstance(e, Repeats) and e.outer is Amount.EVERY]
        self._gap = max((_least(e.gaps) for e in rules if isinstance(e, Gaps)), default=0)

    def need(self, rule: Restriction[Any]) -> int:
        match rule:
            case InBlocks(outer, inner=size) if outer is not Amount.SOME:
                return _telling(outer) + self._sum(1, size) + size.span
            case BySize(outer, inner=size):
                return self._sum(_telling(outer), size) + size.span - 2
            case Repeats(outer, size, times):
                sizes = self._sum(_telling(outer), size, are_distinct=True)
                return sizes * max(1, _telling(times)) + size.span - 2
            case Gaps(gaps=gaps) | Apart(barred=gaps):
                return self._sum(2, Amount.SOME) + gaps.span
            case Kinds():
                return rule.span
        return rule.span + self._sum(2, Amount.SOME)

    def _sum(self, count: int, size: Amount, are_distinct: bool = False) -> int:
        """The least sum of so many parts of a size, or of as many as there can be."""
        total, after = 0, 1
        for k in range(1, _FAR):
            if count <= 0:
                break
            if k >= after and k in size and not any(each.counts(k) for each in self._barring):
                bounds = (
                    e.times.span - 2 for e in self._repeats if k in e.size and e.times.is_finite
                )
                times = 1 if are_distinct or self._gap else min([count, *bounds])
                total, count, after = total + k * times, count - times, k + self._gap
        return total


def _telling(amount: Amount) -> int:
    """The count by which an amount has both held and failed, and shown its numbers."""
    is_exact = amount.is_finite and 0 not in amount
    return max(amount.span - bool(amount.bounds) - is_exact, 2 * (amount is Amount.ONE))


def _least(amount: Amount) -> int:
    return next((k for k in range(_FAR) if k in amount), 0)
