"""The multisets of sizes that an automaton accepts, by their sums: a product of matrices of series.

The factor of a size s has x^(ms) in row u and column v if the multiplicity m leads from the state u
to v. With one state this is Euler's product, such as that of 1/(1 - x^s) over all s.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import isqrt
from operator import add, mul

from streamgen.counting import factors
from streamgen.counting.multiplicities import MOST_STATES, Automaton, Marked, State, check_states

_MOST_BYTES = 1 << 28
_LONG = 150
"""From this length on, `large_parts` is worth its overhead."""
_LONGEST_PERIOD, _MOST_PLACES = 60, 200


def product(
    automaton: Automaton, kinds: Sequence[int], marks: int = 1, most_parts: int | None = None
) -> list[int]:
    """Give the coefficients of x^0, …, x^n, where `kinds` has an entry for each size 1, …, n.

    A size is read once for each of its kinds, and each that occurs has the weight `marks`.
    `most_parts` is a promise that the automaton fails as soon as it has read more parts.

    >>> product(Automaton([]), [1] * 7), product(Automaton([]), range(1, 7))
    ([1, 1, 2, 3, 5, 7, 11, 15], [1, 1, 3, 6, 13, 24, 48])
    """
    n, ways = len(kinds), max(kinds, default=1) * marks
    bits, most = _bits(ways, n), _most_states(ways, n, n + 1)
    if most_parts is not None:
        bits = min(bits, most_parts * (ways * n).bit_length())
    sorts, unit = automaton.sorts_up_to(n), factors.one(n + 1, bits // 64 + 1)
    series, left = {automaton.start: unit}, n
    if n >= _LONG and (at := _repeating(sorts, kinds, most_parts is not None)):
        period = list(zip(sorts[at], kinds[at], strict=True))
        if found := factors.large_parts(automaton, period, at.start + 1, unit, marks, most):
            series, left = found, at.start
    for size in range(left, 0, -1):
        for _ in range(kinds[size - 1]):
            series = factors.times_factor(
                series, automaton, sorts[size - 1], size, marks, automaton.known
            )
            check_states(len(series), n, most)
    return _accepted(automaton, series, n)


def short_product(automaton: Automaton, largest: int, n: int) -> list[int]:
    """Give the same for one kind of each size up to the `largest`, and none of any other.

    >>> short_product(Automaton([]), 2, 7)
    [1, 1, 2, 2, 3, 3, 4, 4]
    """
    bits, most = min(_bits(1, n), largest * n.bit_length()), _most_states(1, n, n + 1)
    series = {automaton.start: factors.one(n + 1, bits // 64 + 1)}
    for size in range(min(largest, n), 0, -1):
        sorts = automaton.sorts(size)
        series = factors.times_factor(series, automaton, sorts, size, 1, automaton.known)
        check_states(len(series), n, most)
    return _accepted(automaton, series, n)


def _accepted(automaton: Automaton, series: dict[State, factors.Packed], n: int) -> list[int]:
    accepted = [each for state, each in series.items() if automaton.accepts(state)]
    return factors.coefficients_of_sum(accepted, n + 1)


def product_rows(marked: Marked, n: int) -> list[list[int]]:
    """Give the coefficients of x^0, …, x^n as rows, where an item has the weight x^size y^power.

    The series is packed as one in t, with y = t and x = t^d, for a d above the degree of any row.

    >>> from streamgen.counting.multiplicities import Item
    >>> by_parts = Marked(Automaton([]), lambda size: [Item(size, power=1)], lambda _: 0)
    >>> product_rows(by_parts, 6)[6]
    [0, 1, 3, 3, 2, 1, 1]
    """
    automaton, by_size = marked.automaton, [marked.items(size) for size in range(n, 0, -1)]
    items = [each for own in by_size for each in own]
    slots = 1 + max((each.power * n // each.size for each in items), default=0)
    ways, length = max(map(len, by_size), default=1), slots * (n + 1)
    series = {automaton.start: factors.one(length, _bits(ways, n) // 64 + 1)}
    most = _most_states(ways, n, length)
    for each in items:
        shift = slots * each.size + each.power
        series = factors.times_factor(
            series, automaton, automaton.sorts(each), shift, 1, automaton.known
        )
        check_states(len(series), n, most)
    by_value = defaultdict[int, list[factors.Packed]](list)
    for state, own in series.items():
        by_value[marked.value(state)] += [own] * automaton.accepts(state)
    rows = [[0] * (slots + max(by_value, default=0)) for _ in range(n + 1)]
    for k, accepted in by_value.items():
        total = factors.coefficients_of_sum(accepted, length)
        for row, at in zip(rows, range(0, length, slots), strict=True):
            row[k : k + slots] = map(add, row[k : k + slots], total[at : at + slots])
    return rows


def _bits(kinds: int, n: int) -> int:
    """The bits of a count. Of c kinds there are at most exp(pi sqrt(2cn/3)) <= 2^sqrt(14cn)."""
    return isqrt(14 * kinds * n) + 1


def _most_states(kinds: int, n: int, length: int) -> int:
    """A count is taken to need sqrt(cn)/2 bytes."""
    return min(MOST_STATES, _MOST_BYTES // ((isqrt(kinds * n) // 2 + 1) * length) + 1)


def _repeating(sorts: Sequence[State], kinds: Sequence[int], has_few_parts: bool) -> slice | None:
    """Find one period of the sizes' sorts and kinds. The sizes before it are taken for small.

    With s small sizes and the period p the work is about s + 2pn/s, which is least at √(2pn).
    If the parts are few anyway, no size needs to be small.
    """
    n = len(sorts)

    def repeats(start: int, period: int) -> bool:
        return all(each[start + period :] == each[start : n - period] for each in (sorts, kinds))

    periods = range(1, min(_LONGEST_PERIOD, n // 5) + 1)
    if not (period := next((p for p in periods if repeats(n // 3, p)), 0)):
        return None
    small = 0 if has_few_parts else min(n // 3, isqrt(2 * period * n))
    if not repeats(small, period):
        small = bisect_left(range(n // 3), True, small, key=lambda start: repeats(start, period))
    at = slice(small, small + period)
    return at if all(kinds[at]) and sum(kinds[at]) <= _MOST_PLACES else None


def euler_transform(exponent: Callable[[int], int]) -> Iterator[int]:
    """Yield the coefficients of x, x^2, … in the product of (1 - x^k)^-e(k), for e of any sign.

    By the logarithmic derivative, n a(n) is the sum of b(k) a(n - k), where b(k) is the sum of
    d e(d) over the divisors d of k.

    >>> from itertools import islice
    >>> list(islice(euler_transform(lambda _: -1), 7))
    [-1, -1, 0, 0, 1, 0, 1]
    """
    terms, sums = [1], []
    for n in count(1):
        sums.append(sum(d * exponent(d) for d in range(1, n + 1) if n % d == 0))
        terms.append(sum(map(mul, sums, reversed(terms))) // n)
        yield terms[-1]
