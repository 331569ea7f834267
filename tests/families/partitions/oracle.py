"""Partitions by plain enumeration, and random conditions on them with their meanings."""

from collections import Counter
from functools import cache
from itertools import combinations, pairwise, permutations, product
from math import gcd

PRIMES = {2, 3, 5, 7, 11, 13, 17, 19}
SETS = {
    "odd": lambda k: k % 2 == 1,
    "even": lambda k: k % 2 == 0,
    "at most 3": lambda k: k <= 3,
    "greater than 2": lambda k: k > 2,
    "2 or 5": lambda k: k in (2, 5),
    "not divisible by 3": lambda k: k % 3 > 0,
    "of the form 4k+1 or 4k+2": lambda k: k % 4 in (1, 2),
    "congruent to 0, +-1 mod 5": lambda k: k % 5 in (0, 1, 4),
    "prime": PRIMES.__contains__,
    "not prime": lambda k: k not in PRIMES,
    "a square": lambda k: k in (1, 4, 9, 16),
    "triangular": lambda k: k in (1, 3, 6, 10, 15),
    "a power of 2": lambda k: k in (1, 2, 4, 8, 16),
    "squarefree": lambda k: k % 4 > 0 and k % 9 > 0,
}
AMOUNTS = {
    "exactly one": lambda c: c == 1,
    "exactly two": lambda c: c == 2,
    "at most 3": lambda c: c <= 3,
    "at least two": lambda c: c >= 2,
    "an even number of": lambda c: c % 2 == 0,
    "a prime number of": PRIMES.__contains__,
}
TIMES = {
    "at most once": lambda m: m == 1,
    "at most twice": lambda m: m <= 2,
    "exactly 2 times": lambda m: m == 2,
    "more than once": lambda m: m > 1,
    "an odd number of times": lambda m: m % 2 == 1,
    "1 or 3 times": lambda m: m in (1, 3),
}


@cache
def partitions(n, most=None):
    if not n:
        return [()]
    return [(k, *rest) for k in range(min(n, most or n), 0, -1) for rest in partitions(n - k, k)]


@cache
def set_partitions(n):
    if not n:
        return [()]
    return [
        (*blocks[:at], (*(blocks[at] if at < len(blocks) else ()), n), *blocks[at + 1 :])
        for blocks in set_partitions(n - 1)
        for at in range(len(blocks) + 1)
    ]


@cache
def ordered_set_partitions(n):
    return [each for blocks in set_partitions(n) for each in permutations(blocks)]


@cache
def sets_of_lists(n):
    return [each for blocks in set_partitions(n) for each in product(*map(permutations, blocks))]


@cache
def overpartitions(n):
    return [
        tuple((k, int(k in marked and parts.index(k) == at)) for at, k in enumerate(parts))
        for parts in partitions(n)
        for many in range(n + 1)
        for marked in combinations(set(parts), many)
    ]


def conjugate(parts):
    return tuple(sum(k > at for k in parts) for at in range(parts[0]))


def hooks(parts):
    columns = conjugate(parts)
    return {k - x + columns[x] - y - 1 for y, k in enumerate(parts) for x in range(k)}


def plane_partitions(n):
    """Add one cube at a time, in all ways that leave it supported."""
    piles = {frozenset()}
    for _ in range(n):
        piles = {
            pile | {(x, y, z)}
            for pile in piles
            for x, y, z in product(range(n), repeat=3)
            if (x, y, z) not in pile
            and all(min(c) < 0 or c in pile for c in [(x - 1, y, z), (x, y - 1, z), (x, y, z - 1)])
        }
    heights = (Counter(cube[:2] for cube in pile) for pile in piles)
    return [
        tuple(tuple(h[y, x] for x in range(n) if h[y, x]) for y in range(n) if h[y, 0])
        for h in heights
    ]


def on_sizes(rng, noun):
    """List a random condition of each kind that parts and blocks share, with its test."""
    (size, fits), (amount, counts), (often, repeats) = (
        rng.choice([*each.items()]) for each in (SETS, AMOUNTS, TIMES)
    )
    k, sized = rng.randint(1, 4), noun if noun == "part" else f"{noun} size"
    return [
        (f"in which every {sized} is {size}", lambda p: all(map(fits, p))),
        (f"in which no {sized} is {size}", lambda p: not any(map(fits, p))),
        (f"with {amount} {noun}s of size {size}", lambda p: counts(sum(map(fits, p)))),
        (f"with {amount} {noun}s", lambda p: counts(len(p))),
        (f"with distinct {noun} sizes", lambda p: len(set(p)) == len(p)),
        (f"with {amount} {noun} sizes", lambda p: counts(len(set(p)))),
        (f"in which every {sized} occurs {often}", lambda p: all(repeats(p.count(k)) for k in p)),
        (
            f"in which no {sized} that is {size} appears {often}",
            lambda p: not any(fits(k) and repeats(p.count(k)) for k in p),
        ),
        (
            f"in which {amount} {sized}s occur {often}",
            lambda p: counts(sum(repeats(p.count(k)) for k in set(p))),
        ),
        (f"in which the largest {sized} is {size}", lambda p: fits(max(p))),
        (f"in which the smallest {sized} is {size}", lambda p: fits(min(p))),
        (f"in which the largest {sized} occurs {often}", lambda p: repeats(p.count(max(p)))),
        (f"in which the least {sized} occurs {often}", lambda p: repeats(p.count(min(p)))),
        (f"whose largest multiplicity is {k}", lambda p: max(map(p.count, p)) == k),
        (f"in which the {sized}s are relatively prime", lambda p: gcd(*p) == 1),
        (f"in which every {sized} divides n", lambda p: all(sum(p) % k == 0 for k in p)),
        (f"in which every {sized} is less than n-{k}", lambda p: max(p) < sum(p) - k),
        (f"with more odd {noun}s than even {noun}s", lambda p: 2 * sum(k % 2 for k in p) > len(p)),
        (
            f"with as many {noun}s of size 1 as {noun}s of size {k + 1}",
            lambda p: p.count(1) == p.count(k + 1),
        ),
    ]


def on_parts(rng):
    """The same, with those that only the partitions of a number take."""
    (size, fits), (amount, counts) = (rng.choice([*each.items()]) for each in (SETS, AMOUNTS))
    k = rng.randint(1, 3)

    def differences(p):
        return [a - b for a, b in combinations(p, 2)]

    def gaps(p):
        return [a - b for a, b in pairwise(p)]

    return [
        *on_sizes(rng, "part"),
        (
            f"into {amount} distinct positive parts that are {size}",
            lambda p: counts(len(p)) and 0 not in gaps(p) and all(map(fits, p)),
        ),
        ("into odd primes", lambda p: set(p) <= PRIMES - {2}),
        ("in which the odd parts are distinct", lambda p: all(p.count(k) < 2 for k in p if k % 2)),
        ("with no even part repeated", lambda p: all(p.count(k) < 2 for k in p if k % 2 == 0)),
        (f"in which any two parts differ by at least {k}", lambda p: min([k, *gaps(p)]) >= k),
        (f"in which any two parts differ by at most {k}", lambda p: p[0] - p[-1] <= k),
        (f"in which no two parts differ by {k}", lambda p: k not in differences(p)),
        (
            f"in which any two distinct parts differ by more than {k}",
            lambda p: all(d > k for d in differences(p) if d),
        ),
        (f"whose consecutive parts differ by at most {k}", lambda p: max([0, *gaps(p)]) <= k),
        (f"whose consecutive parts differ by {k}", lambda p: set(gaps(p)) <= {k}),
        (
            "in which the differences between adjacent parts are even",
            lambda p: all(d % 2 == 0 for d in gaps(p)),
        ),
        (
            f"with Durfee square of size {size}",
            lambda p: fits(sum(part > at for at, part in enumerate(p))),
        ),
        (f"with rank {k - 1}", lambda p: p[0] - len(p) == k - 1),
        (f"with rank {k} or more", lambda p: p[0] - len(p) >= k),
        ("with nonnegative rank", lambda p: p[0] >= len(p)),
        (f"whose rank is {k - 1} mod 3", lambda p: (p[0] - len(p)) % 3 == k - 1),
    ]
