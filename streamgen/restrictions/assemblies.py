"""Counting structures from their connected ones, with totals that add up over the components.

Let C have the connected structures, marked by their size and their totals. All structures are then
exp(C) if they are labelled, and exp(Σ C(z^j, u^j) / j) if they are not (Flajolet and Sedgewick,
*Analytic Combinatorics*, II.2 and I.2). Both give a recurrence by differentiating. With a
statistic that adds up too, each number is a polynomial.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from math import comb
from operator import add
from typing import TypeAlias

from streamgen.counting.marking import Number, in_copies
from streamgen.names.amounts import Amount

Totals: TypeAlias = tuple[int, ...]


def assembled(
    connected: Iterable[Mapping[Totals, Number]], amounts: Sequence[Amount], is_unlabelled: bool
) -> Iterator[Number]:
    """Yield the numbers of structures of size 1, 2, … whose totals are in these amounts.

    `connected` has those of each size by their totals, which may be reduced by the amounts. A total
    that is always 1 counts the components. One cycle of each length gives the partitions:

    >>> list(assembled([{(1,): 1}] * 7, [Amount.TWO], is_unlabelled=True))
    [0, 1, 1, 2, 2, 3, 3]
    """

    def reduced(totals: Iterable[int]) -> Totals:
        return tuple(each.reduced(k) for each, k in zip(amounts, totals, strict=True))

    def is_hopeless(totals: Totals) -> bool:
        pairs = zip(amounts, totals, strict=True)
        return any(each.is_finite and k >= each.start for each, k in pairs)

    whole = [{(0,) * len(amounts): 1}]
    pieces: list[Mapping[Totals, int]] = []
    factors: list[Mapping[Totals, int]] = []
    for n, piece in enumerate(connected, 1):
        pieces.append(piece)
        factors.append(_with_copies(pieces) if is_unlabelled else piece)
        sums = Counter[Totals]()
        for size, factor in enumerate(factors, 1):
            # Labelled, the component of the first element takes any size - 1 of the others.
            ways = 1 if is_unlabelled else comb(n - 1, size - 1)
            for these, count in factor.items():
                for those, rest in whole[n - size].items():
                    sums[reduced(map(add, these, those))] += ways * count * rest
        divisor = n if is_unlabelled else 1
        whole.append({at: k // divisor for at, k in sums.items() if k and not is_hopeless(at)})
        yield sum(k for at, k in whole[n].items() if all(map(Amount.__contains__, amounts, at)))


def _with_copies(pieces: Sequence[Mapping[Totals, int]]) -> Counter[Totals]:
    """Give the last size's term of z d/dz Σ C(z^j, u^j) / j. Copies multiply the totals."""
    found = Counter[Totals]()
    for size, piece in enumerate(pieces, 1):
        copies, rest = divmod(len(pieces), size)
        for totals, count in () if rest else piece.items():
            found[tuple(copies * each for each in totals)] += size * in_copies(count, copies)
    return found
