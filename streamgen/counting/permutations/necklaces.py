"""Multisets of necklaces, which are permutations without labels, and which count descents.

With c(k) kinds of cycle of length k, the multisets have the product of (1 - u(k) x^k)^(-c(k)),
where u(k) stands for what such a cycle adds to the counts. Its logarithmic derivative gives
n a(n) = Σ k c(k) u(k)^j a(n - jk), over all k and j from 1 on.
"""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from functools import cache, partial
from itertools import count, islice
from math import comb
from typing import TypeAlias

from streamgen.counting.permutations.quotas import Counts, Quota, Quotas, check_room, merged
from streamgen.divisors import divisors, moebius

LengthRules: TypeAlias = Sequence[tuple[Quota, Callable[[int], int]]]
"""Each says how many of its things a cycle of some length has."""


def unlabelled(rules: LengthRules, colours: int) -> Iterator[int]:
    """Count the permutations of unlabelled elements, each of which has one of so many colours.

    >>> [list(islice(unlabelled([], colours), 6)) for colours in (1, 2)]
    [[1, 2, 3, 5, 7, 11], [2, 6, 14, 34, 74, 166]]
    """
    return _multisets(rules, lambda k: sum(_primitive(colours, each) for each in divisors(k)))


def by_descents(rules: LengthRules, weight: Callable[[int, int], int]) -> Iterator[int]:
    """Count the labelled permutations, each with a `weight` that goes by n and by its descents.

    Say that a(m) multisets of primitive necklaces over m letters have some cycle type of size n.
    Then the permutations of that type have Σ t^(descents + 1) = (1 - t)^(n+1) Σ a(m) t^m (Gessel
    and Reutenauer). Derangements with one descent:

    >>> no_fixed_points = [(Quota.exactly(0), lambda length: length == 1)]
    >>> list(islice(by_descents(no_fixed_points, lambda _, descents: descents == 1), 7))
    [0, 1, 2, 4, 8, 16, 32]
    """
    columns: list[Iterator[int]] = []
    for n in count(1):
        columns.append(islice(_multisets(rules, partial(_primitive, n)), n - 1, None))
        multisets, total = list(map(next, columns)), 0
        signed = [(-1) ** j * comb(n + 1, j) for j in range(n)]
        for descents in range(n):
            if own := weight(n, descents):
                total += own * sum(signed[j] * multisets[descents - j] for j in range(descents + 1))
        yield total


def _primitive(letters: int, length: int) -> int:
    words: int = sum(moebius(length // each) * letters**each for each in divisors(length))
    return words // length


def _multisets(rules: LengthRules, kinds: Callable[[int], int]) -> Iterator[int]:
    quotas, kinds = Quotas(quota for quota, _ in rules), cache(kinds)
    rows: list[dict[Counts, int]] = [{quotas.start: 1}]
    weights, added = list[dict[Counts, int]](), cache(quotas.added)
    for n in count(1):
        copies = (([n // k * found(k) for _, found in rules], k * kinds(k)) for k in divisors(n))
        weights.append(merged(quotas, copies))
        row = Counter[Counts]()
        for repeated, before in zip(weights, reversed(rows), strict=True):
            for found, weight in repeated.items():
                for counts, ways in before.items():
                    if (more := added(counts, found)) is not None:
                        row[more] += weight * ways
        check_room(len(row), n)
        rows.append({counts: ways // n for counts, ways in row.items()})
        yield sum(ways for counts, ways in rows[n].items() if quotas.are_met(counts))
