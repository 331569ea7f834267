"""Permutations by their number of inversions, excedances, successions or components."""

from collections import Counter
from collections.abc import Container, Iterator, Mapping, Sequence
from itertools import count
from math import comb, factorial

from streamgen.counting.permutations.quotas import Quota


def by_inversions(quota: Quota) -> Iterator[int]:
    """The greatest entry adds 0 to n - 1 of them, so they go by Π (1 + q + … + q^(k-1)).

    >>> [term for _, term in zip(range(7), by_inversions(Quota.exactly(3)))]
    [0, 0, 1, 6, 15, 29, 49]
    """
    level = Counter({0: 1})
    for n in count(1):
        before, level = level, Counter()
        for inversions, ways in before.items():
            for more in range(n):
                if (total := quota.reduced(inversions + more)) is None:
                    break
                level[total] += ways << quota.bits * more
        yield sum(ways for total, ways in level.items() if quota.passes(total))


def by_signs(rules: Sequence[tuple[Quota, Container[int]]]) -> Iterator[int]:
    """Each rule counts the places whose displacement has one of its signs: -1, 0 or 1.

    Choose the m elements that move. Their derangements with k excedances number
    d(m, k) = k d(m-1, k) + (m - k) d(m-1, k-1) + (m - 1) d(m-2, k-1). Two weak excedances:

    >>> [term for _, term in zip(range(7), by_signs([(Quota.exactly(2), {0, 1})]))]
    [0, 1, 4, 11, 26, 57, 120]
    """
    counted = [(quota, -1 in signs, 0 in signs, 1 in signs) for quota, signs in rules]
    rows = [Counter({0: 1}), Counter[int]()]
    for n in count(1):
        total = 0
        for m, row in enumerate(rows):
            fitting = list(row)
            weights: Mapping[int, int] = row
            for (passes, _, bits), down, fixed, up in counted:
                least, slope = down * m + fixed * (n - m), up - down
                fitting = [k for k in fitting if passes(least + slope * k)]
                if bits:
                    weights = {k: weights[k] << bits * (least + slope * k) for k in fitting}
            total += comb(n, m) * sum(weights[k] for k in fitting)
        yield total
        earlier, last, m = *rows[-2:], n + 1
        # Neither k nor m - k ever falls, so those that are too high already can go.
        kept = list(range(1, m))
        for quota, down, _, up in counted:
            kept = [k for k in kept if quota.reduced(down * (m - k) + up * k) is not None]
        rows.append(
            Counter({k: k * last[k] + (m - k) * last[k - 1] + n * earlier[k - 1] for k in kept})
        )


def by_successions(quota: Quota, may_fall: bool) -> Iterator[int]:
    """A succession is k followed by k + 1, or if it `may_fall` also the reverse.

    Glue k to k + 1 for some k, with the weight x - 1 each. The b blocks have b! orders, and if
    they may fall, each with two or more entries has two directions. Hertzsprung's problem:

    >>> [term for _, term in zip(range(7), by_successions(Quota.exactly(0), True))]
    [1, 0, 0, 2, 14, 90, 646]
    """
    level = Counter({(1, False, 0): 1})
    while True:
        yield sum(w * factorial(b) for (b, _, found), w in level.items() if quota.passes(found))
        before, level = level, Counter()
        for (blocks, is_glued, found), ways in before.items():
            level[blocks + 1, False, found] += ways
            glued = 2 * ways if may_fall and not is_glued else ways
            level[blocks, True, found] -= glued
            if (more := quota.reduced(found + 1)) is not None:
                level[blocks, True, more] += glued << quota.bits


def by_components(quota: Quota) -> Iterator[int]:
    """A permutation is a sequence of indecomposable ones, so n! = Σ c(k) (n-k)!.

    >>> [term for _, term in zip(range(7), by_components(Quota.exactly(1)))]
    [1, 1, 3, 13, 71, 461, 3447]
    """
    whole: dict[int, int] = {}
    rows = [Counter({0: 1})]
    for n in count(1):
        whole[n] = factorial(n) - sum(ways * factorial(n - k) for k, ways in whole.items())
        row = Counter[int]()
        for size, firsts in whole.items():
            for components, ways in rows[n - size].items():
                if (more := quota.reduced(components + 1)) is not None:
                    row[more] += firsts * ways << quota.bits
        rows.append(row)
        yield sum(ways for components, ways in row.items() if quota.passes(components))
