"""How many of some things a permutation may have, and the counts of those found so far.

A quota may *mark* its things instead of limiting them. Then each multiplies a permutation's weight
by y, which is a power of 2, and a term is the value at y of a row's polynomial.
"""

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from streamgen.errors import InputError

Permutation: TypeAlias = tuple[int, ...]
Counts: TypeAlias = tuple[int, ...]
_MOST_STATES = 400_000


class Quota(NamedTuple):
    passes: Callable[[int], bool]
    reduced: Callable[[int], int | None]
    """The least count with the same future, or None if neither it nor a higher one passes."""
    bits: int = 0
    """Each thing shifts the weight left by so many."""

    @staticmethod
    def marking(bits: int) -> "Quota":
        return Quota(lambda _: True, lambda _: 0, bits)

    @staticmethod
    def exactly(k: int) -> "Quota":
        return Quota(k.__eq__, lambda count: count if count <= k else None)


class Quotas:
    """Several of them, whose counts go together.

    >>> both = Quotas([Quota.exactly(1), Quota.exactly(2)])
    >>> both.added(both.start, (1, 2)), both.added((1, 2), (1, 0)), both.are_met((1, 2))
    ((1, 2), None, True)
    """

    def __init__(self, quotas: Iterable[Quota]) -> None:
        self._quotas = list(quotas)
        self.start: Counts = (0,) * len(self._quotas)
        self._marks = [(at, each.bits) for at, each in enumerate(self._quotas) if each.bits]

    def added(self, counts: Counts, found: Sequence[int]) -> Counts | None:
        sums = []
        for quota, count, more in zip(self._quotas, counts, found, strict=True):
            if (total := quota.reduced(count + more)) is None:
                return None
            sums.append(total)
        return tuple(sums)

    def shift(self, found: Sequence[int]) -> int:
        return sum(bits * found[at] for at, bits in self._marks) if self._marks else 0

    def are_met(self, counts: Counts) -> bool:
        return all(each.passes(count) for each, count in zip(self._quotas, counts, strict=True))


def merged(quotas: Quotas, choices: Iterable[tuple[Sequence[int], int]]) -> dict[Counts, int]:
    """Add up the ways to find some things, by the counts that they come to.

    >>> quotas = Quotas([Quota.exactly(1), Quota.marking(4)])
    >>> merged(quotas, [((1, 0), 3), ((1, 1), 2), ((2, 0), 5)])
    {(1, 0): 35}
    """
    weights: dict[Counts, int] = {}
    for found, ways in choices:
        if ways and (counts := quotas.added(quotas.start, found)) is not None:
            weights[counts] = weights.get(counts, 0) + (ways << quotas.shift(found))
    return weights


def check_room(states: int, n: int) -> None:
    if states > _MOST_STATES:
        raise InputError(
            f"permutations of {n} need over {_MOST_STATES:,} states, which is the limit"
        )


def standardised(entries: Sequence[int]) -> Permutation:
    """The permutation whose entries are in the same order.

    >>> standardised((5, 9, 2))
    (1, 2, 0)
    """
    return tuple(map(sorted(entries).index, entries))
