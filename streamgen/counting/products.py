"""The multisets of sizes that an automaton accepts, by their sums: a product of matrices of series.

The factor of a size s has x^(ms) in row u and column v if the multiplicity m leads from the state u
to v. With one state this is Euler's product, such as that of 1/(1 - x^s) over all s.

A series is packed into one integer, with the coefficient of x^n lowest. So a shift to the right
both multiplies by a power of x and drops the terms past x^n.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from itertools import count
from math import isqrt
from operator import mul
from struct import Struct

from streamgen.counting.large_parts import geometric, large_parts
from streamgen.counting.multiplicities import MOST_STATES, Automaton, Marked, State, check_states

_MOST_BYTES = 1 << 28
_LONG = 150
"""From this length on, GMP's integers and `large_parts` are worth their overhead."""


def product(automaton: Automaton, kinds: Sequence[int], marks: int = 1) -> list[int]:
    """Give the coefficients of x^0, …, x^n, where `kinds` has an entry for each size 1, …, n.

    A size is read once for each of its kinds, and each that occurs has the weight `marks`.

    >>> product(Automaton([]), [1] * 7), product(Automaton([]), range(1, 7))
    ([1, 1, 2, 3, 5, 7, 11, 15], [1, 1, 3, 6, 13, 24, 48])
    """
    n = len(kinds)
    width = _width(max(kinds, default=1) * marks, n)
    most = _most_states(width * (n + 1))
    factors = list(zip(automaton.sorts_up_to(n), kinds, strict=True))
    series, left = {automaton.start: 1 << 8 * width * n}, n
    if n >= _LONG:
        from gmpy2 import mpz

        one = mpz(1) << 8 * width * n
        found = large_parts(automaton, factors, one, 8 * width, marks, most)
        series, left = found or ({automaton.start: one}, n)
    idle: set[State] = set()
    for size in range(left, 0, -1):
        sorts, copies = factors[size - 1]
        if sorts in idle:
            continue
        states = series.keys()
        for _ in range(copies):
            series = _times_factor(series, automaton, sorts, 8 * width * size, marks)
            check_states(len(series), n, most)
        # A long count skips the sizes that cannot occur, as most do among the squares.
        if n >= _LONG and series.keys() != states:
            idle.clear()
        elif n >= _LONG and all(automaton.is_idle(state, sorts) for state in series):
            idle.add(sorts)
    total = sum(each for state, each in series.items() if automaton.accepts(state))
    packed = total.to_bytes(width * (n + 1), "big")
    return list(map(int.from_bytes, Struct(f"{width}s" * (n + 1)).unpack(packed)))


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
    width = _width(max(map(len, by_size), default=1), n)
    length = width * slots * (n + 1)
    series = {automaton.start: 1 << 8 * (length - width)}
    for each in items:
        shift = 8 * width * (slots * each.size + each.power)
        series = _times_factor(series, automaton, automaton.sorts(each), shift, 1)
        check_states(len(series), n, _most_states(length))
    by_value = Counter[int]()
    for state, own in series.items():
        by_value[marked.value(state)] += own * automaton.accepts(state)
    rows = [[0] * (slots + max(by_value, default=0)) for _ in range(n + 1)]
    for k, total in by_value.items():
        packed = total.to_bytes(length)
        for place, at in enumerate(range(0, length, width)):
            rows[place // slots][k + place % slots] += int.from_bytes(packed[at : at + width])
    return rows


def _width(kinds: int, n: int) -> int:
    """The bytes of a count. Of c kinds there are under exp(pi sqrt(2cn/3)) < 2^(4 sqrt(cn))."""
    return isqrt(kinds * n) // 2 + 1


def _most_states(bytes_for_each: int) -> int:
    return min(MOST_STATES, _MOST_BYTES // bytes_for_each + 1)


def _times_factor(
    series: dict[State, int], automaton: Automaton, sorts: State, shift: int, marks: int
) -> dict[State, int]:
    """Read one size, of which one copy shifts a series by so many bits."""
    found: dict[State, int] = {}
    for state, before in series.items():
        bits = before.bit_length()
        for times, period, after in automaton.moves(state, sorts, (bits - 1) // shift):
            if not (term := before >> times * shift if times else before):
                break
            if times and marks > 1:
                term *= marks
            if period:
                term = geometric(term, period * shift)
            found[after] = found[after] + term if after in found else term
    return found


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
